"""The desk and the phone in Chromium. EVENROUTE_SCREENSHOTS names a folder for pictures."""

import json
import os
import re
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from conftest import ROOT
from serving import served

expect.set_options(timeout=60_000)
DESKTOP = {"width": 1440, "height": 900}
PHONE = {"width": 390, "height": 800}
# Two shops east of the depot and two west, on each of two days.
ORDERS = "order,day,customer,lat,lon,kg,service,phone\n" + "".join(
    f"{day[0]}{number},{day},{name},52.1{number},{lon},100,20,0555 010{number}\n"
    for day in ("Mon", "Tue")
    for number, (name, lon) in enumerate([("Mill", 5.2), ("Forge", 5.21), ("Inn", 4.9), ("Quay", 4.91)])
)


@contextmanager
def window(browser, *urls, at=None, **options):
    """The test fails if a page throws, breaks its content policy or asks any other host. `at` stops its clock."""
    context = browser.new_context(**{"viewport": DESKTOP, "timezone_id": "UTC", "locale": "en-GB", **options})
    context.set_default_timeout(60_000)
    trouble = []
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("console", lambda message: trouble.append(message.text) if "Content Security" in message.text else None)
    context.on("dialog", lambda dialog: dialog.accept())
    foreign = re.compile(f"^(?!{'|'.join(map(re.escape, urls))})http")
    context.route(foreign, lambda route: (trouble.append(route.request.url), route.abort()))
    if at:
        context.clock.set_fixed_time(at)
    try:
        yield context.new_page()
    finally:
        context.close()
    assert trouble == []


def picture(page, name):
    if folder := os.environ.get("EVENROUTE_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def fill(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Tab")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def go(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def upload(page, text, name="orders.csv", into="#problem"):
    page.set_input_files(into, {"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def reading(page):
    return expect(page.locator("#reading-state"))


def setting(page, label):
    return page.locator("#settings tr").filter(has=page.get_by_role("cell", name=label, exact=True))


def job_of(page):
    return "/v1/jobs/" + re.search(r"#job=(\w+)", page.url)[1]


def plan_it(page):
    reading(page).to_contain_text("Ready to plan")
    page.click("#plan")
    expect(page.locator("#lanes")).to_be_visible()
    return job_of(page)


def stop(page, name):
    return page.locator(f'#lanes button[title^="{name}"]')


def lane(page, driver):
    return page.locator("#lanes .name", has_text=driver)


def hold_over(page, *locators):
    """Picks up the first, and carries it over the others in turn."""
    locators[0].hover()
    page.mouse.down()
    for locator in locators[1:]:
        locator.hover()
        if locator.get_attribute("data-day"):
            expect(locator).to_have_attribute("aria-pressed", "true")


def whereabouts(plan):
    """The day and driver of each order."""
    return {
        order["id"]: (route["day"], route["driver"])
        for route in plan["routes"]
        for each in route["stops"]
        for order in each["orders"]
    }


def keep_fleet(server, names=("Ash", "Birch"), capacity=250, **parts):
    """As the desk's forms would."""
    driver = {"depot": "", "from": "08:00", "to": "", "maxDay": None, "costPerHour": None, "share": None}
    driver |= {"capacity": {"kg": capacity}, "weekdays": [0, 1, 2, 3, 4], "daysOff": [], "skills": "", "vehicle": ""}
    fleet = {"version": 1, "depots": [{"name": "Yard", "place": "52.11,5.06"}], "loads": ["kg"]}
    fleet |= {"drivers": [{"name": name, **driver, "isSpare": False} for name in names]}
    fleet |= {"rules": {"max_spread": "60m", "iterations": "3000", "threads": "1"}}
    server.ask("PUT", "/desk/documents/fleet", fleet | parts)


@pytest.fixture
def server(tmp_path):
    """With a fleet of two."""
    with served(tmp_path) as running:
        keep_fleet(running)
        yield running


@pytest.fixture
def desk(browser, server):
    """Ready for orders, early on a Monday."""
    with window(browser, server.url, at="2027-03-15T06:00:00Z") as page:
        page.goto(f"{server.url}/#new")
        yield page


def serious_findings(page):
    """Of axe-core."""
    if not page.evaluate("'axe' in window"):
        page.evaluate((ROOT / "web/node_modules/axe-core/axe.min.js").read_text() + ";0")
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    return [
        f"{each['id']}: {json.dumps([node['html'][:150] for node in each['nodes'][:3]])}"
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def proxied(folder, port, server):
    """nginx with TLS, in front of the server, under the path /routes. It may be started again."""
    key = ["-newkey", "rsa:2048", "-nodes", "-keyout", folder / "key.pem", "-out", folder / "certificate.pem"]
    subprocess.run(["openssl", "req", "-x509", *key, "-subj", "/CN=localhost"], check=True, capture_output=True)
    scratch = "".join(
        f"{kind}_temp_path {folder}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid {folder}/nginx.pid; events {{}}
        http {{ {scratch} access_log off;
            server {{
                listen 127.0.0.1:{port} ssl; ssl_certificate certificate.pem; ssl_certificate_key key.pem;
                location /routes/ {{ proxy_pass {server.url}/; proxy_set_header Host $http_host; }}
            }}
        }}""")
    (folder / "nginx.pid").unlink(missing_ok=True)
    proxy = subprocess.Popen(["/usr/sbin/nginx", "-e", folder / "nginx.log", "-c", folder / "nginx.conf"])
    try:
        while not (folder / "nginx.pid").exists():
            assert proxy.poll() is None, (folder / "nginx.log").read_text()
            time.sleep(0.02)
        yield proxy
    finally:
        proxy.kill()
        proxy.wait()
