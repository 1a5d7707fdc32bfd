"""Rules, dials, learning and the town, judged from the files by SciPy, igraph and pandas."""

import itertools
import json
import random
import re

import networkx
import numpy
import pandas
import pytest
from scipy.optimize import linprog
from scipy.stats import rankdata, spearmanr
from support import Output, attempt, codes, data, settings, throng

# The lowest and highest homophily that a trial reached with 2, 5 and 12 values, and with numbers.
RANGES = {
    "growth": [(-0.28, 0.93), (-0.19, 0.92), (-0.10, 0.71), (-0.41, 0.94)],
    "networks/caltech.txt": [(-0.20, 0.53), (-0.12, 0.48), (-0.07, 0.38), (-0.28, 0.64)],
    "networks/facebook_combined.txt": [(-0.14, 0.94), (-0.09, 0.96), (-0.06, 0.91), (-0.25, 0.96)],
}


def random_attribute(name, parents, draw):
    weights = [draw.randint(1, 6) for _ in range(draw.randint(2, 5))]
    values = [
        {"name": f"v{at}", "frequency": weight / sum(weights)} for at, weight in enumerate(weights)
    ]

    def some(attribute):
        names = [value["name"] for value in attribute["values"]]
        return draw.sample(names, draw.randint(1, len(names) - 1))

    result = {"name": name, "values": values}
    if parents:
        result["rules"] = [
            {
                "value": draw.choice(values)["name"],
                draw.choice(["never", "only"]): {
                    parent["name"]: some(parent)
                    for parent in draw.sample(parents, draw.randint(1, 2))
                },
            }
            for _ in range(draw.randint(1, 3))
        ]
    return result


def is_allowed(rules, value, parents):
    def meets(conditions):
        return all(parents[name] in accepted for name, accepted in conditions.items())

    relevant = [rule for rule in rules if rule["value"] == value]
    return all(
        meets(rule["only"]) if "only" in rule else not meets(rule["never"]) for rule in relevant
    )


def is_feasible(rules, users):
    rows, columns = users.value_counts(["A", "B"]), users.C.value_counts()
    bounds = [
        (0, None if is_allowed(rules, value, dict(zip("AB", row, strict=True))) else 0)
        for row in rows.index
        for value in columns.index
    ]
    sums = numpy.vstack(
        [
            numpy.kron(numpy.eye(len(rows)), numpy.ones(len(columns))),
            numpy.kron(numpy.ones(len(rows)), numpy.eye(len(columns))),
        ]
    )
    return linprog(
        numpy.zeros(len(bounds)), A_eq=sums, b_eq=[*rows, *columns], bounds=bounds
    ).success


def test_rules_are_met_unless_a_linear_programme_finds_that_impossible(tmp_path):
    outcomes = []
    for seed in range(300):
        draw = random.Random(seed)
        parents = [random_attribute(name, [], draw) for name in "AB"]
        child = random_attribute("C", parents, draw)
        flags = [
            f"--seed={seed}",
            *settings(network={"users": draw.randint(8, 300), "mean_degree": 4}),
        ]
        free = settings(people={"attributes": [*parents, {**child, "rules": []}]})
        before = Output(tmp_path, *flags, *free).text_table("users.csv")
        ruled = settings(people={"attributes": [*parents, child]})
        result = attempt("generate", *flags, *ruled, "--out", tmp_path)
        outcomes.append(result.returncode == 0)
        assert outcomes[-1] == is_feasible(child["rules"], before), (seed, result.stderr)
        if outcomes[-1]:
            after = pandas.read_csv(tmp_path / "users.csv", dtype=str)
            assert sorted(after.C) == sorted(before.C)
            assert all(
                is_allowed(child["rules"], row["C"], row) for row in after.to_dict("records")
            )
        elif figures := re.search(r"C (.*) needs? (\d+) users?, but only (\d+) may", result.stderr):
            values = re.findall(r'"(\w+)"', figures[1])
            rows = before.to_dict("records")
            room = sum(
                any(is_allowed(child["rules"], value, row) for value in values) for row in rows
            )
            assert (int(figures[2]), int(figures[3])) == (before.C.isin(values).sum(), room)
        else:
            assert re.search(r'leave no value of "C" for \d+ user', result.stderr)
    print(f"{sum(outcomes)} met and {outcomes.count(False)} refused")
    assert 60 < sum(outcomes) < 240


