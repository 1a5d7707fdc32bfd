"""The exceptions and the warning."""

import importlib
import sys
import warnings
from types import FrameType
from typing import Any, NamedTuple


class Answer(NamedTuple):
    """One way to read an ambiguous input. Repeat the call with `**answer.keywords` to choose it."""

    description: str
    keywords: dict[str, str]
    outcome: str


class ThrongError(Exception):
    """The base of Throng's exceptions.

    Unlike the message, `code` stays the same between releases. `field` is a keyword or a path in
    the recipe, and `file` and `line` say where in an input the cause is, as far as they apply.
    """

    code: str = ""
    field: str = ""
    file: str = ""
    line: int | None = None


class RecipeError(ThrongError, ValueError):
    """A setting is out of bounds, unknown, or at odds with another."""

    code = "invalid-recipe"


class ArgumentError(ThrongError, ValueError, TypeError):
    """An argument has the wrong type or value, or does not go with the others."""

    code = "invalid-request"


class KeywordError(ArgumentError):
    """There is no such keyword."""

    code = "unknown-keyword"


class MissingTableError(ThrongError, KeyError):
    """The data set has no such table."""

    code = "invalid-request"


class MissingFileError(ThrongError, FileNotFoundError):
    """A file that was named is not there."""

    code = "missing-file"


class ReadError(ThrongError, ValueError):
    """An input cannot be read, or is faulty."""

    code = "unreadable-file"


class QuestionError(ReadError):
    """An input can be read in several ways. `keyword` settles it, as in one of `answers`."""

    code = "question"
    keyword: str = ""
    answers: tuple[Answer, ...] = ()


class DataError(ThrongError, ValueError):
    """An input was read, but its content does not suit the task."""

    code = "unsuitable-data"


class WriteError(ThrongError, OSError):
    """The output could not be written."""

    code = "cannot-write"


class MissingPackageError(ThrongError, ImportError):
    """An optional package is not installed."""

    code = "missing-package"


class ThrongWarning(UserWarning):
    """The result is not what was asked, or may not be what was meant.

    `code` says what sort of warning it is, such as `target-not-met`, and `field` is the part of the
    recipe that it concerns. The code `assumption` tells what was dropped or guessed in an input.
    """

    code: str = ""
    field: str = ""


_BY_CODE: dict[str, type[ThrongError]] = {
    kind.code: kind
    for kind in (
        RecipeError,
        ArgumentError,
        KeywordError,
        MissingFileError,
        ReadError,
        DataError,
        WriteError,
    )
}


def _as_typed(keywords: dict[str, str]) -> str:
    return ", ".join(f"{keyword}={value!r}" for keyword, value in keywords.items())


def from_json(told: dict[str, Any]) -> ThrongError:
    """The exception for one of the library's errors."""
    message, keyword = told["message"], told["keyword"]
    error: ThrongError
    if told["code"] == "question":
        answers = tuple(Answer(**answer) for answer in told["answers"])
        lines = [f"{message} (say with the keyword {keyword}=)"]
        for description, keywords, outcome in answers:
            lines.append(f"  {_as_typed(keywords)}  # {description}{outcome and ': '}{outcome}")
        error = QuestionError("\n".join(lines))
        error.keyword, error.answers = keyword, answers
    elif told["code"] == "unexpected-network":
        error = ReadError(f"{message}; give a network with graph=")
    else:
        advice = f"; give it with {keyword}=" if keyword else ""
        error = _BY_CODE.get(told["code"], ThrongError)(message + advice)
    error.code, error.field, error.file, error.line = (
        told[key] for key in ("code", "field", "file", "line")
    )
    return error


def refusal(keyword: str, cause: str) -> ArgumentError:
    error = ArgumentError(f"{keyword}: {cause}")
    error.field = keyword
    return error


def warning(code: str, field: str, message: str) -> ThrongWarning:
    made = ThrongWarning(message)
    made.code, made.field = code, field
    return made


def warn(made: ThrongWarning) -> None:
    """Issues a warning at the caller's own line, however deep inside the package it arose."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(made, stacklevel=level)


def optional_module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as cause:
        package = name.partition(".")[0]
        message = f"this needs the package {package}; install it with: pip install {package}"
        raise MissingPackageError(message) from cause
