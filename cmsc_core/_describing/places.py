"""Where a group of places lies on the globe."""

import numpy as np

from cmsc_core._explaining import number
from cmsc_core._spanning import Haversine
from cmsc_core._types import Floats

_EARTH_RADIUS_KM = 6371.0


def whereabouts(degrees: Floats) -> str:
    """The middle of these latitudes and longitudes, and how far nine in ten lie from it.

    Examples
    --------
    >>> whereabouts(np.array([[-17.0, 179.0], [-17.0, -178.0]]))
    'around 17.0°S 179.5°W, 90% within 160 km'
    """
    points = Haversine().coordinates(degrees)
    x, y, z = middle = points.mean(axis=0)
    if (length := np.linalg.norm(middle)) < 0.3:
        return "all round the globe"
    chord = np.quantile(np.linalg.norm(points - middle / length, axis=1), 0.9)
    reach = _EARTH_RADIUS_KM * float(Haversine().from_straight(chord))
    north, east = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    digits = 1 if reach > 50 else 2 if reach > 5 else 3
    place = f"{abs(north):.{digits}f}°{'NS'[int(north < 0)]} "
    place += f"{abs(east):.{digits}f}°{'EW'[int(east < 0)]}"
    return f"at {place}" if reach < 0.001 else f"around {place}, 90% within {number(reach)} km"
