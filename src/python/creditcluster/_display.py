"""Shows a result in a notebook. The page stays short for any book, and users' text stays text."""

from collections.abc import Mapping, Sequence
from html import escape

import pandas as pd

from ._errors import Notice, first_notices

_MAX_ROWS = 10
_MAX_COLUMNS = 14


def count(number: int, one: str, several: str) -> str:
    """Such as "2 trades"; empty for none."""
    if number == 0:
        return ""
    return f"{number:,} {one if number == 1 else several}"


def page(
    summary: str, fingerprint: str, notices: Mapping[str, Sequence[Notice]], frames: Mapping[str, pd.DataFrame]
) -> str:
    """The summary, and then the notices and frames that are not empty, each under its attribute's name."""
    parts = [f"<p><b>{escape(summary)}</b><br><small>{escape(fingerprint)}</small></p>"]
    for name, listed in notices.items():
        if listed:
            items = "".join(f"<li>{escape(line)}</li>" for line in first_notices(listed))
            parts.append(f"<p><code>{name}</code></p><ul>{items}</ul>")

    for name, frame in frames.items():
        if not frame.empty:
            table = frame.to_html(max_rows=_MAX_ROWS, max_cols=_MAX_COLUMNS, na_rep="", float_format=_number, border=0)
            parts.append(f"<p><code>{name}</code></p>{table}")

    # These classes keep a notebook from reading a dollar sign in an id as the start of a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _number(value: float) -> str:
    return f"{value:,.2f}" if abs(value) >= 1000 else f"{value:.6g}"
