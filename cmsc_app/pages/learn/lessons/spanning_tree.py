"""Why a spanning tree: it keeps the shapes and the gaps, in few enough edges to solve exactly."""

import math
from dataclasses import replace

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.typeset import count
from cmsc_app.pages.learn.slides.blocks import Slide, Text
from cmsc_app.pages.learn.slides.controls import menu
from cmsc_app.pages.learn.slides.scatters import cut_panel, rival_panel, score


def slides(link: Link) -> list[Slide]:
    name, control = menu(link, "Points", "shape", clouds.SHAPES, clouds.SHAPES[0])
    cloud = clouds.shape(name)
    result, by_centres = clouds.cut(cloud, clouds.BY_LENGTH), clouds.k_means(cloud)
    ours = cut_panel("The sparsest cut of the tree", result)
    n, ends = len(cloud.points), cloud.truth[result.graph.edges]
    n_bridges = int((ends[:, 0] != ends[:, 1]).sum())
    counts = [
        Text(f"These {n} points have {math.comb(n, 2):,} pairs, and 2^{{{n - 1}}} − 1 splits."),
        Text(f"The tree has {len(ends)} edges, each of them one split, with c = 1/length."),
        Text(f"**The two shapes are joined by only {count(n_bridges, 'edge')}.**"),
        Text("The price: a cut that the tree does not offer cannot be found."),
    ]
    story = [
        Slide(
            "It keeps the shapes",
            "The tree follows a shape wherever it bends, and crosses a gap at its narrowest. "
            + score(result, "k-means", by_centres),
            [rival_panel("No tree: k-means", cloud, by_centres), ours],
        ),
        Slide(
            "It makes the problem easy",
            "On a general graph, finding the sparsest cut is NP-hard. The minimum spanning tree "
            "keeps just enough short edges to join all points, and on it the answer is exact.",
            [counts, ours],
        ),
    ]
    return [replace(slide, controls=[control], explore=result) for slide in story]
