# Larson's four-reservoir problem (1968), a benchmark whose optimum is known to be 401.3.
#
#   tailrace optimize examples/four-reservoir.yaml
#
# It has no units, and asks for the most benefit × release over twelve periods. Here a period is a day, a unit of
# water is 1 hm3 and gives 1 GWh, and the benefits are prices. So the worth, read with energy in GWh, is the
# problem's objective. The levels play no part. It allows no spill, so max_outflow is what the turbines pass.
version: 1
name: Four reservoirs (Larson, 1968)
horizon: {start: 2027-01-01, step: day, periods: 12}
units: {volume: hm3, energy: GWh, power: MW}

reservoirs:
  - name: one
    level_storage: {level: [400, 420], storage: [0, 20]}
    dead_storage: 0
    max_storage: 10
    initial_storage: 5
    end_storage: 5
    inflow: 2
    max_outflow: 3 hm3/day
    plant: {capacity: 3 GWh/day, water_rate: {level: [400, 420], rate: [1, 1]}}
    price: [1.1, 1, 1, 1.2, 1.8, 2.5, 2.2, 2, 1.8, 2.2, 1.8, 1.4]
    downstream: four

  - name: two
    level_storage: {level: [400, 420], storage: [0, 20]}
    dead_storage: 0
    max_storage: 10
    initial_storage: 5
    end_storage: 5
    inflow: 3
    max_outflow: 4 hm3/day
    plant: {capacity: 4 GWh/day, water_rate: {level: [400, 420], rate: [1, 1]}}
    price: [1.4, 1.1, 1, 1, 1.2, 1.8, 2.5, 2.2, 2, 1.8, 2.2, 1.8]
    downstream: three

  - name: three
    level_storage: {level: [400, 420], storage: [0, 20]}
    dead_storage: 0
    max_storage: 10
    initial_storage: 5
    end_storage: 5
    inflow: 0
    max_outflow: 4 hm3/day
    plant: {capacity: 4 GWh/day, water_rate: {level: [400, 420], rate: [1, 1]}}
    price: [1, 1, 1.2, 1.8, 2.5, 2.2, 2, 1.8, 2.2, 1.8, 1.4, 1.1]
    downstream: four

  - name: four
    level_storage: {level: [400, 420], storage: [0, 20]}
    dead_storage: 0
    max_storage: 15
    initial_storage: 5
    end_storage: 7
    inflow: 0
    max_outflow: 7 hm3/day
    plant: {capacity: 7 GWh/day, water_rate: {level: [400, 420], rate: [1, 1]}}
    price: [2.6, 2.9, 3.6, 4.4, 4.2, 4, 3.8, 4.1, 3.6, 3.1, 2.7, 2.5]
