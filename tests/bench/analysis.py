"""Measures and contagion beside igraph, rustworkx and EoN, on one thread. Prints Markdown rows.

Usage: analysis.py FOLDER   FOLDER has the graph with a million links.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import mean, median
from typing import Any

import EoN
import igraph
import networkx
import pandas
import rustworkx
from measuring import row, timed

RUNS = 5
FOLDER = Path(sys.argv[1])
NO_PEOPLE: dict[str, Any] = {"people": {"attributes": []}}


def stage(name: str, recipe: dict[str, Any], *files: Path, threads: int = 1) -> float:
    command = [os.environ["THRONG_STOPWATCH"], json.dumps(recipe), *files]
    environment = os.environ | {"RAYON_NUM_THREADS": str(threads)}
    printed = subprocess.run(command, capture_output=True, check=True, env=environment).stdout
    return float(json.loads(printed)[name])


def measuring(path: Path, measure: str, threads: int = 1) -> float:
    return stage("Measures", {**NO_PEOPLE, "measures": {"users": [measure]}}, path, threads=threads)


def duel(path: Path, measure: str, target: float, peers: dict[str, Callable[[], Any]]) -> None:
    turns = [
        [measuring(path, measure), *(timed(peer)[0] for peer in peers.values())]
        for _ in range(RUNS)
    ]
    ours, *theirs = map(median, zip(*turns, strict=True))
    beside = ", ".join(f"{name} {1000 * it:.0f} ms" for name, it in zip(peers, theirs, strict=True))
    ratio = min(theirs) / ours
    cells = [f"{1000 * ours:.0f} ms", beside, f"{ratio:.1f}×", f"{target}×"]
    row(f"`{measure}`, {path.stem}", *cells, ratio >= target)


def load(path: Path) -> igraph.Graph:
    lines = path.read_text().replace(",", " ").splitlines()
    return igraph.Graph.TupleList(line.split() for line in lines if line[0].isdigit())


def by_paths(path: Path) -> None:
    graph, twin = load(path), rustworkx.PyGraph()
    twin.extend_from_edge_list(graph.get_edgelist())
    alone = {"parallel_threshold": 1 << 30}
    duel(
        path,
        "betweenness",
        1.5,
        {
            "igraph": graph.betweenness,
            "rustworkx": lambda: rustworkx.betweenness_centrality(twin, normalized=False, **alone),
        },
    )
    one, two = (median(measuring(path, "betweenness", n) for _ in range(RUNS)) for n in (1, 2))
    cells = [f"{1000 * two:.0f} ms", f"{1000 * one:.0f} ms on one", f"{one / two:.1f}×"]
    row("The same on two threads", *cells, "faster", two < one)
    # rustworkx has no harmonic closeness. Its classic one makes the same searches.
    peers = {
        "igraph": graph.harmonic_centrality,
        "rustworkx": lambda: rustworkx.closeness_centrality(twin, **alone),
    }
    duel(path, "closeness", 5, peers)


def on_a_million_links() -> None:
    path = FOLDER / "planted.links"
    graph = load(path)
    duel(path, "pagerank", 1, {"igraph": graph.pagerank})
    duel(
        path, "clustering", 1, {"igraph": lambda: graph.transitivity_local_undirected(mode="zero")}
    )
    duel(path, "core", 1, {"igraph": graph.coreness})


def epidemic() -> None:
    contagion = {"chance": 0.12, "days_infectious": 1, "first_cases": 10, "runs": 20}
    flags = ["--set=network.users=20000", f"--set=contagion={json.dumps(contagion)}"]
    out = FOLDER / "epidemic"
    generate = [os.environ["THRONG"], "generate", "--preset=town", "--quiet", f"--out={out}"]
    subprocess.run([*generate, *flags], check=True)
    recipe, report = (json.loads((out / f"{it}.json").read_text()) for it in ("recipe", "report"))
    graph = networkx.from_pandas_edgelist(pandas.read_csv(out / "links.csv"))
    ours, theirs, sizes = [], [], []
    for _ in range(RUNS):
        ours.append(stage("Contagion", recipe) / 20)
        seconds, result = timed(lambda: EoN.basic_discrete_SIR(graph, 0.12, rho=10 / 20_000))
        theirs.append(seconds)
        sizes.append(result[3][-1] / 20_000)
    ratio = median(theirs) / median(ours)
    row(
        "A run of an epidemic on `town`, 20,000 users",
        f"{1000 * median(ours):.2f} ms, reaching {report['contagion']['final_size']['mean']:.1%}",
        f"EoN {1000 * median(theirs):.0f} ms, reaching {mean(sizes):.1%}",
        f"{ratio:.0f}×",
        "50×",
        ratio >= 50,
    )


if "THRONG_DATA" in os.environ:
    for name in ["networks/facebook_combined.txt", "people/twitch-engb-links.csv"]:
        by_paths(Path(os.environ["THRONG_DATA"], name))
else:
    print("skipped betweenness and closeness: THRONG_DATA is not set", file=sys.stderr)
on_a_million_links()
epidemic()
