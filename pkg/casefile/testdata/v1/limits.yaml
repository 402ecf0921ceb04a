# Synthetic. The keys for limits, users on the pool, rivers and plant curves, each in its usual forms.
version: 1
name: Limits and aims
horizon: {start: 2028-02-11, step: ten_day, periods: 3}
units: {volume: hm3, energy: GWh, power: MW}

reservoirs:
  - name: upper
    level_storage: {level: [400, 440, 480], storage: [0, 200, 600]}
    dead_storage: 50
    initial_storage: 440 m
    max_storage: [470 m, 470 m, 460 m]
    max_storage_strict: true
    min_storage: {unit: m, values: [420, 430, 435]}
    max_daily_fall: 0.5 m/day
    max_daily_rise: [1 m, 80 cm, 1.5]
    max_outflow: 500
    tailwater: {flow: [0, 1000], level: [340, 345]}
    backwater: true
    plant:
      capacity: 60
      min_storage: 415 m
      min_output: [10, 10, 12]
      efficiency_head: {head: [60, 100, 140], efficiency: [84 %, 0.9, 88 %]}
      generate_spill: true
    price: {file: limits.csv, column: price}
    inflow: 40 m3/s
    demands:
      - {name: town, amount: 2 m3/s, from: pool, intake: 420 m, max_cut: 10 %, return_share: 0.6}
      - {name: farms, amount: 5, from: river, max_cut: 0.5}
    downstream: middle
    travel_days: 36 h
    travel_loss: 2 %
    in_transit: 35 m3/s

  - name: middle
    level_storage: {level: [320, 350], storage: [0, 90]}
    dead_storage: 10
    initial_storage: 60
    max_storage: 80
    max_storage_strict: false
    min_storage: 30
    max_outflow: {unit: hm3, values: [432, 388.8, 86.4]}
    tailwater_series: {file: limits.csv, column: tailwater}
    plant:
      capacity: 30
      coefficient_head: {head: [30, 70], coefficient: [8, 8.6]}
    price: 0.3 元/kWh
    inflow: 0
    downstream: lower
    travel_days: 12
    in_transit: [30 m3/s, 50 m3/s]

  - name: lower
    level_storage: {level: [200, 220], storage: [0, 40]}
    dead_storage: 5
    initial_storage: 30
    max_storage: 38
    plant:
      capacity: 20
      water_rate: {level: [200, 220], rate: {unit: m3/MWh, values: [14000, 8500]}}
    price: [0.3, 0.3, -0.05]
    inflow: 0
