# Dalong Reservoir, Sanya, in 2023: the case of Li Yanru, Lin Pengfei, You Jinjun, Ren Zheng, Fu Min and
# Tao Yesheng, "A reservoir optimal operation model for scheduling plan". The series are its Table 1.
#
# The paper prints no curves or constants. The storage curve, tailwater, coefficient, loss rate, and initial,
# dead and maximum storage are figures from github.com/taoyesheng/PSO; the turbines' minimum storage is
# inferred from the paper's Table 3. The curve is a quadratic fit, not a survey: it puts that minimum at
# 38.4 m, where the paper says 42.5 m.
version: 1
name: Dalong Reservoir 2023
horizon: {start: 2023-01-01, step: month, periods: 12}
units: {volume: 1e4 m3, energy: 1e4 kWh}
scenarios: [p50, p75, p90]

reservoirs:
  - name: dalong
    level_storage:
      level: [32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56,
        57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72]
      storage: [3654, 4082, 4537, 5018, 5526, 6060, 6620, 7207, 7820, 8460, 9126, 9818, 10537, 11282, 12053, 12851,
        13675, 14526, 15403, 16306, 17236, 18192, 19175, 20183, 21219, 22280, 23369, 24483, 25624, 26791,
        27985, 29205, 30451, 31724, 33023, 34348, 35700, 37079, 38483, 39914, 41372]
    tailwater: 29.55
    dead_storage: 4300
    initial_storage: 21978
    max_storage: [39300, 39300, 39300, 39300, 39300, 39300, 24800, 24800, 24800, 35600, 39300, 39300]
    loss: {monthly_rate: 0.008}
    plant: {capacity: 7500 kW, coefficient: 8.5, min_storage: 6840, head: mean_available}
    plan: [200, 100, 100, 150, 150, 150, 260, 400, 400, 360, 330, 300]
    inflow:
      by_scenario:
        p50: [1279, 843, 724, 478, 4471, 1924, 4943, 9508, 10087, 4717, 3046, 2487]
        p75: [1056, 632, 578, 697, 897, 2001, 3026, 8382, 7229, 7230, 3623, 2678]
        p90: [775, 536, 311, 508, 3382, 1215, 2762, 4887, 4048, 7436, 2685, 1273]
    demands:
      - name: ecological
        instream: true
        amount: {unit: m3/s, values: [1.5, 1.79, 1.06, 1.65, 1.08, 3.08, 1.95, 4.21, 6.7, 5.58, 6.05, 1.79]}
      - name: urban
        amount: [642, 545, 638, 596, 639, 616, 600, 514, 495, 488, 522, 534]
      - name: irrigation
        amount:
          by_scenario:
            p50: [486, 472, 1546, 1273, 1069, 0, 664, 679, 118, 0, 488, 477]
            p75: [556, 542, 1783, 1468, 1233, 0, 766, 783, 136, 0, 562, 550]
            p90: [652, 636, 2091, 1721, 1446, 0, 898, 918, 159, 0, 660, 644]
