"""Who is in which community, in the forms that pandas, NetworkX, igraph and scikit-learn use."""

import numbers
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._errors import refusal
from ._frames import is_blank, is_frame, is_pandas

Pairs = list[tuple[str, object]]


def is_igraph(value: object) -> bool:
    return hasattr(value, "get_edgelist") and hasattr(value, "vs")


def igraph_names(graph: Any) -> Sequence[Hashable]:
    names: Sequence[Hashable] = range(graph.vcount())
    for key in ("_nx_name", "name"):
        names = graph.vs[key] if key in graph.vs.attributes() else names
    return names


def _is_group(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes)


def _label(value: object) -> object:
    """A label as JSON can hold it. 1 and 1.0 are the same, as they are to Python."""
    if is_blank(value):
        return None
    is_whole = isinstance(value, numbers.Integral) or (
        isinstance(value, float) and value.is_integer()
    )
    return int(value) if is_whole else str(value)  # type: ignore[call-overload]


def _id(value: object) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def _by_user(items: Iterable[tuple[object, object]]) -> Pairs:
    return [
        (_id(user), _label(label))
        for user, labels in items
        for label in (labels if isinstance(labels, list | set | frozenset) else [labels])
    ]


def _read(value: Any, keyword: str) -> tuple[list[object] | None, Pairs | None]:
    """Its labels in order and its pairs of id and label, as far as it has either."""
    if hasattr(value, "as_clustering"):
        value = value.as_clustering()
    if hasattr(value, "membership") and is_igraph(getattr(value, "graph", None)):
        pairs = _by_user(zip(igraph_names(value.graph), value.membership, strict=True))
        overlaps = any(map(_is_group, value.membership))
        return None if overlaps else list(value.membership), pairs
    if is_pandas(value, "Series"):
        labels = list(map(_label, value.tolist()))
        is_numbered = value.index.name is None and list(value.index) == list(range(len(value)))
        pairs = _by_user(zip(value.index, value.tolist(), strict=True))
        # Only an index with a name, or one that is not of numbers, surely holds ids.
        has_ids = value.index.name is not None or value.index.dtype.kind not in "iu"
        return None if has_ids else labels, None if is_numbered else pairs
    if is_igraph(value) or hasattr(value, "adjacency"):
        raise refusal(keyword, "it is a graph; give the data set, or each node's community")
    if isinstance(value, Mapping):
        return None, _by_user(value.items())
    if is_frame(value) and not hasattr(value, "to_pylist"):
        raise refusal(keyword, "it is a whole table; give its column of communities")
    if not isinstance(value, Iterable):
        raise refusal(
            keyword, f"it must say who is in which community, and not be a {type(value).__name__}"
        )
    lists = (name for name in ("tolist", "to_pylist", "to_list") if hasattr(value, name))
    items = list(getattr(value, next(lists, "__iter__"))())
    if items and all(isinstance(item, list | tuple) and len(item) == 2 for item in items):
        # No user is in two communities of two, so a second part that repeats is a label.
        if len({_label(label) for _, label in items}) < len(items):
            return None, _by_user(items)
    if items and all(map(_is_group, items)):
        return None, [(_id(user), at) for at, group in enumerate(items) for user in group]
    return list(map(_label, items)), None


def as_pairs(value: Any, order: Sequence[Hashable] | None, keyword: str) -> Pairs:
    """`order` has the graph's nodes, which a plain list of labels follows."""
    labels, pairs = _read(value, keyword)
    if is_pandas(value, "Series") and (order is None or set(value.index) == set(order)):
        return _by_user(value.items())
    if pairs is not None:
        return pairs
    if order is None or labels is None or len(order) != len(labels):
        cause = "a list of labels needs a graph with as many nodes; give a dict from ids to labels"
        raise refusal(keyword, cause)
    return _by_user(zip(order, labels, strict=True))


def sides(given: Mapping[str, Any]) -> dict[str, object]:
    """The keywords of `score`. Sides are matched by id if all have ids, and else by position."""
    read = {keyword: _read(value, keyword) for keyword, value in given.items()}
    # Two Series are aligned by their index, as everywhere in pandas.
    is_by_id = all(pairs is not None for _, pairs in read.values()) or all(
        is_pandas(value, "Series") for value in given.values()
    )
    return {
        keyword: {"labels": labels}
        if pairs is None or (labels is not None and not is_by_id)
        else {"pairs": pairs}
        for keyword, (labels, pairs) in read.items()
    }
