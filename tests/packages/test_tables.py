"""Tables have real types, and other libraries take them as they are."""

import gc
import json
import subprocess
import sys

import duckdb
import pandas
import polars
import pyarrow
import pytest
import throng_social as throng

ATTRIBUTES = [
    {"name": "Member", "values": ["true", "false"], "blank": 0.2},
    {"name": "Size", "kind": "ordered", "values": ["small", "medium", "large"], "blank": 0.1},
    {"name": "Code", "values": ["007", "NA", "é"]},
    {"name": "Score", "kind": "number", "quantiles": [1, 9], "blank": 0.3},
]


@pytest.fixture(scope="module")
def app():
    return throng.generate("social-app", users=300)


def test_columns_have_their_types(app):
    types = {
        name: str(column.type) for name, column in zip(app.users, app.arrow["users"], strict=True)
    }
    assert [types[name] for name in ("id", "Name", "authority", "Joined")] == [
        "int64",
        "large_string",
        "double",
        "date32[day]",
    ]
    assert app.users.Occupation.dtype == "category" and app.users.Joined.dtype.kind == "M"
    posts = app.tables["posts"]
    assert str(posts.created_at.dt.tz) == "UTC" and posts.kind.dtype == "category"
    assert posts.parent.dtype == "Int64" and (posts.parent.isna() == (posts.kind == "post")).all()


def test_blanks_booleans_and_orders_are_kept():
    data = throng.generate({"people": {"attributes": ATTRIBUTES}}, users=1001)
    users = data.users
    data.write("out")
    texts = pandas.read_csv("out/users.csv", dtype=str, keep_default_na=False)
    assert users.Member.dtype == "boolean"
    assert users.Member.astype("string").str.lower().fillna("").tolist() == texts.Member.tolist()
    assert users.Size.cat.ordered and list(users.Size.cat.categories) == [
        "small",
        "medium",
        "large",
    ]
    assert set(users.Code) == {"007", "NA", "é"}
    assert users.Score.dtype == "Int64" and users.Score.isna().sum() == 300


def test_polars_and_duckdb_take_every_table(app):
    for name in app.tables:
        for table in (app.arrow[name], app.tables[name]):
            assert polars.DataFrame(table).shape == app.tables[name].shape
            assert duckdb.sql("SELECT count(*) FROM 'table'").fetchall() == [(len(table),)]
    assert polars.DataFrame(app.arrow["posts"])["created_at"].dtype.time_zone == "UTC"


def test_arrow_uses_throngs_memory_and_outlives_the_data_set():
    data, before = throng.generate(users=5000), pyarrow.total_allocated_bytes()
    links = data.arrow["links"]
    assert pyarrow.total_allocated_bytes() == before
    expected = links.to_pydict()
    del data
    gc.collect()
    throng.generate(users=5000, seed=2).arrow["links"]
    assert links.to_pydict() == expected


def test_an_empty_table_has_its_types():
    links = throng.generate(model="random", users=5, links=0).links
    assert len(links) == 0 and list(map(str, links.dtypes)) == ["int64", "int64", "float64"]


def test_a_frame_can_be_changed_and_the_files_stay(app):
    data = throng.generate("karate")
    data.users.loc[0, "degree"] = -1
    assert data.users.degree[0] == -1 and data.to_igraph().vs["degree"][0] == 16


def test_other_calls_give_what_the_command_prints(app, command):
    app.write("app")
    links, users = "app/links.csv", "app/users.csv"
    assert throng.inspect(links, method="leiden") == json.loads(
        command("inspect", links, "--method=leiden")
    )
    recipe = json.loads(command("learn", users, "--drop=Age", "--kind=Name=name", "--min-group=9"))
    for table in (users, app.users, polars.DataFrame(app.arrow["users"])):
        assert throng.learn(table, drop="Age", kind={"Name": "name"}, min_group=9) == recipe
    recipe = json.loads(command("fit", links, "--users", users, "--seed=3"))
    for graph, table in [
        (links, users),
        (app.links, app.users),
        (app.links, app.users.set_index("id")),
    ]:
        assert throng.fit(graph, users=table, seed=3) == recipe
    app.users[["id", "Gender"]].to_csv("found.csv", index=False)
    assert throng.score(users, "found.csv") == json.loads(command("score", users, "found.csv"))
    command("sweep", "--preset=campus", "--vary=network.inside=0.5,0.9", "--seeds=2", "--out=sweep")
    runs = throng.sweep("campus", vary={"inside": (0.5, 0.9)}, seeds=2)
    assert runs.drop(columns="warnings").equals(
        pandas.read_csv("sweep/sweep.csv").drop(columns="warnings")
    )


def test_the_wheel_brings_the_command_its_licences_and_its_types():
    from importlib.metadata import distribution

    package = distribution("throng-social")
    names = {file.name for file in package.files}
    assert {"LICENSE-MIT", "LICENSE-APACHE", "NOTICES.txt", "py.typed", "_native.pyi"} <= names
    assert "Tag: cp310-abi3-" in package.read_text("WHEEL")
    program = package.locate_file("bin/throng")
    done = subprocess.run(
        [program, "generate", "--preset=karate", "--out=out"], capture_output=True, text=True
    )
    assert done.returncode == 0 and done.stdout.startswith("34 users, 78 links")
    failed = subprocess.run(
        [program, "generate", "--preset=none", "--out=out"], capture_output=True, text=True
    )
    assert failed.returncode == 1 and failed.stderr.startswith("error: there is no preset")
    stubs = [
        sys.executable,
        "-m",
        "mypy.stubtest",
        "throng_social._native",
        "--mypy-config-file",
        __file__.replace("tests/packages/test_tables.py", "pyproject.toml"),
    ]
    checked = subprocess.run(stubs, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout
