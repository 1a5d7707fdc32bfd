"""The measures of users and links against igraph, and the power law against `powerlaw`."""

import warnings

import numpy
import pandas
import powerlaw
import pytest
from scipy.optimize import minimize_scalar
from scipy.special import zeta
from support import MEDICI, Output, data, settings

OF_USERS = ["betweenness", "closeness", "pagerank", "clustering", "core", "constraint"]
EVERYTHING = {"users": OF_USERS, "links": ["betweenness", "overlap"]}
NOBODY = settings(people__invent=False)
NETWORKS = [
    *(
        f"networks/{name}"
        for name in [
            "karate.gml",
            "dolphins-gt.gml",
            "polbooks.gml",
            "lesmis.gml",
            "email-Eu-core.txt",
            "facebook_combined.txt",
            "ego-facebook-0.edges",
            "CA-GrQc.txt",
            "caltech.txt",
            "foodweb-baydry.konect",
            "asoiaf-book1-edges.csv",
            "lfr-network_overlapping.dat",
            "v1_3.gexf",
        ]
    ),
    *(
        f"people/{name}-links.csv"
        for name in ["fb100-reed", "lazega-partners", "primary-school", "twitch-engb"]
    ),
    "temporal/CollegeMsg.txt",
    f"medici/{MEDICI['1kby30k'][0]}",
    f"medici/{MEDICI['1k'][0]}",
]
DIRECTED = ["networks/email-Eu-core.txt", "temporal/CollegeMsg.txt"]


def numbers(column):
    return pandas.to_numeric(column, errors="coerce").to_numpy(float)


def of_rows(arcs, graph, values):
    """Values of an undirected graph's links, for each row of the table of links."""
    return numpy.array(values)[graph.get_eids(arcs.get_edgelist())]


def overlaps(graph):
    friends = [set(row) for row in graph.get_adjlist()]
    pairs = ((friends[a], friends[b]) for a, b in graph.get_edgelist())
    return [len(a & b) / max(len(a | b) - 2, 1) for a, b in pairs]


def assert_measures_are_igraphs(output):
    arcs = output.graph(directed=output.report["arcs"] is not None)
    graph, users, links = arcs.as_undirected(), output.table("users.csv"), output.table("links.csv")
    expected = {
        "betweenness": graph.betweenness(),
        "closeness": graph.harmonic_centrality(),
        "pagerank": arcs.pagerank(),
        "clustering": graph.transitivity_local_undirected(mode="zero"),
        "core": graph.coreness(),
        "constraint": graph.constraint(),
    }
    close = {"rtol": 1e-7, "atol": 1e-12}
    for name, values in expected.items():
        numpy.testing.assert_allclose(numbers(users[name]), values, err_msg=name, **close)
    for name, values in [("betweenness", graph.edge_betweenness()), ("overlap", overlaps(graph))]:
        expected = of_rows(arcs, graph, values)
        numpy.testing.assert_allclose(numbers(links[name]), expected, err_msg=name, **close)
    reported = output.report["measure_columns"].values()
    assert not any(column["estimate"] for table in reported for column in table.values())


@pytest.mark.parametrize(
    ("name", "direction"),
    [(name, "auto") for name in NETWORKS] + [(name, "directed") for name in DIRECTED],
)
def test_every_measure_is_igraphs(name, direction, tmp_path):
    flags = ["--graph", data(name), *settings(network__direction=direction, measures=EVERYTHING)]
    output = Output(tmp_path, *flags, *NOBODY)
    assert direction == "auto" or output.report["arcs"]
    assert_measures_are_igraphs(output)


@pytest.mark.parametrize(
    "network",
    [
        {"model": "random", "users": 400, "links": 220},
        {"model": "small-world", "users": 300, "neighbours": 2, "rewiring": 0},
        {"model": "preferential", "users": 300, "new_links": 1},
        {"model": "random", "users": 40, "links": 780},
    ],
    ids=["in pieces", "ring", "tree", "clique"],
)
def test_measures_of_unusual_shapes_are_igraphs(network, tmp_path):
    flags = settings(network=network, measures=EVERYTHING)
    assert_measures_are_igraphs(Output(tmp_path, *flags, *NOBODY))


def error(estimates, exact):
    return numpy.linalg.norm(estimates - exact) / numpy.linalg.norm(exact)


def columns_with_errors(output):
    for table, columns in output.report["measure_columns"].items():
        for name, column in columns.items():
            yield (table, name), numbers(output.table(f"{table}.csv")[name]), column["estimate"]


