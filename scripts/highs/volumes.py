"""The objectives that come before the cost, and what a schedule leaves of each."""

from collections import defaultdict
from typing import NamedTuple

from highs.cases import Json, value

TOLERANCE = 1e-6  # of the water in a case


class Volume(NamedTuple):
    """One objective. They sort in the order of objectives."""

    place: tuple[int, ...]
    name: str


OUTFLOW_AND_LEVEL = Volume((2,), "the breach of outflow and level limits")
RELEASE_CUT = Volume((3,), "the cut of fixed releases")
MIN_STORAGE = Volume((5, 1), "the breach of min_storage")
MIN_OUTPUT = Volume((5, 2), "the breach of min_output")
END_DEFICIT = Volume((6,), "the end deficit")


def beyond_max_cut(priority: int) -> Volume:
    return Volume((4, priority, 1), f"priority {priority}'s breach of max_cut")


def shortage(priority: int) -> Volume:
    return Volume((4, priority, 2), f"priority {priority}'s shortage")


def priorities(case: Json, reservoir: Json) -> list[int]:
    """Gives the priority that each user's shortage counts in."""
    total = case.get("shortage") == "SHORTAGE_ORDER_TOTAL"
    return [1 if total else user.get("priority") or i + 1 for i, user in enumerate(reservoir.get("demands", []))]


def reached(case: Json, schedule: Json) -> dict[Volume, float]:
    """Sums a schedule's objectives from its periods."""
    sums: dict[Volume, float] = defaultdict(float, {END_DEFICIT: schedule.get("end_deficit_m3", 0)})
    breached = {
        "MAX_OUTFLOW": OUTFLOW_AND_LEVEL, "MAX_DAILY_FALL": OUTFLOW_AND_LEVEL, "MAX_DAILY_RISE": OUTFLOW_AND_LEVEL,
        "MIN_STORAGE": MIN_STORAGE, "MIN_OUTPUT": MIN_OUTPUT}
    for reservoir, result in zip(case["reservoirs"], schedule["reservoirs"], strict=True):
        for t, period in enumerate(result["periods"]):
            sums[RELEASE_CUT] += period.get("release_cut_m3", 0)
            users = reservoir.get("demands", []), priorities(case, reservoir), period.get("shortage_m3", [])
            for user, priority, lack in zip(*users, strict=True):
                sums[shortage(priority)] += lack
                sums[beyond_max_cut(priority)] += max(lack - user.get("max_cut", 1) * value(user["amount_m3"], t), 0)
            for breach in period.get("breaches", []):
                if volume := breached.get(breach["limit"].removeprefix("OPERATING_LIMIT_")):
                    sums[volume] += breach["amount"]
    return sums


class Gap(NamedTuple):
    """How far a schedule lies above the least, as a share of the water in the case."""

    share: float
    text: str


def first_gap(got: dict[Volume, float], least: dict[Volume, float], water: float, tolerance: float = TOLERANCE) -> Gap:
    """Finds the first volume that differs, as later ones depend on it. If none does, it gives the widest gap."""
    widest = 0.0
    for volume, best in sorted(least.items()):
        gap = (got[volume] - best) / water
        if not abs(gap) <= tolerance:
            side = "above" if gap > 0 else "BELOW"
            return Gap(gap, f"{volume.name} is {got[volume]:.1f}, {side} HiGHS's {best:.1f} by {abs(gap):.1e}")
        widest = max(widest, abs(gap))
    return Gap(widest, "")
