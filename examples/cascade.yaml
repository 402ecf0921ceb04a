# A synthetic cascade in ten-day periods over a water year: two storage reservoirs, one with a plant and
# one without, both flowing into a run-of-river plant.
#
#   tailrace optimize examples/cascade.yaml
version: 1
name: Three dams (synthetic)
horizon: {start: 2027-04-01, step: ten_day, periods: 36}
units: {volume: hm3, energy: GWh, power: MW}

reservoirs:
  - name: upper
    level_storage: {level: [400, 420, 440, 460, 470], storage: [40, 130, 300, 560, 730]}
    tailwater: {flow: [0, 100, 1000], level: [350, 351.5, 356]}
    dead_storage: 415 m
    initial_storage: 440 m
    max_storage:   # the flood limit holds from June to August
      unit: m
      monthly: [465, 465, 465, 465, 465, 455, 455, 455, 465, 465, 465, 465]
    loss:
      evaporation: {unit: mm, monthly: [30, 35, 60, 85, 110, 90, 70, 80, 85, 70, 45, 30]}
    spill_capacity: 900 m3/s
    plant:
      capacity: {monthly: [60, 30, 60, 60, 60, 60, 60, 60, 60, 60, 60, 60]}   # one unit is overhauled in February
      efficiency: 0.88
      max_flow: 85
      head_loss: {quadratic: 0.0003}
    plan: {unit: MW, monthly: [22, 20, 20, 22, 26, 38, 46, 46, 36, 26, 22, 22]}
    inflow: {unit: m3/s, monthly: [12, 11, 14, 22, 40, 72, 90, 78, 52, 28, 18, 14]}
    demands:
      - {name: river, amount: 6 m3/s, instream: true, priority: 1}
      - name: irrigation
        priority: 3
        amount: {monthly: [0, 5, 45, 70, 60, 20, 10, 25, 15, 0, 0, 0]}
    downstream: weir
    travel_days: 2.5
    in_transit: 14 m3/s   # released before the horizon, and still on its way

  - name: tributary
    level_storage: {level: [300, 310, 320, 330], storage: [5, 20, 50, 100]}
    dead_storage: 8
    initial_storage: 45
    max_storage: 90
    inflow: {unit: m3/s, monthly: [2, 2, 2.5, 4, 7, 12, 15, 13, 9, 5, 3, 2]}
    demands:
      - {name: river, amount: 1 m3/s, instream: true, priority: 1}
      - {name: town, amount: 2.5 m3/s, priority: 2}
    downstream: weir

  - name: weir
    pool_level: 250 m
    tailwater: 228 m
    plant: {capacity: 16, coefficient: 8.3}
    plan: {unit: MW, monthly: [6, 5, 3, 3, 4, 10, 13, 12, 9, 7, 6, 6]}
    inflow: {unit: m3/s, monthly: [2, 2, 2, 3, 5, 9, 11, 10, 6, 4, 3, 2]}
    demands:
      - {name: river, amount: 8 m3/s, instream: true, priority: 1}
