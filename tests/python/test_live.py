"""The week as it is driven, through the command, Python and the service."""

import json
import shutil
import sqlite3
import subprocess
from pathlib import Path

import pytest

import evenroute
from conftest import COMMAND
from serving import Server, served

ORDERS = """order,customer,day,x,y,service,demand
1,A,Mon,10,0,30,1
2,B,Mon,20,0,30,1
3,C,Mon,30,0,30,1
4,D,Mon,40,0,30,1
5,E,Mon,0,10,30,1
6,F,Mon,0,20,30,1
""" + "".join(f"{7 + n},T{n},Tue,1,0,30,1\n" for n in range(12))
ROSTER = "driver,from,to,capacity\nAsh,8:00,18:00,10\nBirch,8:00,18:00,10\n"
ROUTES = {
    ("Mon", "Ash"): "A B C D",
    ("Mon", "Birch"): "E F",
    ("Tue", "Ash"): "T0 T1 T2 T3",
    ("Tue", "Birch"): "T4 T5 T6 T7 T8 T9 T10 T11",
}
HEADER = "day,driver,event,customer,time,until\n"
BREAKDOWN = HEADER + "Mon,Ash,done,A,8:10,8:40\nMon,Ash,done,B,8:50,9:20\nMon,Ash,away,,9:20,\n"


@pytest.fixture
def week(tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "roster.csv").write_text(ROSTER)
    routes = [{"day": day, "driver": driver, "stops": stops.split()} for (day, driver), stops in ROUTES.items()]
    (tmp_path / "initial.json").write_text(json.dumps({"routes": routes}))

    def run(verb, now, actuals="", *words, code=0):
        (tmp_path / "actuals.csv").write_text(actuals)
        command = [COMMAND, verb, "orders.csv", "--roster=roster.csv", "--depot=0,0", "-o", "out.json", *words]
        command += (
            ["--initial=initial.json", "--iterations=5000", "--threads=1"]
            if verb == "solve"
            else ["--plan=initial.json"]
        )
        command += [f"--now={now}"] * bool(now) + ["--actuals=actuals.csv"] * bool(actuals)
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == code, done.stdout + done.stderr
        run.said = done.stdout + done.stderr
        return None if code == 2 else json.loads((tmp_path / "out.json").read_text())

    run.folder = tmp_path
    return run


def stops(plan):
    return {
        stop["customer"]: {"driver": route["driver"], **stop} for route in plan["routes"] for stop in route["stops"]
    }


def drivers(plan):
    return {driver["id"]: driver for driver in plan["drivers"]}


def test_goods_are_fetched_from_a_van_that_broke_down_and_customers_are_told(week):
    outputs = [f"-oout.{kind}" for kind in ("html", "xlsx", "csv", "ics", "geojson")]
    plan = week("solve", "Mon 9:20", BREAKDOWN, *outputs)
    assert [reload["from"] for reload in plan["routes"][1]["reloads"]] == ["Ash"]
    # Birch ends at F at 9:20, and then drives to B and on to C.
    assert stops(plan)["C"]["start"] == pytest.approx(560 + 800**0.5 + 10)
    assert [(stop["customer"], stop["was"]) for stop in plan["retimed"]] == [("C", 570), ("D", 610)]
    assert "Customers to tell" in week.said
    assert (plan["routes"][0]["workload"], plan["routes"][0]["planned"]) == (80, 200)


def test_spare_stock_comes_from_the_depot(week):
    plan = week("solve", "Mon 9:20", BREAKDOWN, "--spare-stock")
    assert [(reload["location"], reload.get("from")) for reload in plan["routes"][1]["reloads"]] == [("depot", None)]
    assert stops(plan)["C"]["start"] == pytest.approx(560 + 20 + 30)


def test_a_van_that_is_mended_goes_on_and_the_wait_is_no_work(week):
    plan = week("solve", "Mon 9:20", BREAKDOWN.replace("9:20,\n", "9:20,9:40\n"))
    assert (stops(plan)["C"]["driver"], stops(plan)["C"]["start"]) == ("Ash", 590)
    assert plan["routes"][0]["workload"] == 200


def test_a_failed_stop_is_tried_again_later(week):
    plan = week("solve", "Mon 8:15", HEADER + "Mon,Ash,failed,A,8:10,8:15\n")
    tries = [stop for stop in plan["routes"][0]["stops"] if stop["customer"] == "A"]
    assert [(stop["past"], stop.get("failed")) for stop in tries] == [(True, True), (False, None)]
    assert tries[1]["start"] >= 525


def test_an_early_driver_keeps_the_promised_times(week):
    early = HEADER + "Mon,Ash,left,,8:00,\nMon,Ash,done,A,8:01,8:02\n"
    assert stops(week("solve", "Mon 8:03", early, "--keep-times=10m"))["B"]["start"] == 520
    assert stops(week("solve", "Mon 8:03", early, "--keep-times=none"))["B"]["start"] == 492


def test_a_driver_who_leaves_late_has_not_done_what_was_planned(week):
    plan = week("solve", "Mon 9:05", HEADER + "Mon,Ash,left,,9:00,\n")
    assert (stops(plan)["A"]["past"], stops(plan)["A"]["start"]) == (False, 550)


