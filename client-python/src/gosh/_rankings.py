"""The answer to a batch of queries."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from gosh import _html, _wire
from gosh._attributes import values_of
from gosh._wire import Floats, Id, IdArray
from gosh.v1 import query_service_pb2

if TYPE_CHECKING:
    import pandas as pd

_SHOWN_LISTS = 10
_SHOWN_RANKS = 5


class Ranking(list[Any]):
    """One list of (id, score), or with `fields` of (id, score, attributes), the best first.

    `fallback` tells whether it is only what is popular.
    """

    fallback = False


def single(message: query_service_pb2.Rankings) -> Ranking:
    """Returns the one list of an answer."""
    ranking = _with_fields(
        _wire.decode_ranking(message.ids, message.scores), list(map(values_of, message.fields))
    )
    ranking.fallback = bool(message.fallback_positions)
    return ranking


def _with_fields(pairs: Iterable[tuple[Id, float]], fields: list[dict[str, Any]]) -> Ranking:
    return Ranking(
        [(*pair, row) for pair, row in zip(pairs, fields, strict=True)] if fields else pairs
    )


class Rankings(Sequence[Ranking]):
    """One list of (id, score) for each query, the best first.

    `ids` and `scores` hold all lists end to end, and `counts` their lengths. A list is shorter
    than k only if there were no more vertices to choose from. `unknown` holds the queries that
    `skip_unknown` passed over, whose lists are empty, and `fallbacks` those that got what is
    popular.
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
        self.fields: list[dict[str, Any]] = [
            values_of(row) for part in parts for row in part.fields
        ]
        self._fell_back = np.zeros(len(self.counts), bool)
        start = 0
        for part in parts:
            self.unknown += queries[start:][part.unknown_positions[:]].tolist()
            self._fell_back[start:][part.fallback_positions[:]] = True
            start += len(part.counts)
        self.fallbacks: list[Id] = queries[self._fell_back].tolist()
        self.ids: IdArray = _wire.join_ids([_wire.decode_ids(part.ids) for part in parts])
        self.scores: Floats = _wire.decode_floats(b"".join(part.scores for part in parts)).copy()
        self._ends = np.cumsum(self.counts)

    def __len__(self) -> int:
        return len(self.counts)

    @overload
    def __getitem__(self, index: int) -> Ranking: ...
    @overload
    def __getitem__(self, index: slice) -> list[Ranking]: ...
    def __getitem__(self, index: int | slice) -> Ranking | list[Ranking]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        part = slice(self._ends[index] - self.counts[index], self._ends[index])
        pairs = zip(self.ids[part].tolist(), self.scores[part].tolist(), strict=True)
        ranking = _with_fields(pairs, self.fields[part])
        ranking.fallback = bool(self._fell_back[index])
        return ranking

    def to_pandas(self) -> pd.DataFrame:
        """Returns the columns query (an id, or a vector's row), rank (from 1), id, score and any
        fields.
        """
        import pandas as pd

        starts = np.repeat(self._ends - self.counts, self.counts)
        frame = pd.DataFrame(
            {
                "query": np.repeat(self._queries, self.counts),
                "rank": np.arange(len(self.ids)) - starts + 1,
                "id": self.ids,
                "score": self.scores,
            }
        )
        if not self.fields:
            return frame
        own = {name: f"{name}_field" for name in frame}
        return frame.join(pd.DataFrame(self.fields).rename(columns=own))

    def _repr_html_(self) -> str:
        rows = (
            [str(query), *(f"{vertex} ({score:.3f})" for vertex, score, *_ in found[:_SHOWN_RANKS])]
            for query, found in zip(self._queries, self[:_SHOWN_LISTS], strict=False)
        )
        ranks = range(1, min(self.counts.max(initial=0), _SHOWN_RANKS) + 1)
        skipped = f", {len(self.unknown):,} of unknown ids" if self.unknown else ""
        caption = f"{len(self):,} lists of up to {self.counts.max(initial=0)}{skipped}"
        return _html.table(caption, rows, ["query", *map(str, ranks)])

    def __repr__(self) -> str:
        return f"<Rankings: {len(self):,} lists of up to {self.counts.max(initial=0)}>"
