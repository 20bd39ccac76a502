from google.protobuf import struct_pb2 as _struct_pb2
from gosh.v1 import data_pb2 as _data_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Metric(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    METRIC_UNSPECIFIED: _ClassVar[Metric]
    METRIC_COSINE: _ClassVar[Metric]
    METRIC_DOT: _ClassVar[Metric]
    METRIC_EUCLIDEAN: _ClassVar[Metric]

class Scorer(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SCORER_UNSPECIFIED: _ClassVar[Scorer]
    SCORER_COMBINED: _ClassVar[Scorer]
    SCORER_HADAMARD: _ClassVar[Scorer]
METRIC_UNSPECIFIED: Metric
METRIC_COSINE: Metric
METRIC_DOT: Metric
METRIC_EUCLIDEAN: Metric
SCORER_UNSPECIFIED: Scorer
SCORER_COMBINED: Scorer
SCORER_HADAMARD: Scorer

class Rankings(_message.Message):
    __slots__ = ("counts", "ids", "scores", "unknown_positions", "fields", "fallback_positions")
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    SCORES_FIELD_NUMBER: _ClassVar[int]
    UNKNOWN_POSITIONS_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    FALLBACK_POSITIONS_FIELD_NUMBER: _ClassVar[int]
    counts: _containers.RepeatedScalarFieldContainer[int]
    ids: _data_pb2.Ids
    scores: bytes
    unknown_positions: _containers.RepeatedScalarFieldContainer[int]
    fields: _containers.RepeatedCompositeFieldContainer[_struct_pb2.Struct]
    fallback_positions: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, counts: _Optional[_Iterable[int]] = ..., ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., scores: _Optional[bytes] = ..., unknown_positions: _Optional[_Iterable[int]] = ..., fields: _Optional[_Iterable[_Union[_struct_pb2.Struct, _Mapping]]] = ..., fallback_positions: _Optional[_Iterable[int]] = ...) -> None: ...

class FindSimilarRequest(_message.Message):
    __slots__ = ("embedding", "ids", "vectors", "k", "metric", "exact", "candidates", "exclusions", "side", "skip_unknown", "where", "fields")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    VECTORS_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    METRIC_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    WHERE_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    ids: _data_pb2.Ids
    vectors: _data_pb2.Vectors
    k: int
    metric: Metric
    exact: bool
    candidates: _data_pb2.Ids
    exclusions: _data_pb2.Ids
    side: _data_pb2.Side
    skip_unknown: bool
    where: _struct_pb2.Struct
    fields: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, embedding: _Optional[str] = ..., ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., vectors: _Optional[_Union[_data_pb2.Vectors, _Mapping]] = ..., k: _Optional[int] = ..., metric: _Optional[_Union[Metric, str]] = ..., exact: _Optional[bool] = ..., candidates: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., exclusions: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., skip_unknown: _Optional[bool] = ..., where: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., fields: _Optional[_Iterable[str]] = ...) -> None: ...

class FindSimilarResponse(_message.Message):
    __slots__ = ("rankings", "exact", "embedding_uid", "embedding_version")
    RANKINGS_FIELD_NUMBER: _ClassVar[int]
    EXACT_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_UID_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_VERSION_FIELD_NUMBER: _ClassVar[int]
    rankings: Rankings
    exact: bool
    embedding_uid: str
    embedding_version: int
    def __init__(self, rankings: _Optional[_Union[Rankings, _Mapping]] = ..., exact: _Optional[bool] = ..., embedding_uid: _Optional[str] = ..., embedding_version: _Optional[int] = ...) -> None: ...

class ScoreLinksRequest(_message.Message):
    __slots__ = ("embedding", "sources", "targets", "scorer", "skip_unknown", "relation")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    SCORER_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    RELATION_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    sources: _data_pb2.Ids
    targets: _data_pb2.Ids
    scorer: Scorer
    skip_unknown: bool
    relation: str
    def __init__(self, embedding: _Optional[str] = ..., sources: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., targets: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., scorer: _Optional[_Union[Scorer, str]] = ..., skip_unknown: _Optional[bool] = ..., relation: _Optional[str] = ...) -> None: ...

class ScoreLinksResponse(_message.Message):
    __slots__ = ("probabilities", "scorer", "embedding_uid", "embedding_version")
    PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    SCORER_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_UID_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_VERSION_FIELD_NUMBER: _ClassVar[int]
    probabilities: bytes
    scorer: Scorer
    embedding_uid: str
    embedding_version: int
    def __init__(self, probabilities: _Optional[bytes] = ..., scorer: _Optional[_Union[Scorer, str]] = ..., embedding_uid: _Optional[str] = ..., embedding_version: _Optional[int] = ...) -> None: ...

