# Synthetic. A dry cascade: the store has no plant, and the town below ranks above the farm at the store.
version: 1
name: basin
horizon: {start: '2027-01-01', step: month, periods: 4}
units: {volume: 1e4 m3, energy: 1e4 kWh, power: MW}
scenarios: [dry, wet]
reservoirs:
- name: store
  level_storage: {level: [100, 120], storage: [0, 20000]}
  dead_storage: 1000
  initial_storage: 5000
  max_storage: 20000
  inflow:
    by_scenario: {dry: 33.3, wet: 310.7}
  downstream: 下库
  demands:
  - {name: farm, amount: 1000, priority: 2}
- name: 下库
  level_storage: {level: [60, 80], storage: [0, 3000]}
  dead_storage: 100
  initial_storage: 400
  max_storage: 3000
  tailwater: 20
  plant: {capacity: 50, coefficient: 8.5}
  plan: [130, 90, 110, 150]
  inflow:
    by_scenario: {dry: 0, wet: 1000}
  demands:
  - {name: town, amount: 900, priority: 1}
