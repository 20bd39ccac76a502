"""Long work on the server, and the progress bar that follows it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator
from datetime import datetime, timezone
from typing import Generic, TypeVar

from gosh._connection import RETRY_PAUSES, Connection
from gosh._errors import GoshError, UnavailableError, from_code
from gosh._options import enum_word
from gosh._progress import progress_bar
from gosh.v1 import job_pb2

Result = TypeVar("Result", covariant=True)


class Job(Generic[Result]):
    """Long work, which goes on without this client. Its attributes are as of `refresh`."""

    def __init__(
        self, connection: Connection, message: job_pb2.Job, result: Callable[[job_pb2.Job], Result]
    ) -> None:
        self._connection = connection
        self._message = message
        self._result = result

    @property
    def name(self) -> str:
        """What `Client.job` finds it by."""
        return self._message.name.removeprefix("jobs/")

    @property
    def kind(self) -> str:
        """The call that started it, such as embed, extend or evaluate."""
        return enum_word(job_pb2.JobKind, "job_kind", self._message.kind)

    @property
    def target(self) -> str:
        """The name of the graph or embedding that it makes, coarsens or evaluates."""
        return self._message.target.rpartition("/")[2]

    @property
    def state(self) -> str:
        """One of queued, running, succeeded, failed, cancelled and interrupted."""
        return enum_word(job_pb2.JobState, "job_state", self._message.state)

    @property
    def fraction(self) -> float:
        """The share that is done, from 0 to 1."""
        return self._message.progress.fraction

    @property
    def queued(self) -> datetime:
        """When the server accepted it."""
        return self._message.create_time.ToDatetime(timezone.utc)

    @property
    def started(self) -> datetime | None:
        """When it began to run, if it has."""
        begun = self._message.HasField("start_time")
        return self._message.start_time.ToDatetime(timezone.utc) if begun else None

    @property
    def ended(self) -> datetime | None:
        """When it ended, if it has."""
        done = self._message.HasField("end_time")
        return self._message.end_time.ToDatetime(timezone.utc) if done else None

    def refresh(self) -> Job[Result]:
        """Fetches the job's state, and returns this job."""
        request = job_pb2.GetJobRequest(name=self.name)
        self._message = self._connection.read(self._connection.jobs.GetJob, request)
        return self

    def cancel(self) -> None:
        """Asks the job to stop. It does within a second, and leaves what is stored as it was."""
        request = job_pb2.CancelJobRequest(name=self.name)
        self._message = self._connection.write(self._connection.jobs.CancelJob, request)

    def result(self, *, progress: bool | None = None) -> Result:
        """Waits for the job and returns what it made, or raises why it failed.

        Ctrl-C cancels the job. `progress` overrides the client's choice to show a bar.
        """
        try:
            if self._connection.progress if progress is None else progress:
                self._show(self._watch())
            else:
                for _ in self._watch():
                    pass
        except KeyboardInterrupt:
            with contextlib.suppress(GoshError):
                self.cancel()
            raise
        if self._message.HasField("error"):
            raise from_code(self._message.error.code, self._message.error.message)
        return self._result(self._message)

    def __repr__(self) -> str:
        share = f" {self.fraction:.0%}" if self.state == "running" else ""
        return f"<Job {self.name!r}: {self.kind} {self.target!r}, {self.state}{share}>"

    def _watch(self) -> Iterator[job_pb2.Progress]:
        """Follows the job to its end, also across a broken connection."""
        request = job_pb2.WatchJobRequest(name=self.name)
        pauses = iter(RETRY_PAUSES)
        while self.state in ("queued", "running"):
            try:
                for message in self._connection.download(self._connection.jobs.WatchJob, request):
                    self._message, pauses = message, iter(RETRY_PAUSES)
                    yield message.progress
            except UnavailableError:
                if (pause := next(pauses, None)) is None:
                    raise
                time.sleep(pause)

    def _show(self, updates: Iterator[job_pb2.Progress]) -> None:
        layout = "{l_bar}{bar}| {elapsed}<{remaining}{postfix}"
        title = f"{self.kind.replace('_', ' ')} {self.target}"
        with progress_bar(title, total=1000, bar_format=layout) as bar:
            for update in updates:
                note = _describe(update) if self.state == "running" else self.state
                bar.set_postfix_str(note, refresh=False)
                bar.update(round(update.fraction * 1000) - bar.n)
            if self.state == "succeeded":
                bar.set_postfix_str("", refresh=False)
                bar.update(1000 - bar.n)


def _describe(progress: job_pb2.Progress) -> str:
    if progress.stage != "training" or not progress.samples_per_second:
        return progress.stage
    return f"level {progress.level}, {progress.samples_per_second / 1e6:.1f}M samples/s"
