from gosh.v1 import data_pb2 as _data_pb2
from gosh.v1 import graph_service_pb2 as _graph_service_pb2
from gosh.v1 import job_pb2 as _job_pb2
from gosh.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EmbedRequest(_message.Message):
    __slots__ = ("graph", "embedding", "options", "replace")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    graph: str
    embedding: str
    options: _options_pb2.TrainingOptions
    replace: bool
    def __init__(self, graph: _Optional[str] = ..., embedding: _Optional[str] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., replace: _Optional[bool] = ...) -> None: ...

class TrainLevelRequest(_message.Message):
    __slots__ = ("graph", "embedding", "level", "options", "restart", "replace")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    RESTART_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    graph: str
    embedding: str
    level: int
    options: _options_pb2.TrainingOptions
    restart: bool
    replace: bool
    def __init__(self, graph: _Optional[str] = ..., embedding: _Optional[str] = ..., level: _Optional[int] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., restart: _Optional[bool] = ..., replace: _Optional[bool] = ...) -> None: ...

class ExtendRequest(_message.Message):
    __slots__ = ("header", "chunk")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    header: ExtendHeader
    chunk: _graph_service_pb2.GraphChunk
    def __init__(self, header: _Optional[_Union[ExtendHeader, _Mapping]] = ..., chunk: _Optional[_Union[_graph_service_pb2.GraphChunk, _Mapping]] = ...) -> None: ...

class ExtendHeader(_message.Message):
    __slots__ = ("embedding", "output_embedding", "read_options", "options", "fine_tune", "replace")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    READ_OPTIONS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    FINE_TUNE_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    output_embedding: str
    read_options: _options_pb2.ReadOptions
    options: _options_pb2.TrainingOptions
    fine_tune: bool
    replace: bool
    def __init__(self, embedding: _Optional[str] = ..., output_embedding: _Optional[str] = ..., read_options: _Optional[_Union[_options_pb2.ReadOptions, _Mapping]] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., fine_tune: _Optional[bool] = ..., replace: _Optional[bool] = ...) -> None: ...

class RemoveRequest(_message.Message):
    __slots__ = ("embedding", "vertices", "side", "sources", "targets", "relation")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    RELATION_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    vertices: _data_pb2.Ids
    side: _data_pb2.Side
    sources: _data_pb2.Ids
    targets: _data_pb2.Ids
    relation: str
    def __init__(self, embedding: _Optional[str] = ..., vertices: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., sources: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., targets: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., relation: _Optional[str] = ...) -> None: ...

class RetrainRequest(_message.Message):
    __slots__ = ("embedding", "output_embedding", "options", "replace", "graph", "fresh")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    FRESH_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    output_embedding: str
    options: _options_pb2.TrainingOptions
    replace: bool
    graph: str
    fresh: bool
    def __init__(self, embedding: _Optional[str] = ..., output_embedding: _Optional[str] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., replace: _Optional[bool] = ..., graph: _Optional[str] = ..., fresh: _Optional[bool] = ...) -> None: ...

class EvaluateRequest(_message.Message):
    __slots__ = ("graph", "embedding", "options", "labels", "k", "holdout", "test_graph", "side", "question")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    HOLDOUT_FIELD_NUMBER: _ClassVar[int]
    TEST_GRAPH_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    graph: str
    embedding: str
    options: _options_pb2.TrainingOptions
    labels: Labels
    k: int
    holdout: str
    test_graph: str
    side: _data_pb2.Side
    question: _data_pb2.Question
    def __init__(self, graph: _Optional[str] = ..., embedding: _Optional[str] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., labels: _Optional[_Union[Labels, _Mapping]] = ..., k: _Optional[int] = ..., holdout: _Optional[str] = ..., test_graph: _Optional[str] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., question: _Optional[_Union[_data_pb2.Question, _Mapping]] = ...) -> None: ...

class Labels(_message.Message):
    __slots__ = ("ids", "classes", "table", "file")
    IDS_FIELD_NUMBER: _ClassVar[int]
    CLASSES_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    FILE_FIELD_NUMBER: _ClassVar[int]
    ids: _data_pb2.Ids
    classes: _containers.RepeatedScalarFieldContainer[str]
    table: _data_pb2.Table
    file: _data_pb2.FileChunk
    def __init__(self, ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., classes: _Optional[_Iterable[str]] = ..., table: _Optional[_Union[_data_pb2.Table, _Mapping]] = ..., file: _Optional[_Union[_data_pb2.FileChunk, _Mapping]] = ...) -> None: ...

