"""The exceptions, one for each gRPC status that a caller may want to tell apart."""

import inspect
import re
import warnings

import grpc

from gosh.v1 import options_pb2


class GoshError(Exception):
    """The base of every error that Gosh raises. Its message stands alone."""

    def __str__(self) -> str:
        # KeyError would put the message in quotes.
        return str(self.args[0]) if self.args else ""


class NotFoundError(GoshError, KeyError):
    """There is no such graph, embedding, job or vertex."""


class InvalidArgumentError(GoshError, ValueError):
    """An option is out of range, or the data is malformed."""


class FailedPreconditionError(GoshError):
    """The call does not suit what is stored, such as a recommendation without a graph."""


class ResourceExhaustedError(GoshError):
    """The call passes one of the server's limits, or its memory or disk."""


class UnauthenticatedError(GoshError):
    """The token is missing or wrong."""


class PermissionDeniedError(GoshError):
    """The token is read-only."""


class UnavailableError(GoshError, ConnectionError):
    """The server cannot be reached or started."""


class DeadlineExceededError(GoshError, TimeoutError):
    """The server did not answer in time, or gave up on a transfer that had stalled."""


class CancelledError(GoshError):
    """The job or call was cancelled."""


class AbortedError(GoshError):
    """The work was cut off, by a restart for example. Trying again can succeed."""


class DataLossError(GoshError):
    """A file that the server has stored is damaged. Storing its name again replaces it."""


class GoshWarning(UserWarning):
    """Something that may not be what was meant, such as a column that was ignored."""


_BY_STATUS: dict[grpc.StatusCode, type[GoshError]] = {
    grpc.StatusCode.NOT_FOUND: NotFoundError,
    grpc.StatusCode.INVALID_ARGUMENT: InvalidArgumentError,
    grpc.StatusCode.FAILED_PRECONDITION: FailedPreconditionError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: ResourceExhaustedError,
    grpc.StatusCode.UNAUTHENTICATED: UnauthenticatedError,
    grpc.StatusCode.PERMISSION_DENIED: PermissionDeniedError,
    grpc.StatusCode.UNAVAILABLE: UnavailableError,
    grpc.StatusCode.DEADLINE_EXCEEDED: DeadlineExceededError,
    grpc.StatusCode.CANCELLED: CancelledError,
    grpc.StatusCode.ABORTED: AbortedError,
    grpc.StatusCode.DATA_LOSS: DataLossError,
}
_BY_CODE = {status.value[0]: error for status, error in _BY_STATUS.items()}
_OPTIONS = {
    "replace",
    *options_pb2.ReadOptions.DESCRIPTOR.fields_by_name,
    *options_pb2.TrainingOptions.DESCRIPTOR.fields_by_name,
}


def from_code(code: int, message: str) -> GoshError:
    """Returns the error for the number of a gRPC status."""
    return _BY_CODE.get(code, GoshError)(respell(message))


def respell(message: str) -> str:
    """Writes the options that a server's message names, as `name` or `name=value`, as keywords."""

    def keyword(mention: re.Match[str]) -> str:
        name, value = mention.groups()
        if name not in _OPTIONS:
            return mention[0]
        name = name.removesuffix("_bytes")
        if value is None:
            return name
        literal = value.capitalize() if value in ("true", "false") else value
        return f"{name}={literal if re.fullmatch('True|False|[0-9.]+', literal) else repr(literal)}"

    return re.sub(r"`([a-z_]+)(?:=([^`]+))?`", keyword, message)


def warn(message: str) -> None:
    """Warns at the line of the user's code that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(respell(message), GoshWarning, stacklevel=level)
