"""Measures how steady, how good and how quick nightly retrainings are.

Run it with a Python that has the client and scikit-learn.
"""

import argparse
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from harness import CACHE, Judge, header, labels_of, name_of, row
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import normalize

import gosh

Edges = Any
NIGHTS = 30


def frozen_answers(labels: Path, before: gosh.Embedding, after: gosh.Embedding) -> float:
    """Returns the percentage of answers that change, of a classifier fitted to the old vectors."""
    pairs = np.loadtxt(labels, dtype=str)[:, :2]
    pairs = pairs[np.isin(pairs[:, 0], np.array(before.ids, dtype=str))][:20_000]
    old, new = (normalize(each.vectors(pairs[:, 0])) for each in (before, after))
    model = LogisticRegression(max_iter=300).fit(old[::10], pairs[::10, 1])
    return float(100 * np.mean(model.predict(old) != model.predict(new)))


def small_night(client: gosh.Client, edges: Edges, labels: Path | None) -> list[object]:
    start = time.perf_counter()
    live = client.upload("live", edges[: int(len(edges) / 1.002)]).embed().wait_until_ready()
    middle = time.perf_counter()
    candidate = live.retrain("candidate", graph=client.upload("tonight", edges)).wait_until_ready()
    ratio = (time.perf_counter() - middle) / (middle - start)
    assert candidate.movement is not None
    moved = 100 * len(candidate.changes(live).moved) / len(live)
    answers = "" if labels is None else frozen_answers(labels, live, candidate)
    return [f"{candidate.movement.mean_cosine:.4f}", moved, answers, ratio]


def growing(edges: Edges) -> Iterator[Edges]:
    for night in range(NIGHTS + 1):
        yield edges[: len(edges) * (NIGHTS + night) // (2 * NIGHTS)]


def churning(edges: Edges) -> Iterator[Edges]:
    """Starts with a third of the edges wrong, in that each leads to another's end."""
    third = len(edges) // 3
    wrong = np.column_stack([edges[:third, 0], np.roll(edges[:third, 1], 1)])
    for night in range(NIGHTS + 1):
        mended = third * night // NIGHTS
        yield np.vstack([edges[:mended], wrong[mended:], edges[third:]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path)
    parser.add_argument("--small", action="store_true", help="only the one small night")
    Judge.add_arguments(parser)
    arguments = parser.parse_args()
    judge, labels = Judge(arguments.judge, arguments.split_seed), labels_of(arguments.graph)
    split = judge.split(arguments.graph)
    edges = np.random.default_rng(0).permutation(np.loadtxt(split, dtype=np.int64))
    labelled = np.loadtxt(labels, dtype=np.int64)[:, 0] if labels else None
    with gosh.local(progress=False) as client, tempfile.TemporaryDirectory(dir=CACHE) as scratch:

        def scores(embedding: gosh.Embedding) -> list[object]:
            embedding.save(vectors := Path(scratch, "v.bin"))
            auc = judge.links(split, vectors)["auc"]
            return [auc, "" if labels is None else judge.f1(labels, vectors)]

        def upload(name: str, some: Edges) -> gosh.Graph:
            """The judge of classes wants a vector for every labelled vertex."""
            return client.upload(name, some, vertices=labelled)

        client.upload("warm", edges).embed().wait_until_ready()
        header("graph", "mean cosine", "% moved", "% of answers changed", "time over a new run's")
        row([name_of(arguments.graph), *small_night(client, edges, labels)])
        if arguments.small:
            return
        header("vectors", "AUC", "F1")
        row(["a new run", *scores(upload("new", edges).embed())])
        for name, nights in (("growing", growing(edges)), ("churning", churning(edges))):
            embedding = upload(name, next(nights)).embed()
            for night in nights:
                embedding = embedding.retrain(graph=upload("tonight", night))
            row([f"after {NIGHTS} nights, {name}", *scores(embedding)])


if __name__ == "__main__":
    main()
