"""Where tokens are kept: in the home of a server's user, and in files for the sake of pickles."""

from __future__ import annotations

import contextlib
import functools
import hmac
import ipaddress
import multiprocessing
import os
import re
import secrets
import tempfile
import weakref
from pathlib import Path

from gosh._errors import InvalidArgumentError


def is_loopback(address: str) -> bool:
    host = address.rsplit(":", 1)[0].strip("[]")
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def from_environment() -> str:
    return checked(os.environ.get("GOSH_TOKEN", ""))


def checked(token: str) -> str:
    if not (token.strip().isascii() and token.strip().isprintable()):
        raise InvalidArgumentError("A token is one line of printable ASCII.")
    return token.strip()


def own_server(address: str) -> tuple[str, str] | None:
    """Returns the exact address and the token, if this is a server of ours that made its own.

    Another user could listen on the same port at the other address that localhost has.
    """
    host, _, port = address.rpartition(":")
    if not (is_loopback(address) and port.isdigit()):
        return None
    with contextlib.suppress(OSError, RuntimeError, ValueError):
        folder = Path.home() / ".gosh"
        exact = (folder / f"port-{int(port)}").read_text().strip()
        hosts = [each.strip("[]") for each in (host, exact.rpartition(":")[0])]
        if host == "localhost" or len(set(map(ipaddress.ip_address, hosts))) == 1:
            text = (folder / "token").read_text("utf-8-sig")
            return exact, next(iter(re.sub(r"(?m)(^|\s)#.*", "", text).split()), "")
    return None


@functools.cache
def put_aside(token: str) -> str:
    """Keeps a token in a private file until this program ends, and returns a ticket for it."""
    ticket = secrets.token_hex(16)
    file = _file_of(ticket)
    file.touch(0o600, exist_ok=False)
    weakref.finalize(put_aside, _remove, file, os.getpid())
    file.write_text(token)
    return ticket


def take_back(ticket: object) -> str | None:
    """Returns the token in this program and in its workers, and anywhere else None."""
    try:
        return _file_of(ticket).read_text()
    except OSError:
        return None


def _file_of(ticket: object) -> Path:
    # multiprocessing makes this key anew for each program, and hands it to its workers alone.
    name = hmac.digest(multiprocessing.current_process().authkey, str(ticket).encode(), "sha256")
    return Path(tempfile.gettempdir(), f"gosh-token-{name.hex()}")


def _remove(file: Path, owner: int) -> None:
    if os.getpid() == owner:  # A forked child must leave its parent's file alone.
        file.unlink(missing_ok=True)
