"""Recommendations for vertices, for visitors, and for everyone into a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gosh import _files, _wire
from gosh._columns import joined_pairs
from gosh._errors import InvalidArgumentError
from gosh._options import Side
from gosh._progress import progress_bar
from gosh._queries import Queries, is_for_each, restrict
from gosh._rankings import Rankings
from gosh._wire import Id, encode_ids, id_array, id_text, slices
from gosh.v1.data_pb2 import SIDE_RIGHT, FileChunk
from gosh.v1.query_service_pb2 import ExportRecommendationsRequest, RecommendLinksRequest


class Recommendations(Queries):
    """The part of `Embedding` that recommends links."""

    def recommend(
        self,
        vertex: Id,
        k: int = 10,
        *,
        candidates: Iterable[Id] | None = None,
        exclude: Iterable[Id] | None = None,
        side: Side | None = None,
    ) -> list[tuple[Id, float]]:
        """Returns (id, score) for the k likeliest links that the vertex does not have yet.

        Only `candidates` are returned, and never `exclude`. In a two-sided graph the answers come
        from the other side. If the two sides share ids, the vertex is taken to be on the left,
        unless `side` is "right" or the name of that column.
        """
        lists = self.recommend_batch([vertex], k, candidates=candidates, exclude=exclude, side=side)
        return lists[0]

    def recommend_batch(
        self,
        vertices: Iterable[Id],
        k: int = 10,
        *,
        candidates: Iterable[Id] | None = None,
        exclude: Iterable[Id] | None = None,
        side: Side | None = None,
        skip_unknown: bool = False,
    ) -> Rankings:
        """Answers `recommend` for many ids. See `most_similar_batch` for `skip_unknown`.

        `exclude` may differ for each: give a dict of lists, or a frame of pairs.
        """
        shared = RecommendLinksRequest(embedding=self._reference, k=self._checked(k))
        excluded = self._excluded(exclude, side)
        restrict(shared, candidates, exclude if excluded is None else None, self._side(side))
        names = id_array(vertices)
        shared.skip_unknown = skip_unknown

        def request(part: slice) -> RecommendLinksRequest:
            message = RecommendLinksRequest(ids=encode_ids(names[part]))
            message.MergeFrom(shared)
            if excluded is not None:
                _add_pairs(message, excluded, map(str, names[part].tolist()))
            return message

        requests = map(request, slices(len(names), self._ranking_batch(k)))
        answers = self._ask(self._connection.queries.RecommendLinks, requests)
        return Rankings(names, [answer.rankings for answer in answers])

    def recommend_for(
        self,
        items: Iterable[Id],
        k: int = 10,
        *,
        candidates: Iterable[Id] | None = None,
        exclude: Iterable[Id] | None = None,
        side: Side | None = None,
    ) -> list[tuple[Id, float]]:
        """Answers `recommend` for a visitor who is not in the graph, and links to `items`."""
        if isinstance(items, Mapping) and len(set(map(str, items.values()))) > 1:
            raise InvalidArgumentError(
                "A visitor's items all count alike, so their weights cannot be used. Give "
                "list(items), or add the visitor with extend."
            )
        request = RecommendLinksRequest(
            embedding=self._reference, baskets=[encode_ids(id_array(items))], k=self._checked(k)
        )
        restrict(request, candidates, exclude, self._side(side))
        (answer,) = self._ask(self._connection.queries.RecommendLinks, [request])
        return _wire.decode_ranking(answer.rankings.ids, answer.rankings.scores)

    def save_recommendations(
        self,
        path: _files.FilePath,
        k: int = 10,
        *,
        candidates: Iterable[Id] | None = None,
        exclude: Iterable[Id] | None = None,
        side: Side | None = None,
        progress: bool | None = None,
    ) -> None:
        """Writes every vertex's list as .csv, .tsv or .parquet: query, rank, id and score.

        In a two-sided graph that is every vertex of the left side, unless `side` is "right".
        """
        target = Path(path).expanduser()
        request = ExportRecommendationsRequest(
            embedding=self._reference, file_name=target.name, k=self._checked(k)
        )
        excluded = self._excluded(exclude, side)
        restrict(request, candidates, exclude if excluded is None else None, self._side(side))
        if excluded is not None:
            _add_pairs(request, excluded, excluded)
        shown = self._connection.progress if progress is None else progress

        def chunks() -> Iterator[FileChunk]:
            method = self._connection.queries.ExportRecommendations
            with progress_bar(f"recommend {self._name}", unit=" lists", disable=not shown) as bar:
                for piece in self._connection.download(method, request):
                    bar.total = piece.total_count
                    bar.update(piece.done_count - bar.n)
                    yield piece.file

        _files.write_chunks(chunks(), target)

    def _excluded(self, exclude: Any, side: Side | None) -> dict[str, list[Id]] | None:
        """Returns exclusions by the text of each vertex, or None if they are one list for all."""
        if not is_for_each(exclude):
            return None
        if isinstance(exclude, Mapping) or len(exclude.shape) == 1:
            return {
                id_text(vertex): id_array([ids] if np.isscalar(ids) else ids).tolist()
                for vertex, ids in exclude.items()
            }
        owners, others = joined_pairs(self._connection, exclude, self._reference)
        if self._side(side) == SIDE_RIGHT:
            owners, others = others, owners
        excluded: dict[str, list[Id]] = {}
        for owner, other in zip(owners.tolist(), others.tolist(), strict=True):
            excluded.setdefault(str(owner), []).append(other)
        return excluded


def _add_pairs(
    request: RecommendLinksRequest | ExportRecommendationsRequest,
    excluded: Mapping[str, list[Id]],
    vertices: Iterable[str],
) -> None:
    pairs = [(vertex, other) for vertex in vertices for other in excluded.get(vertex, ())]
    request.excluded_pairs.sources.CopyFrom(encode_ids(id_array(pair[0] for pair in pairs)))
    request.excluded_pairs.targets.CopyFrom(encode_ids(id_array(pair[1] for pair in pairs)))
