"""Frames and records as tables. Which of their columns hold an edge is the server's to say."""

from __future__ import annotations

import datetime
import itertools
import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from gosh._errors import InvalidArgumentError
from gosh._objects import is_instance, is_list, is_missing
from gosh._wire import encode_ids, id_array, id_text, slices
from gosh.v1 import data_pb2

SAMPLE_ROWS = 200
_ROWS_AT_ONCE = 1 << 13
_CELLS_AT_ONCE = 1 << 18

# Some rows of a table: for each column, something that NumPy can slice.
Rows: TypeAlias = Sequence[Any]


@dataclass
class Table:
    """Named columns, as their first rows and then the rest, which can be read once."""

    labels: list[Any]
    head: Rows
    rest: Iterator[Rows]
    # Whether the rows came one by one, in which case a third number is a weight, as in a tuple.
    of_records: bool = False
    # What the columns of a pivot are, such as "item_id".
    axis: str | None = None

    def position(self, label: Any) -> int:
        if label not in self.labels:
            raise InvalidArgumentError(f"There is no column {label!r}, only {self.labels}.")
        return self.labels.index(label)

    def message(self, rows: Rows, wanted: Iterable[int] | None = None) -> data_pb2.Table:
        """Returns some rows with the values of the wanted columns, or of all."""
        filled = set(range(len(rows)) if wanted is None else wanted)
        columns = (
            _column(str(label), rows[at]) if at in filled else data_pb2.Column(name=str(label))
            for at, label in enumerate(self.labels)
        )
        return data_pb2.Table(row_count=len(rows[0]), columns=columns)

    def messages(self) -> Iterator[data_pb2.Table]:
        return map(self.message, itertools.chain([self.head], self.rest))

    def whole(self) -> data_pb2.Table:
        return self.message([np.concatenate(c) for c in zip(self.head, *self.rest, strict=True)])


def as_table(source: Any, matrix: bool | None = None) -> Table | None:
    """Returns a frame or a structured array as a table, or None for anything else."""
    if is_instance(source, "polars", "LazyFrame"):
        source = source.collect()
    if is_instance(source, "polars", "DataFrame"):
        return of_columns(source.columns, [_of_arrow(c, c.null_count()) for c in source])
    if is_instance(source, "pyarrow", "Table") and not source.schema.pandas_metadata:
        return of_columns(source.column_names, [_of_arrow(c, c.null_count) for c in source])
    if callable(getattr(type(source), "fetchnumpy", None)):  # DuckDB
        named = source.fetchnumpy()
        return of_columns(list(named), [_unmasked(column) for column in named.values()])
    if isinstance(source, np.ndarray) and source.dtype.names:
        table = of_columns(list(source.dtype.names), [source[n] for n in source.dtype.names])
        table.of_records = True
        return table
    if is_instance(source, "pandas", "Series") and _has_ids_in_index(source):
        source = source.to_frame("value" if source.name is None else source.name)
    if callable(getattr(type(source), "to_pandas", None)):
        source = source.to_pandas()
    return _of_frame(source, matrix) if is_instance(source, "pandas", "DataFrame") else None


def of_records(first: Any, others: Iterator[Any], source: Any) -> Table | None:
    """Returns rows whose fields have names as a table, or None if the first row's have none."""
    if isinstance(first, Mapping):
        labels = list(first)
        rows: Iterator[Any] = (
            [row.get(label) for label in labels] for row in itertools.chain([first], others)
        )
    else:
        cursor = [column[0] for column in getattr(source, "description", None) or ()]
        labels = list(getattr(first, "_fields", None) or getattr(first, "__fields__", cursor))
        if not labels and isinstance(first, Sequence) and len(first) == 2 and is_list(first[1]):
            labels = ["source", "target"]  # A vertex and its neighbours.
        rows = itertools.chain([first], others)
    return of_rows(labels, rows) if labels else None


def of_rows(labels: list[Any], rows: Iterator[Any]) -> Table:
    def take(count: int) -> Rows:
        batch = list(itertools.islice(rows, count))
        if wrong := [row for row in batch if len(row) != len(labels)]:
            raise InvalidArgumentError(f"The row {wrong[0]!r:.80} lacks the fields {labels}.")
        return [_objects(column) for column in zip(*batch, strict=True)]

    rest = itertools.takewhile(bool, map(take, itertools.repeat(_ROWS_AT_ONCE)))
    return Table(labels, take(SAMPLE_ROWS) or [_objects([])] * len(labels), rest, of_records=True)


