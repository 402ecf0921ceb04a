horizon: {start: 2027-05-01, step: month, periods: 3}
reservoirs:
  - name: weir
    pool_level: 130
    min_storage: 5
    max_daily_fall: 1 m
    max_storage_strict: true
    tailwater: 100
    plant: {capacity: 5, coefficient: 8}
    plan_floor: 50 %
    price: 0.3
    travel_loss: 5 %
    backwater: true
    inflow: 0
    demands:
      - {name: a, amount: 1, from: pool, intake: 129 m}
      - {name: b, amount: 1, intake: 129 m}
      - {name: c, amount: 1, from: pool, instream: true}
      - {name: d, amount: 1, instream: true, return_share: 0.5}
  - name: no-plant
    pool_level: 90
    price: 0.3
    tailwater_series: 70
    inflow: 0
  - name: by-rate
    pool_level: 90
    tailwater: {flow: [0, 100], level: [60, 62]}
    tailwater_series: 61
    inflow: 0
    plant:
      capacity: 5
      efficiency: 0.9
      water_rate: {level: [20, 40], rate: [20, 10]}
      head_loss: 1 m
      capacity_head: {head: [10, 30], power: [2, 5]}
      discharge: two_pass