def test_the_break_that_is_owed_counts_the_work_so_far(week):
    plan = week("solve", "Mon 9:20", BREAKDOWN.rsplit("Mon", 1)[0], "--break=20m after 2h")
    assert [pause["start"] <= 600 for pause in plan["routes"][0]["breaks"]] == [True]


def test_a_cancelled_order_is_neither_served_nor_owed(week):
    plan = week("solve", "Mon 8:20", "day,driver,event,order\nMon,,cancelled,4\nTue,,cancelled,7\n")
    assert not {"D", "T0"} & stops(plan).keys() and not plan["unassigned"]


def test_a_long_monday_gives_a_shorter_tuesday(week):
    plan = week("solve", "Mon 20:00", "day,driver,hours\nMon,Ash,4:50\nMon,Birch,100m\n", "--max-spread=30m")
    assert sum(stop["driver"] == "Ash" for name, stop in stops(plan).items() if name[0] == "T") == 3


def test_what_cannot_be_evened_is_carried_with_a_warning(week):
    plan = week("solve", "Mon 20:00", "day,driver,hours\nMon,Ash,12\n", "--max-spread=30m")
    assert plan["status"] == "feasible" and "--max-price" in week.said
    assert drivers(plan)["Ash"]["carry_forward"] == pytest.approx(plan["spread"]) and plan["spread"] > 30


def test_an_ill_driver_is_out_of_the_spread_and_owes_no_hours_for_it(week):
    plan = week("solve", "Mon 20:00", "day,driver,event\nTue,ash,ill\n", "--max-spread=30m", "--capacity=20")
    ash = drivers(plan)["Ash"]
    assert (ash["counted"], ash["share"], plan["spread"]) == (False, 0.5, 0)
    assert drivers(plan)["Birch"]["carry_forward"] == pytest.approx(100 + 362 - 400)


def test_the_plan_as_driven_is_carried_into_the_next_period(week):
    plan = week("check", "", "day,driver,hours\nMon,Ash,5\n")
    assert [driver["workload"] for driver in plan["drivers"]] == [422, 342]
    shutil.copy(week.folder / "out.json", week.folder / "last.json")
    assert [driver["carried"] for driver in week("check", "", "", "--carry-from=last.json")["drivers"]] == [80, 0]


def test_every_faulty_actual_is_named_by_its_row(week):
    rows = ["Mon,Cedar,left,,8:00,", "Mon,Ash,done,Z,8:10,", "Mon,Ash,done,A,8:10,8:40", "Mon,Birch,done,A,8:30,",
            "Mon,Ash,done,B,8:30,", "Mon,Birch,back,,15:00,"]  # fmt: skip
    week("solve", "Mon 9:00", HEADER + "\n".join(rows), code=2)
    faults = [
        line.split(": ")[-2 if "contradicts" not in line else -3] for line in week.said.splitlines() if ", row " in line
    ]
    assert faults == [f"actuals.csv, row {row}" for row in (2, 3, 5, 6, 7)]


def test_a_new_order_for_a_customer_who_was_served_is_a_stop_of_its_own(week):
    (week.folder / "initial.json").write_text(json.dumps(week("check", "")))
    (week.folder / "new.csv").write_text("order,customer,day,demand\n99,A,Mon,1\n")
    plan = week("solve", "Mon 9:00", "", "--add-orders=new.csv", "--reload-at=depot", "-oout.csv")
    visits = [
        (stop["orders"][0]["id"], stop["past"])
        for route in plan["routes"]
        for stop in route["stops"]
        if stop["customer"] == "A"
    ]
    assert sorted(visits) == [("1", True), ("99", False)]


def test_python_fits_an_order_and_replans(week):
    (week.folder / "new.csv").write_text("customer,day,x,y,service\nN,Mon,35,0,5\n")
    options = {"roster": week.folder / "roster.csv", "depot": "0,0"}
    plan = evenroute.check(evenroute.read(week.folder / "orders.csv", **options), week.folder / "initial.json")
    with pytest.warns(evenroute.InputWarning):
        problem = evenroute.read(week.folder / "orders.csv", add_orders=[week.folder / "new.csv"], **options)
    places = evenroute.fit(problem, plan, now="Mon 8:20")
    assert [(place["driver"], place["after"], place["cost"]) for place in places] == [
        ("Ash", 3, 5),
        ("Ash", 4, 5),
        ("Ash", 2, 15),
    ]
    actuals = [{"day": "Mon", "driver": "Ash", "event": "done", "order": "1", "time": "8:12"}]
    again = evenroute.solve(problem, initial=plan, now="Mon 8:20", actuals=actuals, iterations=2000)
    assert again.valid and stops(again.to_dict())["A"]["start"] == 492


def first_job(server, query=""):
    files = {"problem": ("orders.csv", ORDERS.encode()), "roster": ("roster.csv", ROSTER.encode()),
             "carry_from": ("hours.csv", b"driver,hours\nAsh,40\nBirch,39\n")}  # fmt: skip
    job = server.submit(None, f"depot=0,0&iterations=3000&max_spread=1h&reload_at=depot{query}", files=files)
    assert server.wait(job)["state"] == "done"
    return job


