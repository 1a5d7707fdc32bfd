"""How results look in a notebook."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

# The page's colours for communities, from M. A. Petroff, "Accessible color sequences for data
# visualization" (2021).
_COLOURS = "3f90da ffa90e bd1f01 832db6 92dadd e76300 b9ac70 a96b59 717581 94a4a2".split()
_SIDE = 1000
_MARGIN = 30
_MOST_WARNINGS = 5


def _colour(rank: int) -> str:
    if rank < len(_COLOURS):
        return f"#{_COLOURS[rank]}"
    return f"hsl({rank * 137.5 % 360:.0f} 40% {48 + 12 * (rank % 3)}%)"


def picture(sketch: dict[str, Any]) -> str:
    dots, links = sketch["dots"], sketch["links"]
    if not dots:
        return ""
    lows, highs = ([of(dot[axis] for dot in dots) for axis in (0, 1)] for of in (min, max))
    scale = (_SIDE - 2 * _MARGIN) / max(highs[0] - lows[0], highs[1] - lows[1], 1)
    points = [
        [round(_SIDE / 2 + scale * (dot[axis] - (lows[axis] + highs[axis]) / 2)) for axis in (0, 1)]
        for dot in dots
    ]
    path = "".join("M{} {}L{} {}".format(*points[a], *points[b]) for a, b in links)
    size = min(16, 210 / math.sqrt(len(dots)))
    mean_degree = max(1, sum(dot[3] for dot in dots) / len(dots))
    circles = ""
    for (x, y), (_, _, rank, degree) in zip(points, dots, strict=True):
        radius = size * min(2, 0.5 + 0.5 * math.sqrt(degree / mean_degree))
        circles += f'<circle cx="{x}" cy="{y}" r="{radius:.1f}" fill="{_colour(rank)}"/>'
    opacity = min(0.6, 12 / math.sqrt(max(1, len(links))))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_SIDE} {_SIDE}" width="320" '
        'height="320" role="img" aria-label="The network, coloured by community">'
        f'<path d="{path}" stroke="#888" stroke-opacity="{opacity:.2f}" stroke-width="1.5"/>'
        f"{circles}</svg>"
    )


def caption(sketch: dict[str, Any]) -> str:
    users, links = len(sketch["dots"]), len(sketch["links"])
    left_out = []
    if users < sketch["all_users"]:
        left_out.append(f"the {users:,} best connected users")
    if links < sketch["all_links"]:
        left_out.append(f"{links:,} of the links")
    sample = f" It shows {', and '.join(left_out)}." if left_out else ""
    return f"The picture has a colour for each community.{sample}"


def paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{escape(text)}</p>" for text in texts)


def warnings(told: Sequence[object]) -> list[str]:
    lines = [f"Warning: {warning}" for warning in told[:_MOST_WARNINGS]]
    return lines + [f"There are {len(told)} warnings in all."] * (len(told) > _MOST_WARNINGS)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        start = f'<{tag} style="text-align: left">'
        return "<tr>" + "".join(f"{start}{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table>{line('th', headings)}{body}</table>" if body else ""
