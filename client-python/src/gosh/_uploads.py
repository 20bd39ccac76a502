"""What a user hands over, as the messages that carry it."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from gosh import _files, _wire
from gosh._columns import table_chunks
from gosh._connection import Connection
from gosh._downloads import Edges
from gosh._edges import edge_columns, has_sides, is_directed, own_vertices, sided_ids
from gosh._errors import InvalidArgumentError, warn
from gosh._features import feature_chunks
from gosh._objects import is_instance
from gosh._options import ReadOptions, given, read_message
from gosh._tables import Table, as_table, with_index
from gosh._wire import Id, IdArray, encode_ids, id_array, slices
from gosh.v1 import data_pb2, graph_pb2, options_pb2
from gosh.v1.embedding_service_pb2 import ImportEmbeddingRequest
from gosh.v1.graph_service_pb2 import GraphChunk, UploadGraphHeader, UploadGraphRequest

Vertices: TypeAlias = Iterable[Id] | Mapping[str, Iterable[Id]]

_IDS_PER_CHUNK = 1 << 15
_IN_MEMORY_OPTIONS = {
    "directed",
    "bipartite",
    "weighted",
    "source_column",
    "target_column",
    "weight_column",
    "time_column",
    "day_first",
    "relation_column",
    "matrix",
}


def upload(
    connection: Connection,
    header: UploadGraphHeader,
    graph: Any,
    vertices: Vertices | None,
    options: ReadOptions,
    features: Any = None,
    like: str | None = None,
) -> graph_pb2.Graph:
    """Sends a graph, and warns of its notices. `like` is a graph whose columns it has."""
    reading, chunks = graph_chunks(
        connection, graph, vertices, options, features=features, added_to=like
    )
    header.read_options.CopyFrom(reading)
    requests = itertools.chain(
        [UploadGraphRequest(header=header)], (UploadGraphRequest(chunk=chunk) for chunk in chunks)
    )
    message = connection.upload(connection.graphs.UploadGraph, requests)
    for notice in message.report.notices:
        warn(notice)
    return message


def graph_chunks(
    connection: Connection,
    graph: Any,
    vertices: Vertices | None,
    options: ReadOptions,
    *,
    features: Any = None,
    added_to: str | None = None,
) -> tuple[options_pb2.ReadOptions, Iterator[GraphChunk]]:
    """Returns the options for the server, and the chunks of a file or of edges."""
    reading, chunks = _chunks(connection, graph, vertices, options, added_to)
    own_ids = None if features is None or options.get("bipartite") else own_vertices(graph, options)
    return reading, itertools.chain(chunks, feature_chunks(features, own_ids))


def _chunks(
    connection: Connection,
    graph: Any,
    vertices: Vertices | None,
    options: ReadOptions,
    added_to: str | None,
) -> tuple[options_pb2.ReadOptions, Iterator[GraphChunk]]:
    if _files.is_file(graph):
        if vertices is not None:
            raise InvalidArgumentError("vertices= goes with edges in memory, not with a file.")
        return read_message(options), (GraphChunk(file=part) for part in _files.read_chunks(graph))
    if unused := given(options, ReadOptions.__annotations__).keys() - _IN_MEMORY_OPTIONS:
        raise InvalidArgumentError(f"{min(unused)}= goes with a file, not with edges in memory.")
    directed = options.get("directed")
    if directed is None:
        directed = is_directed(graph)
    bipartite = options.get("bipartite")
    listed = None if vertices is None else _listed(vertices, bool(added_to or bipartite))
    if bipartite is None and added_to is None:
        bipartite = has_sides(graph)
    reading = read_message(
        {"directed": directed, "bipartite": bipartite, "day_first": options.get("day_first")}
    )
    declared = _vertex_chunks([own_vertices(graph, options), listed])
    edges = edge_columns(graph, options)
    if isinstance(edges, Table):
        rows = table_chunks(connection, edges, options, reading, added_to)
        return reading, itertools.chain(declared, rows)
    if options.get("matrix"):
        raise InvalidArgumentError(
            "Give a matrix as a frame, or as scipy.sparse.csr_array(matrix)."
        )
    return reading, itertools.chain(declared, _edge_chunks(edges))


def _listed(vertices: Vertices, may_have_sides: bool) -> IdArray:
    # Any other mapping stands for its keys, as NetworkX's view of nodes does.
    if isinstance(vertices, dict) and vertices and vertices.keys() <= {"left", "right"}:
        if not may_have_sides:
            raise InvalidArgumentError("vertices= by side goes with bipartite=True.")
        return sided_ids(vertices)
    return id_array(vertices)


def _vertex_chunks(lists: Iterable[IdArray | None]) -> Iterator[GraphChunk]:
    for ids in lists:
        if ids is not None:
            for part in slices(len(ids), _IDS_PER_CHUNK):
                yield GraphChunk(vertices=encode_ids(ids[part]))


def _edge_chunks(pieces: Iterable[Edges]) -> Iterator[GraphChunk]:
    for edges in pieces:
        for part in slices(len(edges), _IDS_PER_CHUNK):
            yield GraphChunk(
                edges=data_pb2.Edges(
                    sources=encode_ids(edges.sources[part]),
                    targets=encode_ids(edges.targets[part]),
                    weights=b"" if edges.weights is None else edges.weights[part].tobytes(),
                )
            )


def vector_chunks(vectors: Any, ids: Iterable[Any] | None) -> Iterator[ImportEmbeddingRequest]:
    if _files.is_file(vectors):
        if ids is not None:
            raise InvalidArgumentError("ids= goes with vectors in memory, not with a file.")
        yield from (ImportEmbeddingRequest(file=part) for part in _files.read_chunks(vectors))
        return
    if ids is None and (table := _table_of_vectors(vectors)) is not None:
        yield from (ImportEmbeddingRequest(table=rows) for rows in table.messages())
        return
    if hasattr(vectors, "index_to_key"):
        vectors, own_ids = vectors.vectors, vectors.index_to_key
    else:
        own_ids = vectors.index if is_instance(vectors, "pandas", "DataFrame") else None
    rows = _wire.matrix(vectors)
    names = id_array(next(each for each in (ids, own_ids, range(len(rows))) if each is not None))
    if len(names) != len(rows):
        raise InvalidArgumentError(f"There are {len(names)} ids for {len(rows)} vectors.")
    for part in slices(len(rows), min(_IDS_PER_CHUNK, _wire.CHUNK_BYTES // (4 * rows.shape[1]))):
        yield ImportEmbeddingRequest(
            rows=data_pb2.Rows(
                ids=encode_ids(names[part]), vectors=_wire.encode_vectors(rows[part])
            )
        )


def _table_of_vectors(vectors: Any) -> Table | None:
    """Returns a frame in which the server has to find the ids, or None if it is a bare matrix."""
    if not is_instance(vectors, "pandas", "DataFrame"):
        return as_table(vectors)
    floats = all(dtype.kind == "f" for dtype in vectors.dtypes)
    named = any(str(label).lower().endswith("id") for label in vectors.columns)
    return None if floats and not named else with_index(vectors)
