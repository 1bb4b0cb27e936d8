"""A real fleet's rules all at once: costs, breaks, rest and weekly hours."""

import json
import math
import random
import re
import tempfile
from collections import Counter
from datetime import date, timedelta
from pathlib import Path
from statistics import mean
from typing import Any

from harness import Bench, gap

EVERY_RULE = {
    "max_spread": 90, "shift": [300, 1260], "capacity": 60, "max_day": 600, "max_span": 780, "max_driving": 540,
    "max_week": 2400, "min_rest": 660,
    "breaks": [
        {"duration": 30, "window": [690, 840]},
        {"duration": 30, "after_work": 360},
        {"duration": 45, "after_driving": 270},
    ],
    "cost_per_hour": 28, "cost_per_km": 0.35, "cost_per_route": 20, "cost_per_driver": 150, "min_paid_day": 240,
    "overtime_after": 480, "overtime_premium": 14, "max_late": 15, "late_cost": 90,
}  # fmt: skip


def fortnight(orders_a_day: int, on_matrix: bool, **rules: Any) -> dict[str, Any]:
    chance = random.Random(orders_a_day)
    points = [(0.0, 0.0)] + [(chance.gauss(0, 28), chance.gauss(0, 28)) for _ in range(3 * orders_a_day)]
    days = [str(date(2027, 3, 1) + timedelta(day)) for day in range(14) if day % 7 < 5]

    def order(day: str, customer: int) -> dict[str, Any]:
        opens = chance.randrange(420, 960, 30)
        windows = [[opens, opens + chance.choice([120, 180, 300])]] if chance.random() < 0.7 else []
        return {
            "customer": str(customer),
            "day": day,
            "demand": chance.randint(1, 7),
            "service": chance.randint(5, 20),
            "windows": windows,
        }

    travel: dict[str, Any] = {"speed": 50}
    if on_matrix:
        travel["distances"] = [[round(math.dist(a, b) * chance.uniform(1.15, 1.35), 2) for b in points] for a in points]
        travel["matrix"] = [[round(km * chance.uniform(0.95, 1.1), 1) for km in row] for row in travel["distances"]]
    return {
        "days": days, "depot": "0", "travel": travel, "rules": EVERY_RULE | rules,
        "locations": [{"id": str(number), "x": x, "y": y} for number, (x, y) in enumerate(points)],
        "orders": [order(day, c) for day in days for c in chance.sample(range(1, len(points)), orders_a_day)],
    }  # fmt: skip


def every_rule(bench: Bench) -> None:
    problem = fortnight(70, True, drivers=10)
    bench.keep("fortnight/problem", problem)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "fortnight.json")
        file.write_text(json.dumps(problem))
        tasks = [(40, bench.seeds[0])] + [(5, seed) for seed in bench.seeds]
        runs = bench.side_by_side(
            lambda task: bench.run("solve", file, False, time_limit=task[0], seed=task[1], threads=1), tasks
        )
    rows = []
    for (seconds, seed), run in zip(tasks, runs, strict=True):
        bench.keep(f"fortnight/{seconds}.{seed}", run.plan)
        drivers = sum(driver["counted"] for driver in run.plan["drivers"])
        rows.append(
            [
                seconds,
                seed,
                run.valid,
                drivers,
                run.plan["total_cost"],
                gap(run.plan["total_cost"], runs[0].plan["total_cost"]),
            ]
        )
    bench.table("fortnight", ["seconds", "seed", "valid", "drivers", "cost", "% over the long run"], rows)


def _how_soon(bench: Bench, name: str, file: Path) -> None:
    """The long run is the reference for the short ones."""
    tasks = [(60.0, bench.seeds[0])] + [(seconds, seed) for seconds in (3.0, 0.5) for seed in bench.seeds]
    runs = bench.side_by_side(
        lambda task: bench.run("solve", file, False, time_limit=task[0], seed=task[1], threads=1), tasks
    )
    costs = [run.plan["total_cost"] for run in runs]
    rows = [
        [seconds, seed, run.seconds, run.valid, run.plan["spread"], cost, gap(cost, costs[0])]
        for (seconds, seed), run, cost in zip(tasks, runs, costs, strict=True)
    ]
    bench.table(name, ["limit, s", "seed", "took, s", "valid", "spread", "cost", "% over the long run"], rows)


