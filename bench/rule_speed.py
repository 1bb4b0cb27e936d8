"""What each rule costs the search: iterations a second, over those of the same problem with windows alone."""

import json
import math
import random
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

from harness import Bench, Options

STOPS = 200
DRIVERS = 30
SECONDS = 3
KM_AN_HOUR = 40
RULES: dict[str, Options] = {
    "a profile": {},
    "soft lateness": {"max_late": 30, "late_cost": 120},
    "lateness cheaper than waiting": {"max_late": 30, "late_cost": 20},
    "second windows": {},
    "second windows and lateness": {"max_late": 30, "late_cost": 120},
    "reloads": {"reload_at": "depot"},
    "EU hours": {"hours": "eu"},
}
WITH_SECOND_WINDOWS = ("second windows", "second windows and lateness")


def a_day(with_matrix: bool, with_profile: bool, with_second_windows: bool) -> dict[str, Any]:
    """Windows of one to four hours, and a dozen stops a load. With a profile, every other van is a tenth slower.
    With second windows, every other order has a further hour, from two hours after its first window has closed."""
    chance = random.Random(1)
    points = [(0.0, 0.0), *((chance.uniform(-30, 30), chance.uniform(-30, 30)) for _ in range(STOPS))]
    names = ["depot", *(f"c{number}" for number in range(STOPS))]
    orders: list[dict[str, Any]] = []
    for name in names[1:]:
        opens = chance.randrange(480, 840, 30)
        window = [opens, opens + chance.choice((60, 120, 240))]
        orders.append(
            {"customer": name, "day": "Mon", "demand": chance.randint(1, 9), "service": 10, "windows": [window]}
        )
    for order in orders[::2] if with_second_windows else []:
        closes = order["windows"][0][1]
        order["windows"].append([closes + 120, closes + 180])
    kilometres = [[math.dist(a, b) * chance.uniform(1, 1.2) for b in points] for a in points]

    def travel_at(speed: float) -> dict[str, Any]:
        return (
            {"matrix": [[60 * leg / speed for leg in row] for row in kilometres]} if with_matrix else {"speed": speed}
        )

    return {
        "format": "evenroute-problem",
        "version": 2,
        "days": ["Mon"],
        "depot": "depot",
        "locations": [{"id": name, "x": x, "y": y} for name, (x, y) in zip(names, points, strict=True)],
        "travel": travel_at(KM_AN_HOUR) | ({"profiles": {"slow": travel_at(0.9 * KM_AN_HOUR)}} if with_profile else {}),
        "rules": {"capacity": 60, "shift": [360, 1200]},
        "orders": orders,
        "roster": [
            {"id": f"d{number}"} | ({"profile": "slow"} if with_profile and number % 2 else {})
            for number in range(DRIVERS)
        ],
    }


def rule_speed(bench: Bench) -> None:
    def iterations(with_matrix: bool, rule: str | None) -> float:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "day.json")
            file.write_text(json.dumps(a_day(with_matrix, rule == "a profile", rule in WITH_SECOND_WINDOWS)))
            options = {"time_limit": SECONDS, "threads": 1, **(RULES[rule] if rule else {})}
            runs = [bench.run("solve", file, False, seed=seed, **options) for seed in bench.seeds]
        return mean(float(run.plan["iterations"]) for run in runs)

    alone = {with_matrix: iterations(with_matrix, None) for with_matrix in (False, True)}
    rows = [[rule, *(iterations(with_matrix, rule) / alone[with_matrix] for with_matrix in alone)] for rule in RULES]
    note = f"With windows alone, {alone[False] / SECONDS:,.0f} and {alone[True] / SECONDS:,.0f} iterations a second."
    bench.table("rule-speed", ["with", "straight lines", "matrix"], rows, note)
