"""Measures against igraph, NetworkX and the growth paper's Table 1."""

import igraph
import networkx
import numpy
import pandas
import pytest
from support import Output, codes, data, inspect, settings

NETWORKS = [
    "karate.gml",
    "dolphins-gt.gml",
    "polbooks.gml",
    "email-Eu-core.txt",
    "facebook_combined.txt",
    "ego-facebook-0.edges",
    "CA-GrQc.txt",
    "caltech.txt",
    "foodweb-baydry.konect",
]


def load(name):
    path = data(f"networks/{name}")
    if name.endswith(".gml"):
        return igraph.Graph.Read_GML(str(path))
    lines = [
        line.split()[:2] for line in path.read_text().splitlines() if line and line[0] not in "#%"
    ]
    return igraph.Graph.TupleList(lines).simplify()


@pytest.mark.parametrize("name", NETWORKS)
def test_measures_agree_with_igraph(name):
    ours, graph = inspect(data(f"networks/{name}")), load(name)
    degrees = numpy.array(graph.degree())
    least = ours["power_law_least_degree"]
    # The fit's p-value is not used, and would take a minute at the usual precision.
    fit = igraph.power_law_fit(degrees[degrees > 0], least, "continuous", p_precision=0.5)
    theirs = {
        "components": len(graph.connected_components()),
        "largest_component": max(graph.connected_components().sizes()),
        "mean_degree": degrees.mean(),
        "transitivity": graph.transitivity_undirected(),
        "mean_clustering": graph.transitivity_avglocal_undirected(mode="zero"),
        "mean_path_length": graph.average_path_length(),
        "diameter": graph.diameter(),
        "degree_assortativity": graph.assortativity_degree(),
        "friendship_paradox": (numpy.array(graph.knn()[0]) > degrees + 1e-9)[degrees > 0].mean(),
        "power_law_exponent": fit.alpha,
    }
    assert ours["estimates"] == []
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, abs=1e-6)
    assert dict(ours["degree_distribution"]) == pandas.Series(degrees).value_counts().to_dict()


@pytest.mark.parametrize(
    ("name", "row"),
    [("karate.gml", (0.26, 2.41, 0.38, 5, 2.55)), ("caltech.txt", (0.29, 2.34, 0.33, 6, 1.50))],
)
def test_table_1_of_the_growth_paper(name, row, tmp_path):
    # The paper's modularity is that of igraph's fast-greedy communities, whose ties go by id.
    graph = load(name)
    ids = numpy.array(graph.vs["id" if name.endswith("gml") else "name"], dtype=int)
    graph = igraph.Graph(
        [(ids[a] - ids.min(), ids[b] - ids.min()) for a, b in graph.get_edgelist()]
    )
    greedy = graph.community_fastgreedy().as_clustering().membership
    pairs = "".join(f"{user},{home}\n" for user, home in enumerate(greedy, ids.min()))
    (tmp_path / "greedy.csv").write_text(pairs)
    ours = inspect(data(f"networks/{name}"), "--communities", tmp_path / "greedy.csv")
    keys = ["transitivity", "mean_path_length", "modularity", "diameter", "power_law_exponent"]
    assert [round(ours[key], 2) for key in keys] == list(row)


def test_a_large_network_is_sampled_and_says_so():
    path = data("medici/graph_edges_50knodes_250kedges.csv")
    ours = inspect(path)
    graph = igraph.Graph.TupleList(line.split(";") for line in path.read_text().split()).simplify()
    lengths = numpy.array(graph.distances(range(0, graph.vcount(), 250)), dtype=float)
    assert {"mean_path_length", "diameter"} <= set(ours["estimates"])
    assert ours["mean_path_length"] == pytest.approx(
        lengths[numpy.isfinite(lengths)].mean(), rel=0.02
    )


def test_assortativity_and_directed_clustering():
    books = load("polbooks.gml")
    [ours] = inspect(data("networks/polbooks.gml"))["attribute_assortativity"]
    expected = books.assortativity_nominal(codes(pandas.Series(books.vs["value"])))
    assert (ours["name"], ours["assortativity"]) == ("value", pytest.approx(expected))

    path = data("networks/email-Eu-core.txt")
    mails = networkx.read_edgelist(path, create_using=networkx.DiGraph)
    ours = inspect(path, "--direction", "directed")
    assert ours["directed_clustering"] == pytest.approx(networkx.average_clustering(mails))


def test_detected_communities_are_scored_against_the_ground_truth(tmp_path):
    flags = settings(network__inside=0.5)
    planted = Output(tmp_path / "planted", *flags)
    found = Output(tmp_path / "found", *flags, *settings(communities__method="louvain"))
    homes = [codes(run.table("users.csv").community) for run in (planted, found)]
    expected = [igraph.compare_communities(*homes, method) for method in ("nmi", "adjusted_rand")]
    assert 0.2 < expected[1] < 0.999
    for run in (planted, found):
        scores = run.report["measures"]["ground_truth"]
        assert [scores["nmi"], scores["ari"]] == pytest.approx(expected)

    labels = data("networks/email-Eu-core-department-labels.txt")
    scores = inspect(data("networks/email-Eu-core.txt"), "--communities", labels)["ground_truth"]
    assert 0.5 < scores["nmi"] < 0.7
