# The synthetic case that each example client builds in code.
version: 1
name: Synthetic dry season
horizon: {start: 2025-01-01, step: month, periods: 6}
units: {volume: m3, energy: kWh}
reservoirs:
  - name: upper
    level_storage: {storage: [10000000, 60000000, 150000000], level: [100, 120, 135]}
    tailwater: 80
    dead_storage: 10000000
    initial_storage: 90000000
    max_storage: 150000000
    plant: {capacity: 12000 kW, coefficient: 8.5}
    plan: [1500000, 1500000, 1500000, 2000000, 2500000, 3000000]
    inflow: [8000000, 6000000, 7000000, 12000000, 25000000, 40000000]
    demands:
      - name: irrigation
        amount: [9000000, 12000000, 29000000, 34000000, 16000000, 10000000]
