"""A real Dask scheduler and its workers, each a process on the loopback interface."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from campaign.kit import campaign, pulses, study_of, tables, until
from support import shipped

from piersim.campaign.backends import backend
from piersim.errors import AnalysisError, InputError

distributed = pytest.importorskip("distributed")

_SCHEDULER = """
import asyncio, distributed
async def serve():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0", allowed_failures=1
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
_WORKER = """
import asyncio, distributed, os, sys
async def serve():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0", nthreads=1,
        name=os.getpid(), local_directory=".",
    ) as worker:
        await worker.finished()
asyncio.run(serve())
"""


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.scheduler = self.start(_SCHEDULER)
        self.address = self.scheduler.stdout.readline().strip()

    def start(self, script, *arguments):
        command = [sys.executable, "-c", script, *arguments]
        self.processes.append(
            subprocess.Popen(
                command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
            )
        )
        return self.processes[-1]

    def add_worker(self):
        return self.start(_WORKER, self.address)


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path)
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.communicate()


def test_a_worker_killed_midway_changes_no_table(cluster):
    study = study_of(shipped().corroded(10), pulses(5), sa_g=[0.3, 0.6, 0.9, 1.2])
    workers = {worker.pid: worker for worker in (cluster.add_worker(), cluster.add_worker())}

    def busy_with_a_curve(dask_scheduler):
        done = sum(prefix.state_counts["memory"] for prefix in dask_scheduler.task_prefixes.values())
        return [worker.name for worker in dask_scheduler.workers.values() if worker.processing and done >= 2]

    with distributed.Client(cluster.address, set_as_default=False) as client, ThreadPoolExecutor() as thread:
        client.wait_for_workers(2)
        running = thread.submit(campaign, study, scheduler=cluster.address)
        busy = until(lambda: client.run_on_scheduler(busy_with_a_curve) or running.done())
        assert not running.done()
        workers[busy[0]].kill()
        results = running.result()
    assert tables(results) == tables(campaign(study))


def test_tasks_wait_for_a_lone_late_worker_and_a_lost_cluster_is_an_error(cluster):
    with backend(1, cluster.address) as dispatch:
        waiting = dispatch([os.getpid] * 3)
        worker = cluster.add_worker()
        assert list(waiting) == [worker.pid] * 3
        cluster.add_worker()
        with pytest.raises(AnalysisError, match="lost a task"):
            list(dispatch([partial(os._exit, 1)]))
    with pytest.raises(AnalysisError, match="was lost"), backend(1, cluster.address) as dispatch:
        waiting = dispatch([os.getpid])
        cluster.scheduler.kill()
        list(waiting)


def test_an_address_that_is_none_is_bad_input():
    with pytest.raises(InputError, match="--scheduler nonsense://"), backend(1, "nonsense://127.0.0.1"):
        pass
