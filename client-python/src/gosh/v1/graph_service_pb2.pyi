from google.protobuf import empty_pb2 as _empty_pb2
from gosh.v1 import data_pb2 as _data_pb2
from gosh.v1 import graph_pb2 as _graph_pb2
from gosh.v1 import job_pb2 as _job_pb2
from gosh.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class UploadGraphRequest(_message.Message):
    __slots__ = ("header", "chunk")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    header: UploadGraphHeader
    chunk: GraphChunk
    def __init__(self, header: _Optional[_Union[UploadGraphHeader, _Mapping]] = ..., chunk: _Optional[_Union[GraphChunk, _Mapping]] = ...) -> None: ...

class UploadGraphHeader(_message.Message):
    __slots__ = ("name", "read_options", "like_graph")
    NAME_FIELD_NUMBER: _ClassVar[int]
    READ_OPTIONS_FIELD_NUMBER: _ClassVar[int]
    LIKE_GRAPH_FIELD_NUMBER: _ClassVar[int]
    name: str
    read_options: _options_pb2.ReadOptions
    like_graph: str
    def __init__(self, name: _Optional[str] = ..., read_options: _Optional[_Union[_options_pb2.ReadOptions, _Mapping]] = ..., like_graph: _Optional[str] = ...) -> None: ...

class GraphChunk(_message.Message):
    __slots__ = ("file", "edges", "vertices", "table", "features")
    FILE_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    FEATURES_FIELD_NUMBER: _ClassVar[int]
    file: _data_pb2.FileChunk
    edges: _data_pb2.Edges
    vertices: _data_pb2.Ids
    table: _data_pb2.Table
    features: FeatureChunk
    def __init__(self, file: _Optional[_Union[_data_pb2.FileChunk, _Mapping]] = ..., edges: _Optional[_Union[_data_pb2.Edges, _Mapping]] = ..., vertices: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., table: _Optional[_Union[_data_pb2.Table, _Mapping]] = ..., features: _Optional[_Union[FeatureChunk, _Mapping]] = ...) -> None: ...

class FeatureChunk(_message.Message):
    __slots__ = ("file", "table", "side")
    FILE_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    file: _data_pb2.FileChunk
    table: _data_pb2.Table
    side: str
    def __init__(self, file: _Optional[_Union[_data_pb2.FileChunk, _Mapping]] = ..., table: _Optional[_Union[_data_pb2.Table, _Mapping]] = ..., side: _Optional[str] = ...) -> None: ...

class ChooseColumnsRequest(_message.Message):
    __slots__ = ("table", "read_options", "embedding")
    TABLE_FIELD_NUMBER: _ClassVar[int]
    READ_OPTIONS_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    table: _data_pb2.Table
    read_options: _options_pb2.ReadOptions
    embedding: str
    def __init__(self, table: _Optional[_Union[_data_pb2.Table, _Mapping]] = ..., read_options: _Optional[_Union[_options_pb2.ReadOptions, _Mapping]] = ..., embedding: _Optional[str] = ...) -> None: ...

class ChooseColumnsResponse(_message.Message):
    __slots__ = ("source", "target", "weight", "notices", "needed", "possible_weights")
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    NEEDED_FIELD_NUMBER: _ClassVar[int]
    POSSIBLE_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    source: int
    target: int
    weight: int
    notices: _containers.RepeatedScalarFieldContainer[str]
    needed: _containers.RepeatedScalarFieldContainer[int]
    possible_weights: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, source: _Optional[int] = ..., target: _Optional[int] = ..., weight: _Optional[int] = ..., notices: _Optional[_Iterable[str]] = ..., needed: _Optional[_Iterable[int]] = ..., possible_weights: _Optional[_Iterable[int]] = ...) -> None: ...

class GetGraphRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class ListGraphsRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListGraphsResponse(_message.Message):
    __slots__ = ("graphs", "next_page_token")
    GRAPHS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    graphs: _containers.RepeatedCompositeFieldContainer[_graph_pb2.Graph]
    next_page_token: str
    def __init__(self, graphs: _Optional[_Iterable[_Union[_graph_pb2.Graph, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DeleteGraphRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class CoarsenRequest(_message.Message):
    __slots__ = ("graph", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    options: _options_pb2.TrainingOptions
    def __init__(self, graph: _Optional[str] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ...) -> None: ...

class StreamEdgesRequest(_message.Message):
    __slots__ = ("graph", "level", "embedding", "events")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    EVENTS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    level: int
    embedding: str
    events: bool
    def __init__(self, graph: _Optional[str] = ..., level: _Optional[int] = ..., embedding: _Optional[str] = ..., events: _Optional[bool] = ...) -> None: ...

class StreamMappingRequest(_message.Message):
    __slots__ = ("graph", "level")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    graph: str
    level: int
    def __init__(self, graph: _Optional[str] = ..., level: _Optional[int] = ...) -> None: ...

class StreamMappingResponse(_message.Message):
    __slots__ = ("vertices", "parents")
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    PARENTS_FIELD_NUMBER: _ClassVar[int]
    vertices: _data_pb2.Ids
    parents: _data_pb2.Ids
    def __init__(self, vertices: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., parents: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ...) -> None: ...

class BeginUploadRequest(_message.Message):
    __slots__ = ("header",)
    HEADER_FIELD_NUMBER: _ClassVar[int]
    header: UploadGraphHeader
    def __init__(self, header: _Optional[_Union[UploadGraphHeader, _Mapping]] = ...) -> None: ...

class PartedUpload(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class UploadPartRequest(_message.Message):
    __slots__ = ("header", "chunk")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    header: UploadPartHeader
    chunk: GraphChunk
    def __init__(self, header: _Optional[_Union[UploadPartHeader, _Mapping]] = ..., chunk: _Optional[_Union[GraphChunk, _Mapping]] = ...) -> None: ...

class UploadPartHeader(_message.Message):
    __slots__ = ("upload", "part")
    UPLOAD_FIELD_NUMBER: _ClassVar[int]
    PART_FIELD_NUMBER: _ClassVar[int]
    upload: str
    part: int
    def __init__(self, upload: _Optional[str] = ..., part: _Optional[int] = ...) -> None: ...

class FinishUploadRequest(_message.Message):
    __slots__ = ("upload", "part_count")
    UPLOAD_FIELD_NUMBER: _ClassVar[int]
    PART_COUNT_FIELD_NUMBER: _ClassVar[int]
    upload: str
    part_count: int
    def __init__(self, upload: _Optional[str] = ..., part_count: _Optional[int] = ...) -> None: ...

class AbortUploadRequest(_message.Message):
    __slots__ = ("upload",)
    UPLOAD_FIELD_NUMBER: _ClassVar[int]
    upload: str
    def __init__(self, upload: _Optional[str] = ...) -> None: ...
