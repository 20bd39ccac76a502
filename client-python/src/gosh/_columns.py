"""Asks the server which columns of a table hold its edges, and sends or takes just those."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

from gosh._connection import Connection
from gosh._edges import edge_columns
from gosh._errors import warn
from gosh._objects import is_missing
from gosh._options import ReadOptions
from gosh._tables import Table
from gosh._wire import IdArray, id_array, join_ids
from gosh.v1 import options_pb2
from gosh.v1.graph_service_pb2 import ChooseColumnsRequest, ChooseColumnsResponse, GraphChunk


def table_chunks(
    connection: Connection,
    table: Table,
    options: ReadOptions,
    reading: options_pb2.ReadOptions,
    embedding: str | None,
) -> Iterator[GraphChunk]:
    """Adds the choice of columns to `reading` at once, and returns the chunks of the upload."""
    if (weighted := options.get("weighted")) is not None:
        reading.weighted = weighted
    if (matrix := table.axis is not None or options.get("matrix")) is not None:
        reading.matrix = matrix
    if matrix:
        reading.target_column = str(options.get("target_column") or table.axis or "")
        return (GraphChunk(table=rows) for rows in table.messages())
    for role in ("source", "target", "weight", "time", "relation"):
        if (label := options.get(name := f"{role}_column")) is not None:
            choice = "none" if label is False else _choice(table, table.position(label))
            setattr(reading, name, choice)
    chosen = _choose(connection, table, reading, embedding)
    # Rows that came one by one may have a third number as a tuple does.
    third = table.of_records and len(table.labels) == 3 and chosen.possible_weights == [2]
    if weighted is None and third:
        reading.weight_column = _choice(table, 2)
        chosen.needed.append(2)

    def chunks() -> Iterator[GraphChunk]:
        for rows in itertools.chain([table.head], table.rest):
            for end in (chosen.source, chosen.target) if len(chosen.needed) < 4 else ():
                _refuse_inexact_ids(rows[end])
            yield GraphChunk(
                table=table.message(rows, None if rows is table.head else chosen.needed)
            )

    return chunks()


def pair_columns(
    connection: Connection, pairs: Any, embedding: str
) -> Iterator[tuple[IdArray, IdArray]]:
    """Yields the sources and targets of pairs in any form, some rows at a time."""
    table = edge_columns(pairs, {"weighted": False, "matrix": False})
    if not isinstance(table, Table):
        yield from ((edges.sources, edges.targets) for edges in table)
        return
    if len(table.head[0]) == 0:
        return
    reading = options_pb2.ReadOptions(
        weighted=False, format="edgelist", time_column="none", relation_column="none"
    )
    chosen = _choose(connection, table, reading, embedding)
    for notice in chosen.notices:
        warn(notice)
    for rows in itertools.chain([table.head], table.rest):
        yield id_array(rows[chosen.source]), id_array(rows[chosen.target])


def joined_pairs(connection: Connection, pairs: Any, embedding: str) -> tuple[IdArray, IdArray]:
    """Returns all the sources and all the targets."""
    parts = list(pair_columns(connection, pairs, embedding))
    sources, targets = (id_array(join_ids([part[end] for part in parts])) for end in (0, 1))
    return sources, targets


def _choose(
    connection: Connection, table: Table, reading: options_pb2.ReadOptions, embedding: str | None
) -> ChooseColumnsResponse:
    head = table.message(table.head)
    request = ChooseColumnsRequest(table=head, read_options=reading, embedding=embedding)
    return connection.read(connection.graphs.ChooseColumns, request)


def _choice(table: Table, position: int) -> str:
    """Returns what chooses a column on the server: its name if that is its own, or its number."""
    names = [str(label) for label in table.labels]
    return names[position] if names.count(names[position]) == 1 else str(position + 1)


def _refuse_inexact_ids(values: Any) -> None:
    """A float that is no exact integer is a measurement, or an id that has been rounded."""
    if values.dtype.kind == "f":
        id_array(values[values == values])
    elif values.dtype == object and float in set(map(type, values)):
        id_array([value for value in values if isinstance(value, float) and not is_missing(value)])
