import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from gosh.v1 import options_pb2 as _options_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class BuildState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BUILD_STATE_UNSPECIFIED: _ClassVar[BuildState]
    BUILD_STATE_NONE: _ClassVar[BuildState]
    BUILD_STATE_PENDING: _ClassVar[BuildState]
    BUILD_STATE_READY: _ClassVar[BuildState]
    BUILD_STATE_FAILED: _ClassVar[BuildState]
BUILD_STATE_UNSPECIFIED: BuildState
BUILD_STATE_NONE: BuildState
BUILD_STATE_PENDING: BuildState
BUILD_STATE_READY: BuildState
BUILD_STATE_FAILED: BuildState

class Embedding(_message.Message):
    __slots__ = ("name", "uid", "version", "create_time", "graph", "vertex_count", "dimension", "integer_ids", "level", "options", "index_state", "link_model_state", "trained_uid", "edited", "movement", "lineage_uid", "edits", "source_column", "target_column", "read_summary", "run", "kept", "attributes", "attribute_time", "link_model_fraction")
    NAME_FIELD_NUMBER: _ClassVar[int]
    UID_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTEX_COUNT_FIELD_NUMBER: _ClassVar[int]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    INTEGER_IDS_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    INDEX_STATE_FIELD_NUMBER: _ClassVar[int]
    LINK_MODEL_STATE_FIELD_NUMBER: _ClassVar[int]
    TRAINED_UID_FIELD_NUMBER: _ClassVar[int]
    EDITED_FIELD_NUMBER: _ClassVar[int]
    MOVEMENT_FIELD_NUMBER: _ClassVar[int]
    LINEAGE_UID_FIELD_NUMBER: _ClassVar[int]
    EDITS_FIELD_NUMBER: _ClassVar[int]
    SOURCE_COLUMN_FIELD_NUMBER: _ClassVar[int]
    TARGET_COLUMN_FIELD_NUMBER: _ClassVar[int]
    READ_SUMMARY_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    KEPT_FIELD_NUMBER: _ClassVar[int]
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    ATTRIBUTE_TIME_FIELD_NUMBER: _ClassVar[int]
    LINK_MODEL_FRACTION_FIELD_NUMBER: _ClassVar[int]
    name: str
    uid: str
    version: int
    create_time: _timestamp_pb2.Timestamp
    graph: str
    vertex_count: int
    dimension: int
    integer_ids: bool
    level: int
    options: _options_pb2.TrainingOptions
    index_state: BuildState
    link_model_state: BuildState
    trained_uid: str
    edited: bool
    movement: Movement
    lineage_uid: str
    edits: _containers.RepeatedCompositeFieldContainer[Edits]
    source_column: str
    target_column: str
    read_summary: str
    run: TrainingRun
    kept: KeptVersion
    attributes: _containers.RepeatedScalarFieldContainer[str]
    attribute_time: _timestamp_pb2.Timestamp
    link_model_fraction: float
    def __init__(self, name: _Optional[str] = ..., uid: _Optional[str] = ..., version: _Optional[int] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., graph: _Optional[str] = ..., vertex_count: _Optional[int] = ..., dimension: _Optional[int] = ..., integer_ids: _Optional[bool] = ..., level: _Optional[int] = ..., options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., index_state: _Optional[_Union[BuildState, str]] = ..., link_model_state: _Optional[_Union[BuildState, str]] = ..., trained_uid: _Optional[str] = ..., edited: _Optional[bool] = ..., movement: _Optional[_Union[Movement, _Mapping]] = ..., lineage_uid: _Optional[str] = ..., edits: _Optional[_Iterable[_Union[Edits, _Mapping]]] = ..., source_column: _Optional[str] = ..., target_column: _Optional[str] = ..., read_summary: _Optional[str] = ..., run: _Optional[_Union[TrainingRun, _Mapping]] = ..., kept: _Optional[_Union[KeptVersion, _Mapping]] = ..., attributes: _Optional[_Iterable[str]] = ..., attribute_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., link_model_fraction: _Optional[float] = ...) -> None: ...

