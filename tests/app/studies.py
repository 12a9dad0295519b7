"""Studies with every kind of setting changed from its default."""

from dataclasses import replace

from cmsc_app.study.model import open_study
from cmsc_app.study.opening import file_study
from cmsc_app.study.samples import SAMPLES
from cmsc_core._reading import APP_DEFAULTS
from cmsc_core._reading.dataset import Source
from cmsc_core._reading.options import ReadOptions
from cmsc_core._weighting.tree import Weighting

UNTIDY = Source(
    "field notes.csv",
    (
        "plot;east;north;depth\n"
        "00;;1,0;3\n"
        + "".join(
            f"{row:02};{row % 3 * 9 + row * 7 % 10 / 8:.2f};{row * 3 % 11 / 7:.2f};{row % 4}\n"
            for row in range(1, 61)
        ).replace(".", ",")
    ).encode(),
)
WHEEL = Source(
    "wheel.csv",
    b"source,target,similarity\na,b,5\nb,c,1\nc,d,5\nhub,a,7\nhub,c,2\nhub,d,2\n",
    Source("wheel nodes.csv", b"id,weight\na,1\nb,2\nc,1\nd,3\nhub,1\n"),
)


def sample(key):
    chosen = SAMPLES[key]
    study = open_study(chosen.source(), chosen.options, Weighting())
    return replace(study, sample=key).asking(n_clusters=chosen.n_clusters)


def untidy():
    options = ReadOptions(roles={"depth": "ignored"}, scaling="none", metric="manhattan")
    study = open_study(UNTIDY, options, Weighting(0.05, "inverse", "distance"))
    study = study.marked(study.vertices([7]), study.vertices([12, 30]))
    return study.asking(n_clusters=4, max_outliers=9, max_expansion=50.5, goal="nothing")


def wheel():
    study = open_study(WHEEL, ReadOptions(), Weighting())
    hub = study.dataset.ids.tolist().index("hub")
    return study.marked([hub], []).asking(n_clusters=2, max_outliers=1)


def shaped(study):
    """With every kind of mark. The cut is the weakest edge, which no group crosses."""
    graph = study.tree.graph
    by_strength = graph.edges[graph.similarity.argsort()].tolist()
    cut, group = (tuple(sorted(ends)) for ends in (by_strength[0], by_strength[-1]))
    out, kept = [vertex for vertex in range(8) if vertex not in cut + group][:2]
    return study.marked([out], [kept]).asking(oddest_first=True, together=(group,), cuts=(cut,))


def uploaded():
    """As the app opens a file, and then shaped and named."""
    study = shaped(file_study(UNTIDY, APP_DEFAULTS, Weighting()))
    study = study.asking(n_clusters=3, max_outliers=4)
    return study.named(study.answer().best.labels, 1, "=west")


def write_files(study, folder):
    for source in filter(None, (study.source, study.source.nodes)):
        (folder / source.name).write_bytes(source.content)
