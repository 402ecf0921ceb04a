"""Optimises Kariba above Cahora Bassa as a cascade, for one year and for twenty."""

from pathlib import Path

from audit import audit, require_no_worse, require_total
from program import DAY, Json, Program, require, table

HOURS_A_YEAR = 8766
TRIBUTARIES = {"Kariba": ["InfBg", "Cuando", "InfKaLat"], "CahoraBassa": ["InfCb"]}


def rows(path: Path) -> list[list[float]]:
    return [[float(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]


def column(path: Path) -> list[float]:
    return [row[0] for row in rows(path)]


def flow_files(folder: Path, name: str) -> list[Path]:
    return [folder / f"q{river}_1January1986_31Dec2005.txt" for river in TRIBUTARIES[name]]


def reservoir(folder: Path, name: str, initials: str, district: int) -> Json:
    level, area, storage = rows(folder / f"lsv_rel_{name}.txt")
    flow, tailwater = rows(folder / f"tailwater_rating_{name}.txt")
    volumes = {"unit": "m3", "values": storage}
    return {
        "name": name,
        "level_storage": {"level": level, "storage": volumes},
        "tailwater": {"flow": flow, "level": tailwater},
        "loss": {
            "evaporation": {"unit": "mm", "monthly": column(folder / f"evap_{initials}.txt")},
            "area": {"storage": volumes, "area": {"unit": "m2", "values": area}},
        },
        "inflow": {"sum": [
            {"file": str(path), "unit": "m3/s", "start": "1986-01-01", "step": "month"}
            for path in flow_files(folder, name)]},
        "plan": {"unit": "GW", "monthly": [
            twh * 1000 / HOURS_A_YEAR for twh in column(folder / f"{initials}prod.txt")]},
        "demands": [{"name": "irrigation", "amount": {
            "unit": "m3/s", "monthly": column(folder / f"IrrDemand{district}.txt")}}],
    }


def case(folder: Path, months: int) -> Json:
    return {
        "horizon": {"start": "1986-01-01", "step": "month", "periods": months},
        "units": {"volume": "hm3", "energy": "GWh", "power": "MW"},
        "reservoirs": [
            reservoir(folder, "Kariba", "KA", 3) | {
                "initial_storage": "1.23874e11 m3", "dead_storage": "475.5 m", "max_storage": "488.5 m",
                "plant": {"capacity": 2130, "max_flow": 2040, "efficiency": 0.88}, "downstream": "CahoraBassa"},
            reservoir(folder, "CahoraBassa", "CB", 7) | {
                "initial_storage": "2.23936e10 m3", "dead_storage": "295 m", "max_storage": "326 m",
                "plant": {"capacity": 2075, "max_flow": 2260, "efficiency": 0.88}},
        ],
    }


def row(months: int, scheme: str, run: Json) -> list[str]:
    dams = run["reservoirs"]
    return [
        f"{months} months, {scheme}", f"{run['deviation']:.4f}",
        *(f"{dam['energy_kwh'] / 1e6:,.0f}" for dam in dams), f"{run['plan_kwh'] / 1e6:,.0f}",
        f"{min(p['energy_kwh'] / p['plan_kwh'] for dam in dams for p in dam['periods']) * 100:.0f} %",
        f"{run['shortage_m3'] / 1e6:,.1f}", f"{run['spill_m3'] / 1e6:,.0f}"]


def validate(program: Program) -> list[str]:
    folder, lines = program.data / "zambezi", []
    for months in 12, 240:
        path = program.write(f"zambezi-{months}", case(folder, months))
        understood, result = program.understood(path), program.result("compare", path)
        audit(understood, result)
        _, _, f3, f4 = result["runs"]
        require_no_worse(path.stem, [f4], [f3])
        days = [p["days"] for p in f4["reservoirs"][0]["periods"]]
        require(len(days) == months, f"{path.stem} has {months} periods")
        for dam in understood["reservoirs"]:
            read = sum(q * d * DAY for file in flow_files(folder, dam["name"]) for q, d in zip(column(file), days))
            require_total(f"{dam['name']}'s inflow", sum(dam["inflow_m3"]["values"]), read)
        lines += [row(months, "F3", f3), row(months, "F4", f4)]
    return [table(["Run", "Deviation", "Kariba, GWh", "Cahora Bassa, GWh", "Plan, GWh", "Worst month, of its plan",
                   "Shortage, hm³", "Spill, hm³"], lines)]
