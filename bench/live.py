"""The week as it is driven: a simulation of twelve weeks, and how soon a re-plan is ready."""

import csv
import json
import random
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from harness import Bench

Record = dict[str, Any]
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
WEEKS = 12
RULES = ["--roster", str(EXAMPLES / "roster.csv"), "--depot=52.112,5.058", "--speed=35", "--max-spread=1h"]


def _run(bench: Bench, folder: Path, *words: str) -> tuple[Record, float]:
    start = time.perf_counter()
    done = subprocess.run([bench.command, *words, "-q", "-o", "out.json"], cwd=folder, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 3):
        raise RuntimeError(done.stderr.decode())
    return json.loads((folder / "out.json").read_text()), seconds


def _save(folder: Path, name: str, content: object) -> str:
    (folder / name).write_text(json.dumps(content))
    return name


@dataclass
class Week:
    """All that chance decides. It is the same whichever way the week is managed."""

    number: int
    seed: int
    orders: list[Record]
    paces: dict[str, float]
    late: list[Record] = field(default_factory=list)
    """Each comes in on the evening before its day."""
    absences: list[Record] = field(default_factory=list)
    """And so does each of these."""

    def noise(self, spread: float, *what: object) -> float:
        return random.Random(f"{self.seed} {self.number} {what}").lognormvariate(-(spread**2) / 2, spread)

    def drive(self, route: Record) -> list[Record]:
        """Service, the day's traffic and each leg are noisy. A driver who is early waits as was planned."""
        whose = {"day": route["day"], "driver": route["driver"]}
        pace, traffic = self.paces[route["driver"]], self.noise(0.08, route["day"])
        events = [{**whose, "event": "left", "time": route["departure"]}]
        clock = planned = route["departure"]
        for stop in route["stops"]:
            leg = (stop["arrival"] - planned) * traffic * pace * self.noise(0.15, route["day"], stop["customer"], "leg")
            start = max(clock + leg, stop["start"] if stop["waiting"] > 0 else 0)
            clock = start + (stop["departure"] - stop["start"]) * pace * self.noise(0.3, route["day"], stop["customer"])
            events.append({**whose, "event": "done", "order": stop["orders"][0]["id"], "time": start, "until": clock})
            planned = stop["departure"]
        return [*events, {**whose, "event": "back", "time": clock + (route["finish"] - planned) * traffic * pace}]


def _weeks(seed: int) -> list[Week]:
    chance = random.Random(seed)
    orders = list(csv.DictReader((EXAMPLES / "orders.csv").open(encoding="utf-8")))
    drivers = [row["driver"] for row in csv.DictReader((EXAMPLES / "roster.csv").open(encoding="utf-8"))]
    paces = {driver: chance.uniform(0.9, 1.1) for driver in drivers}
    days = sorted({order["day"] for order in orders})
    weeks = []
    for number in range(WEEKS):
        week = Week(number, seed, [], paces)
        for order in orders:
            (week.late if order["day"] != days[0] and chance.random() < 0.04 else week.orders).append(order)
        if chance.random() < 0.5:
            week.absences.append({"day": chance.choice(days[1:]), "driver": chance.choice(drivers), "event": "away"})
        weeks.append(week)
    return weeks


def _manage(bench: Bench, folder: Path, week: Week, replans: bool, carry: list[str]) -> Record:
    """Without re-plans the plan stands, but for the least that it takes to cover absences and late orders."""

    def problem(until: str) -> list[str]:
        with (folder / "orders.csv").open("w", newline="", encoding="utf-8") as file:
            table = csv.DictWriter(file, week.orders[0].keys())
            table.writeheader()
            table.writerows(week.orders + [order for order in week.late if order["day"] <= until])
        return ["orders.csv", *RULES, *carry]

    effort = ["--threads=1", f"--seed={week.seed}"]
    plan, _ = _run(bench, folder, "solve", *problem(""), *effort, "--iterations=150000")
    actuals: list[Record] = []
    for day, tomorrow in zip(plan["days"], [*plan["days"][1:], None], strict=True):
        actuals += [event for route in plan["routes"] if route["day"] == day for event in week.drive(route)]
        actuals += [absence for absence in week.absences if absence["day"] == tomorrow]
        news = ["--actuals", _save(folder, "actuals.json", actuals)]
        if tomorrow is None:
            return _run(bench, folder, "check", *problem(day), "--plan", _save(folder, "plan.json", plan), *news)[0]
        how = ["--iterations=80000"] if replans else ["--iterations=0", "--max-spread=none"]
        words = [word for word in problem(tomorrow) if replans or not word.startswith("--max-spread")]
        initial = ["--initial", _save(folder, "plan.json", plan), f"--now={day} 23:00"]
        plan, _ = _run(bench, folder, "solve", *words, *initial, *news, *effort, *how)
    raise AssertionError("the period has no days")


