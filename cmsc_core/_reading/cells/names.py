"""What a column's name suggests that it holds."""

import re
from functools import lru_cache

from cmsc_core._reading.options import EdgeMeaning

_END_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("parent", "child"),
    ("head", "tail"),
    ("start", "end"),
    ("u", "v"),
    ("i", "j"),
    ("1", "2"),
    ("a", "b"),
]
_NODE_WORDS = {"node", "vertex", "id", "name"}
_LABELS = (
    "(true |known |ground truth |gt )?(labels?|class(es)?|clusters?|species|target|category|group)"
    "( id| name| label| no)?|ground truth|truth|(is )?(outlier|anomaly|noise)"
)
_DISTANCES = r"(.* )?(distances?|dist|dissimilarity|length|cost|km|miles|minutes|duration)( .*)?|d"
_SIMILARITIES = r"(.* )?(similarity|sim|affinity|strength|capacity)( .*)?|c"
_AXES = "[xyz]|[xyz] (coord(inate)?|pos(ition)?|[kcmuµ]?m|px)|(coord|pos) [xyz]|easting|northing"
_EMBEDDINGS = r"(pc|pca|umap|t ?sne|mds|dim) \d+"


@lru_cache(maxsize=16)
def words(name: str) -> str:
    """``customerID``, ``Customer_Id`` and ``customer.id`` all become ``customer id``."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+|^#$", spaced.lower()))


def _is(name: str, pattern: str) -> bool:
    return re.fullmatch(pattern, words(name)) is not None


def is_index(name: str) -> bool:
    return _is(name, "index|idx|#|no|nr|unnamed 0|row( ?(names?|num|number|no|index))?")


def is_id(name: str) -> bool:
    numbered = "(serial|sample|case|record) (no|nr|number)"
    named = f"(.* )?(id|uuid|guid)|id .*|rowid|identifier|name|key|node|vertex|{numbered}"
    return _is(name, named) or is_index(name)


def is_numbering(name: str) -> bool:
    """Such as "Store No". It is an ID only if no two rows share a number."""
    return _is(name, r".* (no|num|number)|.*(nr|nummer)")


def is_label(name: str) -> bool:
    return _is(name, _LABELS)


def is_code(name: str) -> bool:
    codes = "code|zip|zipcode|postcode|plz|phone|telephone|isbn|sku"
    return _is(name, f"(.* )?({codes})( number| no)?")


def is_numbered_id(name: str) -> bool:
    return _is(name, r"(.* )?(id ?(no|nr|num|number|code)?|identi(fier|fication)|ssn)( .*)?")


def may_be_id(name: str) -> bool:
    """Such as CUSTID, but also "paid". The values must decide."""
    return _is(name, r".*id|account|ref|serial|subject|patient|participant|respondent|seqn")


def is_official_code(name: str) -> bool:
    codes = r"\w*fips\w*|geoid|iso|naics|sic|nace|postal|zcta|tract|ean|upc|barcode|cd|codigo"
    return _is(name, rf"(.* )?({codes})( \d+| n| num| number| numeric)?|code .*")


def is_year(name: str) -> bool:
    return _is(name, "((fiscal|survey|report|calendar) )?(year|yr)|fy|season|jahr|année|a[nñ]n?o")


def is_title(name: str) -> bool:
    return _is(name, "((node|vertex|display|full|shared) )?(label|name|title)")


def is_locus(name: str) -> bool:
    return _is(name, r"(.* )?(locus|allele)( .*)?")


def is_date(name: str) -> bool:
    return _is(name, r"(.* )?(date|datetime|timestamp)|date( .*)?|(created|updated)( at| on)?")


def is_latitude(name: str) -> bool:
    return _is(name, r"(.* )?(lat|latitude)( deg| degrees| dd)?")


def is_longitude(name: str) -> bool:
    return _is(name, r"(.* )?(lon|lng|longitude)( deg| degrees| dd)?|long")


def is_weight(name: str, of_node: bool) -> bool:
    """In a table of points, a plain ``weight`` is more often a measurement."""
    return _is(name, "(sample|row|vertex|node) weights?|ω" + "|weight|omega|w" * of_node)


def is_potential(name: str, of_node: bool) -> bool:
    return _is(name, "(vertex|node) potential" + "|potential|p" * of_node)


def is_marks(name: str) -> bool:
    return _is(name, "marks?|forced?")


def is_total(cell: str) -> bool:
    return _is(cell, "(grand )?totals?|sum|mean|average")


def is_coordinate(name: str) -> bool:
    return _is(name, f"{_AXES}|{_EMBEDDINGS}")


def is_placeholder(name: str) -> bool:
    """A name that a program gave, for want of one."""
    return _is(name, r"((column|col|v|x) )?\d+")


def edge_meaning(name: str) -> EdgeMeaning | None:
    if _is(name, _DISTANCES):
        return "distance"
    return "similarity" if _is(name, _SIMILARITIES) else None


def is_edge_weight(name: str) -> bool:
    return _is(name, "(edge )?(weights?|value)|w")


def is_count(name: str) -> bool:
    return _is(name, "(.* )?(counts?|freq|frequency|score|flow|amount|volume)|n|(n|num|number) .*")


def are_twins(one: str, other: str) -> bool:
    """Such as gene1 and gene2, or user_a and user_b, but not x1 and x2."""
    *stem, mark = words(one).split() or [""]
    *other_stem, other_mark = words(other).split() or [""]
    is_pair = (mark, other_mark) in (("1", "2"), ("a", "b"), ("i", "j"))
    return is_pair and stem == other_stem and len("".join(stem)) > 2 and not is_placeholder(one)


def edge_ends(columns: list[str]) -> tuple[str, str] | None:
    """Two columns named like the ends of edges: from and to, source_id and target_id, and so on."""
    by_core: dict[str, str] = {}
    for name in columns:
        parts = words(name).split()
        core = " ".join(part for part in parts if part not in _NODE_WORDS)
        if core not in ("1", "2", "a", "b") or len(parts) > 1:
            by_core.setdefault(core, name)
    pairs = ((by_core[u], by_core[v]) for u, v in _END_PAIRS if u in by_core and v in by_core)
    return next(pairs, None)
