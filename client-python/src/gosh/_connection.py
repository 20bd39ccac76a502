"""The channel to a server, and the three shapes of call that go over it."""

from __future__ import annotations

import contextlib
import itertools
import os
import queue
import socket
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar, cast

import grpc

from gosh import _tokens
from gosh._errors import (
    FailedPreconditionError,
    GoshError,
    InvalidArgumentError,
    UnauthenticatedError,
    from_code,
    warn,
)
from gosh._version import __version__
from gosh.v1.embedding_service_pb2_grpc import EmbeddingServiceStub
from gosh.v1.graph_service_pb2_grpc import GraphServiceStub
from gosh.v1.job_pb2_grpc import JobServiceStub
from gosh.v1.query_service_pb2_grpc import QueryServiceStub
from gosh.v1.server_service_pb2 import GetServerInfoRequest, ServerInfo
from gosh.v1.server_service_pb2_grpc import ServerServiceStub
from gosh.v1.training_service_pb2_grpc import TrainingServiceStub

if TYPE_CHECKING:
    from gosh._local import LocalServer

Request = TypeVar("Request")
Response = TypeVar("Response")

RETRY_PAUSES = (0.1, 0.2, 0.4, 0.8, 1.6)
_CHANNEL_OPTIONS = [
    ("grpc.max_receive_message_length", -1),
    # Without these, a server that is back goes unnoticed for up to two minutes.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.use_local_subchannel_pool", 1),
    # Ends the wait for a job on a host that has vanished. gRPC servers refuse more frequent pings.
    ("grpc.keepalive_time_ms", 360_000),
]


class _Channel:
    """A channel and its stubs, which belong to the process that opened them."""

    def __init__(self, address: str, roots: bytes | None) -> None:
        options = [
            *_CHANNEL_OPTIONS,
            ("grpc.enable_http_proxy", int(not _tokens.is_loopback(address))),
        ]
        if roots is not None:
            credentials = grpc.ssl_channel_credentials(roots or None)
            channel = grpc.secure_channel(address, credentials, options)
        else:
            channel = grpc.insecure_channel(address, options)
        self.close = channel.close
        self.graphs = GraphServiceStub(channel)
        self.embeddings = EmbeddingServiceStub(channel)
        self.training = TrainingServiceStub(channel)
        self.queries = QueryServiceStub(channel)
        self.jobs = JobServiceStub(channel)
        self.servers = ServerServiceStub(channel)


