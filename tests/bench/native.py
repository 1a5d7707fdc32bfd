"""The native build beside igraph, NetworKit and release 0.2.0. Prints Markdown rows.

Usage: native.py FOLDER [PART]...   FOLDER has the graphs; PART is the name of a function here.
"""

import filecmp
import importlib
import json
import os
import random
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import igraph
import networkit
import recon
from measuring import LFR, networkit_lfr, on_two_threads, row, timed

RUNS = 5
EARLIER_RELEASE = Path(os.environ["THRONG_EARLIER_RELEASE"], "target/release/throng")
NO_PEOPLE = {"attributes": []}
FOLDER = Path(sys.argv[1])


def stopwatch(recipe: dict[str, Any], *files: Path) -> dict[str, Any]:
    command = [os.environ["THRONG_STOPWATCH"], json.dumps({"people": NO_PEOPLE, **recipe}), *files]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def duel(
    path: Path,
    settings: dict[str, Any],
    name: str,
    peer: Callable[[], Any],
    score: Callable[[Any], float],
) -> None:
    ours, theirs = [], []
    for seed in range(RUNS):
        figures = stopwatch({"seed": seed, "communities": settings}, path)
        ours.append((figures["Communities"], figures["modularity"]))
        seconds, result = timed(peer)
        theirs.append((seconds, score(result)))
    (our_time, quality), (other, rival) = (
        map(median, zip(*runs, strict=True)) for runs in (ours, theirs)
    )
    passes = f", {settings['passes']} passes" if "passes" in settings else ""
    row(
        f"{settings['method'].title()}{passes}, native, {path.stem}",
        f"{1000 * our_time:.0f} ms, Q {quality:.4f}",
        f"{name} {1000 * other:.0f} ms, Q {rival:.4f}",
        f"{other / our_time:.1f}×",
        "2×",
        other >= 2 * our_time and quality >= rival - 0.005,
    )


def detection_on(path: Path) -> None:
    graph = igraph.Graph.TupleList(line.split() for line in path.read_text().splitlines())
    twin = networkit.Graph(graph.vcount())
    for a, b in graph.get_edgelist():
        twin.addEdge(a, b)
    duel(
        path,
        {"method": "louvain"},
        "PLM",
        lambda: networkit.community.PLM(twin).run(),
        lambda found: graph.modularity(found.getPartition().getVector()),
    )
    # Two passes are igraph's default. It needs about ten to reach the quality of Throng's.
    for settings, passes in [({"passes": 2}, 2), ({}, 10)]:
        peer = partial(graph.community_leiden, "modularity", n_iterations=passes)
        duel(
            path,
            {"method": "leiden", **settings},
            f"igraph, {passes} passes,",
            peer,
            lambda found: graph.modularity(found.membership),
        )


def detection() -> None:
    for path in sorted(FOLDER.glob("*.links")):
        detection_on(path)


def rmat() -> None:
    network = {"model": "rmat", "users": 1 << 20, "links": 5 << 20}
    peer = networkit.generators.RmatGenerator(20, 5, 0.45, 0.15, 0.15, 0.25)
    runs = [(stopwatch({"network": network})["Network"], timed(peer.generate)[0]) for _ in range(3)]
    ours, other = map(median, zip(*runs, strict=True))
    cells = [f"{1000 * ours:.0f} ms", f"NetworKit {1000 * other:.0f} ms", f"{other / ours:.1f}×"]
    row("R-MAT, native, 2^20 users and 5.2 M links", *cells, "4×", other >= 4 * ours)


def lfr() -> None:
    def ours(users: int) -> float:
        return stopwatch({"network": {**LFR, "users": users}})["Network"]

    turns = [(ours(100_000), ours(1_000_000), timed(networkit_lfr)[0]) for _ in range(RUNS)]
    small, large, other = map(median, zip(*turns, strict=True))
    cells = [f"{1000 * small:.0f} ms", f"NetworKit {1000 * other:.0f} ms", f"{other / small:.1f}×"]
    row("LFR, native, 100,000 users", *cells, "10×", other >= 10 * small)
    cells = [f"{1000 * large:.0f} ms", "", f"{large / small:.1f}× the time"]
    row("LFR, native, a million users", *cells, "at most 15×", large <= 15 * small)


