"""Dropping the digits of a long result that lie far below its error, so that it compresses."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

# Bits of the mantissa that are kept. Totals and the values at probes and sensors keep all.
KEPT_BITS = {
    "temperature": 16,  # within 0.004 K
    "relative_humidity": 13,  # within 0.006 points
    **dict.fromkeys(("water_content", "ice_content"), 12),  # within 0.025 %
    **dict.fromkeys(("drying_rate", "heat_flux", "moisture_flux"), 12),
    **dict.fromkeys(("water_residual", "heat_residual"), 12),
}


def round_off(variables: Mapping[str, NDArray]) -> None:
    """Towards zero, so that nothing passes saturation, and in memory, so that the file gives the
    verdict of the run. A result short enough to be in double precision stays as it is."""
    if "temperature" not in variables or variables["temperature"].dtype != np.float32:
        return
    for name in KEPT_BITS.keys() & variables.keys():
        values = variables[name]
        dropped = np.finfo(values.dtype).nmant - KEPT_BITS[name]
        bits = values.view(f"u{values.itemsize}")
        bits &= ~bits.dtype.type((1 << dropped) - 1)
