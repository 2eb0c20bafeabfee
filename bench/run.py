"""Time whole processes against the peers, in turns, and print the table of docs/performance.md."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import psutil

OURS = [sys.executable, "-m", "reportgen"]
PEER = [sys.executable, str(Path(__file__).resolve().with_name("peer.py"))]
TYPST_SCRIPT, XELATEX_SCRIPT = "Typst script", "XeLaTeX script"
XELATEX_BATCH = "XeLaTeX script 30 times, two at once"
BY_TYPST, BY_WEASYPRINT = "`report 12 --engine typst`", "`report 12 --engine weasyprint`"
FIRST_RUN = "`report 12 --engine typst`, empty cache"
TYPST_BATCH, WEASYPRINT_BATCH = "`batch --engine typst` of 30", "`batch --engine weasyprint` of 30"
# For each job: the peer that it is held to, and the most that their ratio may be.
TARGETS = {
    BY_TYPST: (TYPST_SCRIPT, 0.5),
    FIRST_RUN: (TYPST_SCRIPT, None),
    BY_WEASYPRINT: (XELATEX_SCRIPT, 1.0),
    "`solve 12`": (TYPST_SCRIPT, 0.25),
    "`check`": (TYPST_SCRIPT, 0.25),
    "`--help`": (TYPST_SCRIPT, 0.1),
    TYPST_BATCH: (TYPST_SCRIPT, 4.0),
    WEASYPRINT_BATCH: (XELATEX_BATCH, 0.7),
}
Job = Callable[[], None]


def run(*command: str, empty_cache: bool = False) -> None:
    """In a new folder, so that no output is left from an earlier run. `check` exits with 1 on finding its slip."""
    # An installed program has its bytecode, and so has its peer.
    setting = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryDirectory() as folder:
        if empty_cache:
            setting["XDG_CACHE_HOME"] = folder
        done = subprocess.run(command, cwd=folder, env=setting, capture_output=True, check=False)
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


def ratio(name: str, measured: dict[str, tuple[float, float]]) -> str:
    if name not in TARGETS:
        return ""
    peer, most = TARGETS[name]
    if peer not in measured:
        return f"{peer} is absent"
    target = f" (at most {most})" if most else ""
    return f"{measured[name][0] / measured[peer][0]:.2f} × {peer.split()[0]}{target}"


def print_rows(measured: dict[str, tuple[float, float]]) -> None:
    for name, (took, memory) in measured.items():
        print(f"| {name} | {took:.2f} | {memory:.0f} | {ratio(name, measured)} |", flush=True)


def ours(command: str, *paths: Path, empty_cache: bool = False) -> Job:
    return partial(run, *OURS, *command.split(), *map(str, paths), empty_cache=empty_cache)


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the long batches, which take many minutes")
    quick = parser.parse_args().quick
    answers, table = folder / "answers.yaml", folder / "variants.csv"
    answers.write_text("variant: 12\nH_p: 10.7\nQ_A: 3.07\nH_A: 35\neta_A: 0.327\nN_A: 3.22\nH_A3: 30.4\nn_x: 1160\n")
    jobs = {
        BY_TYPST: ours("report 12 --engine typst"),
        FIRST_RUN: ours("report 12 --engine typst", empty_cache=True),
        BY_WEASYPRINT: ours("report 12 --engine weasyprint"),
        "`solve 12`": ours("solve 12"),
        "`check`": ours("check", answers),
        "`--help`": ours("--help"),
        TYPST_BATCH: ours("batch --engine typst --jobs 2"),
        TYPST_SCRIPT: partial(run, *PEER, "typst"),
    }
    long_jobs = {WEASYPRINT_BATCH: ours("batch --engine weasyprint --jobs 2")}
    if shutil.which("xelatex"):
        jobs[XELATEX_SCRIPT] = partial(run, *PEER, "xelatex")
        long_jobs[XELATEX_BATCH] = peer_batch
    print("| Job | Median, s | Peak, MB | Ratio |\n|---|---|---|---|")
    print_rows(measure(jobs, 9))
    if not quick:
        print_rows(measure(long_jobs, 3))
        ours("generate --count 300 --out", table)()
        memory = peak_megabytes(ours("batch --engine typst --jobs 2 --table", table))
        print(f"| `batch --engine typst` of 300 | | {memory:.0f} | |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
