"""Read diagrams as JSON on standard input, and write GUDHI's summaries of each."""

import json
import sys

import numpy as np
from gudhi import representations as rep


def main() -> None:
    job = json.load(sys.stdin)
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
    json.dump(np.hstack([s.fit_transform(diagrams) for s in summaries]).tolist(), sys.stdout)


if __name__ == "__main__":
    main()
