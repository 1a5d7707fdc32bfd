"""Realistic, entirely invented social networks: people, their links and their communities.

>>> import throng_social as throng
>>> data = throng.generate("town", users=500, seed=7)
>>> len(data.users), list(data.links.columns)
(500, ['source', 'target', 'weight'])

The same recipe gives the same data here, in Throng's page and in the `throng` command.
"""

from ._dataset import Dataset
from ._errors import (
    Answer,
    ArgumentError,
    DataError,
    KeywordError,
    MissingFileError,
    MissingPackageError,
    MissingTableError,
    QuestionError,
    ReadError,
    RecipeError,
    ThrongError,
    ThrongWarning,
    WriteError,
)
from ._functions import fit, generate, inspect, learn, presets, recipe, score, sweep
from ._native import VERSION
from ._recipes import LearntRecipe

__version__ = VERSION

__all__ = [
    "Answer",
    "ArgumentError",
    "DataError",
    "Dataset",
    "KeywordError",
    "LearntRecipe",
    "MissingFileError",
    "MissingPackageError",
    "MissingTableError",
    "QuestionError",
    "ReadError",
    "RecipeError",
    "ThrongError",
    "ThrongWarning",
    "WriteError",
    "fit",
    "generate",
    "inspect",
    "learn",
    "presets",
    "recipe",
    "score",
    "sweep",
]
