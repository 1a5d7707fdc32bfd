"""A society beside SynthPops, and at a million people. Prints Markdown rows.

Usage: compare.py FOLDER
"""

import contextlib
import io
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

PEOPLE, RUNS = 20_000, 5


def command(people: int, threads: int) -> tuple[float, float]:
    """The seconds to every file of the preset, and the most memory in MiB."""
    words = [os.environ["THRONG"], "generate", "--preset=society", "--quiet"]
    words += [f"--set=network.users={people}", f"--out={sys.argv[1]}/society"]
    start = time.perf_counter()
    child = os.posix_spawn(words[0], words, os.environ | {"RAYON_NUM_THREADS": str(threads)})
    _, status, usage = os.wait4(child, 0)
    assert status == 0
    unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
    return time.perf_counter() - start, usage.ru_maxrss / unit


def in_memory() -> None:
    recipe = f'{{"network": {{"model": "society", "users": {PEOPLE}}}}}'
    words = [os.environ["THRONG_STOPWATCH"], recipe]
    subprocess.run(
        words, env=os.environ | {"RAYON_NUM_THREADS": "1"}, check=True, capture_output=True
    )


def peer() -> None:
    import synthpops

    place = {"country_location": "usa", "state_location": "Washington", "location": "seattle_metro"}
    with contextlib.redirect_stdout(io.StringIO()):
        assert len(synthpops.Pop(n=PEOPLE, use_default=True, **place).popdict) == PEOPLE


def median_time(work: Callable[[], object]) -> float:
    def seconds() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(seconds() for _ in range(RUNS))


def row(cells: list[str], target: str, is_met: bool) -> None:
    print(f"| {' | '.join(cells)} | {target}: {'met' if is_met else 'MISSED'} |", flush=True)


# A child starts with its parent's memory, so these run before SynthPops is imported.
turns = [(command(100_000, 2), command(1_000_000, 2)) for _ in range(3)]
(small, _), (large, memory) = (sorted(runs)[1] for runs in zip(*turns, strict=True))
cells = [f"{large:.1f} s, {memory:.0f} MiB", f"{small:.2f} s at a tenth", f"{large / small:.1f}×"]
row(
    ["`society`, a million people", *cells], "13× and 2 GiB", large <= 13 * small and memory <= 2048
)

# The first call imports SynthPops and compiles its loops.
peer()
theirs = median_time(peer)
ours, with_files = median_time(in_memory), median_time(lambda: command(PEOPLE, 1))
cells = [f"{ours * 1000:.0f} ms", f"SynthPops {theirs:.2f} s", f"{theirs / ours:.1f}×"]
row(["`society`, 20,000 people in memory, one thread", *cells], "10×", theirs >= 10 * ours)
# SynthPops neither measures its network nor writes it, so this row is only for information.
cells = [f"{with_files * 1000:.0f} ms", "", f"{theirs / with_files:.1f}×", ""]
print(f"| The same with its measures and files | {' | '.join(cells)} |")
