"""Exports in other people's readers and schemas, and their exports in ours."""

import gzip
import json
import zipfile
from pathlib import Path

import igraph
import networkx
import pandas
import pytest
import scipy.io
from lxml import etree
from support import Output, attempt, data, inspect, settings

VALUES = ["a, b", 'say "hi"', "two\nlines", "<&>", "東京 Ελλάδα", "semi;colon", " padded "]
ATTRIBUTES = [
    {"name": 'Odd <"name">, é', "values": VALUES},
    {"name": "Plain", "values": ["x", "y"]},
]
AWKWARD = settings(network__users=60, network__links=150, people={"attributes": ATTRIBUTES})
SCHEMAS = {"graphml": "graphml/graphml.xsd", "gexf": "gexf-1.3/gexf.xsd"}


def validate(path):
    schema = etree.XMLSchema(etree.parse(data(f"schemas/{SCHEMAS[path.suffix[1:]]}")))
    schema.assertValid(etree.parse(path))


def test_gexf_1_2_validates_and_has_what_1_3_has(tmp_path):
    schema = etree.XMLSchema(etree.parse(data("schemas/gexf-1.2draft/gexf.xsd")))
    for layout in ["gexf", "gexf-1.2"]:
        Output(tmp_path / layout, *AWKWARD, "--format", layout)
    for name in ["network.gexf", "history.gexf"]:
        schema.assertValid(etree.parse(tmp_path / "gexf-1.2" / name))
        older = networkx.read_gexf(tmp_path / "gexf-1.2" / name, version="1.2draft")
        newer = networkx.read_gexf(tmp_path / "gexf" / name)
        assert dict(older.nodes) == dict(newer.nodes) and older.adj == newer.adj


def test_networkx_opens_a_history_of_days_but_not_of_hours_as_the_manual_says(tmp_path):
    links = tmp_path / "links.csv"
    links.write_text("source,target,time\na,b,2024-03-01 09:30\nb,c,2024-03-03 17:00\n")
    for period in ["day", "hour"]:
        Output(tmp_path / period, "--graph", links, f"--period={period}", "--format=gexf")
    assert len(networkx.read_gexf(tmp_path / "day/history.gexf")) == 3
    with pytest.raises(KeyError, match="dateTime"):
        networkx.read_gexf(tmp_path / "hour/history.gexf")


def test_every_shared_network_has_its_users_and_links_through_inspect():
    for row in pandas.read_csv(data("expected.tsv"), sep="\t").itertuples():
        measures = inspect(data(row.file))
        assert (measures["users"], measures["links"]) == (row.users, row.links), row.file
    padgett = data("networks/Padgett_Florentine_Families.paj")
    assert (
        '2 relations; which should be read: "Marital" or "Business"'
        in attempt("inspect", padgett).stderr
    )
    assert inspect(padgett, "--part=Business")["links"] == 15


@pytest.mark.parametrize(
    ("network", "communities", "users", "count"),
    [
        (
            "ego-facebook-0.edges",
            "ego-facebook-0.circles",
            342,
            "286 users in 24 communities, 39 of them in several",
        ),
        (
            "lfr-network_overlapping.dat",
            "lfr-community_overlapping.dat",
            10,
            "10 users in 8 communities, 8 of them",
        ),
        (
            "email-Eu-core.txt",
            "email-Eu-core-department-labels.txt",
            1005,
            "1,005 users in 42 communities.",
        ),
    ],
)
def test_shared_community_files(network, communities, users, count, tmp_path):
    files = [
        "--graph",
        data(f"networks/{network}"),
        "--communities",
        data(f"networks/{communities}"),
    ]
    assert count in attempt("generate", *files, "--out", tmp_path).stderr
    assert json.loads((tmp_path / "report.json").read_text())["users"] == users


@pytest.mark.parametrize("layout", SCHEMAS)
def test_graph_exports_validate_and_load_with_equal_content(layout, tmp_path):
    run = Output(tmp_path / "csv", *AWKWARD)
    users, links = (
        run.table("users.csv", dtype={"id": str}),
        run.table("links.csv", dtype={"source": str, "target": str}),
    )
    assert set(users[ATTRIBUTES[0]["name"]]) == set(VALUES)
    Output(tmp_path, *AWKWARD, "--format", layout)
    path = tmp_path / f"network.{layout}"
    validate(path)

    graph = getattr(networkx, f"read_{layout}")(path)
    loaded = pandas.DataFrame.from_dict(dict(graph.nodes(data=True)), orient="index")
    assert list(loaded.index) == list(users.id)
    # GraphML's schema allows no spaces in a name, so columns are compared by position.
    assert loaded.iloc[:, :7].to_numpy().tolist() == users.iloc[:, 1:].to_numpy().tolist()
    if layout == "gexf":
        links["weight"] = links.weight.clip(lower=0.000001)
    assert sorted(graph.edges(data="weight")) == sorted(links.itertuples(index=False, name=None))
    if layout == "graphml":
        other = igraph.Graph.Read_GraphML(str(path))
        assert other.vs["id"] == list(users.id) and other.es["weight"] == pytest.approx(
            list(links.weight)
        )
        assert other.vs[list(loaded)[0]] == list(users.iloc[:, 1])


