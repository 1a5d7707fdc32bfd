"""MEDICI's own files, against its paper and an outside computation from the CSVs."""

import itertools

import numpy
import pandas
import pytest
from scipy.stats import ks_2samp
from support import FIXED_COLUMNS, MEDICI, Output, codes, data, medici_flags

# The least profile share and assortativity. Those of 1k and 10k are the original's own.
LEAST = {"1kby30k": (0.68, 0.07), "1k": (0.65, 0.091), "10k": (0.65, 0.092), "50k": (0.65, 0)}

# The "Avg." columns of the paper's Tables 2 to 4, for everyone and for communities 1 and 4.
DEVIATIONS = {
    "1k": [
        [1.8, 6.7, 1.5, 1.8, 3.9, 0.8, 1.5, 1.7, 2.8, 2.1, 3.3],
        [6.4, 18.4, 4.4, 2.7, 5.6, 6.7, 4.9, 4.6, 9.2, 9.7, 6.6],
        [5.3, 9.2, 5.1, 2.3, 9.2, 2.0, 3.5, 6.6, 10.2, 9.2, 7.1],
    ],
    "10k": [
        [0.4, 1.1, 0.6, 0.3, 0.7, 0.2, 0.5, 0.5, 0.7, 1.1, 0.6],
        [0.8, 2.6, 0.8, 0.5, 0.4, 0.7, 0.7, 1.0, 1.9, 1.9, 1.2],
        [0.9, 0.2, 1.4, 0.4, 1.3, 0.4, 0.7, 0.5, 0.5, 1.4, 1.0],
    ],
    "50k": [
        [0.3, 0.3, 0.3, 0.2, 0.4, 0.2, 0.2, 0.3, 0.5, 0.4, 0.7],
        [0.7, 0.9, 0.9, 0.4, 1.1, 0.4, 0.6, 1.1, 1.3, 1.5, 1.3],
        [0.7, 0.7, 0.7, 0.5, 0.6, 0.6, 0.9, 0.7, 1.1, 0.6, 1.1],
    ],
}


@pytest.fixture(scope="module", params=MEDICI)
def run(request, tmp_path_factory):
    output = Output(tmp_path_factory.mktemp("medici"), *medici_flags(request.param))
    output.size = request.param
    output.users = output.text_table("users.csv")
    output.attributes = output.recipe["people"]["attributes"]
    return output


def test_no_user_is_missing_or_blank(run):
    links, communities = (
        pandas.read_csv(data(f"medici/{name}"), sep=";", header=None, dtype=str)
        for name in MEDICI[run.size]
    )
    assert list(run.users) == ["id", *(a["name"] for a in run.attributes), *FIXED_COLUMNS]
    assert sorted(run.users.id) == sorted({*links[0], *links[1], *communities[0]})
    assert (run.users != "").all(axis=None)
    assert run.users.set_index("id").community[communities[0]].tolist() == communities[1].tolist()


def test_every_count_is_within_one_user(run):
    for attribute, reported in zip(run.attributes, run.report["attributes"], strict=True):
        counts = run.users[attribute["name"]].value_counts()
        for value, achieved in zip(attribute["values"], reported["values"], strict=True):
            assert abs(achieved["count"] - value["frequency"] * len(run.users)) < 1
            assert achieved["count"] == counts.get(value["name"], 0)


def test_profile_share_and_assortativity(run):
    profiles = {p["name"]: p["values"] for p in run.recipe["people"]["profiles"]}
    named = run.text_table("communities.csv").set_index("community").profile
    wanted = pandas.DataFrame([profiles[name] for name in named[run.users.community]])
    share = (wanted == run.users[wanted.columns]).mean(axis=None)
    graph = run.graph()
    each = [graph.assortativity_nominal(codes(run.users[name])) for name in wanted]
    print(f"{run.size}: share {share:.3f}, assortativity {numpy.mean(each):.3f}")
    assert share >= LEAST[run.size][0]
    assert numpy.mean(each) > LEAST[run.size][1]
    assert run.report["profile_share"] == pytest.approx(share, abs=1e-8)
    assert run.report["assortativity"] == pytest.approx(numpy.mean(each), abs=1e-8)

    outnumbered = set()
    for community, members in run.users.groupby("community"):
        for name, value in profiles[named[community]].items():
            counts = members[name].value_counts()
            if counts.get(value, 0) < counts.max():
                outnumbered.add((name, value, community))
    conflicts = run.report["conflicts"]
    named = {(c["attribute"], c["value"], label) for c in conflicts for label in c["communities"]}
    assert named == outnumbered


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_the_reports_network_figures(run):
    graph, seeds = run.graph(), run.report["seeds"]
    assert (run.report["users"], run.report["links"]) == (graph.vcount(), graph.ecount())
    assert graph.is_simple() and graph.degree() == run.users.degree.astype(int).tolist()
    assert run.report["modularity"] == pytest.approx(graph.modularity(codes(run.users.community)))
    assert numpy.allclose(run.users.authority.astype(float), graph.authority_score(), atol=2e-6)

    covered = (run.users.role != "other").to_numpy()
    assert seeds["count"] == (run.users.role == "seed").sum()
    assert seeds["coverage"] == pytest.approx(covered.mean())
    clustering = graph.transitivity_local_undirected(mode="zero")
    for name, values in [("degree", graph.degree()), ("clustering", clustering)]:
        values = numpy.round(values, 12)
        distance = ks_2samp(values[covered], values, method="asymp").statistic
        assert seeds[f"{name}_distance"] == pytest.approx(distance, abs=1e-8)


