version: 1
name: Ordinary states (synthetic)
horizon: {start: 2027-01-01, step: month, periods: 3}
units: {volume: hm3, energy: GWh, power: MW}
reservoirs:
  - name: lake
    level_storage: {level: [100, 120], storage: [0, 200]}
    dead_storage: 10
    initial_storage: 5
    max_storage: 150
    tailwater: 50
    plant: {capacity: 50, coefficient: 9}
    plan: [3, 0.001, 3]
    plan_floor: 50 %
    inflow: {sum: [[20, -2, 20], -1]}
    demands:
      - {name: river, amount: 10, instream: true, same_water: true}
      - {name: boats, amount: 8, instream: true, same_water: true}
      - {name: canal, amount: 1, instream: true, same_water: false}
