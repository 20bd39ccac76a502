"""The questions that an embedding answers, cut into batches within the server's limits."""

from __future__ import annotations

import concurrent.futures
import itertools
import operator
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gosh import _wire
from gosh._attributes import attribute_chunks, field_names, values_of, where_message
from gosh._columns import pair_columns
from gosh._connection import Connection, Request
from gosh._errors import AbortedError, InvalidArgumentError
from gosh._objects import is_boxed_scalar, is_instance, is_list
from gosh._options import Metric, Scorer, Side, enum_number, side_named
from gosh._progress import progress_bar
from gosh._rankings import Ranking, Rankings, single
from gosh._wire import Floats, Id, IdArray, encode_ids, id_array, slices
from gosh.v1 import data_pb2, embedding_pb2
from gosh.v1 import query_service_pb2 as query_pb2
from gosh.v1.data_pb2 import Ids
from gosh.v1.embedding_service_pb2 import (
    FindUnknownIdsRequest,
    GetAttributesRequest,
    GetEmbeddingRequest,
    GetVectorsRequest,
    GetVectorsResponse,
    SetAttributesHeader,
    SetAttributesRequest,
)

if TYPE_CHECKING:
    import grpc

Answer = TypeVar(
    "Answer",
    GetVectorsResponse,
    query_pb2.FindSimilarResponse,
    query_pb2.RecommendLinksResponse,
    query_pb2.ScoreLinksResponse,
)

_VECTOR_BYTES_AT_ONCE = 8 << 20


