"""The water balance of a case, its users and its limits, as a programme."""

import itertools
import math
from collections import defaultdict
from dataclasses import dataclass, field

from highs import volumes
from highs.cases import DAY, Json, periods_of, value, water_in
from highs.programme import Programme, Terms, times
from highs.volumes import Volume

UNITS_OF_WATER = 1e4  # volumes are scaled so that HiGHS's absolute tolerances lie far below ours


@dataclass
class Flow:
    """Water on its way to a reservoir in one period: a known part, and variables that add up to at most `most`."""

    known: float = 0
    terms: Terms = field(default_factory=dict)
    most: float = 0


@dataclass
class Stage:
    """One period of one reservoir: its variables, and what is known of them beforehand."""

    reservoir: Json
    t: int
    start: int
    storage: int
    outflow: int
    dead: float
    maximum: float
    least: float  # the least and most water that may be available
    most: float
    withdrawals: Terms = field(default_factory=dict)

    @property
    def lowest(self) -> float:
        """Gives the least that the period can end with."""
        return min(max(self.least, 0), self.dead)

    @property
    def most_out(self) -> float:
        return max(self.most - self.dead, 0)

    @property
    def available(self) -> Terms:
        return {self.storage: 1, self.outflow: 1} | self.withdrawals


def storage_per_metre(reservoir: Json) -> float:
    (x0, x1), (y0, y1) = reservoir["level_storage"]["x"], reservoir["level_storage"]["y"]  # it must be straight
    return float((x1 - x0) / (y1 - y0))


