from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Side(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SIDE_UNSPECIFIED: _ClassVar[Side]
    SIDE_LEFT: _ClassVar[Side]
    SIDE_RIGHT: _ClassVar[Side]

class ColumnKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    COLUMN_KIND_UNSPECIFIED: _ClassVar[ColumnKind]
    COLUMN_KIND_TIME: _ClassVar[ColumnKind]
    COLUMN_KIND_LIST: _ClassVar[ColumnKind]
    COLUMN_KIND_OTHER: _ClassVar[ColumnKind]
SIDE_UNSPECIFIED: Side
SIDE_LEFT: Side
SIDE_RIGHT: Side
COLUMN_KIND_UNSPECIFIED: ColumnKind
COLUMN_KIND_TIME: ColumnKind
COLUMN_KIND_LIST: ColumnKind
COLUMN_KIND_OTHER: ColumnKind

class Ids(_message.Message):
    __slots__ = ("texts", "integers")
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    INTEGERS_FIELD_NUMBER: _ClassVar[int]
    texts: _containers.RepeatedScalarFieldContainer[str]
    integers: bytes
    def __init__(self, texts: _Optional[_Iterable[str]] = ..., integers: _Optional[bytes] = ...) -> None: ...

class Vectors(_message.Message):
    __slots__ = ("dimension", "values")
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    values: bytes
    def __init__(self, dimension: _Optional[int] = ..., values: _Optional[bytes] = ...) -> None: ...

class Rows(_message.Message):
    __slots__ = ("ids", "vectors")
    IDS_FIELD_NUMBER: _ClassVar[int]
    VECTORS_FIELD_NUMBER: _ClassVar[int]
    ids: Ids
    vectors: Vectors
    def __init__(self, ids: _Optional[_Union[Ids, _Mapping]] = ..., vectors: _Optional[_Union[Vectors, _Mapping]] = ...) -> None: ...

class Edges(_message.Message):
    __slots__ = ("sources", "targets", "weights", "times", "dates", "relations")
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    TIMES_FIELD_NUMBER: _ClassVar[int]
    DATES_FIELD_NUMBER: _ClassVar[int]
    RELATIONS_FIELD_NUMBER: _ClassVar[int]
    sources: Ids
    targets: Ids
    weights: bytes
    times: bytes
    dates: bool
    relations: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, sources: _Optional[_Union[Ids, _Mapping]] = ..., targets: _Optional[_Union[Ids, _Mapping]] = ..., weights: _Optional[bytes] = ..., times: _Optional[bytes] = ..., dates: _Optional[bool] = ..., relations: _Optional[_Iterable[str]] = ...) -> None: ...

class Table(_message.Message):
    __slots__ = ("row_count", "columns")
    ROW_COUNT_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    row_count: int
    columns: _containers.RepeatedCompositeFieldContainer[Column]
    def __init__(self, row_count: _Optional[int] = ..., columns: _Optional[_Iterable[_Union[Column, _Mapping]]] = ...) -> None: ...

class Column(_message.Message):
    __slots__ = ("name", "kind", "ids", "numbers", "counts")
    NAME_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    kind: ColumnKind
    ids: Ids
    numbers: bytes
    counts: bytes
    def __init__(self, name: _Optional[str] = ..., kind: _Optional[_Union[ColumnKind, str]] = ..., ids: _Optional[_Union[Ids, _Mapping]] = ..., numbers: _Optional[bytes] = ..., counts: _Optional[bytes] = ...) -> None: ...

class FileChunk(_message.Message):
    __slots__ = ("file_name", "data")
    FILE_NAME_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    file_name: str
    data: bytes
    def __init__(self, file_name: _Optional[str] = ..., data: _Optional[bytes] = ...) -> None: ...

class Question(_message.Message):
    __slots__ = ("relation", "inward", "repeats")
    RELATION_FIELD_NUMBER: _ClassVar[int]
    INWARD_FIELD_NUMBER: _ClassVar[int]
    REPEATS_FIELD_NUMBER: _ClassVar[int]
    relation: str
    inward: bool
    repeats: bool
    def __init__(self, relation: _Optional[str] = ..., inward: _Optional[bool] = ..., repeats: _Optional[bool] = ...) -> None: ...
