"""The benchmark models and the classics, measured by igraph from the files."""

import igraph
import numpy
import pytest
from support import Output, graph_of, settings

LAWS = {
    "mean_degree": 20,
    "max_degree": 200,
    "degree_exponent": 2.5,
    "size_exponent": 1.5,
    "min_size": 50,
    "max_size": 1000,
}


def generate(folder, **network):
    """The run, its graph with any loops and repeats, and each user's community."""
    communities = {"method": "louvain"}
    if network["model"] in ("lfr", "abcd", "blocks"):
        communities = {"method": "planted"}
    recipe = settings(network=network, communities=communities, people={"attributes": []})
    output = Output(folder, *recipe)
    users, links = output.text_table("users.csv"), output.table("links.csv")
    graph = graph_of(len(users), links.source, links.target)
    assert graph.is_simple()
    return output, graph, users.community


def mixing_of(graph, homes):
    clustering = igraph.VertexClustering(graph, homes.factorize()[0].tolist())
    return numpy.mean(clustering.crossing())


@pytest.mark.parametrize("mixing", [0.1, 0.3, 0.5, 0.7])
@pytest.mark.parametrize("users", [10_000, 100_000])
@pytest.mark.parametrize("model", ["lfr", "abcd"])
def test_mixing_degrees_and_sizes_are_as_asked(model, users, mixing, tmp_path):
    output, graph, homes = generate(tmp_path, model=model, users=users, mixing=mixing, **LAWS)
    found, degrees = mixing_of(graph, homes), numpy.array(graph.degree())
    print(f"{model}, {users}, {mixing}: mixing {found:.4f}, mean degree {degrees.mean():.3f}")
    assert found == pytest.approx(mixing, abs=0.003)
    assert found == pytest.approx(output.report["targets"]["mixing"]["achieved"], abs=1e-6)
    assert degrees.mean() == pytest.approx(20, rel=0.01) and degrees.max() <= 200
    assert homes.value_counts().between(50, 1000).all() and output.report["warnings"] == []
    # Under the power law, so many times more users have 10 to 19 friends than 40 to 79.
    expected = sum(d**-2.5 for d in range(10, 20)) / sum(d**-2.5 for d in range(40, 80))
    counts = numpy.bincount(degrees)
    assert counts[10:20].sum() / counts[40:80].sum() == pytest.approx(expected, rel=0.02)


def test_lfr_gives_every_user_the_mixing_and_abcd_does_not(tmp_path):
    spreads = []
    for model in ["lfr", "abcd"]:
        network = {**LAWS, "users": 3000, "max_size": 2000, "size_exponent": 0.5, "mixing": 0.5}
        _, graph, homes = generate(tmp_path / model, model=model, **network)
        crossing = igraph.VertexClustering(graph, homes.factorize()[0].tolist()).crossing()
        spreads.append(numpy.std(numpy.divide(graph.strength(weights=crossing), graph.degree())))
    assert spreads[0] < 0.04 and spreads[1] > 2 * spreads[0]


def test_overlap_has_exactly_its_counts(tmp_path):
    network = {"users": 10_000, "overlapping": 1000, "memberships": 3, "mixing": 0.3, **LAWS}
    output, graph, _ = generate(tmp_path, model="lfr", **network)
    memberships = output.table("memberships.csv")
    joined = memberships.groupby("user").community.agg(set)
    assert joined.map(len).value_counts().to_dict() == {1: 9000, 3: 1000}
    assert memberships.community.value_counts().between(50, 1000).all()
    joined = joined.tolist()
    mixing = numpy.mean([joined[a].isdisjoint(joined[b]) for a, b in graph.get_edgelist()])
    assert mixing == pytest.approx(0.3, abs=0.003)


