"""One HTML file that shows a result and opens without a network."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from string import Template

import pandas as pd
import plotly.graph_objects as go

from cmsc_core._drawing.style import FONT, NO_EXTRAS

MOST_ROWS = 5_000


def html_report(
    title: str,
    summary: str,
    figure: go.Figure,
    settings: Mapping[str, str],
    tables: Mapping[str, pd.DataFrame],
    notes: Sequence[str] = (),
) -> str:
    """The whole page, with plotly.js inside. Every string is plain text.

    ``figure`` comes from `figure.draw`. ``tables`` maps a heading, such as "Clusters" or
    "Outliers", to its rows. A table is cut after `MOST_ROWS` rows, and says so.
    """
    sections = [_section("Settings", _definitions(settings))]
    sections += [_section(heading, _table(rows)) for heading, rows in tables.items()]
    if notes:
        items = "".join(f"<li>{escape(note)}</li>" for note in notes)
        sections.append(_section("Notes", f"<ul>{items}</ul>"))
    page = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
    return page.substitute(
        title=escape(title),
        summary=escape(summary),
        font=FONT,
        figure=figure.to_html(full_html=False, div_id="tree", config=dict(NO_EXTRAS)),
        sections="\n".join(sections),
    )


def _section(heading: str, body: str) -> str:
    return f"<section><h2>{escape(heading)}</h2>{body}</section>"


def _definitions(settings: Mapping[str, str]) -> str:
    pairs = (
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
        for name, value in settings.items()
    )
    return f"<dl>{''.join(pairs)}</dl>"


def _table(rows: pd.DataFrame) -> str:
    if rows.empty:
        return "<p>None.</p>"
    shown = rows.head(MOST_ROWS)
    kinds = [
        ' class="number"' if pd.api.types.is_any_real_numeric_dtype(dtype) else ""
        for dtype in shown.dtypes
    ]

    def line(tag: str, values: Sequence[object]) -> str:
        cells = (
            f"<{tag}{kind}>{escape(_text(value))}</{tag}>"
            for kind, value in zip(kinds, values, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    body = "\n".join(line("td", values) for values in shown.itertuples(index=False, name=None))
    table = f"<table><thead>{line('th', shown.columns)}</thead><tbody>{body}</tbody></table>"
    cut = f"<p>The first {MOST_ROWS:,} of {len(rows):,} rows.</p>" if len(rows) > MOST_ROWS else ""
    return f'{cut}<div class="scrolls">{table}</div>'


def _text(value: object) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e6 else f"{value:.15g}"
    return str(value)
