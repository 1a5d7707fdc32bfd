"""Bad arguments give a named exception that says the cause, and nothing is lost."""

import json
import pickle
import sys
from pathlib import Path

import igraph
import networkx
import pandas
import pytest
import throng_social as throng
from throng_social import generate

PAIR = networkx.path_graph(2)


def links(**columns):
    return lambda: generate(graph=pandas.DataFrame(columns))


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: generate(users=-5), "Recipe", "network.users: must be a whole number.*not -5"),
        (lambda: generate(users=float("nan")), "Argument", "users: .*finite"),
        (lambda: generate(users=100), "Recipe", "the recipe's own, so give links too"),
        (lambda: generate(users="50"), "Argument", "users: it must be a number"),
        (lambda: generate("karate").tables["posts"], "MissingTable", "it has users, links"),
        (lambda: generate(seed="x"), "Recipe", "seed: "),
        (lambda: generate("twon"), "Recipe", 'did you mean "town"'),
        (lambda: generate("none.json"), "MissingFile", "none.json"),
        (lambda: generate("."), "Read", "cannot read"),
        (lambda: generate(PAIR), "Argument", "not a Graph; a network goes in graph="),
        (lambda: generate({"netwrk": {}}), "Recipe", 'did you mean "network"'),
        (lambda: generate(usres=5), "Keyword", 'no keyword "usres"; did you mean "users"'),
        (lambda: generate(sead=5), "Keyword", 'did you mean "seed"'),
        (lambda: generate("lfr"), "Recipe", "that is a model"),
        (lambda: generate(model="lfr", mu=0.3), "Keyword", 'Throng calls it "mixing"'),
        (lambda: generate(locale="de"), "Keyword", '"people.locale" under the keyword "set"'),
        (lambda: throng.score(PAIR, [0, 1]), "Argument", "truth: it is a graph"),
        (lambda: throng.score([0, 1], igraph.Graph(2)), "Argument", "found: it is a graph"),
        (lambda: generate(mixing=0.3), "Keyword", "growth has no such setting, unlike lfr"),
        (lambda: generate(weight="w"), "Keyword", "your own graph, and there is none"),
        (lambda: generate(set=5), "Argument", "set: it must be a mapping"),
        (lambda: generate(progress="yes"), "Argument", "progress: "),
        (lambda: generate(graph=PAIR, model="lfr"), "Argument", "give only one"),
        (lambda: generate(graph=PAIR, users=9), "Argument", "users: beside a graph"),
        (lambda: generate(graph=PAIR, weight="cost"), "Argument", "no link has an attribute"),
        (lambda: generate(graph=7), "Argument", "graph: it must be"),
        (lambda: generate(graph=networkx.Graph()), "Read", "no users"),
        (lambda: generate(graph=networkx.MultiGraph(PAIR)), "Argument", "multigraph"),
        (lambda: generate(graph=igraph.Graph([(0, 1), (0, 1)])), "Argument", "multigraph"),
        (lambda: generate(graph=networkx.Graph([(1, "1")])), "Argument", "mixed types"),
        (links(), "Argument", "graph: the data frame has no columns"),
        (links(source=[], target=[]), "Argument", "no rows"),
        (links(source=[1]), "Argument", "needs two columns"),
        (links(source=[1, "a"], target=[2, 3]), "Argument", "mixed types"),
        (links(source=[1, 2], target=["a", "b"]), "Argument", "mixed types"),
        (links(source=[1, None], target=[2, 3]), "Argument", "no id at position 1"),
        (links(source=[(0, 1)], target=[(1, 1)]), "Argument", "numbers or text"),
        (
            lambda: generate({"network": {"model": "file", "name": "a.csv"}}),
            "MissingFile",
            "graph=",
        ),
        (lambda: throng.learn(pandas.DataFrame(index=range(9))), "Argument", "no columns"),
        (lambda: throng.learn(pandas.DataFrame({"a": [1]})), "Data", "table.csv: "),
        (lambda: throng.learn(pandas.DataFrame({"Age": [1]}), drop="Agee"), "Argument", '"Age"'),
        (lambda: throng.fit(PAIR, min_grup=3), "Keyword", 'did you mean "min_group"'),
        (lambda: throng.fit(networkx.empty_graph(3)), "Data", "link"),
        (lambda: throng.inspect(None), "Argument", "graph: "),
        (lambda: throng.score([1, 2], [1]), "Argument", "1 label, but the truth has 2"),
        (lambda: throng.score([], []), "Argument", "nobody"),
        (lambda: throng.score(5, [1]), "Argument", "truth: "),
        (lambda: throng.sweep(vary={"users": 5}), "Argument", "needs a list"),
        (lambda: generate("karate").write("out", format="sqll"), "Argument", 'mean "sql"'),
        (lambda: generate("karate").write(f"{__file__}/out"), "Write", "a file is in the way"),
    ],
)
def test_a_bad_argument_is_named(call, kind, cause):
    with pytest.raises(getattr(throng, f"{kind}Error"), match=cause) as raised:
        call()
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.code) == (str(raised.value), type(copy).code)


def test_each_answer_to_a_question_settles_it():
    Path("links.tsv").write_text("Ada\tBo\t1,250\nBo\tCy\t3\n")
    with pytest.raises(throng.QuestionError, match="keyword decimal=") as raised:
        generate(graph="links.tsv")
    made = [generate(graph="links.tsv", **answer.keywords) for answer in raised.value.answers]
    assert {data.links.input_weight[0] for data in made} == {1.25, 1250}

    Path("days.csv").write_text("day,pet\n" + "01/02/2024,cat\n03/04/2024,dog\n" * 20)
    with pytest.raises(throng.QuestionError, match="dates='day-first'") as raised:
        throng.learn("days.csv")
    assert throng.learn("days.csv", **raised.value.answers[0].keywords).columns[0]["kind"] == "date"


def test_a_warning_has_its_code_and_stays_with_the_result():
    with pytest.warns(throng.ThrongWarning, match="inside communities") as told:
        data = generate("town", users=50)
    assert told[0].message.code == "target-not-met" and data.warnings[0] is told[0].message
    with pytest.warns(throng.ThrongWarning, match="leaves out posts"):
        generate("social-app", users=200).write("out", format="graphml")


@pytest.mark.parametrize("package", ["networkx", "igraph", "scipy"])
def test_a_missing_package_is_named(package, monkeypatch):
    for name in [name for name in sys.modules if name.split(".")[0] == package] or [package]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(ImportError, match=f"pip install {package}"):
        getattr(generate("karate"), f"to_{package}")()


def test_a_recipe_finds_its_files_and_they_are_not_overwritten():
    Path("work").mkdir()
    Path("work/links.csv").write_text("a,b\nb,c\n")
    Path("work/mine.json").write_text(json.dumps(throng.recipe(graph="work/links.csv")))
    data = generate("work/mine.json")
    with pytest.raises(throng.WriteError, match="would overwrite the input"):
        data.write("work")
    assert Path("work/links.csv").read_text() == "a,b\nb,c\n" and len(data.users) == 3
