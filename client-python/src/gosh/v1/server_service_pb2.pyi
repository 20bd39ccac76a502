from gosh.v1 import data_pb2 as _data_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class GetServerInfoRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetWebPageRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class WebPage(_message.Message):
    __slots__ = ("port", "token")
    PORT_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    port: int
    token: str
    def __init__(self, port: _Optional[int] = ..., token: _Optional[str] = ...) -> None: ...

class BackupRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class ServerInfo(_message.Message):
    __slots__ = ("version", "device", "threads", "limits", "reserved_memory_bytes", "damaged_files", "lost_names")
    VERSION_FIELD_NUMBER: _ClassVar[int]
    DEVICE_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    RESERVED_MEMORY_BYTES_FIELD_NUMBER: _ClassVar[int]
    DAMAGED_FILES_FIELD_NUMBER: _ClassVar[int]
    LOST_NAMES_FIELD_NUMBER: _ClassVar[int]
    version: str
    device: str
    threads: int
    limits: Limits
    reserved_memory_bytes: int
    damaged_files: _containers.RepeatedScalarFieldContainer[str]
    lost_names: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, version: _Optional[str] = ..., device: _Optional[str] = ..., threads: _Optional[int] = ..., limits: _Optional[_Union[Limits, _Mapping]] = ..., reserved_memory_bytes: _Optional[int] = ..., damaged_files: _Optional[_Iterable[str]] = ..., lost_names: _Optional[_Iterable[str]] = ...) -> None: ...

class Limits(_message.Message):
    __slots__ = ("upload_bytes", "message_bytes", "batch_size", "k", "result_count", "dimension", "queued_jobs", "open_streams", "memory_bytes")
    UPLOAD_BYTES_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_BYTES_FIELD_NUMBER: _ClassVar[int]
    BATCH_SIZE_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    RESULT_COUNT_FIELD_NUMBER: _ClassVar[int]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    QUEUED_JOBS_FIELD_NUMBER: _ClassVar[int]
    OPEN_STREAMS_FIELD_NUMBER: _ClassVar[int]
    MEMORY_BYTES_FIELD_NUMBER: _ClassVar[int]
    upload_bytes: int
    message_bytes: int
    batch_size: int
    k: int
    result_count: int
    dimension: int
    queued_jobs: int
    open_streams: int
    memory_bytes: int
    def __init__(self, upload_bytes: _Optional[int] = ..., message_bytes: _Optional[int] = ..., batch_size: _Optional[int] = ..., k: _Optional[int] = ..., result_count: _Optional[int] = ..., dimension: _Optional[int] = ..., queued_jobs: _Optional[int] = ..., open_streams: _Optional[int] = ..., memory_bytes: _Optional[int] = ...) -> None: ...
