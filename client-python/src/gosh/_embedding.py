"""An embedding on the server."""

from __future__ import annotations

import contextlib
import itertools
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from gosh import _files, _html, _page, _plot, _reports, _uploads, _wire
from gosh._analyses import Classes, Communities, OddEdges, analyse, classes
from gosh._changes import Changes
from gosh._columns import joined_pairs
from gosh._connection import Connection
from gosh._downloads import Edges, download_edges
from gosh._errors import (
    DeadlineExceededError,
    FailedPreconditionError,
    GoshError,
    PermissionDeniedError,
    warn,
)
from gosh._evaluation import Evaluation, evaluation
from gosh._job import Job
from gosh._labels import labels_message
from gosh._options import (
    ReadOptions,
    Side,
    TrainingOptions,
    training_keywords,
    training_message,
)
from gosh._recommendations import Recommendations
from gosh._wire import Floats, Id, IdArray
from gosh.v1 import embedding_pb2, job_pb2
from gosh.v1 import embedding_service_pb2 as service_pb2
from gosh.v1.graph_service_pb2 import StreamEdgesRequest
from gosh.v1.training_service_pb2 import (
    AnalyseRequest,
    EvaluateRequest,
    ExtendHeader,
    ExtendRequest,
    LayoutRequest,
    PromoteRequest,
    RemoveRequest,
    RetrainRequest,
    RollbackRequest,
)

if TYPE_CHECKING:
    import pandas as pd
    from gensim.models import KeyedVectors
    from matplotlib.axes import Axes
    from typing_extensions import Unpack

    from gosh._graph import Graph


