"""Recipes, as they come in and as `learn` and `fit` give them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _notebook
from ._calls import Call, is_path, plain
from ._errors import refusal


def add_recipe(call: Call, keyword: str, recipe: Any) -> None:
    """A plain word is a preset's name, and any other text is a path."""
    if isinstance(recipe, str) and recipe.replace("-", "").isalnum():
        is_preset = recipe in Call({}, False).make("presets") or not Path(recipe).is_file()
    else:
        is_preset = False
    if is_preset or isinstance(recipe, Mapping):
        call.keywords[keyword] = plain(recipe, keyword)
    elif is_path(recipe):
        call.add_path("Recipe", recipe)
    elif recipe is not None:
        cause = f"it must be a preset's name, a path or a dict, not a {type(recipe).__name__}"
        raise refusal(keyword, f"{cause}; a network goes in graph=")


class LearntRecipe(dict[str, Any]):
    """The recipe that `learn` or `fit` made. It is a plain dict, to edit, save or generate.

    Its attributes say how it came about. They are no part of the recipe, so `json.dump` leaves them
    out. `fidelity` and `comparison` have figures of the real data, so share only the recipe.
    """

    #: What became of each column, and why.
    columns: list[dict[str, Any]]
    #: The invented people beside the real ones, unless `compare=False` was given.
    fidelity: dict[str, Any] | None
    #: The real network's measures beside those of the look-alike.
    comparison: list[dict[str, Any]]
    #: What anyone who gets a look-alike's recipe learns from it.
    disclosures: list[str]
    #: What was understood of the input, what was learnt, and what was left out.
    notes: list[str]

    def _repr_html_(self) -> str:
        columns = (
            (it["name"], it["kind"], "yes" if it["is_kept"] else "no", it["reason"])
            for it in self.columns
        )
        measures = (
            (it["name"], f"{it['real']:.6g}", f"{it['synthetic']:.6g}", "missed" * it["is_missed"])
            for it in self.comparison
        )
        return (
            _notebook.table(["Column", "Kind", "Kept", "Why"], columns)
            + _notebook.table(["Measure", "Real", "Look-alike", ""], measures)
            + _notebook.paragraphs(self.notes)
        )


def learnt_recipe(value: dict[str, Any], call: Call) -> LearntRecipe:
    learnt = LearntRecipe(value.pop("recipe"))
    vars(learnt).update(value, notes=call.notes)
    return learnt
