"""A whole week in the browser: a dispatcher at the desk, and a driver on a phone behind a proxy with TLS."""

import math
import re
import sqlite3
import subprocess
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from playwright.sync_api import expect

from browsing import (
    PHONE,
    fill,
    free_port,
    go,
    hold_over,
    job_of,
    lane,
    picture,
    plan_it,
    press,
    proxied,
    reading,
    setting,
    stop,
    whereabouts,
    window,
)
from conftest import load, run
from serving import served

TOKEN = {"Authorization": "Bearer open-sesame"}
MONDAY = datetime(2027, 3, 15, tzinfo=UTC)
DRIVERS = ["Ash", "Birch", "Cedar", "Damson"]
UNTIL_THE_PAGE_IS_KEPT = """async () => {
    for (let tries = 0; tries < 600 && !(await caches.match("page")); tries++)
        await new Promise((go) => setTimeout(go, 50));
}"""


def enter_the_fleet(desk):
    go(desk, "Fleet")
    fill(desk, "Add a load", "kg")
    for number, name in enumerate(DRIVERS, 1):
        press(desk, "Add a driver")
        fill(desk, f"Name of driver {number}", name)
        if number == 1:
            fill(desk, "Ash: capacity in kg", "700")
            fill(desk, "Ash: from", "07:00")
    press(desk, "Damson is off on Wed 17 Mar")
    desk.get_by_text("More rules").click()
    for label, text in {
        "Cost of an hour": "28",
        "Cost of a kilometre": "0,35",
        "Iterations": "20000",
        "Threads": "1",
    }.items():
        fill(desk, label, text)
    press(desk, "Add a rush hour")
    expect(desk.locator("#fleet-state")).to_have_text("Saved on the server")
    picture(desk, "week-fleet")


def move_a_stop(desk, ask, job):
    """To another driver by a drag. Returns the order."""
    before = ask(f"{job}/plan.json")
    route = max((route for route in before["routes"] if route["day"] == "Mon"), key=lambda route: len(route["stops"]))
    moved, other = route["stops"][-1], next(name for name in DRIVERS if name != route["driver"])
    hold_over(desk, stop(desk, moved["customer"]), lane(desk, other))
    expect(desk.locator("#ghost")).to_contain_text(f"To {other}, Mon")
    promised = float(desk.locator("#ghost [data-cost]").get_attribute("data-cost"))
    picture(desk, "week-drag")
    assert ask(f"{job}/plan.json") == before
    desk.mouse.up()
    expect(desk.locator("#effect")).to_contain_text("Moved")
    after = ask(f"{job}/plan.json")
    assert whereabouts(after) == whereabouts(before) | {order["id"]: ("Mon", other) for order in moved["orders"]}
    assert after["total_cost"] == pytest.approx(promised) != before["total_cost"]
    assert float(desk.get_attribute("#cost", "data-value")) == pytest.approx(promised)
    desk.keyboard.press("Control+z")
    expect(desk.locator("#effect")).to_contain_text("Undone")
    assert ask(f"{job}/plan.json") == before
    desk.keyboard.press("Control+y")
    expect(desk.locator("#effect")).to_contain_text("Redone")
    assert whereabouts(ask(f"{job}/plan.json")) == whereabouts(after)


def tap(phone, name, minute):
    phone.clock.set_fixed_time(MONDAY + timedelta(minutes=minute))
    # The page takes a tap that follows another at once for a slip of the finger.
    phone.wait_for_timeout(650)
    press(phone, name)


