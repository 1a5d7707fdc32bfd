"""Turns a caller's graphs and frames into a call's files, and remembers what files cannot hold."""

import json
import math
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _frames
from ._calls import Call, File, is_path, plain
from ._errors import refusal
from ._frames import as_text, is_frame, is_pandas
from ._partitions import as_pairs, igraph_names, is_igraph

_MULTIGRAPH = "it is a multigraph, and two users can have only one link"
_USUAL_ENDS = [("source", "target"), ("from", "to")]


@dataclass
class OwnGraph:
    """What the caller's graph had, so that it can be given back as it was."""

    # The sort of the nodes' names, as `sort_of` calls it. It is empty for a file.
    sort: str = ""
    # The nodes by their text, if that does not tell what they were.
    names: dict[str, Hashable] = field(default_factory=dict)
    of_graph: dict[Any, Any] = field(default_factory=dict)
    # The attributes of nodes and links, by their names as text.
    of_nodes: dict[str, dict[Any, Any]] = field(default_factory=dict)
    of_links: dict[tuple[str, str], dict[Any, Any]] = field(default_factory=dict)
    # The attribute that the links' weights were taken from.
    weight: object = "weight"
    # The data frames, as Arrow tables.
    links: Any = None
    users: Any = None


def sort_of(node: object) -> str:
    if isinstance(node, str):
        return "text"
    if isinstance(node, numbers.Integral) and not isinstance(node, bool):
        return "whole number"
    return type(node).__name__


def one_sort(nodes: Iterable[object], keyword: str) -> str:
    """The sort that all ids have. In files, 1 and "1" would be the same user."""
    examples = {sort_of(node): node for node in {type(node): node for node in nodes}.values()}
    if len(examples) > 1:
        first, second, *_ = examples.values()
        cause = f"the ids are of mixed types, such as {first!r} and {second!r}; give all one type"
        raise refusal(keyword, cause)
    return next(iter(examples), "text")


def add_graph(call: Call, graph: Any, users: Any, communities: Any) -> OwnGraph:
    own = OwnGraph()
    order: Sequence[Hashable] | None = None
    ends: list[Any] = []
    if is_path(graph):
        call.add_path("Network", graph)
    elif hasattr(graph, "is_multigraph"):
        order = _add_networkx(call, own, graph)
    elif is_igraph(graph):
        order = _add_igraph(call, own, graph)
    elif is_frame(graph):
        ends = _add_links(call, own, graph)
    elif graph is not None:
        raise refusal(
            "graph",
            "it must be a NetworkX or igraph graph, a data frame of links or a path, not a "
            + type(graph).__name__,
        )
    if isinstance(users, str) and graph is None and users.isdigit():
        raise refusal("users", f"it must be a number, not the text {users!r}")
    if is_path(users):
        call.add_path("Users", users)
    elif is_frame(users):
        ids = {id for end in ends for id in _frames.as_texts(end).unique().to_pylist()}
        _add_users(call, own, users, ids | own.names.keys())
    elif users is not None:
        call.keywords["users"] = plain(users, "users")
    _add_communities(call, communities, order, has_graph=graph is not None)
    return own


def _add_networkx(call: Call, own: OwnGraph, graph: Any) -> list[Hashable]:
    if graph.is_multigraph():
        simple = "DiGraph" if graph.is_directed() else "Graph"
        cause = f"{_MULTIGRAPH}; pass networkx.{simple}(graph)"
        raise refusal("graph", cause)
    own.of_graph = dict(graph.graph)
    _add_node_link(
        call, own, dict(graph.nodes(data=True)), graph.edges(data=True), graph.is_directed()
    )
    return list(graph)


def _add_igraph(call: Call, own: OwnGraph, graph: Any) -> Sequence[Hashable]:
    if graph.has_multiple():
        raise refusal("graph", f"{_MULTIGRAPH}; call its simplify() first")
    names = igraph_names(graph)
    own.of_graph = {key: graph[key] for key in graph.attributes()}
    columns = {key: graph.vs[key] for key in graph.vs.attributes() if key != "name"}
    nodes = {name: {key: it[at] for key, it in columns.items()} for at, name in enumerate(names)}
    if len(nodes) < len(names):
        raise refusal("graph", "two of its vertices have the same name")
    columns = {key: graph.es[key] for key in graph.es.attributes()}
    links = (
        (names[source], names[target], {key: it[at] for key, it in columns.items()})
        for at, (source, target) in enumerate(graph.get_edgelist())
    )
    _add_node_link(call, own, nodes, links, graph.is_directed())
    return names