class Connection:
    """Adds the token and the deadline to each call, and turns failures into Gosh's errors.

    `roots` are the certificates to trust: empty for the system's, and None without TLS. A
    `token` of None stands for that of the user's own server, if it is one.
    """

    def __init__(
        self,
        address: str,
        *,
        token: str | None,
        roots: bytes | None,
        timeout: float | None,
        progress: bool,
        insecure: bool = False,
        server: LocalServer | None = None,
    ) -> None:
        self.address = address
        self.progress = progress
        self._server = server
        self._closed = False
        self._roots = roots
        self._token = token or ""
        self._private = server is not None
        self._is_foreign = False
        self._insecure = insecure
        self._target = address
        self._opened_by = os.getpid()
        # By process id. A forked child must neither use nor close the socket of its parent.
        self._channels: dict[int, _Channel] = {}

        self._timeout = timeout
        try:
            info = self._greet(look_at_home=token is None)
        except BaseException:
            self.close()
            raise
        self.limits = info.limits
        if info.version.split(".")[:2] != __version__.split(".")[:2]:
            warn(f"This client is {__version__}, and the server at {address} is {info.version}.")

    def __getstate__(self) -> dict[str, Any]:
        """A copy connects when it is first used, and never stops a private server."""
        ticket = _tokens.put_aside(self._token)
        return {**vars(self), "_token": ticket, "_server": None, "_channels": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        token = _tokens.take_back(state["_token"])
        vars(self).update(
            {"_insecure": False, "_target": state["address"]} | state, _opened_by=os.getpid()
        )
        self._token = _tokens.from_environment() if token is None else token
        # Another program's private server has ended, or is not ours to use.
        self._closed |= token is None and self._private
        self._is_foreign = token is None
        if token is None and not self._token:
            self._use_own_token()

    @property
    def uses_tls(self) -> bool:
        return self._roots is not None

    @property
    def _metadata(self) -> tuple[tuple[str, str]] | None:
        return (("authorization", f"Bearer {self._token}"),) if self._token else None

    @property
    def graphs(self) -> GraphServiceStub:
        return self._own_channel().graphs

    @property
    def embeddings(self) -> EmbeddingServiceStub:
        return self._own_channel().embeddings

    @property
    def training(self) -> TrainingServiceStub:
        return self._own_channel().training

    @property
    def queries(self) -> QueryServiceStub:
        return self._own_channel().queries

    @property
    def jobs(self) -> JobServiceStub:
        return self._own_channel().jobs

    @property
    def servers(self) -> ServerServiceStub:
        return self._own_channel().servers

    def has_lost_server(self) -> bool:
        return self._closed or (self._server is not None and self._server.ending() is not None)

    def is_still_ours(self) -> bool:
        """Whether an unpickled copy is in the program that made it, and its server may be there."""
        if self._closed or self._is_foreign:
            return False
        if not self._private:
            return True
        host, port = self.address.rsplit(":", 1)
        with socket.socket() as probe:
            return probe.connect_ex((host, int(port))) == 0

    def close(self) -> None:
        self._closed = True
        if channel := self._channels.get(os.getpid()):
            channel.close()
        if self._server is not None:
            self._server.stop()

    def read(
        self, method: grpc.UnaryUnaryMultiCallable[Request, Response], request: Request
    ) -> Response:
        """Makes a call that is safe to repeat, and repeats it while the server is unavailable."""
        for pause in RETRY_PAUSES:
            try:
                return self.write(method, request)
            except ConnectionError:
                time.sleep(pause)
        return self.write(method, request)

    def write(
        self, method: grpc.UnaryUnaryMultiCallable[Request, Response], request: Request
    ) -> Response:
        """Makes a call once."""
        self._check_open()
        try:
            return method(request, self._timeout, self._metadata)
        except grpc.RpcError as error:
            raise self._translate(error, self._timeout) from None

    def download(
        self, method: grpc.UnaryStreamMultiCallable[Request, Response], request: Request
    ) -> Iterator[Response]:
        """Yields a stream's messages. A reader that stops early cancels the call."""
        self._check_open()
        call = method(request, None, self._metadata)
        try:
            yield from call
        except grpc.RpcError as error:
            raise self._translate(error) from None
        finally:
            call.cancel()

    def upload(
        self, method: grpc.StreamUnaryMultiCallable[Request, Response], requests: Iterable[Request]
    ) -> Response:
        """Streams messages. If making one fails, the call is cancelled and nothing is stored."""
        self._check_open()
        # gRPC would run the iterator on a thread of its own, which swallows its exceptions and
        # breaks a database cursor. So it runs here, and hands its messages over.
        handover: queue.Queue[Request | None] = queue.Queue(maxsize=4)
        sent = iter(cast("Callable[[], Request]", handover.get), None)
        call = method.future(sent, None, self._metadata)
        try:
            for request in itertools.chain(requests, [None]):
                while not call.done():
                    with contextlib.suppress(queue.Full):
                        handover.put(request, timeout=0.1)
                        break
                if call.done():
                    break
            return call.result()
        except grpc.RpcError as error:
            raise self._translate(error) from None
        finally:
            call.cancel()
            with contextlib.suppress(queue.Full):
                handover.put_nowait(None)

    def _greet(self, *, look_at_home: bool) -> ServerInfo:
        found = look_at_home and self._use_own_token()
        try:
            return self.write(self.servers.GetServerInfo, GetServerInfoRequest())
        except UnauthenticatedError:
            # A server that has just begun to listen may not have said so a moment ago.
            if found or not (look_at_home and self._use_own_token()):
                raise
        self._channels.pop(os.getpid()).close()
        return self._greet(look_at_home=False)

    def _use_own_token(self) -> bool:
        own = _tokens.own_server(self.address)
        if own is not None:
            # With TLS, the certificate tells the server from any other, and must match the name.
            self._target, self._token = self.address if self.uses_tls else own[0], own[1]
        return own is not None

    def _own_channel(self) -> _Channel:
        if (process := os.getpid()) not in self._channels:
            self._check_open()
            guarded = self.uses_tls or self._insecure or _tokens.is_loopback(self.address)
            if self._token and not guarded:
                raise InvalidArgumentError(
                    f"The token would go to {self.address} unencrypted. Pass tls=True, or allow "
                    "that with insecure=True."
                )
            self._channels.setdefault(process, _Channel(self._target, self._roots))
        return self._channels[process]

    def _check_open(self) -> None:
        if self._closed:
            raise FailedPreconditionError(
                "The client is closed. Use its graphs and embeddings inside the `with` block."
            )

    def _translate(self, error: grpc.RpcError, timeout: float | None = None) -> GoshError:
        """`timeout` is the call's own. Without one, only the server can have ended it as late."""
        status, message = error.code(), error.details() or error.code().name
        if status is grpc.StatusCode.UNAVAILABLE:
            if self._server is not None and (ending := self._server.ending()):
                return GoshError(ending)
            message = f"Cannot reach {self.address}. {self._advice()} ({message})"
        elif status is grpc.StatusCode.DEADLINE_EXCEEDED:
            if timeout is None:
                message = f"{self.address} ended the call: {message}"
            else:
                message = f"{self.address} did not answer within {timeout} s."
        return from_code(status.value[0], message)

    def _advice(self) -> str:
        tls = "with TLS and a certificate that is trusted" if self.uses_tls else "without TLS"
        question = f"Does Gosh run there, {tls}?"
        if os.getpid() == self._opened_by:
            return question
        return (
            f"{question if self._server is None else 'The local server still runs.'} "
            f"This process is a fork, in which grpcio {grpc.__version__} may be unable to connect: "
            "upgrade grpcio, use threads, or start processes with multiprocessing's 'spawn'."
        )
