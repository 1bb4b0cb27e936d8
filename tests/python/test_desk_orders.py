"""Bringing orders in on the desk: nothing is dropped, stale or in force unseen."""

import json

import pytest
from playwright.sync_api import expect

import browsing
from browsing import (
    ORDERS,
    fill,
    go,
    keep_fleet,
    picture,
    plan_it,
    press,
    reading,
    setting,
    upload,
    whereabouts,
    window,
)
from conftest import EXAMPLES
from serving import served
from test_map import maps  # noqa: F401

server, desk = browsing.server, browsing.desk


def test_the_column_that_is_chosen_for_the_load_fills_the_van(desk, server):
    upload(desk, "customer,lat,lon,Kg,Brutto\nMill,52.1,5.1,100,200\nInn,52.1,5.11,100,200\n")
    desk.get_by_label("Read Brutto as").select_option(label="Load in kg")
    expect(desk.locator("#totals")).to_contain_text("400")
    plan = server.ask("GET", f"{plan_it(desk)}/plan.json")
    assert [route["demand"] for route in plan["routes"]] == [[200], [200]]
    # The same, as a program would say it.
    table = {"problem": ("a.csv", b"customer,x,y,Kg,Brutto\nMill,1,1,100,200\n")}
    found = server.ask("POST", "/v1/inspect?depot=0,0&capacity=kg=250&column=demand=Brutto", files=table)
    assert found["days"][0]["demand"] == [200]


def test_a_role_is_switched_off_in_its_own_table_and_that_is_remembered(desk, server):
    desk.set_input_files("#problem", EXAMPLES / "orders.xlsx")
    reading(desk).to_contain_text("390 orders on 5 days, and 5 drivers")
    for column in ("from", "to"):
        desk.get_by_label(f"Read {column} as").select_option("")
    reading(desk).to_contain_text("Ready to plan")
    desk.reload()
    desk.set_input_files("#problem", EXAMPLES / "orders.xlsx")
    expect(setting(desk, "Column from")).to_contain_text("Not used")
    expect(desk.get_by_label("Read from as")).to_have_value("")
    routes = server.ask("GET", f"{plan_it(desk)}/report.json")["plan"]["routes"]
    assert min(route["departure"] for route in routes) >= 420
    assert {window[0] for route in routes for line in route["lines"] for window in line.get("windows", [])} == {0}


def test_a_weekday_column_can_be_left_unused_and_taken_back(desk):
    table = "customer,lat,lon,Mon,Tue,Wed\nMill,52.1,5.1,10,20,30\nInn,52.1,5.2,10,,30\n"
    upload(desk, table)
    reading(desk).to_contain_text("5 orders on 3 days")
    desk.get_by_label("Read Tue as").select_option("")
    reading(desk).to_contain_text("4 orders on 2 days")
    desk.reload()
    upload(desk, table)
    reading(desk).to_contain_text("4 orders on 2 days")
    press(desk, "Forget my corrections")
    reading(desk).to_contain_text("5 orders on 3 days")


def test_every_fault_is_counted_and_mended_in_place(desk, server):
    rows = ["Mill,52.1,5.1,lots", "Inn,52.1,5.2,-", "Forge,52.12,5.2,?!", "Quay,,,5", "Kiln,52.15,5.15,5"]
    upload(desk, "customer,lat,lon,kg\n" + "\n".join(rows).replace(",-", ",5"))
    reading(desk).to_have_text("3 faults must be mended first.")
    expect(desk.locator("#plan")).to_be_disabled()
    expect(desk.get_by_label("kg, row 2")).to_have_attribute("aria-invalid", "true")
    picture(desk, "orders-faults")
    fill(desk, "kg, row 2", "7,5")
    reading(desk).to_have_text("2 faults must be mended first.")
    desk.get_by_label("Use row 4").uncheck()
    reading(desk).to_have_text("1 fault must be mended first.")
    press(desk, "Put it on the map")
    desk.click("#stops-map", position={"x": 120, "y": 120})
    reading(desk).to_contain_text("4 orders on 1 day")
    desk.locator("#stops-map .dot").first.hover()
    desk.mouse.down()
    desk.locator("#stops-map").hover(position={"x": 200, "y": 200})
    desk.mouse.up()
    expect(setting(desk, "Corrections")).to_contain_text("1 cell mended, 1 row left out, 2 pins moved")
    report = server.ask("GET", f"{plan_it(desk)}/report.json")
    assert sum(route["demand"][0] for route in report["plan"]["routes"]) == 22.5
    places = {place["id"]: (place["y"], place["x"]) for place in report["places"]}
    assert "Forge" not in places and places["Kiln"] == (52.15, 5.15)
    for moved in ("Mill", "Quay"):
        assert places[moved] != (52.1, 5.1) and places[moved] == pytest.approx((52.12, 5.15), abs=0.1)


def test_nothing_of_the_last_file_stays_while_the_next_is_read(desk):
    upload(desk, ORDERS)
    reading(desk).to_contain_text("Ready to plan")
    held = []
    desk.route("**/v1/inspect", lambda route: held.append(route))
    upload(desk, "customer,lat,lon,kg\nKiln,52.1,5.1,1\n", "next.csv")
    reading(desk).to_have_text("Reading…")
    expect(desk.locator("#plan")).to_be_disabled()
    assert desk.locator("#grid, #settings").count() == 0


