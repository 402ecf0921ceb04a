package words

// Names of columns and of the series in charts.
var (
	Scenario  = Message{"Scenario", "情景"}
	Scheme    = Message{"Scheme", "方案"}
	Reservoir = Message{"Reservoir", "水库"}
	Period    = Message{"Period", "时段"}
	FirstDay  = Message{"First day", "起始日期"}
	Days      = Message{"Days", "天数"}
	Total     = Message{"Total", "合计"}
	Reason    = Message{"Reason", "原因"}

	Plan          = Message{"Plan", "发电计划"}
	Target        = Message{"Target", "目标电量"}
	Schedule      = Message{"Schedule", "调度电量"}
	Delivered     = Message{"Delivered", "实发电量"}
	Change        = Message{"Change", "增减"}
	Energy        = Message{"Energy", "发电量"}
	AgainstPlan   = Message{"vs plan", "较计划"}
	Deviation     = Message{"Deviation", "计划偏差"}
	HeadBenefit   = Message{"Head benefit", "水头效益"}
	VolumeBenefit = Message{"Volume benefit", "水量效益"}
	NetBenefit    = Message{"Gain over F3", "较F3增发"}

	Water        = Message{"Water", "水量"}
	StartStorage = Message{"Start storage", "初库容"}
	Inflow       = Message{"Inflow", "入库水量"}
	Loss         = Message{"Loss", "损失水量"}
	Turbine      = Message{"Turbine", "发电用水"}
	Bypass       = Message{"Bypass", "旁通放水"}
	Spill        = Message{"Spill", "弃水"}
	Storage      = Message{"Storage", "末库容"}
	StorageAtEnd = Message{"End storage", "末库容"}
	Overfill     = Message{"Overfill", "超蓄"}
	Level        = Message{"Level", "末水位"}
	Head         = Message{"Head", "水头"}
	Demand       = Message{"Demand", "需水量"}
	Supply       = Message{"Supply", "供水量"}
	Shortage     = Message{"Shortage", "缺水量"}

	EndStorage  = Message{"End storage", "期末库容"}
	BelowGoal   = Message{"Below goal", "期末欠蓄"}
	WaterUse    = Message{"Water use", "水量利用率"}
	WaterPerKWh = Message{"Water rate", "耗水率"}
	MaxStorage  = Message{"Maximum storage", "库容上限"}
	MaxLevel    = Message{"Maximum level", "汛限水位/正常蓄水位"}
	Intake      = Message{"Intake storage", "发电最低库容"}
	IntakeLevel = Message{"Intake level", "发电最低水位"}
	DeadStorage = Message{"Dead storage", "死库容"}
	DeadLevel   = Message{"Dead level", "死水位"}

	User          = Message{"User", "用水户"}
	Priority      = Message{"Priority", "优先级"}
	Reliability   = Message{"Reliability", "供水保证率"}
	Resilience    = Message{"Resilience", "恢复性"}
	Vulnerability = Message{"Vulnerability", "脆弱性"}

	Chance          = Message{"Chance", "概率"}
	MeanEnergy      = Message{"Mean energy", "期望电量"}
	MeanShortage    = Message{"Mean shortage", "期望缺水量"}
	DeliveryChance  = Message{"Target met", "完成概率"}
	ShortageChance  = Message{"Chance of shortage", "缺水概率"}
	HighestChance   = Message{"Highest chance", "最大缺水概率"}
	ScenariosShort  = Message{"Scenarios short", "缺水情景数"}
	Percentile      = Message{"P%d", "P%d"}
	Median          = Message{"Median", "中位数"}
	Between         = Message{"Percentiles %d to %d", "%d%%至%d%%分位"}
	Evaluations     = Message{"Evaluations", "评价次数"}
	EvaluationsAxis = Message{"Evaluations (log scale)", "评价次数（对数坐标）"}
	BestSoFar       = Message{"Best so far", "当前最优"}
	GridCheck       = Message{"Dynamic programming (a check)", "动态规划（校核值）"}
)

