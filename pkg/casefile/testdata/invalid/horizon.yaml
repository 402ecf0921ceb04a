horizon: {start: 01/02/2024, step: monthly, periods: 3}
units: {volume: hm3, energy: MWh}
reservoirs:
  - name: lake
    level_storage: {level: [100, 110, 120], storage: [0, 40, 100]}
    tailwater: 80
    dead_storage: 10
    initial_storage: 50
    max_storage: 90
    plant: {capacity: 5 MW, coefficient: 8.5}
    plan: [900, 800, 700]
    inflow: [12, 10, 14]
