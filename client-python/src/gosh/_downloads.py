"""A graph's edges, as the server sends them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from gosh import _wire
from gosh._connection import Connection
from gosh._tables import Table, of_columns
from gosh._wire import Floats, IdArray
from gosh.v1.graph_service_pb2 import StreamEdgesRequest

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Edges:
    """Edges as columns of equal length. A column that the graph lacks is None.

    A graph with times or relations gives each row that it was made of, in order of time. `times`
    are datetime64 in UTC, or numbers if they are a plain order.
    """

    sources: IdArray
    targets: IdArray
    weights: Floats | None = None
    times: NDArray[Any] | None = None
    relations: NDArray[Any] | None = None

    def __len__(self) -> int:
        return len(self.sources)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        """Yields (source, target) or (source, target, weight), as `upload` takes them."""
        columns = (self.sources, self.targets, self.weights)
        return zip(*(column.tolist() for column in columns if column is not None), strict=True)

    def to_pandas(self) -> pd.DataFrame:
        """Returns the columns source and target, and those of weight, time and relation that it
        has.
        """
        import pandas as pd

        return pd.DataFrame(self._columns())

    def __repr__(self) -> str:
        marks = {"weighted": self.weights, "timed": self.times, "related": self.relations}
        words = "".join(f", {word}" for word, column in marks.items() if column is not None)
        return f"<Edges: {len(self):,}{words}>"

    def _columns(self) -> dict[str, Any]:
        names = ("source", "target", "weight", "time", "relation")
        return {name: column for name in names if (column := getattr(self, name + "s")) is not None}

    def _table(self) -> Table | None:
        """Returns what uploads its times and relations too, if it has any."""
        plain = self.times is None and self.relations is None
        return None if plain else of_columns(list(self._columns()), list(self._columns().values()))


def download_edges(connection: Connection, request: StreamEdgesRequest) -> Edges:
    parts = list(connection.download(connection.graphs.StreamEdges, request))
    weights = [_wire.decode_floats(part.weights) for part in parts if part.weights]
    relations = [name for part in parts for name in part.relations]
    nanos = np.frombuffer(b"".join(part.times for part in parts), "<i8")
    return Edges(
        _wire.join_ids([_wire.decode_ids(part.sources) for part in parts]),
        _wire.join_ids([_wire.decode_ids(part.targets) for part in parts]),
        np.concatenate(weights) if weights else None,
        _times(nanos, parts[0].dates) if len(nanos) else None,
        np.array(relations, dtype=object) if relations else None,
    )


def _times(nanos: NDArray[np.int64], dates: bool) -> NDArray[Any]:
    if dates:
        return nanos.astype("datetime64[ns]")
    if not (nanos % 10**9).any():
        return nanos // 10**9
    return np.where(nanos == np.iinfo(np.int64).min, np.nan, nanos / 1e9)
