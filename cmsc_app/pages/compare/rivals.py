"""What the visitor's answer is compared with: other methods, or a setting that they pinned."""

from dataclasses import fields, replace
from functools import partial

import streamlit as st

from cmsc_app.components.controls.weighting import SIMILARITIES, SPANNINGS
from cmsc_app.components.widgets import showing
from cmsc_app.pages.compare.results import Result, own_result, peer_run
from cmsc_app.study.model import Study
from cmsc_app.visitor import state
from cmsc_app.visitor.text import escape
from cmsc_core._describing import (
    PEERS,
    Skipped,
    default_smallest_cluster,
    notes_on_peers,
    renumbered,
)
from cmsc_core._explaining import Answer, number
from cmsc_core._reading import counted
from cmsc_core._types import Progress


def pick_peers() -> tuple[tuple[str, ...], int]:
    """The methods to run, and HDBSCAN's smallest cluster."""
    dataset, chosen = state.current().dataset, state.about_data()
    names = chosen.get("peers", list(PEERS))
    smallest = chosen.get("smallest_cluster", default_smallest_cluster(dataset))
    with st.popover("Methods", icon=":material/checklist:"):
        st.pills(
            "Methods to run",
            PEERS,
            selection_mode="multi",
            **showing("peers", names, partial(chosen.__setitem__, "peers")),
        )
        st.number_input(
            "HDBSCAN's smallest cluster",
            min_value=2,
            max_value=max(2, dataset.n_vertices),
            **showing("smallest", smallest, partial(chosen.__setitem__, "smallest_cluster")),
        )
        st.caption(" ".join(notes_on_peers(dataset)))
    return tuple(name for name in PEERS if name in names), smallest


def against_peers(
    study: Study, answer: Answer, names: tuple[str, ...], smallest: int, progress: Progress
) -> tuple[list[Result], list[str]]:
    """Our result and then the peers', and a note for each peer that was skipped."""
    results, notes = [own_result("CMSC", study, answer)], []
    for done, name in enumerate(names, start=1):
        progress(done / (len(names) + 1), f"Running {name}")
        run = peer_run(name, study, smallest)
        if isinstance(run, Skipped):
            notes.append(f"**{name} is skipped.** {escape(run.reason)}")
        else:
            results.append(Result(name, renumbered(run.labels, results[0].labels), run.seconds))
    return results, notes


def pick_pinned() -> Study:
    """The setting to compare with. At first it is the one that the visitor came with."""
    study, kept = state.current(), state.about_data()
    pinned: Study = kept.setdefault("pinned", study)

    def swap() -> None:
        kept["pinned"] = study
        state.keep(replace(pinned, names=study.names))

    is_same = _is_same(pinned, study)
    st.button(
        "Pin the current setting",
        icon=":material/keep:",
        disabled=is_same,
        on_click=partial(kept.__setitem__, "pinned", study),
    )
    st.button("Swap", icon=":material/swap_horiz:", disabled=is_same, on_click=swap)
    return pinned


def against_pinned(
    study: Study, answer: Answer, pinned: Study, progress: Progress
) -> tuple[list[Result], list[str]]:
    """The current result and then the pinned one, and a hint while they are the same."""
    results = [
        replace(own_result(name, own, outcome), setting=_described(own, other, outcome))
        for name, own, other, outcome in [
            ("Current", study, pinned, answer),
            ("Pinned", pinned, study, pinned.answer(progress)),
        ]
    ]
    hint = "**This setting is pinned.** Move a slider or change the weighting to compare with it."
    return results, [hint] if _is_same(pinned, study) else []


def _is_same(one: Study, other: Study) -> bool:
    return (one.weighting, one.question) == (other.weighting, other.question)


def _described(study: Study, other: Study, answer: Answer) -> str:
    """The sliders and marks, and the parts of the weighting in which the other study differs."""
    question, weighting = study.question, study.weighting
    parts = [
        f"κ = {question.n_clusters:,}",
        f"λ = {question.max_outliers:,}",
        f"tightest ξ = {number(answer.best.max_expansion)}",
    ]
    if question.takes_oddest:
        parts.append("oddest first")
    marks = question.force_outliers, question.force_inliers, question.together, question.cuts
    if n_marks := sum(map(len, marks)):
        parts.append(counted(n_marks, "mark"))
    share = weighting.contamination
    choices = {
        "contamination": "outlier sensitivity "
        + ("from the data" if share == "auto" else f"{100 * share:.6g}%"),
        "similarity": f"similarity “{SIMILARITIES[weighting.similarity][0]}”",
        "spanning": f"spanning tree “{SPANNINGS[weighting.spanning][0]}”",
        "rule": f"rule “{weighting.rule}”",
        "exact_neighbours": "exact neighbours"
        if weighting.exact_neighbours
        else "quick neighbours",
    }
    parts += [
        choices[field.name]
        for field in fields(weighting)
        if getattr(weighting, field.name) != getattr(other.weighting, field.name)
    ]
    return ", ".join(parts)
