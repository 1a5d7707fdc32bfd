"""Contagion against theory, EoN and NDlib, and its tables against one another."""

import EoN
import networkx
import numpy
import pandas
import pytest
from ndlib.models import ModelConfig, epidemics
from scipy.optimize import brentq
from support import Output, data, settings

NOBODY = settings(people__invent=False)
STATES = ["susceptible", "exposed", "infectious", "recovered"]
ANY_CASE = 1e-9


def spread(folder, contagion, *flags):
    return Output(folder, *flags, *NOBODY, *settings(contagion=contagion))


def contacts(output):
    """An arc for each way in which it can pass, which is against that of following."""
    graph = networkx.Graph() if output.report["arcs"] is None else networkx.DiGraph()
    graph.add_nodes_from(output.text_table("users.csv").id)
    links = output.text_table("links.csv")
    graph.add_edges_from(zip(links.target, links.source, strict=True))
    return graph


@pytest.mark.parametrize(("chance", "days"), [(0.2, 1), (0.05, 4), (0.03, 10)])
def test_the_final_size_on_a_random_graph_is_that_of_theory(chance, days, tmp_path):
    network = settings(network={"model": "random", "users": 20_000, "mean_degree": 8})
    contagion = {"chance": chance, "days_infectious": days, "first_cases": 30, "days": 400}
    output = spread(tmp_path, {**contagion, "runs": 10}, *network)
    passing = 1 - (1 - chance) ** days
    theory = brentq(lambda z: z - 1 + numpy.exp(-8 * passing * z), ANY_CASE, 1)
    assert output.report["contagion"]["final_size"]["mean"] == pytest.approx(theory, abs=0.012)


@pytest.mark.parametrize(
    ("name", "direction", "chance"),
    [
        ("networks/caltech.txt", "auto", 0.04),
        ("networks/CA-GrQc.txt", "auto", 0.2),
        ("networks/email-Eu-core.txt", "directed", 0.05),
    ],
)
def test_the_size_and_the_curve_are_eons(name, direction, chance, tmp_path):
    runs, days = 300, 60
    reading = ["--graph", data(name), *settings(network__direction=direction)]
    graph = contacts(Output(tmp_path / "plain", *reading, *NOBODY))
    first = list(graph)[:200:20]
    contagion = {"chance": chance, "days_infectious": 1, "first_cases": first}
    table = spread(tmp_path, {**contagion, "runs": runs, "days": days}, *reading).table(
        "contagion.csv"
    )
    ours = table[["infectious", "recovered"]].to_numpy().reshape(runs, days + 1, 2)
    theirs, random = numpy.zeros(ours.shape), numpy.random.default_rng(1)
    for run in theirs:
        _, _, infectious, recovered = EoN.basic_discrete_SIR(graph, chance, first, rng=random)
        run[:, 1] = recovered[-1]
        run[: len(infectious)] = numpy.column_stack([infectious, recovered])
    gaps = abs(ours.mean(0) - theirs.mean(0))
    errors = numpy.sqrt((ours.var(0) + theirs.var(0)) / runs)
    assert ours[:, -1, 1].mean() > 100
    assert gaps[-1, 1] < 3 * errors[-1, 1]
    # Among sixty days, some gap is expected to be near three errors.
    assert (gaps <= 4 * errors + 0.02).all()


@pytest.mark.parametrize(
    ("name", "direction", "threshold"),
    [
        ("networks/polbooks.gml", "auto", 0.25),
        ("networks/ego-facebook-0.edges", "auto", 0.2),
        ("networks/CA-GrQc.txt", "auto", 3),
        ("networks/email-Eu-core.txt", "directed", 0.15),
    ],
)
def test_thresholds_give_ndlibs_adopters_day_by_day(name, direction, threshold, tmp_path):
    reading = ["--graph", data(name), *settings(network__direction=direction)]
    graph = contacts(Output(tmp_path / "plain", *reading, *NOBODY))
    first = list(graph)[::12]
    contagion = {"model": "threshold", "threshold": threshold, "first_cases": first}
    output = spread(tmp_path, {**contagion, "runs": 1, "days": 40}, *reading)
    ours = output.table("infections.csv", dtype={"user": str}).set_index("user").day.to_dict()

    model, configuration = epidemics.ThresholdModel(graph), ModelConfig.Configuration()
    configuration.add_model_initial_configuration("Infected", first)
    for user in graph:
        share = threshold if threshold < 1 else threshold / max(graph.degree(user), 1)
        configuration.add_node_configuration("threshold", user, share)
    model.set_initial_status(configuration)
    theirs = {
        user: day["iteration"]
        for day in model.iteration_bunch(41, progress_bar=False)
        for user, state in day["status"].items()
        if state == 1
    }
    assert len(ours) > 2 * len(first) and ours == theirs


