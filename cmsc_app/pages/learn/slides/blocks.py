"""The description of a slide that the player draws. Text is in the markup of `model.typeset`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from cmsc_app.pages.learn.model.clouds import CloudCut
from cmsc_app.pages.learn.model.example import Example

LabelList: TypeAlias = Sequence[int | None]  # By vertex. None for one that is not placed.
CellAddress: TypeAlias = tuple[str, int, int]  # A grid's key, k and l.


@dataclass(frozen=True)
class Action:
    """A change to the link, which the browser makes to the newest link that it has asked for."""

    assign: Mapping[str, str | None] = field(default_factory=dict)  # None removes a parameter.
    defaults: Mapping[str, str] = field(default_factory=dict)  # Set only where the link has none.
    step: int | None = None
    # Lists in the link. ``item`` moves from none of them to the first, on to the next, and out.
    cycle: Sequence[str] = ()
    item: str = ""


@dataclass(frozen=True)
class Slider:
    label: str
    parameter: str
    options: Sequence[str]
    value: str


@dataclass(frozen=True)
class Menu:
    label: str
    options: Sequence[tuple[str, Action]]
    value: str


@dataclass(frozen=True)
class Field:
    label: str
    parameter: str
    value: str
    hint: str = ""


@dataclass(frozen=True)
class Button:
    label: str
    action: Action


Control: TypeAlias = Slider | Menu | Field | Button


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["body", "title", "formula", "note"] = "body"


@dataclass(frozen=True)
class Sums:
    """The worked φ of each cluster, after a dot in the colour of its label."""

    clusters: Sequence[tuple[int, str, bool]]  # The label, the text, and whether it is the worst.
    outliers: str


@dataclass(frozen=True)
class DrawnVertex:
    name: str
    column: float
    row: float
    weight: str
    potential: str
    mark: str | None


@dataclass(frozen=True)
class DrawnEdge:
    ends: tuple[int, int]
    similarity: str
    strength: float  # As a share of the greatest similarity.


@dataclass(frozen=True)
class TreeShape:
    """What stays the same in all the pictures of one tree. An action makes its item a button."""

    vertices: Sequence[DrawnVertex]
    edges: Sequence[DrawnEdge]
    on_vertex: Sequence[Action | None] = ()
    on_edge: Sequence[Action] = ()


@dataclass(frozen=True)
class SmallTable:
    """Γ and μ of a finished vertex in one: each cell has its loss, and whether it can be closed."""

    rows: Sequence[Sequence[tuple[str, bool]]]


@dataclass(frozen=True)
class TreePicture:
    """Without labels of its own, it shows the partition behind the slide's picked cell."""

    shape: TreeShape
    labels: LabelList | None = None
    cuts: Sequence[int] = ()  # Besides the edges between clusters.
    lit: Sequence[int] | None = None  # The others are faint.
    has_open_cluster: bool = False  # Its label is 0.
    current_vertex: int | None = None
    current_edge: int | None = None
    small_tables: Sequence[SmallTable | None] = ()  # By vertex.


@dataclass(frozen=True)
class Scatter:
    """Points and edges of their tree. Those from ``first_new`` on grow before the eye."""

    description: str
    points: Sequence[Sequence[float]]
    edges: Sequence[Sequence[int]] = ()
    labels: LabelList | None = None
    first_new: int | None = None


@dataclass(frozen=True)
class Gauge:
    """What an open cluster has lost, against what it may lose."""

    owner: str
    losses: Sequence[float]  # They are stacked.
    loss_text: str
    allowance: float
    allowance_text: str
    fits: bool


@dataclass(frozen=True)
class GridCell:
    name: str
    text: str
    working: str
    labels: LabelList | None  # None where no partition fits.
    sources: Sequence[CellAddress] = ()
    gauge: Gauge | None = None


@dataclass(frozen=True)
class Grid:
    """A table over k and l whose cells can be picked, and hidden for the class to predict."""

    key: str
    title: str
    caption: str
    rows: Sequence[Sequence[GridCell] | None]  # From k = 0. None where a table has no such row.
    letters: str = "kl"
    covered: Sequence[int] | None = None  # The vertices that it speaks of.
    has_open_cluster: bool = False


@dataclass(frozen=True)
class Grids:
    grids: Sequence[Grid]


@dataclass(frozen=True)
class PickedWorking:
    """The place for the sum behind the picked cell."""


@dataclass(frozen=True)
class PickedGauge:
    """The place for the picked cell's gauge."""


@dataclass(frozen=True)
class Pseudocode:
    lines: Sequence[tuple[int, str]]  # Depth and text.
    current: int | None = None


@dataclass(frozen=True)
class Rung:
    """A question of the search. Places are shares of the axis."""

    question: str
    answer: Literal["yes", "no", "?"]
    interval: str
    asked: float | None
    low: float
    high: float


@dataclass(frozen=True)
class Ladder:
    rungs: Sequence[Rung]
    axis: tuple[str, str]


@dataclass(frozen=True)
class Form:
    """Fields that are sent together, along with ``action``."""

    fields: Sequence[Field]
    action: Action


Block: TypeAlias = (
    Text
    | Sums
    | TreePicture
    | Scatter
    | Gauge
    | Grids
    | PickedWorking
    | PickedGauge
    | Pseudocode
    | Ladder
    | Form
)


@dataclass(frozen=True)
class Slide:
    heading: str
    caption: str
    columns: Sequence[Sequence[Block]]
    widths: Sequence[float] = ()  # Equal, unless given.
    controls: Sequence[Control] = ()
    pick: CellAddress | None = None
    prompt: str = ""  # If given, Predict hides the picked cell and shows this as the caption.
    step_through: Action | None = None
    explore: Example | CloudCut | None = None  # What “Open in Explore” opens.
