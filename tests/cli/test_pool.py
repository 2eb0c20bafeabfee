"""The pool of workers: a dead worker costs only its own job, and Ctrl-C is never lost.

A fault is set off by the very event that it must coincide with. The time limits only turn a hang into a failure.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import closing, suppress
from functools import partial
from itertools import count
from pathlib import Path

import psutil
import pytest

from reportgen.cli.main import main
from reportgen.jobs import batch, pool
from reportgen.render.formats import Bundle

HANG = 120  # seconds
REPORT = batch._report
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="signals a process group and looks into pipes")


def wait_until(condition):
    deadline = time.monotonic() + HANG
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


# Faults, set up inside the command's own processes


def has_a_filled_pipe():
    import fcntl
    import termios

    for link in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            unread = int.from_bytes(fcntl.ioctl(int(link.name), termios.FIONREAD, bytes(4)), sys.byteorder)
            if link.is_fifo() and unread > 4096:
                return True
    return False


def report_that_dies_in_mid_send(task, paths, engine):
    """Variant 2's result is far larger than a pipe holds, and the parent is paused, so only its start is sent."""
    if task.variant != "2":
        return REPORT(task, paths, engine)

    def die():
        wait_until(has_a_filled_pipe)
        os.kill(os.getpid(), signal.SIGKILL)

    parent = psutil.Process().parent()
    output = Path(parent.cwd(), "output")
    wait_until(lambda: len(list(output.glob("[!.]*"))) == 8)  # all the other files
    parent.suspend()
    wait_until(lambda: parent.status() == psutil.STATUS_STOPPED)
    threading.Thread(target=die).start()
    return Bundle({paths[0]: bytes(2**25)})


def die_in_mid_send():
    batch._report = report_that_dies_in_mid_send


def interrupt_a_submission(number):
    """Submitting a job makes its future."""
    numbers, create = count(1), Future.__init__

    def interrupting(future):
        if next(numbers) == number:
            os.killpg(0, signal.SIGINT)
        create(future)

    Future.__init__ = interrupting


def interrupt_a_starting_worker():
    """The first worker to start presses Ctrl-C, before any code of ours has run in it."""
    Path("sitecustomize.py").write_text(
        "import os, signal, sys\n"
        "if 'resource_tracker' not in str(sys.orig_argv) and not os.path.exists('pressed'):\n"
        "    try: os.mkdir('pressed')\n"
        "    except OSError: pass\n"
        f"    else: os.killpg({os.getpgrp()}, signal.SIGINT)\n"
    )
    os.environ["PYTHONPATH"] = os.pathsep.join([str(Path.cwd()), os.environ["PYTHONPATH"]])


def run_command():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # tests that run in the background ignore it
    main()


@pytest.fixture
def start_batch(tmp_path):
    """Start a batch of six variants with a fault, in a session of its own."""
    started = []

    def start(fault):
        (tmp_path / "temp").mkdir()
        script = f"import test_pool; test_pool.{fault}; test_pool.run_command()"
        options = ["batch", "1", "2", "3", "4", "5", "6", "--format", "json", "--engine", "typst", "--jobs", "2"]
        environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent), "TMPDIR": str(tmp_path / "temp")}
        how = {"cwd": tmp_path, "env": environment, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        started.append(subprocess.Popen([sys.executable, "-c", script, *options], start_new_session=True, **how))
        return started[-1]

    yield start
    for process in started:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)


def messages_of(process):
    """Workers share the command's standard error, so it ends only when no orphan is left."""
    return process.communicate(timeout=HANG)[1]


@on_linux
def test_a_worker_killed_in_mid_send_costs_only_its_variant(start_batch, tmp_path):
    process = start_batch("die_in_mid_send()")
    command = psutil.Process(process.pid)
    wait_until(lambda: command.status() == psutil.STATUS_STOPPED and any(map(has_ended, command.children())))
    command.resume()
    messages = messages_of(process)
    assert process.returncode == 1 and "Traceback" not in messages
    assert "variant-2: файлы не записаны" in messages and "Готово 5 отчётов из 6" in messages
    written = {path.name for path in (tmp_path / "output").iterdir()}
    assert written == {"key.xlsx", "key.csv", "key.pdf", *(f"variant-{number}.json" for number in (1, 3, 4, 5, 6))}


@on_linux
@pytest.mark.parametrize(
    "fault", ["interrupt_a_starting_worker()", "interrupt_a_submission(1)", "interrupt_a_submission(7)"]
)
def test_ctrl_c_is_never_lost(start_batch, tmp_path, fault):
    process = start_batch(fault)
    messages = messages_of(process)
    assert process.returncode == 130 and "Прервано" in messages and "Traceback" not in messages
    assert not (tmp_path / "output" / "variant-6.json").exists()
    assert not list(tmp_path.glob("output/.*"))
    assert all(path.read_bytes().endswith(b"}\n") for path in tmp_path.glob("output/*.json"))


# The pool itself, on any system


def send_half_and_die():
    def send(pipe, message):
        pipe.write(pickle.dumps(message)[: len(message) // 2])
        pipe.flush()
        os._exit(9)

    pool._send = send
    return bytes(100_000)


def work_for_ever(mark):
    mark.touch()
    threading.Event().wait()


@pytest.fixture
def workers():
    with closing(pool.Pool(2, int)) as started:
        yield started


@pytest.mark.parametrize(
    ("job", "seconds", "error"),
    [
        (partial(os._exit, 9), None, "WorkerError"),
        (send_half_and_die, None, "WorkerError"),
        (partial(time.sleep, HANG), 0.01, "JobTimeoutError"),
    ],
    ids=["dies", "dies in mid-send", "times out"],
)
def test_a_lost_worker_is_replaced_and_takes_no_other_job_with_it(workers, tmp_path, job, seconds, error):
    other = workers.submit(partial(wait_until, (tmp_path / "go").exists))
    assert type(workers.submit(job, seconds).exception()).__name__ == error
    assert workers.submit(partial(int, "7")).result() == 7
    (tmp_path / "go").touch()
    assert other.result() is None


def test_a_jobs_exception_is_reported_without_its_data(workers):
    error = workers.submit(partial(int, "Образец")).exception()
    assert isinstance(error, pool.WorkerError) and "ValueError" in str(error) and "Образец" not in str(error)


def test_what_a_job_prints_does_not_spoil_its_result(workers):
    assert workers.submit(partial(os.write, 1, b"noise")).result() == 5


def test_closing_fails_running_and_queued_jobs_and_removes_the_workers_files(workers, tmp_path):
    folder = workers.submit(Path.cwd).result()
    futures = [workers.submit(partial(work_for_ever, tmp_path / name)) for name in "abc"]
    wait_until(lambda: len(list(tmp_path.iterdir())) == 2)
    workers.close()
    assert all(isinstance(future.exception(), pool.PoolClosedError) for future in futures)
    assert not folder.exists()


def test_a_script_needs_no_main_guard_and_its_death_ends_a_busy_worker(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import functools, os, pathlib, test_pool\n"
        "print('started', flush=True)\n"
        "mark = pathlib.Path(__file__).with_name('busy')\n"
        "test_pool.pool.Pool(1, int).submit(functools.partial(test_pool.work_for_ever, mark))\n"
        "test_pool.wait_until(mark.exists)\n"
        "os._exit(0)\n"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent), "TMPDIR": str(tmp_path)}
    done = subprocess.run([sys.executable, script], env=environment, capture_output=True, timeout=HANG, check=True)
    assert (done.stdout.split(), done.stderr) == ([b"started"], b"")
