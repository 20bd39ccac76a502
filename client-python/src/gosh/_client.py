"""The way in: `connect`, `local` and the client that they return."""

from __future__ import annotations

import copyreg
import itertools
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import grpc

from gosh import _files, _reports, _tokens, _uploads
from gosh._connection import Connection
from gosh._embedding import Embedding
from gosh._errors import InvalidArgumentError, warn
from gosh._evaluation import Evaluation, evaluation
from gosh._files import FilePath
from gosh._graph import Graph, Hierarchy
from gosh._job import Job
from gosh._local import LocalServer
from gosh._options import ReadOptions, TrainingOptions, training_message
from gosh._wire import Id
from gosh.v1 import embedding_service_pb2 as embedding_pb2
from gosh.v1 import graph_service_pb2 as graph_pb2
from gosh.v1 import job_pb2
from gosh.v1.data_pb2 import FileChunk
from gosh.v1.server_service_pb2 import BackupRequest, GetServerInfoRequest
from gosh.v1.training_service_pb2 import EstimateRequest, GraphSize

if TYPE_CHECKING:
    from typing_extensions import Unpack


def connect(
    address: str | None = None,
    *,
    token: str | None = None,
    tls: bool = False,
    tls_ca: FilePath | None = None,
    insecure: bool = False,
    timeout: float | None = 300,
    progress: bool = True,
) -> Client:
    """Connects to the server at HOST:PORT, or raises if it does not answer.

    `tls` encrypts the connection, and so does `tls_ca`, a PEM file with the certificates to trust.
    `timeout` is the seconds that one call may take; transfers and jobs have no limit. `progress`
    shows a bar during each job. As on the command line, the defaults of `address`, `token` and
    `tls_ca` are GOSH_SERVER (or localhost:50051), GOSH_TOKEN and GOSH_TLS_CA. Without any
    token, that of your own `gosh serve` on this machine is found. A token goes beyond loopback
    only with TLS, or with `insecure`.
    """
    address = address or os.environ.get("GOSH_SERVER") or "localhost:50051"
    tls_ca = tls_ca or os.environ.get("GOSH_TLS_CA") or None
    token = (_tokens.from_environment() or None) if token is None else _tokens.checked(token)
    if address.startswith(("http://", "https://")):
        raise InvalidArgumentError(f"The address is HOST:PORT, not {address}.")
    roots = None if tls_ca is None else Path(tls_ca).expanduser().read_bytes()
    if roots is not None and b"-----BEGIN" not in roots:
        raise InvalidArgumentError(f"{tls_ca} holds no PEM certificate.")
    roots = roots or (b"" if tls else None)
    return Client(
        Connection(
            address, token=token, roots=roots, timeout=timeout, progress=progress, insecure=insecure
        )
    )


def local(
    data_dir: FilePath | None = None, *, progress: bool = True, server_args: Iterable[str] = ()
) -> Client:
    """Starts a private server. It stops with the client, or with Python.

    What it stores is deleted then, unless it is kept in `data_dir`. `server_args` are further
    flags of `gosh serve`.
    """
    server = LocalServer(data_dir, server_args)
    return Client(
        Connection(
            server.address,
            token=server.token,
            roots=None,
            timeout=None,
            progress=progress,
            server=server,
        )
    )


