horizon: {start: 2027-05-01, step: month, periods: 3}
units: {volume: hm3, power: MW}
shortage: total
reservoirs:
  - name: above
    level_storage: &curve {level: [100, 120], storage: [0, 100]}
    dead_storage: 10
    initial_storage: 50
    max_storage:
      - 90
      - 60
      - 90
    min_storage:
      - 20
      - 115 m
      - 20
    tailwater: 80
    plant: {capacity: 20, coefficient: 8.5, min_storage: 75}
    inflow: 0
  - name: strict
    level_storage: *curve
    dead_storage: 10
    initial_storage: 50
    max_storage_strict: true
    max_storage:
      - 90
      - 60
      - 50
    min_storage: [70, 20, 20]
    end_storage: 55
    inflow: 0
  - name: users
    level_storage: *curve
    dead_storage: 10
    initial_storage: 50
    max_storage: [80, 90, 70]
    inflow: 0
    demands:
      - {name: deep, amount: 1, from: pool, intake: 101 m}
      - {name: high, amount: 1, from: pool, intake: 119 m}
      - {name: cut, amount: 1, max_cut: 30 %}
    tailwater: 80
    plant:
      capacity: [20, 5, 20]
      coefficient: 8.5
      min_output: 8
  - name: drowned
    pool_level: 130
    tailwater: 100
    plant: {capacity: 5, coefficient: 8}
    inflow: 0
    backwater: true
    downstream: weir
  - name: weir
    pool_level: 131
    inflow: 0
