"""Keyword options. Their defaults and ranges are the server's, so they are only passed on here."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from google.protobuf.internal.enum_type_wrapper import EnumTypeWrapper
from google.protobuf.message import Message

from gosh._errors import InvalidArgumentError
from gosh.v1 import data_pb2, options_pb2

Metric: TypeAlias = Literal["cosine", "dot", "euclidean"]
Scorer: TypeAlias = Literal["combined", "hadamard"]
Direction: TypeAlias = Literal["out", "in"]
# "left", "right", or the name of the graph's column.
Side: TypeAlias = str


class TrainingOptions(TypedDict, total=False):
    """How to train. An option that is left out, or None, takes its value from the preset."""

    preset: str | None
    dimension: int | None
    seed: int | None
    threads: int | None
    epochs: int | None
    level_epochs: int | None
    epoch_unit: Literal["vertices", "edges"] | None
    learning_rate: float | None
    smoothing_ratio: float | None
    negative_samples: int | None
    alpha: float | None
    coarse_alpha: float | None
    shrink: float | None
    coarsening_threshold: int | None
    max_levels: int | None
    no_coarsening: bool | None
    reproducible: bool | None
    device_memory: int | str | None
    resident_parts: int | None
    sample_pools: int | None
    batch_size: int | None


class ReadOptions(TypedDict, total=False):
    """How to read a graph. What is left out, or None, is recognised from the content."""

    format: str | None
    directed: bool | None
    weighted: bool | None
    source_column: str | int | None
    target_column: str | int | None
    weight_column: str | int | None
    time_column: str | int | Literal[False] | None
    day_first: bool | None
    relation_column: str | int | Literal[False] | None
    delimiter: str | None
    decimal: str | None
    header: bool | None
    encoding: str | None
    skip_lines: int | None
    bipartite: bool | None
    label_ids: bool | None
    missing: str | Iterable[str] | None
    matrix: bool | None
    sheet: str | None


def training_message(options: Mapping[str, Any]) -> options_pb2.TrainingOptions:
    message = options_pb2.TrainingOptions()
    for name, value in given(options, TrainingOptions.__annotations__).items():
        if name == "device_memory":
            _set(message, "device_memory_bytes", _byte_count(value))
        elif name == "epoch_unit":
            _set(message, name, enum_number(options_pb2.EpochUnit, name, value))
        else:
            _set(message, name, value)
    return message


def training_keywords(message: options_pb2.TrainingOptions) -> dict[str, Any]:
    """The inverse of `training_message`."""
    options = {field.name.removesuffix("_bytes"): value for field, value in message.ListFields()}
    if message.HasField("epoch_unit"):
        options["epoch_unit"] = enum_word(options_pb2.EpochUnit, "epoch_unit", message.epoch_unit)
    return options


def read_message(options: Mapping[str, Any]) -> options_pb2.ReadOptions:
    message = options_pb2.ReadOptions()
    for name, value in given(options, ReadOptions.__annotations__).items():
        if name == "missing" and not isinstance(value, str):
            message.missing = ",".join(value)
        elif value is False and name in ("time_column", "relation_column"):
            _set(message, name, "none")
        else:
            _set(message, name, str(value) if name.endswith("_column") else value)
    return message


def question_message(
    relation: str | None, direction: Direction | None, repeats: bool
) -> data_pb2.Question:
    if direction not in (None, "out", "in"):
        raise InvalidArgumentError(f"direction must be out or in, not {direction!r}.")
    named = None if relation is None else str(relation)
    return data_pb2.Question(relation=named, inward=direction == "in", repeats=bool(repeats))


def side_named(name: Side | None, source_column: str, target_column: str) -> data_pb2.Side:
    """Returns the side that is called so, or whose column in the graph is."""
    if name is None:
        return data_pb2.SIDE_UNSPECIFIED
    names = ["left", "right", source_column, target_column]
    for at, known in enumerate(names):
        if known and _plain(known) == _plain(name):
            return data_pb2.SIDE_RIGHT if at % 2 else data_pb2.SIDE_LEFT
    allowed = ", ".join(filter(None, names))
    raise InvalidArgumentError(f"side must be one of {allowed}, not {name!r}.")


def _plain(name: object) -> str:
    return re.sub(r"[\s_]|id$", "", str(name).lower())


def given(options: Mapping[str, Any], known: Iterable[str]) -> dict[str, Any]:
    """Returns the options that have a value, and refuses unknown ones."""
    names = list(known)
    for name in options:
        if name not in names:
            close = difflib.get_close_matches(name, names, n=1)
            hint = f"Did you mean {close[0]!r}?" if close else f"Options: {', '.join(names)}."
            raise TypeError(f"There is no option {name!r}. {hint}")
    return {name: value for name, value in options.items() if value is not None}


def enum_number(enum: EnumTypeWrapper, name: str, word: str | None) -> Any:
    """Returns the number of NAME_WORD, or of NAME_UNSPECIFIED for None."""
    if word is None:
        return 0
    try:
        return enum.Value(f"{name}_{word}".upper())
    except ValueError:
        words = ", ".join(enum_word(enum, name, number) for number in enum.values()[1:])
        raise InvalidArgumentError(f"{name} must be one of {words}, not {word!r}.") from None


def enum_word(enum: EnumTypeWrapper, name: str, number: int) -> str:
    """The inverse of `enum_number`, which also takes the numbers of a newer server."""
    return enum.Name(number).lower()[len(name) + 1 :] if number in enum.values() else "unknown"


def _set(message: Message, name: str, value: Any) -> None:
    try:
        setattr(message, name, value.item() if hasattr(value, "item") else value)
    except (TypeError, ValueError) as error:
        raise InvalidArgumentError(f"{name} cannot be {value!r}: {error}") from None


def _byte_count(size: int | str) -> int:
    if not isinstance(size, str):
        return size
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?", size.strip().upper())
    if match is None:
        raise InvalidArgumentError(f"device_memory must be a size such as '64M', not {size!r}.")
    return int(float(match[1]) * (1 << 10 * " KMGT".index(match[2] or " ")))
