"""Every row of the shared cases.tsv, through the command."""

import json
from functools import cached_property

import networkx
import pandas
import pytest
from support import Output, attempt, data, inspect


class Case:
    """A file with its flags, run as far as a check asks."""

    def __init__(self, name, flags, folder):
        beside = [data(f"cases/{flag}") for flag in flags]
        self.flags = [
            path if path.exists() else flag for flag, path in zip(flags, beside, strict=True)
        ]
        self.path, self.folder = data(f"cases/{name}"), folder

    @cached_property
    def measures(self):
        return inspect(self.path, *self.flags)

    @cached_property
    def output(self):
        return Output(self.folder, "--graph", self.path, *self.flags)

    def has(self, users, links, arcs=None):
        found = (self.measures["users"], self.measures["links"])
        return found == (users, links) and arcs in (None, self.measures["arcs"])

    def says(self, words):
        remarks = self.measures["file"]["notes"] + self.measures["warnings"]
        return any(words in remark for remark in remarks)

    def column(self, name, table="users.csv"):
        return list(self.output.text_table(table)[name])

    def weights(self):
        return self.column("input_weight", "links.csv")

    def starts(self):
        return self.column("start", "history-links.csv")

    def asks(self, *flags):
        result = attempt("inspect", self.path, *self.flags)
        return result.returncode == 1 and all(f"\n  {flag}  #" in result.stderr for flag in flags)


def all_is_told_apart(case):
    labels = set(case.column("community", "frequencies.csv"))
    again = Output(case.folder / "again", "--attributes", case.folder / "frequencies.csv")
    written, read_back = (
        [
            (attribute["name"], value["name"], value["frequency"])
            for attribute in output.recipe["people"]["attributes"]
            for value in attribute["values"]
        ]
        for output in (case.output, again)
    )
    return labels == {"ALL", "ALL_", "B"} and written == read_back


def partial_truth_is_scored(case):
    truth = case.measures["ground_truth"]
    return (truth["nmi"], truth["scored_users"]) == (1, 60) and case.says("only on the 60 users")


def loners_warn_and_pool(case):
    # A folder in the way stops the run before it writes half a gigabyte.
    (case.folder / "users.csv").mkdir()
    warned = attempt("generate", "--graph", case.path, "--out", case.folder).stderr
    pooling = "--set=communities.pool_unlinked=true"
    pooled = Output(case.folder / "pooled", "--graph", case.path, pooling)
    return "pool_unlinked=true" in warned and pooled.report["communities"] == 2


def no_weight_is_zero(case):
    run = Output(case.folder, case.path, "--format=gexf")
    weights = [
        weight
        for *_, weight in networkx.read_gexf(run.folder / "network.gexf").edges(data="weight")
    ]
    return len(weights) == run.report["links"] and min(weights) == 0.000001


def shortfall_is_reported(case):
    run = Output(case.folder, case.path)
    home = dict(run.table("users.csv")[["id", "community"]].to_numpy())
    links = run.table("links.csv")
    share = (links.source.map(home) == links.target.map(home)).mean()
    expected = {"requested": 0.88, "achieved": pytest.approx(share)}
    return run.report["inside"] == expected and "88% were asked" in json.dumps(
        run.report["warnings"]
    )


