from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EpochUnit(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    EPOCH_UNIT_UNSPECIFIED: _ClassVar[EpochUnit]
    EPOCH_UNIT_VERTICES: _ClassVar[EpochUnit]
    EPOCH_UNIT_EDGES: _ClassVar[EpochUnit]
EPOCH_UNIT_UNSPECIFIED: EpochUnit
EPOCH_UNIT_VERTICES: EpochUnit
EPOCH_UNIT_EDGES: EpochUnit

class TrainingOptions(_message.Message):
    __slots__ = ("preset", "dimension", "seed", "threads", "epochs", "epoch_unit", "learning_rate", "smoothing_ratio", "negative_samples", "alpha", "shrink", "coarsening_threshold", "max_levels", "no_coarsening", "reproducible", "device_memory_bytes", "resident_parts", "sample_pools", "batch_size", "coarse_alpha", "level_epochs")
    PRESET_FIELD_NUMBER: _ClassVar[int]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    EPOCHS_FIELD_NUMBER: _ClassVar[int]
    EPOCH_UNIT_FIELD_NUMBER: _ClassVar[int]
    LEARNING_RATE_FIELD_NUMBER: _ClassVar[int]
    SMOOTHING_RATIO_FIELD_NUMBER: _ClassVar[int]
    NEGATIVE_SAMPLES_FIELD_NUMBER: _ClassVar[int]
    ALPHA_FIELD_NUMBER: _ClassVar[int]
    SHRINK_FIELD_NUMBER: _ClassVar[int]
    COARSENING_THRESHOLD_FIELD_NUMBER: _ClassVar[int]
    MAX_LEVELS_FIELD_NUMBER: _ClassVar[int]
    NO_COARSENING_FIELD_NUMBER: _ClassVar[int]
    REPRODUCIBLE_FIELD_NUMBER: _ClassVar[int]
    DEVICE_MEMORY_BYTES_FIELD_NUMBER: _ClassVar[int]
    RESIDENT_PARTS_FIELD_NUMBER: _ClassVar[int]
    SAMPLE_POOLS_FIELD_NUMBER: _ClassVar[int]
    BATCH_SIZE_FIELD_NUMBER: _ClassVar[int]
    COARSE_ALPHA_FIELD_NUMBER: _ClassVar[int]
    LEVEL_EPOCHS_FIELD_NUMBER: _ClassVar[int]
    preset: str
    dimension: int
    seed: int
    threads: int
    epochs: int
    epoch_unit: EpochUnit
    learning_rate: float
    smoothing_ratio: float
    negative_samples: int
    alpha: float
    shrink: float
    coarsening_threshold: int
    max_levels: int
    no_coarsening: bool
    reproducible: bool
    device_memory_bytes: int
    resident_parts: int
    sample_pools: int
    batch_size: int
    coarse_alpha: float
    level_epochs: int
    def __init__(self, preset: _Optional[str] = ..., dimension: _Optional[int] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., epochs: _Optional[int] = ..., epoch_unit: _Optional[_Union[EpochUnit, str]] = ..., learning_rate: _Optional[float] = ..., smoothing_ratio: _Optional[float] = ..., negative_samples: _Optional[int] = ..., alpha: _Optional[float] = ..., shrink: _Optional[float] = ..., coarsening_threshold: _Optional[int] = ..., max_levels: _Optional[int] = ..., no_coarsening: _Optional[bool] = ..., reproducible: _Optional[bool] = ..., device_memory_bytes: _Optional[int] = ..., resident_parts: _Optional[int] = ..., sample_pools: _Optional[int] = ..., batch_size: _Optional[int] = ..., coarse_alpha: _Optional[float] = ..., level_epochs: _Optional[int] = ...) -> None: ...

class ReadOptions(_message.Message):
    __slots__ = ("format", "directed", "weighted", "source_column", "target_column", "weight_column", "delimiter", "header", "encoding", "skip_lines", "bipartite", "label_ids", "decimal", "missing", "matrix", "sheet", "time_column", "day_first", "relation_column")
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    DIRECTED_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_FIELD_NUMBER: _ClassVar[int]
    SOURCE_COLUMN_FIELD_NUMBER: _ClassVar[int]
    TARGET_COLUMN_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_COLUMN_FIELD_NUMBER: _ClassVar[int]
    DELIMITER_FIELD_NUMBER: _ClassVar[int]
    HEADER_FIELD_NUMBER: _ClassVar[int]
    ENCODING_FIELD_NUMBER: _ClassVar[int]
    SKIP_LINES_FIELD_NUMBER: _ClassVar[int]
    BIPARTITE_FIELD_NUMBER: _ClassVar[int]
    LABEL_IDS_FIELD_NUMBER: _ClassVar[int]
    DECIMAL_FIELD_NUMBER: _ClassVar[int]
    MISSING_FIELD_NUMBER: _ClassVar[int]
    MATRIX_FIELD_NUMBER: _ClassVar[int]
    SHEET_FIELD_NUMBER: _ClassVar[int]
    TIME_COLUMN_FIELD_NUMBER: _ClassVar[int]
    DAY_FIRST_FIELD_NUMBER: _ClassVar[int]
    RELATION_COLUMN_FIELD_NUMBER: _ClassVar[int]
    format: str
    directed: bool
    weighted: bool
    source_column: str
    target_column: str
    weight_column: str
    delimiter: str
    header: bool
    encoding: str
    skip_lines: int
    bipartite: bool
    label_ids: bool
    decimal: str
    missing: str
    matrix: bool
    sheet: str
    time_column: str
    day_first: bool
    relation_column: str
    def __init__(self, format: _Optional[str] = ..., directed: _Optional[bool] = ..., weighted: _Optional[bool] = ..., source_column: _Optional[str] = ..., target_column: _Optional[str] = ..., weight_column: _Optional[str] = ..., delimiter: _Optional[str] = ..., header: _Optional[bool] = ..., encoding: _Optional[str] = ..., skip_lines: _Optional[int] = ..., bipartite: _Optional[bool] = ..., label_ids: _Optional[bool] = ..., decimal: _Optional[str] = ..., missing: _Optional[str] = ..., matrix: _Optional[bool] = ..., sheet: _Optional[str] = ..., time_column: _Optional[str] = ..., day_first: _Optional[bool] = ..., relation_column: _Optional[str] = ...) -> None: ...
