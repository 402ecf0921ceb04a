# Synthetic. The store has no plant, and its water takes a month to reach the town. Its fixed release competes with both users.
version: 1
name: withheld
horizon: {start: '2027-01-01', step: month, periods: 3}
units: {volume: hm3, energy: GWh, power: MW}
reservoirs:
- name: store
  level_storage: {level: [100, 120], storage: [0, 200]}
  dead_storage: 10
  initial_storage: 50
  max_storage: 200
  inflow: 0
  release: [0, 0, 30]
  downstream: weir
  travel_periods: 1
  in_transit: [10]
  demands:
  - {name: farm, amount: 8, priority: 2}
- name: weir
  pool_level: 40 m
  tailwater: 4 m
  plant: {capacity: 50, coefficient: 9}
  plan: 0.9
  inflow: 0
  demands:
  - {name: town, amount: 10, priority: 1}
