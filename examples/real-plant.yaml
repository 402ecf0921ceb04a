# Dalong's 90 % year (see dalong.yaml) with what the paper leaves out and nearly every real plant has. These parts are
# synthetic: the tailwater curve, evaporation and its area curve, the head loss, the most flow, and the output that the
# head allows, which binds in November and December. docs/performance.md leads with this case.
version: 1
name: Dalong's dry year as a real plant (partly synthetic)
horizon: {start: 2023-01-01, step: month, periods: 12}
units: {volume: 1e4 m3, energy: 1e4 kWh}
scenarios: [p90]

reservoirs:
  - name: dalong
    level_storage:
      level: [32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56,
        57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72]
      storage: [3654, 4082, 4537, 5018, 5526, 6060, 6620, 7207, 7820, 8460, 9126, 9818, 10537, 11282, 12053, 12851,
        13675, 14526, 15403, 16306, 17236, 18192, 19175, 20183, 21219, 22280, 23369, 24483, 25624, 26791,
        27985, 29205, 30451, 31724, 33023, 34348, 35700, 37079, 38483, 39914, 41372]
    tailwater:
      flow: [0, 5, 10, 20, 30, 50, 100, 500, 2000]
      level: [29.0, 29.25, 29.4, 29.68, 29.9, 30.22, 30.8, 32.6, 35.0]
    dead_storage: 4300
    initial_storage: 21978
    max_storage: [39300, 39300, 39300, 39300, 39300, 39300, 24800, 24800, 24800, 35600, 39300, 39300]
    loss:
      monthly_rate: 0.003 # seepage; the paper's 0.008 covers evaporation too
      evaporation: {unit: mm, values: [85, 85, 110, 125, 145, 130, 135, 120, 105, 110, 95, 85]}
      area:
        level: [32, 36, 40, 44, 48, 52, 56, 60, 64, 68, 72]
        area: {unit: km2, values: [4.15, 5.2, 6.26, 7.32, 8.38, 9.43, 10.48, 11.54, 12.6, 13.65, 14.7]}
    plant:
      capacity: 7500 kW
      coefficient: 8.5
      min_storage: 6840
      max_flow: 35 m3/s
      head: mean_available
      head_loss: {fixed: 0.2, quadratic: 0.0008}
      capacity_head: # falls with the head to the power 1.5 below a rated head of 34 m
        head: [8, 12, 16, 20, 24, 28, 34, 45]
        power: [860, 1570, 2420, 3380, 4450, 5600, 7500, 7500]
    plan: [200, 100, 100, 150, 150, 150, 260, 400, 400, 360, 330, 300]
    inflow: [775, 536, 311, 508, 3382, 1215, 2762, 4887, 4048, 7436, 2685, 1273]
    demands:
      - name: ecological
        instream: true
        amount: {unit: m3/s, values: [1.5, 1.79, 1.06, 1.65, 1.08, 3.08, 1.95, 4.21, 6.7, 5.58, 6.05, 1.79]}
      - name: urban
        amount: [642, 545, 638, 596, 639, 616, 600, 514, 495, 488, 522, 534]
      - name: irrigation
        amount: [652, 636, 2091, 1721, 1446, 0, 898, 918, 159, 0, 660, 644]