@pytest.mark.parametrize("outliers", [0, 500])
def test_abcd_by_its_background_with_outliers(outliers, tmp_path):
    network = {"users": 10_000, "xi": 0.4, "outliers": outliers, **LAWS}
    output, graph, homes = generate(tmp_path, model="abcd", **network)
    is_outlier = homes == "outliers"
    assert is_outlier.sum() == outliers
    assert output.report["measures"]["ground_truth"]["scored_users"] == 10_000 - outliers
    volumes = homes.to_frame().assign(degree=graph.degree()).groupby("community").degree.sum()
    shares = volumes / volumes.sum()
    if outliers == 0:
        assert mixing_of(graph, homes) == pytest.approx(0.4 * (1 - (shares**2).sum()), abs=0.003)
    else:
        # Their friends are drawn from the background, of which they are this much.
        among = 2 * graph.subgraph(numpy.flatnonzero(is_outlier)).ecount() / volumes["outliers"]
        share = shares["outliers"]
        assert among == pytest.approx(share / (share + 0.4 * (1 - share)), abs=0.015)


@pytest.mark.parametrize("most", [None, 100])
def test_blocks_have_the_links_of_their_matrix(most, tmp_path):
    matrix = [[8, 1, 0], [1, 0, 4], [0, 4, 2]]
    flat = [cell for row in matrix for cell in row]
    network = {"users": 3000, "mean_degree": 10, "sizes": [3, 2, 1], "matrix": flat}
    _, graph, homes = generate(tmp_path, model="blocks", max_degree=most, **network)
    assert homes.value_counts().sort_index().tolist() == [1500, 1000, 500]
    found = numpy.zeros((3, 3))
    for ends in homes.astype(int).to_numpy()[graph.get_edgelist()]:
        found[min(ends), max(ends)] += 1
    assert (found == numpy.triu(matrix) * 1000).all()
    degrees = numpy.array(graph.degree())[homes == "0"]
    ratio = degrees.var() / degrees.mean()
    assert ratio == pytest.approx(1, abs=0.15) if most is None else ratio > 5


def test_blocks_from_one_number(tmp_path):
    network = {"users": 10_000, "sizes": [4, 3, 2, 1], "mixing": 0.3, "max_degree": 200}
    _, graph, homes = generate(tmp_path, model="blocks", **network)
    assert graph.ecount() == 70_000
    assert mixing_of(graph, homes) == pytest.approx(0.3, abs=0.001)


@pytest.mark.parametrize(("users", "links"), [(2000, 60_000), (200, 15_000)])
def test_the_random_graph_has_its_density_as_transitivity(users, links, tmp_path):
    _, graph, _ = generate(tmp_path, model="random", users=users, links=links)
    assert graph.ecount() == links
    assert graph.transitivity_undirected() == pytest.approx(graph.density(), rel=0.02)


@pytest.mark.parametrize("rewiring", [0, 0.1, 0.3])
def test_the_small_world_has_its_clustering(rewiring, tmp_path):
    network = {"users": 5000, "neighbours": 10, "rewiring": rewiring}
    _, graph, _ = generate(tmp_path, model="small-world", **network)
    assert graph.ecount() == 25_000
    expected = (1 - rewiring) ** 3 * 3 * 8 / (4 * 9)
    assert graph.transitivity_avglocal_undirected() == pytest.approx(expected, abs=0.015)


def test_preferential_attachment_has_its_degrees_and_triangles_add_clustering(tmp_path):
    clustering = []
    for triangles in [0, 0.4, 0.8]:
        network = {"users": 30_000, "new_links": 3, "triangles": triangles, "snapshots": 0}
        _, graph, _ = generate(tmp_path / str(triangles), model="preferential", **network)
        assert graph.ecount() == 6 + 3 * (30_000 - 4)
        clustering.append(graph.transitivity_avglocal_undirected())
        shares = numpy.bincount(graph.degree()) / 30_000
        for degree in range(3, 10):
            expected = 24 / (degree * (degree + 1) * (degree + 2))
            assert shares[degree] == pytest.approx(expected, abs=0.015 if triangles else 0.007)
    assert clustering[0] < 0.01 and clustering[1] > 0.15 and clustering[2] > clustering[1] + 0.15
