# Frozen: every release must read this synthetic file to the Case in filled.json. Edit neither.
version: 1
horizon: {start: 2024-01-01, step: day, periods: 5}
reservoirs:
  - {name: weir, pool_level: 70, inflow: {file: filled.csv, fill_gaps: 1}}
