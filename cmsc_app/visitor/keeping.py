"""Making a study the open one, and keeping the work that was open before."""

from dataclasses import replace
from itertools import count

from cmsc_app.study.carrying import would_lose_work
from cmsc_app.study.model import Study
from cmsc_app.visitor.session import Merge, Visit
from cmsc_app.visitor.text import escape
from cmsc_core._reading import Source, listed

# Of a visitor's own files, the last few are kept whatever their size, and more if they are small.
_FEWEST_KEPT, _MOST_KEPT, _MOST_BYTES_KEPT = 3, 12, 200_000_000


def keep(now: Visit, study: Study) -> None:
    """It does not touch Streamlit, so a newer run cannot stop it half way."""
    if (
        now.study is None
        or now.study.as_read is not study.as_read
        or now.study.title != study.title
    ):
        now.about_data, now.rejected = {}, None
    if now.study is None or now.study.key != study.key:
        now.stop_jobs()
    now.study, now.link = study.within_range(), None
    if study.sample is not None:
        now.worked_samples.pop(study.sample, None)
        if study.names or study.n_marks:
            now.worked_samples[study.sample] = now.study
    elif not study.from_lesson:
        now.own_files.pop(study.title, None)
        now.own_files[study.title] = now.study
        _close_oldest_files(now)


def take_up(now: Visit, study: Study, merge: Merge | None) -> None:
    """Work that the new study would replace, and does not carry on, is kept under a number."""
    previous, carried_on = now.study, None
    if merge and previous and is_of_file(previous, study.source):
        study = merge(previous, study)
        if study.n_marks >= previous.n_marks and len(study.names) >= len(previous.names):
            carried_on = previous
    notice, old = study.caution, now.own_files.get(study.title)
    if old and old is not carried_on and study.sample is None and would_lose_work(old, study):
        aliases = (f"{study.source.name} ({number})" for number in count(1))
        alias = next(each for each in aliases if each not in now.own_files)
        now.own_files[alias] = replace(old, alias=alias)
        notice += f" Your earlier work is kept in the list of data, under “{alias}”."
    keep(now, study)
    now.rejected, now.notice = None, f"{escape(notice)} {now.notice}".strip()


def is_of_file(study: Study | None, source: Source) -> bool:
    return study is not None and replace(study.source, nodes=source.nodes) == source


def _close_oldest_files(now: Visit) -> None:
    files, closed = now.own_files, []
    while len(files) > _FEWEST_KEPT and (
        len(files) > _MOST_KEPT or sum(each.n_bytes for each in files.values()) > _MOST_BYTES_KEPT
    ):
        closed.append(files.pop(next(iter(files))).title)
    if closed:
        now.notice = (
            f"Closed {escape(listed(closed))} to make room. A workspace keeps work for good."
        )
