"""Solution to figure."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._drawing.charts import category_chart, expansion_chart, spread_chart
    from cmsc_core._drawing.colours import PALETTE, Colouring, assign_colours, hex_colours
    from cmsc_core._drawing.figure import tree_figure
    from cmsc_core._drawing.layouts import (
        Layout,
        lay_out,
        layout_choices,
        opening_layout,
        plottable_columns,
    )
    from cmsc_core._drawing.style import FONT, LIGHT, MOST_NAMED, NO_EXTRAS, plain, style_sheet
else:
    __getattr__ = load_on_use(__name__)
