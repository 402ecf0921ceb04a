horizon: {start: 2027-05-01, step: ten_day, periods: 3}
reservoirs:
  - name: a
    pool_level: 130
    min_level: 120
    min_output: 2
    tailwater_series: [100, -999, 100]
    plant:
      capacity: 5
      max_outflow: 300
      efficiency_head: {head: [20, 40], efficiency: [88, 0.9]}
    price: 0.3 元/kWh
    max_outflow: 5 MW
    inflow: 0
    demands:
      - {name: town, amount: 1, source: pool, max_cut: 30, return_share: -1}
    downstream: b
    travel_days: 2 weeks
    in_transit: 3 m3/s
  - name: b
    pool_level: 90
    plant: {capacity: 5, water_rate: {level: [80, 100], rate: [4000, 4 kg]}}
    price: 300 元/MWh
    inflow: 0
    downstream: c
    travel_days: 12
    travel_loss: 5
    in_transit: 1000
  - {name: c, pool_level: 80, inflow: 0, downstream: d, travel_days: 12}
  - {name: d, pool_level: 70, inflow: 0, downstream: e, travel_days: 12, in_transit: [1, 2, 3, 4]}
  - {name: e, pool_level: 60, inflow: 0, downstream: f, travel_days: 12, travel_periods: 1, in_transit: 0}
  - {name: f, pool_level: 50, inflow: 0, downstream: g, travel_days: 12, in_transit: {file: gappy.csv}}
  - {name: g, pool_level: 40, inflow: 0}
