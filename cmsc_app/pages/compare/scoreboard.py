"""The table of counts, times and scores, and a plain statement of who wins."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from cmsc_app.pages.compare.results import Result
from cmsc_core._describing import (
    ARI,
    MOST_IN_SILHOUETTE,
    NMI,
    RECALL,
    UNKNOWN,
    Known,
    disagreements,
    scores,
)
from cmsc_core._reading import counted

_DIGITS = 3
_CHANCE = 0.05  # Below this ARI, a win means nothing.

Scores = dict[str, dict[str, float]]  # By the result's name, and then by the score's.


def score_all(results: list[Result], known: Known | None) -> Scores:
    return (
        {}
        if known is None
        else {each.name: _rounded(scores(each.labels, known)) for each in results}
    )


def show_verdict(scored: Scores, n_outliers: int) -> None:
    """The first result is ours, and so are the outliers."""
    if len(scored) < 2:
        return
    if (best := max(each[ARI] for each in scored.values())) < _CHANCE:
        st.info(f"**No method matches the known labels**: the best ARI is {_cell(best)}.")
    else:
        ours = next(iter(scored))
        is_beaten, text = verdict(scored, ours)
        text += " ARI is the agreement with the known labels, up to 1"
        if is_beaten and n_outliers and RECALL not in scored[ours]:
            text += f", and counts our {counted(n_outliers, 'outlier')} as one more class"
        announce = st.warning if is_beaten else st.success
        announce(f"{text}.", icon=":material/trophy:")


def show_table(results: list[Result], scored: Scores, known: Known | None) -> None:
    fits = {each.name: _fit_scores(each) for each in results}
    rows = {
        each.name: _score_cells(each.name, scored)
        | _score_cells(each.name, fits)
        | _facts(each, results[0])
        for each in results
    }
    st.table(pd.DataFrame(rows).T.fillna("–"), border="horizontal")
    st.caption(
        f"{_scoring_note(known)}  \nThe other scores need no labels, and higher is better. The "
        f"silhouette, on up to {MOST_IN_SILHOUETTE:,} clustered rows, favours round clusters. "
        "Modularity, on the links between neighbours, favours many even ones. The best of each "
        "score is in bold.  \nEach time is measured here and runs from the data to the labels, so "
        "ours includes building the tree."
    )


def in_brief(result: Result, scored: Scores) -> str:
    parts = [counted(result.n_clusters, "cluster")]
    if result.name in scored:
        parts.append(f"ARI {_cell(scored[result.name][ARI])}")
    elif result.fit and (fits := _fit_scores(result)):
        score, value = next(iter(fits.items()))
        parts.append(f"{score.lower()} {_cell(value)}")
    if result.seconds is not None:
        parts.append(_duration(result.seconds))
    return " · ".join(parts)


def verdict(scored: Scores, ours: str) -> tuple[bool, str]:
    """Whether another result has a higher ARI than ours, and that and any other wins in words."""
    own = scored[ours]
    rivals = {name: each for name, each in scored.items() if name != ours}
    sentences, named = [], None
    for score, mine in own.items():
        leader = max(rivals, key=lambda name: np.nan_to_num(rivals[name][score], nan=-1))
        theirs = rivals[leader][score]
        if theirs > mine:
            claim = "It also wins" if leader == named else f"{leader} beats {ours}"
            claim, named = f"{claim} on {_in_words(score)}", leader
            figures = f"{_cell(theirs)} against {_cell(mine)}"
        elif score != ARI:
            continue
        elif theirs < mine:
            claim = f"{ours} fits the known labels best"
            figures = f"ARI {_cell(mine)} against {_cell(theirs)} for {leader}"
        else:
            claim, figures = f"{ours} and {leader} tie", f"ARI {_cell(mine)}"
        sentences.append(f"**{claim}**: {figures}." if score == ARI else f"{claim}: {figures}.")
    return any(each[ARI] > own[ARI] for each in rivals.values()), " ".join(sentences)


def _in_words(score: str) -> str:
    return score if score in (ARI, NMI) else score.lower()


def _rounded(values: dict[str, float]) -> dict[str, float]:
    """Wins and ties are judged on the digits that are shown."""
    return {score: round(value, _DIGITS) + 0.0 for score, value in values.items()}


def _fit_scores(result: Result) -> dict[str, float]:
    assert result.fit is not None
    scores = {"Silhouette": result.fit.silhouette, "Modularity": result.fit.modularity}
    return _rounded({name: value for name, value in scores.items() if not math.isnan(value)})


def _facts(result: Result, reference: Result) -> dict[str, str]:
    differs = disagreements(result.labels, reference.labels)
    return {
        "Structure": result.fit.structure if result.fit else "–",
        "Clusters": f"{result.n_clusters:,}",
        "Outliers": f"{result.n_outliers:,}",
        f"Points unlike {reference.name}": (
            "–" if result is reference else f"{differs.sum():,} ({differs.mean():.1%})"
        ),
        "Time": _duration(result.seconds or 0.0),
    }


def _score_cells(name: str, scored: Scores) -> dict[str, str]:
    cells = {}
    for score, value in scored.get(name, {}).items():
        is_best = value == pd.Series([each.get(score) for each in scored.values()]).max()
        cells[score] = f":green-background[**{_cell(value)}**]" if is_best else _cell(value)
    return cells


def _cell(value: float) -> str:
    return "–" if math.isnan(value) else f"{value:.{_DIGITS}f}"


def _duration(seconds: float) -> str:
    milliseconds = 1000 * seconds
    return (
        f"{milliseconds:,.{int(milliseconds < 10)}f}\N{NO-BREAK SPACE}ms"
        if seconds < 1
        else f"{seconds:,.1f}\N{NO-BREAK SPACE}s"
    )


def _scoring_note(known: Known | None) -> str:
    if known is None:
        return "No column is taken as the truth. If one holds it, choose it under “Known labels”."
    n_unknown = np.count_nonzero(known.labels == UNKNOWN)
    return (
        "ARI is the adjusted Rand index and NMI the normalised mutual information. Both are 1 for "
        "a perfect match, and count outliers as one more class."
        + (f" Rows without a known label ({n_unknown:,}) are not scored." if n_unknown else "")
    )
