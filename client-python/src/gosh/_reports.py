"""What the server tells, as plain values."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

from gosh import _html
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
class RankingQuality:
    """How well lists find the held-out edges, as means over the vertices, in percent."""

    recall: float
    ndcg: float


@dataclass(frozen=True, repr=False)
class RankingEvaluation:
    """Gosh's first `k` recommendations for some vertices, beside those of two baselines."""

    k: int
    queries: int
    gosh: RankingQuality
    popularity: RankingQuality
    three_step_walk: RankingQuality

    def __repr__(self) -> str:
        rows = (
            f"{name:<16}{quality.recall:7.2f}{quality.ndcg:7.2f}"
            for name in ("gosh", "popularity", "three_step_walk")
            for quality in [getattr(self, name)]
        )
        return "\n".join([f"{f'at {self.k}':<16} recall   ndcg", *rows])

    def _repr_html_(self) -> str:
        ways = {
            "Gosh": self.gosh,
            "popularity": self.popularity,
            "three-step walk": self.three_step_walk,
        }
        rows = ((name, f"{way.recall:.2f}", f"{way.ndcg:.2f}") for name, way in ways.items())
        return _html.table(f"{self.k} recommendations, in percent", rows, ["", "recall", "NDCG"])


@dataclass(frozen=True, repr=False)
class Evaluation:
    """How good vectors are, in percent. A figure that was not measured is None."""

    auc: float | None
    two_hop_auc: float | None
    micro_f1: float | None
    macro_f1: float | None
    train_edges: int
    test_edges: int
    ranking: RankingEvaluation | None = None
    fitted_labels: int = 0
    tested_labels: int = 0

    def __repr__(self) -> str:
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        figures = (f"{name}={value:.2f}" for name, value in values if isinstance(value, float))
        table = "" if self.ranking is None else f"\n{self.ranking}"
        return f"<Evaluation: {', '.join(figures)}{self._protocol()}{table}>"

    def _protocol(self) -> str:
        counts = f" (F1 fitted to {self.fitted_labels:,} labels, tested on {self.tested_labels:,})"
        return counts if self.fitted_labels else ""

    def _repr_html_(self) -> str:
        figures = {
            "AUC": self.auc,
            "two-hop AUC": self.two_hop_auc,
            "micro-F1": self.micro_f1,
            "macro-F1": self.macro_f1,
        }
        rows = ((name, f"{value:.2f}") for name, value in figures.items() if value is not None)
        ranking = "" if self.ranking is None else self.ranking._repr_html_()
        return _html.table(f"Evaluation, in percent{self._protocol()}", rows) + ranking


def evaluation(message: embedding_pb2.Evaluation) -> Evaluation:
    return Evaluation(
        auc=message.auc if message.HasField("auc") else None,
        two_hop_auc=message.two_hop_auc if message.HasField("two_hop_auc") else None,
        micro_f1=message.micro_f1 if message.HasField("micro_f1") else None,
        macro_f1=message.macro_f1 if message.HasField("macro_f1") else None,
        train_edges=message.train_edge_count,
        test_edges=message.test_edge_count,
        fitted_labels=message.fitted_label_count,
        tested_labels=message.tested_label_count,
        ranking=_ranking(message.ranking) if message.HasField("ranking") else None,
    )


def _ranking(message: embedding_pb2.RankingEvaluation) -> RankingEvaluation:
    qualities = (message.gosh, message.popularity, message.three_step_walk)
    return RankingEvaluation(
        message.k,
        message.query_count,
        *(RankingQuality(quality.recall, quality.ndcg) for quality in qualities),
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
