"""Spark's own processes on loopback: a driver and two executors."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

import manual
import networkx as nx
import numpy as np
import pytest
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

import gosh
import gosh.spark
from gosh._command import spark_files

GROUPS, SIZE = 12, 100
# A driver trains nothing, and starts much sooner without the optimising compiler.
QUICK_DRIVER = "spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1"


@pytest.fixture(scope="module")
def spark():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = (
        SparkSession.builder.master("local-cluster[2,1,1024]")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "2")
        .config(*QUICK_DRIVER)
        .config("spark.executor.extraJavaOptions", "-Dkept=yes")
    )
    with gosh.spark.configure(builder).getOrCreate() as session:
        yield session


@pytest.fixture(scope="module")
def communities(spark, tmp_path_factory):
    """Vertex v, named n<v>, belongs to the community v // SIZE."""
    graph = nx.planted_partition_graph(GROUPS, SIZE, 0.08, 0.001, seed=1)
    file = tmp_path_factory.mktemp("spark") / "edges.csv"
    file.write_text("".join(f"n{a},n{b}\n" for a, b in graph.edges))
    return spark.read.csv(str(file), "src string, dst string").repartition(3, "src")


def rows_of(spark, columns, *rows):
    """Unlike createDataFrame, this needs no Python on the executors."""
    return spark.sql(f"select * from values {', '.join(rows)} as t({columns})")


def recovered(vectors):
    """Returns the share of vertices whose nearest neighbour is of their own community."""
    rows = vectors.collect()
    groups = np.array([int(row.id[1:]) // SIZE for row in rows])
    unit = np.array([row.vector for row in rows])
    unit /= np.linalg.norm(unit, axis=1, keepdims=True)
    nearest = (unit @ unit.T - 2 * np.eye(len(rows))).argmax(axis=1)
    return (groups[nearest] == groups).mean()


def executors(spark):
    """The processes that run this session's executors, which its driver's JVM has started."""
    driver = spark.sparkContext._gateway.proc.pid
    children = (
        file.read_text().split() for file in Path(f"/proc/{driver}/task").glob("*/children")
    )
    found = [int(child) for each in children for child in each]
    return [pid for pid in found if b"ExecutorBackend" in Path(f"/proc/{pid}/cmdline").read_bytes()]


def test_parts_recover_communities_although_an_executor_is_killed(spark, communities):
    tracker, killed = spark.sparkContext.statusTracker(), []
    first_job = max(tracker.getJobIdsForGroup(), default=0)

    def kill_one():
        deadline = time.monotonic() + 120
        while (
            max(tracker.getJobIdsForGroup(), default=0) < first_job + 14
            and time.monotonic() < deadline
        ):
            time.sleep(0.05)
        killed.append(executors(spark)[0])
        os.kill(killed[0], signal.SIGKILL)

    threading.Thread(target=kill_one, daemon=True).start()
    vectors = gosh.spark.embed(communities, parts=3, dimension=32)

    assert killed
    assert vectors.dtypes == [("id", "string"), ("vector", "array<float>")]
    assert recovered(vectors) > 0.95
    assert "-Dkept=yes" in spark.conf.get("spark.executor.extraJavaOptions")


def test_crowded_parts_are_refined_and_only_the_result_is_kept(spark):
    context = spark.sparkContext
    edges = spark.sql(
        f"""select concat('n', a) src, concat('n', if(id % 5 = 0, pmod(hash(id), 48000),
                   a - a % {SIZE} + pmod(hash(id), {SIZE}))) dst
            from (select id, id div 8 a from range(0, 384000, 1, 2))"""
    )
    before = set(context._jsc.getPersistentRDDs())
    vectors = gosh.spark.embed(edges, parts=6, dimension=16, preset="quick")

    tracker = context.statusTracker()
    jobs = map(tracker.getJobInfo, tracker.getJobIdsForGroup())
    stages = (tracker.getStageInfo(max(job.stageIds)) for job in jobs if job and job.stageIds)
    assert any(stage and "Refinement" in stage.name for stage in stages)
    # The ids and the rows. Without the rows, every read would train the last round again.
    assert len(set(context._jsc.getPersistentRDDs()) - before) == 2
    assert recovered(vectors.where("cast(substr(id, 2) as int) < 3000")) > 0.9


def test_null_ids_loops_and_weights_follow_the_rules_for_files(spark):
    edges = rows_of(
        spark,
        "a, b, weight",
        "(1, 2L, 2.0)",
        "(2, 3L, null)",
        "(4, null, 1.0)",
        "(null, null, 1.0)",
        "(5, 5L, 1.0)",
        "(6, 7L, 0.0)",
    )
    rows = gosh.spark.embed(edges, src="a", dst="b", directed=True, dimension=4).collect()
    assert sorted(row.id for row in rows) == [1, 2, 3, 4, 5, 6, 7]
    assert np.isfinite([row.vector for row in rows]).all()

    with pytest.raises(Exception, match="the edge from 1 to 2 has the weight -1"):
        gosh.spark.embed(rows_of(spark, "src, dst, weight", "(1, 2, -1)"))


def test_ids_may_be_structs_of_which_only_one_end_allows_nulls(spark):
    edges = spark.sql(
        "select named_struct('n', id) src, named_struct('n', nullif(id + 1, 0)) dst from range(3)"
    )
    rows = gosh.spark.embed(edges, dimension=4).collect()
    assert sorted(row.id.n for row in rows) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"src": "from"}, "no column 'from'.*src, dst"),
        ({"weight": "dst"}, "cast them to numbers"),
        ({"parts": 0}, "parts.* must be from 1"),
        ({"dimension": 0}, "dimension.* must be from 1 to 1024"),
        ({"dimenson": 8}, "no option .*dimenson"),
        ({"preset": "paper-fast"}, "quick, balanced or best"),
    ],
)
def test_bad_input_is_refused_before_any_job(spark, communities, options, complaint):
    jobs = spark.sparkContext.statusTracker().getJobIdsForGroup()
    with pytest.raises(gosh.InvalidArgumentError, match=complaint):
        gosh.spark.embed(communities, **options)
    assert sorted(spark.sparkContext.statusTracker().getJobIdsForGroup()) == sorted(jobs)