@pytest.mark.parametrize("layout", SCHEMAS)
@pytest.mark.parametrize(
    "flags",
    [
        ["--preset=epicnet-small"],
        ["--preset=linkedin"],
        "networks/polbooks.gml",
        "networks/les_miserables.gexf",
        "temporal/CollegeMsg.txt",
    ],
)
def test_other_exports_validate_and_read_back(layout, flags, tmp_path):
    run = Output(
        tmp_path,
        *(["--graph", data(flags)] if isinstance(flags, str) else flags),
        "--format",
        layout,
    )
    for path in tmp_path.glob(f"*.{layout}"):
        validate(path)
        back = inspect(path)
        assert [back[key] for key in ("users", "links", "arcs")] == [
            run.report[key] for key in ("users", "links", "arcs")
        ]
        assert len(getattr(networkx, f"read_{layout}")(path)) >= run.report["users"]


def test_excels_separators_load_with_equal_content(tmp_path):
    plain = Output(tmp_path / "comma", *AWKWARD)
    for name, options in [("semicolon", {"sep": ";", "decimal": ","}), ("tab", {"sep": "\t"})]:
        run = Output(tmp_path / name, *AWKWARD, "--out-separator", name)
        for table in ["users.csv", "links.csv", "frequencies.csv"]:
            assert run.table(table, **options).equals(plain.table(table))


def test_formulas_stay_text(tmp_path):
    values = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "-5"]
    run = Output(tmp_path, *settings(people={"attributes": [{"name": "=A", "values": values}]}))
    assert set(run.text_table("users.csv")["'=A"]) == {"'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", "-5"}


def test_one_network_written_by_other_programs_gives_the_same_result(tmp_path):
    graph = networkx.relabel_nodes(networkx.les_miserables_graph(), {"Valjean": "Jean-Valjéan"})
    links, matrix = networkx.to_pandas_edgelist(graph), networkx.to_pandas_adjacency(graph)
    other = igraph.Graph.TupleList(graph.edges(data="weight"), weights=True)

    def workbook(path):
        with pandas.ExcelWriter(path, engine="openpyxl") as sheets:
            pandas.DataFrame({"About": ["nothing"]}).to_excel(sheets, sheet_name="Notes")
            links.to_excel(sheets, sheet_name="Edges", startrow=2, startcol=1, index=False)

    def archive(path):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
            packed.writestr("folder/any.csv", links.to_csv())

    writers = {
        "pandas.csv": links.to_csv,
        "excel.csv": lambda path: links.astype({"weight": float}).to_csv(
            path, sep=";", decimal=",", encoding="cp1252", index=False
        ),
        "unicode.txt": lambda path: links.to_csv(path, sep="\t", encoding="utf-16", index=False),
        "links.xlsx": workbook,
        "matrix.xlsx": matrix.to_excel,
        "matrix.csv": matrix.to_csv,
        "links.zip": archive,
        "networkx.edges": lambda path: networkx.write_edgelist(graph, path),
        "networkx.gml": lambda path: networkx.write_gml(graph, path),
        "networkx.net": lambda path: networkx.write_pajek(graph, path),
        "networkx.graphml": lambda path: networkx.write_graphml(graph, path),
        "networkx.gexf": lambda path: networkx.write_gexf(graph, path),
        "igraph.graphml": lambda path: other.write_graphml(str(path)),
        "igraph.gml": lambda path: other.write_gml(str(path)),
        "igraph.net": lambda path: other.write_pajek(str(path)),
    }
    results = {}
    for name, write in writers.items():
        write(tmp_path / name)
        (tmp_path / "nameless").write_bytes(gzip.compress((tmp_path / name).read_bytes()))
        run = Output(tmp_path / "out", "--graph", tmp_path / "nameless")
        results[name] = (
            run.text_table("links.csv").to_csv(),
            run.text_table("users.csv").iloc[:, :17].to_csv(),
        )
    assert [name for name, result in results.items() if result != results["pandas.csv"]] == []
    assert "Jean-Valjéan" in results["pandas.csv"][0]

    scipy.io.mmwrite(tmp_path / "scipy.mtx", networkx.to_scipy_sparse_array(graph))
    run = Output(tmp_path / "out", "--graph", tmp_path / "scipy.mtx")
    assert (run.report["users"], run.table("links.csv").input_weight.sum()) == (
        77,
        links.weight.sum(),
    )


def test_the_manuals_python_lines_load_the_output(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/output.md").read_text("utf-8")
    for layout in ["csv", "graphml", "gexf"]:
        run = Output(tmp_path / "data", "--format", layout)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(manual.split("```python")[1].split("```")[0], names)
    assert names["graph"].number_of_edges() == len(names["links"]) == run.report["links"]
    assert len(names["at_ten"]) == run.report["links"] * 10 / run.recipe["network"]["snapshots"]


def test_networkxs_lists_and_json_read_back(tmp_path):
    graph = networkx.relabel_nodes(networkx.gnm_random_graph(60, 150, seed=1), lambda at: f"u{at}")
    networkx.write_adjlist(graph, tmp_path / "adjacency")
    (tmp_path / "node-link").write_text(json.dumps(networkx.node_link_data(graph)))
    (tmp_path / "nested").write_text(json.dumps(networkx.adjacency_data(graph)))
    (tmp_path / "cytoscape").write_text(json.dumps(networkx.cytoscape_data(graph)))
    matrix = networkx.to_pandas_adjacency(graph)
    matrix.to_csv(tmp_path / "header-only", index=False)
    matrix.stack().to_csv(tmp_path / "all-pairs")
    for path in sorted(tmp_path.iterdir()):
        run = Output(tmp_path / "out", "--graph", path)
        links = run.text_table("links.csv")[["source", "target"]].to_numpy()
        assert set(run.text_table("users.csv").id) == set(graph), path.name
        assert {frozenset(link) for link in links} == set(map(frozenset, graph.edges)), path.name