def scaling(what: str, stage: str, recipe: Callable[[int], dict[str, Any]], most: int) -> None:
    # The sizes take turns, so that a slow spell on the machine does not fall on one alone.
    turns = [[stopwatch(recipe(size))[stage] for size in (10_000, 100_000)] for _ in range(RUNS)]
    small, large = (median(times) for times in zip(*turns, strict=True))
    cells = [
        f"{1000 * large:.0f} ms",
        f"{1000 * small:.0f} ms at 10,000",
        f"{large / small:.1f}× the time",
    ]
    row(what, *cells, f"at most {most}×", large <= most * small)


def epicnet() -> None:
    scaling(
        "EpiCNet, N = 100,000",
        "Network",
        lambda n: {"network": {"model": "epicnet", "population": n}},
        20,
    )


def skills() -> None:
    # Of 2,000 users who hold more or fewer skills, so that the skills go together.
    chance = random.Random(1)
    zeal = [chance.uniform(0.5, 1.5) for _ in range(2000)]
    shares = [chance.uniform(0.35, 0.65) for _ in range(50)]
    held = [
        {user for user in range(2000) if chance.random() < share * zeal[user]} for share in shares
    ]
    matrix = [[len(a) / 2000 if a is b else len(a & b) / len(a) for b in held] for a in held]

    def recipe(users: int) -> dict[str, Any]:
        return {"network": {"model": "arrival", "users": users}, "endorsements": {"matrix": matrix}}

    delta = stopwatch(recipe(100_000))["delta"]
    scaling(f"50 skills, 100,000 users (δ {delta:.1e})", "Endorsements", recipe, 15)


def stages() -> None:
    for users, links in [(50_000, 250_000), (1_000_000, 10_000_000)]:
        network = {"model": "rmat", "users": users, "links": links}
        figures = stopwatch({"network": network, "communities": {"count": 10}, "people": {}})
        cells = (
            f"{stage.lower()} {1000 * figures[stage]:.0f} ms, {memory} MiB"
            for stage, memory in figures["memory"].items()
        )
        print(
            f"| The `medici` job, native, {users:,} users | {'; '.join(cells)} | | | |", flush=True
        )


def command() -> None:
    for model, preset in [("rmat", "medici"), ("growth", "default")]:
        network = json.dumps({"model": model, "users": 1_000_000, "links": 10_000_000})
        words = ["generate", f"--preset={preset}", f"--set=network={network}", "-q", "--out"]
        (seconds, mebibytes), (earlier, _) = (
            on_two_threads([program, *words, FOLDER / model / name])
            for name, program in [("now", os.environ["THRONG"]), ("then", EARLIER_RELEASE)]
        )
        for name in ["users.csv", "links.csv"]:
            assert filecmp.cmp(*(FOLDER / model / release / name for release in ["now", "then"]))
        shutil.rmtree(FOLDER / model)
        row(
            f"1 M users and 10 M links, {model}, command",
            f"{seconds:.1f} s, {mebibytes:.0f} MiB",
            f"release 0.2.0 {earlier:.1f} s",
            f"{seconds / earlier:.2f}× the time",
            "1.1× and 1 GiB",
            seconds <= 1.1 * earlier and mebibytes <= 1024,
        )


def presets() -> None:
    programs = {"now": os.environ["THRONG"], "then": str(EARLIER_RELEASE)}
    for preset, users in [("town", 300_000), ("social-app", 50_000)]:
        words = ["generate", f"--preset={preset}", f"--set=network.users={users}", "-q", "--out"]
        turns = [
            [
                on_two_threads([path, *words, FOLDER / preset / name])
                for name, path in programs.items()
            ]
            for _ in range(RUNS)
        ]
        (seconds, mebibytes), (earlier, earlier_mebibytes) = (
            map(median, zip(*runs, strict=True)) for runs in zip(*turns, strict=True)
        )
        for file in (FOLDER / preset / "then").glob("*.csv"):
            assert filecmp.cmp(file, FOLDER / preset / "now" / file.name)
        shutil.rmtree(FOLDER / preset)
        row(
            f"The command, `{preset}`, {users:,} users",
            f"{seconds:.2f} s, {mebibytes:.0f} MiB",
            f"release 0.2.0 {earlier:.2f} s, {earlier_mebibytes:.0f} MiB",
            f"{seconds / earlier:.2f}× the time",
            "0.75× and no more memory",
            seconds <= 0.75 * earlier and mebibytes <= earlier_mebibytes,
        )


