"""A plan on the desk, through lost requests, restarts, second tabs and double clicks."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect

import browsing
from browsing import (
    ORDERS,
    PHONE,
    fill,
    go,
    hold_over,
    job_of,
    keep_fleet,
    picture,
    plan_it,
    press,
    reading,
    stop,
    upload,
    whereabouts,
    window,
)
from conftest import EXAMPLES
from serving import served

server, desk = browsing.server, browsing.desk

# Notes what the field says in the very frame in which the pin first shows.
WATCH_THE_PIN = """(field) => {
    const watcher = new MutationObserver(() => {
        if (!document.querySelector("#place-map .pin.new")) return;
        watcher.disconnect();
        queueMicrotask(() => (window.besideThePin = field.value));
    });
    watcher.observe(document.body, { childList: true, subtree: true });
}"""


def planned(desk, orders=ORDERS):
    upload(desk, orders)
    return plan_it(desk)


def move(desk, name, driver):
    stop(desk, name).click()
    desk.get_by_label("Move to driver").select_option(label=driver)
    expect(desk.locator("#preview [data-cost]")).to_be_visible()
    desk.dblclick("#move")


def test_a_run_outlives_lost_polls_and_a_restart_and_says_how_it_went(desk, server):
    keep_fleet(server, rules={"max_spread": "60m", "time_limit": "500"}, loads=[], names=())
    desk.reload()
    desk.set_input_files("#problem", EXAMPLES / "orders.xlsx")
    reading(desk).to_contain_text("Ready to plan")
    desk.dblclick("#plan")
    expect(desk.locator("#best")).to_contain_text("Best so far")
    server.kill()
    expect(desk.locator("#running")).to_contain_text("keeps trying")
    server.start()
    expect(desk.locator("#running")).to_contain_text("begun again")
    picture(desk, "running")
    desk.click("#stop")
    expect(desk.locator("#stopped")).to_contain_text("stopped early")
    expect(desk.locator("#price strong")).to_have_text("–")  # noqa: RUF001
    assert len(server.ask("GET", "/v1/jobs")["jobs"]) == 1
    assert server.ask("GET", f"{job_of(desk)}/plan.json")["unbalanced_cost"] is None


def test_a_second_tab_overwrites_nothing(desk, server):
    job = planned(desk)
    other = desk.context.new_page()
    other.goto(desk.url)
    stop(other, "Inn").click()
    other.get_by_label("Move to driver").select_option(label="Off the plan")
    # It is not told of the change by coming to the front.
    other.route("**/board", lambda route: route.abort() if route.request.method == "GET" else route.fallback())
    move(desk, "Mill", "Off the plan")
    expect(desk.locator("#unserved button")).to_have_count(1)
    other.unroute("**/board")
    other.click("#move")
    expect(other.locator("#failure")).to_contain_text("changed in another tab")
    expect(other.locator("#unserved")).to_contain_text("Mill")
    assert [order["customer"] for order in server.ask("GET", f"{job}/plan.json")["unassigned"]] == ["Mill"]

    for page in (desk, other):
        go(page, "Fleet")
        expect(page.get_by_label("Cost of a kilometre")).to_be_visible()
    fill(desk, "Cost of a kilometre", "0,35")
    expect(desk.locator("#fleet-state")).to_have_text("Saved on the server")
    fill(other, "Cost of a day worked", "40")
    expect(other.get_by_label("Cost of a kilometre")).to_have_value("0.35")
    assert "cost_per_route" not in server.ask("GET", "/desk/documents/fleet")["content"]["rules"]


def test_a_failed_undo_loses_nothing_and_reasons_and_the_zoom_stay(desk, server):
    job = planned(desk, ORDERS + "M8,Mon,Kiln,52.1,5.0,100,20,\nM9,Mon,Barn,52.1,5.3,100,20,\n")

    def reasons():
        return sorted(order["reason"] for order in server.ask("GET", f"{job}/plan.json")["unassigned"])

    assert reasons() == ["did_not_fit"] * 2
    zoom = desk.get_attribute("#map", "data-zoom")
    desk.get_by_label("Zoom out").click()
    expect(desk.locator("#map")).not_to_have_attribute("data-zoom", zoom)
    zoom = desk.get_attribute("#map", "data-zoom")
    for count in (3, 4):
        move(
            desk,
            "".join(desk.locator("#lanes .service").first.get_attribute("title").partition(",")[:2]),
            "Off the plan",
        )
        expect(desk.locator("#unserved button")).to_have_count(count)
    assert reasons() == ["did_not_fit"] * 2 + ["not_planned"] * 2
    desk.route("**/board", lambda route: route.abort(), times=1)
    desk.click("#undo")
    expect(desk.locator("#failure")).to_contain_text("doesn't answer")
    for count in (3, 2):
        desk.click("#undo")
        expect(desk.locator("#unserved button")).to_have_count(count)
        assert reasons().count("did_not_fit") == 2
    assert desk.get_attribute("#map", "data-zoom") == zoom


def test_a_broken_rule_shows_before_the_drop(desk, server):
    job = planned(desk)
    before = server.ask("GET", f"{job}/plan.json")
    hold_over(desk, stop(desk, "Mill"), stop(desk, "Inn"))
    expect(desk.locator("#ghost .alert")).to_contain_text("250")
    desk.keyboard.press("Escape")
    desk.mouse.up()
    expect(desk.locator("#ghost")).to_be_hidden()
    assert server.ask("GET", f"{job}/plan.json") == before


def test_limits_are_compared_from_the_plan_in_hand_and_a_row_is_that_very_plan(desk, server):
    keep_fleet(server, rules={"max_spread": "50m", "iterations": "3000"}, capacity=450)
    desk.reload()
    job = planned(desk, ORDERS + "M9,Mon,Too big,52.1,5.0,900,20,\n")
    in_hand = server.ask("GET", f"{job}/plan.json")
    go(desk, "What if")
    picture(desk, "what-if")
    press(desk, "Compare: What does fairness cost?")
    expect(desk.locator("#sweep tbody tr").nth(3)).to_contain_text("met; 1 order unserved")
    picture(desk, "comparison")
    points = server.ask("GET", f"{job_of(desk)}/sweep.json")["points"]
    assert [point["max_spread"] for point in points] == [None, 200, 100, 50, 25, 12.5]
    assert all(point["total_cost"] <= in_hand["total_cost"] + 1e-6 for point in points[:4])
    desk.get_by_text("Use this plan").nth(1).click()
    expect(desk.locator("#spread")).to_contain_text("limit 3 h 20 min")
    assert server.ask("GET", f"{job_of(desk)}/plan.json") == points[1]["plan"]

    go(desk, "What if")
    press(desk, "Compare: How many drivers?")
    desk.locator("#sweep tr", has_text="Drivers: 1").get_by_text("Use this plan").click()
    expect(desk.locator("#lanes .name")).to_have_text(["Ash"])
    desk.get_by_text("Beyond hours").click()
    expect(desk.locator("#measures tr", has_text="Ash")).to_contain_text("8")


def test_illness_and_a_new_order_are_shown_before_anyone_is_told(desk, server):
    keep_fleet(server, capacity=600)
    desk.reload()
    job = planned(desk)
    server.ask("POST", f"{job}/publish")
    go(desk, "Today")
    press(desk, "Ash: Ill")
    desk.get_by_label("Last day away").select_option("Tue")
    press(desk, "Show what would change")
    expect(desk.locator("#changes")).to_contain_text("from Ash to Birch")
    assert {driver for _, driver in whereabouts(server.ask("GET", f"{job_of(desk)}/plan.json")).values()} == {"Birch"}
    press(desk, "Discard")
    press(desk, "New order")
    assert server.ask("GET", f"{job}/actuals") == [] and len(server.ask("GET", "/v1/jobs")["jobs"]) == 1
    for label, text in {"Customer": "Kiln", "Load in kg": "7,5"}.items():
        fill(desk, label, text)
    desk.get_by_label("Address, or latitude and longitude").evaluate(WATCH_THE_PIN)
    desk.locator("#place-map").click()
    expect(desk.locator("#place-map .pin.new")).to_be_visible()
    clicked = map(float, desk.evaluate("window.besideThePin").split(","))
    places = server.ask("GET", f"{job}/report.json")["places"]
    middle = [(min(each[axis] for each in places) + max(each[axis] for each in places)) / 2 for axis in "yx"]
    assert list(clicked) == pytest.approx(middle, abs=0.005)
    picture(desk, "new-order")
    press(desk, "Show what would change")
    expect(desk.locator("#changes")).to_contain_text("Kiln: added to")
    assert sum(route["demand"][0] for route in server.ask("GET", f"{job_of(desk)}/plan.json")["routes"]) == 807.5


def test_the_phone_tells_a_breakdown_from_a_break(desk, server):
    query = "depot=52.09,5.11&speed=30&drivers=1&shift=7:00-18:00&iterations=500"
    job = server.submit(None, query, files={"problem": ("orders.csv", ORDERS.encode())})
    server.wait(job)
    route = server.ask("GET", f"{job}/plan.json")["routes"][0]
    stalls = int(route["stops"][0]["departure"]) + 1
    away = {"day": "Mon", "driver": route["driver"], "event": "away", "time": stalls, "until": "11:00"}
    server.ask("POST", f"{job}/actuals", away)
    again = server.ask("POST", f"{job}/replan?now=Mon+{stalls // 60}:{stalls % 60:02}", expect=202)["id"]
    server.wait(f"/v1/jobs/{again}")
    desk.goto(server.ask("POST", f"/v1/jobs/{again}/publish")["links"][route["driver"]])
    expect(desk.locator(".interlude", has_text="Out of action until 11:00")).to_have_count(1)
    expect(desk.locator(".interlude", has_text="Break")).to_have_count(0)


def test_a_driver_who_has_ended_the_day_hands_on_what_is_left(desk, server):
    keep_fleet(server, capacity=600)
    desk.reload()
    job = planned(desk, ORDERS.replace(",100,", ",0,"))
    route = max(
        server.ask("GET", f"{job}/plan.json")["routes"], key=lambda each: (each["day"] == "Mon", len(each["stops"]))
    )
    first, *rest = route["stops"]
    day = {"day": "Mon", "driver": route["driver"]}
    done = day | {"event": "done", "customer": first["customer"], "time": first["start"]}
    server.ask("POST", f"{job}/actuals", json.dumps([done, day | {"event": "back", "time": "9:30"}]))
    go(desk, "Today")
    expect(desk.locator("#standing")).to_contain_text("Ended the day at 09:30")
    expect(desk.locator(".today")).to_contain_text(f"{rest[0]['customer']}: {route['driver']} ended the day without it")
    press(desk, "Re-plan from here")
    expect(desk.locator("#review")).to_contain_text("0 orders unserved")
    places = whereabouts(server.ask("GET", f"{job_of(desk)}/plan.json"))
    assert all(places[each["orders"][0]["id"]][1] != route["driver"] for each in rest)


def test_a_replan_keeps_the_balance_that_the_plan_paid_for(desk, server):
    keep_fleet(server, capacity=600)
    desk.reload()
    rows = [f"{day},Shop {number},52.3,5.3{number},1,30\n" for day in ("Mon", "Tue", "Wed") for number in range(4)]
    job = planned(desk, "day,customer,lat,lon,kg,service\n" + "".join(rows))
    assert server.ask("GET", job)["price_of_balance"] > 5
    go(desk, "Today")
    press(desk, "New order")
    for label, text in {"Customer": "Kiln", "Address, or latitude and longitude": "52.3, 5.31"}.items():
        fill(desk, label, text)
    press(desk, "Show what would change")
    expect(desk.locator("#changes")).to_contain_text("Kiln: added to")
    assert server.ask("GET", f"{job_of(desk)}/plan.json")["spread"] <= 60
    go(desk, "Settings")
    expect(desk.locator("#settings")).to_contain_text("the plan's own price of balance")


def test_links_are_drawn_and_the_phone_names_the_colleague(desk, server):
    query = "depot=52.09,5.11&speed=30&drivers=4&shift=7:00-16:00&iterations=3000"
    job = server.submit(None, query, files={"problem": ("care.csv", (EXAMPLES / "home-care.csv").read_bytes())})
    server.wait(job)
    report = server.ask("GET", f"{job}/report.json")
    monday = [(route, each) for route in report["plan"]["routes"] if route["day"] == "Mon" for each in route["stops"]]
    ids = [each["orders"][0]["id"] for _, each in monday]
    desk.goto(f"{server.url}/#job={job.rpartition('/')[2]}")
    expect(desk.locator(".links .crew")).to_have_count(len(ids) - len(set(ids)))
    expect(desk.locator(".links .link")).to_have_count(sum(first in ids for first, _ in report["links"]))
    assert desk.locator(".links .crew").count() > 0 < desk.locator(".links .link").count()
    picture(desk, "links")
    route, joint = next((route, each) for route, each in monday if "with" in each)
    desk.goto(server.ask("POST", f"{job}/publish")["links"][route["driver"]])
    expect(desk.locator(".stop", has_text=joint["customer"]).first).to_contain_text(f"With Driver {joint['with'][0]}")


def test_a_wrong_token_is_said_and_curly_quotes_lock_nothing(browser, tmp_path):
    Path("token").write_text("open-sesame")
    with served(tmp_path, "--token-file=token") as server, window(browser, server.url) as desk:
        desk.goto(server.url)
        for typed, answer in [("open-barley", "not the right one"), ("open‘sesame", "only plain letters")]:  # noqa: RUF001
            desk.fill("#token", typed)
            press(desk, "Go on")
            expect(desk.get_by_role("dialog")).to_contain_text(answer)
        desk.fill("#token", "“open-sesame”")
        press(desk, "Go on")
        expect(desk.locator("#drop")).to_be_visible()


def test_the_list_stays_fresh_names_weeks_and_has_no_end(desk, server):
    planned(desk)
    desk.set_viewport_size(PHONE)
    go(desk, "Plans")
    expect(desk.locator("#jobs tbody tr")).to_contain_text(["From Mon 15 Mar 2027"])
    with closing(sqlite3.connect("data/jobs.sqlite")) as store, store:
        shown = json.dumps({"name": "old.csv", "created": "2027-01-01T00:00:00Z", "error": "none"})
        rows = [(f"old{number}", shown, f"old{number}") for number in range(510)]
        store.executemany("INSERT INTO jobs VALUES (?, 'solve', 'failed', 0, ?, '[]', 0, unixepoch(), ?)", rows)
    press(desk, "Show older plans")
    expect(desk.locator("#jobs tbody tr")).to_have_count(511)
    assert desk.evaluate(
        "[...document.querySelectorAll('#jobs td')].every((cell) => cell.getBoundingClientRect().right <= 390)"
    )
