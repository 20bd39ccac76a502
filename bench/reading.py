"""Times a generated edge list into a graph, beside pandas' read_csv of the same file.

Each figure is a median of new processes, without Python's imports or the JVM's start. The two
sides take turns, so that they share the machine's moods.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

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

READ_CSV = """
import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1], header=None)
print(time.perf_counter() - start)
"""

# Prints the JDK and the flags with which a checkout runs `gosh embed`.
LAUNCH = """
source "$1"
gosh_find_jdk
gosh_class_cache=$2/classes-${gosh_jdk//\\//_}.aot
gosh_set_flags embed
printf '%s\\n' "$gosh_jdk" "${gosh_flags[@]}"
"""


def generated(python: Path, edges: int, prefix: str) -> Path:
    """Returns edges in random order, between a tenth as many vertices of power-law degree."""
    graph = CACHE / f"reading-{prefix}{edges}.csv"
    if not graph.exists():
        run(python, "-c", GENERATE, edges, prefix, graph.with_suffix(".part"))
        graph.with_suffix(".part").rename(graph)
    return graph


def reader() -> list[object]:
    """Compiles the Java half, and returns the command that runs it."""
    run(GOSH, "--version")
    target = HERE.parent / "server/target"
    launcher = HERE.parent / "server/src/main/dist/bin/gosh"
    jdk, *flags = run("bash", "-c", LAUNCH, "bash", launcher, target).stdout.splitlines()
    classes = CACHE / "reading-classes"
    path = f"{target}/gosh.jar:{classes}"
    source = HERE / "src/main/java/gosh/bench/reading/ReadOnce.java"
    run(f"{jdk}/bin/javac", "-proc:none", "-cp", path, "-d", classes, source)
    return [f"{jdk}/bin/java", *flags, "-cp", path, "gosh.bench.reading.ReadOnce"]


def medians(repeats: int, *commands: Sequence[object]) -> list[tuple[float, float]]:
    """Runs commands in turn. Returns the median seconds that each printed, and its peak MB."""
    rounds = [[run(*command) for command in commands] for _ in range(repeats)]
    return [
        sorted((float(one.stdout), one.peak_megabytes) for one in runs)[repeats // 2]
        for runs in zip(*rounds, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=30_000_000)
    parser.add_argument("--repeats", type=int, default=7)
    parser.add_argument("--python", type=Path, help="one that has pandas and pyarrow already")
    args = parser.parse_args()
    CACHE.mkdir(parents=True, exist_ok=True)
    python = args.python or environment("reading", ["pandas", "pyarrow"])
    small = generated(python, args.edges // 10, "")
    integers = generated(python, args.edges, "")
    text = generated(python, args.edges, "user_")
    gosh = reader()
    version = run(python, "-c", "import pandas; print(pandas.__version__)").stdout.strip()
    print(f"pandas {version}, {args.edges} edges", file=sys.stderr)

    header("ids", "Gosh s", "pandas s", "ratio", "target", "Gosh MB", "pandas MB")
    for name, graph, target in [("integer", integers, "1"), ("text", text, "2")]:
        ours, theirs = medians(args.repeats, [*gosh, graph], [python, "-c", READ_CSV, graph])
        row(
            [
                name,
                ours[0],
                theirs[0],
                ours[0] / theirs[0],
                target,
                round(ours[1]),
                round(theirs[1]),
            ]
        )

    large, tenth = medians(args.repeats, [*gosh, integers], [*gosh, small])
    header("ten times the edges", "ratio", "target")
    row(["time", large[0] / tenth[0], "13"])
    row(["peak memory", large[1] / tenth[1], "11"])


if __name__ == "__main__":
    main()
