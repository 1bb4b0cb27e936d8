"""Published sets with costs, depots, prizes, reloads, pickups and shipments, beside PyVRP or VROOM."""

import csv
import json
import math
import multiprocessing
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import rich_files
from harness import Bench, Outcome, gap
from quality import SECONDS_A_CUSTOMER, seed_heads
from rich_files import VEHICLE_COST, Json

PYVRP_ROUNDING = {
    "mdvrptw": "exact",
    "sdvrptw": "exact",
    "hfvrp": "exact",
    "pcvrptw": "dimacs",
    "mtvrptwr": "dimacs",
    "vrpb": "round",
}
FOR_VROOM = ("dethloff", "li-lim", "sartori-buriol")
SETS = (*PYVRP_ROUNDING, *FOR_VROOM, "pvrpif")
NO_PLAN: Json = {"routes": []}


@dataclass
class Case:
    source: Path
    file: Path
    problem: Json
    best_known: float
    vehicles: int

    @property
    def seconds(self) -> float:
        return max(
            5, SECONDS_A_CUSTOMER * (len(self.problem.get("orders", [])) + 2 * len(self.problem.get("shipments", [])))
        )

    def gap_of(self, run: Outcome) -> float:
        """Endless for a plan that is not valid, or has more vehicles than it may."""
        used = len(run.plan["routes"]) if self.vehicles else 0
        return (
            gap(run.plan["total_cost"] - VEHICLE_COST * used, self.best_known)
            if run.valid and used <= self.vehicles
            else math.inf
        )


@contextmanager
def cases_of(bench: Bench, name: str) -> Iterator[list[Case]]:
    cases = []
    with tempfile.TemporaryDirectory() as folder, (bench.data / name / "reference.csv").open() as table:
        for row in csv.DictReader(table):
            source = next(
                file
                for file in (bench.data / name).glob(row["instance"] + ".*")
                if file.suffix not in (".sol", ".tour")
            )
            file = Path(folder, f"{source.stem}.json")
            if source.suffix == ".vrp":
                subprocess.run([bench.command, "convert", source, "-q", "-o", file], check=True)
            else:
                file.write_text(json.dumps(rich_files.convert(source)))
            vehicles = int(row["vehicles"]) if name in FOR_VROOM[1:] else 0
            cases.append(
                Case(
                    source,
                    source if source.suffix == ".vrp" else file,
                    json.loads(file.read_text()),
                    float(row["best_known"]),
                    vehicles,
                )
            )
        yield [case for case in cases if bench.chosen(case.source.name)]


def checked(bench: Bench, case: Case, plan: Json | Path) -> Outcome:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        file.write("" if isinstance(plan, Path) else json.dumps(plan))
        file.flush()
        return bench.run(
            "check", case.file, False, plan=plan if isinstance(plan, Path) else file.name, allow_detours=True
        )


def _pyvrp(case: Case) -> Json:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    data = pyvrp.read(case.source, round_func=PYVRP_ROUNDING[case.source.parent.name])
    best = pyvrp.solve(data, MaxRuntime(case.seconds), seed=1, collect_stats=False).best
    # A type of vehicle is named by the numbers of those that it stands for.
    free = [iter(kind.name.split(",")) for kind in data.vehicle_types()]
    routes = []
    for route in best.routes():
        nodes = [str(1 + stop.idx + (data.num_depots if stop.is_client() else 0)) for stop in route][1:-1]
        plain = {"depot": None, "rules": {"reload_at": [str(1 + depot) for depot in range(data.num_depots)]}}
        routes.append(
            rich_files.plan_of(plain, [(1, nodes)])["routes"][0]
            | {"driver": str(int(next(free[route.vehicle_type()])) + 1)}
        )
    return {"routes": routes}


