from google.protobuf import empty_pb2 as _empty_pb2
from google.protobuf import struct_pb2 as _struct_pb2
from gosh.v1 import data_pb2 as _data_pb2
from gosh.v1 import embedding_pb2 as _embedding_pb2
from gosh.v1 import graph_service_pb2 as _graph_service_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class GetEmbeddingRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class ListEmbeddingsRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListEmbeddingsResponse(_message.Message):
    __slots__ = ("embeddings", "next_page_token")
    EMBEDDINGS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    embeddings: _containers.RepeatedCompositeFieldContainer[_embedding_pb2.Embedding]
    next_page_token: str
    def __init__(self, embeddings: _Optional[_Iterable[_Union[_embedding_pb2.Embedding, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DeleteEmbeddingRequest(_message.Message):
    __slots__ = ("name",)
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class GetVectorsRequest(_message.Message):
    __slots__ = ("embedding", "ids", "side", "skip_unknown")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    ids: _data_pb2.Ids
    side: _data_pb2.Side
    skip_unknown: bool
    def __init__(self, embedding: _Optional[str] = ..., ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., skip_unknown: _Optional[bool] = ...) -> None: ...

class GetVectorsResponse(_message.Message):
    __slots__ = ("vectors", "embedding_uid", "embedding_version")
    VECTORS_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_UID_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_VERSION_FIELD_NUMBER: _ClassVar[int]
    vectors: _data_pb2.Vectors
    embedding_uid: str
    embedding_version: int
    def __init__(self, vectors: _Optional[_Union[_data_pb2.Vectors, _Mapping]] = ..., embedding_uid: _Optional[str] = ..., embedding_version: _Optional[int] = ...) -> None: ...

class FindUnknownIdsRequest(_message.Message):
    __slots__ = ("embedding", "ids", "side")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    ids: _data_pb2.Ids
    side: _data_pb2.Side
    def __init__(self, embedding: _Optional[str] = ..., ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ...) -> None: ...

class FindUnknownIdsResponse(_message.Message):
    __slots__ = ("positions",)
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, positions: _Optional[_Iterable[int]] = ...) -> None: ...

class StreamRowsRequest(_message.Message):
    __slots__ = ("embedding", "omit_vectors", "layout", "first_row", "end_row", "embedding_uid")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    OMIT_VECTORS_FIELD_NUMBER: _ClassVar[int]
    LAYOUT_FIELD_NUMBER: _ClassVar[int]
    FIRST_ROW_FIELD_NUMBER: _ClassVar[int]
    END_ROW_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_UID_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    omit_vectors: bool
    layout: bool
    first_row: int
    end_row: int
    embedding_uid: str
    def __init__(self, embedding: _Optional[str] = ..., omit_vectors: _Optional[bool] = ..., layout: _Optional[bool] = ..., first_row: _Optional[int] = ..., end_row: _Optional[int] = ..., embedding_uid: _Optional[str] = ...) -> None: ...

class StreamRowsResponse(_message.Message):
    __slots__ = ("embedding", "rows")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    embedding: _embedding_pb2.Embedding
    rows: _data_pb2.Rows
    def __init__(self, embedding: _Optional[_Union[_embedding_pb2.Embedding, _Mapping]] = ..., rows: _Optional[_Union[_data_pb2.Rows, _Mapping]] = ...) -> None: ...

class ExportEmbeddingRequest(_message.Message):
    __slots__ = ("embedding", "file_name", "changed_since")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    FILE_NAME_FIELD_NUMBER: _ClassVar[int]
    CHANGED_SINCE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    file_name: str
    changed_since: Baseline
    def __init__(self, embedding: _Optional[str] = ..., file_name: _Optional[str] = ..., changed_since: _Optional[_Union[Baseline, _Mapping]] = ...) -> None: ...

class ImportEmbeddingRequest(_message.Message):
    __slots__ = ("header", "file", "rows", "table")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    FILE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    header: ImportEmbeddingHeader
    file: _data_pb2.FileChunk
    rows: _data_pb2.Rows
    table: _data_pb2.Table
    def __init__(self, header: _Optional[_Union[ImportEmbeddingHeader, _Mapping]] = ..., file: _Optional[_Union[_data_pb2.FileChunk, _Mapping]] = ..., rows: _Optional[_Union[_data_pb2.Rows, _Mapping]] = ..., table: _Optional[_Union[_data_pb2.Table, _Mapping]] = ...) -> None: ...

class ImportEmbeddingHeader(_message.Message):
    __slots__ = ("name", "replace")
    NAME_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    name: str
    replace: bool
    def __init__(self, name: _Optional[str] = ..., replace: _Optional[bool] = ...) -> None: ...

class Baseline(_message.Message):
    __slots__ = ("embedding", "uid", "tolerance")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    UID_FIELD_NUMBER: _ClassVar[int]
    TOLERANCE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    uid: str
    tolerance: float
    def __init__(self, embedding: _Optional[str] = ..., uid: _Optional[str] = ..., tolerance: _Optional[float] = ...) -> None: ...

class StreamChangesRequest(_message.Message):
    __slots__ = ("embedding", "since")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    SINCE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    since: Baseline
    def __init__(self, embedding: _Optional[str] = ..., since: _Optional[_Union[Baseline, _Mapping]] = ...) -> None: ...

class StreamChangesResponse(_message.Message):
    __slots__ = ("added", "removed", "moved")
    ADDED_FIELD_NUMBER: _ClassVar[int]
    REMOVED_FIELD_NUMBER: _ClassVar[int]
    MOVED_FIELD_NUMBER: _ClassVar[int]
    added: _data_pb2.Ids
    removed: _data_pb2.Ids
    moved: _data_pb2.Ids
    def __init__(self, added: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., removed: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., moved: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ...) -> None: ...

class SetAttributesRequest(_message.Message):
    __slots__ = ("header", "chunk")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    header: SetAttributesHeader
    chunk: _graph_service_pb2.FeatureChunk
    def __init__(self, header: _Optional[_Union[SetAttributesHeader, _Mapping]] = ..., chunk: _Optional[_Union[_graph_service_pb2.FeatureChunk, _Mapping]] = ...) -> None: ...

class SetAttributesHeader(_message.Message):
    __slots__ = ("embedding", "side")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    side: _data_pb2.Side
    def __init__(self, embedding: _Optional[str] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ...) -> None: ...

class GetAttributesRequest(_message.Message):
    __slots__ = ("embedding", "ids", "side", "skip_unknown")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    ids: _data_pb2.Ids
    side: _data_pb2.Side
    skip_unknown: bool
    def __init__(self, embedding: _Optional[str] = ..., ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., skip_unknown: _Optional[bool] = ...) -> None: ...

class GetAttributesResponse(_message.Message):
    __slots__ = ("attributes",)
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    attributes: _containers.RepeatedCompositeFieldContainer[_struct_pb2.Struct]
    def __init__(self, attributes: _Optional[_Iterable[_Union[_struct_pb2.Struct, _Mapping]]] = ...) -> None: ...
