"""What the server tells, as plain values."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

from gosh._errors import respell
from gosh.v1 import embedding_pb2, graph_pb2, server_service_pb2, training_service_pb2


@dataclass(frozen=True, repr=False)
class ReadReport:
    """How an upload was read, and what was found in it. Text is empty where it does not apply."""

    format: str
    compression: str
    encoding: str
    delimiter: str
    header: bool
    columns: tuple[str, ...]
    source_column: str
    target_column: str
    weight_column: str
    duplicates: int
    loops: int
    isolated_vertices: int
    components: int
    largest_component: int
    max_degree: int
    notices: tuple[str, ...]
    bipartite: bool = False
    left_vertices: int = 0
    right_vertices: int = 0
    summary: str = ""
    left_out: tuple[str, ...] = ()
    feature_columns: dict[str, str] = field(default_factory=dict, hash=False)
    time_column: str = ""
    relation_column: str = ""

    def __repr__(self) -> str:
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        lines = (f"    {name}={value!r},\n" for name, value in values if value not in ("", (), {}))
        return f"ReadReport(\n{''.join(lines)})"


def read_report(message: graph_pb2.ReadReport) -> ReadReport:
    return ReadReport(
        format=message.format,
        compression=message.compression,
        encoding=message.encoding,
        delimiter=message.delimiter,
        header=message.header,
        columns=tuple(message.columns),
        source_column=message.source_column,
        target_column=message.target_column,
        weight_column=message.weight_column,
        time_column=message.time_column,
        relation_column=message.relation_column,
        duplicates=message.duplicate_count,
        loops=message.loop_count,
        isolated_vertices=message.isolated_count,
        components=message.component_count,
        largest_component=message.largest_component_size,
        max_degree=message.max_degree,
        notices=tuple(map(respell, message.notices)),
        bipartite=message.bipartite,
        left_vertices=message.left_count,
        right_vertices=message.right_count,
        summary=message.summary,
        left_out=tuple(message.left_out_columns),
        feature_columns={column.name: column.reading for column in message.feature_columns},
    )


@dataclass(frozen=True)
class Movement:
    """How retrained vectors differ from the earlier ones, after they have been turned onto those.

    `relative_distance` is the typical distance between a vertex's two vectors, as a share of the
    typical length.
    """

    mean_cosine: float
    relative_distance: float


@dataclass(frozen=True, repr=False)
class Estimate:
    """What a run would need at its peak, and whether the server would accept it."""

    host_bytes: int
    device_bytes: int
    disk_bytes: int
    parts: int
    host_limit_bytes: int
    fits: bool

    def __repr__(self) -> str:
        return (
            f"<Estimate: {_size(self.host_bytes)} of {_size(self.host_limit_bytes)} on the host, "
            f"{_size(self.device_bytes)} on the device, "
            f"{'resident' if self.parts == 1 else f'{self.parts} parts'}, "
            f"{'fits' if self.fits else 'does not fit'}>"
        )


def estimate(message: training_service_pb2.EstimateResponse) -> Estimate:
    return Estimate(
        host_bytes=message.host_bytes,
        device_bytes=message.device_bytes,
        disk_bytes=message.disk_bytes,
        parts=message.part_count,
        host_limit_bytes=message.host_limit_bytes,
        fits=message.fits,
    )


@dataclass(frozen=True)
class ServerInfo:
    """What a server is and has. `limits` has the fields of the API's Limits message."""

    version: str
    device: str
    threads: int
    limits: dict[str, int]
    reserved_memory_bytes: int
    damaged_files: tuple[str, ...]


def server_info(message: server_service_pb2.ServerInfo) -> ServerInfo:
    return ServerInfo(
        version=message.version,
        device=message.device,
        threads=message.threads,
        limits={
            name: getattr(message.limits, name) for name in message.limits.DESCRIPTOR.fields_by_name
        },
        reserved_memory_bytes=message.reserved_memory_bytes,
        damaged_files=tuple(message.damaged_files),
    )


def _size(count: int) -> str:
    power = min(max((count.bit_length() - 1) // 10, 1), 4)
    return f"{count / 1024**power:,.1f} {'KMGT'[power - 1]}iB"


@dataclass(frozen=True)
class LevelRun:
    """The training of one level. `seconds` run from its projection to its finished rows."""

    level: int
    num_vertices: int
    num_edges: int
    samples: int
    seconds: float
    parts: int


@dataclass(frozen=True)
class Run:
    """One run of training. Its `levels` come coarsest first, and make a data frame."""

    levels: tuple[LevelRun, ...]
    device: str


def run(message: embedding_pb2.TrainingRun) -> Run:
    levels = (
        LevelRun(
            one.level, one.vertex_count, one.edge_count, one.samples, one.seconds, one.part_count
        )
        for one in message.levels
    )
    return Run(tuple(levels), message.device)
