"""pyswarms' global-best swarm, with the paper's settings, on a NumPy model of one reservoir.

Usage: pyswarms_peer.py PROBLEM PARTICLES ITERATIONS SEED

problem.py writes PROBLEM and says what the model leaves out. The best plan is printed as JSON.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyswarms.single import GlobalBestPSO

Array = NDArray[np.float64]


class Outcome(NamedTuple):
    deviation: Array
    shortage_m3: Array
    end_deficit_m3: Array
    penalty: Array


class Reservoir:
    """Runs all particles at once, one period after another."""

    def __init__(self, path: Path) -> None:
        lines = [line.split() for line in path.read_text().splitlines()]
        self.rows: dict[str, Array] = {name: np.array(values, dtype=float) for name, *values in lines}
        self.x, self.y = self.rows["storage"], self.rows["level"]
        self.slopes = np.append(np.diff(self.y) / np.diff(self.x), 0)
        self.k = self.rows["coefficient"] / 3600
        self.demands = self.rows["demands"].reshape(len(self.rows["plan"]), -1)

    def level(self, storage: Array) -> Array:
        return np.interp(storage, self.x, self.y)

    def outflow_for(self, energy: Array, available: Array, base: Array, least: Array) -> Array:
        """Gives the outflow that delivers an energy, by the closed form of the peer in C++."""
        work = energy / self.k
        estimate = work / (base + self.level(available - least) / 2)
        s = np.maximum(np.searchsorted(self.x, available - estimate) - 1, 0)
        while (lower := (s > 0) & ((available - self.x[s]) * (base + self.y[s] / 2) < work)).any():
            s -= lower
        head = base + (self.y[s] + self.slopes[s] * (available - self.x[s])) / 2
        water = 2 * work / (head + np.sqrt(head * head - 2 * self.slopes[s] * work))
        return np.where(estimate <= least, least, water)

    def run(self, targets: Array) -> Outcome:
        r = self.rows
        storage = np.full(len(targets), r["initial_storage"])
        deviation, shortages = np.zeros(len(targets)), np.zeros((self.demands.shape[1], len(targets)))
        for t, wanted in enumerate(self.demands):
            available = storage * (1 - r["loss_rate"]) + r["inflow"][t]
            base = self.level(available) / 2 - r["tailwater"]  # the head, less half the end level
            forced = np.maximum(available - r["max_storage"][t], 0)
            opened = np.maximum(forced, np.minimum(wanted.sum(), available - r["dead_storage"]))
            water = np.maximum(available - r["min_storage"], 0)
            drained = np.maximum(water, opened)
            most = self.k * water * (base + self.level(available - drained) / 2)
            limit = np.minimum(most, r["capacity"][t])
            below = targets[:, t] < limit * (1 - 1e-6)
            energy = np.where(below, targets[:, t], limit)
            solve = energy < most
            solved = self.outflow_for(energy * solve, available, base, np.where(below, forced, opened))
            outflow = np.where(solve, solved, drained)
            storage = available - outflow
            deviation += (energy / r["plan"][t] - 1) ** 2
            shortages += np.clip(wanted.cumsum()[:, None] - outflow, 0, wanted[:, None])
        deficit = np.maximum(r["end_storage"] - storage, 0)
        penalty = r["shortage_weights"] @ shortages + r["end_weight"] * deficit
        return Outcome(deviation, shortages.sum(axis=0), deficit, penalty)


def main() -> None:
    reservoir = Reservoir(Path(sys.argv[1]))
    particles, iterations, seed = map(int, sys.argv[2:])
    capacity = reservoir.rows["capacity"]

    # Positions are shares of capacity, because pyswarms draws its first velocities from 0 to 1.
    def cost(shares: Array) -> Array:
        outcome = reservoir.run(shares * capacity)
        return outcome.deviation + outcome.penalty

    np.random.seed(seed)
    swarm = GlobalBestPSO(
        particles, len(capacity), {"w": 0.8, "c1": 0.5, "c2": 0.5},
        bounds=(np.zeros_like(capacity), np.ones_like(capacity)), bh_strategy="nearest")
    targets = swarm.optimize(cost, iterations, verbose=False)[1] * capacity
    best = {name: values[0] for name, values in reservoir.run(targets[None])._asdict().items()}
    print(json.dumps(best | {"evaluations": particles * iterations, "targets_kwh": targets.tolist()}))


if __name__ == "__main__":
    main()
