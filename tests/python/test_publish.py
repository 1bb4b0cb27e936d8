"""Drivers' links, and the desk's edits, as the server takes them."""

import json
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from browsing import ORDERS, whereabouts
from conftest import ROOT
from serving import served

QUERY = "depot=52.11,5.06&cost_per_hour=28&iterations=2000&threads=1"
ROSTER = b"driver,capacity_kg,from\nAsh,250,8:00\nBirch,250,8:00\n"


@pytest.fixture
def server(tmp_path):
    with served(tmp_path) as running:
        yield running


def planned(server, orders=ORDERS, roster=ROSTER):
    job = server.submit(None, QUERY, files={"problem": ("a.csv", orders.encode()), "roster": ("b.csv", roster)})
    assert server.wait(job)["state"] == "done"
    return job


def links_of(server, job):
    return {driver: urlsplit(url).path for driver, url in server.ask("POST", f"{job}/publish")["links"].items()}


def orders_shown(server, link):
    routes = server.ask("GET", f"{link}/routes")["routes"]
    return {line["stop"]["orders"][0]["id"] for route in routes for line in route["lines"] if "stop" in line}


def move(server, job, order, expect=200, **target):
    plan = server.ask("GET", f"{job}/plan.json")
    stops = [
        {"day": route["day"], "driver": route["driver"], "position": position}
        for route in plan["routes"]
        for position, stop in enumerate(route["stops"])
        if stop["orders"][0]["id"] == order
    ][:1]
    server.ask("PUT", job.replace("/v1/", "/desk/") + "/board", {"move": {"stops": stops, **target}}, expect)
    return server.ask("GET", f"{job}/plan.json")


def test_a_link_shows_and_takes_only_its_own_drivers_part(server):
    job = planned(server)
    places = whereabouts(server.ask("GET", f"{job}/plan.json"))
    own = sorted(order for order, (_, driver) in places.items() if driver == "Ash")
    others = sorted(set(places) - set(own))
    links = links_of(server, job)
    link = links["Ash"]
    assert orders_shown(server, link) == set(own)
    shown = json.dumps(server.ask("GET", f"{link}/routes")) + server.ask("GET", link).decode()
    assert not any(secret in shown for secret in ["Birch", job.rpartition("/")[2], '"cost"', links["Birch"]])

    done = {"key": "1", "day": "Mon", "event": "done", "order": own[0], "time": 500}
    for wrong in [{"driver": "Birch"}, {"order": others[0]}, {"event": "cancelled"}, {"event": "worked", "hours": 20}]:
        server.ask("POST", f"{link}/actuals", json.dumps([done | wrong]), 403)
    server.ask("POST", f"{link}/actuals", json.dumps([done | {"day": "Sun"}]), 400)
    assert [server.ask("POST", f"{link}/actuals", json.dumps([done]))["added"] for _ in range(2)] == [1, 0]
    assert server.ask("POST", f"{links['Birch']}/actuals", json.dumps([done | {"order": others[0]}]))["added"] == 1
    server.ask("DELETE", f"{links['Birch']}/actuals?key=1", expect=204)
    assert [(event["driver"], event["order"]) for event in server.ask("GET", f"{job}/actuals")] == [("Ash", own[0])]


def test_a_link_follows_its_period_and_a_withdrawn_one_gets_nothing(server):
    job, unrelated = planned(server), planned(server)
    links = links_of(server, job)
    assert not set(links.values()) & set(links_of(server, unrelated).values())
    before = orders_shown(server, links["Ash"])
    move(server, job, min(before), day="Mon", driver="Birch")
    assert orders_shown(server, links["Ash"]) == before and not server.ask("GET", f"{job}/publish")["is_current"]
    server.ask("POST", f"{job}/actuals", {"day": "Tue", "driver": "Ash", "event": "away"})
    again = "/v1/jobs/" + server.ask("POST", f"{job}/replan?now=Mon+23:00", expect=202)["id"]
    server.wait(again)
    assert links_of(server, again) == links
    assert orders_shown(server, links["Ash"]) == {order for order in before if order[0] == "M"} - {min(before)}

    server.ask("DELETE", f"{job}/publish?driver=Ash", expect=204)
    for gone in (links["Ash"], "/d/" + "0" * 48, "/d/"):
        assert list(server.ask("GET", f"{gone}/routes", expect=404)) == ["error"]
        server.ask("POST", f"{gone}/actuals", "[]", 404)
        server.ask("GET", gone, expect=404)
    assert links_of(server, again)["Ash"] != links["Ash"]
    server.ask("DELETE", again, expect=204)
    server.ask("GET", f"{links['Birch']}/routes", expect=404)