class Edits(_message.Message):
    __slots__ = ("lineage_uid", "count")
    LINEAGE_UID_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    lineage_uid: str
    count: int
    def __init__(self, lineage_uid: _Optional[str] = ..., count: _Optional[int] = ...) -> None: ...

class Movement(_message.Message):
    __slots__ = ("mean_cosine", "relative_distance")
    MEAN_COSINE_FIELD_NUMBER: _ClassVar[int]
    RELATIVE_DISTANCE_FIELD_NUMBER: _ClassVar[int]
    mean_cosine: float
    relative_distance: float
    def __init__(self, mean_cosine: _Optional[float] = ..., relative_distance: _Optional[float] = ...) -> None: ...

class Evaluation(_message.Message):
    __slots__ = ("auc", "two_hop_auc", "micro_f1", "macro_f1", "train_edge_count", "test_edge_count", "ranking", "fitted_label_count", "tested_label_count", "split", "auc_error", "degree_auc", "unknown_share", "facts")
    AUC_FIELD_NUMBER: _ClassVar[int]
    TWO_HOP_AUC_FIELD_NUMBER: _ClassVar[int]
    MICRO_F1_FIELD_NUMBER: _ClassVar[int]
    MACRO_F1_FIELD_NUMBER: _ClassVar[int]
    TRAIN_EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    TEST_EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    RANKING_FIELD_NUMBER: _ClassVar[int]
    FITTED_LABEL_COUNT_FIELD_NUMBER: _ClassVar[int]
    TESTED_LABEL_COUNT_FIELD_NUMBER: _ClassVar[int]
    SPLIT_FIELD_NUMBER: _ClassVar[int]
    AUC_ERROR_FIELD_NUMBER: _ClassVar[int]
    DEGREE_AUC_FIELD_NUMBER: _ClassVar[int]
    UNKNOWN_SHARE_FIELD_NUMBER: _ClassVar[int]
    FACTS_FIELD_NUMBER: _ClassVar[int]
    auc: float
    two_hop_auc: float
    micro_f1: float
    macro_f1: float
    train_edge_count: int
    test_edge_count: int
    ranking: RankingEvaluation
    fitted_label_count: int
    tested_label_count: int
    split: str
    auc_error: float
    degree_auc: float
    unknown_share: float
    facts: _containers.RepeatedCompositeFieldContainer[FactEvaluation]
    def __init__(self, auc: _Optional[float] = ..., two_hop_auc: _Optional[float] = ..., micro_f1: _Optional[float] = ..., macro_f1: _Optional[float] = ..., train_edge_count: _Optional[int] = ..., test_edge_count: _Optional[int] = ..., ranking: _Optional[_Union[RankingEvaluation, _Mapping]] = ..., fitted_label_count: _Optional[int] = ..., tested_label_count: _Optional[int] = ..., split: _Optional[str] = ..., auc_error: _Optional[float] = ..., degree_auc: _Optional[float] = ..., unknown_share: _Optional[float] = ..., facts: _Optional[_Iterable[_Union[FactEvaluation, _Mapping]]] = ...) -> None: ...

class RankingEvaluation(_message.Message):
    __slots__ = ("k", "query_count", "gosh", "popularity", "three_step_walk", "popular_lately", "own_history")
    K_FIELD_NUMBER: _ClassVar[int]
    QUERY_COUNT_FIELD_NUMBER: _ClassVar[int]
    GOSH_FIELD_NUMBER: _ClassVar[int]
    POPULARITY_FIELD_NUMBER: _ClassVar[int]
    THREE_STEP_WALK_FIELD_NUMBER: _ClassVar[int]
    POPULAR_LATELY_FIELD_NUMBER: _ClassVar[int]
    OWN_HISTORY_FIELD_NUMBER: _ClassVar[int]
    k: int
    query_count: int
    gosh: RankingQuality
    popularity: RankingQuality
    three_step_walk: RankingQuality
    popular_lately: RankingQuality
    own_history: RankingQuality
    def __init__(self, k: _Optional[int] = ..., query_count: _Optional[int] = ..., gosh: _Optional[_Union[RankingQuality, _Mapping]] = ..., popularity: _Optional[_Union[RankingQuality, _Mapping]] = ..., three_step_walk: _Optional[_Union[RankingQuality, _Mapping]] = ..., popular_lately: _Optional[_Union[RankingQuality, _Mapping]] = ..., own_history: _Optional[_Union[RankingQuality, _Mapping]] = ...) -> None: ...

