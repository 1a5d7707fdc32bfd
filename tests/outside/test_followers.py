"""Followers and varied posts, judged from the files."""

import igraph
import numpy
import pandas
import pytest
from support import Output, data, settings, throng


@pytest.fixture(scope="module")
def microblog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("microblog")
    return Output(folder, "--preset=microblog", "--seed=31", "--set=network.users=6000")


def test_a_microblog_has_celebrities_and_its_counts_are_those_of_igraph(microblog):
    graph, users = microblog.graph(directed=True), microblog.table("users.csv")
    assert graph.is_simple() and graph.reciprocity() == pytest.approx(0.4, abs=0.005)
    assert (list(users.followers), list(users.following)) == (graph.indegree(), graph.outdegree())
    assert users.followers.max() > 50 * users.followers.median()
    assert 2 < igraph.power_law_fit(graph.indegree(), xmin=30, p_precision=0.5).alpha < 3
    assert microblog.messages == ""


@pytest.mark.parametrize("mutual", [0, 0.15, 0.8, 1])
def test_a_real_network_gets_the_reciprocity_that_was_asked(tmp_path, mutual):
    follows = settings(follows={"mutual": mutual, "celebrities": 0.2})
    output = Output(tmp_path, "--graph", data("networks/facebook_combined.txt"), *follows)
    graph = output.graph(directed=True)
    assert graph.reciprocity() == pytest.approx(mutual, abs=0.0001)
    assert output.report["targets"]["follows.mutual"]["achieved"] == pytest.approx(mutual, abs=1e-4)
    assert graph.as_undirected().ecount() == pytest.approx(88_234 / 0.8, abs=1)


def test_posts_differ_and_name_real_friends(microblog):
    posts, users, links = (microblog.table(f"{name}.csv") for name in ["posts", "users", "links"])
    assert posts.text.head(5000).nunique() > 4000
    assert posts.text[posts.kind == "post"].head(5000).nunique() > 4000
    assert not posts.text.str.contains(r"^'|\{|  | $").any()
    arcs = set(zip(links.source, links.target, strict=True))
    named = posts.text.str.extract(r"@(\w+)")[0].dropna()
    posts["named"] = named.map(dict(zip(users.Handle, users.id, strict=True)))
    assert posts.named.count() == len(named)
    own, comments = (posts[posts.kind == kind].dropna() for kind in ["post", "comment"])
    assert min(len(own), len(comments)) > 3000
    assert all({pair, pair[::-1]} <= arcs for pair in zip(own.author, own.named, strict=True))
    assert list(comments.named) == list(posts.author[comments.parent.astype(int)])
    likes = microblog.table("likes.csv")
    assert set(zip(likes.user_id, posts.author[likes.post_id], strict=True)) <= arcs


def test_a_thread_keeps_to_its_subject(microblog):
    posts = microblog.table("posts.csv")
    tagged = posts[posts.text.str.contains("#Sourdough")]
    comments = posts[(posts.kind == "comment") & posts.root.isin(tagged.id)]
    assert set(tagged.topic) == {"Cooking"}
    assert len(comments) > 10 and comments.text.str.contains("sourdough").all()
    first = posts[posts.kind == "post"]
    interests = microblog.table("users.csv").Interests[first.author]
    assert numpy.mean([it in own for it, own in zip(first.topic, interests, strict=True)]) > 0.85


def test_what_cannot_be_had_is_reported(tmp_path):
    attributes = [{"name": "Followers", "values": ["few", "many"]}]
    changes = settings(
        follows={}, activity={"varied_text": True}, people={"attributes": attributes}
    )
    output = Output(tmp_path, *changes)
    assert list(output.table("users.csv"))[-2:] == ["network_followers", "following"]
    assert "keeps its name" in output.messages and "Posts mention nobody" in output.messages
    assert not output.table("posts.csv").text.str.contains("@").any()


def test_a_contagion_among_a_societys_followers_avoids_closed_kinds(tmp_path):
    contagion = {"chance": 0.5, "without": ["classmate", "teacher"], "runs": 3}
    output = Output(tmp_path, "--preset=society", *settings(follows={}, contagion=contagion))
    cases = output.table("infections.csv", na_values=[""]).dropna(subset="source")
    links = output.table("links.csv").set_index(["source", "target"])
    used = links.loc[list(zip(cases.user, cases.source.astype(int), strict=True))]
    assert "fan" in set(used.kinds) and not {"classmate", "teacher"} & set(used.kinds)


def test_a_contagion_can_start_with_the_most_followed(tmp_path):
    contagion = {"first_cases": {"count": 3, "by": "followers"}, "runs": 1}
    output = Output(tmp_path, *settings(follows={}, contagion=contagion))
    cases, users = output.table("infections.csv"), output.table("users.csv")
    assert set(cases.user[cases.day == 0]) == set(users.nlargest(3, "followers").id)


def test_a_follow_from_a_file_keeps_its_own_date(tmp_path):
    rows = ["a,b,2024-01-01", "b,a,2024-06-01", "b,c,2024-02-01", "c,d,2024-03-01"]
    (tmp_path / "dated.csv").write_text("\n".join(["source,target,date", *rows]))
    flags = ["--graph", tmp_path / "dated.csv", "--direction=directed"]
    plain = Output(tmp_path / "plain", *flags).table("history-links.csv")
    same = Output(tmp_path / "same", *flags, *settings(follows={"mutual": 0.5, "celebrities": 0}))
    assert len(plain) == 4 and plain.equals(same.table("history-links.csv"))
    assert "Invented links" not in same.messages
    assert "Invented links" in Output(tmp_path / "fans", *flags, "--set=follows={}").messages


def test_a_sweep_counts_the_fans_in_its_mixing(tmp_path):
    throng("sweep", "--preset=town", "--vary=follows.celebrities=0.3", "--out", tmp_path / "sweep")
    row = pandas.read_csv(tmp_path / "sweep/sweep.csv").iloc[0]
    output = Output(
        tmp_path / "one", "--preset=town", f"--seed={int(row.seed)}", "--set=follows={}"
    )
    graph, community = output.graph().simplify(), output.table("users.csv").community
    between = igraph.VertexClustering(graph, list(community)).crossing()
    assert row.mixing == pytest.approx(numpy.mean(between))
