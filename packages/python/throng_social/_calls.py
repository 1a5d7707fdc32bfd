"""One call of the native module, with its keywords and files."""

import datetime
import json
import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from . import _errors, _native
from ._errors import MissingFileError, ReadError, ThrongWarning, refusal
from ._progress import Progress, Show, showing

T = TypeVar("T")

# The files that a recipe may name, by the field that names them.
_ROLES = {"network.name": "Network", "network.table": "Users", "communities.name": "Communities"}


class File(NamedTuple):
    role: str
    name: str
    content: bytes


def run(work: Callable[[Show], T], progress: Progress) -> T:
    """The result of native work, which shows its progress and raises Throng's exceptions."""
    try:
        with showing(progress) as show:
            return work(show)
    except _native.Failure as failure:
        raise _errors.from_json(json.loads(failure.args[0])) from None


def plain(value: object, place: str) -> Any:
    """A value as JSON can hold it. NumPy's numbers and arrays become Python's."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        if not math.isfinite(value):
            raise refusal(place, f"it must be a finite number, not {value}")
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): plain(item, f"{place}.{key}") for key, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist(), place)
    if (
        isinstance(value, Iterable)
        and not isinstance(value, bytes)
        and not hasattr(value, "columns")
    ):
        return [plain(item, place) for item in value]
    raise refusal(place, f"it cannot be a {type(value).__name__}")


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


class Call:
    def __init__(self, keywords: Mapping[str, object], progress: Progress) -> None:
        self.keywords = {keyword: plain(value, keyword) for keyword, value in keywords.items()}
        self.progress = progress
        self.files: list[File] = []
        self.paths: list[tuple[str, Path]] = []
        self.notes: list[str] = []
        self.warnings: list[ThrongWarning] = []
        self._fixed: set[str] = set()

    def fix(self, **settings: object) -> None:
        """Says how to read a file that the package itself wrote, unless the caller has."""
        self._fixed |= settings.keys() - self.keywords.keys()
        self.keywords = {**settings, **self.keywords}

    def add_path(self, role: str, given: str | os.PathLike[str], name: str = "") -> None:
        path = Path(given).expanduser()
        try:
            if path.stat().st_size > _native.MAX_BYTES:
                raise OSError(f"it is larger than the limit of {_native.MAX_BYTES:,} bytes")
            with path.open("rb") as file:
                # A pipe has no size, and may have no end.
                content = file.read() if path.is_file() else file.read(_native.MAX_BYTES + 1)
        except (OSError, ValueError) as cause:
            kind = MissingFileError if isinstance(cause, FileNotFoundError) else ReadError
            error = kind(
                f"cannot read {str(path)[:200]}: {getattr(cause, 'strerror', '') or cause}"
            )
            error.file = path.name
            raise error from None
        name = name or path.name.encode(errors="replace").decode()
        self.files.append(File(role, name, content))
        self.paths.append((role, path.absolute()))

    def make(self, name: str, truth: _native.Dataset | None = None) -> Any:
        """The call's value. A file that only the recipe names is looked for as the command does."""
        keywords = json.dumps(self.keywords)

        def work(show: Show) -> str:
            return _native.call(name, keywords, self.files, truth, show)

        while True:
            try:
                return self.take(run(work, self.progress))
            except MissingFileError as error:
                folders = [path.parent for role, path in self.paths if role == "Recipe"]
                places = [folder / error.file for folder in (*folders, Path())]
                found = next((place for place in places if place.is_file()), None)
                if found is None or error.field not in _ROLES:
                    raise
                self.add_path(_ROLES[error.field], found, error.file)

    def take(self, answer: str) -> Any:
        """The value of an answer, whose notes are kept and whose warnings are issued."""
        outcome = json.loads(answer)
        told = []
        for note in outcome["notes"]:
            self.notes.append(f"{note['file']}{note['file'] and ': '}{note['message']}")
            if note["is_assumption"] and note["file"]:
                told.append(_errors.warning("assumption", "", self.notes[-1]))
        for warning in outcome["warnings"]:
            is_ours = warning["field"].removeprefix("network.") in self._fixed
            if not (is_ours and warning["code"] == "no-effect"):
                told.append(_errors.warning(**warning))
        for made in told:
            self.warnings.append(made)
            _errors.warn(made)
        return outcome["value"]
