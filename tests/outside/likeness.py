"""How far a look-alike is from its real network, by igraph. The benchmark uses it too."""

import random
import warnings

import igraph
import numpy

NETWORKS = {
    "polbooks": "networks/polbooks.gml",
    "foodweb": "networks/foodweb-baydry.konect",
    "asoiaf-book1": "networks/asoiaf-book1-edges.csv",
    "primary-school": "people/primary-school-links.csv",
    "ego-facebook-0": "networks/ego-facebook-0.edges",
    "caltech": "networks/caltech.txt",
    "fb100-reed": "people/fb100-reed-links.csv",
    "email-Eu-core": "networks/email-Eu-core.txt",
    "CollegeMsg": "temporal/CollegeMsg.txt",
    "CA-GrQc": "networks/CA-GrQc.txt",
    "twitch-engb": "people/twitch-engb-links.csv",
    "facebook_combined": "networks/facebook_combined.txt",
    "MEDICI 1kby30k": "medici/1kby30k.csv",
    "MEDICI 1k": "medici/graph_edges_1knodes_10kedges.csv",
    "MEDICI 10k": "medici/graph_edges_10knodes_100kedges.csv",
    "MEDICI 50k": "medici/graph_edges_50knodes_250kedges.csv",
}
TOLERANCES = {
    "transitivity": 0.02,
    "clustering": 0.02,
    "assortativity": 0.02,
    "modularity": 0.035,
    "path length": 0.04,
    "degree gap": 0.02,
    "radius": 0.1,
    "core": 0.2,
}
RELATIVE = ["path length", "radius", "core"]
# Paths are measured from as many users as read so many links.
PATH_WORK = 60_000_000


def local_measures(graph: igraph.Graph) -> dict[str, float]:
    return {
        "transitivity": graph.transitivity_undirected(),
        "clustering": graph.transitivity_avglocal_undirected(mode="zero"),
        "assortativity": graph.assortativity_degree(),
    }


def path_length(graph: igraph.Graph) -> float:
    count = PATH_WORK // graph.ecount()
    if count >= graph.vcount():
        return graph.average_path_length()
    sources, total, pairs = random.Random(1).sample(range(graph.vcount()), count), 0.0, 0
    for start in range(0, count, 50):
        lengths = numpy.array(graph.distances(sources[start : start + 50]))
        lengths = lengths[numpy.isfinite(lengths) & (lengths > 0)]
        total, pairs = total + lengths.sum(), pairs + len(lengths)
    return total / pairs


def measures(graph: igraph.Graph) -> dict[str, float]:
    random.seed(1)
    runs = 10 if graph.ecount() < 20_000 else 3 if graph.ecount() < 90_000 else 1
    parts = graph.decompose(minelements=2)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Some eigenvector centralities are nearly zero")
        radius = max(part.eigenvector_centrality(return_eigenvalue=True)[1] for part in parts)
    return {
        **local_measures(graph),
        "modularity": numpy.mean([graph.community_multilevel().modularity for _ in range(runs)]),
        "path length": path_length(graph),
        "radius": radius,
        "core": max(graph.coreness()),
    }


def errors(real: igraph.Graph, known: dict[str, float], made: igraph.Graph) -> dict[str, float]:
    """`known` are the measures of `real`."""
    found = {
        name: abs(value - known[name]) / (known[name] if name in RELATIVE else 1)
        for name, value in measures(made).items()
    }
    both = [numpy.sort(graph.degree()) for graph in (real, made)]
    below = [
        numpy.searchsorted(degrees, numpy.union1d(*both), "right") / len(degrees)
        for degrees in both
    ]
    return {**found, "degree gap": abs(below[0] - below[1]).max()}