class Client:
    """A connection to a server, which threads may share. Get one from `connect` or `local`."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    @property
    def address(self) -> str:
        """The server's HOST:PORT."""
        return self._connection.address

    def upload(
        self,
        name: str,
        graph: Any,
        *,
        vertices: _uploads.Vertices | None = None,
        features: Any = None,
        **options: Unpack[ReadOptions],
    ) -> Graph:
        """Stores a graph in place of any of that name.

        `graph` is a path to a file or a folder, an open file, a graph of NetworkX or igraph, a
        SciPy adjacency matrix, or edges with optional weights in a data frame, an array or any
        iterable. `vertices` adds vertices that may have no edge.

        Columns of times and of relations are found by their names. `time_column` and
        `relation_column` choose others, or with False none. In plain rows they count from 0.

        `features` is what is known about the vertices: a file, a data frame with a row for each,
        (matrix, ids) with a dense or sparse matrix, or rows of (vertex, token[, value]). Several
        go in a list, or by side as {"left": users, "right": items}.

        With `bipartite=True`, sources and targets (or a matrix's rows and columns) are two sides
        with ids of their own, and `vertices` is {"left": ids, "right": ids}.
        """
        header = graph_pb2.UploadGraphHeader(name=name)
        message = _uploads.upload(self._connection, header, graph, vertices, options, features)
        return Graph(self._connection, message)

    def import_embedding(
        self, name: str, vectors: Any, ids: Iterable[Id] | None = None, *, replace: bool = False
    ) -> Embedding:
        """Stores vectors that were made elsewhere, in place of any embedding of that name.

        `vectors` is a file, gensim's KeyedVectors, a data frame with the ids in a column or in its
        index, or a matrix whose rows belong to `ids`, or else to 0, 1, 2 and so on. An embedding
        that has been edited is only replaced with `replace`.
        """
        header = embedding_pb2.ImportEmbeddingHeader(name=name, replace=replace)
        requests = itertools.chain(
            [embedding_pb2.ImportEmbeddingRequest(header=header)],
            _uploads.vector_chunks(vectors, ids),
        )
        message = self._connection.upload(self._connection.embeddings.ImportEmbedding, requests)
        return Embedding(self._connection, message)

    def graph(self, name: str) -> Graph:
        """Returns a handle that follows a graph's name, whatever is uploaded under it."""
        request = graph_pb2.GetGraphRequest(name=name)
        message = self._connection.read(self._connection.graphs.GetGraph, request)
        return Graph(self._connection, message, name)

    def embedding(self, name: str) -> Embedding:
        """Returns a handle that follows an embedding's name, whatever is stored under it."""
        request = embedding_pb2.GetEmbeddingRequest(name=name)
        message = self._connection.read(self._connection.embeddings.GetEmbedding, request)
        return Embedding(self._connection, message, name)

    def job(self, name: str) -> Job[Embedding | Graph | Hierarchy | Evaluation | None]:
        """Returns a job, whichever client started it."""
        request = job_pb2.GetJobRequest(name=name)
        message = self._connection.read(self._connection.jobs.GetJob, request)
        return Job(self._connection, message, self._job_result)

    def graphs(self) -> list[Graph]:
        """Lists the stored graphs by name."""
        pages = self._pages(self._connection.graphs.ListGraphs, graph_pb2.ListGraphsRequest)
        return [Graph(self._connection, each, each.name) for page in pages for each in page.graphs]

    def embeddings(self) -> list[Embedding]:
        """Lists the stored embeddings by name."""
        method = self._connection.embeddings.ListEmbeddings
        pages = self._pages(method, embedding_pb2.ListEmbeddingsRequest)
        return [
            Embedding(self._connection, each, each.name)
            for page in pages
            for each in page.embeddings
        ]

    def jobs(self) -> list[Job[Embedding | Graph | Hierarchy | Evaluation | None]]:
        """Lists the jobs that the server remembers, the newest first."""
        pages = self._pages(self._connection.jobs.ListJobs, job_pb2.ListJobsRequest)
        return [Job(self._connection, job, self._job_result) for page in pages for job in page.jobs]

    def estimate(
        self,
        num_vertices: int,
        num_edges: int,
        *,
        directed: bool = False,
        weighted: bool = False,
        **options: Unpack[TrainingOptions],
    ) -> _reports.Estimate:
        """Tells what memory it would take to embed a graph of this size."""
        size = GraphSize(
            vertex_count=int(num_vertices),
            edge_count=int(num_edges),
            directed=directed,
            weighted=weighted,
        )
        request = EstimateRequest(size=size, options=training_message(options))
        return _reports.estimate(self._connection.read(self._connection.training.Estimate, request))

    def info(self) -> _reports.ServerInfo:
        """Returns the server's version, device and limits."""
        method = self._connection.servers.GetServerInfo
        return _reports.server_info(self._connection.read(method, GetServerInfoRequest()))

    def backup(self, path: _files.FilePath) -> None:
        """Writes all that the server stores, as of one moment, to a file for `gosh restore`.

        Only you can read it. If the server has lost a name to damage, the backup that was there is
        kept as FILE.before-damage.
        """
        target = Path(path).expanduser()
        earlier = Path(f"{target}.before-damage")

        def chunks() -> Iterator[FileChunk]:
            servers = self._connection.servers
            yield from self._connection.download(servers.Backup, BackupRequest())
            lost = self._connection.read(servers.GetServerInfo, GetServerInfoRequest()).lost_names
            if lost and target.exists() and not earlier.exists():
                _files.write_chunks(_files.read_chunks(target), earlier, secret=True)
            for name in lost:
                warn(f"not in the backup, as it is damaged: {name}")

        _files.write_chunks(chunks(), target, secret=True)

    def close(self) -> None:
        """Closes the connection, and stops the server if `local` started it."""
        self._connection.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __deepcopy__(self, memo: object) -> Client:
        """Copies share the connection, so that scikit-learn can clone an estimator."""
        return self

    def __repr__(self) -> str:
        return f"<Client of {self.address}>"

    def _pages(
        self, method: grpc.UnaryUnaryMultiCallable[Any, Any], request: Callable[..., Any]
    ) -> Iterator[Any]:
        token = None
        while token != "":
            page = self._connection.read(method, request(page_token=token))
            token = page.next_page_token
            yield page

    def _job_result(self, job: job_pb2.Job) -> Embedding | Graph | Hierarchy | Evaluation | None:
        if job.HasField("hierarchy"):
            graph = job.target.removeprefix("graphs/")
            return Hierarchy(self._connection, graph, job.hierarchy, {})
        if job.HasField("evaluation"):
            return evaluation(job.evaluation)
        if job.HasField("graph"):
            return Graph(self._connection, job.graph)
        return None if job.HasField("table") else Embedding(self._connection, job.embedding)


def _restore_job(connection: Connection, message: job_pb2.Job) -> Job[Any]:
    return Job(connection, message, Client(connection)._job_result)


# A job holds the function that makes its result, which cannot be pickled.
copyreg.pickle(Job, lambda job: (_restore_job, (job._connection, job._message)))
