"""One day of an instance, solved by another open solver on one thread with its recommended settings."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from instances import DEPOT, Instance

Tours = list[list[int]]
PACKAGES = {"pyvrp": "pyvrp", "hgs": "hygese", "vroom": "pyvroom", "ortools": "ortools"}
TITLES = {"pyvrp": "PyVRP", "hgs": "HGS-CVRP", "vroom": "VROOM", "ortools": "OR-Tools"}
SCALES = {"nearest": 1, "dimacs": 10, "tenth": 10, "none": 1000}


@dataclass
class Day:
    """Whole numbers, as the peers need. Node 0 is the depot."""

    points: list[tuple[float, float]]
    matrix: list[list[int]]
    demand: list[int]
    service: list[int]
    windows: list[tuple[int, int]]
    capacity: int
    max_day: int | None
    vehicles: int


def _pyvrp(day: Day, seconds: float, seed: int) -> Tours:
    import numpy as np
    import pyvrp
    from pyvrp.stop import MaxRuntime

    def window(node: int) -> dict[str, int]:
        return dict(zip(("tw_early", "tw_late"), day.windows[node], strict=True)) if day.windows else {}

    clients = [
        pyvrp.Client(node, [day.demand[node]], service_duration=day.service[node], **window(node))
        for node in range(1, len(day.demand))
    ]
    limit = {"shift_duration": day.max_day} if day.max_day else {}
    fleet = pyvrp.VehicleType(day.vehicles, [day.capacity], **window(0), **limit)
    matrix = np.array(day.matrix)
    places = [pyvrp.Location(x, y) for x, y in day.points]
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0, **window(0))], [fleet], [matrix], [matrix])
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in best.routes()]


def _hgs(day: Day, seconds: float, seed: int) -> Tours:
    import hygese

    left, bottom = min(x for x, _ in day.points), min(y for _, y in day.points)
    data = {
        "x_coordinates": [x - left for x, _ in day.points],
        "y_coordinates": [y - bottom for _, y in day.points],
        "distance_matrix": day.matrix,
        "demands": day.demand,
        "service_times": day.service,
        "vehicle_capacity": day.capacity,
        "duration_limit": day.max_day,
        "num_vehicles": day.vehicles,
    }
    if day.max_day or max(map(max, day.matrix)) > 10_000:
        # HGS takes real numbers, and its penalties expect legs of ordinary size.
        unit = SCALES["none"]
        data["distance_matrix"] = [[leg / unit for leg in row] for row in day.matrix]
        data["service_times"] = [time / unit for time in day.service]
        data["duration_limit"] = day.max_day / unit if day.max_day else None
    solver = hygese.Solver(hygese.AlgorithmParameters(timeLimit=seconds, seed=seed), verbose=False)
    return [list(route) for route in solver.solve_cvrp(data, rounding=False).routes]


def _vroom(day: Day, seconds: float, _seed: int) -> Tours:
    import vroom

    problem = vroom.Input()
    problem.set_durations_matrix(profile="car", matrix_input=day.matrix)
    span = day.windows[0] if day.windows else (0, day.max_day) if day.max_day else None
    shift = {"time_window": vroom.TimeWindow(*span)} if span else {}
    for vehicle in range(day.vehicles):
        problem.add_vehicle(vroom.Vehicle(vehicle, start=0, end=0, capacity=[day.capacity], **shift))
    for node in range(1, len(day.demand)):
        window = {"time_windows": [vroom.TimeWindow(*day.windows[node])]} if day.windows else {}
        job = vroom.Job(node, location=node, default_service=day.service[node], delivery=[day.demand[node]], **window)
        problem.add_job(job)
    steps = problem.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    jobs = steps[steps["type"] == "job"]
    return [[int(node) for node in route["location_index"]] for _, route in jobs.groupby("vehicle_id")]


def _ortools(day: Day, seconds: float, _seed: int) -> Tours:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    nodes = pywrapcp.RoutingIndexManager(len(day.demand), day.vehicles, 0)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(day.matrix))
    model.AddDimension(model.RegisterUnaryTransitVector(day.demand), 0, day.capacity, True, "load")
    if horizon := day.windows[0][1] if day.windows else day.max_day:
        busy = [[leg + service for leg in row] for row, service in zip(day.matrix, day.service, strict=True)]
        model.AddDimension(model.RegisterTransitMatrix(busy), horizon if day.windows else 0, horizon, True, "time")
        for node, window in enumerate(day.windows[1:], 1):
            model.GetDimensionOrDie("time").CumulVar(nodes.NodeToIndex(node)).SetRange(*window)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.AUTOMATIC
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(seconds * 1000))
    solution = model.SolveWithParameters(settings)
    tours: Tours = []
    for vehicle in range(day.vehicles if solution else 0):
        tours.append([])
        index = model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            tours[-1].append(nodes.IndexToNode(index))
    return tours


SOLVERS: dict[str, Callable[[Day, float, int], Tours]] = {
    "pyvrp": _pyvrp,
    "hgs": _hgs,
    "vroom": _vroom,
    "ortools": _ortools,
}


def solve_day(peer: str, instance: Instance, day: int, seconds: float, fleet: int | None = None) -> list[list[str]]:
    """The peer's routes. Building its matrix is not counted against its time."""
    names = [DEPOT, *instance.days[day]]
    visits = list(instance.days[day].values())
    scale = SCALES[instance.rounding]
    # Unrounded legs are rounded up, so that what the peer finds within a limit truly is.
    whole = math.ceil if instance.rounding == "none" else round
    full_loads = math.ceil(sum(visit.demand for visit in visits) / instance.capacity)
    problem = Day(
        points=[instance.points[name] for name in names],
        matrix=[[whole(instance.leg(a, b) * scale) for b in names] for a in names],
        demand=[0] + [round(visit.demand) for visit in visits],
        service=[0] + [round(visit.service * scale) for visit in visits],
        windows=[(round(w[0] * scale), round(w[1] * scale)) for n in names if (w := instance.windows.get(n))],
        capacity=round(instance.capacity),
        max_day=round(instance.max_day * scale) if instance.max_day < math.inf else None,
        vehicles=fleet or instance.fleet or math.ceil(1.3 * full_loads) + 3,
    )
    return [[names[node] for node in tour] for tour in SOLVERS[peer](problem, seconds, 1) if tour]
