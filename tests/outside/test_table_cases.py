"""Each line of table-cases/cases.tsv, judged from what the command prints and generates."""

import json
import re

import pandas
import pytest
from support import Output, attempt, data

CASES = {}


class Double:
    def __init__(self, name, folder, *flags):
        self.path, self.folder = data(f"table-cases/{name}"), folder
        start = (
            ["fit", self.path.with_name("fit-links.csv"), "--users"]
            if name == "leak-g.csv"
            else ["learn"]
        )
        self.result = attempt(*start, self.path, *flags)
        self.told = self.result.stderr
        if self.result.returncode == 0:
            (folder / "recipe.json").write_text(self.result.stdout)
            attributes = json.loads(self.result.stdout)["people"]["attributes"]
            self.attributes = {attribute["name"]: attribute for attribute in attributes}
            self.names = list(self.attributes)

    def again(self, *flags):
        return Double(self.path.name, self.folder, *flags)

    def rows(self):
        return pandas.read_csv(
            Output(self.folder / "out", self.folder / "recipe.json").folder / "users.csv"
        )

    def real(self):
        return pandas.read_csv(self.path)

    def leaks(self, *columns):
        shown = self.result.stdout + self.told + self.rows().to_csv()
        cells = pandas.read_csv(self.path, dtype=str)[list(columns)].tail(50).stack()
        return [cell for cell in cells if re.search(rf"(?<![\d.]){re.escape(cell)}(?!\d)", shown)]


def case(name):
    return lambda check: CASES.setdefault(name, check)


def learns(name, names, rows=120, told=""):
    @case(name)
    def check(double):
        assert double.names == names and f"from {rows} rows" in double.told and told in double.told


def learns_a_number(name, column, blanks):
    @case(name)
    def check(double):
        assert double.attributes[column]["kind"] == "number"
        assert double.rows()[column].isna().sum() == blanks


def generates(name, holds):
    @case(name)
    def check(double):
        assert holds(double.rows(), double.real())


def hides(name, names, *columns):
    @case(name)
    def check(double):
        assert double.names == names and "from 120 rows" in double.told
        assert double.leaks(*columns) == []


hides("leak-a.csv", ["Department", "Rating"], "ManagerName")
hides(
    "leak-c.csv",
    ["Duration (in seconds)", "Q1", "Q2"],
    "StartDate",
    "IPAddress",
    "LocationLatitude",
    "LocationLongitude",
)
hides("leak-d.csv", ["Age"], "PhoneNumber", "BirthDt", "ZipCode", "HomeLatitude")
learns("two-header-a.csv", ["Do you cycle?", "Bike", "Car", "Boat", "Age", "Region"])
learns(
    "unnamed-a.csv",
    ["Age", "Sex", "Town", "Which do you own?", "column 5", "column 6", "Job", "Pet"],
    told="no heading",
)
learns("hash-header-a.csv", ["Age", "Pet"])
learns("date-order-a.csv", ["Age", "Campus"])
learns("dup-header-a.csv", ["Age", "Other", "Pet", "Other (2)"])
learns("side-note-a.xlsx", ["Team", "Age", "Salary"], told="beside the table")
learns("quoted-lines-a.csv", ["age", "school", "income"], told="quotes")
learns("wide-a.csv", [f"v{at}" for at in range(200)], 40, "at most 200 attributes")
learns_a_number("stray-word-a.csv", "Age", 1)
learns_a_number("late-word-a.csv", "age", 1)
learns_a_number("currency-a.csv", "salary", 0)
generates(
    "gap-a.csv", lambda rows, _: rows.age.dropna().between(18, 80).all() and rows.age.isna().any()
)
generates(
    "gap-c.csv",
    lambda rows, _: (rows.bonus == 0).sum() == 96 and not rows.bonus.between(1, 1999).any(),
)
generates("gap-d.csv", lambda rows, _: set(rows.price) == {9.99, 19.99, 49.99})
generates("decimals-a.csv", lambda rows, _: (rows.age % 1 > 0).sum() <= 1)
generates("order-a.csv", lambda rows, _: (rows["left"] >= rows.joined).all())
generates(
    "correlation-a.csv",
    lambda rows, _: (
        abs(rows.age.corr(rows.years_worked) - 0.6) < 0.03 and (rows.years_worked <= rows.age).all()
    ),
)
generates("code-a.csv", lambda rows, real: len(rows.merge(real.drop_duplicates())) == len(rows))
generates("onehot-a.csv", lambda rows, real: (rows[real.columns].sum(axis=1) == 1).all())
generates("rare-number-a.csv", lambda rows, _: rows.children.dtype == "int64")
generates("spelling-a.csv", lambda rows, _: set(rows.owns_car) == {"Yes", "No"})
generates("tiny-a.csv", lambda rows, _: rows.p.between(1e-8, 9e-8).all() and rows.p.nunique() > 50)
generates(
    "optional-picks.csv",
    lambda rows, real: rows.Conditions.isna().sum() == real.Conditions.isna().sum(),
)
generates("half-steps.csv", lambda rows, real: set(rows.Stars) == set(real.Stars))


@case("leak-g.csv")
def a_look_alike_leaves_out_what_identifies(double):
    assert 'identify people: "ManagerName", "BirthDt" and "IPAddress"' in double.told
    assert double.leaks("ManagerName", "BirthDt", "IPAddress") == []


@case("overdrop-a.csv")
def harmless_questions_are_kept(double):
    assert double.names == list(double.real().columns)


@case("at-sign-a.csv")
def one_odd_answer_is_pooled(double):
    assert double.names == ["Age", "Occupation"] and "pooled" in double.told
    assert "@" not in double.result.stdout


@case("no-header-a.csv")
def a_missing_header_is_asked_about(double):
    assert double.result.returncode == 1 and "--header no" in double.told
    assert "from 120 rows" in double.again("--header", "no").told


@case("multi-select-a.csv")
def picks_keep_their_totals(double):
    made, real = (
        double.rows().Hobbies.str.get_dummies("|"),
        double.real().Hobbies.str.get_dummies(", "),
    )
    assert made.sum().to_dict() == real.sum().to_dict()


@case("thousands.csv")
def thousands_are_asked_about(double):
    assert double.result.returncode == 1 and "--decimal point" in double.told
    salaries = double.again("--decimal", "point").rows().Salary
    assert (salaries % 1000 == 0).all() and salaries.min() > 10_000


@case("units-row.csv")
def a_row_of_units_is_no_person(double):
    assert "from 120 rows" in double.told and double.attributes["weight"]["kind"] == "number"


def test_every_line_has_a_check():
    assert set(CASES) == set(
        pandas.read_csv(data("table-cases/cases.tsv"), sep="\t", quoting=3).file
    )


@pytest.mark.parametrize("name", CASES)
def test_table_case(name, tmp_path):
    CASES[name](Double(name, tmp_path))
