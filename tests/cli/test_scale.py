import os
import signal
import subprocess
import sys
import time

import pytest
from distributed import LocalCluster

KBMT = [sys.executable, "-m", "kbmt", "analyze", "--lines"]
LOOP = "(phase asides) (rule a ((#word.0, ping) (#word.0, pong))) (rule b ((#word.0, pong) (#word.0, ping)))"


def sentences(count):
    return "".join(f"The cobot gave Ann {number} apples.\n" if number % 100 else "ping\n" for number in range(count))


def call(*arguments):
    done = subprocess.run([*KBMT, *map(str, arguments)], capture_output=True, timeout=300)
    return done.returncode, done.stdout, done.stderr


@pytest.fixture
def workload(here, project):
    folder = project(LOOP, '[cobot] "cobot(icl>robot)" (pos=noun)')
    return lambda count: ["--kb", folder, "-f", here("text.txt", sentences(count))]


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--format", "json", "--trace", "minimal"],
        ["--format", "turtle"],
        ["--stop-after", "syntax"],
        ["-f", "missing"],
    ],
)
def test_jobs_keep_the_order_and_the_bytes(workload, options):
    arguments = [*workload(600), *options]
    alone = call(*arguments)
    assert call(*arguments, "--jobs", 3) == alone
    assert alone[1].count(b"Ann 599") == 1


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("interrupt, status", [(True, 130), (False, 0)], ids=["ctrl-c", "closed pipe"])
def test_a_run_stops_cleanly(here, jobs, interrupt, status):
    path = here("text.txt", "Tom sleeps.\n" * 500_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    listening = {
        "start_new_session": True,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    }
    with subprocess.Popen([*KBMT, "--jobs", jobs, "-f", path], **pipes, **listening) as process:
        assert process.stdout.readline() == b"[D]\n"
        if interrupt:
            os.killpg(process.pid, signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", status)
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_a_cluster_loses_no_sentence_when_a_worker_is_killed(workload, tmp_path, monkeypatch):
    arguments = workload(2000)
    monkeypatch.chdir("/")  # so that the workers cannot see the project folder by its name
    with LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        monkeypatch.chdir(tmp_path)
        command = [*KBMT, *map(str, arguments), "--scheduler", cluster.scheduler_address]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0) as process:
            first = process.stdout.read(1)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
            time.sleep(0.2)
            assert first + process.stdout.read() == call(*arguments)[1]
        words = [*workload(3), "--format", "conllu"]
        assert b"\tiobj\t" in (shown := call(*words, "--scheduler", cluster.scheduler_address)[1])
        assert shown == call(*words)[1]


def test_a_missing_extra_names_its_install_command(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = run("analyze", "--scheduler", "tcp://127.0.0.1:1", "Tom sleeps.")
    assert result.exit_code == 2 and "pip install" in result.stderr


def test_the_profile_counts_each_phase_and_rule(run):
    result = run("analyze", "--profile", "--lines", input="Tom sleeps.\n" * 7)
    assert ["7", "subjects"] in [line.split()[2:] for line in result.stderr.splitlines()]
    assert ".rules:" in result.stderr and result.stdout.count("{unl}") == 7
