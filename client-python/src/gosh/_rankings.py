"""The answer to a batch of queries."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import NDArray

from gosh import _html, _wire
from gosh._wire import Floats, Id, IdArray
from gosh.v1 import query_service_pb2

if TYPE_CHECKING:
    import pandas as pd

_SHOWN_LISTS = 10
_SHOWN_RANKS = 5


class Rankings(Sequence[list[tuple[Id, float]]]):
    """One list of (id, score) for each query, the best first.

    `ids` and `scores` hold all lists end to end, and `counts` their lengths. A list is shorter
    than k only if there were no more vertices to choose from. `unknown` holds the queries that
    `skip_unknown` passed over, whose lists are empty.
    """

    def __init__(
        self,
        queries: IdArray,
        parts: Sequence[query_service_pb2.Rankings],
    ) -> None:
        self._queries = queries
        self.counts: NDArray[np.int64] = np.concatenate(
            [np.array(part.counts[:], dtype=np.int64) for part in parts] or [np.empty(0, np.int64)]
        )
        self.unknown: list[Id] = []
        start = 0
        for part in parts:
            self.unknown += queries[start:][part.unknown_positions[:]].tolist()
            start += len(part.counts)
        self.ids: IdArray = _wire.join_ids([_wire.decode_ids(part.ids) for part in parts])
        self.scores: Floats = _wire.decode_floats(b"".join(part.scores for part in parts)).copy()
        self._ends = np.cumsum(self.counts)

    def __len__(self) -> int:
        return len(self.counts)

    @overload
    def __getitem__(self, index: int) -> list[tuple[Id, float]]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[tuple[Id, float]]]: ...
    def __getitem__(
        self, index: int | slice
    ) -> list[tuple[Id, float]] | list[list[tuple[Id, float]]]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        part = slice(self._ends[index] - self.counts[index], self._ends[index])
        return list(zip(self.ids[part].tolist(), self.scores[part].tolist(), strict=True))

    def to_pandas(self) -> pd.DataFrame:
        """Returns the columns query (an id, or a vector's row), rank (from 1), id and score."""
        import pandas as pd

        starts = np.repeat(self._ends - self.counts, self.counts)
        return pd.DataFrame(
            {
                "query": np.repeat(self._queries, self.counts),
                "rank": np.arange(len(self.ids)) - starts + 1,
                "id": self.ids,
                "score": self.scores,
            }
        )

    def _repr_html_(self) -> str:
        rows = (
            [str(query), *(f"{vertex} ({score:.3f})" for vertex, score in found[:_SHOWN_RANKS])]
            for query, found in zip(self._queries, self[:_SHOWN_LISTS], strict=False)
        )
        ranks = range(1, min(self.counts.max(initial=0), _SHOWN_RANKS) + 1)
        skipped = f", {len(self.unknown):,} of unknown ids" if self.unknown else ""
        caption = f"{len(self):,} lists of up to {self.counts.max(initial=0)}{skipped}"
        return _html.table(caption, rows, ["query", *map(str, ranks)])

    def __repr__(self) -> str:
        return f"<Rankings: {len(self):,} lists of up to {self.counts.max(initial=0)}>"