RIGHT = {
    "dyads-zero.csv": lambda c: c.has(5, 4),
    "matrix-header-only.csv": lambda c: c.has(4, 4),
    "matrix-r-default.csv": lambda c: c.has(4, 4),
    "twomode-square.csv": lambda c: c.has(6, 6) and len(set(c.column("mode"))) == 2,
    "contacts-tij.txt": lambda c: c.has(4, 3) and c.starts() == ["31220", "31240", "31280"],
    "sif.sif": lambda c: c.has(4, 5),
    "spells.csv": lambda c: c.has(4, 4) and sorted(c.starts()) == ["0.5", "1.5", "2.5", "3.5"],
    "pandas-unnamed.csv": lambda c: c.has(4, 4),
    "pandas-index-names.csv": lambda c: c.has(4, 4),
    "survey-wide.csv": lambda c: c.has(6, 8, arcs=9),
    "survey-list-cell.csv": lambda c: c.has(5, 7, arcs=8),
    "adjlist-numbers.txt": lambda c: c.has(6, 7),
    "count-line.txt": lambda c: c.has(6, 4) and c.says("Line 1"),
    "float-ids2.csv": lambda c: c.has(4, 4) and c.says("2.0"),
    "na-target.csv": lambda c: c.has(5, 2),
    "unknown-header.csv": lambda c: c.has(4, 4),
    "empty-cell.csv": lambda c: c.has(5, 2),
    "extra-cells.tsv": lambda c: c.has(9, 8),
    "kumu-book.xlsx": lambda c: c.has(4, 2) and c.column("Type") == ["Person"] * 3 + ["Group"],
    "metis.graph": lambda c: c.has(5, 5),
    "dl-two-matrices.dl": lambda c: (
        c.asks("--part WORK", "--part PLAY") and Case(c.path.name, ["--part=PLAY"], None).has(4, 4)
    ),
    "musae-links.csv --users": lambda c: c.column("views")[0] == "500" and c.says('"new_id"'),
    "names-links.csv --users": lambda c: c.has(4, 2),
    "total-links.csv --users": lambda c: c.has(3, 2) and c.says('"Total"'),
    "total-links.csv --communities": all_is_told_apart,
    "unicode-forms.csv": lambda c: c.has(5, 5),
    "letter-case.csv": lambda c: c.has(5, 4) and c.says('"Ada" and "ada" differ only in case'),
    "pp.csv --communities": partial_truth_is_scored,
    "time-pm.csv --period": lambda c: c.starts()[0] == "2024-01-31T13:00:00",
    "time-offset.csv --period": lambda c: c.starts()[0] == "2024-01-31T06:00:00",
    "time-dotted.csv --dates": lambda c: c.starts() == ["2024-01-02", "2024-01-05"],
    "date-serial.csv": lambda c: c.starts() == ["2024-01-15", "2024-03-25", "2024-02-20"],
    "konect-dynamic.tsv": lambda c: c.has(3, 2),
    "konect-time-zero.tsv": lambda c: c.starts()[0].startswith("2006-"),
    "gexf-node-times.gexf": lambda c: c.has(2, 1) and c.column("id") == ["b", "c"],
    "gexf-dynamic-value.gexf": lambda c: c.column("team")[0] == "new",
    "gexf-dynamic-weight.gexf": lambda c: (
        c.weights() == ["4", "2"] and c.says("weights have times")
    ),
    "gexf-startopen.gexf": lambda c: c.starts() == ["2", "1"],
    "gexf-timezone.gexf": lambda c: c.says("Asia/Tokyo"),
    "gexf-weight-default.gexf": lambda c: c.weights() == ["5", "2"],
    "yed-labels.graphml": lambda c: c.column("label") == ["Ada", "Bo"],
    "graphml-desc.graphml": lambda c: (
        c.column("age_at_entry")[0] + c.column("age_at_exit")[0] == "2031"
    ),
    "graphml-empty-over-default.graphml": lambda c: c.column("team") == ["", "red"],
    "default-bool.graphml": lambda c: c.column("staff") == ["true", "false", "false", "true"],
    "gml-entities.gml": lambda c: "Müller & Co" in c.column("id"),
    "gml-gephi-mixed.gml": lambda c: c.has(3, 2, arcs=3),
    "gml-gephi-spaces.gml": lambda c: c.has(2, 1),
    "pajek-two-networks.paj --part": lambda c: c.measures["file"]["user_attributes"] == [],
    "pajek-relations.net --part": lambda c: c.has(3, 2),
    "pajek-relations-in-project.paj --part": lambda c: c.says("were merged"),
    "pajek-times.net": lambda c: c.starts() == ["1", "3"],
    "pajek-partition-first.paj": lambda c: c.has(3, 2) and c.column("teams") == ["1", "1", "2"],
    "pajek-two-mode-matrix.net": lambda c: c.has(5, 4),
    "pajek-line-relation.net": lambda c: c.asks("--part 1", "--part 2"),
    "pajek-char-refs.net": lambda c: "Blaž" in c.column("id"),
    "zip-folder.zip": lambda c: c.column("team") == ["red", "red", "blue", "blue"],
    "zip-nodes-edges.zip": lambda c: c.column("team") == ["red", "red", "blue", "blue"],
    "zip-ds-store.zip": lambda c: c.has(3, 2),
    "zip-two-workbooks.zip --part": lambda c: c.has(2, 1),
    "padded.gz": lambda c: c.has(3, 2),
    "xlsx-na.xlsx": lambda c: c.weights() == ["2", "1"] and c.says("is missing"),
    "xlsx-error-unused.xlsx": lambda c: c.has(3, 2),
    "xlsx-uncached-formula.xlsx": lambda c: c.says("is empty"),
    "mtx-fortran.mtx": lambda c: c.weights() == ["1.5", "2"],
    "lonely.mtx generate": loners_warn_and_pool,
    "one-attribute.json generate": no_weight_is_zero,
    "full-communities.json generate": shortfall_is_reported,
}


def rows():
    """Each row's flags, by its file and its first flag."""
    table = pandas.read_csv(data("cases/cases.tsv"), sep="\t", keep_default_na=False, quoting=3)
    flags = [cell.split() for cell in table["with"]]
    return {
        " ".join([name, *words[:1]]): words for name, words in zip(table.file, flags, strict=True)
    }


def test_every_row_has_a_check():
    assert list(rows()) == list(RIGHT)


@pytest.mark.parametrize("row", RIGHT)
def test_a_case_gives_its_right_result(row, tmp_path):
    assert RIGHT[row](Case(row.split()[0], rows()[row], tmp_path))


def test_blanks_are_left_out_of_assortativity_as_networkx_leaves_out_those_users():
    links, users = (data(f"people/fb100-reed-{name}.csv") for name in ("links", "users"))
    table = pandas.read_csv(users, index_col="id")
    graph = networkx.from_pandas_edgelist(pandas.read_csv(links))
    ours = inspect(links, "--users", users)["attribute_assortativity"]
    assert "year" in [row["name"] for row in ours]
    for row in ours:
        known = table[row["name"]].dropna()
        networkx.set_node_attributes(graph, known.to_dict(), row["name"])
        theirs = networkx.attribute_assortativity_coefficient(
            graph.subgraph(known.index), row["name"]
        )
        assert row["assortativity"] == pytest.approx(theirs, abs=1e-8), row["name"]


def test_a_name_surveys_other_answers_are_the_users_attributes(tmp_path):
    names = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo"]
    rows = [
        f"{name},{15 + at},{['Chess', ''][at % 2]},{names[at - 1]},{names[at - 2]}"
        for at, name in enumerate(names)
    ]
    (tmp_path / "class.csv").write_text("\n".join(["Name,Age,Hobby,Friend 1,Friend 2", *rows]))
    made = Output(tmp_path / "out", "--graph", tmp_path / "class.csv", "--set=people.invent=false")
    users = made.table("users.csv").set_index("id")
    assert users.Age.tolist() == [15, 16, 17, 18, 19, 20]
    assert users.Hobby.tolist() == ["Chess", ""] * 3
    assert len(made.table("links.csv")) == 12
