"""A graph on the server, and its hierarchy."""

from __future__ import annotations

import contextlib
import datetime
import uuid
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from gosh import _html, _reports, _uploads, _wire
from gosh._connection import Connection
from gosh._downloads import Edges, download_edges
from gosh._embedding import Embedding, embedding_job, evaluation_job
from gosh._evaluation import Evaluation
from gosh._job import Job
from gosh._labels import labels_message
from gosh._options import (
    Direction,
    Side,
    TrainingOptions,
    question_message,
    side_named,
    training_message,
)
from gosh._wire import Id
from gosh.v1 import data_pb2, graph_pb2
from gosh.v1 import graph_service_pb2 as service_pb2
from gosh.v1 import training_service_pb2 as training_pb2

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Graph:
    """A graph that is stored on the server under a name.

    One from `Client.upload` stands for that upload, and its calls raise once another has taken the
    name. One from `Client.graph` follows the name.
    """

    def __init__(
        self, connection: Connection, message: graph_pb2.Graph, reference: str | None = None
    ) -> None:
        self._connection = connection
        self._reference = reference or f"{message.name}@{message.uid}"
        self._message = message

    @property
    def name(self) -> str:
        """What `Client.graph` finds it by."""
        return self._message.name.removeprefix("graphs/")

    @property
    def num_vertices(self) -> int:
        """The number of vertices, isolated ones included."""
        return self._message.vertex_count

    @property
    def num_edges(self) -> int:
        """The number of distinct edges, without loops. An undirected edge counts once."""
        return self._message.edge_count

    @property
    def directed(self) -> bool:
        """Whether edges have a direction."""
        return self._message.directed

    @property
    def weighted(self) -> bool:
        """Whether edges have weights."""
        return self._message.weighted

    @property
    def report(self) -> _reports.ReadReport:
        """How the upload was read, and what was found in it."""
        return _reports.read_report(self._message.report)

    def embed(
        self,
        name: str | None = None,
        *,
        replace: bool = False,
        progress: bool | None = None,
        **options: Unpack[TrainingOptions],
    ) -> Embedding:
        """Trains a vector for each vertex. Ctrl-C cancels the job.

        The result replaces any embedding called `name`, which is the graph's by default. One
        that has been edited is only replaced with `replace`, as its edits are then lost.
        """
        return self.start_embed(name, replace=replace, **options).result(progress=progress)

    def start_embed(
        self, name: str | None = None, *, replace: bool = False, **options: Unpack[TrainingOptions]
    ) -> Job[Embedding]:
        """Starts `embed` and returns at once."""
        request = training_pb2.EmbedRequest(
            graph=self._reference,
            embedding=name,
            options=training_message(options),
            replace=replace,
        )
        job = self._connection.write(self._connection.training.Embed, request)
        return embedding_job(self._connection, job)

    def coarsen(
        self, *, progress: bool | None = None, **options: Unpack[TrainingOptions]
    ) -> Hierarchy:
        """Builds the hierarchy that a run with these options trains on. The server keeps it."""
        request = service_pb2.CoarsenRequest(
            graph=self._reference, options=training_message(options)
        )
        job = Job(
            self._connection,
            self._connection.write(self._connection.graphs.Coarsen, request),
            lambda done: Hierarchy(self._connection, self.name, done.hierarchy, options),
        )
        return job.result(progress=progress)

    def evaluate(
        self,
        labels: Any = None,
        *,
        k: int | None = None,
        holdout: str | datetime.timedelta | None = None,
        test: Any = None,
        side: Side | None = None,
        relation: str | None = None,
        direction: Direction | None = None,
        repeats: bool = False,
        progress: bool | None = None,
        **options: Unpack[TrainingOptions],
    ) -> Evaluation:
        """Hides some edges, learns from the rest, and measures how well they are predicted.

        Those are the latest tenth if there are times, and otherwise a random fifth. `holdout` is
        "random", "last" for each vertex's last event, or a duration such as "7d". `test` is your
        own test edges.

        `labels` adds the F1 of classifying vertices. It is a frame, a mapping or Series from id to
        a class or a list of classes, an iterable of (id, class), or an array with the classes of
        the ids 0, 1, 2 and so on. `k` adds the recall and NDCG of that many recommendations, beside
        baselines. `side`, `relation`, `direction` and `repeats` are as for `Embedding.recommend`.
        """
        numbered = range(self.num_vertices)
        request = training_pb2.EvaluateRequest(
            graph=self._reference,
            options=training_message(options),
            labels=None if labels is None else labels_message(labels, lambda: numbered),
            k=k,
            holdout=f"{holdout.total_seconds():f}s"
            if isinstance(holdout, datetime.timedelta)
            else holdout,
            side=self._side(side),
            question=question_message(relation, direction, repeats),
        )
        with self._test_graph(test) as name:
            request.test_graph = name or ""
            job = evaluation_job(self._connection, request)
        return job.result(progress=progress)

    def estimate(self, **options: Unpack[TrainingOptions]) -> _reports.Estimate:
        """Tells what memory `embed` would need, without running it."""
        request = training_pb2.EstimateRequest(
            graph=self._reference, options=training_message(options)
        )
        return _reports.estimate(self._connection.read(self._connection.training.Estimate, request))

    def edges(self, *, distinct: bool = False) -> Edges:
        """Downloads the edges, an undirected one once.

        With times or relations that is every row, in order of time, unless `distinct` is set.
        """
        request = service_pb2.StreamEdgesRequest(graph=self._reference, events=not distinct)
        return download_edges(self._connection, request)

    def erase(
        self, vertices: Iterable[Id], *, side: Side | None = None, progress: bool | None = None
    ) -> None:
        """Removes vertices from this graph, and from every embedding of a graph of its name."""
        request = training_pb2.EraseRequest(
            graph=self.name,
            vertices=_wire.encode_ids(_wire.id_array(vertices)),
            side=self._side(side),
        )
        message = self._connection.write(self._connection.training.Erase, request)
        left = Job(self._connection, message, lambda done: done.graph).result(progress=progress)
        self._message = left if left.uid else self._message

    def delete(self) -> None:
        """Deletes the graph and its hierarchy from the server. Its embeddings stay."""
        request = service_pb2.DeleteGraphRequest(name=self._reference)
        self._connection.write(self._connection.graphs.DeleteGraph, request)

    def _side(self, name: Side | None) -> data_pb2.Side:
        report = self._message.report
        return side_named(name, report.source_column, report.target_column)

    @contextlib.contextmanager
    def _test_graph(self, edges: Any) -> Iterator[str | None]:
        """Keeps test edges on the server, for as long as it takes to start their job."""
        if edges is None:
            yield None
            return
        header = service_pb2.UploadGraphHeader(
            name=f"test-{uuid.uuid4()}", like_graph=self._reference
        )
        name = _uploads.upload(
            self._connection, header, edges, None, {}, like=self._message.name
        ).name
        try:
            yield name
        finally:
            request = service_pb2.DeleteGraphRequest(name=name)
            self._connection.write(self._connection.graphs.DeleteGraph, request)

    def _repr_html_(self) -> str:
        report = self.report
        sides = f"{report.left_vertices:,} left, {report.right_vertices:,} right"
        return _html.table(
            f"Graph {self.name}",
            [
                ("vertices", self.num_vertices),
                ("edges", self.num_edges),
                ("directed", self.directed),
                ("weighted", self.weighted),
                ("two-sided", sides if report.bipartite else False),
                ("components", report.components),
                ("largest degree", report.max_degree),
            ],
        )

    def __repr__(self) -> str:
        report = self._message.report
        names = f" ({report.source_column}, {report.target_column})" if report.header else ""
        sides = f", two-sided{names}"
        return (
            f"<Graph {self.name!r}: {self.num_vertices:,} vertices, {self.num_edges:,} edges, "
            f"{'directed' if self.directed else 'undirected'}"
            f"{', weighted' if self.weighted else ''}"
            f"{sides if report.bipartite else ''}>"
        )


