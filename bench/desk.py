"""How soon the desk opens a large plan, and prices a drag, in a real browser."""

import json
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from playwright.sync_api import Page, sync_playwright

from harness import Bench, measured

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
DRAGS = 20
# Both by the page's own clock: from the start of its loading, or from the pointer's move, to the frame that shows it.
WATCH = """
window.seen = {};
const afterPaint = (note) => requestAnimationFrame(() => setTimeout(note));
addEventListener("pointermove", (event) => (seen.moved = event.timeStamp), true);
new MutationObserver(() => {
  const parts = ["#lanes .service", "#map .pin", "#map .leaflet-tile"];
  if (!seen.opening && parts.every((part) => document.querySelector(part))) {
    seen.opening = true;
    afterPaint(() => (seen.opened = performance.now()));
  }
  const price = document.querySelector("#ghost [data-cost]")?.textContent;
  if (price && price !== seen.price) afterPaint(() => (seen.priced = performance.now() - seen.moved));
  seen.price = price;
}).observe(document, { subtree: true, childList: true, characterData: true });
"""


def _ask(url: str, body: bytes | None = None) -> Any:
    with urlopen(url, body) as response:
        return json.load(response)


def _drag_times(page: Page, to_other_day: bool) -> list[float]:
    """Milliseconds for one stop, held over one driver's name after another."""
    page.locator("#lanes .service").first.hover()
    page.mouse.down()
    if to_other_day:
        page.locator("[data-day]").nth(1).hover()
        page.wait_for_selector("[data-day]:nth-child(2)[aria-pressed=true]")
    times = []
    for drag in range(DRAGS):
        box = page.locator("#lanes .name").nth(1 + drag % 8).bounding_box()
        assert box
        page.evaluate("seen.priced = 0")
        page.mouse.move(box["x"] + 20, box["y"] + 10)
        times.append(float(page.wait_for_function("() => seen.priced").json_value()))
    page.keyboard.press("Escape")
    page.mouse.up()
    return times


def _measure(url: str, job: str) -> list[list[object]]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        opening = []
        for _ in range(5):
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.add_init_script(WATCH)
            with page.expect_response("**/price"):
                page.goto(f"{url}/#job={job}")
            opening.append(float(page.wait_for_function("() => seen.opened").json_value()))
            if len(opening) < 5:
                page.close()
        runs = {"opening the plan": opening}
        runs["a drag within the day"] = _drag_times(page, False)
        runs["a drag to another day"] = _drag_times(page, True)
    return [[name, times[0], statistics.median(times), max(times)] for name, times in runs.items()]


def large_plan(bench: Bench) -> None:
    """A week of 3,000 orders at 2,000 addresses on a generated map, with 60 drivers, breaks and a limit of 1 h."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        size = ["--nodes=100000", "--customers=2000", "--orders=3000"]
        measured([bench.command.resolve(), "map", "generate", *size, "-o", "town.osm.pbf", "-o", "orders.csv"], folder)
        words = ["env", f"XDG_CACHE_HOME={folder}", str(bench.command.resolve()), "serve", "--port=0"]
        words += ["--data-dir=data", "--map=town.osm.pbf", "--map-index=none"]
        with subprocess.Popen(
            words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                assert server.stdout
                url = re.findall(r"http://[\d.:]+", server.stdout.readline())[0]
                rules = "drivers=60&use_all_drivers=true&capacity=kg=600&max_spread=1h&break=30m+at+11:30-14:00"
                job = _ask(f"{url}/v1/jobs?{rules}&time_limit=10", (folder / "orders.csv").read_bytes())["id"]
                while _ask(f"{url}/v1/jobs/{job}")["state"] in ("queued", "running"):
                    time.sleep(0.2)
                plan = _ask(f"{url}/v1/jobs/{job}/plan.json")
                rows = _measure(url, job)
            finally:
                server.terminate()
    about = f"The plan is {plan['status']}, with {len(plan['drivers'])} drivers and {len(plan['routes'])} routes."
    bench.table("desk", ["ms for", "the first time", "median", "most"], rows, about)