class RankingQuality(_message.Message):
    __slots__ = ("recall", "ndcg", "recall_error")
    RECALL_FIELD_NUMBER: _ClassVar[int]
    NDCG_FIELD_NUMBER: _ClassVar[int]
    RECALL_ERROR_FIELD_NUMBER: _ClassVar[int]
    recall: float
    ndcg: float
    recall_error: float
    def __init__(self, recall: _Optional[float] = ..., ndcg: _Optional[float] = ..., recall_error: _Optional[float] = ...) -> None: ...

class TrainingRun(_message.Message):
    __slots__ = ("options", "levels", "device")
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    LEVELS_FIELD_NUMBER: _ClassVar[int]
    DEVICE_FIELD_NUMBER: _ClassVar[int]
    options: _options_pb2.TrainingOptions
    levels: _containers.RepeatedCompositeFieldContainer[LevelRun]
    device: str
    def __init__(self, options: _Optional[_Union[_options_pb2.TrainingOptions, _Mapping]] = ..., levels: _Optional[_Iterable[_Union[LevelRun, _Mapping]]] = ..., device: _Optional[str] = ...) -> None: ...

class LevelRun(_message.Message):
    __slots__ = ("level", "vertex_count", "edge_count", "samples", "seconds", "part_count")
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    VERTEX_COUNT_FIELD_NUMBER: _ClassVar[int]
    EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    PART_COUNT_FIELD_NUMBER: _ClassVar[int]
    level: int
    vertex_count: int
    edge_count: int
    samples: int
    seconds: float
    part_count: int
    def __init__(self, level: _Optional[int] = ..., vertex_count: _Optional[int] = ..., edge_count: _Optional[int] = ..., samples: _Optional[int] = ..., seconds: _Optional[float] = ..., part_count: _Optional[int] = ...) -> None: ...

class KeptVersion(_message.Message):
    __slots__ = ("key", "version")
    KEY_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    key: str
    version: int
    def __init__(self, key: _Optional[str] = ..., version: _Optional[int] = ...) -> None: ...

class FactEvaluation(_message.Message):
    __slots__ = ("relation", "answer_count", "gosh", "commonest")
    RELATION_FIELD_NUMBER: _ClassVar[int]
    ANSWER_COUNT_FIELD_NUMBER: _ClassVar[int]
    GOSH_FIELD_NUMBER: _ClassVar[int]
    COMMONEST_FIELD_NUMBER: _ClassVar[int]
    relation: str
    answer_count: int
    gosh: Ranks
    commonest: Ranks
    def __init__(self, relation: _Optional[str] = ..., answer_count: _Optional[int] = ..., gosh: _Optional[_Union[Ranks, _Mapping]] = ..., commonest: _Optional[_Union[Ranks, _Mapping]] = ...) -> None: ...

class Ranks(_message.Message):
    __slots__ = ("mrr", "mrr_error", "hits_at_one", "hits_at_ten")
    MRR_FIELD_NUMBER: _ClassVar[int]
    MRR_ERROR_FIELD_NUMBER: _ClassVar[int]
    HITS_AT_ONE_FIELD_NUMBER: _ClassVar[int]
    HITS_AT_TEN_FIELD_NUMBER: _ClassVar[int]
    mrr: float
    mrr_error: float
    hits_at_one: float
    hits_at_ten: float
    def __init__(self, mrr: _Optional[float] = ..., mrr_error: _Optional[float] = ..., hits_at_one: _Optional[float] = ..., hits_at_ten: _Optional[float] = ...) -> None: ...
