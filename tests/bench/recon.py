"""Look-alikes' errors beside those of NetworKit's ReCoN. Prints a Markdown table."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import igraph
import networkit

sys.path.append(str(Path(__file__).parents[1] / "outside"))
from likeness import NETWORKS, RELATIVE, TOLERANCES, errors, measures  # noqa: E402

SEEDS = [101, 102, 103]


def generated(folder: Path, *arguments: str | Path) -> igraph.Graph:
    flags = ["--set=people.invent=false", "--quiet", "--out", folder]
    subprocess.run(
        [os.environ["THRONG"], "generate", *arguments, *flags], capture_output=True, check=True
    )
    users, links = (
        list(csv.reader((folder / name).read_text("utf-8").splitlines()))[1:]
        for name in ("users.csv", "links.csv")
    )
    places = {user[0]: place for place, user in enumerate(users)}
    return igraph.Graph(
        len(users), [(places[link[0]], places[link[1]]) for link in links]
    ).simplify()


def by_recon(real: igraph.Graph, seed: int) -> igraph.Graph:
    networkit.setSeed(seed, False)
    twin = networkit.Graph(real.vcount())
    for a, b in real.get_edgelist():
        twin.addEdge(a, b)
    made = networkit.generators.LFRGenerator.fit(twin).generate()
    return igraph.Graph(made.numberOfNodes(), list(made.iterEdges())).simplify()


def worst(all_errors: list[dict[str, float]], key: str) -> str:
    error = max(found[key] for found in all_errors)
    text = f"{error:.1%}" if key in RELATIVE else f"{error:.3f}".removeprefix("0")
    return f"**{text}**" if error > TOLERANCES[key] + 1e-9 else text


def compare(folder: Path) -> None:
    print("\n| Network | " + " | ".join(key.capitalize() for key in TOLERANCES) + " |")
    print("|---" * (len(TOLERANCES) + 1) + "|")
    recipe = folder / "fit.json"
    for name, file in NETWORKS.items():
        path = Path(os.environ["THRONG_DATA"], file)
        real = generated(folder, "--graph", path)
        fit = subprocess.run([os.environ["THRONG"], "fit", path], capture_output=True, check=True)
        recipe.write_bytes(fit.stdout)
        known = measures(real)
        ours = [errors(real, known, generated(folder, recipe, f"--seed={seed}")) for seed in SEEDS]
        theirs = [errors(real, known, by_recon(real, seed)) for seed in SEEDS]
        cells = (f"{worst(ours, key)} / {worst(theirs, key)}" for key in TOLERANCES)
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)
