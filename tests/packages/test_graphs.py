"""A caller's graph comes back as it went in, and scores are matched with the right users."""

import random
import warnings

import igraph
import networkx
import numpy
import pandas
import polars
import pytest
import throng_social as throng
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

NAMES = {
    "numbers": lambda at: 7 * at - 20,
    "digits": str,
    "pairs": lambda at: (at % 3, at // 3),
    "floats": lambda at: at / 4,
    "odd": lambda at: (
        ["1", "1.0", "007", " a", "a", "NA", "#", "total", '"', "a,b\nc", "=1", "é", "e\u0301"][
            at % 13
        ]
        + "x" * (at // 13)
    ),
}
VALUES = [1, 2.5, "7", "text", True, [1, 2], (3,), {"a": 1}]


@pytest.mark.parametrize("naming", NAMES)
@pytest.mark.parametrize("seed", range(4))
def test_a_random_graph_keeps_its_names_attributes_weights_and_direction(naming, seed):
    draw = random.Random(seed)
    plain = networkx.gnm_random_graph(30, 40, seed, directed=seed % 2 == 1)
    graph = networkx.relabel_nodes(plain, NAMES[naming])
    graph.graph["title"] = "mine"
    for _, values in graph.nodes(data=True):
        keys = draw.sample(["Age", "degree", "id", "name", "data", 5], 3)
        values.update({key: draw.choice(VALUES) for key in keys})
    for *_, values in graph.edges(data=True):
        values.update({"weight": draw.randint(1, 9)} if seed < 2 else {})
        values.update({"kind": draw.choice(VALUES)} if draw.random() < 0.5 else {})

    data = throng.generate("town", graph=graph)
    back = data.to_networkx()
    assert type(back) is type(graph) and back.graph == graph.graph
    assert set(back) == set(graph) == set(data.users.id)
    assert set(zip(data.links.source, data.links.target, strict=True)) <= set(
        graph.to_directed().edges
    )
    for node, values in graph.nodes(data=True):
        assert {key: back.nodes[node].get(key) for key in values} == values
        assert back.nodes[node]["throng_Age"] >= 18
    for *_, values in back.edges(data=True):
        assert 0 <= values.pop("throng_weight") <= 1
    assert networkx.utils.edges_equal(
        back.edges(data=True), graph.edges(data=True), directed=graph.is_directed()
    )
    expected = networkx.to_scipy_sparse_array(graph, nodelist=list(data.users.id))
    assert (data.to_scipy() != expected).nnz == 0
    twin = data.to_igraph()
    assert twin.vs["name"] == list(data.users.id) and twin.is_directed() == graph.is_directed()
    assert twin.degree() == [graph.degree(node) for node in data.users.id]


def test_igraph_keeps_its_names_and_attributes():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 0), (0, 2)], directed=True)
    graph.add_vertex()
    graph.vs["name"], graph.vs["paid"], graph.es["cost"] = (
        list("dcba"),
        [True, False, True, None],
        [1, 2, 3, 4],
    )
    data = throng.generate("campus", graph=graph, weight="cost")
    back = data.to_igraph()
    assert dict(zip(back.vs["name"], back.vs["paid"], strict=True)) == {
        "d": True,
        "c": False,
        "b": True,
        "a": None,
    }
    costs = {
        (link.source_vertex["name"], link.target_vertex["name"]): (link["cost"], link["weight"])
        for link in back.es
    }
    assert costs == {("d", "c"): (1, 1), ("c", "b"): (2, 2), ("b", "d"): (3, 3), ("d", "b"): (4, 4)}
    assert data.users.paid.dtype == "boolean"


@pytest.mark.parametrize("library", [pandas, polars])
def test_frames_keep_their_ids_and_values(library):
    links = library.DataFrame(
        {
            "to": ["2", "3", "1"],
            "from": ["1", "2", "3"],
            "weight": [0.5, 1.25, 2.0],
            "via": ["a", "b", "c"],
        }
    )
    users = library.DataFrame(
        {"id": ["3", "2", "1", "4"], "zip": ["10115", "20095", None, "50667"]}
    )
    data = throng.generate("campus", graph=links, users=users, directed=True)
    assert list(data.users.id) == ["1", "2", "3", "4"]
    assert data.arrow["users"]["zip"].to_pylist() == [None, "20095", "10115", "50667"]
    back = data.to_networkx()
    assert [(*ends, it["weight"], it["via"]) for *ends, it in back.edges(data=True)] == [
        ("1", "2", 0.5, "a"),
        ("2", "3", 1.25, "b"),
        ("3", "1", 2.0, "c"),
    ]


def test_a_frame_without_headings_keeps_the_link_from_0_to_1():
    links = throng.generate("campus", graph=pandas.DataFrame([(0, 1), (1, 2), (2, 3)])).links
    assert links[["source", "target"]].to_numpy().tolist() == [[0, 1], [1, 2], [2, 3]]


def test_dated_links_give_a_history():
    days = pandas.to_datetime(
        ["2024-01-05 10:00", "2024-02-05 11:30", "2024-03-05 09:00"], utc=True
    )
    links = pandas.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4], "time": days})
    spells = throng.generate("campus", graph=links, period="month").tables["history-links"]
    assert spells.start.dt.month.tolist() == [1, 2, 3]


def test_a_plain_graph_gives_no_warning_and_a_dropped_loop_gives_one():
    data = throng.generate("karate")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        throng.inspect(data.links[["source", "target"]], users=data.users)
        throng.inspect(networkx.karate_club_graph())
        throng.learn(throng.generate("town").users)
    with pytest.warns(throng.ThrongWarning, match="1 loop dropped") as told:
        throng.inspect(networkx.Graph([(1, 1), (1, 2)]))
    assert told[0].message.code == "assumption" and told[0].filename == __file__


