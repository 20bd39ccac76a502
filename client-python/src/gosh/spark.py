"""Gosh for PySpark: training on the executors, and moving frames to and from a Gosh server.

>>> spark = gosh.spark.configure(SparkSession.builder).getOrCreate()
>>> vectors = gosh.spark.embed(edges)  # The columns src and dst in, id and vector out.
"""

from __future__ import annotations

import contextlib
import shlex
from collections.abc import Iterator
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark.errors import IllegalArgumentException
from pyspark.sql import DataFrame, SparkSession

from gosh._client import Client
from gosh._command import spark_files
from gosh._connection import Connection
from gosh._embedding import Embedding
from gosh._errors import FailedPreconditionError, InvalidArgumentError, from_code, respell, warn
from gosh._graph import Graph
from gosh._options import Side

__all__ = ["configure", "embed", "most_similar", "recommend", "upload", "vectors"]

_PROCESSES = ("driver", "executor")


def configure(builder: SparkSession.Builder) -> SparkSession.Builder:
    """Adds Gosh's jar and JVM flags to those that a builder has. Call it before Spark starts."""
    jar, flags_file = spark_files()
    # The others are for the command line, and one of them would stop Java 17.
    flags = [
        flag
        for flag in shlex.split(flags_file.read_text(), comments=True)
        if flag.startswith("-XX:")
    ]
    flags += ["--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"]
    additions = [("spark.jars", ",", [jar.as_uri()])]
    additions += [(f"spark.{each}.extraJavaOptions", " ", flags) for each in _PROCESSES]
    for key, separator, values in additions:
        before = str(builder._options.get(key, ""))
        if separator.join(values) not in before:
            builder = builder.config(key, separator.join(filter(None, [before, *values])))
    return builder


def embed(
    edges: DataFrame,
    *,
    src: str = "src",
    dst: str = "dst",
    weight: str | None = None,
    weighted: bool | None = None,
    directed: bool = False,
    parts: int | None = None,
    **options: Any,
) -> DataFrame:
    """Trains on the executors, which need Java 25, and returns the columns id and vector.

    `src`, `dst` and `weight` name columns. One called weight is taken unless `weighted` is False.
    `parts` is how many tasks share a level, which by default follows from the executors' memory.
    The `options` are preset, dimension, seed, epochs, learning_rate, smoothing_ratio,
    negative_samples, alpha and shrink.
    """
    given = _texts(
        src=src,
        dst=dst,
        weight=weight,
        weighted=weighted,
        directed=directed,
        parts=parts,
        **options,
    )
    with _translated():
        return DataFrame(
            _package(edges.sparkSession).GoshSpark.embed(edges._jdf, given), edges.sparkSession
        )


def upload(
    client: Client,
    name: str,
    edges: DataFrame,
    *,
    src: str = "src",
    dst: str = "dst",
    weight: str | None = None,
    weighted: bool | None = None,
    directed: bool = False,
    bipartite: bool | None = None,
) -> Graph:
    """Has the executors send their partitions to the client's server, as one graph."""
    given = _texts(
        src=src, dst=dst, weight=weight, weighted=weighted, directed=directed, bipartite=bipartite
    )
    with _translated():
        _connector(edges.sparkSession, client._connection).upload(name, edges._jdf, given)
    graph = Graph(client._connection, client.graph(name)._message)
    for notice in graph.report.notices:
        warn(notice)
    return graph


def vectors(spark: SparkSession, embedding: Embedding) -> DataFrame:
    """Returns the columns id and vector of a server's embedding, which the executors read."""
    with _translated():
        connector = _connector(spark, embedding._connection)
        return DataFrame(connector.vectors(spark._jsparkSession, embedding._reference), spark)


def most_similar(
    embedding: Embedding,
    ids: DataFrame,
    k: int = 10,
    *,
    column: str = "id",
    side: Side | None = None,
) -> DataFrame:
    """Returns the k nearest vertices to each id, as the columns query, rank, id and score."""
    return _rankings("mostSimilar", embedding, ids, column, k, side)


def recommend(
    embedding: Embedding,
    ids: DataFrame,
    k: int = 10,
    *,
    column: str = "id",
    side: Side | None = None,
) -> DataFrame:
    """Returns the k likeliest new links of each id, as the columns query, rank, id and score."""
    return _rankings("recommend", embedding, ids, column, k, side)


def _rankings(
    method: str, embedding: Embedding, ids: DataFrame, column: str, k: int, side: Side | None
) -> DataFrame:
    with _translated():
        ask = getattr(_connector(ids.sparkSession, embedding._connection), method)
        return DataFrame(ask(embedding._reference, ids._jdf, column, k, side), ids.sparkSession)


def _texts(**options: Any) -> dict[str, str]:
    return {name: str(value) for name, value in options.items() if value is not None}


def _package(spark: SparkSession) -> Any:
    if type(spark).__module__.startswith("pyspark.sql.connect"):
        raise FailedPreconditionError("Gosh needs a classic session, and not Spark Connect.")
    jvm: Any = spark._jvm
    if type(jvm.gosh.spark.GoshSpark).__name__ != "JavaClass":
        raise FailedPreconditionError(
            "Spark was started without Gosh's jar. In a new Python, start it with "
            "gosh.spark.configure(SparkSession.builder).getOrCreate()."
        )
    return jvm.gosh.spark


def _connector(spark: SparkSession, connection: Connection) -> Any:
    roots = None if connection._roots is None else connection._roots.decode()
    return _package(spark).ServerConnector(
        connection._target, connection._token or None, roots, connection._insecure
    )


@contextlib.contextmanager
def _translated() -> Iterator[None]:
    """Turns Gosh's own refusals into its errors. A failed job stays Spark's error."""
    try:
        yield
    except IllegalArgumentException as error:
        raise InvalidArgumentError(respell(str(error))) from None
    except Py4JJavaError as error:
        cause = error.java_exception
        kind = cause.getClass().getName()
        if kind == "gosh.client.GoshClientException":
            raise from_code(cause.code().value(), cause.getMessage()) from None
        if kind == "java.lang.IllegalStateException":
            raise FailedPreconditionError(cause.getMessage()) from None
        raise
