"""Doubles of the shared tables beside those of SDV's Gaussian copula. Prints Markdown tables.

Usage: compare.py FOLDER
"""

import json
import os
import subprocess
import sys
import time
import warnings
from pathlib import Path
from statistics import mean, median

import pandas
from sdv.metadata import Metadata
from sdv.single_table import GaussianCopulaSynthesizer
from threadpoolctl import threadpool_limits

sys.path.append(str(Path(__file__).parents[2] / "outside"))
from doubles import SURVEYS, halves, is_number, judge_table  # noqa: E402

SEEDS = [101, 102, 103]
FOLDER = Path(sys.argv[1])
TABLE = FOLDER / "half.csv"
COLUMNS = {
    "same": "Same conclusions",
    "overlap": "Overlap",
    "detection": "Detection",
    "impossible": "Impossible",
    "copies": "Copies",
    "closer": "Closer",
}


def by_throng(seed: int) -> tuple[float, pandas.DataFrame]:
    """The time includes reading the table, making a network, and writing the files."""

    def run(*words: str | Path) -> bytes:
        command, one_thread = [os.environ["THRONG"], *words], {"RAYON_NUM_THREADS": "1"}
        return subprocess.run(command, capture_output=True, check=True, env=one_thread).stdout

    start, recipe = time.perf_counter(), FOLDER / "double.json"
    recipe.write_bytes(run("learn", TABLE, "--no-comparison"))
    run("generate", recipe, f"--seed={seed}", "--out", FOLDER / "double")
    seconds = time.perf_counter() - start
    names = [each["name"] for each in json.loads(recipe.read_bytes())["people"]["attributes"]]
    return seconds, pandas.read_csv(FOLDER / "double/users.csv")[names]


def by_sdv(table: pandas.DataFrame) -> tuple[float, pandas.DataFrame]:
    """SDV is told the columns' kinds, and its time is that of fitting and sampling alone."""
    kinds = {
        name: {
            "sdtype": "numerical" if is_number(cells) and cells.nunique() > 12 else "categorical"
        }
        for name, cells in table.items()
    }
    metadata = Metadata.load_from_dict({"tables": {"table": {"columns": kinds}}})
    start, model = time.perf_counter(), GaussianCopulaSynthesizer(metadata)
    model.fit({"table": table})
    double = model.sample(len(table))["table"]
    return time.perf_counter() - start, double.astype(table.dtypes)


def compare(name: str) -> tuple[list[float], list[dict[str, float]]]:
    """Throng's and SDV's median seconds, and their mean figures."""
    runs = []
    for seed in SEEDS:
        learnt, held_out = halves(Path(os.environ["THRONG_DATA"], SURVEYS[name].path), seed)
        learnt.to_csv(TABLE, index=False)
        ours = by_throng(seed)
        theirs = by_sdv(learnt[ours[1].columns].reset_index(drop=True))
        runs.append(
            [
                {"seconds": seconds, **judge_table(SURVEYS[name], learnt, held_out, double)}
                for seconds, double in (ours, theirs)
            ]
        )
    sides = list(zip(*runs, strict=True))
    times = [median(run["seconds"] for run in side) for side in sides]
    return times, [{key: mean(run[key] for run in side) for key in side[0]} for side in sides]


warnings.simplefilter("ignore")
with threadpool_limits(1):
    results = {name: compare(name) for name in SURVEYS}
(our_time, their_time), (our, their) = results["Adult"]
is_met = their_time >= 3 * our_time and our["same"] > their["same"]
print(
    f"| Learning and generating half of Adult | {our_time:.2f} s | SDV {their_time:.2f} s"
    f" | {their_time / our_time:.1f}× | 3×, more conclusions: {'met' if is_met else 'MISSED'} |"
)
print(f"\n| Table | {' | '.join(COLUMNS.values())} | Real copies |\n|{'---|' * (len(COLUMNS) + 2)}")
for name, (_, (our, their)) in results.items():
    cells = " | ".join(f"{our[key]:.3f} / {their[key]:.3f}" for key in COLUMNS)
    print(f"| {name} | {cells} | {our['real_copies']:.3f} |")
