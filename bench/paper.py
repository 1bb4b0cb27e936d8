"""The paper's methods, and its Tables 1 and 2."""

import math
from statistics import mean

from harness import Bench, Outcome, gap
from quality import EXACTLY, name_of, rules_of

MILP_SECONDS = 120


def exact(bench: Bench) -> None:
    rows = []
    for row in bench.rows("optima.csv"):
        for column, detours in (("optimum", False), ("optimum_with_detours", True)):
            run = bench.run("solve", bench.data / row["file"], method="exact", allow_detours=detours, **rules_of(row))
            proved = run.plan["status"] == "optimal" and abs(run.total - float(row[column])) < EXACTLY
            rows.append((name_of(row), row["max_spread"] or "none", detours, run.total, proved, run.seconds))
    slowest = [max((r[5] for r in rows if ("medium" in r[0]) == medium), default=0) for medium in (False, True)]
    note = f"{sum(r[4] for r in rows)} of {len(rows)} proved. "
    note += f"Slowest: small {slowest[0]:.2f} s, medium {slowest[1]:.2f} s."
    bench.table("exact", ["file", "Θ", "detours", "total", "proved and equal", "seconds"], rows, note)


def table1(bench: Bench) -> None:
    ways = {
        "local branching": {"method": "local-branching"},
        "milp, strong": {"method": "milp"},
        "milp, as printed": {"method": "milp", "formulation": "paper"},
    }
    cases = [row for row in bench.rows("optima.csv") if row["max_spread"] == "10" and row["published"]]

    def solve(task: tuple[str, int]) -> Outcome:
        row = cases[task[1]]
        settings = {"time_limit": MILP_SECONDS, "threads": 1, "verbose": True, **rules_of(row), **ways[task[0]]}
        run = bench.run("solve", bench.data / row["file"], True, **settings)
        if "the MILP gave no plan" in run.log:
            run.faults.append("the plan is the search's")
        return run

    def cell(run: Outcome) -> str:
        bound = run.plan["lower_bound"] or 0
        proof = "proved" if run.plan["status"] == "optimal" else f"bound {bound:.1f}"
        return f"{run.total:.1f} ({proof}, {run.seconds:.0f} s)" if math.isfinite(run.total) else "no plan"

    tasks = [(way, case) for way in reversed(ways) for case in range(len(cases))]
    runs = dict(zip(tasks, bench.side_by_side(solve, tasks), strict=True))
    rows = [
        [
            name_of(row),
            row["published"],
            f"{float(row['optimum_with_detours']):.1f}",
            *(cell(runs[way, i]) for way in ways),
        ]
        for i, row in enumerate(cases)
    ]
    gaps = {
        way: mean(gap(runs[way, i].total, row["optimum_with_detours"]) for i, row in enumerate(cases)) for way in ways
    }
    note = "Mean gap to the optimum: " + "; ".join(f"{way} {value:.2f}%" for way, value in gaps.items()) + "."
    bench.table("table1", ["file", "paper's local branching", "optimum", *ways], rows, note)


def table2(bench: Bench) -> None:
    everything = bench.rows("optima.csv")
    rows = []
    for row in everything:
        if row["max_spread"] != "3" and "medium" not in row["file"]:
            continue
        settings = {"method": "exact", "allow_detours": True, **rules_of(row)}
        free = bench.run("solve", bench.data / row["file"], True, **{**settings, "max_spread": None}).total
        balanced = bench.run("solve", bench.data / row["file"], True, **settings).total
        published = next((r["published"] for r in everything if r["file"] == row["file"] and not r["max_spread"]), "")
        rows.append(
            (
                name_of(row),
                row["drivers"],
                row["max_spread"],
                free,
                balanced,
                gap(balanced, free),
                published,
                row["published"],
            )
        )
    bench.table("table2", ["file", "K", "Θ", "Z", "Z'", "gap %", "paper's Z", "paper's Z'"], rows)