def drive_with_no_signal(phone, route, proxy):
    """Two stops are done, and the third fails. Returns the last minute."""
    first, second, third = route["stops"][:3]
    expect(phone.locator(".stop")).to_have_count(len(route["stops"]))
    details = first["orders"][0]["details"]
    expect(phone.locator(".stop.next")).to_contain_text(details["address"])
    assert phone.get_by_role("link", name="Call").first.get_attribute("href") == "tel:" + details["phone"].replace(
        " ", ""
    )
    picture(phone, "week-phone")
    tap(phone, "Start the day", math.ceil(route["departure"]))
    tap(phone, "Done", math.ceil(first["departure"]))
    expect(phone.locator("#connection")).to_have_text("Up to date")
    phone.evaluate(UNTIL_THE_PAGE_IS_KEPT)
    # The browser's own switch doesn't hold for a page that its worker has served.
    phone.context.set_offline(True)
    proxy.kill()
    proxy.wait()
    tap(phone, "Done", math.ceil(second["departure"]) + 25)
    tap(phone, "Failed", last := math.ceil(third["departure"]) + 25)
    phone.get_by_label("Nobody there").check()
    picture(phone, "week-phone-failed")
    press(phone, "Confirm")
    phone.reload()
    expect(phone.locator("#connection")).to_contain_text("2 taps waiting")
    expect(phone.locator(".state").first).to_have_text("Done")
    picture(phone, "week-phone-offline")
    return last