class RecommendLinksRequest(_message.Message):
    __slots__ = ("embedding", "ids", "k", "candidates", "exclusions", "side", "baskets", "excluded_pairs", "skip_unknown", "question", "where", "fields", "popular_fallback", "basket_weights")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    BASKETS_FIELD_NUMBER: _ClassVar[int]
    EXCLUDED_PAIRS_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    WHERE_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    POPULAR_FALLBACK_FIELD_NUMBER: _ClassVar[int]
    BASKET_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    ids: _data_pb2.Ids
    k: int
    candidates: _data_pb2.Ids
    exclusions: _data_pb2.Ids
    side: _data_pb2.Side
    baskets: _containers.RepeatedCompositeFieldContainer[_data_pb2.Ids]
    excluded_pairs: _data_pb2.Edges
    skip_unknown: bool
    question: _data_pb2.Question
    where: _struct_pb2.Struct
    fields: _containers.RepeatedScalarFieldContainer[str]
    popular_fallback: bool
    basket_weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, embedding: _Optional[str] = ..., ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., k: _Optional[int] = ..., candidates: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., exclusions: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., baskets: _Optional[_Iterable[_Union[_data_pb2.Ids, _Mapping]]] = ..., excluded_pairs: _Optional[_Union[_data_pb2.Edges, _Mapping]] = ..., skip_unknown: _Optional[bool] = ..., question: _Optional[_Union[_data_pb2.Question, _Mapping]] = ..., where: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ..., fields: _Optional[_Iterable[str]] = ..., popular_fallback: _Optional[bool] = ..., basket_weights: _Optional[_Iterable[float]] = ...) -> None: ...

class RecommendLinksResponse(_message.Message):
    __slots__ = ("rankings", "embedding_uid", "embedding_version")
    RANKINGS_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_UID_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_VERSION_FIELD_NUMBER: _ClassVar[int]
    rankings: Rankings
    embedding_uid: str
    embedding_version: int
    def __init__(self, rankings: _Optional[_Union[Rankings, _Mapping]] = ..., embedding_uid: _Optional[str] = ..., embedding_version: _Optional[int] = ...) -> None: ...

class ExportRecommendationsRequest(_message.Message):
    __slots__ = ("embedding", "file_name", "k", "candidates", "exclusions", "side", "excluded_pairs", "skip_unknown", "question", "where")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    FILE_NAME_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    EXCLUDED_PAIRS_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNKNOWN_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    WHERE_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    file_name: str
    k: int
    candidates: _data_pb2.Ids
    exclusions: _data_pb2.Ids
    side: _data_pb2.Side
    excluded_pairs: _data_pb2.Edges
    skip_unknown: bool
    question: _data_pb2.Question
    where: _struct_pb2.Struct
    def __init__(self, embedding: _Optional[str] = ..., file_name: _Optional[str] = ..., k: _Optional[int] = ..., candidates: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., exclusions: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., excluded_pairs: _Optional[_Union[_data_pb2.Edges, _Mapping]] = ..., skip_unknown: _Optional[bool] = ..., question: _Optional[_Union[_data_pb2.Question, _Mapping]] = ..., where: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ...) -> None: ...

class ExportRecommendationsResponse(_message.Message):
    __slots__ = ("file", "done_count", "total_count")
    FILE_FIELD_NUMBER: _ClassVar[int]
    DONE_COUNT_FIELD_NUMBER: _ClassVar[int]
    TOTAL_COUNT_FIELD_NUMBER: _ClassVar[int]
    file: _data_pb2.FileChunk
    done_count: int
    total_count: int
    def __init__(self, file: _Optional[_Union[_data_pb2.FileChunk, _Mapping]] = ..., done_count: _Optional[int] = ..., total_count: _Optional[int] = ...) -> None: ...

class ExplainLinkRequest(_message.Message):
    __slots__ = ("embedding", "source", "target", "side", "k", "question")
    EMBEDDING_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    embedding: str
    source: str
    target: str
    side: _data_pb2.Side
    k: int
    question: _data_pb2.Question
    def __init__(self, embedding: _Optional[str] = ..., source: _Optional[str] = ..., target: _Optional[str] = ..., side: _Optional[_Union[_data_pb2.Side, str]] = ..., k: _Optional[int] = ..., question: _Optional[_Union[_data_pb2.Question, _Mapping]] = ...) -> None: ...

class ExplainLinkResponse(_message.Message):
    __slots__ = ("reasons", "paths", "embedding_uid", "embedding_version")
    REASONS_FIELD_NUMBER: _ClassVar[int]
    PATHS_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_UID_FIELD_NUMBER: _ClassVar[int]
    EMBEDDING_VERSION_FIELD_NUMBER: _ClassVar[int]
    reasons: Rankings
    paths: _containers.RepeatedCompositeFieldContainer[Path]
    embedding_uid: str
    embedding_version: int
    def __init__(self, reasons: _Optional[_Union[Rankings, _Mapping]] = ..., paths: _Optional[_Iterable[_Union[Path, _Mapping]]] = ..., embedding_uid: _Optional[str] = ..., embedding_version: _Optional[int] = ...) -> None: ...

class Path(_message.Message):
    __slots__ = ("ids", "steps", "confidence")
    IDS_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    CONFIDENCE_FIELD_NUMBER: _ClassVar[int]
    ids: _data_pb2.Ids
    steps: _containers.RepeatedCompositeFieldContainer[_data_pb2.Question]
    confidence: float
    def __init__(self, ids: _Optional[_Union[_data_pb2.Ids, _Mapping]] = ..., steps: _Optional[_Iterable[_Union[_data_pb2.Question, _Mapping]]] = ..., confidence: _Optional[float] = ...) -> None: ...
