"""Runs the evenroute command, has each plan judged independently, and prints tables."""

import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import instances
from judge import judge

Item = TypeVar("Item")
Value = TypeVar("Value")
Options = dict[str, Any]
RULES = {
    "round", "drivers", "max_spread", "max_drivers_per_customer", "max_arrival_gap", "use_all_drivers",
    "allow_detours", "unpaid_waiting",
}  # fmt: skip


def flags(options: Options) -> list[str]:
    words = []
    for name, value in options.items():
        if value is not None and value is not False and value != "":
            words += ["--" + name.replace("_", "-")] + ([] if value is True else [str(value)])
    return words


@dataclass
class Measured:
    code: int
    seconds: float
    megabytes: float
    log: str


def measured(words: Sequence[str | Path], folder: Path | None = None) -> Measured:
    """Runs a program, which must end with 0, or with the 3 of a plan that falls short."""
    with tempfile.NamedTemporaryFile("r") as kilobytes:
        # GNU time starts the command afresh. A child of this process would count our memory as its own.
        timed = ["time", "--quiet", "--format=%M", f"--output={kilobytes.name}", *words]
        start = time.perf_counter()
        process = subprocess.run(
            timed, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False
        )
        seconds = time.perf_counter() - start
        if process.returncode not in (0, 3):
            raise RuntimeError(f"{' '.join(map(str, words))} ended with {process.returncode}: {process.stderr}")
        return Measured(process.returncode, seconds, int(kilobytes.read()) / 1024, process.stderr)


@dataclass
class Outcome:
    plan: dict[str, Any]
    code: int
    seconds: float
    megabytes: float
    log: str
    faults: list[str]

    @property
    def valid(self) -> bool:
        return self.code == 0 and not self.faults

    @property
    def total(self) -> float:
        return float(self.plan["total_workload"]) if self.valid else math.inf

    @property
    def travel(self) -> float:
        return float(self.plan["total_travel"]) if self.valid else math.inf


@dataclass
class Bench:
    data: Path
    command: Path
    checker: Path | None
    seeds: list[int]
    jobs: int
    only: str
    results: Path | None
    plans: Path | None
    hourly_checker: Path | None = None
    home_care_tool: Path | None = None
    alone: bool = False
    overruns: list[tuple[float, float, str]] = field(default_factory=list)  # seconds over, the limit, and the file

    def files(self, pattern: str) -> list[Path]:
        return [file for file in sorted(self.data.glob(pattern)) if self.chosen(file.name)]

    def rows(self, table: str) -> list[dict[str, str]]:
        return [row for row in instances.reference(self.data, table) if self.chosen(row["file"])]

    def chosen(self, name: str) -> bool:
        return any(part in name for part in self.only.split(","))

    def side_by_side(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        """For runs of one thread each."""
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(work, items))

    def run(self, verb: str, problem: Path, judged: bool = True, **options: Any) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            plan_file = Path(folder) / "plan.json"
            words = [str(self.command), verb, str(problem), *flags(options), "-o", str(plan_file)]
            run = measured(words)
            plan = json.loads(plan_file.read_text())
            faults = self._faults(problem, plan, plan_file, options) if judged and run.code == 0 else []
        if limit := options.get("time_limit"):
            self.overruns.append((run.seconds - limit, limit, problem.name))
        if faults:
            print(f"INVALID {problem.name} {options}: {faults[:3]}", file=sys.stderr)
        return Outcome(plan, run.code, run.seconds, run.megabytes, run.log, faults)

    def _faults(self, problem: Path, plan: dict[str, Any], plan_file: Path, options: Options) -> list[str]:
        instance = instances.load(problem)
        instance.rounding = options.get("round") or instance.rounding
        instance.paid_waiting = not options.get("unpaid_waiting")
        routes = [(int(r["day"]) - 1, r["driver"], [s["customer"] for s in r["stops"]]) for r in plan["routes"]]
        verdict = judge(instance, routes, float(options.get("max_spread") or "inf"), int(options.get("drivers") or 0))
        if abs(verdict.total - plan["total_workload"]) > 1e-3:
            verdict.faults.append("the plan misstates its total")
        if self.checker and problem.is_relative_to(self.data):
            rules = {name: value for name, value in options.items() if name in RULES}
            if options.get("method") in ("milp", "local-branching"):
                rules["allow_detours"] = True
            words = [sys.executable, str(self.checker), str(problem), "--plan", str(plan_file), *flags(rules)]
            second = subprocess.run(words, capture_output=True, text=True, check=False)
            if second.returncode != 0:
                verdict.faults.append(second.stdout + second.stderr)
        return verdict.faults

    def report_overruns(self) -> None:
        """A run may pass its time limit by a tenth, or by 0.2 s."""
        for over, limit, name in self.overruns:
            if over > max(0.1 * limit, 0.2):
                print(f"OVERRUN {name}: {over:.2f} s beyond {limit:.2f} s")
        if self.overruns:
            most = max(0.0, max(self.overruns)[0])
            print(f"Of {len(self.overruns)} runs with a time limit, none passed it by more than {most:.2f} s.")

    def keep(self, name: str, document: dict[str, Any]) -> None:
        """For a second opinion."""
        if self.plans:
            (self.plans / name).parent.mkdir(parents=True, exist_ok=True)
            (self.plans / f"{name}.json").write_text(json.dumps(document))

    def table(self, name: str, heads: Sequence[str], rows: Iterable[Sequence[object]], *notes: str) -> None:
        def text(cell: object) -> str:
            return ("none" if math.isinf(cell) else f"{cell:.2f}") if isinstance(cell, float) else str(cell)

        lines = [f"| {' | '.join(map(text, row))} |" for row in [heads, ["---"] * len(heads), *rows]]
        page = "\n".join([f"### {name}", "", *lines, "", *notes]).rstrip() + "\n"
        print(page, flush=True)
        if self.results:
            self.results.mkdir(parents=True, exist_ok=True)
            (self.results / f"{name}.md").write_text(page)


def gap(value: float, reference: float | str) -> float:
    return 100 * (value / float(reference) - 1)
