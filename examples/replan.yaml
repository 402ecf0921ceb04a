# A synthetic re-plan: after a dry half-year, the rest is scheduled from the level read on 1 July.
#
#   tailrace optimize examples/replan.yaml
version: 1
name: The rest of the year (synthetic)
horizon: {start: 2027-01-01, step: month, periods: 12}
units: {volume: 1e4 m3, energy: 1e4 kWh}
replan_from: 2027-07-01

reservoirs:
  - name: lake
    level_storage:
      level: [100, 110, 120, 130, 140, 150, 155]
      storage: [1000, 3200, 7000, 12800, 21000, 32000, 38800]
    tailwater: 82
    dead_storage: 110 m
    initial_storage: 142 m
    max_storage: [32000, 32000, 32000, 32000, 32000, 25000, 25000, 25000, 32000, 32000, 32000, 32000]
    end_storage: 135 m
    loss: {monthly_rate: 0.5 %}
    plant: {capacity: 20 MW, coefficient: 8.5, min_storage: 115 m}
    plan: [450, 380, 380, 420, 520, 700, 900, 900, 750, 600, 500, 500]
    # January to June as measured, then the forecast.
    inflow: {unit: m3/s, values: [4.8, 4.1, 5.2, 6.9, 11, 20, 36, 34, 24, 13, 8, 6]}
    demands:
      - {name: ecological, amount: 2 m3/s, instream: true}
      - {name: town, amount: 2.4 m3/s}
      - name: irrigation
        amount: [200, 400, 2400, 2900, 2200, 900, 600, 1200, 900, 300, 200, 100]
    observed:
      storage: 126.5 m
      energy: [452, 377, 470, 505, 498, 610]