class LayoutRequest(_message.Message):
    __slots__ = ("embedding", "labels")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    labels: Labels
    def __init__(self, embedding: _Optional[str] = ..., labels: _Optional[_Union[Labels, _Mapping]] = ...) -> None: ...

class EstimateRequest(_message.Message):
    __slots__ = ("graph", "size", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    size: GraphSize
    options: _options_pb2.TrainingOptions
    def __init__(self, graph: _Optional[str] = ..., size: _Optional[_Union[GraphSize, _Mapping]] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ...) -> None: ...

class GraphSize(_message.Message):
    __slots__ = ("vertex_count", "edge_count", "directed", "weighted")
    VERTEX_COUNT_FIELD_NUMBER: _ClassVar[int]
    EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    DIRECTED_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_FIELD_NUMBER: _ClassVar[int]
    vertex_count: int
    edge_count: int
    directed: bool
    weighted: bool
    def __init__(self, vertex_count: _Optional[int] = ..., edge_count: _Optional[int] = ..., directed: _Optional[bool] = ..., weighted: _Optional[bool] = ...) -> None: ...

class EstimateResponse(_message.Message):
    __slots__ = ("host_bytes", "device_bytes", "part_count", "host_limit_bytes", "fits", "disk_bytes")
    HOST_BYTES_FIELD_NUMBER: _ClassVar[int]
    DEVICE_BYTES_FIELD_NUMBER: _ClassVar[int]
    PART_COUNT_FIELD_NUMBER: _ClassVar[int]
    HOST_LIMIT_BYTES_FIELD_NUMBER: _ClassVar[int]
    FITS_FIELD_NUMBER: _ClassVar[int]
    DISK_BYTES_FIELD_NUMBER: _ClassVar[int]
    host_bytes: int
    device_bytes: int
    part_count: int
    host_limit_bytes: int
    fits: bool
    disk_bytes: int
    def __init__(self, host_bytes: _Optional[int] = ..., device_bytes: _Optional[int] = ..., part_count: _Optional[int] = ..., host_limit_bytes: _Optional[int] = ..., fits: _Optional[bool] = ..., disk_bytes: _Optional[int] = ...) -> None: ...

class PromoteRequest(_message.Message):
    __slots__ = ("embedding", "output_embedding", "replace")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    output_embedding: str
    replace: bool
    def __init__(self, embedding: _Optional[str] = ..., output_embedding: _Optional[str] = ..., replace: _Optional[bool] = ...) -> None: ...

class RollbackRequest(_message.Message):
    __slots__ = ("embedding", "replace")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    replace: bool
    def __init__(self, embedding: _Optional[str] = ..., replace: _Optional[bool] = ...) -> None: ...

class EraseRequest(_message.Message):
    __slots__ = ("graph", "vertices", "side")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    graph: str
    vertices: _data_pb2.Ids
    side: _data_pb2.Side
    def __init__(self, graph: _Optional[str] = ..., vertices: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ...) -> None: ...

class AnalyseRequest(_message.Message):
    __slots__ = ("embedding", "classify", "communities", "odd_edges", "seed")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    CLASSIFY_FIELD_NUMBER: _ClassVar[int]
    COMMUNITIES_FIELD_NUMBER: _ClassVar[int]
    ODD_EDGES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    classify: Labels
    communities: float
    odd_edges: int
    seed: int
    def __init__(self, embedding: _Optional[str] = ..., classify: _Optional[_Union[Labels, _Mapping]] = ..., communities: _Optional[float] = ..., odd_edges: _Optional[int] = ..., seed: _Optional[int] = ...) -> None: ...

class AnalyseResponse(_message.Message):
    __slots__ = ("job", "rows", "figures")
    class FiguresEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    JOB_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.Job
    rows: _data_pb2.Table
    figures: _containers.ScalarMap[str, float]
    def __init__(self, job: _Optional[_Union[_job_pb2.Job, _Mapping]] = ..., rows: _Optional[_Union[_data_pb2.Table, _Mapping]] = ..., figures: _Optional[_Mapping[str, float]] = ...) -> None: ...