def _season(bench: Bench, seed: int, replans: bool) -> list[Record]:
    with tempfile.TemporaryDirectory() as name:
        driven: list[Record] = []
        for week in _weeks(seed):
            carry = ["--carry-from", _save(Path(name), "last.json", driven[-1])] if driven else []
            driven.append(_manage(bench, Path(name), week, replans, carry))
        return driven


def simulation(bench: Bench) -> None:
    """Both ways carry each week's balance into the next, so the spread at a week's end is the running balance."""
    tasks = [(seed, replans) for seed in bench.seeds for replans in (False, True)]
    seasons = bench.side_by_side(lambda task: _season(bench, *task), tasks)
    rows = []
    for (seed, replans), weeks in zip(tasks, seasons, strict=True):
        spreads = [week["spread"] for week in weeks]
        hours = sum(week["total_workload"] for week in weeks) / 60
        halves = [statistics.mean(half) for half in (spreads[: WEEKS // 2], spreads[WEEKS // 2 :])]
        unserved = sum(len(week["unassigned"]) for week in weeks)
        rows.append([seed, "each evening" if replans else "never", hours, statistics.mean(spreads), *halves, unserved])
    titles = ["seed", "re-planned", "hours", "mean spread", "in weeks 1-6", "in weeks 7-12", "unserved"]
    bench.table("live-weeks", titles, rows)


def illness(bench: Bench) -> None:
    """Each of the example's drivers in turn is ill from Wednesday on."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        problem = [str(EXAMPLES / "orders.csv"), *RULES]
        plan, _ = _run(bench, folder, "solve", *problem)
        for driver in plan["drivers"]:
            away = [{"day": day, "driver": driver["id"], "event": "away"} for day in plan["days"][2:]]
            news = ["--initial", _save(folder, "plan.json", plan), "--actuals", _save(folder, "away.json", away)]
            news.append(f"--now={plan['days'][2]} 6:00")
            fair, _ = _run(bench, folder, "solve", *problem, *news)
            free, _ = _run(bench, folder, "solve", *problem[:-1], *news)
            price = 100 * (fair["total_workload"] / free["total_workload"] - 1)
            rows.append(
                [driver["id"], len(fair["unassigned"]), len(free["unassigned"]), fair["spread"], free["spread"], price]
            )
    bench.table("live-illness", ["ill", "unserved", "with no limit", "spread", "with no limit", "% more work"], rows)


def _large_week() -> Record:
    chance = random.Random(1)
    days = ["Mon", "Tue", "Wed", "Thu", "Fri"]
    places = [{"id": f"c{n}", "x": chance.gauss(0, 18), "y": chance.gauss(0, 18)} for n in range(1000)]
    windows = [[], [], [[480, 720]], [[660, 960]]]
    orders = [
        {"customer": place["id"], "day": day, "demand": chance.randint(1, 5), "service": 10, "windows": windows[n % 4]}
        for n, place in enumerate(places)
        for day in chance.sample(days, 3)
    ]
    rules = {"drivers": 30, "capacity": 90, "shift": [420, 1080], "max_day": 540, "max_spread": 60}
    locations = [{"id": "depot", "x": 0, "y": 0}, *places]
    return {"days": days, "depot": "depot", "locations": locations, "orders": orders, "rules": rules}


def speed(bench: Bench) -> None:
    """A week of 3,000 orders. Seconds are those of the whole command."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        problem = _large_week()
        plan, _ = _run(bench, folder, "solve", _save(folder, "week.json", problem), "--time-limit=10")
        tuesday = [route for route in plan["routes"] if route["day"] == "Tue"]
        worst = max(tuesday, key=lambda route: sum(stop["start"] > 660 for stop in route["stops"]))
        away = [{"day": "Tue", "driver": worst["driver"], "event": "away", "time": 660}]
        words = ["solve", "week.json", "--initial", _save(folder, "plan.json", plan), "--now=Tue 11:00"]
        words += ["--actuals", _save(folder, "away.json", away)]
        runs = {limit: _run(bench, folder, *words, f"--time-limit={limit}") for limit in (0.9, 3, 30)}
        for limit, (again, seconds) in runs.items():
            over = 100 * (again["total_cost"] / runs[30][0]["total_cost"] - 1)
            called_in = {route["driver"] for route in again["routes"]} - {route["driver"] for route in plan["routes"]}
            figures = [over, again["spread"], len(called_in), len(again["retimed"])]
            rows.append([f"breakdown, {limit} s", seconds, again["status"], *figures])
        problem["orders"].append({"customer": "new", "location": "c0", "day": "Tue", "service": 10})
        fit = ["fit", _save(folder, "more.json", problem), "--plan=plan.json", "--now=Tue 11:00"]
        places, seconds = min((_run(bench, folder, *fit) for _ in range(3)), key=lambda run: run[1])
        rows.append(["a new order", seconds, f"{len(places['places'])} places", "", "", "", ""])
    heads = ["run", "seconds", "result", "% over 30 s", "spread", "drivers called in", "customers to tell"]
    bench.table("live-speed", heads, rows)
