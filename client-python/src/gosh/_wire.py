"""Ids and floats, between Python's values and the messages' bytes."""

from __future__ import annotations

import decimal
import numbers
import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gosh._errors import InvalidArgumentError
from gosh._objects import is_boxed_scalar, is_instance, is_list, is_missing
from gosh.v1.data_pb2 import Ids, Vectors

Id: TypeAlias = int | str
# Either 64-bit integers, or objects that are all str.
IdArray: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float32]

CHUNK_BYTES = 1 << 20
_INTEGER = np.dtype("<i8")
_FLOAT = np.dtype("<f4")


def id_text(value: object) -> str:
    """Returns the text that the server knows a vertex by."""
    if is_boxed_scalar(value):
        value = value.item()  # type: ignore[attr-defined]
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, decimal.Decimal) and value.is_finite():
        return f"{value:f}".rstrip("0").removesuffix(".") if "." in f"{value:f}" else f"{value:f}"
    if isinstance(value, float | np.floating):
        # Above this, neighbouring integers are the same float, so the id may have been rounded.
        exact_below = 2 ** (np.finfo(type(value)).nmant + 1)
        if float(value).is_integer() and abs(value) < exact_below:
            return str(int(value))
    elif (
        is_list(value)
        or is_instance(value, "torch", "Tensor")
        or isinstance(value, dict)
        or is_instance(value, "pandas", "Series")
    ):
        raise InvalidArgumentError(
            f"A {type(value).__name__} is not a vertex id. Give a frame itself and not its "
            "iterrows(), and a row for each item of a list."
        )
    elif not is_missing(value):
        return str(value)
    raise InvalidArgumentError(
        f"{value} is not a vertex id. An id is text, an integer or a float that holds one exactly."
    )


def id_array(values: Iterable[Any]) -> IdArray:
    """Returns the ids as integers if they all fit, and otherwise as text."""
    if isinstance(values, str | bytes):
        raise TypeError(f"Expected a list of ids, but got the single id {values!r}.")
    if hasattr(values, "__array__"):
        values = np.asarray(values)
        values = values[:, 0] if values.shape[1:] == (1,) else values
        if values.ndim != 1:
            raise InvalidArgumentError(f"Expected a flat list of ids, not shape {values.shape}.")
        if values.dtype.kind in "iu" and values.max(initial=0) < 2**63:
            return values.astype(_INTEGER, copy=False)
        if values.dtype.kind == "f" and _are_exact_integers(values):
            return values.astype(_INTEGER)
        items = list(values) if values.dtype.kind == "f" else values.tolist()
    else:
        items = list(values)
    types = set(map(type, items))
    integers = all(issubclass(kind, numbers.Integral) for kind in types)
    if integers and min(items, default=0) >= -(2**63) and max(items, default=0) < 2**63:
        return np.array(items, dtype=_INTEGER)
    return np.array(items if types == {str} else list(map(id_text, items)), dtype=object)


def _are_exact_integers(values: NDArray[Any]) -> bool:
    small = np.abs(values) < 2 ** (np.finfo(values.dtype).nmant + 1)
    return bool(np.all(small & (values == np.floor(values))))


def encode_ids(ids: IdArray) -> Ids:
    return Ids(texts=ids.tolist()) if ids.dtype == object else Ids(integers=ids.tobytes())


def decode_ids(message: Ids) -> IdArray:
    if message.texts:
        return np.array(message.texts[:], dtype=object)
    return np.frombuffer(message.integers, dtype=_INTEGER)


def join_ids(parts: Sequence[IdArray]) -> IdArray:
    return np.concatenate(parts) if parts else np.empty(0, dtype=_INTEGER)


def decode_ranking(ids: Ids, scores: bytes) -> list[tuple[Id, float]]:
    """Pairs ids with their scores. For one short list, NumPy would cost more than it saves."""
    count = len(scores) // 4
    vertices: Sequence[Id] = ids.texts or struct.unpack(f"<{count}q", ids.integers)
    return list(zip(vertices, struct.unpack(f"<{count}f", scores), strict=True))


def float_array(values: ArrayLike, what: str) -> Floats:
    try:
        if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
            raise TypeError("these are times")
        return np.asarray(values, dtype=_FLOAT)
    except (TypeError, ValueError) as error:
        raise InvalidArgumentError(f"The {what} must be numbers: {error}") from None


def matrix(values: ArrayLike) -> Floats:
    rows = float_array(values, "vectors")
    if rows.ndim != 2 or rows.shape[1] == 0:
        raise InvalidArgumentError(f"Expected one vector in each row, not shape {rows.shape}.")
    return rows


def encode_vectors(rows: Floats) -> Vectors:
    return Vectors(dimension=rows.shape[1], values=rows.tobytes())


def decode_floats(data: bytes) -> Floats:
    """Returns a read-only view of the bytes."""
    return np.frombuffer(data, dtype=_FLOAT)


def decode_vectors(message: Vectors) -> Floats:
    return decode_floats(message.values).reshape(-1, message.dimension)


def slices(count: int, size: int) -> Iterator[slice]:
    """Cuts range(count) into pieces of at most `size`."""
    size = max(size, 1)
    return (slice(start, start + size) for start in range(0, count, size))
