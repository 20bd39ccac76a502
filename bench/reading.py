"""Times a generated edge list into a graph, beside pandas' read_csv of the same file.

Each run is a new process, timed without Python's imports or the JVM's start. pandas is far faster
at text if pyarrow is installed, so it runs both ways.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from harness import CACHE, GOSH, HERE, environment, header, row, run

GENERATE = """
import sys, numpy as np, pyarrow as pa, pyarrow.compute, pyarrow.csv
edges, prefix, path = int(sys.argv[1]), sys.argv[2], sys.argv[3]
random = np.random.default_rng(1)
ids = random.permutation(edges // 10)
ends = [pa.array(ids[(len(ids) * random.random(edges) ** 2).astype(int)]) for _ in range(2)]
if prefix:
    ends = [pa.compute.binary_join_element_wise(prefix, end.cast("string"), "") for end in ends]
options = pa.csv.WriteOptions(include_header=False, quoting_style="none")
pa.csv.write_csv(pa.table(ends, names=["source", "target"]), path, options)
"""

GENERATE_LOG = """
import sys, numpy as np, pyarrow as pa, pyarrow.csv
rows, path = int(sys.argv[1]), sys.argv[2]
random = np.random.default_rng(1)
def ids(count):
    return random.permutation(count)[(count * random.random(rows) ** 2).astype(int)]
log = {
    "user": ids(rows // 12),
    "item": ids(rows // 60),
    "rating": random.integers(1, 11, rows) / 2,
    "time": np.sort(random.integers(1_500_000_000, 1_700_000_000, rows)),
}
options = pa.csv.WriteOptions(quoting_style="none", quoting_header="none")
pa.csv.write_csv(pa.table(log), path, options)
"""

READ_CSV = """
import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1], header=None)
print(time.perf_counter() - start)
"""


class Timing(NamedTuple):
    best: float
    median: float
    megabytes: float


def generated(python: Path, script: str, *arguments: object) -> Path:
    """Returns edges in random order, between a tenth as many vertices of power-law degree."""
    graph = CACHE / f"reading-{'-'.join(map(str, arguments))}.csv"
    if not graph.exists():
        run(python, "-c", script, *arguments, graph.with_suffix(".part"))
        graph.with_suffix(".part").rename(graph)
    return graph


def reader() -> list[object]:
    """Compiles the Java half, and returns the command that runs it."""
    run(GOSH, "--version")
    target = HERE.parent / "cli/target"
    finder = HERE.parent / "cli/src/main/dist/bin/find-java.sh"
    jdk = run("sh", "-c", '. "$0" && echo "$gosh_jdk"', finder).stdout.strip()
    flags = [
        f"@{target}/common.flags",
        f"@{target}/command.flags",
        f"-XX:AOTCache={target}/classes.aot",
    ]
    classes = CACHE / "reading-classes"
    path = f"{target}/gosh.jar:{classes}"
    source = HERE / "src/main/java/gosh/bench/reading/ReadOnce.java"
    run(f"{jdk}/bin/javac", "-proc:none", "-cp", path, "-d", classes, source)
    return [f"{jdk}/bin/java", *flags, "-cp", path, "gosh.bench.reading.ReadOnce"]


def in_turn(repeats: int, *commands: Sequence[object]) -> list[Timing]:
    """Runs each command twice and then the next, round after round, and keeps the second runs.

    A virtual machine can take seconds to hand out memory that has lain unused, which the first run
    of each pair absorbs.
    """
    rounds = [[(run(*command), run(*command))[1] for command in commands] for _ in range(repeats)]
    timings = []
    for runs in zip(*rounds, strict=True):
        seconds = [float(one.stdout) for one in runs]
        timings.append(Timing(min(seconds), median(seconds), runs[0].peak_megabytes))
    return timings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=30_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    args = parser.parse_args()
    CACHE.mkdir(parents=True, exist_ok=True)
    alone = environment("pandas", ["pandas"])
    python = environment("pandas-pyarrow", ["pandas", "pyarrow"])
    small = generated(python, GENERATE, args.edges // 10, "")
    integers = generated(python, GENERATE, args.edges, "")
    text = generated(python, GENERATE, args.edges, "user_")
    log = generated(python, GENERATE_LOG, args.edges)
    gosh = reader()
    version = run(python, "-c", "import pandas; print(pandas.__version__)").stdout.strip()
    print(f"pandas {version}, {args.edges} edges", file=sys.stderr)

    header("ids", "reader", "best s", "median s", "peak MB", "Gosh / it: best", "median")
    for name, graph in [("integer", integers), ("text", text)]:
        read_csv = ["-c", READ_CSV, graph]
        ours, with_arrow = in_turn(args.repeats, [*gosh, graph], [python, *read_csv])
        (without,) = in_turn(1 if graph == text else args.repeats, [alone, *read_csv])
        for reader_name, it in [("Gosh", ours), ("pandas", without), ("with pyarrow", with_arrow)]:
            ratios = [ours.best / it.best, ours.median / it.median]
            row([name, reader_name, it.best, it.median, round(it.megabytes), *ratios])

    pairs, plain, rated = in_turn(
        args.repeats, [*gosh, integers], [*gosh, log], [*gosh, log, "rating"]
    )
    sizes = log.stat().st_size / integers.stat().st_size
    header("user,item,rating,time", "median s", "cost of a byte / that of pairs", "target")
    for name, it in [("as it is", plain), ("weighted by rating", rated)]:
        row([name, it.median, it.median / pairs.median / sizes, "2"])

    large, tenth = in_turn(args.repeats, [*gosh, integers], [*gosh, small])
    header("ten times the edges", "ratio", "target")
    row(["time", large.median / tenth.median, "13"])
    row(["peak memory", large.megabytes / tenth.megabytes, "11"])


if __name__ == "__main__":
    main()
