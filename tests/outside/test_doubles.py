"""Doubles of real tables and networks, on seeds that played no part in tuning."""

import datetime

import openpyxl
import pandas
import pytest
from doubles import NETWORKS, SURVEYS, People, halves, judge_network, judge_table
from support import Output, attempt, data, throng
from threadpoolctl import threadpool_limits


def double_of(tmp_path, seed, *arguments):
    (tmp_path / "double.json").write_text(throng(*arguments))
    return Output(tmp_path / "out", tmp_path / "double.json", "--seed", seed)


@pytest.mark.parametrize(
    ("name", "seed"), [*((name, 101) for name in SURVEYS), ("Titanic", 102), ("Titanic", 103)]
)
def test_a_double_of_half_a_table_keeps_its_conclusions(name, seed, tmp_path):
    learnt, held_out = halves(data(SURVEYS[name].path), seed)
    learnt.to_csv(tmp_path / "half.csv", index=False)
    output = double_of(tmp_path, seed, "learn", tmp_path / "half.csv", "--no-comparison")
    names = [attribute["name"] for attribute in output.recipe["people"]["attributes"]]
    with threadpool_limits(1):
        found = judge_table(
            SURVEYS[name], learnt, held_out, pandas.read_csv(output.folder / "users.csv")[names]
        )
    assert found["impossible"] == 0 and found["pairs_gap"] <= 0.02, found
    assert found["detection"] <= 0.65 and found["closer"] <= 0.62, found
    assert found["copies"] <= found["real_copies"] + 0.005, found
    assert found["same"] >= 0.8 and found["overlap"] >= 0.75, found
    assert found["correlation"] <= (0.01 if len(learnt) >= 3000 else 0.1), found


@pytest.mark.parametrize("name", NETWORKS)
def test_a_look_alike_keeps_the_conclusions_of_its_network(name, tmp_path):
    links, users = (data(f"people/{name}-{part}.csv") for part in ("links", "users"))
    folder = double_of(tmp_path, 101, "fit", links, "--users", users).folder
    categories, numbers = NETWORKS[name]
    both = (
        People(users, links, categories),
        People(folder / "users.csv", folder / "links.csv", categories),
    )
    found = judge_network(*both, categories, numbers)
    assert found["same"] >= 0.8 and found["overlap"] >= 0.85 and found["false"] <= 1, found
    assert found["homophily"] <= 0.02 and found["within"] <= 0.03, found
    assert found["mixing"] <= 0.08 and found["make_up"] <= 0.12, found


def test_codes_under_a_silent_heading_keep_their_homophily_and_stay_codes(tmp_path):
    links = pandas.read_csv(
        data("networks/email-Eu-core.txt"), sep=r"\s+", comment="#", names=["source", "target"]
    )
    pairs = {
        (min(pair), max(pair))
        for pair in zip(links.source, links.target, strict=True)
        if pair[0] != pair[1]
    }
    pandas.DataFrame(sorted(pairs), columns=links.columns).to_csv(
        tmp_path / "links.csv", index=False
    )
    users = pandas.read_csv(
        data("networks/email-Eu-core-department-labels.txt"),
        sep=r"\s+",
        comment="#",
        names=["id", "q7"],
    )
    users.assign(q7=users.q7 * 37 % 101).to_csv(tmp_path / "users.csv", index=False)
    folder = double_of(
        tmp_path, 101, "fit", tmp_path / "links.csv", "--users", tmp_path / "users.csv"
    ).folder
    real, double = (
        People(each / "users.csv", each / "links.csv", ["q7"]) for each in (tmp_path, folder)
    )
    assert set(double.users.q7) <= {*real.users.q7, "(rare)"}
    assert double.homophily("q7") == pytest.approx(real.homophily("q7"), abs=0.02)


def test_the_report_of_a_double_is_true_of_the_generated_rows(tmp_path):
    path = data("tables/titanic.csv")
    for method, has_impossible in [("trees", False), ("cross-tables", True)]:
        told = attempt("learn", path, "--method", method).stderr
        output = double_of(tmp_path, 1, "learn", path, "--method", method)
        names = [attribute["name"] for attribute in output.recipe["people"]["attributes"]]
        real, double = (
            pandas.read_csv(each)[names] for each in (path, output.folder / "users.csv")
        )
        copies = len(double.merge(real.drop_duplicates()))
        assert f"Copies of real rows: {copies} row" in told
        assert f"{real.duplicated(keep=False).mean():.1%} of the real rows" in told
        assert f"mean {real.Fare.mean():.1f}" in told and f"mean {double.Fare.mean():.1f}" in told
        assert ("keep: 0 rows" not in told) == has_impossible, told


def test_scaling_a_look_alike_says_which_targets_were_dropped(tmp_path):
    (tmp_path / "fit.json").write_text(throng("fit", data("networks/polbooks.gml")))
    run = ["generate", tmp_path / "fit.json", "--out", tmp_path / "out"]
    told = [attempt(*run, f"--set=network.users={users}").stderr for users in (105, 400)]
    assert all(
        f"network.{key}" in told[1] and f"network.{key}" not in told[0]
        for key in ("modularity", "path_length")
    )


def test_a_workbook_repeats_merged_cells_and_its_times_are_numbers(tmp_path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.append(["Team", "Start", "Floor"])
    for row in range(60):
        sheet.append([f"team {row // 20}", datetime.time(6 + row % 5, 15 * (row % 4)), row // 30])
    for cells in ["A2:A21", "A22:A41", "A42:A61", "C2:C31", "C32:C61"]:
        sheet.merge_cells(cells)
    workbook.save(tmp_path / "staff.xlsx")
    users = pandas.read_csv(
        double_of(tmp_path, 1, "learn", tmp_path / "staff.xlsx").folder / "users.csv"
    )
    assert sorted(users.Team.value_counts()) == [33, 33, 34] and users.Floor.mean() == 0.5
    assert users.Start.mean() == pytest.approx(8.375, abs=0.05)
