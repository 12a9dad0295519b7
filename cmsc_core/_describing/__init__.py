"""What the clusters are, and how far to trust them."""

from typing import TYPE_CHECKING

from cmsc_core._lazy import load_on_use

if TYPE_CHECKING:
    from cmsc_core._describing.columns import Columns
    from cmsc_core._describing.comparison import (
        ARI,
        NMI,
        RECALL,
        UNKNOWN,
        Known,
        as_text,
        confusion,
        disagreements,
        known_labels,
        likely_outlier_label,
        partners,
        renumbered,
        scores,
    )
    from cmsc_core._describing.deciding import deciding_column
    from cmsc_core._describing.evidence import Evidence
    from cmsc_core._describing.fit import MOST_IN_SILHOUETTE, silhouette
    from cmsc_core._describing.naming import LONGEST_NAME, Name, follow_names, renamed
    from cmsc_core._describing.peers import (
        PEERS,
        Run,
        Skipped,
        default_smallest_cluster,
        notes_on_peers,
        timed,
    )
    from cmsc_core._describing.profiles import Profiles, Summary, cluster_profiles, percent
    from cmsc_core._describing.resampling import Stability, stability
    from cmsc_core._describing.structure import Structure, count_groups, judge_structure
else:
    __getattr__ = load_on_use(__name__)
