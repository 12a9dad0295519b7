"""What publishers write into columns of numbers: signs for no value, and flags after a value."""

import pyarrow as pa
import pyarrow.compute as pc

_FOOTNOTE = r"[(\[][A-Za-z]{1,2}[)\]]"
# The reasons that allele callers give for having found none.
_NO_CALL = "LNF|PLOT[35]|LOTSC|NIPH(EM)?|ASM|ALM|PAMA"
_NO_VALUE = (
    rf"^([:*.…/_#†‡x×X–—-]+|: ?[a-z]{{1,3}}|\(([A-Z]{{1,2}}|[xs])\)|\[[A-Za-z]\]|{_NO_CALL})$"
)
_FLAG = rf"([0-9%])( [bcdefprsuz]{{1,3}}| [inv]| ?[*†‡+]+| ?(or )?more| ?{_FOOTNOTE})$"
_NEW_ALLELE = r"^(?:INF-\*?|[*~])([0-9]+)$"
ALLELE_CALL = f"^(INF-.*|{_NO_CALL})$"


def without_markers(text: pa.Array) -> pa.Array:
    """``:`` and ``**`` become empty, ``105 p`` becomes 105, and ``INF-7`` becomes 7."""
    for pattern, replacement in [(_NO_VALUE, ""), (_FLAG, r"\1"), (_NEW_ALLELE, r"\1")]:
        text = pc.replace_substring_regex(text, pattern, replacement)
    return text
