"""Louvain and Leiden beside igraph's."""

import random

import networkx
import numpy
import pytest
from support import MEDICI, Output, codes, data, settings

METHODS = ["louvain", "leiden"]
# How far Throng's modularity may fall below igraph's.
TOLERANCE = 0.005

GRAPHS = [f"medici/{graph}" for graph, _ in MEDICI.values()] + ["networks/facebook_combined.txt"]
# From clear communities to none: the methods differ most where there is little to find.
NETWORKX_GRAPHS = {
    "planted": lambda: networkx.planted_partition_graph(20, 50, 0.16, 0.005, seed=1),
    "geometric": lambda: networkx.random_geometric_graph(1500, 0.045, seed=1),
    "small-world": lambda: networkx.watts_strogatz_graph(1500, 8, 0.1, seed=1),
    "preferential": lambda: networkx.barabasi_albert_graph(1500, 4, seed=1),
}
OWN_MODELS = {
    "growth": {"model": "growth", "users": 1500, "links": 9000},
    # Above 50,000 links both methods take shortcuts.
    "rmat": {"model": "rmat", "users": 3000, "links": 52_000},
}


def igraphs(graph, method):
    if method == "louvain":
        return graph.community_multilevel().modularity
    passes = -1 if graph.vcount() < 5000 else 10
    return graph.modularity(graph.community_leiden("modularity", n_iterations=passes).membership)


def check_beside_igraph(path, method, folder, seeds=8):
    """Both are random, so their mean modularities over several seeds are compared."""
    flags = ["--preset=medici", "--graph", path]
    flags += settings(communities__method=method, communities__count=None)
    random.seed(1)
    ours, theirs, graph = [], [], None
    for seed in range(seeds):
        run = Output(folder, *flags, "--seed", seed)
        graph = graph or run.graph()
        membership = codes(run.table("users.csv").community)
        ours.append(graph.modularity(membership))
        theirs.append(igraphs(graph, method))
        if method == "leiden":
            links = enumerate(graph.get_edgelist())
            inside = [link for link, (a, b) in links if membership[a] == membership[b]]
            parts = graph.subgraph_edges(inside, delete_vertices=False).connected_components()
            assert len(parts) == run.report["communities"]
    print(f"{path.name} {method}: {numpy.mean(ours):.4f} against {numpy.mean(theirs):.4f}")
    assert numpy.mean(ours) >= numpy.mean(theirs) - TOLERANCE


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", GRAPHS)
def test_modularity_is_no_lower_than_igraphs(name, method, tmp_path):
    check_beside_igraph(data(name), method, tmp_path, seeds=3 if "50k" in name else 8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", NETWORKX_GRAPHS)
def test_modularity_is_no_lower_than_igraphs_on_generated_graphs(name, method, tmp_path):
    path = tmp_path / f"{name}.txt"
    networkx.write_edgelist(NETWORKX_GRAPHS[name](), path, data=False)
    check_beside_igraph(path, method, tmp_path / "out")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", OWN_MODELS)
def test_modularity_is_no_lower_than_igraphs_on_throngs_models(name, method, tmp_path):
    # A file keeps the network the same while the method's seed changes.
    links = Output(tmp_path / "model", *settings(network=OWN_MODELS[name])).table("links.csv")
    path = tmp_path / f"{name}.csv"
    links[["source", "target"]].to_csv(path, index=False)
    check_beside_igraph(path, method, tmp_path / "out", seeds=4)


def test_weights_and_resolution_count(tmp_path):
    flags = ["--preset=medici", "--graph", data("networks/lesmis.gml")]
    flags += settings(communities__count=None)
    run = Output(tmp_path, *flags)
    graph, weights = run.graph(), run.table("links.csv").input_weight
    ours = graph.modularity(codes(run.table("users.csv").community), weights)
    assert run.report["modularity"] == pytest.approx(ours)
    assert ours >= graph.community_multilevel(weights).modularity - TOLERANCE
    finer = Output(tmp_path, *flags, *settings(communities__resolution=3))
    assert finer.report["communities"] > run.report["communities"]


@pytest.mark.parametrize("count", [2, 5, 10, 40])
def test_an_exact_count_rivals_cutting_igraphs_dendrogram(count, tmp_path):
    flags = ["--preset=medici", "--graph", data("networks/facebook_combined.txt")]
    run = Output(tmp_path, *flags, *settings(communities__count=count))
    greedy = run.graph().community_fastgreedy().as_clustering(count).modularity
    print(f"{count} communities: {run.report['modularity']:.4f} against {greedy:.4f}")
    assert run.report["communities"] == count
    assert run.report["modularity"] >= greedy - TOLERANCE
