"""The private server behind `gosh.local()`."""

from __future__ import annotations

import os
import secrets
import select
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Iterable
from pathlib import Path

from gosh._command import command_line, with_utf8
from gosh._errors import UnavailableError
from gosh._files import FilePath

_READY = b"listening on "
_STOP_SECONDS = 20


class LocalServer:
    """A server process on a loopback port, which answers only to a token that we alone know."""

    def __init__(self, data_dir: FilePath | None, arguments: Iterable[str]) -> None:
        command = command_line(["serve", "--port=0", "--exit-with-stdin", "--web-on-request"])
        if data_dir is not None:
            Path(data_dir).expanduser().mkdir(mode=0o700, parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix="gosh-"))
        data = scratch / "data" if data_dir is None else Path(data_dir).expanduser()
        self.token = secrets.token_urlsafe(32)
        self._log = scratch / "server.log"
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [*command, f"--data-dir={data}", *arguments],
                # The pipe closes when Python dies, however it dies.
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=_environment(self.token),
                # Ctrl-C goes to a whole process group, and is meant for the job alone.
                start_new_session=True,
                umask=0o077,
            )
        self._owner = os.getpid()
        self.stop = weakref.finalize(self, _stop, self._process, scratch, self._owner)
        try:
            self.address = self._await_address()
        except BaseException:
            self.stop()
            raise

    def ending(self) -> str | None:
        """Tells how the process ended, or returns None while it runs."""
        if not self.stop.alive:
            return None
        if os.getpid() != self._owner:
            # Only a parent can poll a process. A forked child would be told that it has ended.
            ended = self._has_closed_output()
            return "The local server, which a parent process started, has ended." if ended else None
        if self._process.poll() is None:
            return None
        lines = self._log.read_text(errors="replace").splitlines()[-10:]
        if shutil.disk_usage(self._log.parent).free == 0:
            # Then the server could not even log why it ended.
            lines.append(f"The disk of the temporary folder {self._log.parents[1]} is full.")
        return "\n".join(
            [f"The local server ended with status {self._process.returncode}.", *lines]
        )

    def _has_closed_output(self) -> bool:
        if self._process.stdout is None:
            return False
        pipe = select.poll()
        pipe.register(self._process.stdout, select.POLLIN)
        return any(events & select.POLLHUP for _, events in pipe.poll(0))

    def _await_address(self) -> str:
        for line in self._process.stdout or ():
            if line.startswith(_READY):
                return line.removeprefix(_READY).decode().strip()
        self._process.wait()
        raise UnavailableError(self.ending())


def _environment(token: str) -> dict[str, str]:
    """Leaves out settings meant for a shared server, such as its host, tokens and TLS."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("GOSH_") or name.startswith("GOSH_JAVA")
    }
    # Other users can read a process's arguments, but not its environment.
    return with_utf8(inherited) | {"GOSH_TOKEN": token}


def _stop(process: subprocess.Popen[bytes], scratch: Path, owner: int) -> None:
    if os.getpid() != owner:
        return  # A forked child must leave its parent's server alone.
    process.terminate()
    try:
        process.communicate(timeout=_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
