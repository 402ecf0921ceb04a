# Frozen: every release must read this synthetic file to the Case in every-key.json. Edit neither.
version: 1
name: Every key of version 1
horizon: {start: 2024-01-01, step: month, periods: 3}
units: {volume: 1e4 m3, energy: MWh, level: m, flow: m3/s, power: MW}
scenarios: [{name: 2020, weight: 1}, {name: 2021, weight: 3}]
shortage: total
replan_from: 2024-02-01
reservoirs:
  - name: upper
    level_storage: {level: [100, 110, 120, 130], storage: {unit: hm3, values: [0, 40, 100, 180]}, interpolation: newton}
    tailwater: {flow: [0, 500], level: [80, 84]}
    dead_storage: 1000
    initial_storage: 115 m
    max_storage: [0.9 亿m3, 120 m, 9500]
    end_storage: 50 hm3
    loss:
      monthly_rate: 0.5 %
      evaporation: {unit: mm, monthly: [30, -5, 60, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
      area: {level: [100, 130], area: {unit: km2, values: [3, 9]}}
      volume: 0.1 m3/s
    spill_capacity: {storage: [0, 18000], flow: [0, 900]}
    plant:
      capacity: [5, 2500 kW, 5]
      efficiency: 88 %
      min_storage: 105 m
      max_flow: 20
      head_loss: {fixed: 0.2, share: 0.01, quadratic: 0.001}
      capacity_head: {head: [20, 40], power: [3, 5]}
      head: mean_available
      discharge: powell
    plan: {unit: MW, values: [1, 2, 3]}
    inflow:
      sum:
        - {file: flows.csv, column: flow, date_column: day, where: north, encoding: utf-8, separator: semicolon,
           decimal: comma, date_order: dmy, step: month, by_year: true}
        - {values: [31, 29, 31], start: 2020-01-01, step: month, year: 2020}
    release: {file: tables.xlsx, sheet: Flushing, range: A1:M2, unit: m3/s, water_year_name: end, year: 2020}
    demands:
      - {name: river, amount: 1 m3/s, priority: 1, instream: true}
      - {name: farms, amount: {by_scenario: {2020: 100, 2021: [110, 120, 130]}}, priority: 2}
    downstream: weir
    travel_periods: 1
    in_transit: [500]
    observed: {storage: 6500, energy: [700], sent: [2 m3/s]}
  - name: weir
    pool_level: 70
    tailwater: 60
    spill_capacity: 1000
    plant: {capacity: 1, coefficient: 8, head_loss: 2 %, head: start, discharge: two_pass}
    plan: 300
    inflow: 0
    observed: {energy: [250]}