class Hierarchy:
    """The ever smaller graphs that coarsening makes. `levels[0]` is the graph itself.

    Its calls raise once the graph has been replaced, or coarsened in another way.
    """

    def __init__(
        self,
        connection: Connection,
        graph: str,
        message: graph_pb2.Hierarchy,
        options: Mapping[str, Any],
    ) -> None:
        self._graph = graph
        self.levels: list[Level] = [
            Level(connection, f"{graph}@{message.uid}", index, level, options)
            for index, level in enumerate(message.levels)
        ]

    def __repr__(self) -> str:
        sizes = " > ".join(f"{level.num_vertices:,}" for level in self.levels)
        return f"<Hierarchy of {self._graph!r}: {sizes} vertices>"


class Level:
    """One graph of a hierarchy. Above level 0, the vertices are 0, 1, 2 and so on."""

    def __init__(
        self,
        connection: Connection,
        graph: str,
        index: int,
        message: graph_pb2.Level,
        options: Mapping[str, Any],
    ) -> None:
        self._connection = connection
        self._graph = graph
        self._options = options
        self.index = index
        self.num_vertices: int = message.vertex_count
        self.num_edges: int = message.edge_count

    def edges(self) -> Edges:
        """Downloads the level's edges, an undirected one once."""
        return download_edges(
            self._connection, service_pb2.StreamEdgesRequest(graph=self._graph, level=self.index)
        )

    def mapping(self) -> dict[Id, int]:
        """Downloads, for each vertex, the vertex of the next coarser level that it went into."""
        request = service_pb2.StreamMappingRequest(graph=self._graph, level=self.index)
        parents: dict[Id, int] = {}
        for part in self._connection.download(self._connection.graphs.StreamMapping, request):
            vertices = _wire.decode_ids(part.vertices).tolist()
            parents.update(zip(vertices, _wire.decode_ids(part.parents).tolist(), strict=True))
        return parents

    def train(
        self,
        name: str | None = None,
        *,
        restart: bool = False,
        replace: bool = False,
        progress: bool | None = None,
        **options: Unpack[TrainingOptions],
    ) -> Embedding:
        """Trains this level of the embedding `name`, with the options of `coarsen` and these.

        It starts from random rows if there is no such embedding, or with `restart`. It projects
        the rows of a coarser level, and continues from those of this level. It gets its share of
        `epochs`, or all of `level_epochs`. See `Graph.embed` for `replace`.
        """
        request = training_pb2.TrainLevelRequest(
            graph=self._graph,
            embedding=name,
            level=self.index,
            options=training_message({**self._options, **options}),
            restart=restart,
            replace=replace,
        )
        job = self._connection.write(self._connection.training.TrainLevel, request)
        return embedding_job(self._connection, job).result(progress=progress)

    def __repr__(self) -> str:
        return f"<Level {self.index}: {self.num_vertices:,} vertices, {self.num_edges:,} edges>"