def test_given_communities_are_used():
    graph = networkx.karate_club_graph()
    clubs = dict(graph.nodes(data="club"))
    sets = [{node for node in graph if clubs[node] == club} for club in ("Mr. Hi", "Officer")]
    for given in (clubs, list(clubs.values()), sets, pandas.Series(clubs)):
        found = throng.inspect(graph, communities=given)["modularity"]
        assert found == pytest.approx(networkx.community.modularity(graph, sets))


def test_every_form_of_a_result_gets_the_score_of_scikit_learn():
    data = throng.generate(model="lfr", users=400, mixing=0.5)
    clustering = data.to_igraph(weights=False).community_fastgreedy().as_clustering()
    labels, truth = clustering.membership, data.users["community"]
    shuffled = pandas.Series(labels).sample(frac=1, random_state=1)
    forms = [
        labels,
        numpy.array(labels),
        polars.Series(labels),
        dict(shuffled),
        clustering,
        list(map(set, clustering)),
    ]
    expected = [normalized_mutual_info_score(truth, labels), adjusted_rand_score(truth, labels)]
    assert 0.1 < expected[0] < 0.9
    for found in [*forms, shuffled, shuffled.rename_axis("id")]:
        for side in (truth, data, data.users.set_index("id")["community"]):
            scores = throng.score(side, found)
            assert [scores["nmi"], scores["ari"]] == pytest.approx(expected), type(found)


def test_positions_are_never_taken_for_other_ids():
    data = throng.generate(
        "campus", graph=networkx.relabel_nodes(networkx.karate_club_graph(), lambda at: at + 1)
    )
    by_id = dict(zip(data.users.id, data.users.community, strict=True))
    assert throng.score(data.users.set_index("id").community, by_id)["nmi"] == 1
    with pytest.raises(throng.ArgumentError, match='user "34" is no position.*by id'):
        throng.score(data.users.community, by_id)


def test_labels_follow_ids_where_they_have_any_and_a_doubtful_order_is_warned_of():
    graph = networkx.Graph([(3, 0), (0, 2), (2, 1)])
    data = throng.generate("campus", graph=graph, communities=pandas.Series(list("abba")))
    assert list(data.users.community) == list("abba")
    pairs = data.users[["id", "community"]].to_numpy()[::-1]
    assert throng.score(data, pairs)["nmi"] == 1
    with pytest.warns(throng.ThrongWarning, match="order of data.users"):
        assert "by their position" in throng.score(data, list("abba"))["compared"]


def test_merged_links_have_one_weight_everywhere():
    arcs = networkx.DiGraph([(1, 2, {"weight": 1}), (2, 1, {"weight": 5})])
    frame = pandas.DataFrame({"source": [1, 1], "target": [2, 2], "Weight": [1, 5]})
    for graph in (arcs, frame):
        data = throng.generate("campus", graph=graph, directed=False)
        values = data.to_networkx().edges[1, 2]
        assert data.links.input_weight[0] == values["weight"] == values.get("Weight", 6) == 6


def test_large_ids_in_floats_and_users_by_their_index():
    ids = [12345678901.0, 12345678902.0, 4.0]
    links = pandas.DataFrame({"source": ids, "target": ids[1:] + ids[:1], "kind": list("xyz")})
    assert throng.generate("campus", graph=links).to_networkx().edges[4, 12345678901]["kind"] == "z"
    users = pandas.DataFrame({"age": [33, 22, 11, 40], "z": list("wxyz")})
    data = throng.generate("campus", graph=networkx.path_graph(4), users=users)
    assert list(data.users.age) == [33, 22, 11, 40]


def test_what_a_double_cannot_keep_is_said():
    with pytest.warns(throng.ThrongWarning, match="leaves out the links' direction"):
        throng.fit(networkx.gnp_random_graph(60, 0.1, seed=1, directed=True))
    bands = pandas.DataFrame({"band": pandas.cut(range(100), [-1, 20, 100])})
    bands["heat"] = pandas.Categorical(["cold", "warm"] * 50, ordered=True)
    with pytest.warns(throng.ThrongWarning, match="'heat' is learnt without the order"):
        recipe = throng.learn(bands)
    assert set(throng.generate(recipe).users.band) == {"(-1, 20]", "(20, 100]"}


@pytest.mark.parametrize("ids", ["shuffled", "uuid"])
def test_new_ids_keep_each_user_with_their_own_values_and_labels(ids):
    graph = networkx.relabel_nodes(networkx.karate_club_graph(), lambda node: 33 - node)
    networkx.set_node_attributes(graph, {node: f"n{node}" for node in graph}, "code")
    back = throng.generate("town", graph=graph, set={"output.ids": ids}).to_networkx()
    codes = dict(back.nodes(data="code"))
    assert any(f"n{node}" != code for node, code in codes.items())
    expected = {frozenset(f"n{end}" for end in link) for link in graph.edges}
    assert {frozenset(codes[end] for end in link) for link in back.edges} == expected

    data = throng.generate(model="lfr", users=300, set={"output.ids": ids})
    by_id = dict(zip(data.users["id"], data.users["community"], strict=True))
    for found in (list(data.users["community"]), by_id):
        assert throng.score(data, found)["nmi"] == pytest.approx(1)


def test_a_benchmark_does_not_give_its_communities_away():
    data = throng.generate(model="lfr", mixing=0.7, seed=3)
    graph = data.to_networkx()
    by_default, by_likeness = (
        throng.score(data, networkx.community.louvain_communities(graph, weight, seed=1))["nmi"]
        for weight in ("weight", "throng_weight")
    )
    assert by_default < 0.5 < 0.8 < by_likeness
    assert "weight" in throng.generate("karate").to_igraph().es.attributes()
