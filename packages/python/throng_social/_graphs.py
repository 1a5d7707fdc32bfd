"""A data set as a graph of NetworkX, igraph or SciPy."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from . import _own
from ._errors import optional_module, refusal
from ._frames import as_texts
from ._inputs import OwnGraph, column_for

Columns = dict[Any, list[Any]]


def _merged(own: Columns, made: Columns) -> Columns:
    """The caller's attributes keep their names, and one of Throng's makes way for them."""
    return own | {f"throng_{name}" if name in own else name: it for name, it in made.items()}


def _as_columns(rows: list[dict[Any, Any]]) -> Columns:
    keys = dict.fromkeys(key for row in rows for key in row)
    return {key: [row.get(key) for row in rows] for key in keys}


def _as_rows(columns: Columns, count: int) -> Iterator[dict[Any, Any]]:
    for at in range(count):
        yield {name: it[at] for name, it in columns.items() if it[at] is not None}


@dataclass
class Graph:
    """The users and links as Arrow tables, with what the caller's graph had."""

    users: Any
    links: Any
    own: OwnGraph
    summary: dict[str, Any]

    def names(self) -> list[Any]:
        ids: list[Any] = self.users["id"].to_pylist()
        return [self.own.names.get(str(id), id) for id in ids] if self.own.names else ids

    def ends(self) -> list[Any]:
        """The positions of the links' sources and targets among the users."""
        import pyarrow.compute

        ids = self.users["id"].combine_chunks()
        return [
            pyarrow.compute.index_in(self.links[end], ids).to_numpy()
            for end in ("source", "target")
        ]

    def of_users(self) -> Columns:
        made: Columns = self.users.to_pydict()
        ids = made.pop("id")
        loaded = {source: made.pop(name) for name, source in self.summary["loaded_columns"].items()}
        given = _as_columns([self.own.of_nodes.get(str(id), {}) for id in ids])
        for key in given:
            loaded.pop(column_for(key), None)
        return _merged(loaded | given, made)

    def of_links(self, has_weights: bool) -> Columns:
        made: Columns = self.links.drop_columns(["source", "target"]).to_pydict()
        own: Columns = {}
        if given := _own.link_values(self.own, self.summary["reading"]):
            ends = (as_texts(self.links[end]).to_pylist() for end in ("source", "target"))
            pairs = zip(*ends, strict=True)
            if not self.summary["is_directed"]:
                given = {pair[::-1]: values for pair, values in given.items()} | given
            own = _as_columns([given.get(pair, {}) for pair in pairs])
        if "input_weight" in made:
            # Where links were merged, only the result has their weight.
            weights, reading = made.pop("input_weight"), self.summary["reading"]
            source = (reading["table"] or {}).get("weight") or self.own.weight
            if reading["duplicates"] and source in own:
                own[source] = weights
            own.setdefault("weight", weights)
        # Most algorithms use an attribute called `weight`, so a graph that had none must get none.
        # In a benchmark it would give the communities away.
        if self.summary["reading"] is not None or self.summary["is_benchmark"]:
            made["throng_weight"] = made.pop("weight")
        columns = _merged(own, made)
        return {name: it for name, it in columns.items() if has_weights or name != "weight"}

    def to_networkx(self, has_weights: bool) -> Any:
        networkx = optional_module("networkx")
        graph = networkx.DiGraph() if self.summary["is_directed"] else networkx.Graph()
        graph.graph.update(self.own.of_graph)
        names = self.names()
        graph.add_nodes_from(zip(names, _as_rows(self.of_users(), len(names)), strict=True))
        ends = ([names[at] for at in end.tolist()] for end in self.ends())
        values = _as_rows(self.of_links(has_weights), len(self.links))
        graph.add_edges_from(zip(*ends, values, strict=True))
        return graph

    def to_igraph(self, has_weights: bool) -> Any:
        igraph = optional_module("igraph")
        of_users = {
            "input_name" if key == "name" else str(key): it for key, it in self.of_users().items()
        }
        return igraph.Graph(
            n=len(self.users),
            edges=list(zip(*(end.tolist() for end in self.ends()), strict=True)),
            directed=self.summary["is_directed"],
            graph_attrs={str(key): value for key, value in self.own.of_graph.items()},
            vertex_attrs={"name": self.names(), **of_users},
            edge_attrs={str(key): it for key, it in self.of_links(has_weights).items()},
        )

    def to_scipy(self, weight: str | None) -> Any:
        sparse = optional_module("scipy.sparse")
        import numpy

        known = self.links.column_names[2:]
        if weight == "auto":
            weight = "input_weight" if "input_weight" in known else None
        if weight is not None and weight not in known:
            raise refusal("weight", f"the links have no column {weight!r}; they have {known}")
        values = numpy.ones(len(self.links)) if weight is None else self.links[weight].to_numpy()
        rows, columns = self.ends()
        if not self.summary["is_directed"]:
            values = numpy.concatenate([values, values])
            rows, columns = numpy.concatenate([rows, columns]), numpy.concatenate([columns, rows])
        return sparse.csr_array((values, (rows, columns)), shape=(len(self.users),) * 2)
