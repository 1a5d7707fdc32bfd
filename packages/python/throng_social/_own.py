"""Gives a caller's own ids and values back in the tables, with the types that they came with."""

from typing import Any

from . import _frames
from ._frames import as_texts
from ._inputs import OwnGraph, column_for, sort_of


def complete(own: OwnGraph, reading: dict[str, Any] | None) -> None:
    """Notes the sort of a frame's ids, now that the reader has found their columns."""
    if own.links is None or not reading or not reading["table"]:
        return
    ends = [reading["table"][end] for end in ("source", "target")]
    if set(ends) <= set(own.links.column_names):
        own.sort = sort_of(own.links[ends[0]][0].as_py())
        for end in ends if own.sort not in ("text", "whole number") else ():
            texts = as_texts(own.links[end]).to_pylist()
            own.names.update(zip(texts, own.links[end].to_pylist(), strict=True))


def with_own_ids(table: Any, id_columns: list[str], own: OwnGraph) -> Any:
    """Ids that were text stay text, even if they look like numbers."""
    for name in id_columns if own.sort not in ("", "whole number") else ():
        table = table.set_column(table.column_names.index(name), name, as_texts(table[name]))
    return table


def with_own_values(users: Any, own: OwnGraph, summary: dict[str, Any]) -> Any:
    import pyarrow.compute

    if own.users is None and not own.of_nodes:
        return users
    ids, given = as_texts(users["id"]), {}
    loaded = summary["loaded_columns"]
    if own.of_nodes:
        rows = [own.of_nodes.get(id, {}) for id in ids.to_pylist()]
        for key in {key for row in rows for key in row}:
            given[column_for(key)] = _frames.to_array([row.get(key) for row in rows])
    if own.users is not None and summary["reading"]["joined_on"] in own.users.column_names:
        joined = as_texts(own.users[summary["reading"]["joined_on"]])
        positions = pyarrow.compute.index_in(ids, joined.combine_chunks())
        # A user whose id the reader respelt would lose their values here.
        if len(positions) - positions.null_count == len(joined):
            for name in set(loaded.values()) & set(own.users.column_names):
                column = own.users[name]
                is_plain = "string_view" not in str(column.type)
                given[name] = (column if is_plain else _frames.decoded(column)).take(positions)
    for name, source in loaded.items():
        if given.get(source) is not None:
            users = users.set_column(users.column_names.index(name), name, given[source])
    return users


def link_values(own: OwnGraph, reading: dict[str, Any] | None) -> dict[tuple[str, str], Any]:
    """The attributes of the caller's links, by the texts of their ends."""
    table = reading and reading["table"]
    if (
        own.links is None
        or not table
        or not {table["source"], table["target"]} <= set(own.links.column_names)
    ):
        return own.of_links
    ends = [as_texts(own.links[table[end]]).to_pylist() for end in ("source", "target")]
    used = {table["source"], table["target"]}
    others = own.links.select([name for name in own.links.column_names if name not in used])
    return dict(zip(zip(*ends, strict=True), others.to_pylist(), strict=False))
