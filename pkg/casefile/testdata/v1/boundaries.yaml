# Frozen: every release must read this synthetic file to the Case in boundaries.json. Edit neither.
version: 1
horizon: {boundaries: [2024-01-15, 2024-02-10, 2024-03-05]}
units: {volume: TAF, level: ft, flow: cfs}
reservoirs:
  - name: fitted
    level_storage: {storage: [10, 900], level: {polynomial: [300, 0.3, -0.0001]}}
    tailwater: {file: tables.xlsx, sheet: Tailwater, flow: A, level: {column: B, unit: m}}
    dead_storage: 90
    initial_storage: 400
    max_storage: {monthly: [420, 440, 460, 460, 460, 460, 460, 460, 460, 460, 420, 420], unit: ft}
    plant: {capacity: 200 MW, efficiency: 0.85, head_loss: 3}
    plan: 20 GWh
    inflow: 3000 cfs
