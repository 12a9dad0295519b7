"""Where the method fails: a very small group, groups with no gap, and data with no groups."""

import numpy as np

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.slides.blocks import Slide, Slider
from cmsc_app.pages.learn.slides.controls import slider
from cmsc_app.pages.learn.slides.scatters import cut_panel, rival_panel, score
from cmsc_core._weighting import Weighting

_GAPS = [half / 2 for half in range(2, 15)]


def slides(link: Link) -> list[Slide]:
    seed, sample = slider(link, "Sample", "draw", range(1, clouds.N_SAMPLES + 1), 2)
    return [case(link, seed, sample) for case in (_small_group, _overlap, _noise)]


def _small_group(link: Link, seed: int, sample: Slider) -> Slide:
    size, control = slider(link, "Points in the small group", "group", range(2, 21), 5)
    cloud = clouds.blob_with_satellite(size, seed)
    result, linked = clouds.cut(cloud, Weighting()), clouds.single_linkage(cloud)
    why = "With this many points the group is heavy enough to be worth a cut."
    if clouds.n_misplaced(cloud, result.labels) > size:
        why = (
            "φ divides by weight, so it would rather split the blob than cut off so light a group."
        )
    return Slide(
        "A very small group",
        f"Exact does not mean right. {why} {score(result, 'single linkage', linked)}",
        [
            cut_panel("The sparsest cut, κ = 2", result),
            rival_panel("Single linkage", cloud, linked),
        ],
        controls=[control, sample],
        explore=result,
    )


def _overlap(link: Link, seed: int, sample: Slider) -> Slide:
    gap, control = slider(link, "Standard deviations apart", "gap", _GAPS, 2.5)
    cloud = clouds.blobs(gap, seed)
    result, by_centres = clouds.cut(cloud, clouds.PLAIN), clouds.k_means(cloud)
    ours, theirs = clouds.mean_misplaced(gap)
    return Slide(
        "No thin place to cut",
        "Where blobs overlap, the border follows chance gaps. "
        f"{score(result, 'k-means', by_centres)} "
        f"Over {clouds.N_SAMPLES} samples, the means are {ours:.1f} and {theirs:.1f}.",
        [
            cut_panel("The sparsest cut, κ = 2", result),
            rival_panel("k-means, which expects round blobs", cloud, by_centres),
        ],
        controls=[control, sample],
        explore=result,
    )


def _noise(link: Link, seed: int, sample: Slider) -> Slide:
    n_clusters, control = slider(link, "Clusters κ", "clusters", range(2, 9), 3)
    results = [clouds.cut(clouds.noise(seed + i), clouds.PLAIN, n_clusters) for i in (0, 1)]
    panels = [
        cut_panel(f"Clusters of {', '.join(map(str, np.bincount(result.labels)))} points", result)
        for result in results
    ]
    return Slide(
        "Pure noise",
        f"There are no groups here, yet **each sample gets its {count(n_clusters, 'cluster')}**, "
        "optimal and tidy. The warning sign is that the borders move from one sample to the next.",
        panels,
        controls=[control, sample],
        explore=results[0],
    )
