"""Whether the clusters only repeat one column."""

import numpy as np

from cmsc_core._describing.profiles import Profiles

_MOST_CODES = 30
_NEARLY_ALL, _MOST, _LITTLE, _HARDLY_ANY = 0.95, 0.75, 0.2, 0.08  # Shares of a column's variation.


def deciding_column(profiles: Profiles) -> str | None:
    """The feature that makes the split with no support from the others, if there is one.

    A code is found even where other features divide its groups further. Between two measures, as
    in a plane, a split along one of them is no cause for doubt.
    """
    columns = profiles.columns
    shares = _of_features(profiles)
    if len(shares) < 2 or len(profiles.sizes) < 2:
        return None
    name, share = next(iter(shares.items()))
    if name in columns.categories:
        codes = columns.categories[name][0].astype(np.int64)
    elif share >= _NEARLY_ALL and len(np.unique(columns.values(name)[:1000])) <= _MOST_CODES:
        codes = np.unique(columns.values(name), return_inverse=True)[1]
    else:
        is_alone = len(shares) > 2 and list(shares.values())[1] < _HARDLY_ANY
        return name if share >= _MOST and is_alone else None
    if share < _NEARLY_ALL or codes.max() > _MOST_CODES:
        return None
    by_code = _of_features(Profiles(columns, codes))
    return name if max(by_code[other] for other in by_code if other != name) < _LITTLE else None


def _of_features(profiles: Profiles) -> dict[str, float]:
    is_feature = profiles.columns.is_feature
    return {name: share for name, share in profiles.explained.items() if is_feature(name)}