def homophily(graph, column):
    if column.dtype.kind in "if":
        return graph.assortativity(rankdata(column).tolist(), directed=False)
    return graph.assortativity_nominal(codes(column), directed=False)


@pytest.mark.parametrize("network", RANGES)
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_dial_meets_its_target(network, seed, tmp_path):
    kinds = [{"values": [f"v{at}" for at in range(count)]} for count in (2, 5, 12)]
    kinds.append({"quantiles": [0, 18000, 32000, 54000, 200000]})
    attributes = []
    for kind, (lowest, highest) in zip(kinds, RANGES[network], strict=True):
        for target in [0.8 * lowest, 0.4 * lowest, 0, 0.4 * highest, 0.8 * highest]:
            attributes.append({"name": f"a{len(attributes)}", **kind, "homophily": target})
    graph = [] if network == "growth" else ["--graph", data(network)]
    output = Output(
        tmp_path, *graph, f"--seed={seed}", *settings(people={"attributes": attributes})
    )
    graph, users = output.graph(), output.table("users.csv")
    gaps = []
    for attribute, report in zip(attributes, output.report["attributes"], strict=True):
        reached = homophily(graph, users[attribute["name"]])
        assert reached == pytest.approx(report["homophily"]["achieved"], abs=1e-6)
        gaps.append(abs(reached - attribute["homophily"]))
    print(f"{network}, seed {seed}: the largest gap is {max(gaps):.4f}")
    assert max(gaps) <= 0.005, gaps


def test_the_dials_hold_together_and_pass_over_blanks(tmp_path):
    income = {"quantiles": [0, 30, 200], "with_degree": 0.5, "homophily": 0.3, "blank": 0.2}
    output = Output(tmp_path, *settings(people={"attributes": [{"name": "Income", **income}]}))
    users = pandas.read_csv(tmp_path / "users.csv").dropna()
    assert len(users) == 800
    assert spearmanr(users.Income, users.degree)[0] == pytest.approx(0.5, abs=0.005)
    known = output.graph().subgraph(users.index.tolist())
    assert homophily(known, users.Income) == pytest.approx(0.3, abs=0.005)


def pair_score(real, invented):
    """1 minus the mean total variation of all two-way tables, with numbers in tenths."""
    tables = [table[real.columns].copy() for table in (real, invented)]
    for name in ["age", "tvhours"]:
        cuts = numpy.unique(real[name].quantile(numpy.arange(1, 10) / 10))
        for table in tables:
            table[name] = numpy.where(table[name].isna(), -1, numpy.searchsorted(cuts, table[name]))
    gaps = []
    for pair in itertools.combinations(real.columns, 2):
        a, b = (
            table[list(pair)].fillna("").astype(str).value_counts(normalize=True)
            for table in tables
        )
        gaps.append(a.sub(b, fill_value=0).abs().sum() / 2)
    return 1 - numpy.mean(gaps)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_learning_from_half_of_a_survey_matches_the_other_half(seed, tmp_path):
    rows = pandas.read_csv(data("people/gss-cat.csv"), keep_default_na=False, na_values=[""])
    half = rows.sample(frac=0.5, random_state=seed)
    half.to_csv(tmp_path / "half.csv", index=False)
    (tmp_path / "learnt.json").write_text(throng("learn", tmp_path / "half.csv"))
    output = Output(tmp_path / "out", tmp_path / "learnt.json")
    invented = output.table("users.csv", na_values=[""])
    score = pair_score(rows.drop(half.index), invented)
    print(
        f"pair score {score:.3f}; the real half has {pair_score(rows.drop(half.index), half):.3f}"
    )
    assert score >= 0.93
    assert output.report["warnings"] == []