def test_a_week_from_its_orders_to_the_next(browser, tmp_path, town):
    Path("token").write_text("open-sesame")
    public = f"https://localhost:{(port := free_port())}/routes"
    words = ["--token-file=token", f"--public-url={public}/", f"--map={town / 'town.osm.pbf'}"]
    with (
        served(tmp_path, *words) as server,
        proxied(tmp_path, port, server) as proxy,
        ExitStack() as restored,
        window(browser, public, at=MONDAY + timedelta(hours=5)) as desk,
        window(browser, public, at=MONDAY + timedelta(hours=6), viewport=PHONE, has_touch=True) as phone,
    ):

        def ask(path):
            return server.ask("GET", path, headers=TOKEN)

        desk.goto(f"{public}/")
        desk.fill("#token", "open-sesame")
        press(desk, "Go on")
        picture(desk, "week-start")
        enter_the_fleet(desk)

        go(desk, "New plan")
        desk.set_input_files("#problem", town / "orders.csv")
        reading(desk).to_contain_text("120 orders on 3 days, and 4 drivers")
        expect(setting(desk, "Days off")).to_contain_text("Damson: Wed")
        expect(setting(desk, "Hours carried")).to_contain_text("None")
        picture(desk, "week-orders")
        job = plan_it(desk)
        plan = ask(f"{job}/plan.json")
        assert plan["status"] == "feasible" and plan["spread"] <= 60
        assert len(whereabouts(plan)) == 120 and ("Wed", "Damson") not in whereabouts(plan).values()
        assert plan["total_cost"] == pytest.approx(28 * plan["total_workload"] / 60 + 0.35 * plan["total_distance"])
        picture(desk, "week-plan")
        move_a_stop(desk, ask, job)

        go(desk, "Publish")
        desk.click("#publish")
        expect(desk.locator("#links .qr")).to_have_count(4)
        picture(desk, "week-links")
        plan = ask(f"{job}/plan.json")
        route = max((each for each in plan["routes"] if each["day"] == "Mon"), key=lambda each: len(each["stops"]))
        driver = route["driver"]
        desk.get_by_role("img", name=f"The link of {driver}").screenshot(path="code.png")
        link = subprocess.run(["zbarimg", "-q", "--raw", "code.png"], capture_output=True, text=True).stdout.strip()
        assert link == ask(f"{job}/publish")["links"][driver] and link.startswith(f"{public}/d/")

        phone.goto(link)
        minute = drive_with_no_signal(phone, route, proxy)
        assert [event["event"] for event in ask(f"{job}/actuals")] == ["left", "done"]
        restored.enter_context(proxied(tmp_path, port, server))
        phone.context.set_offline(False)
        expect(phone.locator("#connection")).to_have_text("Up to date")
        events = ask(f"{job}/actuals")
        assert [(event["event"], event.get("order")) for event in events[1:]] == [
            (kind, each["orders"][0]["id"])
            for kind, each in zip(["done", "done", "failed"], route["stops"], strict=False)
        ]
        assert events[-1]["note"] == "Nobody there" and {event["driver"] for event in events} == {driver}

        desk.clock.set_fixed_time(MONDAY + timedelta(minutes=minute + 2))
        go(desk, "Today")
        expect(desk.locator("#standing tr", has_text=driver)).to_contain_text(re.compile("2 of \\d+, 1 failed"))
        expect(desk.locator("#late")).to_contain_text(route["stops"][4]["customer"])
        picture(desk, "week-today")
        press(desk, f"{driver}: Broken down")
        desk.get_by_label("The depot can replace").check()
        picture(desk, "week-breakdown")
        press(desk, "Show what would change")
        expect(desk.locator("#changes")).to_contain_text(f"from {driver} to")
        picture(desk, "week-review")
        again = job_of(desk)
        # Nobody has been told yet, and that outlasts a restart.
        server.kill()
        server.start()
        desk.reload()
        assert ask(f"{job}/actuals") == events and f"/v1/jobs/{ask(f'{job}/publish')['job']}" == job
        assert ask(again)["options"]["spare_stock"] == ["true"]
        press(desk, "Publish to drivers")
        expect(desk.locator("#standing tr", has_text=driver)).to_contain_text("Broken down")
        replanned = ask(f"{again}/plan.json")
        own = next(each for each in replanned["routes"] if (each["day"], each["driver"]) == ("Mon", driver))
        assert [each["customer"] for each in own["stops"]] == [each["customer"] for each in route["stops"][:3]]
        assert ask(f"{job}/actuals")[-1]["event"] == "away"

        phone.reload()
        expect(phone.locator("#changed")).to_contain_text(f"{route['stops'][4]['customer']} is no longer yours")
        picture(phone, "week-phone-changed")
        press(phone, "I have seen it")
        expect(phone.locator(".stop")).to_have_count(3)
        hours = {each["id"]: each["workload"] for each in replanned["drivers"]}
        assert float(phone.get_attribute("#own-hours", "data-value")) == pytest.approx(hours[driver])

        # A colleague's Tuesday takes nine hours, and no re-plan follows.
        other = next(
            each["driver"] for each in replanned["routes"] if each["day"] == "Tue" and each["driver"] != driver
        )
        server.ask("POST", f"{again}/actuals", {"day": "Tue", "driver": other, "hours": 9}, headers=TOKEN)
        tuesday = next(each for each in replanned["routes"] if (each["day"], each["driver"]) == ("Tue", other))
        hours[other] += 540 - tuesday["workload"]
        go(desk, "Fairness")
        row = desk.locator("#history tr", has_text=other)
        first_planned = next(each["workload"] for each in plan["drivers"] if each["id"] == other)
        assert float(row.locator(".planned").get_attribute("data-value")) == pytest.approx(first_planned)
        assert float(row.locator(".actual").get_attribute("data-value")) == pytest.approx(hours[other])
        picture(desk, "week-fairness")

        go(desk, "New plan")
        desk.set_input_files("#problem", town / "orders.csv")
        expect(setting(desk, "First day")).to_contain_text("Mon 22 Mar 2027")
        expect(setting(desk, "Hours carried")).to_contain_text("orders.csv, From Mon 15 Mar 2027")
        following = ask(f"{plan_it(desk)}/plan.json")
        loads = {each["id"]: hours[each["id"]] / each["share"] for each in replanned["drivers"]}
        carried = {each["id"]: each["carried"] for each in following["drivers"]}
        assert carried == pytest.approx({name: each - min(loads.values()) for name, each in loads.items()}, abs=1e-3)
        assert "now" not in following and following["unassigned"] == []
        picture(desk, "week-next")
        go(desk, "Plans")
        expect(desk.locator("#jobs tbody tr")).to_have_count(3)
        picture(desk, "week-plans")

        with closing(sqlite3.connect("data/jobs.sqlite")) as store:
            assert store.execute("SELECT job FROM publications").fetchall() == [(again.rpartition("/")[2],)]
            assert sorted(name for (name,) in store.execute("SELECT driver FROM links")) == DRIVERS
            assert store.execute("SELECT count(*) FROM events").fetchone() == (6,)

        server.ask("DELETE", f"{job}/publish?driver={driver}", expect=204, headers=TOKEN)
        phone.reload()
        expect(phone.locator("main")).to_contain_text("This link doesn't work")
        assert route["stops"][0]["customer"] not in phone.evaluate("JSON.stringify(localStorage)")