class Embedding(Recommendations):
    """One vector for each vertex, stored on the server under a name.

    One from training or an import stands for that result, through its own edits and retrainings,
    and its calls raise once something else has taken the name. One from `Client.embedding` follows
    the name.
    """

    # What keeps a result of `gosh.embed` on its server.
    _claim: object = None

    def __init__(
        self, connection: Connection, message: embedding_pb2.Embedding, reference: str | None = None
    ) -> None:
        super().__init__(connection, message, reference)
        self._id_array: IdArray | None = None
        self._id_list: list[Id] | None = None

    @property
    def name(self) -> str:
        """What `Client.embedding` finds it by."""
        return self._name

    @property
    def version(self) -> int:
        """Counts the embeddings that have had this name, from 1."""
        return self._message.version

    @property
    def num_vertices(self) -> int:
        """The number of vectors."""
        return self._message.vertex_count

    @property
    def dimension(self) -> int:
        """The length of each vector."""
        return self._message.dimension

    @property
    def level(self) -> int:
        """The level of the hierarchy that the rows belong to: 0 unless it is trained in steps."""
        return self._message.level

    @property
    def options(self) -> dict[str, Any]:
        """Its options as `embed` takes them, with what the preset chose. Empty if imported."""
        message = self._message
        return training_keywords(message.options) | training_keywords(message.run.options)

    @property
    def run(self) -> _reports.Run | None:
        """What its last run of training did on each level, if that is known."""
        return _reports.run(self._message.run) if self._message.HasField("run") else None

    @property
    def previous_version(self) -> int | None:
        """The number of the version that `rollback` would return to, if one is kept."""
        return self._message.kept.version or None

    @property
    def columns(self) -> tuple[str, str] | None:
        """What the two ends were called in its graph's table. These also name its sides."""
        message = self._message
        return (message.source_column, message.target_column) if message.source_column else None

    @property
    def read_summary(self) -> str:
        """How its latest input was read: its graph, the additions to it, or the imported table."""
        return self._message.read_summary

    @property
    def movement(self) -> _reports.Movement | None:
        """How far `retrain` moved these vectors, or None if it did not make them."""
        if not self._message.HasField("movement"):
            return None
        moved = self._message.movement
        return _reports.Movement(moved.mean_cosine, moved.relative_distance)

    @property
    def ids(self) -> list[Id]:
        """The vertices in the order of the rows: ints if all are plain integers, or else text."""
        if self._id_list is None:
            ids = self._download(vectors=False)[0] if self._id_array is None else self._id_array
            self._id_list = ids.tolist()
        return self._id_list

    def to_numpy(self) -> Floats:
        """Downloads all vectors. Row i belongs to `ids[i]`."""
        return self._download(vectors=True)[1]

    def to_pandas(self) -> pd.DataFrame:
        """Downloads all vectors as a frame whose index holds the ids."""
        import pandas as pd

        ids, rows = self._download(vectors=True)
        return pd.DataFrame(rows, index=pd.Index(ids, name="id", copy=True), copy=False)

    def to_gensim(self) -> KeyedVectors:
        """Downloads all vectors for gensim. Keys are text, as gensim takes an int for a row."""
        from gensim.models import KeyedVectors

        ids, rows = self._download(vectors=True)
        vectors = KeyedVectors(rows.shape[1])
        vectors.add_vectors(list(map(str, ids.tolist())), rows)
        return vectors

    def edges(self, *, distinct: bool = False) -> Edges:
        """Downloads its edges with all edits. See `Graph.edges`."""
        request = StreamEdgesRequest(embedding=self._reference, events=not distinct)
        return download_edges(self._connection, request)

    def save(
        self,
        path: _files.FilePath,
        *,
        changed_since: Embedding | None = None,
        tolerance: float = 0.01,
    ) -> None:
        """Writes ids and vectors as .bin or .txt (word2vec), .npz, .csv, .tsv or .parquet.

        With `changed_since`, it writes only those that `changes` calls added or moved.
        """
        self._save(
            path, None if changed_since is None else self._baseline(changed_since, tolerance)
        )

    def changes(self, since: Embedding | None = None, *, tolerance: float = 0.01) -> Changes:
        """Returns the ids that were added, removed and moved since an earlier embedding.

        That is by default the version that `rollback` would return to. A vector has moved if its
        cosine with the earlier one is under 1 - `tolerance`.
        """
        baseline = self._baseline(since, tolerance)
        request = service_pb2.StreamChangesRequest(embedding=self._reference, since=baseline)
        parts = self._connection.download(self._connection.embeddings.StreamChanges, request)
        return Changes(parts, lambda path: self._save(path, baseline))

    def promote(
        self, name: str, *, replace: bool = False, progress: bool | None = None
    ) -> Embedding:
        """Stores this embedding under a served name too, once it can answer everything.

        What had the name is kept for `rollback`. If that has edits which this one never saw, it is
        only replaced with `replace`.
        """
        request = PromoteRequest(embedding=self._reference, output_embedding=name, replace=replace)
        job = self._connection.write(self._connection.training.Promote, request)
        return embedding_job(self._connection, job).result(progress=progress)

    def rollback(self, *, replace: bool = False, progress: bool | None = None) -> Embedding:
        """Swaps this embedding with the version that it replaced. See `promote` for `replace`."""
        request = RollbackRequest(embedding=self._reference, replace=replace)
        job = self._connection.write(self._connection.training.Rollback, request)
        reference = None if "@" in self._reference else self._reference
        return embedding_job(self._connection, job, reference).result(progress=progress)

    def plot(
        self,
        labels: Any = None,
        *,
        method: Literal["tsne", "pca"] | None = None,
        annotate: Iterable[Id] | bool = False,
        max_points: int = 3000,
        seed: int = 0,
        ax: Axes | None = None,
    ) -> Axes:
        """Draws the vertices in two dimensions, or a random `max_points` of them.

        `labels` colours them by class or by number: a mapping or Series by id, a sequence in the
        order of `ids`, or what `classify` or `communities` returned. `annotate` lists the ids to
        write beside their points, or is True for all. Without a `method`, the places are those of
        `layout()`.
        """
        ids = self.ids

        def places(rows: Any) -> Any:
            if method is None:
                # A reader may not lay a map out.
                with contextlib.suppress(PermissionDeniedError):
                    return self.layout()[rows]
            return _plot.project(self.vectors([ids[row] for row in rows]), method, seed)

        labels = labels.labels if isinstance(labels, Classes | Communities) else labels
        axes = _plot.scatter(ids, places, labels, annotate, max_points, seed, ax)
        axes.set_title(self._name)
        return axes

    def layout(self, *, progress: bool | None = None) -> Floats:
        """Returns each vertex's place on a map, as two columns in the order of `ids`.

        Similar vertices lie close together. It is laid out once, and lasts through edits.
        """
        with contextlib.suppress(FailedPreconditionError):
            return self._download(vectors=True, layout=True)[1]
        self._lay_out(None, progress)
        return self._download(vectors=True, layout=True)[1]

    def explore(
        self,
        labels: Any = None,
        *,
        colour_as: Literal["classes", "numbers"] | None = None,
        height: int = 600,
        progress: bool | None = None,
    ) -> _page.Page:
        """Shows the map in the notebook, or else in a browser. It is laid out first if need be.

        `labels` are classes or numbers to colour it by, as `evaluate` takes them, and `colour_as`
        says which of the two if that is not plain. The server must be a private one, or have been
        started with --web-port.
        """
        url = _page.url_of(self._connection, self._name)
        try:
            job = self._lay_out(labels, progress)
            url += "" if labels is None else f"&labels={job}"
        except PermissionDeniedError:
            if labels is not None:
                raise  # Without labels, a reader still sees what map there is.
        url += f"&as={colour_as}" if colour_as else ""
        return _page.show(self._connection, url, height)

    def extend(
        self,
        edges: Any = (),
        *,
        name: str | None = None,
        vertices: _uploads.Vertices | None = None,
        features: Any = None,
        fine_tune: bool = False,
        replace: bool = False,
        read_options: ReadOptions | None = None,
        progress: bool | None = None,
        **options: Unpack[TrainingOptions],
    ) -> Embedding:
        """Adds edges, vertices and features, given as to `Client.upload`, without a full run.

        The old vectors stay bit for bit, unless `fine_tune` is set. The result replaces this
        embedding, unless it gets a `name` of its own. If that has edits which this one lacks, it is
        only replaced with `replace`.
        """
        reading, chunks = _uploads.graph_chunks(
            self._connection,
            edges,
            vertices,
            read_options or {},
            features=features,
            added_to=self._reference,
        )
        header = ExtendHeader(
            embedding=self._reference,
            output_embedding=name,
            read_options=reading,
            options=training_message(options),
            fine_tune=fine_tune,
            replace=replace,
        )
        requests = itertools.chain(
            [ExtendRequest(header=header)], (ExtendRequest(chunk=chunk) for chunk in chunks)
        )
        job = self._connection.upload(self._connection.training.Extend, requests)
        return self._changed_by(job, progress)

    def remove(
        self,
        edges: Any = (),
        *,
        vertices: Iterable[Id] = (),
        side: Side | None = None,
        relation: str | None = None,
        progress: bool | None = None,
    ) -> Embedding:
        """Replaces this embedding with one that lacks some edges and vertices.

        `edges` are pairs, as for `score_links`. A vertex goes with its vector, edges and features.
        `side` tells whose ids the vertices are, if two sides share ids. No other vector changes.
        With a `relation`, only its facts go. `Graph.erase` removes a vertex from all copies.
        """
        sources, targets = joined_pairs(self._connection, edges, self._reference)
        request = RemoveRequest(
            embedding=self._reference,
            vertices=_wire.encode_ids(_wire.id_array(vertices)),
            side=self._side(side),
            sources=_wire.encode_ids(sources),
            targets=_wire.encode_ids(targets),
            relation=None if relation is None else str(relation),
        )
        job = self._connection.write(self._connection.training.Remove, request)
        return self._changed_by(job, progress)

    def retrain(
        self,
        name: str | None = None,
        *,
        graph: Graph | str | None = None,
        fresh: bool = False,
        replace: bool = False,
        progress: bool | None = None,
        **options: Unpack[TrainingOptions],
    ) -> Embedding:
        """Moves each vector as far as its part of the graph has changed since it was trained.

        The graph is this embedding's own with its edits, or else a new upload. With `fresh` or
        other options all vectors move, and are only turned towards the present ones. The result
        replaces this embedding, unless it gets a `name` of its own. See `extend` for `replace`.
        """
        request = RetrainRequest(
            graph=graph if graph is None or isinstance(graph, str) else graph._reference,
            fresh=fresh,
            embedding=self._reference,
            output_embedding=name,
            options=training_message(options),
            replace=replace,
        )
        job = self._connection.write(self._connection.training.Retrain, request)
        return self._changed_by(job, progress)

    def evaluate(self, labels: Any, *, progress: bool | None = None) -> Evaluation:
        """Measures how well these vectors predict labels.

        They are given as to `Graph.evaluate`, or as an array in the order of `ids`.
        """
        message = labels_message(labels, lambda: self.ids)
        request = EvaluateRequest(embedding=self._reference, labels=message)
        return evaluation_job(self._connection, request).result(progress=progress)

    def classify(self, labels: Any, *, progress: bool | None = None) -> Classes:
        """Gives every vertex a class and a confidence, from the labels of a few, which keep theirs.

        They are given as to `evaluate`.
        """
        labels = list(labels) if isinstance(labels, Iterator) else labels
        message = labels_message(labels, lambda: self.ids)
        request = AnalyseRequest(embedding=self._reference, classify=message)
        return classes(*analyse(self._connection, request, progress), labels)

    def communities(
        self, resolution: float = 1.0, *, seed: int | None = None, progress: bool | None = None
    ) -> Communities:
        """Divides the vertices into connected groups. A higher resolution gives smaller ones."""
        request = AnalyseRequest(embedding=self._reference, communities=resolution, seed=seed)
        (ids, numbers), figures = analyse(self._connection, request, progress)
        return Communities(dict(zip(ids, numbers, strict=True)), figures["modularity"])

    def odd_edges(
        self, k: int = 100, *, seed: int | None = None, progress: bool | None = None
    ) -> OddEdges:
        """Returns the k edges that fit the rest of the graph least, each judged as if it were
        absent.

        A score is the probability that the edge is false, if one in fifty is.
        """
        request = AnalyseRequest(embedding=self._reference, odd_edges=self._checked(k), seed=seed)
        return OddEdges(zip(*analyse(self._connection, request, progress)[0], strict=True))

    def refresh(self) -> Embedding:
        """Moves on to the latest version, and returns this embedding."""
        message = self._describe()
        if message.uid != self._message.uid:
            self._id_array = self._id_list = None
        self._message = message
        return self

    def wait_until_ready(self, timeout: float | None = None) -> Embedding:
        """Waits for the index and the link model, which are built in the background.

        Queries work without this: it is for those who want the first one to be fast.
        """
        start = time.monotonic()
        while True:
            message = self._describe()
            states = (message.index_state, message.link_model_state)
            if embedding_pb2.BUILD_STATE_FAILED in states:
                raise GoshError(f"A build for {self._name!r} failed. The server's log says why.")
            if embedding_pb2.BUILD_STATE_PENDING not in states:
                return self
            if timeout is not None and time.monotonic() - start > timeout:
                raise DeadlineExceededError(f"{self._name!r} was not ready within {timeout} s.")
            time.sleep(0.1)

    def delete(self) -> None:
        """Deletes the embedding from the server."""
        request = service_pb2.DeleteEmbeddingRequest(name=self._reference)
        self._connection.write(self._connection.embeddings.DeleteEmbedding, request)

    def __len__(self) -> int:
        return self.num_vertices

    def __getitem__(self, vertex: Id) -> Floats:
        if isinstance(vertex, list | slice) or getattr(vertex, "ndim", 0) > 0:
            raise TypeError("Expected one id. For many, call vectors.")
        row: Floats = self.vectors([vertex])[0]
        return row

    def __contains__(self, vertex: Id) -> bool:
        return any(self._known(_wire.id_array([vertex]), side)[0] for side in ("left", "right"))

    # Without this, Python would iterate by asking for the ids 0, 1, 2 and so on.
    __iter__ = None

    def _repr_html_(self) -> str:
        return _html.table(
            f"Embedding {self._name}",
            [
                ("vertices", self.num_vertices),
                ("dimension", self.dimension),
                ("version", self.version),
                ("graph", self._message.graph.removeprefix("graphs/") or "imported"),
                ("preset", self._message.options.preset or "none"),
            ],
        )

    def __repr__(self) -> str:
        graph = self._message.graph.removeprefix("graphs/")
        origin = f"of graph {graph!r}" if graph else "imported"
        level = f", level {self.level}" if self.level else ""
        return (
            f"<Embedding {self._name!r} v{self.version}: {self.num_vertices:,} vertices, "
            f"{self.dimension} dimensions, {origin}{level}>"
        )

    def _save(self, path: _files.FilePath, since: service_pb2.Baseline | None) -> None:
        target = Path(path).expanduser()
        request = service_pb2.ExportEmbeddingRequest(
            embedding=self._reference, file_name=target.name, changed_since=since
        )
        chunks = self._connection.download(self._connection.embeddings.ExportEmbedding, request)
        _files.write_chunks(chunks, target)

    def _baseline(self, since: Embedding | str | None, tolerance: float) -> service_pb2.Baseline:
        """An earlier version of this very name can only be the one that is kept."""
        baseline = service_pb2.Baseline(tolerance=tolerance)
        if not isinstance(since, Embedding):
            baseline.embedding = since or ""
        elif since.name == self.name and since._message.uid != self._message.uid:
            baseline.uid = since._message.uid
        else:
            baseline.embedding = since._reference
        return baseline

    def _changed_by(self, job: job_pb2.Job, progress: bool | None) -> Embedding:
        """A result under this embedding's own name follows the name if this handle does."""
        reference = self._reference if job.target == self._message.name else None
        changed = embedding_job(self._connection, job, reference).result(progress=progress)
        changed._claim = self._claim if reference else None
        return changed

    def _lay_out(self, labels: Any, progress: bool | None) -> str:
        """Returns the id of the job."""
        message = None if labels is None else labels_message(labels, lambda: self.ids)
        request = LayoutRequest(embedding=self._reference, labels=message)
        job = self._connection.write(self._connection.training.Layout, request)
        embedding_job(self._connection, job).result(progress=progress)
        return job.name.removeprefix("jobs/")

    def _download(self, *, vectors: bool, layout: bool = False) -> tuple[IdArray, Floats]:
        request = service_pb2.StreamRowsRequest(
            embedding=self._reference, omit_vectors=not vectors, layout=layout
        )
        stream = self._connection.download(self._connection.embeddings.StreamRows, request)
        first = next(stream)
        sent = first.embedding
        rows = np.empty(
            (sent.vertex_count if vectors else 0, 2 if layout else sent.dimension), np.float32
        )
        parts, filled = [], 0
        for message in itertools.chain([first], stream):
            if len(part := _wire.decode_ids(message.rows.ids)):
                parts.append(part)
                if vectors:
                    rows[filled : filled + len(part)] = _wire.decode_vectors(message.rows.vectors)
                filled += len(part)
        ids = _wire.join_ids(parts)
        # The caller may hold the ids from before, and would pair them with the wrong rows.
        if sent.uid != self._message.uid and self._id_list not in (None, ids.tolist()):
            raise FailedPreconditionError(
                f"Embedding {self._name!r} has other vertices than when its ids were read. Call "
                "refresh(), and read them again."
            )
        self._message, self._id_array = sent, ids
        return ids, rows


def embedding_job(
    connection: Connection, message: job_pb2.Job, reference: str | None = None
) -> Job[Embedding]:
    """Warns of a new job's notices now, and of any later ones with its result."""
    for notice in message.notices:
        warn(notice)

    def made(done: job_pb2.Job) -> Embedding:
        for notice in done.notices[len(message.notices) :]:
            warn(notice)
        return Embedding(connection, done.embedding, reference)

    return Job(connection, message, made)


def evaluation_job(connection: Connection, request: EvaluateRequest) -> Job[Evaluation]:
    message = connection.write(connection.training.Evaluate, request)
    return Job(connection, message, lambda done: evaluation(done.evaluation))
