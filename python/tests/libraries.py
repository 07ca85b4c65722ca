"""The ways in which Python users read a table and write it again."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq


def read_pandas(path, **options):
    return (pd.read_parquet if path.suffix == ".parquet" else pd.read_feather)(path, **options)


def write_pandas(frame, path):
    (frame.to_parquet if path.suffix == ".parquet" else frame.to_feather)(path)


def read_polars(path):
    return (pl.read_parquet if path.suffix == ".parquet" else pl.read_ipc)(path)


def write_polars(frame, path):
    (frame.write_parquet if path.suffix == ".parquet" else frame.write_ipc)(path)


def read_pyarrow(path):
    return pq.read_table(path) if path.suffix == ".parquet" else pa.ipc.open_file(path).read_all()


def write_pyarrow(table, path):
    (pq.write_table if path.suffix == ".parquet" else feather.write_feather)(table, path)


def by_pandas(source, target):
    write_pandas(read_pandas(source), target)


def by_pandas_without_metadata(source, target):
    """Whole numbers with gaps become floats, and the shuffled index becomes a column."""
    frame = read_pyarrow(source).replace_schema_metadata().to_pandas()
    assert not frame.attrs
    write_pandas(frame.sample(frac=1, random_state=1), target)


def by_pandas_with_categories(source, target):
    frame = read_pandas(source)
    text = [name for name in frame if frame[name].dtype == "str"]
    write_pandas(frame.astype(dict.fromkeys(text, "category")).rename(columns=str.upper), target)


def by_polars(source, target):
    write_polars(read_polars(source).reverse().with_columns(note=pl.lit("mine")), target)


def by_pyarrow(source, target):
    table = read_pyarrow(source)
    table.validate(full=True)
    if target.suffix == ".parquet":
        pq.write_table(table, target, row_group_size=2, compression="zstd")
        return
    options = pa.ipc.IpcWriteOptions(compression="zstd")
    with pa.ipc.new_stream(target, table.schema, options=options) as stream:
        stream.write_table(table, max_chunksize=2)


REWRITES = [by_pandas, by_pandas_without_metadata, by_pandas_with_categories, by_polars, by_pyarrow]
