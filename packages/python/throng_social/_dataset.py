"""What `generate` returns."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _frames, _native, _notebook, _own
from ._calls import Call, is_path, run
from ._errors import MissingTableError, ThrongWarning, refusal
from ._graphs import Graph
from ._inputs import OwnGraph

if TYPE_CHECKING:
    import igraph
    import networkx
    import pandas
    import pyarrow
    import scipy.sparse

T = TypeVar("T")


class _Tables(Mapping[str, T]):
    """Tables by name, each of which is made when it is first asked for."""

    def __init__(self, names: list[str], make: Callable[[str], T]) -> None:
        self._names, self._make = names, make

    def __getitem__(self, name: str) -> T:
        if name not in self._names:
            raise MissingTableError(
                f"this data set has no table {name!r}; it has {', '.join(self._names)}"
            )
        return self._make(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self._names)}>"


class Dataset:
    """Everything that a recipe made. `generate` returns one.

    A table is made when it is first asked for. Changing a data frame does not change what `write`
    and the graphs give. A data set can be pickled.

    >>> import throng_social as throng
    >>> data = throng.generate("social-app", users=100)
    >>> list(data.tables)[:3]
    ['users', 'links', 'frequencies']
    >>> str(data.tables["posts"]["created_at"].dtype)
    'datetime64[us, UTC]'
    """

    #: What was understood of the inputs, and what was assumed.
    notes: list[str]
    #: Where the result is not what was asked. Each was also issued as a warning.
    warnings: list[ThrongWarning]

    def __init__(self, call: Call, own: OwnGraph) -> None:
        self._recipe = json.dumps(call.make("recipe"))
        self._files, self._paths, self._progress = call.files, call.paths, call.progress
        self._made: _native.Dataset | None = None
        self._summary: dict[str, Any] = call.take(self._generate())
        if self._summary["has_new_ids"]:
            # The caller's own nodes and values go by ids that the tables no longer have.
            own = OwnGraph()
        _own.complete(own, self._summary["reading"])
        self._own = own
        self._arrow: dict[str, Any] = {}
        self._id_columns: dict[str, list[str]] = {}
        self._frames: dict[str, pandas.DataFrame] = {}
        self.notes, self.warnings = call.notes, call.warnings

    def _generate(self) -> str:
        self._made, answer = run(
            lambda show: _native.generate(self._recipe, self._files, show), self._progress
        )
        return answer

    def _whole(self) -> _native.Dataset:
        """A data set that was unpickled has only its tables, and makes the rest again."""
        if self._made is None:
            self._generate()
        assert self._made is not None
        return self._made

    def _table(self, name: str) -> Any:
        if name not in self._arrow:
            made = self._whole()
            table, self._id_columns[name] = run(lambda show: made.table(name, show), self._progress)
            table = _own.with_own_ids(table, self._id_columns[name], self._own)
            if name == "users":
                table = _own.with_own_values(table, self._own, self._summary)
            self._arrow[name] = table
        return self._arrow[name]

    def _frame(self, name: str) -> pandas.DataFrame:
        if name not in self._frames:
            frame = _frames.to_pandas(self._table(name))
            if self._own.sort not in ("", "text", "whole number"):
                for column in self._id_columns[name]:
                    frame[column] = frame[column].map(lambda id: self._own.names.get(id, id))
            self._frames[name] = frame
        return self._frames[name]

    @property
    def tables(self) -> Mapping[str, pandas.DataFrame]:
        """Every table as a pandas data frame, under the name of its CSV file."""
        return _Tables(self._summary["tables"], self._frame)

    @property
    def arrow(self) -> Mapping[str, pyarrow.Table]:
        """Every table as Arrow, which Polars and DuckDB take without a copy.

        >>> import throng_social as throng
        >>> throng.generate("karate").arrow["links"].num_rows
        78
        """
        return _Tables(self._summary["tables"], self._table)

    @property
    def users(self) -> pandas.DataFrame:
        """A row for each user, with their `id`, attributes and `community`."""
        return self._frame("users")

    @property
    def links(self) -> pandas.DataFrame:
        """A row for each link. `weight` is how alike its ends are; `input_weight` is your own."""
        return self._frame("links")

    @property
    def recipe(self) -> dict[str, Any]:
        """What was asked, with every setting spelt out. `generate` makes the same data from it."""
        recipe: dict[str, Any] = json.loads(self._recipe)
        return recipe

    @cached_property
    def report(self) -> dict[str, Any]:
        """What was achieved, beside what was asked, with the network's `measures`."""
        report: dict[str, Any] = json.loads(run(self._whole().report, self._progress))
        return report

    def _is_reordered(self) -> bool:
        """Whether the users, who are sorted by id, are in another order than the graph's nodes."""
        ids = map(str, self._table("users")["id"].to_pylist())
        return any(id != name for id, name in zip(ids, self._own.names, strict=False))

    def _graph(self) -> Graph:
        return Graph(self._table("users"), self._table("links"), self._own, self._summary)

    def to_networkx(self, *, weights: bool = True) -> networkx.Graph:
        """The network as a NetworkX graph, with every column as an attribute.

        The links of a generated network have a `weight`, which says how alike their ends are. It
        gives the communities away, so pass `weights=False` to test a method on the links alone.
        The benchmarks `lfr`, `abcd` and `blocks` call it `throng_weight`, which methods ignore.

        Your own graph keeps its nodes, attributes, weights and direction. Throng's weight is then
        `throng_weight`, and any other attribute whose name you use gets that prefix too.

        >>> import networkx, throng_social as throng
        >>> graph = throng.generate("town", graph=networkx.karate_club_graph()).to_networkx()
        >>> graph.nodes[0]["club"], graph.edges[0, 1]["weight"], "Age" in graph.nodes[0]
        ('Mr. Hi', 4, True)
        """
        return self._graph().to_networkx(weights)

    def to_igraph(self, *, weights: bool = True) -> igraph.Graph:
        """The same as `to_networkx` gives, as an igraph graph.

        Its vertices are in the order of `users`, and have their id as their `name`.

        >>> import throng_social as throng
        >>> throng.generate("karate").to_igraph().ecount()
        78
        """
        return self._graph().to_igraph(weights)

    def to_scipy(self, *, weight: str | None = "auto") -> scipy.sparse.csr_array:
        """The adjacency matrix, with its rows in the order of `users`.

        `weight` names the column of `links` that gives its entries. By default they are your own
        graph's weights if it has any, and otherwise 1, as with `None`.

        >>> import throng_social as throng
        >>> int(throng.generate("karate").to_scipy().sum())
        156
        """
        return self._graph().to_scipy(weight)

    def write(
        self,
        folder: str | os.PathLike[str],
        format: str = "csv",
        **options: object,
    ) -> list[Path]:
        """Writes the same files as the command does, and returns their paths.

        `format` is any that the command has, such as `graphml`, `parquet` or `sql`. The options are
        `separator` and `byte_order_mark` for `csv`, and `label` for `npz`. If writing fails or is
        interrupted, the files that the folder had stay as they were.

        >>> import tempfile, throng_social as throng
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     [path.name for path in throng.generate("karate").write(folder, format="graphml")]
        ['network.graphml', 'recipe.json', 'report.json']
        """
        if not is_path(folder):
            raise refusal("folder", f"it must be a path, not a {type(folder).__name__}")
        call, made = Call({"format": format, **options}, self._progress), self._whole()
        place, keywords = Path(folder).expanduser(), json.dumps(call.keywords)
        answer = run(lambda show: made.write(place, keywords, self._paths, show), self._progress)
        return [place / name for name in call.take(answer)]

    def __getstate__(self) -> dict[str, Any]:
        # The tables and the report go along, or the receiver would have to do the work again.
        state = {"_arrow": dict(self.arrow), "report": self.report, "_made": None, "_frames": {}}
        return vars(self) | state | {"_progress": False if self._progress is False else None}

    def __repr__(self) -> str:
        return f"<Dataset: {self._summary['headline']}; tables: {', '.join(self.tables)}>"

    def _repr_html_(self) -> str:
        sketch = json.loads(run(self._whole().sketch, False))
        lines = [f"Tables: {', '.join(self.tables)}.", _notebook.caption(sketch)]
        if self._summary["reading"] is not None and self.recipe["people"].get("invent", True):
            names = [attribute["name"] for attribute in self.recipe["people"]["attributes"]]
            lines += [f"These columns are invented: {', '.join(names)}."] * bool(names)
        return (
            '<div style="display: flex; flex-wrap: wrap; gap: 1em; align-items: center">'
            f'{_notebook.picture(sketch)}<div style="flex: 1 1 16em">'
            f"<p><strong>{escape(self._summary['headline'])}</strong></p>"
            f"{_notebook.paragraphs(lines + _notebook.warnings(self.warnings))}</div></div>"
        )
