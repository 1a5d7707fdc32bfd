"""The functions of the package."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _frames, _partitions
from ._calls import Call, File, is_path
from ._dataset import Dataset
from ._errors import refusal, warn, warning
from ._inputs import OwnGraph, add_graph
from ._progress import Progress
from ._recipes import LearntRecipe, add_recipe, learnt_recipe

if TYPE_CHECKING:
    import pandas

PathLike: TypeAlias = str | os.PathLike[str]
RecipeLike: TypeAlias = PathLike | Mapping[str, Any] | None


def _call(
    recipe: RecipeLike, keywords: dict[str, Any], progress: Progress
) -> tuple[Call, OwnGraph]:
    """A call that starts from a recipe. The keywords that may be graphs or tables become files."""
    graph, users, communities, attributes = (
        keywords.pop(keyword, None) for keyword in ("graph", "users", "communities", "attributes")
    )
    call = Call(keywords, progress)
    add_recipe(call, "recipe", recipe)
    own = add_graph(call, graph, users, communities)
    _add_table(call, "Attributes", "attributes", attributes)
    return call, own


def _add_table(call: Call, role: str, keyword: str, table: Any) -> None:
    if is_path(table):
        call.add_path(role, table)
    elif _frames.is_frame(table):
        content = _frames.to_csv(_frames.to_table(table, keyword))
        call.files.append(File(role, f"{keyword}.csv", content))
    elif table is not None:
        raise refusal(keyword, f"it must be a data frame or a path, not a {type(table).__name__}")


def _require(keyword: str, value: object) -> None:
    if value is None:
        raise refusal(keyword, "it cannot be None")


def generate(
    recipe: RecipeLike = None,
    *,
    seed: int | None = None,
    model: str | None = None,
    graph: Any = None,
    set: Mapping[str, Any] | None = None,
    progress: Progress = None,
    **settings: Any,
) -> Dataset:
    """Makes a data set.

    Args:
        recipe: A preset's name, the path of a recipe, or a recipe as a dict.
        seed: The random seed. The same recipe and seed always give the same data.
        model: The network's model, such as `lfr`, in place of the recipe's.
        graph: Your own network: a NetworkX or igraph graph, a data frame of links, or a path.
            `users` may then be a data frame or a path with its users, and `communities` a path or
            anything that `score` takes.
        set: Values for any paths of the recipe, such as `{"people.attributes.Age.homophily": 0.4}`.
        progress: Whether to show progress, or a function that gets the activity and the share
            that is done. By default it is shown in a terminal or a notebook.
        settings: The network's settings, such as `users` and `mixing`. For your own network, they
            say how to read it, such as `source`, `target`, `weight` and `directed`.

    >>> import throng_social as throng
    >>> data = throng.generate(model="lfr", users=1000, mixing=0.3)
    >>> round(data.report["targets"]["mixing"]["achieved"], 2)
    0.3
    """
    keywords = {"seed": seed, "model": model, "graph": graph, "set": set, **settings}
    return Dataset(*_call(recipe, keywords, progress))


def recipe(recipe: RecipeLike = None, **keywords: Any) -> dict[str, Any]:
    """The recipe that `generate` would run for the same arguments, with every setting spelt out.

    >>> import throng_social as throng
    >>> throng.recipe("town", users=50)["network"]["users"]
    50
    """
    made: dict[str, Any] = _call(recipe, keywords, False)[0].make("recipe")
    return made


def presets() -> dict[str, str]:
    """Each preset's name, with what it makes.

    >>> import throng_social as throng
    >>> "town" in throng.presets()
    True
    """
    described: dict[str, str] = Call({}, False).make("presets")
    return described


def inspect(
    graph: Any,
    *,
    users: Any = None,
    communities: Any = None,
    method: Literal["louvain", "leiden", "cidlpa"] | None = None,
    seed: int | None = None,
    progress: Progress = None,
    **reading: Any,
) -> dict[str, Any]:
    """Measures a network, and returns what `throng inspect` prints.

    `graph`, `users`, `communities` and the further keywords are as for `generate`. `method` finds
    the communities, or is scored against those that are given. It is Louvain by default.

    >>> import networkx, throng_social as throng
    >>> round(throng.inspect(networkx.karate_club_graph())["transitivity"], 3)
    0.256
    """
    _require("graph", graph)
    given = {"graph": graph, "users": users, "communities": communities}
    call, _ = _call(None, {**given, "method": method, "seed": seed, **reading}, progress)
    measures: dict[str, Any] = call.make("inspect")
    return measures


def learn(
    table: Any,
    *,
    keep: str | Iterable[str] = (),
    drop: str | Iterable[str] = (),
    kind: Mapping[str, str] | None = None,
    min_group: int | None = None,
    into: RecipeLike = None,
    compare: bool = True,
    progress: Progress = None,
    **reading: Any,
) -> LearntRecipe:
    """A recipe whose people resemble the rows of a table. Pass it to `generate` for a double.

    No count in the recipe is under the least group, but that is no formal guarantee of privacy.

    Args:
        table: A data frame or a path, with a row for each person.
        keep: Columns to learn even if they may identify people.
        drop: Columns to leave out.
        kind: Columns to learn as a `category`, `ordered`, `number`, `date` or `picks`, or to invent
            as a `name`, `email` or `handle`.
        min_group: The fewest people that a count may be about. It is 5 by default.
        into: A recipe whose people are replaced. Without one, there is a user for each row.
        compare: Whether to generate the double, and compare it with the table in `fidelity`.
        progress: As for `generate`.
        reading: `method`, and corrections to how a file is read, such as `header` and `missing`.

    >>> import throng_social as throng
    >>> staff = throng.generate("town").users[["Email", "Age", "Occupation"]]
    >>> recipe = throng.learn(staff)
    >>> [column["name"] for column in recipe.columns if column["is_kept"]]
    ['Age', 'Occupation']
    >>> len(throng.generate(recipe, users=5000).users)
    5000
    """
    _require("table", table)
    choices = {"keep": keep, "drop": drop, "kind": kind, "min_group": min_group}
    call = Call({**choices, "compare": compare, **reading}, progress)
    add_recipe(call, "into", into)
    _add_table(call, "Survey", "table", table)
    if not is_path(table):
        for message in _frames.changed_columns(table):
            warn(warning("assumption", "table", message))
        call.fix(header=1, skip=0, separator="comma", decimal="point", encoding="utf-8")
    return learnt_recipe(call.make("learn"), call)


def fit(
    graph: Any,
    *,
    users: Any = None,
    seed: int | None = None,
    model: Literal["look-alike", "growth"] = "look-alike",
    exact: bool = False,
    progress: Progress = None,
    **keywords: Any,
) -> LearntRecipe:
    """The recipe of a look-alike of a real network and its people. Pass it to `generate`.

    The recipe holds only totals, but that is no formal guarantee of privacy.

    Args:
        graph: A NetworkX or igraph graph, a data frame of links, or a path.
        users: A data frame or a path with the users' ids and attributes.
        seed: The random seed of the search and of the recipe.
        model: `growth` has a history, but matches less closely.
        exact: Whether to keep the exact degrees and community sizes, even those of a single user.
        progress: As for `generate`.
        keywords: `keep`, `drop`, `kind`, `min_group` and `compare` as for `learn`, and those of
            `generate` that say how to read a network.

    >>> import networkx, throng_social as throng
    >>> recipe = throng.fit(networkx.karate_club_graph())
    >>> throng.generate(recipe).to_networkx().number_of_edges()
    78
    """
    _require("graph", graph)
    given = {"graph": graph, "users": users, "seed": seed, "model": model, "exact": exact}
    call, _ = _call(None, given | keywords, progress)
    return learnt_recipe(call.make("fit"), call)


def score(truth: Any, found: Any, *, progress: Progress = None, **reading: Any) -> dict[str, Any]:
    """How well found communities agree with the true ones, as `throng score` prints it.

    Each side is a list, array or Series with a label for each user, a dict or pairs of ids and
    labels, a list of sets of ids, one of igraph's clusterings, or a path. The truth may also be a
    data set, which knows its users' ids and every community that they are in.

    Two sides that both have ids are matched by them. A list is matched by position.

    >>> import networkx, throng_social as throng
    >>> throng.score(["a", "a", "b", "b"], [1, 1, 0, 0])["nmi"]
    1.0
    >>> data = throng.generate(model="lfr", users=500, mixing=0.1)
    >>> found = networkx.community.louvain_communities(data.to_networkx(weights=False), seed=1)
    >>> throng.score(data, found)["nmi"] > 0.9
    True
    """
    call, given = Call(reading, progress), {}
    for keyword, role, side in [("truth", "GroundTruth", truth), ("found", "Found", found)]:
        if is_path(side):
            call.add_path(role, side)
        elif not (keyword == "truth" and isinstance(side, Dataset)):
            given[keyword] = side
    call.keywords |= _partitions.sides(given)
    is_list = "labels" in call.keywords.get("found", ()) and not _frames.is_pandas(found, "Series")
    if is_list and isinstance(truth, Dataset) and truth._is_reordered():
        message = (
            "The labels were taken in the order of data.users, which is not that of your graph's "
            "nodes. A dict from ids to labels leaves no doubt."
        )
        warn(warning("doubtful-reading", "found", message))
    scores: dict[str, Any] = call.make(
        "score", truth._whole() if isinstance(truth, Dataset) else None
    )
    return scores


def sweep(
    recipe: RecipeLike = None,
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    seeds: int = 1,
    progress: Progress = None,
    **keywords: Any,
) -> pandas.DataFrame:
    """Runs a recipe over several values and seeds, and returns the table of `throng sweep`.

    Args:
        recipe: As for `generate`, as are `progress` and the further keywords.
        vary: Settings of the network or paths in the recipe, each with its values. Every
            combination is run.
        seeds: How many seeds each combination gets, counting up from the recipe's.

    >>> import throng_social as throng
    >>> runs = throng.sweep(model="lfr", vary={"mixing": [0.1, 0.8]}, seeds=2)
    >>> runs.groupby("network.mixing")["nmi_leiden"].mean().round().tolist()
    [1.0, 0.0]
    """
    import pandas

    call, _ = _call(recipe, {"vary": vary, "seeds": seeds, **keywords}, progress)
    table = io.StringIO(call.make("sweep"))
    return pandas.read_csv(
        table,
        dtype={"warnings": "string"},
        keep_default_na=False,
        na_values=[""],
    )