def test_the_connector_uploads_partitions_and_reads_one_version_back(spark, communities, secured):
    address, certificate = secured
    with gosh.connect(
        address, token="the-token-of-the-writer", tls_ca=certificate, progress=False
    ) as client:
        graph = gosh.spark.upload(client, "from-spark", communities)
        assert graph.num_edges == communities.count()
        embedding = graph.embed(dimension=16)

        frame = gosh.spark.vectors(spark, embedding)
        assert frame.rdd.getNumPartitions() > 1
        assert {row.id: row.vector for row in frame.collect()} == dict(
            zip(embedding.ids, embedding.to_numpy().tolist(), strict=True)
        )
        ids = rows_of(spark, "id", "('n5')", "(null)")
        for many, one in (
            (gosh.spark.most_similar, embedding.most_similar),
            (gosh.spark.recommend, embedding.recommend),
        ):
            found = many(embedding, ids, 3).orderBy("rank").collect()
            assert [(row.id, row.score) for row in found] == one("n5", 3)

        graph.embed(dimension=16)
        with pytest.raises(Exception, match="has been replaced"):
            frame.collect()


def test_the_connector_knows_sides_and_takes_whole_floats_for_integers(spark, client):
    edges = rows_of(spark, "src, dst", "(1d, 1d)", "(2d, 1d)", "(2d, 2d)", "(3d, null)")
    embedding = gosh.spark.upload(client, "two-sided", edges, bipartite=True).embed(dimension=4)
    assert sorted(embedding.ids) == ["left:1", "left:2", "left:3", "right:1", "right:2"]

    found = gosh.spark.most_similar(embedding, rows_of(spark, "id", "(1d)"), side="right")
    assert [row.id for row in found.collect()] == ["2"]

    with pytest.raises(gosh.InvalidArgumentError, match="ids are of the type binary"):
        gosh.spark.upload(client, "bytes", rows_of(spark, "src, dst", "(X'FF', X'FE')"))


def test_a_failed_upload_publishes_nothing(spark, client):
    edges = spark.range(0, 100, 1, 4).select(
        sql.col("id").alias("src"),
        (sql.col("id") + 1).alias("dst"),
        (98 - sql.col("id")).alias("weight"),
    )
    with pytest.raises(Exception, match="has the weight -1"):
        gosh.spark.upload(client, "never", edges)
    with pytest.raises(gosh.NotFoundError):
        client.graph("never")


def test_the_manuals_examples_run(spark, secured, tmp_path, monkeypatch):
    monkeypatch.setenv("GOSH_TOKEN", "the-token-of-the-writer")
    monkeypatch.setenv("GOSH_TLS_CA", str(secured[1]))
    manual.PURCHASES.set_axis(["src", "dst"], axis=1).to_parquet(tmp_path / "edges.parquet")
    names = {"users": rows_of(spark, "id", "('ada')")}
    for language, text in manual.blocks("docs/spark.md"):
        if language == "python":
            here = re.sub(r'"(\w+\.parquet)', rf'"{tmp_path}/\1', text)
            exec(here.replace("gosh.example.com:50051", secured[0]), names)
    assert spark.read.parquet(str(tmp_path / "vectors.parquet")).count() == 96


def test_the_jar_holds_no_class_that_could_meet_one_of_sparks():
    with zipfile.ZipFile(spark_files()[0]) as jar:
        classes = [name for name in jar.namelist() if name.endswith(".class")]
        assert [name for name in classes if not name.startswith("gosh/")] == []
        ours = [name for name in classes if name.startswith(("gosh/spark/", "gosh/client/"))]
        assert {jar.read(name)[7] for name in ours} == {61}  # The version of Java 17.


def test_on_java_17_the_connector_works_and_training_says_what_it_needs():
    homes = sorted(Path("/usr/lib/jvm").glob("*-17-*/bin/java"))
    if not homes:
        pytest.skip("needs a Java 17")
    script = f"""
import gosh, gosh.spark
from pyspark.sql import SparkSession
builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
spark = gosh.spark.configure(builder.config{QUICK_DRIVER}).getOrCreate()
edges = spark.sql("select 1 as src, 2 as dst")
with gosh.local() as client:
    print(gosh.spark.upload(client, "g", edges))
gosh.spark.embed(edges)
"""
    environment = os.environ | {
        "JAVA_HOME": str(homes[0].parents[1]),
        "SPARK_LOCAL_IP": "127.0.0.1",
    }
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True
    )
    assert "2 vertices, 1 edges" in done.stdout, done.stderr
    assert "FailedPreconditionError: training on Spark needs Java 25" in done.stderr
