"""The attributes of vertices, and the filters that ask for them."""

from __future__ import annotations

import datetime
import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from google.protobuf.struct_pb2 import ListValue, Struct

from gosh import _files
from gosh._errors import InvalidArgumentError
from gosh._objects import is_instance
from gosh._tables import Table, as_table, of_records, of_rows, with_index
from gosh.v1.graph_service_pb2 import FeatureChunk

# Protobuf itself refuses what is nested much deeper. The server's own limit is lower.
_DEEPEST = 24


def attribute_chunks(source: Any) -> Iterator[FeatureChunk]:
    """Yields a file, a frame, records, or a mapping from id to a dict of attributes."""
    if _files.is_file(source):
        yield from (FeatureChunk(file=part) for part in _files.read_chunks(source))
        return
    table = _table(source)
    for rows in itertools.chain([table.head], table.rest):
        yield FeatureChunk(table=table.message([_spelt(column) for column in rows]))


def where_message(where: Mapping[str, Any] | None) -> Struct | None:
    if where is None:
        return None
    if not isinstance(where, Mapping):
        raise InvalidArgumentError('where must be a dict, such as {"year": {"$lt": 1990}}.')
    message = Struct()
    message.update(_plain(where, 0))
    return message


def field_names(fields: Iterable[str] | None) -> list[str]:
    return [fields] if isinstance(fields, str) else list(fields or ())


def values_of(value: Any) -> Any:
    """Returns a struct as a dict, in which whole numbers are ints."""
    if isinstance(value, Struct):
        return {name: values_of(value[name]) for name in sorted(value.keys())}
    if isinstance(value, ListValue):
        return [values_of(value[at]) for at in range(len(value))]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _table(source: Any) -> Table:
    if is_instance(source, "pandas", "Series"):
        source = source.to_frame("value" if source.name is None else source.name)
    if is_instance(source, "pandas", "DataFrame"):
        return with_index(source)
    if (table := as_table(source)) is not None:
        return table
    if isinstance(source, Mapping) and all(isinstance(row, Mapping) for row in source.values()):
        names = list(dict.fromkeys(name for row in source.values() for name in row))
        rows = ([vertex, *map(row.get, names)] for vertex, row in source.items())
        return of_rows(["vertex id", *names], rows)
    records = iter(source if isinstance(source, Iterable) else ())
    first = next(records, None)
    if first is None or (table := of_records(first, records, source)) is None:
        raise TypeError(
            f"Cannot take attributes from a {type(source).__name__}. Give a path, a data frame, "
            "records with an id, or a dict from each id to a dict."
        )
    return table


def _spelt(column: Any) -> Any:
    """Flags would travel as 0 and 1, and come back as numbers."""
    if column.dtype.kind not in "bO" or not {bool, np.bool_} & set(map(type, column)):
        return column
    words = (str(cell).lower() if isinstance(cell, bool | np.bool_) else cell for cell in column)
    return np.fromiter(words, dtype=object, count=len(column))


def _plain(value: Any, depth: int) -> Any:
    if depth > _DEEPEST:
        raise InvalidArgumentError("where is nested deeper than the limit of 8.")
    if isinstance(value, Mapping):
        return {str(name): _plain(each, depth + 1) for name, each in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(each, depth + 1) for each in value]
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    # A double would round it.
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else value
