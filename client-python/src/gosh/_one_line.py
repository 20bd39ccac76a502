"""`gosh.embed`, and the private server that its results share."""

from __future__ import annotations

import contextlib
import itertools
import os
import threading
import weakref
from typing import Any

from gosh import _uploads
from gosh._client import Client, local
from gosh._connection import Connection
from gosh._embedding import Embedding
from gosh._errors import NotFoundError
from gosh._options import ReadOptions, TrainingOptions, given, training_message

_lock = threading.Lock()
_numbers = itertools.count(1)
# By process id. The server stops when its last embedding has gone.
_shared: weakref.WeakValueDictionary[int, Connection] = weakref.WeakValueDictionary()
# By process id and name. Collecting garbage is no time for calls, so deleting waits for `embed`.
_claims: dict[tuple[int, str], weakref.ref[Claim]] = {}
_copied: list[Claim] = []


class Claim:
    """Keeps a name on the shared server for as long as one of its handles holds this."""

    def __reduce__(self) -> tuple[type[object], tuple[()]]:
        """Nobody can tell how long a copy is in use, so a name that has one stays."""
        _copied.append(self)
        return object, ()


def embed(
    edges: Any,
    *,
    vertices: _uploads.Vertices | None = None,
    features: Any = None,
    progress: bool = True,
    **options: Any,
) -> Embedding:
    """Embeds anything that `Client.upload` takes, on a private server.

    The options are those of `Client.upload` and of `Graph.embed`. The server runs for as long as
    any embedding from this function is in use. One that is not is deleted at the next call.
    """
    chosen = given(options, ReadOptions.__annotations__ | TrainingOptions.__annotations__)
    reading = {name: chosen.pop(name) for name in ReadOptions.__annotations__ if name in chosen}
    training_message(chosen)  # A bad option should not cost an upload.
    with _lock:
        connection = _shared.get(os.getpid())
        if connection is None or connection.has_lost_server():
            connection = _shared[os.getpid()] = local(progress=progress)._connection
        name = f"graph-{next(_numbers)}"
        unused = [each for each in _claims if _claims[each]() is None]
        for each in unused:
            del _claims[each]
        claim = Claim()
        _claims[os.getpid(), name] = weakref.ref(claim)
    client = Client(connection)
    for old in (name for process, name in unused if process == os.getpid()):
        with contextlib.suppress(NotFoundError):
            client.embedding(old).delete()
        with contextlib.suppress(NotFoundError):
            client.graph(old).delete()
    graph = client.upload(name, edges, vertices=vertices, features=features, **reading)
    embedding = graph.embed(progress=progress, **chosen)
    embedding._claim = claim
    return embedding
