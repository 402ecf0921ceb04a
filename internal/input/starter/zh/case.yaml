# 入门算例，数据均为虚构，请替换为实际数据。
#
#   tailrace check case.yaml                 查看读取结果，或列出全部问题
#   tailrace optimize case.yaml --lang zh    求解优化调度方案
#   tailrace compare case.yaml --lang zh     与三种常规方案对比
#
# 冒号、逗号和括号请用英文半角符号，缩进请用空格。
version: 1
name: 示例水库（虚构数据）

# 计算时段：month（月）、ten_day（旬）、week（周）或 day（日），起始日期不限。表格数据会自动换算到这些时段。
horizon: {start: 2027-01-01, step: month, periods: 12}

# 未注明单位的数值及报表采用以下单位。数值也可自带单位，如 2 万kW、1.5 m3/s。
units: {volume: 万m3, energy: 万kWh}

# 每个情景单独求解；加 --robust 则求一个各情景通用的方案。
scenarios: [平水年, 枯水年]

reservoirs:
  - name: 示例水库
    # 水位库容曲线：level 和 storage 填表格的列名，单位取自表头。
    level_storage: {file: curve.csv, level: 水位, storage: 库容}
    tailwater: 82 m                  # 尾水位，也可给曲线 {flow: [0, 500], level: [81, 85]}
    dead_storage: 3200               # 死库容。库容均可用水位表示，如 110 m
    initial_storage: 142 m           # 起调库容
    max_storage: {file: series.csv, column: 最大库容}   # 时段末库容上限，汛期取汛限值
    max_storage_strict: true         # 汛限水位自首日起生效，上一时段末即须降到位
    # min_storage: 120 m             # 时段末库容下限。以下各项限制尽量满足，均可逐时段给出
    # max_outflow: 800 m3/s          # 最大下泄流量
    # max_daily_fall: 0.5 m          # 水位最大日降幅
    # end_storage: 140 m             # 期末库容目标，默认不低于按计划运行的期末库容
    loss: {monthly_rate: 0.5 %}      # 蒸发渗漏月损失率

    plant:
      capacity: 2 万kW               # 装机容量
      coefficient: 8.5               # 出力系数，也可改填效率 efficiency: 0.87
      min_storage: 115 m             # 发电最低库容，低于此值机组不能取水
      generate_spill: true           # 将要弃掉的水尽量过机发电，可超出发电计划

    # 电网下达的发电计划。时段数据也可写成列表，或 {monthly: [1月, …, 12月]}。
    # 不给 plan，则由 optimize 按发电量最大编制计划；给出电价 price 时按发电效益最大。
    plan: {file: series.csv, column: 发电计划}

    # 入库流量或水量，以表头单位为准。
    inflow:
      by_scenario:
        平水年: {file: series.csv, column: "入库: 平水年"}
        枯水年: {file: series.csv, column: "入库: 枯水年"}

    # 用水户，排在前面的优先供水。库内取水的写 from: pool，并可给出取水口高程 intake。
    demands:
      - name: 生态
        amount: {file: demands.csv, column: 生态}
      - name: 城镇
        amount: {file: demands.csv, column: 城镇}
      - name: 灌溉
        amount: {file: demands.csv, column: 灌溉}
