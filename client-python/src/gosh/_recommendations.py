"""Recommendations for vertices, for visitors, and for everyone into a file, and their reasons."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np

from gosh import _files, _wire
from gosh._attributes import field_names, where_message
from gosh._columns import joined_pairs
from gosh._errors import InvalidArgumentError
from gosh._objects import is_instance
from gosh._options import Direction, Side, given, question_message
from gosh._progress import progress_bar
from gosh._queries import Queries, is_for_each, restrict
from gosh._rankings import Ranking, Rankings, single
from gosh._wire import Id, encode_ids, id_array, id_text, slices
from gosh.v1.data_pb2 import SIDE_LEFT, SIDE_RIGHT, FileChunk, Ids
from gosh.v1.query_service_pb2 import (
    ExplainLinkRequest,
    ExportRecommendationsRequest,
    RecommendLinksRequest,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


class ListOptions(TypedDict, total=False):
    """What a list may hold. See `Embedding.recommend`."""

    candidates: Iterable[Id] | None
    exclude: Any
    where: Mapping[str, Any] | None
    side: Side | None
    relation: str | None
    direction: Direction | None
    repeats: bool
    skip_unknown: bool


class AnswerOptions(ListOptions, total=False):
    """Those, and what an answer carries."""

    fields: Iterable[str] | None
    fallback: Literal["popular"] | None


class Recommendations(Queries):
    """The part of `Embedding` that recommends links."""

    def recommend(self, vertex: Id, k: int = 10, **options: Unpack[AnswerOptions]) -> Ranking:
        """Returns (id, score) for the vertex's k likeliest next links.

        Only `candidates` and vertices whose attributes match `where` are returned, and never
        `exclude`. With `fields`, each entry ends in a dict of those attributes. In a two-sided
        graph the answers come from the other side. If the two sides share ids, the vertex is taken
        to be on the left, unless `side` is "right" or the name of that column.

        `relation` asks for links of one kind, and `direction="in"` for those that lead to the
        vertex. With `repeats`, what it has already may come again.

        `skip_unknown` ignores ids that are no vertex. `fallback="popular"` answers an unknown
        vertex with what is popular, and the list's `fallback` then says so.
        """
        request = self._request(RecommendLinksRequest, k, options, [id_text(vertex)])
        request.ids.texts.append(id_text(vertex))
        return self._one_list(request)

    def recommend_batch(
        self, vertices: Iterable[Id], k: int = 10, **options: Unpack[AnswerOptions]
    ) -> Rankings:
        """Answers `recommend` for many ids. See `most_similar_batch` for `skip_unknown`.

        `exclude` may differ for each: give a dict of lists, or a frame of pairs.
        """
        excluded = self._excluded(options)
        for_all = options if excluded is None else {**options, "exclude": None}
        shared = self._request(RecommendLinksRequest, k, for_all)
        names = id_array(vertices)

        def request(part: slice) -> RecommendLinksRequest:
            message = RecommendLinksRequest(ids=encode_ids(names[part]))
            message.MergeFrom(shared)
            if excluded is not None:
                _add_pairs(message, excluded, map(str, names[part].tolist()))
            return message

        size = self._ranking_batch(k * (1 + 20 * len(shared.fields)))
        self._await_link_model()
        answers = self._ask(
            self._connection.queries.RecommendLinks, map(request, slices(len(names), size))
        )
        return Rankings(names, [answer.rankings for answer in answers])

    def recommend_for(
        self, items: Iterable[Id], k: int = 10, **options: Unpack[AnswerOptions]
    ) -> Ranking:
        """Answers `recommend` for a visitor who is not in the graph, and took `items` in this
        order.

        A dict, or a Series from value_counts, gives each item a weight.
        """
        request = self._request(RecommendLinksRequest, k, options)
        weighted: Any = items
        if is_instance(items, "pandas", "Series") and weighted.name in ("weight", "count"):
            weighted = weighted.to_dict()
        if isinstance(weighted, Mapping):
            weights = [1 if isinstance(w, Mapping) else w for w in weighted.values()]
            request.basket_weights.extend(_wire.float_array(weights, "weights").tolist())
        request.baskets.append(encode_ids(id_array(weighted)))
        return self._one_list(request)

    def related(self, item: Id, k: int = 10, **options: Unpack[AnswerOptions]) -> Ranking:
        """Returns what those who took an item also took. `side` is the item's: by default the
        right.
        """
        return self.recommend_for([item], k, **self._turned(options))

    def popular(self, k: int = 10, **options: Unpack[AnswerOptions]) -> Ranking:
        """Returns what is popular, lately if there are times, each with its share of the links.

        `side` is that of the answers: by default the right.
        """
        request = self._request(RecommendLinksRequest, k, self._turned(options))
        request.popular_fallback = True
        request.baskets.append(Ids())
        return Ranking(self._one_list(request))

    def explain(
        self,
        vertex: Id,
        target: Id,
        k: int = 3,
        *,
        side: Side | None = None,
        relation: str | None = None,
        direction: Direction | None = None,
        repeats: bool = False,
    ) -> list[tuple[Any, float]]:
        """Tells why `target` is recommended for a vertex, in up to k reasons.

        Each is one of the vertex's neighbours, with the share of the score that is lost without
        it. With a `relation`, each is a path such as ("a", "treats", "b", "~causes", "c") with
        how often one of its kind leads to an answer, unless there is none. ~ marks a step against
        a fact.
        """
        request = ExplainLinkRequest(
            embedding=self._reference,
            source=id_text(vertex),
            target=id_text(target),
            k=self._checked(k),
            side=self._side(side),
            question=question_message(relation, direction, repeats),
        )
        answer = self._connection.read(self._connection.queries.ExplainLink, request)
        paths = []
        for path in answer.paths:
            words: list[Any] = [None] * (2 * len(path.steps) + 1)
            words[::2] = _wire.decode_ids(path.ids).tolist()
            words[1::2] = ["~" * step.inward + step.relation for step in path.steps]
            paths.append((tuple(words), path.confidence))
        return paths or list(single(answer.reasons))

    def save_recommendations(
        self,
        path: _files.FilePath,
        k: int = 10,
        *,
        progress: bool | None = None,
        **options: Unpack[ListOptions],
    ) -> None:
        """Writes every vertex's list as .csv, .tsv or .parquet: query, rank, id and score.

        In a two-sided graph that is every vertex of the left side, unless `side` is "right".
        """
        target = Path(path).expanduser()
        request = self._request(ExportRecommendationsRequest, k, options)
        request.file_name = target.name
        shown = self._connection.progress if progress is None else progress
        if shown:
            self._await_link_model()

        def chunks() -> Iterator[FileChunk]:
            method = self._connection.queries.ExportRecommendations
            with progress_bar(f"recommend {self._name}", unit=" lists", disable=not shown) as bar:
                for piece in self._connection.download(method, request):
                    bar.total = piece.total_count
                    bar.update(piece.done_count - bar.n)
                    yield piece.file

        _files.write_chunks(chunks(), target)

    def _one_list(self, request: RecommendLinksRequest) -> Ranking:
        self._await_link_model()
        answer = self._connection.read(self._connection.queries.RecommendLinks, request)
        return single(answer.rankings)

    def _request(
        self, kind: Any, k: int, options: Mapping[str, Any], vertices: Iterable[str] | None = None
    ) -> Any:
        """Returns a request with all but whom it is for. Only `vertices` get their own
        exclusions.
        """
        answers = kind is RecommendLinksRequest
        chosen = given(options, (AnswerOptions if answers else ListOptions).__annotations__)
        request = kind(
            embedding=self._reference,
            k=self._checked(k),
            question=question_message(
                chosen.get("relation"), chosen.get("direction"), chosen.get("repeats", False)
            ),
            where=where_message(chosen.get("where")),
            skip_unknown=chosen.get("skip_unknown"),
        )
        if chosen.get("fallback", "popular") != "popular":
            raise InvalidArgumentError(f"fallback must be popular, not {chosen['fallback']!r}.")
        if answers:
            request.popular_fallback = "fallback" in chosen
            request.fields.extend(field_names(chosen.get("fields")))
        excluded = self._excluded(chosen) if vertices or not answers else None
        exclude = chosen.get("exclude") if excluded is None else None
        restrict(request, chosen.get("candidates"), exclude, self._side(chosen.get("side")))
        if excluded is not None:
            _add_pairs(request, excluded, vertices or excluded)
        return request

    def _turned(self, options: Mapping[str, Any]) -> Any:
        """Turns the side of the answers, in some options, into the side that asks."""
        sides = {SIDE_LEFT: "right", SIDE_RIGHT: "left"}
        return {**options, "side": sides.get(self._side(options.get("side")))}

    def _excluded(self, options: Mapping[str, Any]) -> dict[str, list[Id]] | None:
        """Returns exclusions by the text of each vertex, or None if they are one list for all."""
        exclude: Any = options.get("exclude")
        if not is_for_each(exclude):
            return None
        if isinstance(exclude, Mapping) or len(exclude.shape) == 1:
            return {
                id_text(vertex): id_array([ids] if np.isscalar(ids) else ids).tolist()
                for vertex, ids in exclude.items()
            }
        owners, others = joined_pairs(self._connection, exclude, self._reference)
        if self._side(options.get("side")) == SIDE_RIGHT or options.get("direction") == "in":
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