class Basin:
    """A case as a programme. Its volumes are in units of `unit` m³."""

    def __init__(self, case: Json):
        self.case, self.unit = case, water_in(case) / UNITS_OF_WATER
        self.periods = periods_of(case["horizon"])
        self.programme = Programme()
        self.objectives: dict[Volume, Terms] = defaultdict(dict)
        self.arriving: dict[tuple[str, int], Flow] = defaultdict(Flow)
        self.stages: list[Stage] = []
        self.add_above("")

    def least(self) -> dict[Volume, float]:
        """Solves one objective after another, and gives each in m³."""
        return {key: self.programme.minimize(terms) * self.unit for key, terms in sorted(self.objectives.items())}

    def volume(self, series: Json | None, t: int) -> float:
        return value(series, t) / self.unit

    def flow_limit(self, series: Json | None, t: int) -> float:
        return value(series, t, absent=math.inf) * self.periods[t].days * DAY / self.unit

    def level_limit(self, stage: Stage, key: str) -> float:
        """Gives the storage that a limit on the daily fall or rise allows for the period."""
        if key not in stage.reservoir:
            return math.inf
        metres = value(stage.reservoir[key], stage.t) * self.periods[stage.t].days
        return metres * storage_per_metre(stage.reservoir) / self.unit

    def charge(self, volume: Volume, terms: Terms, bound: float) -> None:
        """Counts what an expression exceeds a bound by in an objective."""
        if bound < math.inf:
            self.objectives[volume][self.programme.excess(terms, bound)] = 1

    def add_above(self, name: str) -> None:
        for reservoir in self.case["reservoirs"]:
            if reservoir.get("downstream", "") == name:
                self.add_above(reservoir["name"])
                self.add_reservoir(reservoir)

    def add_reservoir(self, reservoir: Json) -> None:
        p, loss = self.programme, reservoir.get("loss", {})
        dead, lowest = (reservoir.get(key, {}).get("volume_m3", 0) / self.unit
                        for key in ("dead_storage", "initial_storage"))
        highest, storage = lowest, p.variable()
        p.equal({storage: 1}, lowest)
        self.add_water_in_transit(reservoir)
        for t, period in enumerate(self.periods):
            kept, inflow = 1 - loss.get("monthly_rate", 0) * period.months, self.arriving[reservoir["name"], t]
            gain = inflow.known + self.volume(reservoir["inflow_m3"], t) - self.volume(loss.get("volume_m3"), t)
            least, most = kept * lowest + gain, max(kept * highest + gain + inflow.most, 0)
            binding = [t, min(t + 1, len(self.periods) - 1)] if reservoir.get("max_storage_strict") else [t]
            maximum = min(self.volume(reservoir.get("max_storage_m3"), i) for i in binding)
            highest = min(most, maximum)
            stage = Stage(reservoir, t, storage, p.variable(highest), p.variable(max(most - dead, 0)),
                          dead, maximum, least, most)
            self.stages.append(stage)
            self.send(stage, self.add_pool_users(stage) | self.add_river_users(stage))
            self.add_balance(stage, {stage.start: kept} | inflow.terms, gain)
            self.add_release(stage)
            self.add_limits(stage)
            storage, lowest = stage.storage, stage.lowest

    def add_balance(self, stage: Stage, gained: Terms, known: float) -> None:
        p, balance = self.programme, stage.available | times(-1, gained)
        if stage.least < 0:  # a loss takes no more than there is: the rest is forgiven, but only to an empty pool
            forgiven, empty = p.variable(), p.binary()
            p.at_most({forgiven: 1, empty: stage.least}, 0)
            p.at_most(stage.available | {empty: stage.most}, stage.most)
            balance[forgiven] = -1
        p.equal(balance, known)
        p.at_least({stage.storage: 1}, stage.lowest)
        self.only_above(stage, stage.dead, stage.outflow)

    def only_above(self, stage: Stage, intake: float, drawn: int) -> None:
        """Lets water be drawn only if the period ends at or above a storage."""
        if stage.lowest < intake:
            p, drawing = self.programme, self.programme.binary()
            p.at_most({drawn: 1, drawing: -p.upper[drawn]}, 0)
            p.at_least({stage.storage: 1, drawing: stage.lowest - intake}, stage.lowest)

    def add_release(self, stage: Stage) -> None:
        """Lets a fixed release be cut only for want of water, or as far as it alone would break a limit."""
        p, release = self.programme, self.volume(stage.reservoir.get("release_m3"), stage.t)
        if not release:
            return
        self.charge(volumes.RELEASE_CUT, {stage.outflow: -1}, -release)
        due = min(release, self.flow_limit(stage.reservoir.get("max_outflow_m3s"), stage.t))
        held, excuses = p.variable(due), []  # each excuse is an expression and the most that it may then be
        p.at_least({stage.outflow: 1, held: 1}, due)
        left = stage.available | {held: 1}  # less what is due, this is the storage that the release alone would leave
        if stage.least - stage.dead < due:
            excuses.append((left, due + stage.dead))
        if (fall := self.level_limit(stage, "max_daily_fall_m")) < math.inf:
            excuses.append((left | {stage.start: -1}, due - fall))
        excused = [p.binary() for _ in excuses]
        p.at_most({held: 1} | dict.fromkeys(excused, -due), 0)
        for (terms, bound), holds in zip(excuses, excused):
            p.at_most(terms | {holds: stage.most + due - bound}, stage.most + due)

    def add_limits(self, stage: Stage) -> None:
        reservoir, t, change = stage.reservoir, stage.t, {stage.storage: 1.0, stage.start: -1.0}
        self.charge(volumes.OUTFLOW_AND_LEVEL, {stage.outflow: 1}, self.flow_limit(reservoir.get("max_outflow_m3s"), t))
        self.charge(volumes.OUTFLOW_AND_LEVEL, change, self.level_limit(stage, "max_daily_rise_m"))
        self.charge(volumes.OUTFLOW_AND_LEVEL, times(-1, change), self.level_limit(stage, "max_daily_fall_m"))
        minimum = value(reservoir.get("min_storage_m3"), t)
        if "min_level_m" in reservoir:
            curve, level = reservoir["level_storage"], value(reservoir["min_level_m"], t)
            minimum = curve["x"][0] + (level - curve["y"][0]) * storage_per_metre(reservoir)
        if minimum:
            self.charge(volumes.MIN_STORAGE, {stage.storage: -1}, -minimum / self.unit)

    def add_supply(self, stage: Stage, i: int) -> int:
        """Gives the supply of user i, and charges what it lacks."""
        user = stage.reservoir["demands"][i]
        amount, priority = self.volume(user["amount_m3"], stage.t), volumes.priorities(self.case, stage.reservoir)[i]
        supply = self.programme.variable(amount)
        self.charge(volumes.shortage(priority), {supply: -1}, -amount)
        if "max_cut" in user:
            self.charge(volumes.beyond_max_cut(priority), {supply: -1}, -(1 - user["max_cut"]) * amount)
        return supply

    def add_pool_users(self, stage: Stage) -> Terms:
        """Gives what they return to the river."""
        returned = {}
        for i, user in enumerate(stage.reservoir.get("demands", [])):
            if user.get("source") == "SOURCE_POOL":
                supply = self.add_supply(stage, i)
                self.only_above(stage, max(user.get("intake", {}).get("volume_m3", 0) / self.unit, stage.dead), supply)
                stage.withdrawals[supply], returned[supply] = 1, user.get("return_share", 0)
        return returned

    def add_river_users(self, stage: Stage) -> Terms:
        """Shares the outflow among them, and gives what goes on down the river."""
        p, same_water, users = self.programme, self.programme.variable(), {}
        shares, consumed = {same_water: 1.0, stage.outflow: -1.0}, {}
        for i, user in enumerate(stage.reservoir.get("demands", [])):
            if user.get("source") == "SOURCE_POOL":
                continue
            supply = self.add_supply(stage, i)
            users[supply] = user | {"priority": user.get("priority") or i + 1}
            if user.get("same_water"):
                p.at_most({supply: 1, same_water: -1}, 0)
            else:
                shares[supply] = 1
            if not user.get("instream"):
                consumed[supply] = 1 - user.get("return_share", 0)
        p.at_most(shares, 0)
        # Out of turn, one who returns more would spare water, and one who returns less might spare a limit downstream.
        spares_a_limit = bool(consumed) and self.is_limited_below(stage.reservoir)
        if spares_a_limit or len(set(consumed.values())) > 1:
            self.serve_in_turn(users, spares_a_limit or self.case.get("shortage") == "SHORTAGE_ORDER_TOTAL")
        return {stage.outflow: 1} | times(-1, consumed)

    def is_limited_below(self, reservoir: Json) -> bool:
        limits = {"max_outflow_m3s", "max_daily_fall_m", "max_daily_rise_m"}
        return any(limits & below.keys() or self.is_limited_below(below)
                   for below in self.case["reservoirs"] if below["name"] == reservoir.get("downstream"))

    def serve_in_turn(self, users: dict[int, Json], across_priorities: bool) -> None:
        """Holds the users below one dam to their turns and proportions. Water passed on may give instream users more.

        Across priorities that is mostly left to the order of objectives, which needs no binaries.
        """
        p = self.programme
        served: dict[tuple[int, int, bool], int] = defaultdict(lambda: p.variable(1))  # the share served, by turn
        for supply, user in users.items():
            cut, waits = user.get("max_cut", 1), not user.get("same_water")
            parts = {served[user["priority"], part, waits]: share for part, share in enumerate([1 - cut, cut]) if share}
            (p.at_least if user.get("instream") else p.equal)({supply: 1} | times(-p.upper[supply], parts), 0)
        for earlier, later in itertools.pairwise(sorted(served)):
            if across_priorities or earlier[0] == later[0]:
                reached = p.binary()
                p.at_most({served[later]: 1, reached: -1}, 0)
                p.at_least({served[earlier]: 1, reached: -1}, 0)

    def add_water_in_transit(self, reservoir: Json) -> None:
        listed = dict(enumerate(reservoir.get("in_transit_m3", [])))
        for t, period in enumerate(self.periods):
            steady = reservoir.get("in_transit_m3s", 0) * DAY * period.overlap(0, reservoir.get("travel_days", 0))
            self.arriving[reservoir.get("downstream", ""), t].known += (listed.get(t, 0) + steady) / self.unit

    def send(self, stage: Stage, sent: Terms) -> None:
        reservoir, own = stage.reservoir, self.periods[stage.t]
        shares = {stage.t + reservoir.get("travel_periods", 0): 1.0}
        if "travel_days" in reservoir:
            first = own.first + reservoir["travel_days"]
            shares = {t: period.overlap(first, first + own.days) / own.days for t, period in enumerate(self.periods)}
        for t, share in shares.items():
            if share := share * (1 - reservoir.get("travel_loss", 0)):
                flow = self.arriving[reservoir.get("downstream", ""), t]
                flow.terms |= times(share, sent)
                flow.most += share * stage.most_out
