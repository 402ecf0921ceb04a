# Synthetic. Two plants with prices and no plan. The town draws from the upper pool, and the dry year cannot keep every limit.
version: 1
name: draft
horizon: {start: '2027-01-01', step: month, periods: 6}
units: {volume: 1e4 m3, energy: 1e4 kWh, power: MW}
scenarios: [dry, wet]
reservoirs:
- name: lake
  level_storage: {level: [100, 120, 140], storage: [0, 8000, 20000]}
  dead_storage: 1000
  initial_storage: 9000
  max_storage: 14000
  min_storage: [4000, 4000, 4000, 4000, 8000, 8000]
  max_outflow: 45 m3/s
  tailwater: 60
  plant: {capacity: 20, coefficient: 8.5, min_output: 2}
  price: [0.42, 0.4, 0.3, 0.25, 0.25, 0.38]
  inflow:
    by_scenario: {dry: [500, 500, 700, 900, 1200, 2500], wet: [2000, 2000, 3000, 5000, 9000, 26000]}
  demands:
  - {name: town (north), amount: 600, from: pool, intake: 108 m}
  - {name: fish, amount: 2 m3/s, instream: true, same_water: true}
  - {name: boats, amount: 3 m3/s, instream: true, same_water: true}
  - {name: farm, amount: [0, 0, 2500, 3000, 2500, 500], from: pool, max_cut: 20 %}
  downstream: weir
  travel_loss: 5 %
- name: weir
  pool_level: 55
  plant:
    capacity: 8
    water_rate: {level: [50, 60], rate: [17, 15]}
  price: [0.42, 0.4, 0.3, 0.25, 0.25, 0.38]
  inflow: 100
