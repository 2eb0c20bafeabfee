"""Time whole processes against the peers, in turns, and print the table of docs/performance.md."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median

import psutil

OURS = [sys.executable, "-m", "reportgen"]
PEER = [sys.executable, str(Path(__file__).resolve().with_name("peer.py"))]
BATCH, PEER_BATCH = "`batch` of 30", "XeLaTeX script 30 times, two at once"
# For each job: the peer that it is held to, and the most that their ratio may be.
TARGETS = {
    "`report 12`": {"XeLaTeX script": 1.0, "Typst script": 1.5},
    "`solve 12`": {"Typst script": 0.25},
    "`check`": {"Typst script": 0.25},
    "`--help`": {"Typst script": 0.1},
    BATCH: {PEER_BATCH: 0.7},
}
Job = Callable[[], None]


def run(*command: str) -> None:
    """In a new folder, so that nothing is left from an earlier run. `check` exits with 1 on finding its slip."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if done.returncode != ("check" in command):
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr.decode(errors='replace')}")


def peer_batch() -> None:
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: run(*PEER, "xelatex"), range(30)))


def seconds(job: Job) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def peak_megabytes(job: Job) -> float:
    """The resident memory of all of a job's processes together. Watching slows it, so this run is not timed."""
    peak = 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(job)
        while not running.done():
            with suppress(psutil.Error):
                peak = max(peak, sum(child.memory_info().rss for child in psutil.Process().children(recursive=True)))
            time.sleep(0.01)
        running.result()
    return peak / 2**20


def measure(jobs: dict[str, Job], rounds: int) -> dict[str, tuple[float, float]]:
    memory = {name: peak_megabytes(job) for name, job in jobs.items()}  # this also warms the disk cache
    times = [{name: seconds(job) for name, job in jobs.items()} for _ in range(rounds)]
    return {name: (median(each[name] for each in times), memory[name]) for name in jobs}


def print_rows(measured: dict[str, tuple[float, float]]) -> None:
    for name, (took, memory) in measured.items():
        ratios = [
            f"{took / measured[peer][0]:.2f} × {peer.split()[0]} (at most {most})"
            if peer in measured
            else f"{peer} is absent"
            for peer, most in TARGETS.get(name, {}).items()
        ]
        print(f"| {name} | {took:.2f} | {memory:.0f} | {'; '.join(ratios)} |", flush=True)


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the batches, which take many minutes")
    quick = parser.parse_args().quick
    answers, table = folder / "answers.yaml", folder / "variants.csv"
    answers.write_text("variant: 12\nH_p: 10.7\nQ_A: 3.07\nH_A: 35\neta_A: 0.327\nN_A: 3.22\nH_A3: 30.4\nn_x: 1160\n")
    commands = {"`report 12`": ["report", "12"], "`solve 12`": ["solve", "12"], "`check`": ["check", str(answers)]}
    jobs: dict[str, Job] = {
        name: partial(run, *OURS, *words) for name, words in (commands | {"`--help`": ["--help"]}).items()
    }
    batches: dict[str, Job] = {BATCH: partial(run, *OURS, "batch", "--jobs", "2")}
    if shutil.which("xelatex"):
        jobs["XeLaTeX script"], batches[PEER_BATCH] = partial(run, *PEER, "xelatex"), peer_batch
    if find_spec("typst"):
        jobs["Typst script"] = partial(run, *PEER, "typst")
    print("| Job | Median, s | Peak, MB | Ratio |\n|---|---|---|---|")
    print_rows(measure(jobs, 9))
    if not quick:
        print_rows(measure(batches, 3))
        run(*OURS, "generate", "--count", "300", "--out", str(table))
        memory = peak_megabytes(partial(run, *OURS, "batch", "--table", str(table), "--jobs", "2"))
        print(f"| `batch` of 300 | | {memory:.0f} | |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
