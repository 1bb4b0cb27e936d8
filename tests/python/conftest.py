import itertools
import json
import math
import resource
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
COMMAND = ROOT / "build/bin/evenroute"
EXAMPLES = ROOT / "examples"
WHERE = ["--depot", "52.112,5.058", "--speed", "35"]
DEMO = [EXAMPLES / "orders.csv", "--roster", EXAMPLES / "roster.csv", *WHERE, "--max-spread", "1h"]


def run(*words, expect=0, **options):
    done = subprocess.run(
        [COMMAND, *map(str, words)], capture_output=True, text=True, check=False, timeout=120, **options
    )
    assert done.returncode in (expect if isinstance(expect, tuple) else (expect,)), done.stdout + done.stderr
    return done


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def load(file):
    return json.loads(Path(file).read_text())


def metres_along(line):
    """Of a line of longitudes and latitudes."""
    steps = [((x2 - x1) * math.cos(math.radians(y1)), y2 - y1) for (x1, y1), (x2, y2) in itertools.pairwise(line)]
    return 111_195 * sum(math.hypot(*step) for step in steps)


def libreoffice(file, kind, folder):
    as_utf8 = ["--infilter=CSV:44,34,76"] if file.suffix == ".csv" else []
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    words = ["soffice", profile, "--headless", *as_utf8, "--convert-to", kind, "--outdir", folder, file]
    subprocess.run(words, check=True, capture_output=True, timeout=120)
    return folder / f"{file.stem}.{kind}"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")


@pytest.fixture
def small():
    run("generate", "--customers", 6, "--days", 2, "-o", "small.json")
    return ["small.json", "--drivers", 2, "--max-spread", 4]


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A folder with the example week's plan in every format."""
    folder = tmp_path_factory.mktemp("demo")
    outputs = [word for kind in ("json", "xlsx", "csv", "html", "geojson") for word in ("-o", folder / f"plan.{kind}")]
    run("solve", *DEMO, "--iterations", 200_000, "--threads", 2, *outputs)
    return folder


QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
OWN_CERTIFICATE = "--ignore-certificate-errors"  # the tests' proxy signs its own


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[*QUIET, OWN_CERTIFICATE])


@pytest.fixture
def show(browser):
    """Opens a report. The test fails if the page logs an error or asks for anything."""
    page = browser.new_page()
    trouble = []
    page.on("console", lambda message: trouble.append(message.text) if message.type == "error" else None)
    page.on("pageerror", trouble.append)
    page.route("http*://**", lambda route: (trouble.append(route.request.url), route.abort()))
    page.on("request", lambda request: None if request.is_navigation_request() else trouble.append(request.url))

    def open_report(file):
        page.goto(Path(file).resolve().as_uri())
        return page

    yield open_report
    page.close()
    assert trouble == []


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """A folder with an invented town.osm.pbf, and orders.csv at its addresses; points.csv has their coordinates too."""
    folder = tmp_path_factory.mktemp("town")
    size = ["--nodes=6000", "--customers=60", "--orders=120", "--days=3", "-o", folder / "town.osm.pbf"]
    run("map", "generate", *size, "-o", folder / "orders.csv")
    run("map", "generate", *size, "-o", folder / "points.csv", "--coordinates")
    return folder