def test_the_service_keeps_events_through_a_kill_and_a_replan_follows_its_job(tmp_path):
    with served(tmp_path) as server:
        job = first_job(server)
        route = server.ask("GET", f"{job}/plan.json")["routes"][0]
        event = {"key": "k", "day": "Mon", "driver": route["driver"], "event": "left", "time": "8:05"}
        assert server.ask("POST", f"{job}/actuals", json.dumps([event, event])) == {"added": 1, "known": 1}
        assert (
            "row 1"
            in server.ask("POST", f"{job}/actuals", json.dumps([{**event, "key": "l", "driver": "X"}]), 400)["error"]
        )
        server.ask("POST", f"{job}/actuals", json.dumps([{**event, "key": "m", "time": "8:06"}]), 400)
        server.ask(
            "POST", f"{job}/actuals", json.dumps([{"key": "slip", "day": "Tue", "driver": "Ash", "event": "away"}])
        )
        server.ask("DELETE", f"{job}/actuals?key=slip", expect=204)
    with served(tmp_path) as server:
        assert server.ask("POST", f"{job}/actuals", json.dumps([event]))["added"] == 0
        new = json.dumps([{"customer": "N", "day": "Tue", "x": 2, "y": 0, "demand": 1}])
        assert len(server.ask("POST", f"{job}/fit?now=Mon+8:30", new)["places"]) == 3
        again = "/v1/jobs/" + server.ask("POST", f"{job}/replan?now=Mon+8:30", new, 202)["id"]
        assert server.wait(again)["follows"] == job.split("/")[-1]
        plan = server.ask("GET", f"{again}/plan.json")
        tag = server.headers["ETag"]
        assert (plan["max_spread"], drivers(plan)["Ash"]["carried"], plan["routes"][0]["departure"]) == (60, 60, 485)
        assert "N" in stops(plan) and server.ask("GET", f"{again}/actuals") == [event]
        for kind in ("html", "xlsx"):
            server.ask("GET", f"{again}/plan.{kind}")

        tuesday = plan["routes"][-1]
        tuesday["stops"].reverse()
        server.ask("PUT", f"{again}/edit", plan, headers={"If-Match": tag})
        server.ask("PUT", f"{again}/edit", plan, 412, headers={"If-Match": tag})
        plan["routes"][0]["stops"].pop(0)
        assert server.ask("PUT", f"{again}/edit", plan, 400)["diagnostics"][0]["code"] == "past_changed"
        server.ask("POST", f"{again}/replan?now=Mon+8:00", None, 400)


def test_drivers_cannot_be_swapped_on_a_frozen_day(tmp_path, week):
    with served(tmp_path) as server:
        files = {
            name: (file, (week.folder / file).read_bytes())
            for name, file in [("problem", "orders.csv"), ("roster", "roster.csv"), ("initial", "initial.json")]
        }
        job = server.submit(None, "depot=0,0&iterations=100&keep_until=Mon", files=files)
        server.wait(job)
        plan = server.ask("GET", f"{job}/plan.json")
        plan["routes"][0]["driver"], plan["routes"][1]["driver"] = "Birch", "Ash"
        assert "frozen" in server.ask("PUT", f"{job}/edit", plan, 400)["error"]


def test_a_store_of_version_1_is_migrated_whole_and_takes_events(tmp_path):
    (tmp_path / "data").mkdir()
    store = shutil.copy(Path(__file__).parents[1] / "formats/jobs-1.sqlite", tmp_path / "data/jobs.sqlite")

    def rows(query):
        with sqlite3.connect(store) as database:
            return database.execute(query).fetchall()

    before = rows("SELECT * FROM files")
    server = Server(tmp_path)
    try:
        job = next(
            job["id"]
            for job in server.ask("GET", "/v1/jobs")["jobs"]
            if (job["kind"], job["state"]) == ("solve", "done")
        )
        route = server.ask("GET", f"/v1/jobs/{job}/plan.json")["routes"][0]
        event = {"day": route["day"], "driver": route["driver"], "hours": 1}
        assert server.ask("POST", f"/v1/jobs/{job}/actuals", json.dumps([event]))["added"] == 1
        assert rows("PRAGMA user_version") == [(3,)] and set(before) <= set(rows("SELECT * FROM files"))
        server.ask("DELETE", f"/v1/jobs/{job}", expect=204)
        assert rows("SELECT * FROM events") == []
    finally:
        server.process.kill()
        server.process.communicate()


def test_an_absence_that_began_during_a_stop_counts_once(week, tmp_path):
    week("solve", "Mon 8:20", HEADER + "Mon,Ash,away,,8:20,9:00\n")
    planned = json.loads((tmp_path / "out.json").read_text())
    (tmp_path / "initial.json").write_text(json.dumps(planned))
    week("check", "Mon 20:00")
    driven = json.loads((tmp_path / "out.json").read_text())
    assert [route["finish"] for route in driven["routes"]] == [route["finish"] for route in planned["routes"]]
