# Synthetic, with Chinese names: a dry spring that leaves users short, then a flood that the spillway cannot pass.
version: 1
name: 青山水库（合成算例）
horizon: {start: 2027-01-01, step: month, periods: 12}
units: {volume: 万m3, energy: 万kWh}
scenarios: [枯水年, 丰水年]
reservoirs:
  - name: 青山
    level_storage: {level: [100, 110, 120, 130, 140, 150], storage: [1000, 3200, 7000, 12800, 21000, 32000]}
    tailwater: 82
    dead_storage: 3200
    initial_storage: 9000
    max_storage: [21000, 21000, 21000, 21000, 21000, 16000, 16000, 16000, 21000, 21000, 21000, 21000]
    spill_capacity: 40 m3/s
    plant: {capacity: 12 MW, coefficient: 8.5, min_storage: 4500}
    plan: [150, 120, 120, 160, 200, 300, 500, 500, 400, 300, 220, 200]
    inflow:
      by_scenario:
        枯水年: [600, 500, 500, 700, 1200, 4000, 7000, 6500, 4000, 2200, 1200, 800]
        丰水年: [1900, 1800, 2600, 3800, 6000, 14000, 26000, 15000, 8000, 4000, 2500, 1800]
    demands:
      - {name: 生态, amount: 1.5 m3/s, instream: true}
      - {name: 城镇生活, amount: 600}
      - {name: 农业灌溉, amount: [200, 400, 2400, 2900, 2200, 900, 600, 1200, 900, 300, 200, 100]}
