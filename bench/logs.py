"""Measures lists from logs with times, and answers from triples, by future.py and triples.py.

Run it with a Python that has the client and what rank.py needs. Times include the server's start.
"""

import argparse
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from harness import GOSH, HERE, header, name_of, row, run

import gosh


def judge(script: str, *words: object) -> Any:
    return run(sys.executable, HERE / script, *words).json()


def from_log(args: argparse.Namespace, folder: Path) -> None:
    header("log", "recall", "NDCG", "best baseline", "told", "seconds")
    repeats = ["--repeats"] * args.repeats
    flags = [*repeats, *["--directed"] * (args.kind == "directed")]
    for events in args.inputs:
        how = ["--kind", args.kind, *repeats, *["--last", "--queries=100000"] * args.last]
        judge("future.py", "split", events, folder, *how)
        train, lists = folder / "train.csv", folder / "lists.csv"
        seconds = run(GOSH, "recommend", "--graph", train, "-o", lists, *flags).seconds
        rows = (line.split(",") for line in lists.read_text().splitlines()[1:])
        lists.write_text("".join(f"{query} {vertex}\n" for query, _, vertex, _ in rows))
        found = judge("future.py", "lists", folder, lists)
        best = "" if args.last else max(judge("future.py", "baselines", folder).values())
        told = ""
        if args.told:
            told = run(GOSH, "evaluate", train, "-k10", "--json", *flags).json()
            told = told["ranking"]["gosh"]["recall"]
        row([name_of(events), found["recall"], found["ndcg"], best, told, seconds])


def from_triples(args: argparse.Namespace, folder: Path) -> None:
    header("graph", "MRR", "hits at 1", "hits at 10", "commonest ends", "seconds")
    for data in args.inputs:
        judge("triples.py", "queries", data)
        asked = defaultdict(list)
        for line in (data / "queries.tsv").read_text().splitlines():
            vertex, relation, direction = line.split("\t")
            asked[relation, direction].append(vertex)
        start = time.perf_counter()
        with gosh.local(progress=False) as client, (folder / "lists").open("w") as out:
            graph = client.upload("facts", data / "train.txt", directed=True, relation_column=2)
            model = graph.embed()
            for (relation, direction), vertices in asked.items():
                how: Any = {"relation": relation, "direction": direction, "skip_unknown": True}
                lists = model.recommend_batch(vertices, 100, **how)
                for vertex, answers in zip(vertices, lists, strict=True):
                    out.writelines(f"{vertex}\t{relation}\t{direction}\t{a}\n" for a, _ in answers)
        seconds = time.perf_counter() - start
        found = judge("triples.py", "lists", data, folder / "lists")
        row([data.name, *found.values(), judge("triples.py", "baseline", data)["mrr"], seconds])


def main() -> None:
    commands = {"events": from_log, "triples": from_triples}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=commands)
    parser.add_argument("inputs", type=Path, nargs="+", help="logs, or folders of triples")
    parser.add_argument("--kind", choices=["directed", "bipartite"], default="bipartite")
    parser.add_argument("--last", action="store_true", help="hold out each user's last event")
    parser.add_argument("--repeats", action="store_true")
    parser.add_argument(
        "--told", action="store_true", help="also run evaluate on the training part"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        commands[args.command](args, Path(folder))


if __name__ == "__main__":
    main()
