"""The classes of vertices, in the forms that users have them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gosh._analyses import Classes, Communities
from gosh._errors import InvalidArgumentError
from gosh._objects import is_instance, is_missing
from gosh._tables import as_table, with_index
from gosh._wire import Id, encode_ids, id_array
from gosh.v1.data_pb2 import FileChunk
from gosh.v1.training_service_pb2 import Labels


def labels_message(labels: Any, ids: Callable[[], Sequence[Id]]) -> Labels:
    """Takes a file, a frame, a mapping or Series by id, (id, class) pairs, or classes for
    `ids()`.
    """
    if isinstance(labels, str | os.PathLike):
        path = Path(labels).expanduser()
        return Labels(file=FileChunk(file_name=path.name, data=path.read_bytes()))
    if isinstance(labels, Classes | Communities):
        labels = labels.labels
    if is_instance(labels, "pandas", "DataFrame"):
        return Labels(table=with_index(labels).whole())
    if not hasattr(labels, "items") and len(getattr(labels, "columns", ())) > 1:
        return Labels(table=table.whole() if (table := as_table(labels)) else None)
    pairs = [
        (vertex, str(label))
        for vertex, classes in _by_vertex(labels, ids)
        for label in (classes if _is_collection(classes) else [classes])
        if not is_missing(label)
    ]
    return Labels(
        ids=encode_ids(id_array(vertex for vertex, _ in pairs)),
        classes=[label for _, label in pairs],
    )


def _by_vertex(labels: Any, ids: Callable[[], Sequence[Id]]) -> Iterable[Any]:
    if hasattr(labels, "items"):
        return list(labels.items())
    listed: list[Any] = (
        np.asarray(labels).tolist() if hasattr(labels, "__array__") else list(labels)
    )
    widths = {len(row) if _is_collection(row) else 1 for row in listed}
    if widths <= {2}:
        return listed
    if len(widths) == 1 and widths != {1}:
        raise InvalidArgumentError(
            "Give one class for each vertex, or pairs of id and class. For a matrix with a column "
            "for each class, give matrix.argmax(axis=1), or a dict of each vertex's classes."
        )
    vertices = ids()
    if len(listed) != len(vertices):
        raise InvalidArgumentError(f"There are {len(listed)} labels for {len(vertices)} vertices.")
    return zip(vertices, listed, strict=True)


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
