"""--map through every front, on the invented town. Maps are fetched only from a stand-in on loopback."""

import json
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import gpxpy
import pytest
from openrouteservice.convert import decode_polyline

import evenroute
from conftest import COMMAND, load, metres_along, run
from serving import served

RULES = ["--capacity=kg=500,crates=999", "--max-day=8h", "--max-spread=30m"]


def lines_in(geojson):
    return [one["geometry"]["coordinates"] for one in geojson["features"] if one["geometry"]["type"] == "LineString"]


def test_addresses_and_a_map_give_routes_on_streets_in_every_output(town, show):
    outputs = [word for kind in ("json", "geojson", "gpx", "html") for word in ("-o", f"plan.{kind}")]
    rules = [*RULES, "--iterations=20000"]
    done = run("solve", town / "orders.csv", "--map", town / "town.osm.pbf", *rules, *outputs)
    assert "straight" not in done.stdout and "warning" not in done.stderr
    driven = [1000 * route["distance"] for route in load("plan.json")["routes"]]
    assert [metres_along(line) for line in lines_in(load("plan.geojson"))] == pytest.approx(driven, rel=0.002)
    tracks = gpxpy.parse(Path("plan.gpx").read_text()).tracks
    assert [track.length_2d() for track in tracks] == pytest.approx(driven, rel=0.005)
    page = show("plan.html")
    assert "OpenStreetMap contributors" in page.inner_text(".leaflet-control-attribution")
    colours = """() => [...document.querySelectorAll('canvas.leaflet-tile')].some((tile) =>
        new Set(new Uint32Array(tile.getContext('2d').getImageData(0, 0, 256, 256).data.buffer)).size > 20)"""
    page.wait_for_function(colours)
    assert page.is_hidden("#straight-lines")
    checked = run(
        "check", town / "points.csv", "--map", town / "town.osm.pbf", *RULES, "--plan=plan.json", "-o", "again.json"
    )
    assert "preparing" not in checked.stderr
    assert load("again.json")["total_travel"] == pytest.approx(load("plan.json")["total_travel"], abs=0.05)


def test_a_plan_on_straight_lines_says_so_beside_its_status(town, show):
    said = run("solve", town / "points.csv", *RULES, "--iterations=2000", "-o", "plan.html").stdout.splitlines()
    after_status = said[1 + next(i for i, line in enumerate(said) if line.startswith("Status"))]
    assert "straight lines" in after_status and "evenroute map get 54,2.501" in after_status
    page = show("plan.html")
    assert "on straight lines" in page.inner_text("#status") and "--map" in page.inner_text("#straight-lines")


def test_each_format_of_a_map_gives_the_same_times():
    tables = []
    for name in ("town.osm.pbf", "town.osm", "town.osm.gz", "town.osm.bz2"):
        run(
            "map", "generate", "--nodes=1000", "--customers=9", "--orders=9", "--days=1", "-o", name, "-o", "orders.csv"
        )
        run("convert", "orders.csv", "--map", name, "-o", "problem.json")
        tables.append(load("problem.json")["travel"]["matrix"])
        content = Path(name).read_bytes()
        Path(name).write_bytes(content[: len(content) * 3 // 4])
        assert "cut short" in run("convert", "orders.csv", "--map", name, "-o", "cut.json", expect=2).stderr
    assert all(table == tables[0] for table in tables) and max(tables[0][0]) > 0
    assert not Path("cut.json").exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"a,b\n1,2\n", "no OpenStreetMap file"),
        (b"<osm version='0.6'/>", "has no roads"),
        (None, "no such"),
    ],
)
def test_a_file_that_is_no_map_is_refused(town, content, cause):
    if content is not None:
        Path("map.osm.pbf").write_bytes(content)
    assert cause in run("solve", town / "points.csv", "--map=map.osm.pbf", expect=2).stderr


def test_a_map_of_somewhere_else_says_where_it_is(town):
    Path("orders.csv").write_text("customer,lat,lon\na,52.1,5.1\nb,52.2,5.1\n")
    said = run("solve", "orders.csv", "--depot=52,5", "--map", town / "town.osm.pbf", expect=2).stderr
    assert "doesn't cover the orders" in said and "map get 52.100,5.100" in said


def test_two_processes_prepare_a_map_once():
    run("map", "generate", "--nodes=40000", "-o", "town.osm.pbf")
    both = [
        subprocess.Popen([COMMAND, "map", "prepare", "town.osm.pbf"], stderr=subprocess.PIPE, text=True)
        for _ in range(2)
    ]
    said = "".join(process.communicate()[1] for process in both)
    assert [process.returncode for process in both] == [0, 0]
    assert said.count("preparing") == 3 and len(list(Path("cache").rglob("all*"))) == 3


def test_python_needs_only_the_map(town):
    problem = evenroute.read(
        town / "orders.csv", map=town / "town.osm.pbf", capacity={"kg": 500}, max_day="8h", profile="truck", weight=12
    )
    plan = evenroute.solve(problem, iterations=2000)
    plan.write("plan.geojson")
    assert sum(map(metres_along, lines_in(load("plan.geojson")))) == pytest.approx(
        1000 * plan.total_distance, rel=0.002
    )


def vroom_request(town, **vehicle):
    rows = [line.split(",")[-2:] for line in (town / "points.csv").read_text().splitlines()[1:12]]
    depot, *stops = [[float(lon), float(lat)] for lat, lon in rows]
    jobs = [{"id": number, "location": stop} for number, stop in enumerate(stops)]
    return {"vehicles": [{"id": 1, "start": depot, "end": depot, **vehicle}], "jobs": jobs, "options": {"g": True}}