def test_with_no_token_the_public_address_serves_links_alone(tmp_path):
    with served(tmp_path, "--public-url=https://routes.example") as server:
        job = planned(server)
        url = server.ask("POST", f"{job}/publish")["links"]["Ash"]
        assert url.startswith("https://routes.example/d/")
        for outside in [{"Host": "routes.example"}, {"X-Forwarded-For": "192.0.2.1"}]:
            headers = outside | {"Origin": "https://routes.example"}
            assert server.ask("GET", f"{urlsplit(url).path}/routes", headers=headers)["driver"] == "Ash"
            for path in ("/v1/jobs", f"{job}/publish", "/desk/documents/fleet"):
                server.ask("GET", path, expect=403, headers=headers)


def test_an_order_keeps_its_id_on_another_day_in_every_later_step(server):
    job = planned(server, ORDERS.replace("order,", "ref text,", 1), ROSTER.replace(b"250", b"900"))
    made = server.ask("GET", f"{job}/plan.json")
    plan = move(server, job, "Mon/Mill", day="Tue", driver="Birch")
    assert whereabouts(plan) == whereabouts(made) | {"Mon/Mill": ("Tue", "Birch")} and plan["unassigned"] == []
    assert b"moved from Mon" in server.ask("GET", f"{job}/plan.csv")
    again = "/v1/jobs/" + server.ask("POST", f"{job}/replan?now=Mon+5:00", expect=202)["id"]
    server.wait(again)
    assert whereabouts(server.ask("GET", f"{again}/plan.json"))["Mon/Mill"][0] == "Tue"
    day, driver = whereabouts(made)["Mon/Mill"]
    assert move(server, job, "Mon/Mill", day=day, driver=driver)["total_cost"] == pytest.approx(made["total_cost"])
    assert b"moved from" not in server.ask("GET", f"{job}/plan.csv")


def test_a_shipment_moves_whole_and_the_past_does_not_move(server):
    orders = "shipment,day,customer,lat,lon,kg,pickup_customer,pickup_lat,pickup_lon\n"
    orders += "S1,Mon,Mill,52.1,5.2,200,Farm,52.1,5.1\nS2,Tue,Inn,52.1,4.9,200,Quay,52.1,5.0\n"
    job = planned(server, orders)
    plan = move(server, job, "S1", day="Tue", driver="Birch")
    kinds = [stop["kind"] for route in plan["routes"] for stop in route["stops"] if stop["shipment"] == "S1"]
    assert kinds == ["pickup", "delivery"] and whereabouts(plan)["S1"] == ("Tue", "Birch") and not plan["unassigned"]

    again = "/v1/jobs/" + server.ask("POST", f"{planned(server)}/replan?now=Tue+5:00", expect=202)["id"]
    server.wait(again)
    move(server, again, "M0", 400, day="Tue", driver="Ash")
    assert whereabouts(move(server, again, "T0", day="Tue", driver="Ash"))["T0"] == ("Tue", "Ash")


def test_locked_orders_stay_while_the_rest_is_improved(server):
    job = planned(server, roster=ROSTER.replace(b"250", b"900"))
    desk = job.replace("/v1/", "/desk/")
    for order, driver in {"M0": "Ash", "M1": "Birch", "T0": "Ash", "T1": "Birch"}.items():
        edited = move(server, job, order, day={"M": "Mon", "T": "Tue"}[order[0]], driver=driver)
    server.ask("POST", f"{desk}/locks", {"lock": ["M0", "M1"]})
    again = "/v1/jobs/" + server.ask("POST", f"{desk}/improve?iterations=2000", expect=202)["id"]
    assert server.wait(again)["total_cost"] < edited["total_cost"]
    places = whereabouts(server.ask("GET", f"{again}/plan.json"))
    assert (places["M0"][1], places["M1"][1]) == ("Ash", "Birch") and places["T0"] == places["T1"]
    # The lock is no part of the problem.
    assert "not_allowed" not in json.dumps(move(server, again, "M1", day="Mon", driver="Ash")["violations"])


def test_a_store_of_version_3_opens_with_its_fleet_links_and_events(tmp_path):
    Path("data").mkdir()
    shutil.copy(ROOT / "tests/formats/jobs-3.sqlite", "data/jobs.sqlite")
    with served(tmp_path, "--keep-days=1000000") as server:
        (period,) = server.ask("GET", "/desk/periods")
        link = urlsplit(server.ask("GET", f"/v1/jobs/{period['id']}/publish")["links"]["Ash"]).path
        assert "M0" in orders_shown(server, link)
        assert [event["event"] for event in server.ask("GET", f"{link}/routes")["events"]] == ["done"]
        assert server.ask("GET", f"/desk/jobs/{period['id']}/board")["locks"] == ["M0"]
        assert server.ask("GET", "/desk/documents/fleet")["content"]["drivers"][0]["name"] == "Ash"
