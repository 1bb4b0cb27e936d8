import os
import signal

import pytest
from distributed import Client, LocalCluster

import evenroute
from conftest import EXAMPLES, ROOT

EFFORT = {"iterations": 60_000, "seed": 3}


@pytest.fixture
def client(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "build/python"))
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as connected:
        yield connected


class KillsAWorker:
    """An executor that ends one worker's process as soon as the first task is done."""

    def __init__(self, client):
        self.executor = client.get_executor(pure=False)
        self.victims = list(client.run(os.getpid).values())[:1]

    def submit(self, *task):
        future = self.executor.submit(*task)
        future.add_done_callback(lambda _: self.victims and os.kill(self.victims.pop(), signal.SIGKILL))
        return future


def test_a_cluster_gives_the_plans_of_a_local_run_even_if_a_worker_dies(client):
    problems = [evenroute.generate(40, 5, seed=seed).with_rules(max_spread=10) for seed in range(8)]
    local = [plan.to_dict() for plan in evenroute.solve_many(problems, **EFFORT)]
    assert [plan.to_dict() for plan in evenroute.solve_many(problems, client.get_executor(), **EFFORT)] == local
    killer = KillsAWorker(client)
    assert [plan.to_dict() for plan in evenroute.solve_many(problems, killer, **EFFORT)] == local
    assert not killer.victims


def test_days_routed_apart_are_balanced_together(client):
    problem = evenroute.read(EXAMPLES / "orders.xlsx", depot=(52.112, 5.058), speed=35, max_spread="1h")
    plan = evenroute.solve_by_days(problem, client.get_executor(), threads=1, **EFFORT)
    assert plan.valid
    assert plan.to_dict() == evenroute.solve_by_days(problem, threads=1, **EFFORT).to_dict()
    with pytest.raises(evenroute.InputError, match="max_drivers_per_customer"):
        evenroute.solve_by_days(problem.with_rules(max_drivers_per_customer=2))