@pytest.mark.parametrize("method", ["trees", "cross-tables"])
def test_learning_leaves_out_what_identifies_people(method, tmp_path):
    users = Output(tmp_path / "town", "--preset=town").text_table("users.csv")
    users.loc[0, ["Occupation", "Income"]] = ["Mayor", "987654"]
    users.to_csv(tmp_path / "survey.csv", index=False)
    result = attempt("learn", tmp_path / "survey.csv", "--method", method)
    attributes = {
        learnt["name"]: learnt for learnt in json.loads(result.stdout)["people"]["attributes"]
    }
    assert list(attributes) == list(users.columns[4:12])
    assert 'identify people: "id", "Name", "Handle" and "Email"' in result.stderr
    assert not re.search("Mayor|987654|@", result.stdout)
    assert (attributes["Joined"]["kind"], attributes["Interests"]["pick"]) == ("date", 2)
    occupation = attributes["Occupation"]
    by = occupation["learnt"]["tree"]["if"] if method == "trees" else occupation["table"]["by"]
    assert by == "Age"


def selected(column, selection):
    if isinstance(selection, dict):
        least, greatest = selection.get("min", column.min()), selection.get("max", column.max())
        return column.between(least, greatest)
    return column.isin([selection] if isinstance(selection, str) else selection)


@pytest.mark.parametrize("size", [1000, 100_000])
def test_the_town(size, tmp_path):
    output = Output(tmp_path, "--preset=town", *settings(network__users=size))
    users, graph = output.table("users.csv"), output.graph()
    assert (len(users), graph.ecount()) == (size, 7 * size)
    assert (output.report["conflicts"], output.report["warnings"]) == ([], [])
    checked = 0
    for attribute in output.recipe["people"]["attributes"]:
        for rule in attribute.get("rules", []):
            for key in {"never", "only"} & set(rule):
                meets = numpy.all(
                    [selected(users[name], selection) for name, selection in rule[key].items()], 0
                )
                has = selected(users[attribute["name"]], rule["value"])
                assert has.any() and not (has & (meets == (key == "never"))).any(), rule
                checked += 1
    assert checked >= 8
    assert users.Email.str.lower().is_unique and users.Handle.is_unique
    assert users.Email.str.fullmatch(r"[a-z]+\.[a-z]+\d*@example\.(com|org|net)").all()
    assert all(len(set(picks.split("|"))) == 2 for picks in users.Interests)
    assert 0 < homophily(graph, users.Gender) < 0.25


def test_every_layout_keeps_the_types(tmp_path):
    height = {"name": "Height", "quantiles": [-1.5, 2.25], "blank": 0.1}
    attributes = [*json.loads(throng("presets", "town"))["people"]["attributes"], height]
    flags = ["--preset=town", *settings(people__attributes=attributes)]
    plain = Output(tmp_path / "csv", *flags).table("users.csv", na_values=[""])
    excel = Output(tmp_path / "excel", *flags, "--out-separator=semicolon")
    assert plain.equals(excel.table("users.csv", na_values=[""], sep=";", decimal=","))
    for layout, read in [("graphml", networkx.read_graphml), ("gexf", networkx.read_gexf)]:
        Output(tmp_path / layout, *flags, f"--format={layout}")
        nodes = read(tmp_path / layout / f"network.{layout}").nodes
        table = pandas.DataFrame([nodes[str(user)] for user in plain.id])
        for name in ["Name", "Age", "Interests", "Joined", "Height"]:
            assert table[name].equals(plain[name]), (layout, name)
    assert table.label.equals(plain.Name)
    Output(tmp_path / "medici", *flags, "--format=medici")
    throng("generate", tmp_path / "medici/throng_config.xml", "--out", tmp_path / "again")
