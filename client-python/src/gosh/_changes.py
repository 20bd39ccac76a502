"""What has changed from one embedding to another."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from gosh import _wire
from gosh._files import FilePath
from gosh._wire import Id
from gosh.v1.embedding_service_pb2 import StreamChangesResponse


class Changes:
    """The ids that were `added`, `removed` and `moved`, each as a list."""

    def __init__(
        self, parts: Iterable[StreamChangesResponse], save: Callable[[FilePath], None]
    ) -> None:
        self.added: list[Id] = []
        self.removed: list[Id] = []
        self.moved: list[Id] = []
        self._save = save
        for part in parts:
            self.added += _wire.decode_ids(part.added).tolist()
            self.removed += _wire.decode_ids(part.removed).tolist()
            self.moved += _wire.decode_ids(part.moved).tolist()

    def save(self, path: FilePath) -> None:
        """Writes the added and the moved vectors, as `Embedding.save` does."""
        self._save(path)

    def __repr__(self) -> str:
        return (
            f"<Changes: {len(self.added):,} added, {len(self.removed):,} removed, "
            f"{len(self.moved):,} moved>"
        )
