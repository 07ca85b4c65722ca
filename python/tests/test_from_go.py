"""Go → Python → Go: tables make sense here, and come back equal."""

from fractions import Fraction
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from libraries import REWRITES, read_pandas, read_polars, read_pyarrow, write_pandas, write_pyarrow

VERSION_1 = Path(__file__).resolve().parents[2] / "pkg/arrowio/testdata/v1"
SAMPLES = sorted(path.stem for path in VERSION_1.glob("*.arrow"))
SUFFIXES = [".arrow", ".parquet"]


@pytest.fixture
def sample(relay, tmp_path):
    def write(name, suffix=".arrow"):
        path = tmp_path / (name + suffix)
        relay("write", name, path)
        return path

    return write


def test_every_sample_is_covered(relay):
    assert SAMPLES == sorted(relay("list").split())


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("rewrite", REWRITES)
@pytest.mark.parametrize("name", SAMPLES)
def test_rewritten_table_reads_back_equal(relay, sample, tmp_path, name, rewrite, suffix):
    target = tmp_path / ("rewritten" + suffix)
    rewrite(sample(name, suffix), target)
    relay("check", name, target)


@pytest.mark.parametrize("name", SAMPLES)
def test_arrow_and_parquet_hold_the_same(sample, name):
    arrow, parquet = read_pandas(sample(name)), read_pandas(sample(name, ".parquet"))
    pd.testing.assert_frame_equal(arrow, parquet, check_exact=True)
    assert arrow.attrs == parquet.attrs
    assert arrow.attrs["barmap.version"] == "1"


def test_morphism_pivots_to_its_matrix(sample):
    frame = read_pandas(sample("morphism"))
    matrix = frame.dropna(subset="value").pivot(index="row", columns="col", values="value")
    assert matrix.fillna(0).to_dict("index") == {0: {0: 1, 2: 2}, 2: {0: 2, 2: 0}}
    assert frame.attrs["barmap.field"] == "Z/3"
    assert frame.attrs["barmap.kind"] == "morphism"


def test_rationals_and_shifts_are_exact(sample):
    first = read_pandas(sample("morphism_q")).iloc[0]
    assert Fraction(first.value) == Fraction(-1, 3)
    death = sum(map(Fraction, [first.death_codomain, *first.death_remainder_codomain]))
    assert death == 4 - Fraction(0.1)


def test_cycles_have_no_boundary(sample):
    edges = read_pandas(sample("cycles")).query("dim == 1 and chain == 'cycle'")
    ends = edges.explode("cell_rows")
    ends["signed"] = ends.value * np.tile([-1, 1], len(edges))
    assert len(edges) == 4
    assert (ends.groupby("cell_rows").signed.sum() % 3 == 0).all()


def test_one_part_of_a_map_is_a_barcode(relay, sample, tmp_path):
    kernel, copy = tmp_path / "kernel.arrow", tmp_path / "copy.arrow"
    read_polars(sample("map")).filter(part="kernel", dim=1).write_ipc(kernel)
    relay("copy", "barcode", kernel, copy)
    assert read_polars(copy).select("birth", "death").rows() == [(2.45 - 0.1, 2.5)]


def test_filtered_morphism_is_the_submatrix(relay, sample, tmp_path):
    filtered, copy = tmp_path / "filtered.arrow", tmp_path / "copy.arrow"
    write_pandas(read_pandas(sample("morphism")).query("birth_domain == 2"), filtered)
    relay("copy", "morphism", filtered, copy)
    got = read_polars(copy).select("row", "col", "value", "birth_codomain")
    assert got.rows() == [(0, 0, 1, -0.1), (1, 0, 2, 0.9)]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("name", SAMPLES)
def test_table_filtered_to_nothing_reads(relay, sample, tmp_path, name, suffix):
    empty, copy = tmp_path / ("empty" + suffix), tmp_path / ("copy" + suffix)
    write_pandas(read_pandas(sample(name)).head(0), empty)
    relay("copy", name, empty, copy)
    assert len(read_pandas(copy)) == len(read_polars(copy)) == 0


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_newer_version_is_refused_by_name(relay, sample, tmp_path, suffix):
    table, newer = read_pyarrow(sample("barcode")), tmp_path / ("newer" + suffix)
    meta = table.schema.metadata | {b"barmap.version": b"2"}
    write_pyarrow(table.replace_schema_metadata(meta), newer)
    with pytest.raises(RuntimeError, match="newer.* version 2 .* version 1"):
        relay("check", "barcode", newer)

    frame = read_pandas(sample("barcode"))
    frame.attrs["barmap.version"] = "3"
    write_pandas(frame, newer)
    with pytest.raises(RuntimeError, match="version 3"):
        relay("check", "barcode", newer)


@pytest.mark.parametrize("library", [pd, pl])
def test_nan_is_reported_with_its_row(relay, tmp_path, library):
    path = tmp_path / "gap.parquet"
    frame = library.DataFrame({"birth": [0.0, 1.0, 2.0], "death": [inf, 3.0, np.nan]})
    (frame.to_parquet if library is pd else frame.write_parquet)(path)
    with pytest.raises(RuntimeError, match='row 2, column "death"'):
        relay("check", "barcode", path)