def _vroom(case: Case) -> Json:
    problem, rules = case.problem, case.problem["rules"]
    names, points = zip(
        *((place["id"], (place.get("x"), place.get("y"))) for place in problem["locations"]), strict=True
    )
    legs = problem["travel"].get("matrix")
    scale = 1 if legs else 1000

    def task(stop: Json) -> Json:
        at = names.index(stop["customer"])
        windows = {"time_windows": [[round(scale * edge) for edge in stop["windows"][0]]]} if "windows" in stop else {}
        return {"id": at, "location_index": at, "service": round(scale * stop.get("service", 0)), **windows}

    van: Json = {"start_index": 0, "end_index": 0, "capacity": [int(rules["capacity"])]}
    if case.vehicles:
        van |= {
            "time_window": [round(scale * edge) for edge in rules["shift"]],
            "costs": {"fixed": scale * VEHICLE_COST // 10},
        }
    request = {
        "vehicles": [{"id": number, **van} for number in range(rules.get("drivers") or case.vehicles + 5)],
        "jobs": [
            task(order) | {"delivery": [int(order["demand"])], "pickup": [int(order["pickup"])]}
            for order in problem.get("orders", [])
        ],
        "shipments": [
            {"amount": [int(one["demand"])], "pickup": task(one["pickup"]), "delivery": task(one["delivery"])}
            for one in problem.get("shipments", [])
        ],
        "matrix": [
            [math.ceil(scale * leg) for leg in row]
            for row in legs or [[math.dist(a, b) for b in points] for a in points]
        ],
    }
    answer = ask_pyvroom(request, "-l", str(case.seconds))
    return rich_files.plan_of(
        problem, [(1, [names[step["location_index"]] for step in route["steps"]]) for route in answer["routes"]]
    )


def ask_pyvroom(request: Json, *flags: str) -> Json:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(request, file)
        file.flush()
        words = [str(Path(sys.executable).with_name("vroom")), "-i", file.name, "-x", "5", "-t", "1", *flags]
        return dict(json.loads(subprocess.run(words, capture_output=True, check=False).stdout))


def _in_time(peer: Callable[[Case], Json], case: Case) -> Json:
    """PyVRP never returns on some of the `sdvrptw` files."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(peer, [case]).get(1.5 * case.seconds + 5)
        except multiprocessing.TimeoutError:
            return NO_PLAN


def _summary(gaps: list[float]) -> str:
    counted = [value for value in gaps if value < math.inf]
    return (
        f"{mean(counted):.3f}% on {len(counted)} of {len(gaps)} runs" if counted else f"none of {len(gaps)} runs counts"
    )


def one_set(bench: Bench, name: str) -> None:
    with cases_of(bench, name) as cases:

        def solve(task: tuple[Case, int]) -> float:
            case, seed = task
            run = bench.run("solve", case.file, False, time_limit=case.seconds, threads=1, seed=seed)
            bench.keep(f"{name}/{case.source.stem}.{seed}", run.plan)
            return case.gap_of(run)

        ours = bench.side_by_side(solve, [(case, seed) for case in cases for seed in bench.seeds])
        title, peer = ("PyVRP", _pyvrp) if name in PYVRP_ROUNDING else ("VROOM", _vroom)
        rivalled = cases if name in (*PYVRP_ROUNDING, *FOR_VROOM) and not bench.alone else []
        plans = bench.side_by_side(lambda case: _in_time(peer, case), rivalled)
        theirs = [case.gap_of(checked(bench, case, plan)) for case, plan in zip(rivalled, plans, strict=True)]
    count = len(bench.seeds)
    rows = [[case.source.stem, *ours[i * count : (i + 1) * count], *theirs[i : i + 1]] for i, case in enumerate(cases)]
    heads = ["file", *seed_heads(bench), *([title] if theirs else [])]
    bench.table(
        name, heads, rows, f"evenroute: {_summary(ours)}." + (f" {title}: {_summary(theirs)}." if theirs else "")
    )


def published(bench: Bench) -> None:
    rows = []
    for name in SETS:
        with cases_of(bench, name) as cases:
            plans = [
                case.source.with_suffix(".sol")
                if name in PYVRP_ROUNDING
                else rich_files.published_plan(case.source, case.problem)
                for case in cases
            ]
            gaps = [abs(case.gap_of(checked(bench, case, plan))) for case, plan in zip(cases, plans, strict=True)]
            rows.append((name, len(gaps), sum(value < 1e-3 for value in gaps)))
    bench.table("rich-published", ["set", "solutions", "valid, at the published cost"], rows)


def balanced_waste(bench: Bench) -> None:
    def solve(case: Case) -> list[object]:
        free = bench.run("solve", case.file, False, time_limit=case.seconds, threads=1)
        spread = round(free.total / len(case.problem["days"]) / case.problem["rules"]["drivers"] / 5, 1)
        fair = bench.run("solve", case.file, False, time_limit=case.seconds, threads=1, max_spread=spread)
        bench.keep(f"pvrpif-spread/{case.source.stem}.{spread}", fair.plan)
        return [case.source.stem, spread, fair.valid, gap(fair.plan["total_cost"], free.plan["total_cost"])]

    with cases_of(bench, "pvrpif") as cases:
        bench.table("pvrpif-spread", ["file", "Θ", "met", "price %"], bench.side_by_side(solve, cases))


def waste_with_lunch(bench: Bench) -> None:
    def solve(case: Case) -> list[object]:
        run = bench.run("solve", case.file, False, time_limit=case.seconds, threads=1)
        bench.keep(f"kim-lunch/{case.source.stem}.1", run.plan)
        bench.keep(f"kim-lunch-problems/{case.source.stem}", case.problem)
        counts = [sum(len(route[key]) for route in run.plan["routes"]) for key in ("breaks", "reloads")]
        return [case.source.stem, run.valid, len(run.plan["routes"]), *counts, run.plan["total_travel"]]

    with cases_of(bench, "kim-lunch") as cases:
        heads = ["file", "valid", "routes", "lunches", "tips", "travel, min"]
        bench.table("kim-lunch", heads, bench.side_by_side(solve, cases))
