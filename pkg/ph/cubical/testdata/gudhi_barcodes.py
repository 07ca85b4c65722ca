"""Read a JSON list of images on standard input, and write GUDHI's barcodes of each.

An infinite value is null in both directions.
"""

import json
import math
import sys
from typing import Any

import gudhi  # type: ignore[import-untyped,import-not-found,unused-ignore]
import numpy as np


def barcodes(case: dict[str, Any]) -> list[list[tuple[float, float | None]]]:
    values = np.array([math.inf if v is None else v for v in case["Values"]], dtype=float)
    cells = "vertices" if case["Vertices"] else "top_dimensional_cells"
    grid = gudhi.CubicalComplex(**{cells: values.reshape(case["Shape"])})
    bars: list[list[tuple[float, float | None]]] = [[], [], []]
    for degree, (birth, death) in grid.persistence(case["Modulus"]):
        if birth < death:
            bars[degree].append((birth, None if death == math.inf else death))
    return bars


json.dump([barcodes(case) for case in json.load(sys.stdin)], sys.stdout)
