"""Shows how far a long call has come, in a terminal or a notebook."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from ._errors import optional_module, refusal

Show: TypeAlias = Callable[[str, float], object]
Progress: TypeAlias = bool | Show | None

# A call that ends sooner shows nothing.
_QUIET_SECONDS = 0.5
_BAR_WIDTH = 20


class _Line:
    """A line that is rewritten in place, and is gone in the end."""

    def __init__(self, is_in_notebook: bool) -> None:
        self._is_in_notebook = is_in_notebook
        self._start = time.monotonic()
        self._text = ""
        self._display: Any = None

    def show(self, activity: str, done: float) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= _QUIET_SECONDS:
            bar = "#" * round(done * _BAR_WIDTH)
            self.put(f"[{bar:.<{_BAR_WIDTH}}] {seconds:.0f} s  {activity[:44]}")

    def put(self, text: str) -> None:
        if text == self._text:
            return
        if not self._is_in_notebook:
            sys.stderr.write(f"\r{text:{len(self._text)}}\r")
            sys.stderr.flush()
        elif self._display is None:
            display = optional_module("IPython.display").display
            self._display = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._display.update({"text/plain": text}, raw=True)
        self._text = text


@contextmanager
def showing(progress: Progress) -> Iterator[Show]:
    if callable(progress):
        yield progress
        return
    if progress not in (None, True, False):
        raise refusal("progress", f"it must be True, False or a function, not {progress!r}")
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    is_in_notebook = hasattr(shell, "kernel")
    if progress is None:
        progress = is_in_notebook or (sys.stderr is not None and sys.stderr.isatty())
    line = _Line(is_in_notebook)
    try:
        yield line.show if progress else lambda activity, done: None
    finally:
        line.put("")
