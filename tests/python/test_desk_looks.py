"""Every screen, at two widths and in two themes, with markup in all that a user can name."""

import pytest
from playwright.sync_api import expect

from browsing import (
    DESKTOP,
    ORDERS,
    PHONE,
    go,
    job_of,
    keep_fleet,
    picture,
    plan_it,
    press,
    reading,
    serious_findings,
    stop,
    upload,
    window,
)
from serving import served

MARKUP = "<img src=x onerror=alert(1)><b>"


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_every_screen_is_accessible_fits_and_shows_text_as_text(browser, tmp_path, size, theme):
    findings = []
    with (
        served(tmp_path) as server,
        window(browser, server.url, at="2027-03-15T08:30:00Z", viewport=size, color_scheme=theme) as page,
    ):

        def look(name, has_markup=True):
            if has_markup:
                page.wait_for_function("(text) => document.body.innerText.includes(text)", arg=MARKUP)
            picture(page, f"{size['width']}-{theme}-{name}")
            findings.extend(f"{name}: {each}" for each in serious_findings(page))
            assert page.locator("img, b").count() == 0, name
            if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
                findings.append(f"{name}: it is wider than the screen")

        rules = {"max_spread": "60m", "iterations": "500"}
        lunch = [{"kind": "between", "minutes": 30, "from": "11:30", "to": "14:00"}]
        keep_fleet(server, names=[f"{MARKUP}Ash", "Birch"], rules=rules, breaks=lunch)
        page.goto(server.url)
        expect(page.locator("#drop")).to_be_visible()
        look("start", has_markup=False)
        go(page, "Fleet")
        look("fleet")
        go(page, "New plan")
        orders = ORDERS.replace("Mill", f"{MARKUP}Mill").replace("phone", f"{MARKUP}phone")
        upload(
            page, orders + f"M8,Mon,Kiln,52.1,5.0,{MARKUP},20,\nM9,Mon,{MARKUP}Barn,52.1,5.0,900,20,\n", f"{MARKUP}.csv"
        )
        reading(page).to_contain_text("1 fault")
        look("orders")
        press(page, "Leave out 1 faulty row")
        job = plan_it(page)
        stop(page, MARKUP).click()
        page.get_by_label("Move to driver").select_option("Birch")
        expect(page.locator("#preview [data-cost]")).to_be_visible()
        look("plan")
        press(page, "Close")
        page.locator("#map .pin", has_text="!").hover()
        expect(page.locator(".leaflet-tooltip")).to_contain_text(MARKUP)
        go(page, "Publish")
        page.click("#publish")
        expect(page.locator("#links .qr")).to_have_count(2)
        look("links")
        go(page, "Today")
        expect(page.locator("#standing")).to_be_visible()
        look("today")
        press(page, f"{MARKUP}Ash: Ill")
        look("ill")
        press(page, "Cancel")
        for tab in ("Print and download", "Settings", "What if"):
            go(page, tab)
            look(tab.split()[0].lower())
        press(page, "Compare: How many drivers?")
        expect(page.locator("#sweep")).to_be_visible()
        look("comparison")
        go(page, "Back to the plan")
        go(page, "Plan")
        page.click("#improve")
        expect(page.locator("#review [data-cost]")).to_be_visible()
        assert job_of(page) != job
        look("review")
        for screen in ("Plans", "Fairness"):
            go(page, screen)
            look(screen.lower())
        page.goto(server.ask("GET", f"{job}/publish")["links"][f"{MARKUP}Ash"])
        look("driver")
        press(page, "Failed")
        look("driver-failed")
    assert not findings, "\n".join(findings)