def test_vrooms_format_gets_times_and_geometry(town):
    def answer(request, expect=0):
        return json.loads(run("vroom", "-g", "--map", town / "town.osm.pbf", json.dumps(request), expect=expect).stdout)

    car, bike = (answer(vroom_request(town, profile=name))["routes"][0] for name in ("driving-car", "cycling-regular"))
    assert metres_along(decode_polyline(car["geometry"])["coordinates"]) == pytest.approx(car["distance"], rel=0.005)
    assert bike["duration"] > 1.2 * car["duration"]
    assert "near no road" in answer(vroom_request(town, start=[5, 52]), 3)["error"]
    assert "car, truck, bike and foot" in answer(vroom_request(town, profile="boat"), 2)["error"]


def test_the_service_plans_on_its_map_and_survives_a_kill_while_preparing_it(town, tmp_path):
    run(
        "map",
        "generate",
        "--nodes=100000",
        "--customers=1100",
        "--orders=1100",
        "--days=1",
        "-o",
        "large.osm.pbf",
        "-o",
        "orders.csv",
    )
    files = {"problem": ("orders.csv", Path("orders.csv").read_bytes())}
    query = "iterations=2000&capacity=kg%3D500&max_day=8h"
    with served(tmp_path, "--map=large.osm.pbf") as server:
        job = server.submit(None, query, files=files)
        assert server.wait(job, lambda shown: shown.get("step") == "map")["state"] == "running"
    with served(tmp_path, "--map=large.osm.pbf") as server:
        assert server.wait(job)["status"] == "feasible"
        plan = server.ask("GET", f"{job}/plan.json")
        drawn = sum(map(metres_along, lines_in(server.ask("GET", f"{job}/plan.geojson"))))
        assert drawn == pytest.approx(1000 * plan["total_distance"], rel=0.002)
        assert server.ask("POST", f"{job}/check", plan)["total_travel"] == plan["total_travel"]
        assert server.ask("GET", f"{job}/report.json")["streets"]["street"]
        assert server.ask("POST", "/", vroom_request(town))["routes"][0]["geometry"]
        at_a_speed = server.submit(None, f"{query}&speed=30", files=files)
        server.wait(at_a_speed)
        assert server.ask("GET", f"{at_a_speed}/report.json")["straight_lines"]
        server.ask("POST", "/v1/jobs?map=large.osm.pbf", files=files, expect=400)
    assert not list(Path("cache").rglob("*.part"))


class MapServer(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_HEAD(self):
        if self.path == "/isle-latest.osm.pbf":
            self.send_response(302)
            self.send_header("Location", "/isle-2027.osm.pbf")
        else:
            self.send_response(200 if self.path in self.server.files else 404)
        self.send_header("Content-Length", str(len(self.server.files.get(self.path, b""))))
        self.end_headers()

    def do_GET(self):
        self.server.fetched.append(self.path)
        self.do_HEAD()
        self.wfile.write(self.server.files.get(self.path, b"")[: self.server.cut_at if "2027" in self.path else None])


@pytest.fixture
def maps(town):
    server = ThreadingHTTPServer(("127.0.0.1", 0), MapServer)
    url = f"http://127.0.0.1:{server.server_port}"

    def region(name, *corners):
        properties = {"id": name, "name": name.title(), "urls": {"pbf": f"{url}/{name}-latest.osm.pbf"}}
        geometry = {"type": "MultiPolygon", "coordinates": [[[*corners, corners[0]]]]}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    # The triangle is the smallest, and only its box holds the town.
    regions = [
        region("sea", [-5, 50], [10, 50], [10, 60], [-5, 60]),
        region("isle", [2, 53], [4, 53], [4, 55], [2, 55]),
        region("corner", [2.4, 54.5], [3, 54.5], [3, 53.9]),
    ]
    index = json.dumps({"type": "FeatureCollection", "features": regions}).encode()
    server.files = {"/index-v1.json": index, "/isle-2027.osm.pbf": (town / "town.osm.pbf").read_bytes()}
    server.fetched, server.cut_at, server.index = [], None, f"--map-index={url}/index-v1.json"
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def test_a_map_is_offered_and_downloaded_only_on_a_yes(maps, town):
    said = run("map", "get", town / "points.csv", maps.index, input="").stdout
    assert "'Isle', 0.1 MB" in said and maps.fetched == ["/index-v1.json"]
    run("map", "get", "54,2.5", maps.index, input="y\n")
    assert Path("isle-latest.osm.pbf").read_bytes() == (town / "town.osm.pbf").read_bytes()
    assert "'Sea'" in run("map", "get", "54,2.5", "51,-3", maps.index, input="n\n").stdout
    assert "no map in the index" in run("map", "get", "-33.9,18.4", maps.index, expect=2).stderr


def test_a_download_that_breaks_off_leaves_the_earlier_file(maps):
    Path("region.osm.pbf").write_text("earlier")
    maps.cut_at = 1000
    run("map", "get", "54,2.5", maps.index, "--yes", "-o", "region.osm.pbf", expect=4)
    assert "HTTP 404" in run("map", "get", "51,-3", maps.index, "--yes", "-o", "region.osm.pbf", expect=4).stderr
    assert [(file.name, file.read_text()) for file in Path().iterdir()] == [("region.osm.pbf", "earlier")]