// Titles of sections, tables and charts.
var (
	Simulation       = Message{"Simulation of %s", "%s方案模拟"}
	Optimization     = Message{"Optimized schedule", "优化调度方案"}
	Comparison       = Message{"F1 to F4 compared", "F1至F4方案对比"}
	RobustPlan       = Message{"Robust plan for %s scenarios", "稳健调度方案（%s个情景）"}
	RobustPlanForOne = Message{"Robust plan for one scenario", "稳健调度方案（1个情景）"}
	Replan           = Message{"%s (re-plan)", "%s（滚动修正）"}

	Verdict        = Message{"Verdict", "结论"}
	Summary        = Message{"Summary", "汇总"}
	Warning        = Message{"Warning: %s", "注意：%s"}
	Users          = Message{"Water users", "各用水户供水情况"}
	Reservoirs     = Message{"Reservoirs", "各水库情况"}
	ScenarioNamed  = Message{"Scenario %s", "情景 %s"}
	ReservoirNamed = Message{"Reservoir %s", "水库 %s"}
	AllScenarios   = Message{"All scenarios", "各情景结果"}
	WorstScenarios = Message{"The %d worst scenarios", "最不利的%d个情景"}
	Past           = Message{"Observed so far", "已发生实绩"}
	RevisedPlan    = Message{"Revised plan", "调整后发电计划"}
	WaterBalance   = Message{"Water balance", "水量平衡"}
	SupplyByUser   = Message{"Supply by user", "分户供水"}
	Periods        = Message{"Periods", "时段明细"}
	Risks          = Message{"Risks", "风险"}
	Benefit        = Message{"Benefit transfer", "效益转移"}
	Search         = Message{"Search", "寻优过程"}
	Inputs         = Message{"Inputs", "输入与设置"}
	Charts         = Message{"Charts", "图表"}
	Folded         = Message{"%s (%s periods)", "%s（%s个时段）"}
	ChartData      = Message{"Chart data", "图表数据"}

	PlanChart        = Message{"Plan against schedule", "发电计划与调度电量"}
	ChangeChart      = Message{"Change from the plan", "较计划增减电量"}
	TargetChart      = Message{"Plan against target", "发电计划与目标电量"}
	WaterChart       = Message{"Turbine water against demand", "发电用水与需水量"}
	OutflowChart     = Message{"Outflow against demand", "出库水量与需水量"}
	StorageChart     = Message{"Storage at the end of each period", "时段末库容"}
	LevelChart       = Message{"Level at the end of each period", "时段末水位"}
	SupplyChart      = Message{"Supply and shortage: %s", "供水与缺水：%s"}
	EnergiesChart    = Message{"Energy under F1 to F4", "F1至F4各时段发电量"}
	StoragesChart    = Message{"Storage under F1 to F4", "F1至F4时段末库容"}
	BySchemeChart    = Message{"%s by scheme", "各方案%s"}
	ByScenarioChart  = Message{"%s by scenario", "各情景%s"}
	BenefitChart     = Message{"Head and volume benefit, F4 against F3", "水头效益与水量效益（F4较F3）"}
	DeliveryChart    = Message{"Chance that the target is delivered", "完成目标电量的概率"}
	ConvergenceChart = Message{"Convergence: %s", "收敛过程：%s"}
)

// Names of inputs and settings.
var (
	Case        = Message{"Case", "算例"}
	Horizon     = Message{"Horizon", "调度期"}
	Item        = Message{"Item", "项目"}
	Value       = Message{"Value", "取值"}
	PeriodCount = Message{"Periods", "时段数"}
	Limits      = Message{"Start and limits", "起调库容与特征水位"}
	Scenarios   = Message{"Scenarios", "情景数"}
	Method      = Message{"Method", "寻优方法"}
	Seed        = Message{"Seed", "随机种子"}
	Particles   = Message{"Particles", "粒子数"}
	Iterations  = Message{"Iterations", "迭代次数"}
	TimeLimit   = Message{"Time limit", "时间限制"}
	WorstShare  = Message{"Worst share (CVaR)", "最不利比例（CVaR）"}
	Discharge   = Message{"Discharge solver", "发电流量算法"}
	Rule        = Message{"Release rule", "放水规则"}
	Version     = Message{"Tailrace version", "Tailrace版本"}
	Digest      = Message{"SHA-256 of the case", "算例的SHA-256"}
)

// Ways to join texts.
var (
	Labelled  = Message{"%s: %s", "%s：%s"}
	Qualified = Message{"%s, %s", "%s，%s"}
	WithUnit  = Message{"%s (%s)", "%s（%s）"}
	Comma     = Message{", ", "、"}
	Semicolon = Message{"; ", "；"}
)
