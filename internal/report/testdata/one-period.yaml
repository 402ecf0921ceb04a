# Synthetic: a single listed period in which no water comes, before the first date that Excel knows.
version: 1
name: One dry period (synthetic)
horizon: {boundaries: [1899-02-10, 1899-03-25]}
reservoirs:
  - name: pond
    level_storage: {level: [10, 20], storage: [0, 1000000]}
    tailwater: 5
    dead_storage: 0
    initial_storage: 0
    max_storage: 1000000
    plant: {capacity: 100, coefficient: 8}
    plan: 1000
    inflow: 0
    demands:
      - {name: town, amount: 2}
