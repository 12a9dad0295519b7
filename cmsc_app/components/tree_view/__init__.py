"""The interactive picture of a tree: a Streamlit component round ``Plotly.react``.

``st.plotly_chart`` would send the whole figure at each slider move, and lose the zoom. Here the
browser keeps the bulky *parts* (positions, edges, names) under a digest of their content, and a
move sends one label for each vertex. The figure is built by ``browser/scripts/tree/``.
"""

from cmsc_app.components.tree_view.picture import Picture, picture_of
from cmsc_app.components.tree_view.view import answer_view, tree_view

__all__ = ["Picture", "answer_view", "picture_of", "tree_view"]
