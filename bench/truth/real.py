"""Real data with a truth of its own, from a folder. docs/compare.md says what it holds, and whose
it is.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from scenes import Array, Ids, Scene, View
from scipy import ndimage
from scipy.spatial import KDTree
from shapes import Film
from skimage.io import imread


def grey(path: Path) -> Array:
    """The first channel of a picture."""
    pixels: Array = np.squeeze(imread(path)).astype(float)
    return pixels if pixels.ndim == 2 else pixels[..., 0]


def labelled(data: Array, labels: Ids) -> View:
    """An image with the object at each pixel, or 0."""
    return View(
        data,
        np.argwhere(np.ones(labels.shape)).astype(float),
        np.where(labels > 0, labels, -1).ravel(),
    )


def cells(root: Path, frames: range, reach: int) -> Film:
    """A sequence of the Cell Tracking Challenge, blurred by 3 pixels. An object reaches so far from
    its marker.
    """
    images, objects = [], []
    for t in frames:
        images.append(ndimage.gaussian_filter(grey(root / f"t{t:03}.tif"), 3))
        markers = imread(f"{root}_GT/TRA/man_track{t:03}.tif")
        far, nearest = ndimage.distance_transform_edt(markers == 0, return_indices=True)
        objects.append(np.where(far < reach, markers[tuple(nearest)], 0).astype(np.int32))
    lineage, divisions = np.loadtxt(f"{root}_GT/TRA/man_track.txt", dtype=int), []
    for mother in np.unique(lineage[:, 3])[1:]:
        daughters = lineage[lineage[:, 3] == mother]
        if len(daughters) == 2 and daughters[0, 1] in frames:
            divisions.append((frames.index(daughters[0, 1]), mother, list(daughters[:, 0])))
    return Film(np.array(images), np.array(objects), divisions)


def nuclei(frames: range, root: Path) -> Iterator[Scene]:
    film = cells(root, frames, 25)
    for a, b in pairwise(map(labelled, film.frames, film.objects)):
        yield Scene(a, b, 0, "birth_pixel", "--format image --superlevel --dim 0")


def retinas(root: Path) -> Iterator[Scene]:
    """Distances to the vessels of two observers. An object is a region that the first encloses, of
    200 pixels or more.
    """
    for n in range(1, 11):
        first, second = (
            grey(root / f"{o}_manual/{n:02}_manual{o[0]}.gif") < 128 for o in ("1st", "2nd")
        )
        regions = ndimage.label(first)[0]
        regions[(regions == regions[0, 0]) | (np.bincount(regions.ravel())[regions] < 200)] = 0
        a, b = (labelled(ndimage.distance_transform_edt(mask), regions) for mask in (first, second))
        yield Scene(a, b, 1, "death_pixel", "--format image")


def membranes(root: Path) -> Iterator[Scene]:
    """The outlines of cells against the micrograph that they were drawn on, both blurred."""
    for n in range(0, 30, 6):
        inside, image = grey(root / f"label/{n}.png") > 0, grey(root / f"image/{n}.png") / 255
        regions = ndimage.label(inside)[0]
        regions[np.bincount(regions.ravel())[regions] < 200] = 0
        a, b = (
            labelled(ndimage.gaussian_filter(x, 3), regions) for x in (0.2 + 0.6 * inside, image)
        )
        yield Scene(a, b, 0, "birth_pixel", "--format image --superlevel --dim 0")


def arteries(root: Path) -> Iterator[Scene]:
    """Named arteries, which touch, against themselves moved by two voxels along each axis."""
    import nibabel

    for path in sorted(root.glob("topcow_*.nii.gz")):
        labels = np.pad(np.asarray(nibabel.load(path).dataobj).astype(np.int64), 2)
        a, b = (labelled(x.astype(float), x) for x in (labels, np.roll(labels, 2, (0, 1, 2))))
        yield Scene(a, b, 0, "birth_pixel", "--format labels --dim 0")


def beads(root: Path) -> Iterator[Scene]:
    """Dark beads in water, five frames apart. The truth is trackpy's links through the frames
    between.
    """
    import trackpy

    trackpy.quiet()
    frames = [grey(root / f"bulk_water_{t:03}.png") for t in range(21)]
    links = trackpy.link(
        trackpy.batch(frames, 11, invert=True, minmass=20, processes=1), 5, memory=5
    )

    def view(t: int) -> View:
        seen = links[links.frame == t]
        far, nearest = KDTree(seen[["y", "x"]]).query(np.argwhere(np.ones(frames[t].shape)))
        objects = np.where(far < 4, seen.particle.to_numpy()[nearest] + 1, 0).reshape(
            frames[t].shape
        )
        return labelled(
            ndimage.gaussian_filter(frames[t], 1.5) - ndimage.gaussian_filter(frames[t], 8), objects
        )

    for a, b in pairwise(map(view, range(0, 21, 5))):
        yield Scene(a, b, 0, "birth_pixel", "--format image --dim 0")


# Each has its path in the folder, which is that in the repository that it comes from.
SETS: dict[str, tuple[str, Callable[[Path], Iterator[Scene]]]] = {
    "nuclei": ("Fluo-N2DH-GOWT1/01", partial(nuclei, range(11))),
    "nuclei, every eighth frame": ("Fluo-N2DH-GOWT1/01", partial(nuclei, range(0, 92, 8))),
    "nuclei, another film": ("Fluo-N2DH-GOWT1/02", partial(nuclei, range(0, 92, 8))),
    "retinas by two observers": ("DRIVE/test", retinas),
    "membranes and their micrographs": ("data/membrane/train", membranes),
    "arteries in 3D": ("test_assets/seg_metrics/topcow_roi", arteries),
    "beads in water": ("sample_data/bulk_water", beads),
}
FILMS = {
    "simulated nuclei": ("Fluo-N2DH-SIM+/01", range(65)),
    "simulated nuclei, another film": ("Fluo-N2DH-SIM+/02", range(60, 150)),
}