def test_long_ties_speed_an_epidemic_and_stop_a_complex_contagion(tmp_path):
    def report(rewiring, **contagion):
        ring = {"model": "small-world", "users": 1000, "neighbours": 8, "rewiring": rewiring}
        contagion |= {"first_cases": [0, 1, 2, 3], "days": 600}
        return spread(tmp_path, contagion, *settings(network=ring)).report["contagion"]

    near, far = (report(rewiring, chance=0.3) for rewiring in (0, 0.5))
    assert min(near["final_size"]["mean"], far["final_size"]["mean"]) > 0.9
    assert far["peak"]["mean"] > 10 * near["peak"]["mean"]
    near, far = (report(rewiring, model="threshold", threshold=2) for rewiring in (0, 0.9))
    assert near["final_size"]["mean"] == 1 and far["final_size"]["mean"] < 0.02


@pytest.mark.parametrize(("latent", "immune"), [(0, None), (2, None), (0, 0), (3, 5)])
def test_the_tables_and_the_report_tell_one_story(latent, immune, tmp_path):
    contagion = {"days_latent": latent, "days_immune": immune, "days_infectious": 3, "chance": 0.07}
    contagion |= {"days": 50, "runs": 4, "protect": {"share": 0.1, "by": "Age"}}
    output = Output(tmp_path, "--preset=town", *settings(contagion=contagion))
    days, users = output.table("contagion.csv"), output.table("users.csv")
    cases, graph = pandas.read_csv(tmp_path / "infections.csv"), output.graph()
    cases["onset"] = cases.day + latent * (cases.day > 0)
    cases["end"] = cases.onset + 3
    assert (days[STATES].sum(axis=1) == 1000).all() and len(days) == 4 * 51
    for row in days.itertuples():
        so_far = cases[(cases.run == row.run) & (cases.day <= row.day)]
        is_over = so_far.end <= row.day
        is_immune = is_over & (immune is None or so_far.end + immune > row.day)
        exposed = (so_far.onset > row.day).sum()
        counts = exposed, len(so_far) - exposed - is_over.sum(), 100 + is_immune.sum()
        assert (row.exposed, row.infectious, row.recovered) == counts

    later = cases[cases.day > 0].reset_index()
    assert later.source.notna().all() and cases[cases.day == 0].source.isna().all()
    graph.get_eids(list(zip(later.user, later.source.astype(int), strict=True)))
    both = later.merge(cases, left_on=["run", "source"], right_on=["run", "user"])
    could_pass = (both.onset_y < both.day_x) & (both.day_x <= both.end_y)
    assert could_pass.groupby(both["index"]).any().sum() == len(later)
    # A first case is never protected, whatever their age.
    others = later.user[~later.user.isin(cases.user[cases.day == 0])]
    assert users.Age[others].max() <= users.Age.nlargest(100).min()
    assert cases.duplicated(["run", "user"]).any() == (immune is not None)

    report, reached = output.report["contagion"], cases.drop_duplicates(["run", "user"])
    sizes, curves = reached.groupby("run").size() / 1000, days.groupby("run").infectious
    figures = {"final_size": sizes, "peak": curves.max() / 1000, "peak_day": curves.idxmax() % 51}
    for key, runs in figures.items():
        expected = {"mean": runs.mean(), "sd": runs.std(), "min": runs.min(), "max": runs.max()}
        assert report[key] == pytest.approx(expected)
    shares = users.community[reached.user].value_counts() / users.community.value_counts() / 4
    by_label = {int(row["community"]): row["reached"] for row in report["communities"]}
    assert by_label == pytest.approx(shares.fillna(0).to_dict())


def test_with_a_history_it_uses_the_links_of_the_day(tmp_path):
    contagion = {"chance": 1, "days_infectious": 1000, "first_cases": 3, "runs": 1, "days": 30}
    flags = ["--preset=epicnet-small", *settings(network__steps=30)]
    output = spread(tmp_path, contagion, *flags)
    cases = output.table("infections.csv").set_index("user").day.to_dict()
    spells = pandas.read_csv(tmp_path / "history-links.csv").fillna(numpy.inf)
    expected = {user: 0 for user, day in cases.items() if day == 0}
    for day in range(30):
        today = spells[(spells.start <= day + 1) & (day + 1 < spells.end)]
        pairs = zip([*today.source, *today.target], [*today.target, *today.source], strict=True)
        expected |= {b: day + 1 for a, b in pairs if a in expected and b not in expected}
    assert output.report["contagion"]["over_time"] and len(cases) > 20 and cases == expected
