"""What one visitor has open. It carries across the pages.

Functions that open data only start the work, so they suit callbacks. The open data stays in use
until the new is ready, and for good if the work fails or is cancelled.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from cmsc_app.study import links
from cmsc_app.study.carrying import carried_over, carried_to_tree
from cmsc_app.study.model import Study, open_study
from cmsc_app.study.opening import file_study, reweighed_study, sample_study
from cmsc_app.study.samples import SAMPLES
from cmsc_app.study.workspace import is_workspace
from cmsc_app.visitor import keeping, start, tab, waiting
from cmsc_app.visitor.jobs import Cancelled, Job
from cmsc_app.visitor.session import Opening, Visit, visit
from cmsc_app.visitor.session import Rejected as Rejected
from cmsc_app.visitor.text import escape
from cmsc_core._errors import InputError
from cmsc_core._explaining import Answer, Question
from cmsc_core._reading import APP_DEFAULTS, ReadOptions, Source, shortened
from cmsc_core._types import Progress
from cmsc_core._weighting import Weighting

SOLVING = "Solving"


def current() -> Study:
    study = visit().study
    assert study is not None, "open_page lets a page go on only once data is open."
    return study


def keep(study: Study) -> None:
    """Make this the visitor's study."""
    keeping.keep(visit(), study)


def own_files() -> dict[str, Study]:
    """The last few files that the visitor had open, as they left them, by title."""
    return visit().own_files


def about_data() -> dict[str, Any]:
    """Room for what pages remember about the open data set. Other data empties it."""
    return visit().about_data


def rejected() -> Rejected | None:
    return visit().rejected


def dismiss_rejected() -> None:
    visit().rejected = visit().failure = None


def opening() -> Opening | None:
    """What is being opened, which controls show in place of what is open."""
    return visit().opening


def failure() -> InputError | None:
    """Why the last opening failed, during the one run that follows it."""
    return visit().failure if visit().is_failure_new else None


def standing_failure() -> InputError | None:
    """The same, until the visitor dismisses it or opens something else."""
    return visit().failure


def dismiss_failure() -> None:
    visit().failure = None


def open_file(source: Source) -> None:
    """Start afresh on a file that the visitor has just given."""
    job = _opening_job(source, partial(file_study, source, APP_DEFAULTS, Weighting()))
    _begin(Opening(job, Weighting(), source, APP_DEFAULTS))


def open_data(
    source: Source,
    options: ReadOptions,
    revise: Callable[[Source, ReadOptions], ReadOptions] | None = None,
) -> None:
    """Read a file with these options. One that cannot be read is kept for `rejected`.

    If it is the open file, with any second table, it keeps the weighting and the visitor's work.
    ``revise`` may do slow work on the options first.
    """
    previous = visit().study
    is_open = keeping.is_of_file(previous, source)
    weighting = previous.weighting if previous and is_open else Weighting()

    def compute(progress: Progress) -> Study:
        revised = options if revise is None else revise(source, options)
        return file_study(source, revised, weighting, progress)

    new = Opening(_opening_job(source, compute), weighting, source, options)
    _begin(replace(new, merge=carried_over) if is_open else new)


def open_sample(key: str) -> None:
    if key in visit().worked_samples:
        open_again(visit().worked_samples[key])
        return
    job = Job(f"Opening {SAMPLES[key].title}", None, partial(sample_study, key, Weighting()))
    _begin(Opening(job, Weighting(), sample=key))


def open_again(study: Study) -> None:
    """Go back to a study that is still at hand."""
    _begin(None)
    keep(study)


def open_example(
    source: Source, options: ReadOptions, weighting: Weighting, **question: Any
) -> None:
    """Open a lesson's example, with these fields of `Question` set. It waits, and may raise."""
    compute = partial(open_study, source, options, weighting)
    study = waiting.wait_for("Opening the example", object(), compute)
    open_again(replace(study, from_lesson=True).asking(**question))


def reweigh(weighting: Weighting) -> None:
    study = current()
    job = Job("Building the tree", None, partial(reweighed_study, study, weighting))
    _begin(Opening(job, weighting, study.source, study.options, study.sample, carried_to_tree))


def ask(**changes: Any) -> None:
    """Change fields of the `Question`. This is cheap, and suits a callback."""
    keep(current().asking(**changes))


def answer_if_ready() -> Answer | None:
    """Solve the visitor's question, and move the slider that was solved for to the result.

    None while it is being solved. Cancel returns to the last question that was answered.
    """
    study, last = current(), last_answered()
    back = None if last is None else partial(ask, **vars(last))
    found = waiting.when_ready(SOLVING, (study.key, study.question), study.answer, back)
    if found is not None:
        keep(replace(study, question=found.question))
        about_data()["answered"] = study.key, found.question
    return found


def last_answered() -> Question | None:
    """Of the questions that were asked of the present tree."""
    key, question = about_data().get("answered", (None, None))
    return question if key == current().key else None


def take_up_finished_work() -> None:
    """Call it at the top of a page, so that the study stays the same for the rest of the run."""
    now = visit()
    if (ended := now.opening) is None:
        return
    waiting.wait_quietly(ended.job)
    if ended.job.is_running:
        return
    now.opening = None
    try:
        study = ended.job.result()
    except Cancelled:
        now.link = None
    except InputError as error:
        _note_failure(now, ended, error)
    else:
        keeping.take_up(now, study, ended.merge)


def wait_for_first_data() -> None:
    """A newcomer gets what their link names, or else the opening data."""
    now, is_remembered = visit(), False
    while now.study is None and (now.opening is not None or now.link is not None):
        if now.opening is None:
            job = Job("Opening the data", None, partial(_first_study, now.link or {}))
            now.opening = Opening(job, Weighting())
        waiting.wait_quietly(now.opening.job)
        if now.opening.job.is_running and not is_remembered:
            is_remembered = True
            tab.remember(is_address=False, key="first_address")  # A reload need not start again.
        waiting.wait_in_view(now.opening.job)
        take_up_finished_work()


def open_sample_behind_rejected() -> None:
    """The Data page needs some data to be open while it settles a file. This waits."""
    now = visit()
    rejected, compute = now.rejected, partial(sample_study, next(iter(SAMPLES)), Weighting())
    keeping.keep(now, waiting.wait_for("Opening a sample", None, compute, can_cancel=False))
    now.rejected, now.notice = rejected, ""


def _opening_job(source: Source, compute: Callable[[Progress], Study]) -> Job[Study]:
    return Job(f"Opening {shortened(source.name, 40)}", None, compute)


def _note_failure(now: Visit, ended: Opening, error: InputError) -> None:
    if now.link:
        now.link, now.notice = {}, f"The link could not be followed. {escape(error)}"
        return
    now.link, now.failure, now.is_failure_new = None, error, True
    is_new_reading = ended.merge is not carried_to_tree
    if ended.source is not None and is_new_reading and not is_workspace(ended.source):
        now.rejected = Rejected(ended.source, ended.options, error)


def _begin(new: Opening | None) -> None:
    now = visit()
    if now.opening is not None:
        now.opening.job.cancel()
    now.opening, now.link, now.notice, now.failure = new, None, "", None


def _first_study(parameters: dict[str, str], progress: Progress) -> Study:
    weighting = links.weighting_from(parameters)
    if start.given_file is None or "sample" in parameters:
        study = sample_study(parameters.get("sample", next(iter(SAMPLES))), weighting, progress)
    else:
        study = file_study(*start.given_file, weighting, progress)
    return links.with_settings_from(parameters, study)
