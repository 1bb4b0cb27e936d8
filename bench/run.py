"""Prints evenroute's benchmark figures for a folder of public data. See docs/benchmarks.md."""

import argparse
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import bounds
import desk
import fairness
import fleet
import home_care
import hourly
import large_roads
import live
import map_speed
import maps
import paper
import quality
import rich
import rivals
import roads
import rule_speed
import scale
import server_load
import service
import vroom_format
from harness import Bench

SUITES: dict[str, Callable[[Bench], object]] = {
    "published": quality.published,
    "optima": quality.optima,
    "weeks": quality.week_gaps,
    "x": quality.x,
    "x-short": quality.x_short,
    "solomon": quality.solomon,
    "roads": quality.roads,
    "gh1000": quality.gh1000,
    "road-weeks": roads.weeks,
    "matrix-speed": roads.matrix_speed,
    "large-road-week": roads.large_week,
    "exact": paper.exact,
    "table1": paper.table1,
    "table2": paper.table2,
    "consistent": service.consistent,
    "consistent-weeks": service.consistent_weeks,
    "pvrp": service.pvrp,
    "distributor": service.distributor,
    **{name: partial(rich.one_set, name=name) for name in rich.SETS},
    "rich-published": rich.published,
    "pvrpif-spread": rich.balanced_waste,
    "kim-lunch": rich.waste_with_lunch,
    "fortnight": fleet.every_rule,
    "growth": fleet.growth,
    "all-rules": fleet.all_rules,
    "road-week-rules": fleet.road_week_with_rules,
    "example": fleet.example_week,
    "rule-speed": rule_speed.rule_speed,
    "distributor-rules": fleet.distributor,
    "bound-weeks-60": bounds.weeks,
    "bound-weeks-20": partial(bounds.weeks, seconds=20),
    "bound-days": bounds.days,
    "bound-validity": bounds.validity,
    "proofs": bounds.proofs,
    "vroom-format": vroom_format.beside_pyvroom,
    "server-load": server_load.under_load,
    "large-distributor": large_roads.large_distributor,
    "map-times": maps.times,
    "map-addresses": maps.addresses,
    "map-speed": map_speed.beside_osrm,
    "map-month": map_speed.large_periods,
    "hourly": hourly.public_sets,
    "hourly-peers": partial(hourly.public_sets, with_peer=True),
    "rush-hour-speed": hourly.rush_hour_speed,
    "home-care": home_care.public_days,
    "home-care-peers": partial(home_care.public_days, with_peer=True),
    "home-care-week": home_care.large_week,
    "fair-weeks": fairness.three_limits,
    "fair-month": fairness.saturdays,
    "fleet-size": fairness.fleet_size,
    "live-weeks": live.simulation,
    "live-illness": live.illness,
    "live-speed": live.speed,
    "desk": desk.large_plan,
    "time-limits": scale.time_limits,
    "belgium": scale.belgium,
    "month": scale.month,
    "threads": scale.threads,
    "speedups": scale.speedups,
    "reading": scale.reading,
    "details": scale.details,
    "x-peers": rivals.x,
    "x-peers-short": rivals.x_short,
    "x-peers-long": rivals.x_long,
    "solomon-peers": rivals.solomon,
    "roads-peers": rivals.roads,
    "gh1000-peers": rivals.gh1000,
    "weeks-peers": rivals.weeks,
    "plot": rivals.plot,
}
DEFAULT_SUITES = ["published", "optima", "weeks", "x"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("suites", nargs="*", help=f"all, or any of {', '.join(SUITES)}", default=DEFAULT_SUITES)
    parser.add_argument("--command", type=Path, default=Path(__file__).parent.parent / "build/bin/evenroute")
    parser.add_argument("--checker", type=Path, help="a further script that must accept each plan")
    parser.add_argument("--hourly-checker", type=Path, help="a script that times a plan by mamut-routing-lib")
    parser.add_argument(
        "--home-care-tool", type=Path, help="a script that converts a day of home care, and judges its plan"
    )
    parser.add_argument("--seeds", default="1", help="such as 1,2,3")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="one-thread runs to make at once")
    parser.add_argument("--alone", action="store_true", help="leave the peer out of the sets with costs and shipments")
    parser.add_argument("--only", default="", help="parts of file names, with commas between")
    parser.add_argument("--results", type=Path, help="a folder in which to keep the tables")
    parser.add_argument("--plans", type=Path, help="and one for the plans that judge.py can't judge")
    given = parser.parse_args()
    names = list(SUITES) if given.suites == ["all"] else given.suites
    if unknown := set(names) - SUITES.keys():
        parser.error(f"unknown suites: {', '.join(sorted(unknown))}")
    seeds = [int(seed) for seed in given.seeds.split(",")]
    bench = Bench(given.data, given.command, given.checker, seeds, given.jobs, given.only, given.results, given.plans)
    bench.hourly_checker = given.hourly_checker
    bench.home_care_tool = given.home_care_tool
    bench.alone = given.alone
    for name in names:
        SUITES[name](bench)
    bench.report_overruns()


if __name__ == "__main__":
    main()
