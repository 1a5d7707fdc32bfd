"""The arrays for graph learning, as NumPy loads them."""

import numpy
import pandas
import pytest
import scipy.sparse
from support import Output, attempt, settings


def arrays(folder, *arguments):
    Output(folder, *arguments, "--format", "npz")
    return dict(numpy.load(folder / "network.npz", allow_pickle=False))


def test_the_arrays_say_what_the_tables_do(tmp_path):
    tables = Output(tmp_path / "csv", "--preset", "town")
    users, links = tables.table("users.csv"), tables.table("links.csv")
    npz = arrays(tmp_path, "--preset", "town", "--label", "Occupation")
    kinds = [npz[key].dtype for key in ["node_features", "node_labels", "edges", "val_masks"]]
    assert kinds == ["float32", "int64", "int64", "bool"]
    assert npz["user_ids"].tolist() == users.id.astype(str).tolist()
    assert (npz["edges"] == links[["source", "target"]].to_numpy()).all()
    assert npz["label_names"][npz["node_labels"]].tolist() == users.Occupation.tolist()
    features = pandas.DataFrame(npz["node_features"], columns=npz["feature_names"])
    assert numpy.allclose(features.Age, (users.Age - users.Age.mean()) / users.Age.std(ddof=0))
    assert (features["Interests=Music"] == users.Interests.str.contains("Music")).all()
    used = {name.split("=")[0] for name in features}
    assert not used & {"Occupation", "Name", "community", "role", "degree", "class"}
    assert {"Occupation", "Name"} <= set(npz["left_out"]) and "Gender" in used

    masks = numpy.array([npz[f"{part}_masks"] for part in ["train", "val", "test"]])
    assert masks.shape == (3, 10, 1000) and (masks.sum(axis=0) == 1).all()
    assert len({mask.tobytes() for mask in masks[0]}) == 10
    for label in range(len(npz["label_names"])):
        members = npz["node_labels"] == label
        expected = members.sum() * numpy.array([[0.5], [0.25], [0.25]])
        assert abs(masks[:, :, members].sum(axis=2) - expected).max() < 1


@pytest.mark.parametrize(("homophily", "least", "most"), [(0.7, 0.85, 1), (0, 0.46, 0.54)])
def test_neighbours_predict_the_label_as_far_as_friends_are_alike(homophily, least, most, tmp_path):
    side = {"name": "Side", "values": ["left", "right"], "homophily": homophily}
    recipe = settings(network={"users": 5000, "mean_degree": 14}, people={"attributes": [side]})
    npz = arrays(tmp_path, *recipe, "--label", "Side")
    labels, edges = npz["node_labels"], npz["edges"]
    links = scipy.sparse.coo_array((numpy.ones(len(edges)), edges.T), shape=(5000, 5000))
    right = []
    for known, asked in zip(npz["train_masks"], npz["test_masks"], strict=True):
        votes = (links + links.T) @ (known * (2 * labels - 1))
        right.append(((votes > 0) == labels)[asked].mean())
    assert npz["node_features"].shape == (5000, 0) and least <= numpy.mean(right) <= most


def test_whatever_gives_the_label_away_is_left_out(tmp_path):
    random = numpy.random.default_rng(1)
    pay = numpy.sort(random.normal(size=600))
    is_rich = pay > 0
    columns = {
        "rich": numpy.where(is_rich, "да", "no"),
        "pay": pay,
        "street": [f"s{2 * random.integers(20) + npz}" for npz in is_rich],
        "hint": numpy.where(is_rich ^ (random.random(600) < 0.2), "a", "b"),
        "luck": random.normal(size=600),
    }
    users = pandas.DataFrame(columns)
    users.loc[:9, "rich"] = None
    users.to_csv(tmp_path / "people.csv", index_label="id")
    ring = "".join(f"{user},{(user + 1) % 600}\n" for user in range(600))
    (tmp_path / "ring.csv").write_text("source,target\n" + ring)
    files = ["--graph", tmp_path / "ring.csv", "--users", tmp_path / "people.csv"]
    npz = arrays(tmp_path, *files, *settings(people__invent=False), "--label", "rich")
    assert npz["left_out"].tolist() == ["rich", "pay", "street"]
    assert npz["feature_names"].tolist() == ["hint=a", "hint=b", "luck"]
    assert npz["label_names"].tolist() == ["no", "да"]
    assert (npz["node_labels"][:10] == -1).all() and not npz["train_masks"][:, :10].any()


def test_the_class_hides_its_rule_and_outliers_have_no_community(tmp_path):
    rule = {"when": {"Gender": ["female"]}, "noise": 0.3}
    npz = arrays(tmp_path, *settings(people__class=rule), "--label", "class")
    assert npz["left_out"].tolist() == ["Gender"] and npz["label_names"].tolist() == ["NO", "YES"]
    npz = arrays(tmp_path, *settings(network={"model": "abcd", "xi": 0.3, "outliers": 40}))
    assert (npz["node_labels"] == -1).sum() == 40 and "outliers" not in npz["label_names"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--label=Age"], "--format npz"), (["--format=npz", "--label=Ocupation"], "Occupation")],
)
def test_a_wrong_label_is_refused(flags, cause, tmp_path):
    result = attempt("generate", "--preset", "town", *flags, "--out", tmp_path / "out")
    assert result.returncode == 1 and cause in result.stderr and not (tmp_path / "out").exists()