def _add_node_link(
    call: Call,
    own: OwnGraph,
    nodes: Mapping[Hashable, Mapping[Any, Any]],
    links: Iterable[tuple[Hashable, Hashable, Mapping[Any, Any]]],
    is_directed: bool,
) -> None:
    """Node-link JSON declares its users, so the reader takes their ids exactly as they are."""
    own.sort = one_sort(nodes, "graph")
    texts = {node: str(node) for node in nodes}
    own.names = {text: node for node, text in texts.items()}
    if len(own.names) < len(nodes):
        raise refusal("graph", "two of its nodes look the same when they are written as text")
    own.of_nodes = {texts[node]: dict(values) for node, values in nodes.items() if values}
    is_chosen = "weight" in call.keywords
    own.weight = weight = call.keywords.pop("weight", "weight")
    rows = []
    for source, target, values in links:
        ends = texts[source], texts[target]
        if values:
            own.of_links[ends] = dict(values)
        rows.append((*ends, as_text(values[weight])) if weight in values else ends)
    if is_chosen and weight not in (None, "none") and all(len(row) == 2 for row in rows):
        raise refusal("weight", f"no link has an attribute {weight!r}")

    def listed(text: str) -> dict[str, object]:
        values = own.of_nodes.get(text, {}).items()
        return {"id": text, "attributes": {column_for(key): as_text(it) for key, it in values}}

    whole = {"directed": is_directed, "nodes": list(map(listed, own.names)), "links": rows}
    call.files.append(
        File("Network", "graph.json", json.dumps(whole, separators=(",", ":")).encode())
    )


def column_for(key: object) -> str:
    """The column that holds a node's attribute."""
    return "input_id" if key == "id" else str(key)


def _add_links(call: Call, own: OwnGraph, frame: Any) -> list[Any]:
    """Returns the columns with the links' ends, if it is clear which they are."""
    own.links = table = _frames.to_table(frame, "graph")
    if table.num_columns < 2:
        raise refusal("graph", "a data frame of links needs two columns, for the ends of each link")
    names = {name.lower(): name for name in table.column_names}
    likely = [
        (str(call.keywords.get("source")), str(call.keywords.get("target"))),
        *((names.get(source, ""), names.get(target, "")) for source, target in _USUAL_ENDS),
        *([table.column_names] if table.num_columns == 2 else []),
    ]
    # In any other frame, the reader finds the ends or asks.
    ends = next((pair for pair in likely if set(pair) <= set(table.column_names)), ())
    examples = []
    for name in ends:
        column = _frames.for_csv(table[name])
        if column.null_count:
            row = column.is_null().index(True).as_py()
            raise refusal("graph", f"the column {name!r} has no id at position {row}")
        examples += _examples(frame, table, name)
    one_sort(examples, "graph")
    call.fix(separator="comma", header="yes", decimal="point", missing="no", encoding="utf-8")
    call.files.append(File("Network", "graph.csv", _frames.to_csv(table)))
    return [table[name] for name in ends]


def _examples(frame: Any, table: Any, name: str) -> list[object]:
    """Values that show each type in a column. All numbers count as one type, as in a file."""
    values = table[name][:1].to_pylist()
    if is_pandas(frame, "DataFrame"):
        loose = (it for key, it in frame.items() if str(key) == name and it.dtype == object)
        values = next(loose, values)
    examples = list({type(it): it for it in values}.values())
    if any(isinstance(it, list | tuple | dict | set) for it in examples):
        raise refusal("graph", f"the ids in the column {name!r} must be numbers or text")
    return [int(it) if isinstance(it, float) and math.isfinite(it) else it for it in examples]


def _add_users(call: Call, own: OwnGraph, frame: Any, ids: set[str]) -> None:
    """`ids` are those of the graph, as far as they are known."""
    table = _frames.to_table(frame, "users")

    def may_hold_ids(column: Any) -> bool:
        texts = _frames.as_texts(column).unique()
        return len(texts) == len(column) and len(ids & set(texts.to_pylist())) >= len(ids) / 2

    is_chosen = "id" in table.column_names or "join" in call.keywords
    if is_pandas(frame, "DataFrame") and frame.index.names == [None] and not is_chosen:
        # An index of row numbers is taken for the ids only if no column could hold them.
        if frame.index.dtype.kind not in "iu" or not any(map(may_hold_ids, table.columns)):
            table = table.add_column(0, "id", [list(map(str, frame.index))])
    own.users = table
    if "id" in table.column_names:
        call.fix(join="id")
    call.files.append(File("Users", "users.csv", _frames.to_csv(table)))


def _add_communities(
    call: Call, communities: Any, order: Sequence[Hashable] | None, has_graph: bool
) -> None:
    if is_path(communities):
        call.add_path("Communities", communities)
    elif communities is not None and (not has_graph or isinstance(communities, numbers.Number)):
        call.keywords["communities"] = plain(communities, "communities")
    elif communities is not None:
        import pyarrow

        pairs = [(id, as_text(label)) for id, label in as_pairs(communities, order, "communities")]
        rows = [{"id": id, "community": label} for id, label in pairs if label is not None]
        if not rows:
            raise refusal("communities", "it puts nobody in a community")
        content = _frames.to_csv(pyarrow.Table.from_pylist(rows))
        call.fix(community_layout="pairs", community_header="yes")
        call.files.append(File("Communities", "communities.csv", content))