class Queries:
    """The part of `Embedding` that asks for vectors, neighbours and link scores."""

    def __init__(
        self, connection: Connection, message: embedding_pb2.Embedding, reference: str | None
    ) -> None:
        self._connection = connection
        self._message = message
        self._has_answered = False
        self._name = message.name.removeprefix("embeddings/")
        # What requests name. Unless it is given, that is this one embedding and no later one.
        self._reference = reference or f"{self._name}@{message.lineage_uid or message.uid}"

    def vectors(
        self, ids: Iterable[Id], *, side: Side | None = None, skip_unknown: bool = False
    ) -> Floats:
        """Returns one row for each id, in the order given.

        `side` tells whose ids they are, in a bipartite graph whose two sides share ids. With
        `skip_unknown`, an id that is no vertex gets a row of NaN instead of raising.
        """
        sought = self._side(side)
        wanted = id_array(ids)
        answers = self._ask(
            self._connection.embeddings.GetVectors,
            (
                GetVectorsRequest(
                    embedding=self._reference,
                    ids=encode_ids(wanted[part]),
                    side=sought,
                    skip_unknown=skip_unknown,
                )
                for part in slices(len(wanted), self._vector_batch(self._message.dimension))
            ),
        )
        rows = [_wire.decode_vectors(answer.vectors) for answer in answers]
        return np.concatenate(rows or [np.empty((0, self._message.dimension), np.float32)])

    def unknown(self, ids: Iterable[Id], *, side: Side | None = None) -> list[Id]:
        """Returns those of some ids that are no vertex, in the order given."""
        asked = id_array(ids)
        return list(asked[~self._known(asked, side)].tolist())

    def similarity(self, a: Id, b: Id, *, side: Side | None = None) -> float:
        """Returns the cosine of two vertices' vectors."""
        first, second = _unit(self.vectors([a, b], side=side))
        return float(np.clip(first @ second, -1, 1))

    def most_similar(
        self,
        query: Id | ArrayLike | None = None,
        k: int = 10,
        *,
        positive: Id | Iterable[Id | ArrayLike] = (),
        negative: Id | Iterable[Id | ArrayLike] = (),
        metric: Metric = "cosine",
        exact: bool = False,
        candidates: Iterable[Id] | None = None,
        exclude: Iterable[Id] | None = None,
        side: Side | None = None,
        where: Mapping[str, Any] | None = None,
        fields: Iterable[str] | None = None,
        skip_unknown: bool = False,
    ) -> Ranking:
        """Returns the k nearest (id, score) to a vertex, which is left out, or to a vector.

        The score is the cosine, the dot product or the Euclidean distance. `exact` scans every
        vector instead of asking the index. Only `candidates` are returned, and never `exclude`.
        `side` keeps the answer to the "left" or "right" side of a two-sided graph. `where`,
        `fields` and `skip_unknown` are as for `recommend`.

        As in gensim, `positive` and `negative` are ids or vectors whose directions are added and
        subtracted to make the query. Their vertices are left out of the answer.
        """
        added, subtracted = _terms(positive), _terms(negative)
        if added or subtracted:
            added += [] if query is None else [query]
            named = [term for term in added + subtracted if not _is_vector(term)]
            query = self._direction(added, subtracted, side)
            exclude = [*(() if exclude is None else _flat(exclude)), *named]
        elif query is None:
            raise InvalidArgumentError("Give a query, or positive or negative.")
        request = self._similarity(k, metric, exact, candidates, exclude, side, where, fields)
        request.skip_unknown = skip_unknown
        if isinstance(query, str | int) or not _is_vector(query):
            request.ids.texts.append(_wire.id_text(query))
        else:
            request.vectors.CopyFrom(_wire.encode_vectors(_wire.matrix(_one_vector(query))))
        answer = self._connection.read(self._connection.queries.FindSimilar, request)
        return single(answer.rankings)

    def most_similar_batch(
        self,
        queries: Iterable[Id] | ArrayLike,
        k: int = 10,
        *,
        metric: Metric = "cosine",
        exact: bool = False,
        candidates: Iterable[Id] | None = None,
        exclude: Iterable[Id] | None = None,
        side: Side | None = None,
        where: Mapping[str, Any] | None = None,
        fields: Iterable[str] | None = None,
        skip_unknown: bool = False,
    ) -> Rankings:
        """Answers `most_similar` for each of many ids, or for each row of a matrix.

        With `skip_unknown`, an id that is no vertex gets an empty list, and is in the result's
        `unknown`.
        """
        shared = self._similarity(k, metric, exact, candidates, exclude, side, where, fields)
        shared.skip_unknown = skip_unknown
        batch: Any = queries if hasattr(queries, "__len__") else list(queries)  # type: ignore[arg-type]
        size = self._ranking_batch(k * (1 + 20 * len(shared.fields)))
        if getattr(batch, "ndim", 1) > 1 or _is_vector(next(iter(batch), None)):
            rows = _wire.matrix(batch)
            names = np.arange(len(rows))
            requests = [
                query_pb2.FindSimilarRequest(vectors=_wire.encode_vectors(rows[part]))
                for part in slices(len(rows), min(size, self._vector_batch(rows.shape[1])))
            ]
        else:
            names = id_array(batch)
            requests = [
                query_pb2.FindSimilarRequest(ids=encode_ids(names[part]))
                for part in slices(len(names), size)
            ]
        for request in requests:
            request.MergeFrom(shared)
        answers = self._ask(self._connection.queries.FindSimilar, requests)
        return Rankings(names, [answer.rankings for answer in answers])

    def score_links(
        self,
        pairs: Any,
        *,
        scorer: Scorer | None = None,
        relation: str | None = None,
        skip_unknown: bool = False,
    ) -> Floats:
        """Returns the probability of a link for each pair of an iterable, array or data frame.

        The `combined` scorer looks at the vectors and the graph, and is the default. `hadamard`
        is the paper's, which looks at the vectors alone. With `skip_unknown`, a pair with an id
        that is no vertex scores NaN instead of raising. With a `relation`, a pair's score is what
        `recommend` gives it.
        """
        if scorer != "hadamard":
            self._await_link_model()
        columns = pair_columns(self._connection, pairs, self._reference)
        chosen = enum_number(query_pb2.Scorer, "scorer", scorer)
        answers = self._ask(
            self._connection.queries.ScoreLinks,
            (
                query_pb2.ScoreLinksRequest(
                    embedding=self._reference,
                    sources=encode_ids(sources[part]),
                    targets=encode_ids(targets[part]),
                    scorer=chosen,
                    relation=None if relation is None else str(relation),
                    skip_unknown=skip_unknown,
                )
                for sources, targets in columns
                for part in slices(len(sources), self._connection.limits.batch_size)
            ),
        )
        return _wire.decode_floats(b"".join(answer.probabilities for answer in answers)).copy()

    def set_attributes(self, table: Any, *, side: Side | None = None) -> None:
        """Describes vertices by titles, categories, lists, numbers and flags, with no retraining.

        `table` has a row for each id: a file, a frame, records, or a dict of dicts. Its cells
        replace those that the ids had in its columns. An id need not be a vertex yet. `side`
        tells whose ids they are, if the table does not.
        """
        header = SetAttributesHeader(embedding=self._reference, side=self._side(side))
        requests = itertools.chain(
            [SetAttributesRequest(header=header)],
            (SetAttributesRequest(chunk=chunk) for chunk in attribute_chunks(table)),
        )
        self._connection.upload(self._connection.embeddings.SetAttributes, requests)

    def attributes(
        self, ids: Iterable[Id], *, side: Side | None = None, skip_unknown: bool = False
    ) -> list[dict[str, Any]]:
        """Returns the attributes of each id, without those that it lacks."""
        wanted, found = id_array(ids), []
        for part in slices(len(wanted), min(self._connection.limits.batch_size, 4096)):
            request = GetAttributesRequest(
                embedding=self._reference,
                ids=encode_ids(wanted[part]),
                side=self._side(side),
                skip_unknown=skip_unknown,
            )
            answer = self._connection.read(self._connection.embeddings.GetAttributes, request)
            found += [values_of(row) for row in answer.attributes]
        return found

    def _await_link_model(self) -> None:
        """Shows how far the link model has come, if the first answer has to wait for it."""
        if self._has_answered or not self._connection.progress:
            return
        self._has_answered = True
        if self._describe().link_model_state != embedding_pb2.BUILD_STATE_PENDING:
            return
        # A query starts the fitting at once, and ends with it.
        request = query_pb2.ScoreLinksRequest(embedding=self._reference)
        pool = concurrent.futures.ThreadPoolExecutor(1)
        waiting = pool.submit(self._connection.read, self._connection.queries.ScoreLinks, request)
        pool.shutdown(wait=False)
        layout = "{l_bar}{bar}| {elapsed}"
        with progress_bar("fit the link model", total=100, bar_format=layout) as bar:
            while not concurrent.futures.wait([waiting], timeout=0.2).done:
                bar.update(max(round(100 * self._describe().link_model_fraction) - bar.n, 0))
            bar.update(100 - bar.n)

    def _known(self, ids: IdArray, side: Side | None) -> NDArray[np.bool_]:
        known = np.ones(len(ids), bool)
        sought = self._side(side)
        for part in slices(len(ids), self._connection.limits.batch_size):
            request = FindUnknownIdsRequest(
                embedding=self._reference, ids=encode_ids(ids[part]), side=sought
            )
            answer = self._connection.read(self._connection.embeddings.FindUnknownIds, request)
            known[part][answer.positions[:]] = False
        return known

    def _direction(self, added: list[Any], subtracted: list[Any], side: Side | None) -> Floats:
        """Returns the mean direction of ids and vectors, with the subtracted ones reversed."""
        terms = added + subtracted
        fetched = iter(self.vectors([term for term in terms if not _is_vector(term)], side=side))
        rows = _unit(_wire.matrix([term if _is_vector(term) else next(fetched) for term in terms]))
        rows[len(added) :] *= -1
        mean: Floats = rows.mean(axis=0)
        return mean

    def _similarity(
        self,
        k: int,
        metric: Metric,
        exact: bool,
        candidates: Iterable[Id] | None,
        exclude: Iterable[Id] | None,
        side: Side | None,
        where: Mapping[str, Any] | None,
        fields: Iterable[str] | None,
    ) -> query_pb2.FindSimilarRequest:
        request = query_pb2.FindSimilarRequest(embedding=self._reference, k=self._checked(k))
        if metric != "cosine":
            request.metric = enum_number(query_pb2.Metric, "metric", metric)
        if (matching := where_message(where)) is not None:
            request.where.CopyFrom(matching)
        request.fields.extend(field_names(fields))
        if exact:
            request.exact = True
        restrict(request, candidates, exclude, self._side(side))
        return request

    def _side(self, name: Side | None) -> data_pb2.Side:
        return side_named(name, self._message.source_column, self._message.target_column)

    def _checked(self, k: int) -> int:
        """Refuses a k that the message cannot hold. The server checks the others."""
        if abs(k := operator.index(k)) >= 2**31:
            raise InvalidArgumentError(f"k must be from 1 to {self._connection.limits.k}, not {k}.")
        return k

    def _ranking_batch(self, k: int) -> int:
        limits = self._connection.limits
        return min(limits.batch_size, limits.result_count // max(k, 1))

    def _vector_batch(self, dimension: int) -> int:
        return min(self._connection.limits.batch_size, _VECTOR_BYTES_AT_ONCE // (4 * dimension))

    def _ask(
        self, method: grpc.UnaryUnaryMultiCallable[Request, Answer], requests: Iterable[Request]
    ) -> list[Answer]:
        answers = [self._connection.read(method, request) for request in requests]
        versions = {answer.embedding_uid for answer in answers}
        if len(versions) > 1 and not self._was_only_edited():
            raise AbortedError(f"Embedding {self._name!r} was replaced during the batch.")
        return answers

    def _describe(self) -> embedding_pb2.Embedding:
        request = GetEmbeddingRequest(name=self._reference)
        return self._connection.read(self._connection.embeddings.GetEmbedding, request)

    def _was_only_edited(self) -> bool:
        """Edits leave the vectors alone, so the parts of a batch still belong together."""
        return self._describe().trained_uid == self._message.trained_uid


def restrict(
    request: query_pb2.FindSimilarRequest
    | query_pb2.RecommendLinksRequest
    | query_pb2.ExportRecommendationsRequest,
    candidates: Iterable[Id] | None,
    exclude: Iterable[Id] | None,
    side: data_pb2.Side,
) -> None:
    """Fills in the fields that say which vertices an answer may hold."""
    if candidates is not None:
        _fill(request.candidates, candidates)
    if exclude is not None:
        _fill(request.exclusions, exclude)
    request.side = side


def _fill(field: Ids, ids: Iterable[Id]) -> None:
    # An empty list of candidates must arrive as empty, and not as no list.
    field.SetInParent()
    field.MergeFrom(encode_ids(_flat(ids)))


def _flat(ids: Iterable[Id]) -> IdArray:
    if is_for_each(ids):
        raise InvalidArgumentError(
            "Expected one list of ids for all queries. Only the exclusions of recommend, "
            "recommend_batch and save_recommendations can be given for each vertex."
        )
    return id_array(ids)


def is_for_each(ids: Any) -> bool:
    """Whether ids are given for each vertex: as a dict or Series of lists, or as pairs."""
    if isinstance(ids, Mapping):
        return not all(isinstance(value, Mapping) for value in ids.values())  # NetworkX's nodes
    if is_instance(ids, "pandas", "Series"):
        return ids.dtype == object and any(map(is_list, ids))
    return getattr(ids, "shape", ())[1:] > (1,)


def _one_vector(query: Any) -> Floats:
    rows = np.atleast_2d(_wire.float_array(query, "query's values"))
    if len(rows) > 1:
        raise InvalidArgumentError(
            f"Expected one vector, not shape {rows.shape}. For many, call most_similar_batch."
        )
    return rows


def _terms(given: Any) -> list[Any]:
    """Takes several ids or vectors, or one id, or one vector as an array of floats."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable) or is_boxed_scalar(given):
        return [given]
    one_vector = isinstance(given, np.ndarray) and given.ndim == 1 and given.dtype.kind == "f"
    return [given] if one_vector else list(given)


def _unit(rows: Floats) -> Floats:
    unit: Floats = rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-30)
    return unit


def _is_vector(value: Any) -> bool:
    """Tells a vector from an id. A tuple without floats is an id, as in NetworkX's grids."""
    if isinstance(value, tuple):
        return any(isinstance(item, float | np.floating) for item in value)
    if isinstance(value, list) and value and isinstance(value[0], str):
        raise TypeError("Expected one id or one vector. For many, call most_similar_batch.")
    return isinstance(value, list) or getattr(value, "ndim", 0) > 0
