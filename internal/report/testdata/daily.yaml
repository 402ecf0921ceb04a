# Synthetic: 365 periods over two calendar years, in the default units.
version: 1
name: A year of days (synthetic)
horizon: {start: 2026-10-01, step: day, periods: 365}
reservoirs:
  - name: lake
    level_storage: {level: [100, 110, 120, 130, 140, 150], storage: [1.0e7, 3.2e7, 7.0e7, 1.28e8, 2.1e8, 3.2e8]}
    tailwater: 82
    dead_storage: 110 m
    initial_storage: 130 m
    max_storage: {unit: m, monthly: [145, 145, 145, 145, 145, 135, 135, 135, 145, 145, 145, 145]}
    plant: {capacity: 12 MW, coefficient: 8.5, min_storage: 115 m}
    plan: {unit: MW, monthly: [3, 3, 3, 3, 4, 7, 9, 9, 7, 5, 4, 4]}
    inflow: {unit: m3/s, monthly: [4, 4, 5, 7, 11, 40, 70, 50, 24, 13, 8, 6]}
    demands:
      - {name: town, amount: 2.4 m3/s}
      - {name: irrigation, amount: {unit: m3/s, monthly: [1, 2, 12, 16, 12, 4, 2, 5, 3, 1, 1, 0]}}
