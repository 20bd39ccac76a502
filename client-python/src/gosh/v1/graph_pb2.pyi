import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Graph(_message.Message):
    __slots__ = ("name", "uid", "create_time", "vertex_count", "edge_count", "directed", "weighted", "integer_ids", "report", "hierarchy", "described_vertex_count", "event_count", "relation_count")
    NAME_FIELD_NUMBER: _ClassVar[int]
    UID_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    VERTEX_COUNT_FIELD_NUMBER: _ClassVar[int]
    EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    DIRECTED_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_FIELD_NUMBER: _ClassVar[int]
    INTEGER_IDS_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    HIERARCHY_FIELD_NUMBER: _ClassVar[int]
    DESCRIBED_VERTEX_COUNT_FIELD_NUMBER: _ClassVar[int]
    EVENT_COUNT_FIELD_NUMBER: _ClassVar[int]
    RELATION_COUNT_FIELD_NUMBER: _ClassVar[int]
    name: str
    uid: str
    create_time: _timestamp_pb2.Timestamp
    vertex_count: int
    edge_count: int
    directed: bool
    weighted: bool
    integer_ids: bool
    report: ReadReport
    hierarchy: Hierarchy
    described_vertex_count: int
    event_count: int
    relation_count: int
    def __init__(self, name: _Optional[str] = ..., uid: _Optional[str] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., vertex_count: _Optional[int] = ..., edge_count: _Optional[int] = ..., directed: _Optional[bool] = ..., weighted: _Optional[bool] = ..., integer_ids: _Optional[bool] = ..., report: _Optional[_Union[ReadReport, _Mapping]] = ..., hierarchy: _Optional[_Union[Hierarchy, _Mapping]] = ..., described_vertex_count: _Optional[int] = ..., event_count: _Optional[int] = ..., relation_count: _Optional[int] = ...) -> None: ...

class ReadReport(_message.Message):
    __slots__ = ("format", "compression", "encoding", "delimiter", "header", "columns", "duplicate_count", "loop_count", "isolated_count", "component_count", "notices", "source_column", "target_column", "weight_column", "largest_component_size", "max_degree", "bipartite", "left_count", "right_count", "summary", "left_out_columns", "feature_columns", "time_column", "relation_column")
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    COMPRESSION_FIELD_NUMBER: _ClassVar[int]
    ENCODING_FIELD_NUMBER: _ClassVar[int]
    DELIMITER_FIELD_NUMBER: _ClassVar[int]
    HEADER_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    DUPLICATE_COUNT_FIELD_NUMBER: _ClassVar[int]
    LOOP_COUNT_FIELD_NUMBER: _ClassVar[int]
    ISOLATED_COUNT_FIELD_NUMBER: _ClassVar[int]
    COMPONENT_COUNT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    SOURCE_COLUMN_FIELD_NUMBER: _ClassVar[int]
    TARGET_COLUMN_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_COLUMN_FIELD_NUMBER: _ClassVar[int]
    LARGEST_COMPONENT_SIZE_FIELD_NUMBER: _ClassVar[int]
    MAX_DEGREE_FIELD_NUMBER: _ClassVar[int]
    BIPARTITE_FIELD_NUMBER: _ClassVar[int]
    LEFT_COUNT_FIELD_NUMBER: _ClassVar[int]
    RIGHT_COUNT_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    LEFT_OUT_COLUMNS_FIELD_NUMBER: _ClassVar[int]
    FEATURE_COLUMNS_FIELD_NUMBER: _ClassVar[int]
    TIME_COLUMN_FIELD_NUMBER: _ClassVar[int]
    RELATION_COLUMN_FIELD_NUMBER: _ClassVar[int]
    format: str
    compression: str
    encoding: str
    delimiter: str
    header: bool
    columns: _containers.RepeatedScalarFieldContainer[str]
    duplicate_count: int
    loop_count: int
    isolated_count: int
    component_count: int
    notices: _containers.RepeatedScalarFieldContainer[str]
    source_column: str
    target_column: str
    weight_column: str
    largest_component_size: int
    max_degree: int
    bipartite: bool
    left_count: int
    right_count: int
    summary: str
    left_out_columns: _containers.RepeatedScalarFieldContainer[str]
    feature_columns: _containers.RepeatedCompositeFieldContainer[FeatureColumn]
    time_column: str
    relation_column: str
    def __init__(self, format: _Optional[str] = ..., compression: _Optional[str] = ..., encoding: _Optional[str] = ..., delimiter: _Optional[str] = ..., header: _Optional[bool] = ..., columns: _Optional[_Iterable[str]] = ..., duplicate_count: _Optional[int] = ..., loop_count: _Optional[int] = ..., isolated_count: _Optional[int] = ..., component_count: _Optional[int] = ..., notices: _Optional[_Iterable[str]] = ..., source_column: _Optional[str] = ..., target_column: _Optional[str] = ..., weight_column: _Optional[str] = ..., largest_component_size: _Optional[int] = ..., max_degree: _Optional[int] = ..., bipartite: _Optional[bool] = ..., left_count: _Optional[int] = ..., right_count: _Optional[int] = ..., summary: _Optional[str] = ..., left_out_columns: _Optional[_Iterable[str]] = ..., feature_columns: _Optional[_Iterable[_Union[FeatureColumn, _Mapping]]] = ..., time_column: _Optional[str] = ..., relation_column: _Optional[str] = ...) -> None: ...

class FeatureColumn(_message.Message):
    __slots__ = ("name", "reading")
    NAME_FIELD_NUMBER: _ClassVar[int]
    READING_FIELD_NUMBER: _ClassVar[int]
    name: str
    reading: str
    def __init__(self, name: _Optional[str] = ..., reading: _Optional[str] = ...) -> None: ...

class Hierarchy(_message.Message):
    __slots__ = ("levels", "uid")
    LEVELS_FIELD_NUMBER: _ClassVar[int]
    UID_FIELD_NUMBER: _ClassVar[int]
    levels: _containers.RepeatedCompositeFieldContainer[Level]
    uid: str
    def __init__(self, levels: _Optional[_Iterable[_Union[Level, _Mapping]]] = ..., uid: _Optional[str] = ...) -> None: ...

class Level(_message.Message):
    __slots__ = ("vertex_count", "edge_count")
    VERTEX_COUNT_FIELD_NUMBER: _ClassVar[int]
    EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    vertex_count: int
    edge_count: int
    def __init__(self, vertex_count: _Optional[int] = ..., edge_count: _Optional[int] = ...) -> None: ...
