"""What one part of the benchmark finds: its measurements, and how they stand against the targets."""

from dataclasses import dataclass, field

from process import Json


@dataclass(frozen=True)
class Outcome:
    """What a schedule leads to, in the order of objectives."""
    shortage_m3: float
    end_deficit_m3: float
    deviation: float

    @staticmethod
    def of(result: Json) -> "Outcome":
        """Reads a result of tailrace, or a peer's answer."""
        plan = result.get("robust") or result.get("runs", [result])[0]
        return Outcome(plan["shortage_m3"], plan["end_deficit_m3"], plan["deviation"])

    def lacks_more_than(self, other: "Outcome") -> bool:
        """Tells whether an objective ahead of the deviation is worse, by more than rounding."""
        for own, others in (self.shortage_m3, other.shortage_m3), (self.end_deficit_m3, other.end_deficit_m3):
            if abs(own - others) > 1 + 1e-7 * others:
                return own > others
        return False

    def cells(self) -> list[str]:
        return [f"{self.shortage_m3:,.0f}", f"{self.end_deficit_m3:,.0f}", f"{self.deviation:.6f}"]


OUTCOME_COLUMNS = ["Shortage, m³", "End deficit, m³", "Deviation"]


def duration(seconds: float) -> str:
    return f"{seconds:.3f}" if seconds < 10 else f"{seconds:.1f}"


def ratio(value: float) -> str:
    return f"{value:.2f}×" if value < 10 else f"{value:,.1f}×"


def stop_reason(result: Json) -> str:
    plan = result.get("robust") or result["runs"][0]
    return str(plan["search"]["stop_reason"]).removeprefix("STOP_REASON_").lower()


def table(header: list[str], rows: list[list[str]], text_columns: int) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(header) - text_columns)
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])


@dataclass
class Target:
    name: str
    wanted: str
    measured: str
    met: bool
    # To miss an aim is reported, but fails nothing.
    aim: bool = False

    def cells(self) -> list[str]:
        verdict = "met" if self.met else "**MISSED**"
        return [self.name, f"aim: {self.wanted}" if self.aim else self.wanted, self.measured, verdict]


@dataclass
class Section:
    header: list[str]
    text_columns: int = 1
    rows: list[list[str]] = field(default_factory=list)
    targets: list[Target] = field(default_factory=list)

    def want_speed(self, name: str, speed: float, least: float, aim: bool = False) -> None:
        self.targets.append(Target(name, f"≥ {least:g}×", ratio(speed), speed >= least, aim))

    def want_quality(self, name: str, own: Outcome, other: Outcome, percent: float, aim: bool = False) -> None:
        """Wants a deviation at most a percentage above another, and not bought with water."""
        excess = 100 * (own.deviation / other.deviation - 1)
        lacks = own.lacks_more_than(other)
        measured = f"{excess:+.5f} %" + (", and short of more water" if lacks else "")
        self.targets.append(Target(name, f"≤ +{percent:g} %", measured, excess <= percent and not lacks, aim))

    def markdown(self) -> str:
        text = table(self.header, self.rows, self.text_columns)
        if self.targets:
            text += "\n" + table(["Target", "Wanted", "Measured", "Verdict"], [t.cells() for t in self.targets], 1)
        return text
