version: 1
name: false-proof
horizon: {start: 2027-06-01, step: day, periods: 2}
units: {volume: hm3}
reservoirs:
  - name: up
    level_storage: {level: [200, 210], storage: [0, 100]}
    dead_storage: 0
    initial_storage: 40
    end_storage: 0
    max_storage: 100
    inflow: 0
    demands: [{name: river, amount: [40, 0], instream: true, priority: 2}]
    downstream: down
  - name: down
    level_storage: {level: [100, 110, 115], storage: [0, 100, 200]}
    dead_storage: 0
    initial_storage: 100
    end_storage: 0
    max_storage: 200
    max_daily_fall: [1, 50]
    release: [50, 200]
    inflow: 0
    demands: [{name: town, amount: [0, 200], priority: 1}]
