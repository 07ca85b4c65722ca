"""Read grids and diagrams as JSON on standard input, and write GUDHI's summaries."""

import json
import sys
from typing import Any

import numpy as np
from gudhi import representations as rep  # type: ignore[import-untyped, unused-ignore]


def summarize(job: dict[str, Any]) -> Any:
    """Return a row for each diagram of a job."""
    grid = job["Grid"]
    diagrams = [np.array(d, dtype=float).reshape(-1, 2) for d in job["Diagrams"]]
    # With no range given, GUDHI fits its own to the diagrams.
    span = [np.nan, np.nan] if job["Fit"] else [grid["Min"], grid["Max"]]
    axis = {"resolution": grid["Resolution"], "sample_range": span, "keep_endpoints": True}
    summaries = [
        rep.Landscape(num_landscapes=grid["Layers"], **axis),
        rep.PersistenceImage(
            bandwidth=grid["Bandwidth"],
            weight=lambda point: 1 if grid["Unweighted"] else point[1],
            resolution=[grid["Pixels"]] * 2,
            im_range=[grid["Min"], grid["Max"], 0, grid["Longest"]],
        ),
        rep.BettiCurve(**axis),
        rep.Entropy(mode="scalar"),
    ]
    return np.hstack([s.fit_transform(diagrams) for s in summaries]).tolist()


if __name__ == "__main__":
    json.dump([summarize(job) for job in json.load(sys.stdin)], sys.stdout)
