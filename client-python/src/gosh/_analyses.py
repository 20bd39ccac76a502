"""Answers about a whole embedding: classes, communities and odd edges."""

from __future__ import annotations

import collections
import contextlib
import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from gosh import _html, _wire
from gosh._connection import Connection
from gosh._errors import from_code
from gosh._progress import progress_bar
from gosh._wire import Id
from gosh.v1 import data_pb2
from gosh.v1.training_service_pb2 import AnalyseRequest

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Classes:
    """A class for every vertex, or a list of them where the labels gave a vertex several.

    `confidence` is the probability that the first is right. `accuracy` tells in percent how often
    it was right for labels that were held out, and `weights` how much each kind of evidence
    counts.
    """

    labels: dict[Id, Any]
    confidence: dict[Id, float]
    accuracy: float
    weights: dict[str, float]

    def to_pandas(self) -> pd.DataFrame:
        """Returns the columns label and confidence, with the ids as the index."""
        return _frame(self.labels, label=self.labels, confidence=self.confidence)

    def __repr__(self) -> str:
        return f"<Classes of {len(self.labels):,} vertices: accuracy {self.accuracy:.1f}%>"


@dataclass(frozen=True, repr=False)
class Communities:
    """Each vertex's community. They are numbered from 0, the largest first."""

    labels: dict[Id, int]
    modularity: float

    @property
    def sizes(self) -> list[int]:
        """The number of vertices in each."""
        return sorted(collections.Counter(self.labels.values()).values(), reverse=True)

    def to_pandas(self) -> pd.DataFrame:
        """Returns the column community, with the ids as the index."""
        return _frame(self.labels, community=self.labels)

    def __repr__(self) -> str:
        return f"<Communities: {len(self.sizes):,}, modularity {self.modularity:.3f}>"


class OddEdges(list[tuple[Id, Id, float]]):
    """(source, target, score), the oddest first."""

    def to_pandas(self) -> pd.DataFrame:
        """Returns the columns source, target and score."""
        import pandas as pd

        return pd.DataFrame(self, columns=["source", "target", "score"])

    def _repr_html_(self) -> str:
        rows = ((str(source), str(target), f"{score:.3f}") for source, target, score in self[:10])
        return _html.table(f"{len(self):,} odd edges", rows, ["source", "target", "score"])


def analyse(
    connection: Connection, request: AnalyseRequest, progress: bool | None
) -> tuple[list[list[Any]], dict[str, float]]:
    """Runs the job, and returns the columns of its table and its figures. Ctrl-C cancels it."""
    columns: dict[str, list[Any]] = {}
    figures: dict[str, float] = {}
    title = str(request.WhichOneof("analysis")).replace("_", " ")
    shown = connection.progress if progress is None else progress
    stream: Any = connection.download(connection.training.Analyse, request)
    with (
        contextlib.closing(stream),
        progress_bar(title, total=100, bar_format="{l_bar}{bar}|", disable=not shown) as bar,
    ):
        for message in stream:
            if message.job.HasField("error"):
                raise from_code(message.job.error.code, message.job.error.message)
            bar.update(max(round(100 * message.job.progress.fraction) - bar.n, 0))
            figures |= message.figures
            for column in message.rows.columns:
                columns.setdefault(column.name, []).extend(_values(column))
    return list(columns.values()), figures


def classes(columns: list[list[Any]], figures: Mapping[str, float], given: Any) -> Classes:
    """Classes travel as text, and get back the types that they were `given` in."""
    ids, names, confidences = columns
    own = {str(label): label for label in _labels_in(given)}
    labels = (
        [own.get(one, one) for one in name] if isinstance(name, list) else own.get(name, name)
        for name in names
    )
    return Classes(
        dict(zip(ids, labels, strict=True)),
        dict(zip(ids, confidences, strict=True)),
        figures["accuracy"],
        {n.removeprefix("weight of "): w for n, w in sorted(figures.items()) if n != "accuracy"},
    )


def _labels_in(given: Any) -> Iterable[Any]:
    """Yields all that a mapping, a frame or a sequence holds, which includes its classes."""
    if isinstance(given, Mapping):
        given = given.values()
    elif hasattr(given, "columns"):
        given = [given[name].to_list() for name in given.columns] if hasattr(given, "iloc") else []
    elif hasattr(given, "tolist"):
        given = given.tolist()
    for item in given if isinstance(given, Iterable) and not isinstance(given, str) else ():
        if isinstance(item, Iterable) and not isinstance(item, str | bytes):
            yield from _labels_in(item)
        else:
            yield item


def _values(column: data_pb2.Column) -> list[Any]:
    if column.numbers:
        return list(np.frombuffer(column.numbers, "<f8").tolist())
    items = _wire.decode_ids(column.ids).tolist()
    if not column.counts:
        return list(items)
    each = iter(items)
    return [list(itertools.islice(each, n)) for n in np.frombuffer(column.counts, "<i4").tolist()]


def _frame(ids: Iterable[Id], **columns: Mapping[Id, Any]) -> pd.DataFrame:
    import pandas as pd

    values = {name: list(column.values()) for name, column in columns.items()}
    return pd.DataFrame(values, index=pd.Index(list(ids), name="id"))
