from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, TypeAlias, final

_Show: TypeAlias = Callable[[str, float], object]
_Files: TypeAlias = Sequence[tuple[str, str, bytes]]

__all__ = ["VERSION", "MAX_BYTES", "Failure", "Dataset", "call", "generate", "command"]

VERSION: str
MAX_BYTES: int

class Failure(Exception): ...

@final
class Dataset:
    def table(self, name: str, show: _Show) -> tuple[Any, list[str]]: ...
    def report(self, show: _Show) -> str: ...
    def sketch(self, show: _Show) -> str: ...
    def write(
        self,
        folder: str | PathLike[str],
        keywords: str,
        inputs: Sequence[tuple[str, str | PathLike[str]]],
        show: _Show,
    ) -> str: ...

def call(name: str, keywords: str, files: _Files, truth: Dataset | None, show: _Show) -> str: ...
def generate(recipe: str, files: _Files, show: _Show) -> tuple[Dataset, str]: ...
def command(arguments: Sequence[str]) -> int: ...
