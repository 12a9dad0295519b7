"""What the lessons say in words is true of their examples."""

from dataclasses import replace
from fractions import Fraction

import pytest

from cmsc_app.pages.learn.deck import deck_for
from cmsc_app.pages.learn.lessons.purpose import growth_order
from cmsc_app.pages.learn.model import clouds, presets
from cmsc_app.pages.learn.model.bisection import run, solved
from cmsc_app.pages.learn.model.parts import outliers_of, parts_of, worst_expansion
from cmsc_app.pages.learn.model.rivals import PrintedProgramme, all_groupings, single_linkage
from cmsc_core._weighting.tree import Weighting


def smallest_part(example, labels):
    return min(len(part.vertices) for part in parts_of(example, labels))


def test_the_first_tree_grows_along_the_crescent_and_is_cut_into_the_groups_drawn():
    cloud = clouds.three_groups()
    order = growth_order(clouds.cut(cloud, clouds.BY_LENGTH, 3))
    assert [cloud.truth[new] for _, new in order[:18]] == [0] * 17 + [1]
    assert deck_for({}).slides[-1].columns[0][0].labels == cloud.truth.tolist()


def test_the_first_run_has_no_potentials_yet_needs_its_outlier():
    example = deck_for({"lesson": "programme"}).slides[0].explore
    assert not example.has_potentials
    assert run(example).witness and not run(replace(example, max_outliers=0)).witness


def test_either_loss_is_within_the_allowance_but_not_both():
    slides = deck_for({"lesson": "allowance"}).slides[1:5]
    assert [slide.columns[1][1].fits for slide in slides] == [True, True, True, False]


@pytest.mark.parametrize("name", clouds.SHAPES)
def test_the_tree_follows_shapes_that_k_means_cuts_across(name):
    cloud = clouds.shape(name)
    assert clouds.n_misplaced(cloud, clouds.cut(cloud, clouds.BY_LENGTH).labels) == 0
    assert clouds.n_misplaced(cloud, clouds.k_means(cloud)) > 20


@pytest.mark.parametrize(
    ("strength", "linkage", "sparsest"),
    [("2.01", 4, 4), ("1.99", 1, 4), ("0.51", 1, 4), ("0.49", 1, 1)],
)
def test_a_stray_must_be_four_times_weaker_to_fool_the_sparsest_cut(strength, linkage, sparsest):
    example = presets.two_groups(Fraction(strength))
    assert smallest_part(example, single_linkage(example)) == linkage
    assert smallest_part(example, solved(example).labels) == sparsest


@pytest.mark.parametrize("n_leaves", range(2, 7))
def test_one_outlier_caps_the_expansion_of_a_star(n_leaves):
    star = presets.star(n_leaves)
    strict = solved(replace(star, max_outliers=0))
    assert parts_of(star, strict.labels)[0].expansion == Fraction(n_leaves - 1, 2)
    assert solved(star).expansion == 1
    assert outliers_of(solved(star).labels) == ([0] if n_leaves > 3 else [])


@pytest.mark.parametrize(("potential", "outliers"), [(0, ""), (1, ""), (2, "S"), (6, "S")])
def test_a_stray_goes_once_its_potential_is_high_enough(potential, outliers):
    example = replace(presets.two_groups(Fraction(1), Fraction(potential)), max_outliers=1)
    assert example.list_names(outliers_of(solved(example).labels)) == outliers


def test_strays_in_a_cloud_go_only_with_potentials():
    cloud = clouds.blobs_with_strays()
    plain, charged = (
        clouds.cut(cloud, weighting, max_outliers=10).labels[cloud.truth == -1]
        for weighting in (clouds.PLAIN, Weighting())
    )
    assert (plain == -1).sum() == 0
    assert (charged == -1).sum() >= 8


def test_a_forced_outlier_leaves_a_forest_with_its_edges_as_potentials():
    roots = run(presets.hub_with_cycles()).roots
    assert [root.potential for root in roots] == [2, 2]


@pytest.mark.parametrize(("weight", "gains"), [(4, False), (11, False), (12, True), (20, True)])
def test_scattered_clusters_gain_only_with_a_heavy_far_vertex(weight, gains):
    example = presets.far_friend(weight)
    groupings = list(all_groupings(example))
    loose = min(groupings, key=lambda labels: worst_expansion(example, labels))
    assert len(groupings) == 10
    assert (worst_expansion(example, loose) < solved(example).expansion) == gains
    if gains:
        assert example.list_names(parts_of(example, loose)[0].vertices) == "hub, far"
        assert solved(replace(example, max_outliers=1)).expansion == Fraction(1, 4)


@pytest.mark.parametrize("root", range(5))
def test_the_printed_recursion_misses_the_star_from_every_root(root):
    star = replace(presets.star(4), root=root)
    assert run(star).witness and not PrintedProgramme(star).witness


@pytest.mark.parametrize(("root", "printed"), [(0, True), (1, False), (2, True)])
def test_the_printed_recursion_lets_a_vertex_with_one_child_go_free(root, printed):
    path = replace(presets.costly_middle(), root=root)
    assert not run(path).witness
    assert bool(PrintedProgramme(path).witness) == printed


def test_the_printed_recursion_is_right_for_two_children():
    example = replace(presets.star(2), max_outliers=2)
    assert PrintedProgramme(example).roots[0].mu.keys() == run(example).roots[0].mu.keys()


@pytest.mark.parametrize("seed", range(1, clouds.N_SAMPLES + 1))
def test_the_tree_misses_a_very_small_group_that_single_linkage_finds(seed):
    small, larger = (clouds.blob_with_satellite(size, seed) for size in (5, 12))
    assert clouds.n_misplaced(small, clouds.cut(small, Weighting()).labels) > 40
    assert clouds.n_misplaced(small, clouds.single_linkage(small)) == 0
    assert clouds.n_misplaced(larger, clouds.cut(larger, Weighting()).labels) < 5


def test_k_means_tends_to_beat_the_tree_on_overlapping_blobs():
    ours, theirs = clouds.mean_misplaced(2.5)
    assert ours > 1.5 * theirs
    assert clouds.mean_misplaced(7.0)[0] < 1


def test_pure_noise_is_cut_into_sizeable_clusters():
    labels = clouds.cut(clouds.noise(1), clouds.PLAIN, 3).labels
    assert min((labels == cluster).sum() for cluster in range(3)) > 20