def all_rules(bench: Bench) -> None:
    _how_soon(bench, "all-rules", bench.data / "all-rules/week-1000.json")


def road_week_with_rules(bench: Bench) -> None:
    """A week on real roads with real windows, and with breaks and familiar faces. Its times are in seconds."""
    problem = json.loads((bench.data / "roads/week-n538.json").read_text())
    problem["version"] = 2
    problem["rules"] |= {
        "breaks": [{"duration": 1800, "after_work": 21600}, {"duration": 2700, "after_driving": 16200}],
        "max_day": 36000,
        "max_drivers_per_customer": 3,
    }
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "week.json")
        file.write_text(json.dumps(problem))
        _how_soon(bench, "road-week-rules", file)


def example_week(bench: Bench) -> None:
    """A limit on the spread together with pay by the day, at the default effort."""
    examples = Path(__file__).parent.parent / "examples"
    options = {
        "roster": examples / "roster.csv", "depot": "52.112,5.058", "speed": 35, "max_spread": "1h", "threads": 1,
        "cost_per_hour": 28, "cost_per_km": 0.35, "min_paid_day": "4h", "break": "30m at 11:30-14:00",
    }  # fmt: skip
    seeds = range(1, 7)
    runs = bench.side_by_side(
        lambda seed: bench.run("solve", examples / "orders.csv", False, seed=seed, **options), seeds
    )
    costs = [run.plan["total_cost"] for run in runs]
    rows = [
        [seed, run.valid, len(run.plan["routes"]), cost, run.seconds]
        for seed, run, cost in zip(seeds, runs, costs, strict=True)
    ]
    note = f"Mean cost {mean(costs):.0f}. The seeds differ by {gap(max(costs), min(costs)):.2f}%."
    bench.table("example", ["seed", "valid", "routes", "cost", "seconds"], rows, note)


def growth(bench: Bench) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for orders_a_day in (200, 2000):
            file = Path(folder, "fortnight.json")
            file.write_text(json.dumps(fortnight(orders_a_day, False, reload_at=["0"], reload_time=15)))
            run = bench.run("solve", file, False, time_limit=orders_a_day / 100 + 2, verbose=True)
            first = re.search(r"first valid plan after ([\d.]+)", run.log)
            rows.append(
                [
                    10 * orders_a_day,
                    run.valid,
                    float(first[1]) if first else math.inf,
                    run.megabytes,
                    orders_a_day / 100 + 2,
                    run.seconds,
                ]
            )
    bench.table("growth", ["orders", "valid", "first valid plan, s", "MB", "limit, s", "took, s"], rows)


def distributor(bench: Bench) -> None:
    source = bench.data / "distributor"
    rules: dict[str, Any] = {
        "roster": source / "roster.csv",
        "depot": "43.381,17.5358",
        "speed": 40,
        "unpaid_waiting": True,
    }
    rows = []
    for name, more in (("--hours eu", {"hours": "eu"}), ("two drivers a customer", {"max_drivers_per_customer": 2})):
        given = rules | more | {"max_spread": "1h"}
        driven = bench.run("check", source / "orders.csv", False, plan=source / "routes_driven.csv", **given)
        for what, run in (
            ("driven", driven),
            ("planned", bench.run("solve", source / "orders.csv", False, time_limit=30, **given)),
        ):
            broken = Counter(violation["rule"] for violation in run.plan["violations"])
            seen = run.plan["consistency"]["mean_drivers_per_customer"]
            listed = ", ".join(f"{count} {rule}" for rule, count in broken.items())
            rows.append(
                [name, what, run.plan["total_workload"], run.plan["spread"], seen, len(run.plan["unassigned"]), listed]
            )
    bench.table(
        "distributor-rules", ["rule", "plan", "total", "spread", "drivers a customer", "unserved", "broken rules"], rows
    )
