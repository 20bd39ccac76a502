"""What a user knows about the vertices, as chunks of a file or of a table."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from gosh import _files
from gosh._errors import InvalidArgumentError
from gosh._objects import is_instance, is_list, is_sparse
from gosh._tables import Table, as_table, of_columns, of_records, of_rows, with_index
from gosh._wire import id_array
from gosh.v1.graph_service_pb2 import FeatureChunk, GraphChunk

_TOKEN_COLUMNS = ["vertex", "token", "value"]


def feature_chunks(features: Any, own_ids: Any) -> Iterator[GraphChunk]:
    """Yields the chunks. `own_ids` are the graph's vertices in its own order, if it has one."""
    for side, source in _sources(features):
        if _files.is_file(source):
            chunks = (FeatureChunk(file=part) for part in _files.read_chunks(source))
        else:
            chunks = (FeatureChunk(table=rows) for rows in _table(source, own_ids).messages())
        for number, chunk in enumerate(chunks):
            if number == 0:
                chunk.side = side
            yield GraphChunk(features=chunk)


def _sources(features: Any) -> list[tuple[str, Any]]:
    """Returns each file or table with its side, which is empty if it is not given."""
    if isinstance(features, Mapping) and features:
        sides = features.keys() <= {"left", "right"}
        if all(_is_whole(each) or (sides and _is_entries(each)) for each in features.values()):
            return [(str(side), each) for side, each in features.items()]
    several = isinstance(features, list | tuple) and features and all(map(_is_whole, features))
    return [("", each) for each in (features if several else [features]) if each is not None]


def _is_whole(value: Any) -> bool:
    """Whether a value holds the features of many vertices, and is not a row or a token."""
    if isinstance(value, str):
        return os.path.splitext(value)[1] != "" and os.path.exists(os.path.expanduser(value))
    with_ids = isinstance(value, tuple) and len(value) == 2 and any(map(_is_matrix, value))
    return with_ids or _files.is_file(value) or _is_matrix(value)


def _is_entries(value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], tuple)
    return isinstance(value, str | Mapping) or is_instance(value, "pandas", "Series")


def _table(features: Any, own_ids: Any) -> Table:
    if isinstance(features, tuple) and len(features) == 2 and any(map(_is_matrix, features)):
        matrix, ids = features if _is_matrix(features[0]) else reversed(features)
        return _of_matrix(matrix, ids)
    if hasattr(features, "index_to_key"):  # gensim
        return _of_matrix(features.vectors, features.index_to_key)
    if is_instance(features, "pandas", "Series"):
        features = features.to_frame("feature" if features.name is None else features.name)
    if is_instance(features, "pandas", "DataFrame"):
        return with_index(features)
    if (table := as_table(features)) is not None:
        return table
    if _is_matrix(features):
        return _of_matrix(features, range(features.shape[0]) if own_ids is None else own_ids)
    if not isinstance(features, Iterable):
        raise TypeError(
            f"Cannot take features from a {type(features).__name__}. Give a path, a data frame, "
            "(matrix, ids), a dict of tokens, or rows of (vertex, token) or (vertex, token, value)."
        )
    rows = iter(features.items() if isinstance(features, Mapping) else features)
    first = list(itertools.islice(rows, 1))
    if first and isinstance(first[0], Mapping) and (table := of_records(first[0], rows, features)):
        return table
    return of_rows(_TOKEN_COLUMNS, _entries(itertools.chain(first, rows)))


def _entries(rows: Iterable[Any]) -> Iterator[Any]:
    for row in rows:
        if len(row) != 2:
            yield row
        elif isinstance(row[1], Mapping):
            yield from ((row[0], token, value) for token, value in row[1].items())
        else:
            many = is_list(row[1]) or isinstance(row[1], tuple | frozenset)
            yield from ((row[0], token, 1) for token in (row[1] if many else [row[1]]))


def _is_matrix(value: Any) -> bool:
    return len(getattr(value, "shape", ())) == 2


def _of_matrix(matrix: Any, ids: Iterable[Any]) -> Table:
    vertices = id_array(ids)
    if len(vertices) != matrix.shape[0]:
        raise InvalidArgumentError(f"There are {len(vertices)} ids for {matrix.shape[0]} rows.")
    if not is_sparse(matrix):
        dense = np.asarray(matrix)
        return of_columns(["vertex", *range(dense.shape[1])], [vertices, *dense.T])
    distinct, counts = np.unique(vertices, return_counts=True)
    if (counts > 1).any():
        raise InvalidArgumentError(f"The vertex {distinct[counts.argmax()]} has a second row.")
    entries = matrix.tocoo()
    return of_columns(_TOKEN_COLUMNS, [vertices[entries.row], entries.col, entries.data])
