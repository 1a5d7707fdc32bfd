"""Look-alikes against the real networks and their people, judged by igraph and SciPy."""

import json

import igraph
import pandas
import pytest
from likeness import NETWORKS, TOLERANCES, errors, local_measures, measures
from scipy.stats import spearmanr
from support import Output, attempt, codes, data, inspect, settings, throng

NO_PEOPLE = "--set=people.invent=false"
CROSS_TABLES = "--method=cross-tables"


def real_graph(path, folder):
    return (
        Output(folder / "real", "--graph", data(path), NO_PEOPLE).graph().as_undirected().simplify()
    )


def fitted(folder, *arguments):
    (folder / "fit.json").write_text(throng("fit", *arguments))
    return folder / "fit.json"


@pytest.mark.parametrize("name", NETWORKS)
def test_every_measure_holds_on_other_seeds(name, tmp_path):
    real, recipe = real_graph(NETWORKS[name], tmp_path), fitted(tmp_path, data(NETWORKS[name]))
    known = measures(real)
    for seed in [101, 102, 103] if real.ecount() < 10_000 else [101]:
        made = Output(tmp_path / "out", recipe, "--seed", seed, NO_PEOPLE).graph()
        assert (made.vcount(), made.ecount()) == (real.vcount(), real.ecount())
        found = errors(real, known, made)
        assert {key: error for key, error in found.items() if error > TOLERANCES[key] + 1e-9} == {}


@pytest.mark.parametrize("name", ["polbooks", "foodweb", "ego-facebook-0", "caltech", "CA-GrQc"])
def test_local_measures_hold_at_other_sizes(name, tmp_path):
    real, recipe = real_graph(NETWORKS[name], tmp_path), fitted(tmp_path, data(NETWORKS[name]))
    for times in [2.5, 10]:
        users = round(times * real.vcount())
        made = Output(tmp_path / "out", recipe, *settings(network__users=users), NO_PEOPLE).graph()
        assert made.ecount() == pytest.approx(users * real.ecount() / real.vcount(), abs=0.51)
        assert local_measures(made) == pytest.approx(local_measures(real), abs=0.02)


def assortativity(graph, column, is_number):
    """Among the users who have a value, and on ranks for numbers."""
    known = column[column != ""]
    among = graph.induced_subgraph(known.index)
    if is_number:
        return among.assortativity(known.astype(float).rank().tolist(), directed=False)
    return among.assortativity_nominal(codes(known), directed=False)


@pytest.mark.parametrize(
    ("name", "learnt"),
    [
        ("primary-school", ["form", "gender"]),
        ("fb100-reed", ["year", "status", "gender", "major", "minor", "dorm"]),
        ("twitch-engb", ["days", "mature", "views", "partner"]),
    ],
)
def test_people_by_cross_tables_are_as_alike_and_as_popular_as_the_real_ones(
    name, learnt, tmp_path
):
    links, table = (data(f"people/{name}-{part}.csv") for part in ("links", "users"))
    real = Output(tmp_path / "real", "--graph", links, "--users", table, NO_PEOPLE)
    made = Output(
        tmp_path / "out", fitted(tmp_path, links, "--users", table, CROSS_TABLES), "--seed=101"
    )
    attributes = made.recipe["people"]["attributes"]
    assert [attribute["name"] for attribute in attributes] == learnt
    graphs = [output.graph() for output in (real, made)]
    for attribute in attributes:
        is_number = attribute["kind"] == "number"
        columns = [output.text_table("users.csv")[attribute["name"]] for output in (real, made)]
        truth, achieved = (
            assortativity(*both, is_number) for both in zip(graphs, columns, strict=True)
        )
        assert achieved == pytest.approx(truth, abs=0.03), attribute["name"]
        assert (columns[1] == "").mean() == pytest.approx((columns[0] == "").mean(), abs=0.005)
        places = {value["name"]: at for at, value in enumerate(attribute.get("values", []))}
        ranks = [
            pandas.to_numeric(column) if is_number else column.map(places) for column in columns
        ]
        truth, achieved = (
            spearmanr(rank, graph.degree(), nan_policy="omit").statistic
            for rank, graph in zip(ranks, graphs, strict=True)
        )
        assert achieved == pytest.approx(truth, abs=0.05), attribute["name"]


def test_the_recipe_hides_the_hubs_and_the_command_says_what_it_reveals(tmp_path):
    path = NETWORKS["email-Eu-core"]
    real = real_graph(path, tmp_path)
    pooled, exact = (attempt("fit", data(path), *flags) for flags in ([], ["--exact"]))
    highest = [
        json.loads(result.stdout)["network"]["degrees"]["mean"][0] for result in (pooled, exact)
    ]
    hubs = sorted(real.degree())[-5:]
    assert highest == pytest.approx([sum(hubs) / 5, hubs[-1]], abs=0.001)
    assert "the 5 best connected have" in pooled.stderr and "only one does" in exact.stderr
    assert "honest test" in pooled.stderr and "not a formal privacy guarantee" in pooled.stderr

    figures, known = json.loads(pooled.stdout)["network"]["real"], measures(real)
    assert figures["spectral_radius"] == pytest.approx(known["radius"], abs=0.01)
    assert figures["largest_core"] == known["core"]
    assert figures["diameter"] == inspect(data(path))["diameter"] == real.diameter()


@pytest.mark.parametrize("name", ["caltech.txt", "email-Eu-core.txt"])
def test_growth_look_alikes_hold_on_other_seeds(name, tmp_path):
    (tmp_path / "fit.json").write_text(throng("fit", data(f"networks/{name}"), "--model=growth"))
    real = real_graph(f"networks/{name}", tmp_path)
    known = measures(real)
    for seed in range(101, 106):
        made = Output(tmp_path / "out", tmp_path / "fit.json", "--seed", seed).graph()
        assert (made.vcount(), made.ecount()) == (real.vcount(), real.ecount())
        found = errors(real, known, made)
        assert max(found["transitivity"], found["modularity"]) < 0.03
        assert found["path length"] < 0.08 and found["degree gap"] < 0.15


@pytest.mark.parametrize(("model", "numbers"), [("look-alike", ["price"]), ("growth", [])])
def test_categories_are_learnt_and_nothing_that_identifies(model, numbers, tmp_path):
    books = igraph.Graph.Read_GML(str(data("networks/polbooks.gml")))
    rows = [(v["label"], v["value"], f"reader{v.index}@example.org", v.index / 7) for v in books.vs]
    pandas.DataFrame(rows, columns=["id", "leaning", "email", "price"]).to_csv(
        tmp_path / "users.csv", index=False
    )
    flags = [
        "fit",
        data("networks/polbooks.gml"),
        "--users",
        tmp_path / "users.csv",
        "--model",
        model,
        CROSS_TABLES,
    ]
    text = throng(*flags)
    assert text == throng(*flags)
    assert "example.org" not in text and not any(label in text for label in books.vs["label"])
    people = json.loads(text)["people"]
    assert [attribute["name"] for attribute in people["attributes"]] == [
        "value",
        "leaning",
        *numbers,
    ]
    shares = {value["name"]: value["frequency"] for value in people["attributes"][1]["values"]}
    assert shares == pytest.approx(
        pandas.Series(books.vs["value"]).value_counts(normalize=True).to_dict()
    )
    assert {profile["values"]["leaning"] for profile in people["profiles"][:2]} == {"c", "l"}

    (tmp_path / "fit.json").write_text(text)
    larger = Output(
        tmp_path / "out", tmp_path / "fit.json", *settings(network__users=1050, network__links=4410)
    )
    assert larger.report["attributes"][0]["assortativity"] > 0.5
