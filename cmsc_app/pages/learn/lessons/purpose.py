"""What it is all for: points, a spanning tree that grows, and a cut."""

import networkx as nx
import numpy as np

from cmsc_app.pages.learn.link import Link
from cmsc_app.pages.learn.model import clouds
from cmsc_app.pages.learn.model.clouds import CloudCut
from cmsc_app.pages.learn.slides.blocks import LabelList, Scatter, Slide
from cmsc_app.pages.learn.slides.scatters import left_to_right
from cmsc_core._types import OUTLIER
from cmsc_core._weighting import Weighting


def slides(link: Link) -> list[Slide]:
    cloud = clouds.three_groups()
    n_strays = int((cloud.truth == OUTLIER).sum())
    two, three = (clouds.cut(cloud, clouds.BY_LENGTH, n_clusters) for n_clusters in (2, 3))
    charged = Weighting(n_strays / len(cloud.points), "inverse", "distance")
    tidy = clouds.cut(cloud, charged, 3, n_strays)
    points, edges = cloud.points.tolist(), growth_order(three)
    n_edges, n_crescent = len(edges), int((cloud.truth == 0).sum()) - 1

    def slide(
        heading: str,
        caption: str,
        grown: tuple[int, int] | None = None,
        labels: LabelList | None = None,
        result: CloudCut = three,
    ) -> Slide:
        first_new, end = grown or (None, n_edges)
        scatter = Scatter(heading, points, edges[:end], labels, first_new)
        return Slide(heading, caption, [[scatter]], explore=result)

    def cut(heading: str, caption: str, result: CloudCut) -> Slide:
        return slide(heading, caption, labels=left_to_right(cloud, result.labels), result=result)

    return [
        slide(
            "Points",
            f"Here are {len(points)} points. You see three groups at once, though one of them is "
            "not round. **How could a program find them?** Press → to go on.",
            (0, 0),
        ),
        slide("A first edge", "Start anywhere, and join that point to its nearest one.", (0, 1)),
        slide(
            "The tree grows",
            "Keep adding the shortest edge that reaches a new point. The tree follows a group "
            "wherever it bends.",
            (1, n_crescent),
        ),
        slide(
            "A gap",
            "Only when no near point is left does it cross a gap, and then at the narrowest place.",
            (n_crescent, n_crescent + 1),
        ),
        slide(
            "The spanning tree",
            f"With {n_edges} edges every point is joined. This is the **minimum spanning tree**. "
            "From here on we forget the points, and keep only the tree.",
            (n_crescent + 1, n_edges),
        ),
        cut(
            "A cut",
            "Cut any one edge, and a tree falls in two. A dashed edge with a diamond is cut. A "
            "good cut goes through a long edge and **leaves many points on both sides**.",
            two,
        ),
        cut("Clusters", "A second cut makes three **clusters**, each a piece of the tree.", three),
        cut(
            "Outliers",
            "Points that fit nowhere can be set aside as **outliers**, drawn as crosses. The next "
            "lessons say what a good cut is, and how to find the very best one.",
            tidy,
        ),
    ]


def growth_order(result: CloudCut) -> list[tuple[int, int]]:
    """The tree's edges as Prim's algorithm adds them from the first point, older end first."""
    points = result.cloud.points
    tree = nx.Graph(result.graph.edges.tolist())
    reached, order = {0}, []
    while rim := list(nx.edge_boundary(tree, reached)):
        order.append(min(rim, key=lambda ends: np.linalg.norm(points[ends[0]] - points[ends[1]])))
        reached.add(order[-1][1])
    return order
