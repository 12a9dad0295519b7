"""The report's HTML. Every string that these functions take is plain text, unless they say so."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import pandas as pd

from cmsc_app.components.report import bundle
from cmsc_core._drawing import FONT

MOST_ROWS = 5_000
_LONGEST_UNWRAPPED, _MOST_UNSCROLLED = 40, 25
EXPLORER = '<div id="sliders"></div><div id="headline"></div><div id="tree"></div>'


def whole(
    title: str, subtitle: str, headline: str, sections: Mapping[str, str], data: dict[str, Any]
) -> str:
    """``sections`` maps headings to HTML, and ``data`` goes to ``scripts/report/main.js``."""
    template = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
    return template.substitute(
        title=escape(title),
        subtitle=escape(subtitle),
        headline=escape(headline),
        font=FONT,
        styles=bundle.styles(),
        sections="\n".join(
            f"<section><h2>{escape(heading)}</h2>{body}</section>"
            for heading, body in sections.items()
        ),
        scripts=bundle.scripts(data),
    )


def paragraph(text: str, lead: str = "") -> str:
    opening = f"<strong>{escape(lead)}</strong> " if lead else ""
    return f"<p>{opening}{escape(text)}</p>"


def bullets(texts: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in texts)}</ul>"


def definitions(values: Mapping[str, str]) -> str:
    pairs = (
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
        for name, value in values.items()
    )
    return f"<dl>{''.join(pairs)}</dl>"


def table(rows: pd.DataFrame, inks: Sequence[str] = (), n_rows: int = 0) -> str:
    """``inks`` gives each row a coloured dot. ``n_rows`` counts any that were left out before."""
    if rows.empty:
        return paragraph("None.")
    shown, n_rows = rows.head(MOST_ROWS), max(n_rows, len(rows))
    kinds = [_class_of(column) for _, column in shown.items()]

    def line(tag: str, values: Iterable[object], ink: str = "") -> str:
        cells = (
            f"<{tag}{kind}>{escape(_text(value))}</{tag}>"
            for kind, value in zip(kinds, values, strict=True)
        )
        style = f' class="inked" style="--ink: {ink}"' if ink else ""
        return f"<tr{style}>{''.join(cells)}</tr>"

    body = "\n".join(
        line("td", values, inks[row] if inks else "")
        for row, values in enumerate(shown.itertuples(index=False, name=None))
    )
    html = f"<table><thead>{line('th', shown.columns)}</thead><tbody>{body}</tbody></table>"
    if n_rows <= _MOST_UNSCROLLED:
        return f'<div class="scrolls" tabindex="0">{html}</div>'
    count = f"The first {len(shown):,} of {n_rows:,}" if n_rows > len(shown) else f"{n_rows:,}"
    lead = paragraph(f"{count} rows. Scroll the table for more.")
    return f'{lead}<div class="scrolls long" tabindex="0">{html}</div>'


def _class_of(column: pd.Series) -> str:
    if pd.api.types.is_any_real_numeric_dtype(column.dtype):
        return ' class="number"'
    return ' class="prose"' if column.astype(str).str.len().max() > _LONGEST_UNWRAPPED else ""


def _text(value: object) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, float):
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"
    return str(value)
