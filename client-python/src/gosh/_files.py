"""Files as streams of chunks. They are parsed and formatted by the server alone."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import secrets
import stat
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias

from gosh._wire import CHUNK_BYTES
from gosh.v1.data_pb2 import FileChunk

FilePath: TypeAlias = str | os.PathLike[str]


def is_file(source: object) -> bool:
    """Whether this is a path or an open file."""
    return isinstance(source, str | os.PathLike) or callable(getattr(type(source), "read", None))


def read_chunks(source: FilePath | IO[Any]) -> Iterator[FileChunk]:
    """Yields a file's name and then its bytes.

    A folder becomes one zip archive, and so does a matrix with the file of its ids.
    """
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        if path.is_dir():
            parts = sorted(part for part in path.rglob("*") if part.is_file())
            yield from _zipped(path.resolve().name, path, parts)
        else:
            with path.open("rb") as file:
                yield from read_chunks(file)
        return
    name = getattr(source, "name", "")
    path = Path(name if isinstance(name, str) else "")
    if path.suffix.lower() in (".npy", ".gosh") and (ids := Path(f"{path}.ids.txt")).exists():
        yield from _zipped(path.name, path.parent, [ids, path])
        return
    yield FileChunk(file_name=path.name.encode(errors="replace").decode())
    while data := source.read(CHUNK_BYTES):
        yield FileChunk(data=data.encode() if isinstance(data, str) else data)


class _Pipe(io.RawIOBase):
    """Keeps what is written until it is taken."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, data: Any) -> int:
        self._pieces.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


def _zipped(name: str, root: Path, paths: list[Path]) -> Iterator[FileChunk]:
    yield FileChunk(file_name=f"{name}.zip".encode(errors="replace").decode())
    pipe = _Pipe()
    # Deflate at level 0 copies, but unlike a stored entry it marks its own end in a stream.
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=0) as archive:
        for path in paths:
            inner = path.relative_to(root).as_posix()
            with path.open("rb") as part, archive.open(inner, "w", force_zip64=True) as entry:
                while data := part.read(CHUNK_BYTES):
                    entry.write(data)
                    yield FileChunk(data=pipe.take())
    yield FileChunk(data=pipe.take())


def write_chunks(chunks: Iterable[FileChunk], path: Path, *, secret: bool = False) -> None:
    """Replaces the file only once all of it has arrived.

    It keeps its mode and group unless it is `secret`, and a symbolic link stays one.
    """
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise FileNotFoundError(f"There is no folder {target.parent}.")
    old = target.stat() if os.path.lexists(target) else None
    if old is not None and not stat.S_ISREG(old.st_mode):
        code = errno.EISDIR if stat.S_ISDIR(old.st_mode) else errno.EINVAL
        raise OSError(code, "It is not a regular file", str(path))
    draft = target.with_name(f".gosh-{secrets.token_hex(8)}")
    mode = 0o600 if secret or old is not None else 0o666
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.writelines(chunk.data for chunk in chunks)
            file.flush()
            os.fsync(file.fileno())  # Or a crash could leave an empty file in the old one's place.
        if old is not None and not secret:
            with contextlib.suppress(PermissionError, AttributeError):
                os.chown(draft, -1, old.st_gid)
            # The user's own group must not get the rights of one that they are not in.
            draft.chmod(old.st_mode & (0o777 if draft.stat().st_gid == old.st_gid else 0o707))
        draft.replace(target)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        # The system's error names no file, or the draft.
        reason = "The disk is full" if error.errno == errno.ENOSPC else error.strerror
        raise OSError(error.errno, reason, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
