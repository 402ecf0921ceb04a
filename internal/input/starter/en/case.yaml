# A starter case with synthetic figures: replace them with your own.
#
#   tailrace check case.yaml       shows what was understood, or every problem
#   tailrace optimize case.yaml    finds the schedule
#   tailrace compare case.yaml     sets it beside the three simple rules
version: 1
name: Example reservoir (synthetic)

# The periods: month, ten_day, week or day, from any start. The tables are resampled to fit.
horizon: {start: 2027-01-01, step: month, periods: 12}

# The units of bare numbers and of reports. Any number may carry its own: 20 MW, 1.5 m3/s.
units: {volume: 1e4 m3, energy: 1e4 kWh}

# Each scenario gets its own schedule; with --robust they share one.
scenarios: [normal, dry]

reservoirs:
  - name: example
    # Level and storage name columns of the table. The units come from its headers.
    level_storage: {file: curve.csv, level: Level, storage: Storage}
    tailwater: 82 m                  # or a curve: {flow: [0, 500], level: [81, 85]}
    dead_storage: 3200               # a storage is a volume, or a level such as 110 m
    initial_storage: 142 m
    max_storage: {file: series.csv, column: Max storage}   # lower in the flood season
    max_storage_strict: true         # a flood limit holds from its first day, so the month before ends within it
    # min_storage: 120 m             # limits that a schedule keeps if it can; each may be a series
    # max_outflow: 800 m3/s
    # max_daily_fall: 0.5 m
    # end_storage: 140 m             # default: no lower than following the plan would leave it
    loss: {monthly_rate: 0.5 %}      # seepage and evaporation, as a share of storage

    plant:
      capacity: 20 MW
      coefficient: 8.5               # kW per m3/s and m of head; or efficiency: 0.87
      min_storage: 115 m             # the turbines take no water from below this
      generate_spill: true           # water that would spill is generated, even past the plan

    # The grid's generation plan. A series may also be a list, or {monthly: [January, …, December]}.
    # Leave it out, and optimize drafts one for the most energy, or with a price series the most worth.
    plan: {file: series.csv, column: Plan}

    # Flows or volumes, as the headers say.
    inflow:
      by_scenario:
        normal: {file: series.csv, column: "Inflow: normal"}
        dry: {file: series.csv, column: "Inflow: dry"}

    # The users. The first is served first. One that draws from the pool has from: pool, and may have an intake.
    demands:
      - name: ecological
        amount: {file: demands.csv, column: ecological}
      - name: town
        amount: {file: demands.csv, column: town}
      - name: irrigation
        amount: {file: demands.csv, column: irrigation}
