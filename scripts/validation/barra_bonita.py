"""Replays five observed years of Barra Bonita, one month at a time, with nothing fitted."""

import csv
import itertools
import statistics
from dataclasses import dataclass

from audit import audit, require_total
from program import DAY, Json, Program, require, table

RECORD = "barra-bonita/daily-2016-2020.csv"
MISSING = "2020-06-17"
DEAD, FULL = 569, 3135  # hm³
TOLERANCE = 0.02
Day = dict[str, str]


@dataclass(frozen=True)
class Month:
    name: str
    observed_water: float  # hm³
    water: float
    observed_energy: float  # GWh
    energy: float
    level_error: float  # m, at the month's end


def storage(day: Day) -> float:
    """Gives the storage at the end of a day, hm³."""
    return DEAD + float(day["volume_used"]) / 100 * (FULL - DEAD)


def total(days: list[Day], column: str) -> float:
    return sum(float(day[column]) for day in days)


def read(program: Program) -> list[Day]:
    """Reads the record, and fills its one missing day as the case's fill_gaps does: midway between its neighbours."""
    with open(program.data / RECORD, newline="") as file:
        record = list(csv.DictReader(file))
    at = sum(day["date"] < MISSING for day in record)
    before, after = record[at - 1], record[at]
    columns = "influent_flow", "turbine_flow", "poured_flow", "energy_generated"
    record.insert(at, {"date": MISSING} | {c: str((float(before[c]) + float(after[c])) / 2) for c in columns})
    return record


def case(program: Program, horizon: Json, initial: float) -> Json:
    def column(name: str, unit: str) -> Json:
        return {"file": str(program.data / RECORD), "date_column": "date", "column": name, "unit": unit, "fill_gaps": 1}

    return {
        "horizon": horizon,
        "units": {"volume": "hm3", "energy": "GWh", "power": "MW"},
        "reservoirs": [{
            "name": "barra-bonita",
            "level_storage": {
                "storage": [DEAD, FULL],
                "level": {"polynomial": [432.7839, 1.49645e-2, -6.70742e-6, 1.75977e-9, -1.69823e-13]},
            },
            "tailwater": {
                "flow": [0, 3000],
                "level": {"polynomial": [427.5408, -8.052159e-4, 3.08062e-6, -1.3497e-9, 1.90171e-13]},
            },
            "dead_storage": DEAD, "max_storage": FULL, "initial_storage": initial,
            "plant": {"capacity": 140, "max_flow": 756, "coefficient": 8.633, "head_loss": "0.93 %"},
            "plan": column("energy_generated", "GWh"),
            "inflow": column("influent_flow", "m3/s"),
            "release": column("poured_flow", "m3/s"),
        }],
    }


def replay(program: Program, record: list[Day], step: str) -> list[Month]:
    first = record[0]
    initial = storage(first) - (float(first["influent_flow"]) - float(first["effluent_flow"])) * DAY / 1e6
    months = []
    for name, group in itertools.groupby(record, lambda day: day["date"][:7]):
        days = list(group)
        horizon = {"start": f"{name}-01", "step": step, "periods": len(days) if step == "day" else 1}
        path = program.write(f"barra-bonita-{name}-by-{step}", case(program, horizon, initial))
        result = program.result("simulate", path, "--scheme", "f2")
        audit(program.understood(path), result)
        run = result["runs"][0]
        periods = run["reservoirs"][0]["periods"]
        for field, column in ("inflow_m3", "influent_flow"), ("bypass_m3", "poured_flow"):
            require_total(f"{path.stem}'s {field}", sum(p[field] for p in periods), total(days, column) * DAY)
        months.append(Month(
            name, total(days, "turbine_flow") * DAY / 1e6, sum(p["turbine_m3"] for p in periods) / 1e6,
            total(days, "energy_generated"), run["energy_kwh"] / 1e6,
            periods[-1]["level_end_m"] - float(days[-1]["water_level"])))
        initial = storage(days[-1])
    return months


def error(months: list[Month]) -> float:
    return sum(m.water for m in months) / sum(m.observed_water for m in months) - 1


def percent(share: float, sign: str = "+") -> str:
    return f"{100 * share:{sign}.2f} %".replace("-", "−")


def year_row(name: str, daily: list[Month], monthly: list[Month]) -> list[str]:
    return [
        name, f"{sum(m.observed_water for m in daily):,.0f}", f"{sum(m.water for m in daily):,.0f}",
        percent(error(daily)), percent(error(monthly)),
        f"{sum(m.observed_energy for m in daily):,.1f}", f"{sum(m.energy for m in daily):,.1f}"]


def spread_row(name: str, months: list[Month]) -> list[str]:
    errors = [abs(error([m])) for m in months]
    worst = months[errors.index(max(errors))]
    levels = [abs(m.level_error) for m in months]
    return [
        name, percent(statistics.median(errors), ""), f"{sum(e <= TOLERANCE for e in errors)} of {len(months)}",
        f"{percent(error([worst]))} ({worst.name})", f"{statistics.median(levels):.2f}", f"{max(levels):.2f}"]


def validate(program: Program) -> list[str]:
    record = read(program)
    daily, monthly = replay(program, record, "day"), replay(program, record, "month")
    for months in daily, monthly:
        require(len(months) == 60, "the record has five years")
        require(abs(error(months)) <= TOLERANCE, f"turbine water is within 2 %, not {percent(error(months))} off")
    years = [(daily[i].name[:4], daily[i:i + 12], monthly[i:i + 12]) for i in range(0, 60, 12)]
    return [
        table(["Year", "Observed water, hm³", "Simulated by day, hm³", "Error by day", "Error by month",
               "Observed energy, GWh", "Delivered by day, GWh"],
              [year_row(*year) for year in [*years, ("All", daily, monthly)]]),
        table(["Step", "Median monthly error", "Months within 2 %", "Worst month", "Median level error, m",
               "Worst level error, m"], [spread_row("Day", daily), spread_row("Month", monthly)]),
        table(["Error by day, %", *"Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()],
              [[name, *(percent(error([m])).removesuffix(" %") for m in months)] for name, months, _ in years]),
    ]