def test_the_example_is_edited_by_keyboard_and_its_workbook_passes_check(browser, tmp_path):
    with served(tmp_path) as server, window(browser, server.url) as desk:
        desk.goto(server.url)
        press(desk, "Try the example")
        desk.get_by_text("Change a rule for this plan only").click()
        fill(desk, "Seconds to plan", "1")
        expect(setting(desk, "Seconds to plan")).to_contain_text("This plan only")
        picture(desk, "example-orders")
        job = plan_it(desk)
        before = whereabouts(server.ask("GET", f"{job}/plan.json"))
        picture(desk, "example-plan")

        keys = desk.keyboard
        keys.press("/")
        keys.type("bakery 005")
        keys.press("Enter")
        expect(desk.locator("#selection h2")).to_have_text("Bakery 005")
        keys.press("l")
        expect(desk.locator("#lanes .is-locked")).to_have_count(1)
        held = "2027-03-15/Bakery 005"
        for key in [
            "Escape",
            "ArrowDown",
            "ArrowUp",
            "ArrowLeft",
            "ArrowRight",
            "ArrowRight",
            "Space",
            "ArrowRight",
            "Shift+Space",
            "m",
        ]:
            keys.press(key)
        expect(desk.locator("#selection h2")).to_have_text("2 stops selected")
        expect(desk.get_by_label("Move to driver")).to_be_focused()
        keys.press("End")
        expect(desk.locator("#preview")).to_contain_text("Off the plan: work −")  # noqa: RUF001
        picture(desk, "example-selection")
        for key in ["Tab", "Tab", "Tab", "Enter"]:
            keys.press(key)
        expect(desk.locator("#unserved button")).to_have_count(2)
        assert len(server.ask("GET", f"{job}/plan.json")["unassigned"]) == 2

        # One of them goes to another day, and the search finds room for the other.
        name = desk.locator("#unserved strong").first.inner_text()
        hold_over(desk, desk.locator("#unserved button").first, desk.locator("[data-day]").nth(1), lane(desk, "Van 1"))
        expect(desk.locator("#ghost")).to_contain_text("To Van 1, Tue 16 Mar")
        desk.mouse.up()
        expect(stop(desk, f"{name} (moved from 2027-03-15)")).to_be_visible()
        desk.click("#improve")
        go(desk, "Keep it, and open the plan")
        improved = server.ask("GET", f"{job_of(desk)}/plan.json")
        assert improved["unassigned"] == [] and whereabouts(improved)[held] == before[held]
        assert whereabouts(improved)[f"2027-03-15/{name}"][0] == "2027-03-16"

        desk.goto(f"{server.url}/#job={job.rpartition('/')[2]}")
        press(desk, "Drop edits")
        expect(desk.locator("#unserved button")).to_have_count(0)
        go(desk, "Print and download")
        with desk.expect_download() as download:
            press(desk, "Workbook")
        download.value.save_as("plan.xlsx")
        Path("example.xlsx").write_bytes(server.ask("GET", "/example.xlsx"))
        rules = ["--depot=52.112,5.058", "--speed=35", "--break=30m at 11:30-14:00"]
        run("check", "example.xlsx", *rules, "--plan=plan.xlsx", "-o", "checked.json", expect=(0, 3))
        assert whereabouts(load("checked.json")) == before
        assert load("checked.json")["total_workload"] == pytest.approx(
            float(desk.get_attribute("#total", "data-value"))
        )
