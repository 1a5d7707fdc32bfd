"""The package for Python beside NetworKit and the command. Prints Markdown rows.

Usage: package.py FOLDER
"""

import json
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import median

import networkit
import throng_social as throng
from measuring import LFR, networkit_lfr, on_two_threads, row, timed

RUNS = 5
FIRST_TOWN = """
import pandas, time
start = time.perf_counter()
import throng_social
throng_social.generate("town").users
print(time.perf_counter() - start)
"""


def lfr() -> None:
    def ours(settings: dict[str, object]) -> object:
        data = throng.generate(**LFR, users=100_000, set=settings)
        return data.users, data.links

    networkit.setNumberOfThreads(1)
    os.environ["RAYON_NUM_THREADS"] = "1"
    for what, settings in [("with people", {}), ("without", {"people.invent": False})]:
        turns = [(timed(partial(ours, settings))[0], timed(networkit_lfr)[0]) for _ in range(RUNS)]
        seconds, other = map(median, zip(*turns, strict=True))
        times = [f"{1000 * seconds:.0f} ms", f"NetworKit {1000 * other:.0f} ms"]
        what = f"LFR, 100,000 users, to two pandas frames, {what}"
        row(what, *times, f"{other / seconds:.1f}×", "15×", other >= 15 * seconds)


def million(folder: Path) -> None:
    network = {"model": "growth", "users": 1_000_000, "links": 10_000_000}
    script = f"import throng_social as t; dict(t.generate(set={{'network': {network}}}).arrow)"
    seconds, mebibytes = on_two_threads([sys.executable, "-c", script])
    command = ["generate", f"--set=network={json.dumps(network)}", "-q", "--out", folder]
    other, _ = on_two_threads([os.environ["THRONG"], *command])
    shutil.rmtree(folder)
    row(
        "1 M users and 10 M links, to every table in Arrow",
        f"{seconds:.1f} s, {mebibytes:.0f} MiB",
        f"the command to CSV {other:.1f} s",
        f"{seconds / other:.2f}× the time",
        "1.1× and 1.5 GiB",
        seconds <= 1.1 * other and mebibytes <= 1536,
    )


def first_town() -> None:
    program = [sys.executable, "-c", FIRST_TOWN]
    seconds = median(float(subprocess.check_output(program)) for _ in range(RUNS))
    row("The import and a first `town`", f"{1000 * seconds:.0f} ms", "", "", "1 s", seconds < 1)


million(Path(sys.argv[1], "million"))
lfr()
first_town()
