"""Graph embeddings in seconds.

>>> embedding = gosh.embed("edges.csv")
>>> embedding.most_similar("ada", k=10)

The scikit-learn transformer is `gosh.estimator.GraphEmbedder`.
"""

from gosh._analyses import Classes, Communities, OddEdges
from gosh._changes import Changes
from gosh._client import Client, connect, local
from gosh._downloads import Edges
from gosh._embedding import Embedding
from gosh._errors import (
    AbortedError,
    CancelledError,
    DataLossError,
    DeadlineExceededError,
    FailedPreconditionError,
    GoshError,
    GoshWarning,
    InvalidArgumentError,
    NotFoundError,
    PermissionDeniedError,
    ResourceExhaustedError,
    UnauthenticatedError,
    UnavailableError,
)
from gosh._evaluation import Evaluation, FactQuality, RankingEvaluation, RankingQuality
from gosh._graph import Graph, Hierarchy, Level
from gosh._job import Job
from gosh._one_line import embed
from gosh._options import ReadOptions, TrainingOptions
from gosh._page import Page
from gosh._rankings import Ranking, Rankings
from gosh._reports import (
    Estimate,
    LevelRun,
    Movement,
    ReadReport,
    Run,
    ServerInfo,
)
from gosh._version import __version__

__all__ = [
    "AbortedError",
    "CancelledError",
    "Changes",
    "Classes",
    "Client",
    "Communities",
    "DataLossError",
    "DeadlineExceededError",
    "Edges",
    "Embedding",
    "Estimate",
    "Evaluation",
    "FactQuality",
    "FailedPreconditionError",
    "GoshError",
    "GoshWarning",
    "Graph",
    "Hierarchy",
    "InvalidArgumentError",
    "Job",
    "Level",
    "LevelRun",
    "Movement",
    "NotFoundError",
    "OddEdges",
    "Page",
    "PermissionDeniedError",
    "Ranking",
    "RankingEvaluation",
    "RankingQuality",
    "Rankings",
    "ReadOptions",
    "ReadReport",
    "ResourceExhaustedError",
    "Run",
    "ServerInfo",
    "TrainingOptions",
    "UnauthenticatedError",
    "UnavailableError",
    "__version__",
    "connect",
    "embed",
    "local",
]

# Tracebacks then show gosh.NotFoundError, and not the private module.
for _error in (GoshError, GoshWarning, *GoshError.__subclasses__()):
    _error.__module__ = __name__
