"""Every row of the shared result-cases/cases.tsv, through the command."""

import csv
import json
import re
import sqlite3
import subprocess

import pandas
import pytest
from support import Output, attempt, data, inspect, throng


def case(name):
    return data(f"result-cases/{name}")


def score(found, *flags, truth="score-truth.csv"):
    return json.loads(throng("score", case(truth), case(found), *flags))


def size(summary):
    return summary["users"], summary["links"]


def hash_header(path, _):
    assert inspect(path)["file"]["user_attributes"] == ["name", "club", "_pos"]


def local_ids(path, _):
    answer = re.search(r"  (--source \S*UUID --target \S*UUID)", attempt("inspect", path).stderr)
    assert size(inspect(path, *answer[1].split())) == (17, 19)


def same_partition(path, _):
    scores = score(path.name)
    assert (scores["nmi"], scores["ari"]) == pytest.approx((0.5205, 0.4979), abs=5e-5)
    assert (scores["scored_users"], path.name in scores["compared"]) == (60, True)
    assert ("from 0" in str(scores["warnings"])) == ("offset" in path.name)


def sif(path, _):
    assert size(inspect(path)) == (6, 4)


def count_line(path, _):
    summary = inspect(path)
    assert size(summary) == (5, 6) and "taken for counts" in str(summary["file"]["notes"])


def warns_of(words):
    def check(path, _):
        assert words in str(inspect(path)["warnings"])

    return check


def nan(path, folder):
    output = Output(folder, "--graph", path, "--set=people.invent=false")
    assert size(output.report) == (3, 2)
    assert output.text_table("users.csv").age.tolist() == ["31.0", "", "25.0"]


def versions(path, folder):
    flags = ["--graph", case("codes-links.csv"), "--users", path, "--out", folder]
    for layout in ["csv", "sql", "json", "parquet", "neo4j"]:
        throng("generate", *flags, f"--format={layout}")
    database = sqlite3.connect(":memory:")
    database.executescript((folder / "network.sql").read_text("utf-8"))
    for found in [
        pandas.read_csv(folder / "users.csv", dtype=str).version,
        [version for (version,) in database.execute("SELECT version FROM users")],
        [node["version"] for node in json.loads((folder / "network.json").read_bytes())["nodes"]],
        pandas.read_parquet(folder / "users.parquet").version,
        pandas.read_csv(folder / "neo4j-users.csv", dtype=str)["version:string"],
    ]:
        assert set(found) == {"1.1", "1.10", "1.2", "1.20"}


def long_ids(path, folder):
    throng("generate", "--graph", path, "--format=json", "--out", folder)
    script = """const { nodes, edges } = require(process.argv[1]);
        const ids = new Set(nodes.map((node) => node.id));
        const isWhole = (edge) => ids.has(edge.source) && ids.has(edge.target);
        console.log(ids.size, edges.every(isWhole))"""
    printed = subprocess.check_output(["node", "-e", script, folder / "network.json"], text=True)
    assert printed.split() == ["3", "true"]


def added_column(path, _):
    question = attempt("score", case("score-truth.csv"), path).stderr
    scores = score(path.name, *re.search(r"  (--community-column \S+)", question)[1].split())
    assert (scores["nmi"], scores["column"]) == (pytest.approx(0.5546, abs=5e-5), "cluster")


def bare_labels(path, _):
    assert "labels without users" in attempt("score", case("score-truth.csv"), path).stderr


def partial_cover(path, _):
    scores = score(path.name, truth="cover-truth.txt")
    assert scores["overlapping_nmi"] == pytest.approx(0.2, abs=5e-5)


CHECKS = {
    "hash-header-c.zip": hash_header,
    "ego-local-a.csv": local_ids,
    "score-layout-a.tree": same_partition,
    "score-offset-a.csv": same_partition,
    "score-series-a.csv": same_partition,
    "small.sif": sif,
    "count-line.txt": count_line,
    "excel-ids.csv": warns_of("may have merged"),
    "nan.json": nan,
    "full-width.csv": warns_of("width"),
    "codes-users.csv": versions,
    "long-ids.csv": long_ids,
    "score-added-column.csv": added_column,
    "score-bare-labels.csv": bare_labels,
    "cover-partial.txt": partial_cover,
}


def test_every_case_has_a_check():
    with case("cases.tsv").open(encoding="utf-8") as table:
        assert {row["file"] for row in csv.DictReader(table, delimiter="\t")} == set(CHECKS)


@pytest.mark.parametrize("name", CHECKS)
def test_a_case_has_the_right_result(name, tmp_path):
    CHECKS[name](case(name), tmp_path)
