"""Lists what a program may rely on in the package for Python, with one fact on each line.

Run it once at each release, with that release's package installed:

    python tests/releases/python_api.py > tests/releases/VERSION/python-api.txt

A later release may add lines, and must keep those that were released.
"""

import inspect
from collections.abc import Callable, Iterator

import throng_social


def of_function(path: str, function: Callable[..., object]) -> Iterator[str]:
    parameters = list(inspect.signature(function).parameters.values())
    named = [it for it in parameters if it.kind not in (it.VAR_POSITIONAL, it.VAR_KEYWORD)]
    # A new parameter without a default changes this line.
    yield f"{path} requires ({', '.join(it.name for it in named if it.default is it.empty)})"
    for position, parameter in enumerate(parameters):
        if parameter not in named:
            yield f"{path} takes any {parameter.kind.description} arguments"
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{path} takes {parameter.name} at position {position}"
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{path} takes {parameter.name}{default}"


def of_class(path: str, kind: type) -> Iterator[str]:
    for base in kind.__mro__[1:-1]:
        if not base.__name__.startswith("_"):
            yield f"{path} is a {base.__name__}"
    ours = [it for it in kind.__mro__ if it.__module__.startswith("throng_social")]
    names = {name for it in ours for name in [*vars(it), *inspect.get_annotations(it)]}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        if inspect.isfunction(member):
            yield from of_function(f"{path}.{name}", member)
        else:
            yield f"{path} has {name}"


def facts() -> Iterator[str]:
    for name in throng_social.__all__:
        item = getattr(throng_social, name)
        yield from of_class(name, item) if inspect.isclass(item) else of_function(name, item)


if __name__ == "__main__":
    print("\n".join(facts()))