@pytest.mark.parametrize("sources", [200, 1500])
@pytest.mark.parametrize("name", ["networks/CA-GrQc.txt", "people/twitch-engb-links.csv"])
def test_an_estimate_has_the_error_that_it_states(name, sources, tmp_path):
    # The test above shows that the exact values are igraph's.
    asked = {"users": ["betweenness", "closeness"], "links": ["betweenness"]}
    exact, sampled = (
        Output(tmp_path / str(count), "--graph", data(name), *NOBODY, *settings(measures=measures))
        for count, measures in enumerate([asked, {**asked, "sources": sources}])
    )
    pairs = zip(columns_with_errors(exact), columns_with_errors(sampled), strict=True)
    for (column, values, _), (_, estimates, stated) in pairs:
        print(name, sources, column, stated["error"], error(estimates, values))
        assert stated["sources"] == sources
        # Most of the error of closeness is one shift that all users share, so it varies widely.
        least, most = (0.2, 3) if column[1] == "closeness" else (0.6, 1.6)
        assert least < error(estimates, values) / stated["error"] < most, column


def test_a_large_network_is_estimated_and_says_so(tmp_path):
    asked = {"users": ["betweenness", "closeness", "pagerank", "clustering", "core", "constraint"]}
    flags = ["--graph", data(f"medici/{MEDICI['50k'][0]}"), *NOBODY, *settings(measures=asked)]
    output = Output(tmp_path, *flags)
    assert "The betweenness of users is an estimate from 5,4" in output.messages
    graph, users = output.graph(), output.table("users.csv")
    some = range(0, graph.vcount(), 500)
    assert numbers(users.closeness)[some] == pytest.approx(graph.harmonic_centrality(some))
    assert numbers(users.pagerank) == pytest.approx(graph.pagerank())
    assert users.core.tolist() == graph.coreness()
    # Every pair adds the inner users of its path, which gives the sum of all betweenness.
    lengths = numpy.array(graph.distances(some), dtype=float)
    inner = (lengths[numpy.isfinite(lengths) & (lengths > 0)] - 1).sum() / len(some)
    assert users.betweenness.mean() == pytest.approx(inner / 2, rel=0.05)


def test_the_bytes_do_not_depend_on_the_threads(tmp_path, monkeypatch):
    flags = settings(network__users=700, measures=EVERYTHING, contagion={"runs": 7})
    for threads in "125":
        monkeypatch.setenv("RAYON_NUM_THREADS", threads)
        Output(tmp_path / threads, *flags)
    for path in (tmp_path / "1").iterdir():
        assert {(tmp_path / threads / path.name).read_bytes() for threads in "125"} == {
            path.read_bytes()
        }


def power_law_of(network, folder, **options):
    """Our fit, then that of `powerlaw` with its comparison to an exponential tail."""
    output = Output(folder, *settings(network={"users": 5000, **network}), *NOBODY)
    degrees = output.table("users.csv").query("degree > 0").degree.to_numpy()
    with warnings.catch_warnings(action="ignore"):
        fit = powerlaw.Fit(degrees, discrete=True, estimate_discrete=False, verbose=0, **options)
        comparison = fit.distribution_compare("power_law", "exponential", normalized_ratio=True)
    return output.report["measures"]["power_law"], fit, comparison


def test_preferential_attachment_has_the_power_law_that_powerlaw_finds(tmp_path):
    # Left to itself, `powerlaw` allows no exponent above 3.
    wider = {"parameter_ranges": {"alpha": [1, 5]}}
    ours, theirs, comparison = power_law_of({"model": "preferential"}, tmp_path, **wider)
    assert (ours["least_degree"], ours["users"]) == (theirs.xmin, theirs.n_tail)
    assert ours["exponent"] == pytest.approx(theirs.power_law.alpha, rel=0.005)
    assert (ours["ratio"], ours["p"]) == pytest.approx(comparison, abs=0.02)
    assert ours["is_favoured"]


@pytest.mark.parametrize("model", ["random", "small-world"])
def test_a_network_without_hubs_has_no_power_law(model, tmp_path):
    ours, theirs, (ratio, p) = power_law_of({"model": model}, tmp_path)
    assert ratio < 0 and p < 0.1 and not ours["is_favoured"]
    # The fits of `powerlaw` do not converge on tails as steep as these.
    tail = theirs.data[theirs.data >= ours["least_degree"]]
    best = minimize_scalar(
        lambda alpha: alpha * numpy.log(tail).mean() + numpy.log(zeta(alpha, tail.min())),
        bounds=(1.01, 50),
    )
    assert ours["exponent"] == pytest.approx(best.x, abs=0.001)