def town() -> None:
    def seconds(preset: str, users: int) -> float:
        sizes = [f"--set=network.users={users}", f"--set=network.links={7 * users}"]
        words = ["generate", f"--preset={preset}", *sizes, "-q", "--out", FOLDER / "town"]
        return on_two_threads([os.environ["THRONG"], *words])[0]

    cases = [("default", 100_000), ("town", 100_000), ("town", 1_000_000)]
    turns = [[seconds(*case) for case in cases] for _ in range(3)]
    plain, small, large = (median(times) for times in zip(*turns, strict=True))
    for what, ours, beside, other, most in [
        ("The command, `town`, 100,000 users", small, "`default`", plain, 3),
        ("The command, `town`, a million users", large, "a tenth", small, 15),
    ]:
        cells = [f"{ours:.1f} s", f"{beside} {other:.1f} s", f"{ours / other:.1f}× the time"]
        row(what, *cells, f"at most {most}×", ours <= most * other)


def followers() -> None:
    def microblog(users: int) -> float:
        words = ["generate", "--preset=microblog", f"--set=network.users={users}", "-q"]
        return on_two_threads([os.environ["THRONG"], *words, "--out", FOLDER / "microblog"])[0]

    def around_a_hub(users: int, has_ring: bool = False, seed: int = 1) -> float:
        links = [f"0,{user}\n" for user in range(1, users)]
        # With a ring of neighbours, reshares also pass through the hub.
        links += [f"{user},{user % (users - 1) + 1}\n" for user in range(1, users) if has_ring]
        (FOLDER / "hub.csv").write_text("source,target\n" + "".join(links))
        return float(stopwatch({"seed": seed, "activity": {}}, FOLDER / "hub.csv")["Activity"])

    def over_seeds(users: int) -> float:
        """The stage runs one to three times until its concentration fits, as the seed has it."""
        return sum(around_a_hub(users, seed=seed) for seed in range(1, 11)) / 10

    cases: list[tuple[str, Callable[[int], float], int]] = [
        ("The command, `microblog`, 200,000 users", microblog, 20_000),
        ("Activity around one hub, 100,000 users", around_a_hub, 10_000),
        ("The same, as the mean of ten seeds", over_seeds, 10_000),
        ("The same with a ring of neighbours", lambda users: around_a_hub(users, True), 10_000),
    ]
    for what, seconds, size in cases:
        turns = [[seconds(users) for users in (size, 10 * size)] for _ in range(3)]
        small, large = (median(times) for times in zip(*turns, strict=True))
        cells = [f"{large:.2f} s", f"{small:.2f} s at a tenth", f"{large / small:.1f}× the time"]
        row(what, *cells, "at most 13×", large <= 13 * small)


def database() -> None:
    """Both formats go from the command into a server that has its usual settings."""
    # The tests' own helper starts the server.
    sys.path.append(str(Path(__file__).parents[1] / "outside"))
    servers = importlib.import_module("servers")
    words = [os.environ["THRONG"], "generate", "--preset=microblog", "--set=network.users=20000"]

    def seconds(new_database: Callable[[], Any], format: str, dump: str) -> list[float]:
        writing = on_two_threads([*words, "-q", f"--format={format}", "--out", FOLDER / format])[0]
        client = [*new_database().client, "-qvON_ERROR_STOP=1", f"--file={FOLDER / format / dump}"]
        environment = os.environ | {"PGCLIENTENCODING": "UTF8"}
        loading = timed(partial(subprocess.run, client, env=environment, check=True))[0]
        return [loading, writing + loading]

    dumps = [("postgres", "postgres.sql"), ("sql", "network.sql")]
    with servers.postgres_server() as new_database:
        turns = [[seconds(new_database, *dump) for dump in dumps] for _ in range(3)]
    whats = ["Loading `microblog`, 20,000 users, into PostgreSQL", "The same, with generating it"]
    for at, what in enumerate(whats):
        ours, theirs = (median(turn[dump][at] for turn in turns) for dump in (0, 1))
        cells = [f"{ours:.1f} s", f"the format `sql`, {theirs:.1f} s", f"{theirs / ours:.1f}×"]
        row(what, *cells, "3×", theirs >= 3 * ours)


