"""How soon a map is ready, and what it can then plan."""

import json
import random
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.request import urlopen

import osmium

from harness import Bench, Measured, measured
from maps import map_files, name_of, problem_at

OSRM = Path(__file__).resolve().parents[1] / ".venv/osrm"
LARGE_MAP = ["--nodes=5000000", "--coordinates"]
TABLE_SIDE = 2000


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _osrm_table_seconds(folder: Path, points: list[list[float]]) -> float:
    """For one request, with distances, to a server that has started already."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    words: list[str | Path] = [
        OSRM / "bin/osrm-routed",
        "map.osrm",
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--max-table-size={TABLE_SIDE}",
    ]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None and not _is_listening(port):
                time.sleep(0.1)
            where = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
            url = f"http://127.0.0.1:{port}/table/v1/car/{where}?annotations=duration,distance&skip_waypoints=true"
            seconds = []
            for _ in range(3):
                start = time.perf_counter()
                with urlopen(url, timeout=600) as answer:
                    answer.read()
                seconds.append(time.perf_counter() - start)
            return min(seconds)
        finally:
            server.kill()


def _race(bench: Bench, file: Path, points: list[list[float]], folder: Path) -> list[object]:
    theirs_name = "map.osm.pbf"
    if file.suffix == ".pbf":
        (folder / theirs_name).symlink_to(file.resolve())
    else:
        with osmium.SimpleWriter(folder / theirs_name) as writer:
            osmium.apply(file, writer)
    steps: list[Measured] = [
        measured([OSRM / "bin/osrm-extract", "-p", OSRM / "share/profiles/car.lua", theirs_name], folder),
        measured([OSRM / "bin/osrm-contract", "map.osrm"], folder),
    ]
    seconds, megabytes = sum(step.seconds for step in steps), max(step.megabytes for step in steps)
    ours = measured([bench.command, "map", "prepare", theirs_name, "--cache-dir=cache"], folder)
    (folder / "points.json").write_text(json.dumps(problem_at(points)))
    # `inspect` reads the problem with its tables, and does no more.
    words: list[str | Path] = [
        bench.command,
        "inspect",
        "points.json",
        "--map",
        theirs_name,
        "--cache-dir=cache",
        "--max-snap=5000",
    ]
    table = min(measured(words, folder).seconds for _ in range(3))
    their_table = _osrm_table_seconds(folder, points)
    return [
        *(ours.seconds, ours.seconds / seconds),
        *(ours.megabytes, ours.megabytes / megabytes),
        *(table, table / their_table),
    ]


def beside_osrm(bench: Bench) -> None:
    """Both use all cores. Our preparing includes the addresses, and our table the whole command."""
    chance = random.Random(1)
    rows = []
    for file in map_files(bench):
        buildings = json.loads(file.with_name(f"{name_of(file)}.osrm.json").read_text())["points"]
        near = [
            [degrees + chance.uniform(-0.002, 0.002) for degrees in chance.choice(buildings)] for _ in range(TABLE_SIDE)
        ]
        with tempfile.TemporaryDirectory() as name:
            rows.append([name_of(file), *_race(bench, file, near, Path(name))])
    if bench.chosen("generated"):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            counts = [f"--customers={TABLE_SIDE - 1}", f"--orders={TABLE_SIDE}", "--days=1"]
            measured(
                [bench.command, "map", "generate", *LARGE_MAP, *counts, "-o", "large.osm.pbf", "-o", "orders.csv"],
                folder,
            )
            lines = (folder / "orders.csv").read_text().splitlines()[1:]
            points = [[float(degrees) for degrees in line.split(",")[-2:]] for line in lines]
            rows.append(["5,000,000 nodes", *_race(bench, folder / "large.osm.pbf", points, folder)])
    bench.table(
        "map-speed", ["map", "prepared in s", "over OSRM's", "MB", "over OSRM's", "table in s", "over OSRM's"], rows
    )


def large_periods(bench: Bench) -> None:
    """100,000 orders at 20,000 places, as a week with every place each day, and as a month."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for days in (5, 20):
            counts = ["--customers=20000", "--orders=100000", f"--days={days}"]
            measured(
                [bench.command, "map", "generate", *LARGE_MAP, *counts, "-o", "large.osm.pbf", "-o", "orders.csv"],
                folder,
            )
            measured([bench.command, "map", "prepare", "large.osm.pbf", "--cache-dir=cache"], folder)
            rules = ["--capacity=kg=1200", "--shift=6:00-18:00", "--max-day=9h", "--max-spread=2h"]
            words = ["solve", "orders.csv", "--map=large.osm.pbf", "--cache-dir=cache", *rules, "--time-limit=55"]
            run = measured([bench.command, *words, "-o", "plan.json"], folder)
            plan = json.loads((folder / "plan.json").read_text())
            figures = [plan["status"], len(plan["drivers"]), plan["spread"], plan["total_travel"]]
            rows.append([days, *figures, run.seconds, run.megabytes])
    bench.table("map-month", ["days", "status", "drivers", "spread", "travel", "seconds", "MB"], rows)
