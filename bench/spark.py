"""Measures training on `local-cluster[2,1,2048]`: two executor processes on this machine.

pip install -e "client-python[spark]" pyarrow
python bench/spark.py links com-dblp.txt.xz --parts 4 16     AUC, beside one machine
python bench/spark.py labels musae-facebook.txt.xz           micro-F1, likewise
python bench/spark.py word2vec com-dblp.txt.xz               beside MLlib on random walks
python bench/spark.py growth                                 a generated graph, and ten times it

JAVA_HOME must be a JDK 25.
"""

import argparse
import atexit
import json
import os
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Any

import numpy as np
from harness import (
    CACHE,
    HERE,
    Judge,
    embed,
    generated,
    header,
    labels_of,
    name_of,
    row,
    run,
    tools,
)
from pyarrow import parquet
from pyspark.ml.feature import Word2Vec
from pyspark.ml.functions import vector_to_array
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

import gosh.spark

WALKS, STEPS, WINDOW = 10, 20, 5


def start() -> SparkSession:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    builder = (
        SparkSession.builder.master("local-cluster[2,1,2048]")
        .config("spark.executor.memory", "2g")
        .config("spark.driver.memory", "4g")  # For Word2Vec, which holds all vectors there.
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "8")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.ui.retainedStages", "10000")
    )
    spark = gosh.spark.configure(builder).getOrCreate()
    atexit.register(spark.stop)
    return spark


def read(spark: SparkSession, graph: Path) -> DataFrame:
    return spark.read.csv(str(graph), "src long, dst long", sep=" ")


def monitored(spark: SparkSession, what: str) -> Any:
    context = spark.sparkContext
    url = f"{context.uiWebUrl}/api/v1/applications/{context.applicationId}/{what}"
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as answer:
        return json.load(answer)


def shuffled_gigabytes(spark: SparkSession) -> float:
    return float(sum(stage["shuffleWriteBytes"] for stage in monitored(spark, "stages")) / 1e9)


def driver_megabytes(spark: SparkSession) -> int:
    """Returns the heap that the driver holds on to."""
    java: Any = spark._jvm
    java.System.gc()
    runtime = java.Runtime.getRuntime()
    return round((runtime.totalMemory() - runtime.freeMemory()) / 1e6)


def save(vectors: DataFrame, folder: Path) -> None:
    vectors.write.mode("overwrite").parquet(str(folder / "vectors"))


def load(folder: Path) -> tuple[np.ndarray, np.ndarray]:
    table = parquet.read_table(folder / "vectors")
    rows = table["vector"].combine_chunks().flatten().to_numpy().reshape(len(table), -1)
    return table["id"].to_numpy(), rows


def as_word2vec(folder: Path) -> Path:
    ids, rows = load(folder)
    with (folder / "v.bin").open("wb") as out:
        out.write(b"%d %d\n" % rows.shape)
        out.writelines(
            b"%d %b\n" % (one, vector.tobytes()) for one, vector in zip(ids, rows, strict=True)
        )
    return folder / "v.bin"


def timed(spark: SparkSession, graph: Path, folder: Path, **options: Any) -> list[float]:
    """Goes from a file to vectors in files, and returns the seconds and the shuffled gigabytes."""
    before, begun = shuffled_gigabytes(spark), time.perf_counter()
    save(gosh.spark.embed(read(spark, graph), **options), folder)
    return [time.perf_counter() - begun, shuffled_gigabytes(spark) - before]


def quality(graph: Path, counts: list[int], judge: Judge, folder: Path, *, links: bool) -> None:
    labels = labels_of(graph) or graph
    if links:
        edges = judge.split(graph)
    else:
        edges = folder / "edges.txt"
        np.savetxt(edges, np.loadtxt(graph, dtype=int), fmt="%d")

    def score(vectors: Path) -> float:
        return judge.links(edges, vectors)["auc"] if links else judge.f1(labels, vectors)

    header(name_of(graph), "seconds", "shuffled GB", "AUC" if links else "micro-F1")
    row(["one machine", embed(edges, folder / "v.bin").seconds, "", score(folder / "v.bin")])
    spark = start()
    for parts in counts:
        row(
            [
                f"{parts} parts",
                *timed(spark, edges, folder, parts=parts),
                score(as_word2vec(folder)),
            ]
        )


def word2vec(graph: Path, judge: Judge, folder: Path) -> None:
    spark, split = start(), judge.split(graph)
    header(name_of(graph), "seconds", "of which walking", "AUC")
    for name in ("Gosh, on a new cluster", "Gosh again"):
        seconds, _ = timed(spark, split, folder)
        row([name, seconds, "", judge.links(split, as_word2vec(folder))["auc"]])
    begun = time.perf_counter()
    edges = read(spark, split)
    arcs = edges.union(edges.select("dst", "src"))
    around = (
        arcs.groupBy(sql.col("src").alias("at")).agg(sql.collect_list("dst").alias("next")).cache()
    )
    walks = around.select("at", sql.explode(sql.array_repeat(sql.array("at"), WALKS)).alias("walk"))
    for _ in range(STEPS - 1):
        step = sql.col("next")[(sql.rand() * sql.size("next")).cast("int")]
        moved = walks.join(around, "at").select(step.alias("at"), "walk")
        walks = moved.select("at", sql.array_append("walk", sql.col("at")).alias("walk"))
    sentences = walks.select(sql.col("walk").cast("array<string>")).localCheckpoint()
    walking = time.perf_counter() - begun
    model = Word2Vec(
        vectorSize=128, minCount=0, windowSize=WINDOW, numPartitions=2, inputCol="walk"
    ).fit(sentences)
    found = model.getVectors()
    save(
        found.select(
            found.word.cast("long").alias("id"),
            vector_to_array(found.vector, "float32").alias("vector"),
        ),
        folder,
    )
    seconds = time.perf_counter() - begun
    row(["MLlib's Word2Vec", seconds, walking, judge.links(split, as_word2vec(folder))["auc"]])


def growth(folder: Path) -> None:
    spark = start()
    header(
        "vertices", "edges", "seconds", "shuffled GB", "driver's heap, MB", "members", "new edges"
    )
    for vertices in (450_000, 4_500_000):
        size = vertices, 3 * vertices
        costs = timed(spark, generated(*size), folder, preset="quick")
        ids, rows = load(folder)
        np.save(folder / "v.npy", rows[np.argsort(ids)])
        scores = run(tools(), HERE / "communities.py", *size, folder / "v.npy").json()
        row([*size, *costs, driver_megabytes(spark), *scores])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("command", choices=["links", "labels", "word2vec", "growth"])
    parser.add_argument("graph", type=Path, nargs="?")
    parser.add_argument("--parts", type=int, nargs="+", default=[4, 16])
    Judge.add_arguments(parser)
    arguments = parser.parse_args()
    judge = Judge(arguments.judge, arguments.split_seed)
    tools()
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        if arguments.command == "growth":
            growth(Path(scratch))
        elif arguments.command == "word2vec":
            word2vec(arguments.graph, judge, Path(scratch))
        else:
            quality(
                arguments.graph,
                arguments.parts,
                judge,
                Path(scratch),
                links=arguments.command == "links",
            )


if __name__ == "__main__":
    main()
