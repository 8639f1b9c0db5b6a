import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from nzero import BadInput, load
from nzero.batch import Batch, Settings
from nzero.registry import default_registry

MIXED = """
problem: formula
params: {term: 'Sum(k^p*x^k, (k, 0, n))'}
for: {p: 0..5}
---
problem: formula
params: {term: 1/(n - 3)}
---
problem: formula
params: {term: floor(n/7)}
claim: 0
"""
TROUBLE = """
import os, pathlib, time, flint
from nzero.plugin import problem

@problem(degree=1)
def stuck(n):
    pathlib.Path("stuck.tmp").write_text(str(os.getpid()))
    os.replace("stuck.tmp", "stuck")
    return flint.fmpz(2**521 - 1).__mul__(2**607 - 1).factor()

@problem(degree=1)
def dies(n):
    print("noise")
    os._exit(7)

@problem(degree=1)
def stalls_once(n):
    if not os.path.exists("stalled"):
        pathlib.Path("stalled.tmp").write_text(str(os.getppid()))
        os.rename("stalled.tmp", "stalled")
        time.sleep(100)
    return n
"""
EASY = "problem: formula\nparams: {term: n}\n"
NZERO = [sys.executable, "-m", "nzero"]


def results(done):
    return [(result["status"], result["reason"]) for result in json.loads(done.stdout)]


def wait_for(name):
    deadline = time.monotonic() + 90
    while not Path(name).exists():
        assert time.monotonic() < deadline, f"{name} never appeared"
        time.sleep(0.05)


def test_workers_give_the_same_output(run, write):
    alone = run("prove", write("s.yaml", MIXED))
    parallel = run("prove", "s.yaml", "-j", "2")
    assert "6 proved" in alone.stdout
    assert (parallel.stdout, parallel.stderr, parallel.exit_code) == (alone.stdout, alone.stderr, 2)


def test_a_timeout_stops_native_code_and_a_dead_worker_stops_nothing(run, write):
    spec = write("s.yaml", f"problem: stuck\n---\n{EASY}---\nproblem: dies\n---\n{EASY}")
    done = run("prove", spec, "--json", "--timeout", "2", "--plugin", write("p.py", TROUBLE))
    stuck, first, dead, second = results(done)
    assert stuck[0] == "unknown" and "time ran out" in stuck[1]
    assert dead[0] == "unknown" and "exit code 7" in dead[1]
    assert first == second == ("proved", None) and done.exit_code == 1


@pytest.mark.parametrize(("workers", "finished"), [("1", 1), ("2", 2)])
def test_ctrl_c_keeps_the_finished_results(write, workers, finished):
    write("s.yaml", f"{EASY}---\nproblem: stalls-once\n---\n{EASY}---\nproblem: stuck\n")
    options = ["--json", "-o", "r.json", "-j", workers, "--plugin", write("p.py", TROUBLE)]
    process = subprocess.Popen(
        [*NZERO, "prove", "s.yaml", *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for("stalled" if workers == "1" else "stuck")
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert process.returncode == 130 and b"Traceback" not in errors
    assert json.loads(output) == json.loads(Path("r.json").read_text())
    assert [result["status"] for result in json.loads(output)].count("proved") >= finished


def test_a_cluster_from_no_worker_to_a_killed_one_and_ctrl_c(run, write, monkeypatch):
    pytest.importorskip("distributed")
    write("s.yaml", f"{MIXED}---\nproblem: stalls-once\n---\n{MIXED}")
    options = ["prove", "s.yaml", "--plugin", write("p.py", TROUBLE)]
    dask, quiet = [sys.executable, "-m", "dask"], {"stderr": subprocess.DEVNULL}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    scheduler = [*dask, "scheduler", *local, "--port", "0", "--scheduler-file", "cluster.json"]
    worker = [*dask, "worker", *local, "--no-nanny", "--nthreads", "1"]
    processes = [subprocess.Popen(scheduler, **quiet)]
    try:
        wait_for("cluster.json")
        while not (text := Path("cluster.json").read_text()).rstrip().endswith("}"):
            time.sleep(0.05)
        address = ["--scheduler", json.loads(text)["address"]]
        with monkeypatch.context() as patch:
            patch.setattr("nzero.batch.cluster.WORKER_SECONDS", 0.1)
            assert "has no workers" in run(*options, *address).stderr
        for _ in range(2):
            processes.append(
                subprocess.Popen([*worker, "--scheduler-file", "cluster.json"], **quiet)
            )
        command = [*NZERO, *options, *address]
        processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **quiet))
        wait_for("stalled")
        victim = int(Path("stalled").read_text())
        assert victim in [process.pid for process in processes[1:3]]
        os.kill(victim, signal.SIGKILL)
        output, _ = processes[-1].communicate(timeout=120)

        command = [*NZERO, "prove", write("t.yaml", "problem: stuck"), *options[2:], *address]
        processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, **quiet))
        wait_for("stuck")
        job = pytest.importorskip("psutil").Process(int(Path("stuck").read_text()))
        processes[-1].send_signal(signal.SIGINT)
        assert processes[-1].wait(60) == 130
        job.wait(60)  # it raises if the job runs on

        with Batch(default_registry(), Settings(), scheduler=address[1]) as batch:
            for process in processes[1:3]:
                process.kill()
            monkeypatch.setattr("nzero.batch.cluster.WORKER_SECONDS", 0.1)
            with pytest.raises(BadInput, match="has no workers"):
                list(batch.run(load({"problem": "formula", "params": {"term": "n"}})))
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert output == run(*options).stdout
    assert "13 proved" in output