def test_link_weights_classes_and_frequencies(run):
    links, users = run.text_table("links.csv"), run.users.set_index("id")
    distances = []
    for attribute in run.attributes:
        values = pandas.DataFrame(attribute["values"]).reset_index().set_index("name")
        a, b = (values.loc[users[attribute["name"]][links[end]]] for end in ["source", "target"])
        gap = abs(a["index"].to_numpy() - b["index"].to_numpy())
        if attribute["kind"] == "ordered":
            distances.append(gap / (len(values) - 1))
        elif attribute["kind"] == "grouped":
            distances.append((gap > 0) * (1 - 0.5 * (a.group.to_numpy() == b.group.to_numpy())))
        else:
            distances.append(gap > 0)
    assert numpy.allclose(links.weight.astype(float), 1 - numpy.mean(distances, 0), atol=1e-6)

    rule = (users.Age == "26-35") & (users.Gender == "female") & (users.Residence == "Cambridge")
    assert ((users["class"] == "YES") == rule).all() and run.report["class_yes"] == rule.sum()
    for row in run.text_table("frequencies.csv").itertuples():
        members = users if row.community == "ALL" else users[users.community == row.community]
        holds = members[row.attribute] == row.value
        assert (int(row.count), float(row.share)) == pytest.approx(
            (holds.sum(), holds.mean()), abs=1e-6
        )


def test_the_rare_religion_of_community_0_is_named(tmp_path):
    conflicts = Output(tmp_path, *medici_flags("1kby30k")).report["conflicts"]
    conflict = next(c for c in conflicts if c["value"] == "No religious affiliation")
    assert (conflict["communities"], conflict["requested"], conflict["wanted"]) == (
        ["0"],
        0.02,
        0.216,
    )


@pytest.mark.parametrize("size", DEVIATIONS)
def test_runs_deviate_no_more_than_the_papers(size, tmp_path):
    """The paper does not define its deviation. This takes the larger reading: the mean gap in
    percentage points between two runs, rather than between a run and the mean of all."""
    runs = [Output(tmp_path / str(seed), *medici_flags(size), "--seed", seed) for seed in range(6)]
    keys = ["community", "attribute", "value"]
    shares = [run.text_table("frequencies.csv").set_index(keys).share.astype(float) for run in runs]
    gaps = pandas.concat([abs(a - b) for a, b in itertools.combinations(shares, 2)], axis=1)
    by_attribute = 100 * gaps.mean(axis=1).groupby(keys[:2]).mean()
    for community, papers in zip(["ALL", "1", "4"], DEVIATIONS[size], strict=True):
        print(
            f"{size} {community}: {by_attribute[community].mean():.2f}"
            f" against {numpy.mean(papers):.2f}"
        )
        assert by_attribute[community].mean() <= numpy.mean(papers)


def test_the_medici_layout_matches_the_originals_samples(tmp_path):
    run = Output(tmp_path, *medici_flags("1kby30k"), "--format", "medici")

    def both(name, sample=None, **options):
        options = {"sep": ";", "dtype": str, "keep_default_na": False, **options}
        paths = [tmp_path / f"1kby30k_{name}.csv", data(f"medici/1kby30k_{sample or name}.csv")]
        ours, theirs = (pandas.read_csv(path, **options) for path in paths)
        assert list(ours) == list(theirs)
        return ours, theirs

    ours, theirs = both("out")
    assert ours[["user", "community"]].equals(theirs[["user", "community"]])
    degree = pandas.Series(
        Output(tmp_path / "csv", *medici_flags("1kby30k")).graph().degree()[::-1]
    )
    assert ours.auth.tolist() == [f"{d / degree.max():.6f}" for d in degree]
    thirds = degree.groupby(ours.numfriends).agg(["min", "max", "size"])
    assert thirds["max"].LOW <= thirds["min"].MEDIUM and thirds["max"].MEDIUM <= thirds["min"].HIGH
    assert set(thirds["size"]) <= {333, 334}

    ours, theirs = both("out1")
    assert ours.iloc[:, :3].equals(theirs.iloc[:, :3])
    assert ours.frequency[ours.value == "OtherReligion"].iloc[0] == "100"
    ours, theirs = both("out2", header=None)
    assert ours.equals(theirs)
    ours, theirs = both("outg", "outg.head")
    assert len(ours) == 2 * run.report["links"]
    theirs = theirs[theirs.user != theirs.userf]
    assert set(zip(theirs.user, theirs.userf, strict=True)) <= set(
        zip(ours.user, ours.userf, strict=True)
    )


def test_the_preset_has_the_default_configurations_figures(tmp_path):
    from_xml = Output(tmp_path / "xml", data("medici/DefaultConfig.xml"))
    preset = Output(tmp_path / "preset", "--preset", "medici")
    assert from_xml.text_table("users.csv").equals(preset.text_table("users.csv"))
