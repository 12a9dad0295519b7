import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from cmsc_app.study.paths import SITE
from cmsc_app.study.samples import SAMPLES
from cmsc_core import build_graph, solve
from cmsc_core._reading.reader import read_source
from sample_data.make_samples import write_samples


def solved(key, max_outliers=None):
    sample = SAMPLES[key]
    dataset = read_source(sample.source(), sample.options)
    graph = build_graph(dataset)
    default = sample.max_outliers or int((graph.potential > 0).sum())
    return dataset, solve(
        graph, sample.n_clusters, default if max_outliers is None else max_outliers
    )


def test_the_files_are_what_the_script_writes(tmp_path):
    write_samples(tmp_path)
    kept = sorted((SITE / "sample_data").glob("*.csv"))
    assert [file.name for file in kept] == sorted(file.name for file in tmp_path.iterdir())
    for file in kept:
        pd.testing.assert_frame_equal(pd.read_csv(file), pd.read_csv(tmp_path / file.name))


@pytest.mark.parametrize("key", [key for key in SAMPLES if key != "les-miserables"])
def test_a_sample_shows_its_known_labels(key):
    dataset, solution = solved(key)
    least = 0.9 if SAMPLES[key].credit.startswith("Generated") else 0.7
    assert adjusted_rand_score(dataset.table[dataset.label_column], solution.labels) > least


def test_the_small_tree_has_the_expansions_of_its_blurb():
    assert sorted(solved("small-tree")[1].expansions) == pytest.approx([1 / 4, 1 / 4, 2 / 5])


def test_each_outlier_allowed_in_the_forest_lowers_the_tightest_expansion():
    tightest = [solved("forest", allowed)[1].max_expansion for allowed in range(6)]
    assert tightest == sorted(set(tightest), reverse=True)


def test_the_novel_falls_into_circles():
    dataset, solution = solved("les-miserables")
    cluster = dict(zip(dataset.ids, solution.labels, strict=True))
    pairs = [("Myriel", "Napoleon"), ("Enjolras", "Combeferre"), ("Favourite", "Dahlia")]
    assert len({cluster[one] for one, other in pairs if cluster[one] == cluster[other]}) == 3