def of_columns(labels: list[Any], columns: Rows) -> Table:
    if not labels:
        raise InvalidArgumentError("The table has no columns.")
    later = [column[SAMPLE_ROWS:] for column in columns]
    parts = slices(len(later[0]), min(_ROWS_AT_ONCE, _CELLS_AT_ONCE // len(labels)))
    rest = ([column[part] for column in later] for part in parts)
    return Table(labels, [column[:SAMPLE_ROWS] for column in columns], rest)


def with_index(frame: Any) -> Table:
    """Returns a frame that has a row for each vertex, whose ids may be its index."""
    # An index that only counts the rows may still be the ids. The server looks at it last.
    counts = frame.index.name is None and frame.index.dtype.kind in "iu"
    name = frame.index.name or ("" if counts else "vertex")
    columns = [of_pandas(column) for _, column in frame.items()]
    if name in frame.columns:
        return of_columns(list(frame.columns), columns)
    if counts:
        return of_columns([*frame.columns, name], [*columns, of_pandas(frame.index)])
    return of_columns([name, *frame.columns], [of_pandas(frame.index), *columns])


def _of_frame(frame: Any, matrix: bool | None) -> Table:
    square = len(frame) == frame.shape[1] and set(frame.index) == set(frame.columns)
    square = square and (len(frame) > 3 or list(frame.columns) != list(range(len(frame))))
    # pivot and crosstab name the axis of the columns, and put the other end in the index.
    pivot = frame.columns.names[-1] is not None and _has_ids_in_index(frame)
    named = [(label, column) for label, column in frame.items()]
    if frame.index.nlevels == 1 and (square or pivot if matrix is None else matrix):
        ids = [(frame.index.name or "", frame.index)] if _is_labelled(frame, square) else []
        named = ids + [(label[-1] if frame.columns.nlevels > 1 else label, c) for label, c in named]
        table = of_columns([_text(label) for label, _ in named], [of_pandas(c) for _, c in named])
        table.axis = str(frame.columns.names[-1] or "")
        return table
    if _has_ids_in_index(frame):
        levels = [
            (f"level_{at}" if label is None else label, frame.index.get_level_values(at))
            for at, label in enumerate(frame.index.names)
            if label not in frame.columns
        ]
        # groupby leaves both ends in the index. A single level is more often the rows' own id.
        named = levels + named if len(levels) > 1 or len(named) < 2 else named + levels
    return of_columns([label for label, _ in named], [of_pandas(each) for _, each in named])


def _is_labelled(frame: Any, square: bool) -> bool:
    """Whether a matrix has the ids of its rows in its index, and not in its first column."""
    counts = is_instance(frame.index, "pandas", "RangeIndex") and frame.index.name is None
    return square or not counts or not isinstance(frame.columns[0], str)


def _text(label: Any) -> str:
    return id_text(label) if isinstance(label, float) and label.is_integer() else str(label)


def _has_ids_in_index(data: Any) -> bool:
    return bool(data.index.nlevels > 1 or data.index.name is not None)


def of_pandas(column: Any) -> Any:
    # NumPy would make floats of integers with a gap, and so round long ids.
    exact = not isinstance(column.dtype, np.dtype) and column.hasnans
    return np.asarray(column.astype(object) if exact else column)


def _of_arrow(column: Any, nulls: int) -> Any:
    if not nulls:
        return column.to_numpy()
    return _objects(column.to_list() if hasattr(column, "to_list") else column.to_pylist())


def _unmasked(column: Any) -> Any:
    return _objects(column.tolist()) if np.ma.is_masked(column) else np.asarray(column)


def _objects(values: Sequence[Any]) -> Any:
    return np.fromiter(values, dtype=object, count=len(values))


def _column(name: str, values: Any) -> data_pb2.Column:
    if values.ndim > 1:
        values = _objects(list(values))
    if values.dtype.kind in "mM":
        dates = values.dtype.kind == "M"
        text = np.datetime_as_string(values, unit="auto") if dates else values.astype(str)
        times = encode_ids(np.where(np.isnat(values), "", text).astype(object))
        return data_pb2.Column(name=name, kind=data_pb2.COLUMN_KIND_TIME, ids=times)
    if values.dtype.kind == "f":
        return data_pb2.Column(name=name, numbers=values.astype("<f8").tobytes())
    if values.dtype.kind in "iubU" or set(map(type, values)) in ({str}, {int}):
        return data_pb2.Column(name=name, ids=encode_ids(id_array(values)))
    cells = [list(cell) if is_list(cell) else [cell] for cell in values]
    cells = [[item for item in cell if not is_missing(item)] for cell in cells]
    items = list(itertools.chain.from_iterable(cells))
    column = data_pb2.Column(name=name, counts=np.array(list(map(len, cells)), "<i4").tobytes())
    if any(map(is_list, values)):
        column.kind = data_pb2.COLUMN_KIND_LIST
    elif any(isinstance(item, datetime.date | datetime.time) for item in items):
        column.kind = data_pb2.COLUMN_KIND_TIME
    if all(isinstance(item, numbers.Real) for item in items) and not all(
        isinstance(item, numbers.Integral) or float(item).is_integer() for item in items
    ):
        column.numbers = np.array(items, "<f8").tobytes()
        return column
    try:
        column.ids.CopyFrom(encode_ids(id_array(items)))
    except (InvalidArgumentError, UnicodeDecodeError):
        return data_pb2.Column(name=name, kind=data_pb2.COLUMN_KIND_OTHER)
    return column