def reading() -> None:
    programs, path = [os.environ["THRONG"], EARLIER_RELEASE], FOLDER / "long.csv"
    layouts = {"numbers": ("", "{} {}\n"), "names, weighted": ("from,to,weight\n", "U{},U{},2.5\n")}
    for name, (header, line) in layouts.items():
        draw = random.Random(1).randrange
        with path.open("w") as file:
            file.write(header)
            file.writelines(line.format(draw(10**6), draw(10**6)) for _ in range(10**7))
        # Asking for an attribute that is not there ends the run once the file is read.
        words = ["inspect", path, "--community-attribute=none"]
        runs = [
            [
                timed(partial(subprocess.run, [program, *words], capture_output=True))
                for program in programs
            ]
            for _ in range(3)
        ]
        assert all(b"no attributes" in result.stderr for pair in runs for _, result in pair)
        ours, theirs = (median(time for time, _ in column) for column in zip(*runs, strict=True))
        row(
            f"Opening 10 M links, {name}",
            f"{ours:.1f} s",
            f"release 0.2.0 {theirs:.1f} s",
            f"{ours / theirs:.2f}× the time",
            "1.25×",
            ours <= 1.25 * theirs,
        )


def look_alikes() -> None:
    if "THRONG_DATA" not in os.environ:
        print("skipped the look-alikes: THRONG_DATA is not set", file=sys.stderr)
        return
    run = partial(subprocess.run, capture_output=True, check=True)
    ours, earlier, recipe = os.environ["THRONG"], EARLIER_RELEASE, FOLDER / "fit.json"

    def fit_and_generate(program: str | Path, path: Path, *flags: str) -> None:
        recipe.write_bytes(run([program, "fit", path, *flags]).stdout)
        run([program, "generate", recipe, "--seed=2", "--out", FOLDER / "look-alike"])

    for name in ["caltech", "facebook_combined", "MEDICI 50k"]:
        path = Path(os.environ["THRONG_DATA"], recon.NETWORKS[name])
        works = [
            partial(fit_and_generate, ours, path),
            # Release 0.2.0 pooled by this least group, which leaves targets that are met sooner.
            partial(fit_and_generate, ours, path, "--min-group=3"),
            partial(fit_and_generate, earlier, path),
            partial(run, [earlier, "fit", path, "--model=growth"]),
        ]
        turns = [[timed(work)[0] for work in works] for _ in range(3)]
        usual, by_threes, same, growth = map(median, zip(*turns, strict=True))
        for what, our_time, peer, other, most in [
            ("", usual, "", same, 1.1),
            (", with the same least group", by_threes, "", same, 1.1),
            ("", usual, "'s `fit --model growth` alone", growth, 1),
        ]:
            cells = [
                f"{our_time:.1f} s",
                f"release 0.2.0{peer} {other:.1f} s",
                f"{our_time / other:.2f}× the time",
            ]
            title = f"`fit` and `generate`, {name}{what}"
            row(title, *cells, f"{most}×", our_time <= most * other)
    recon.compare(FOLDER / "look-alike")


def learning() -> None:
    def seconds(*words: str | Path, into: str = "printed") -> float:
        command = [os.environ["THRONG"], *words]
        taken, result = timed(partial(subprocess.run, command, capture_output=True, check=True))
        (FOLDER / into).write_bytes(result.stdout)
        return taken

    def works(users: int) -> list[float]:
        town, out = FOLDER / f"town-{users}", FOLDER / "learnt"
        sizes = [f"--set=network.users={users}", f"--set=network.links={7 * users}"]
        if not town.exists():
            seconds("generate", "--preset=town", *sizes, "--out", town)
        links, people = town / "links.csv", town / "users.csv"
        return [
            seconds("learn", people, "--no-comparison"),
            seconds("fit", links, "--users", people, into="fit.json"),
            seconds("generate", FOLDER / "fit.json", "--out", out),
            stopwatch(unreachable(users))["People"],
        ]

    def unreachable(users: int) -> dict[str, Any]:
        side = {"name": "Side", "values": ["left", "right"], "homophily": -0.9}
        return {"network": {"users": users, "mean_degree": 14}, "people": {"attributes": [side]}}

    turns = [[works(users) for users in (10_000, 100_000)] for _ in range(3)]
    names = ["`learn`", "`fit`", "Generating that look-alike", "A homophily out of reach"]
    for at, what in enumerate(names):
        small, large = (median(turn[size][at] for turn in turns) for size in (0, 1))
        cells = [f"{large:.2f} s", f"{small:.2f} s at a tenth", f"{large / small:.1f}× the time"]
        row(f"{what}, 100,000 users", *cells, "at most 13×", large <= 13 * small)


networkit.setNumberOfThreads(1)
os.environ["RAYON_NUM_THREADS"] = "1"
OF_MODELS = [detection, rmat, lfr, epicnet, skills]
OF_USES = [reading, town, followers, database, learning, look_alikes]
for part in [command, presets, stages, *OF_MODELS, *OF_USES]:
    if len(sys.argv) < 3 or part.__name__ in sys.argv[2:]:
        part()