def test_the_workbooks_own_drivers_and_the_files_own_depot_come_first(desk):
    desk.set_input_files("#problem", EXAMPLES / "orders.xlsx")
    reading(desk).to_contain_text("and 5 drivers")
    expect(setting(desk, "Drivers")).to_contain_text("The file")
    expect(setting(desk, "Depot")).to_contain_text("The fleet")
    desk.get_by_label("Use the fleet's drivers").check()
    reading(desk).to_contain_text("and 2 drivers")
    upload(desk, ORDERS + ",,Depot,52.2,5.0,,,\n")
    expect(setting(desk, "Depot")).to_contain_text("The file")
    expect(setting(desk, "Drivers")).to_contain_text("The fleet")


def test_hours_are_carried_once_and_never_from_the_example(desk, server):
    def carried():
        return [driver["carried"] for driver in server.ask("GET", f"{plan_it(desk)}/plan.json")["drivers"]]

    upload(desk, ORDERS.replace("100,20,", "100,35,", 1))
    first = server.ask("GET", f"{plan_it(desk)}/plan.json")
    owed = [driver["carry_forward"] for driver in first["drivers"]]
    assert max(owed) > 0
    press(desk, "Plan the next period")
    upload(desk, ORDERS)
    assert carried() == pytest.approx(owed)

    go(desk, "New plan")
    press(desk, "Try the example")
    expect(setting(desk, "Hours carried")).to_contain_text("None")
    upload(desk, ORDERS)
    fill(desk, "First day", "2027-03-22")
    expect(setting(desk, "A new version of")).to_contain_text("22 Mar")
    expect(setting(desk, "Hours carried")).to_contain_text("15 Mar")
    assert carried() == pytest.approx(owed)
    go(desk, "Settings")
    expect(setting(desk, "Hours carried")).to_contain_text("15 Mar")


def test_a_matrix_can_be_removed_and_a_blank_limit_is_pointed_out(desk):
    upload(desk, "customer,lat,lon,kg\nMill,52.1,5.1,1\n")
    expect(setting(desk, "Limit on the spread")).to_contain_text("60 min")
    desk.get_by_text("in files of their own").click()
    upload(desk, ",depot,Mill\ndepot,0,9\nMill,9,0\n", "times.csv", "#file-matrix")
    expect(setting(desk, "Travel times")).to_contain_text("times.csv")
    press(desk, "Remove times.csv")
    expect(setting(desk, "Travel")).to_contain_text("straight lines")
    desk.get_by_text("Change a rule for this plan only").click()
    fill(desk, "Limit on the spread, hours", "")
    expect(desk.locator("#warnings")).to_contain_text("There is no limit on the spread")


def test_messages_are_in_the_desks_own_words(desk, server):
    rows = "".join(f"Shop {number},52.1{number},5.1,10,700,Mon,5\n" for number in range(3))
    upload(desk, "customer,lat,lon,kg,service,day,servise time\n" + rows + "Big,52.1,5.2,900,5,Mon,5\n")
    reading(desk).to_contain_text("Ready to plan")
    expect(desk.locator("#warnings")).to_contain_text("row 5: no driver could ever serve 'Big'")
    desk.get_by_text("All that was assumed").click()
    assert "--" not in desk.inner_text("main")
    plan = server.ask("GET", f"{plan_it(desk)}/plan.json")
    assert len(whereabouts(plan)) == 3 and " min," in plan["violations"][0]["message"]
    desk.click("#trouble summary")
    expect(desk.locator("#trouble")).to_contain_text(f"spread is {round(plan['spread']) // 60} h ")
    assert "--" not in desk.inner_text("main")


def test_problem_json_keeps_its_own_fleet(desk, server, small):
    desk.set_input_files("#problem", "small.json")
    desk.get_by_text("Change a rule for this plan only").click()
    fill(desk, "Seconds to plan", "0,2")
    expect(setting(desk, "Seconds to plan")).to_contain_text("0.2")
    assert "Ash" not in json.dumps(server.ask("GET", f"{plan_it(desk)}/plan.json"))


def test_a_map_is_fetched_on_request_and_gives_roads(browser, tmp_path, town, maps):  # noqa: F811
    with served(tmp_path, maps.index) as server, window(browser, server.url) as desk:
        keep_fleet(server, capacity=2000, depots=[])
        desk.goto(server.url)
        desk.set_input_files("#problem", town / "points.csv")
        expect(desk.locator("#warnings")).to_contain_text("straight lines")
        assert maps.fetched == []
        press(desk, "Fetch a map")
        expect(desk.get_by_role("dialog")).to_contain_text("Isle, 0.1 MB")
        press(desk, "Download it")
        expect(setting(desk, "Travel")).to_contain_text("On the roads of isle-latest.osm.pbf")
        job = plan_it(desk)
        expect(desk.locator(".leaflet-control-attribution")).to_contain_text("OpenStreetMap")
        assert not server.ask("GET", f"{job}/report.json")["straight_lines"]
        server.ask("POST", "/desk/maps", files={"file": ("notes.osm.pbf", b"no map")}, expect=400)
        server.ask("POST", "/desk/maps", files={"file": ("own.osm.pbf", (town / "town.osm.pbf").read_bytes())})
        assert server.ask("GET", "/desk/maps")["maps"] == ["isle-latest.osm.pbf", "own.osm.pbf"]
