"""Score the divisions that `barmap follow` finds in a film."""

import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
from shapes import Film

SOON = 4  # frames from a division in which its daughters must be told apart


def score(barmap: str, film: Film) -> Counter[str]:
    """Count the divisions, those found, and the other objects that are said to split off."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "film.npy"), film.frames)
        subprocess.run(
            [barmap, "follow", "film.npy", "--superlevel", "--dim", "0", "-q", "-o", "t.arrow"],
            cwd=folder,
            check=True,
        )
        table = pd.read_feather(Path(folder, "t.arrow"))
    y, x = np.stack(list(table.birth_pixel)).T
    table = table.assign(length=table.birth - table.death, thing=film.objects[table.frame, y, x])
    main = (
        table[table.thing > 0]
        .sort_values("length", ascending=False, kind="stable")
        .drop_duplicates(["frame", "thing"])
    )
    counts, explained = Counter[str](), set[int]()
    for frame, mother, daughters in film.divisions:
        family = main[
            main.frame.between(frame - 1, frame + SOON - 1) & main.thing.isin([mother, *daughters])
        ]
        split = family[family.thing.isin(daughters) & family.from_track.isin(family.track)]
        counts.update(divisions=1, found=int(len(split) > 0))
        explained.update(split.track)
    counts["false"] = len(set(main.dropna(subset="from_track").track) - explained)
    return counts
