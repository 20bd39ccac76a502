"""Measures the approximate index, through gRPC, against the exact scan and FAISS's HNSW.

pip install -e client-python faiss-cpu
python bench/neighbours.py com-dblp.txt.xz
"""

import argparse
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import faiss
import numpy as np
from harness import header, row

import gosh

K = 10
RECALL = 0.95
RECALL_SAMPLE = 2000
BATCHES = {1: 2000, 100: 100, 1000: 60, 10_000: 9}  # The size of a batch, and how many to time.

Search = Callable[[np.ndarray], np.ndarray]  # From rows to the K rows nearest to each.


def recall(found: np.ndarray, truth: np.ndarray) -> float:
    return float((found[:, :, None] == truth[:, None, :]).any(axis=1).mean())


def rate(search: Search, vertices: int, size: int, repeats: int) -> float:
    """Returns queries a second, from the median batch."""
    times = []
    for batch in np.random.default_rng(size).integers(vertices, size=(repeats, size)):
        start = time.perf_counter()
        search(batch)
        times.append(time.perf_counter() - start)
    return size / statistics.median(times)


def hnsw(
    rows: np.ndarray, links: int, sample: np.ndarray, truth: np.ndarray
) -> tuple[Search, float]:
    """Returns FAISS's search at the lowest effort that reaches the recall, and its build time."""
    faiss.normalize_L2(rows)
    index = faiss.IndexHNSWFlat(rows.shape[1], links, faiss.METRIC_INNER_PRODUCT)
    start = time.perf_counter()
    index.add(rows)
    seconds = time.perf_counter() - start

    def search(batch: np.ndarray) -> np.ndarray:
        # FAISS finds the vertex itself too.
        return np.asarray(index.search(rows[batch], K + 1)[1])

    index.hnsw.efSearch = K + 1
    while recall(search(sample), truth) < RECALL and index.hnsw.efSearch < 1000:
        index.hnsw.efSearch = round(index.hnsw.efSearch * 1.15)
    print(f"FAISS HNSW: M = {links}, efSearch = {index.hnsw.efSearch}")
    return search, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graph", type=Path)
    parser.add_argument("--links", type=int, default=16, help="HNSW's M")
    arguments = parser.parse_args()
    with gosh.local(progress=False, server_args=["--query-cache=0"]) as client:
        faiss.omp_set_num_threads(client.info().threads)
        trained = client.upload("graph", arguments.graph).embed()
        rows = trained.to_numpy()
        trained.delete()
        # Imported vectors get no link model, so the wait is for the index alone.
        embedding = client.import_embedding("rows", rows)
        start = time.perf_counter()
        embedding.wait_until_ready()
        build = time.perf_counter() - start

        def index(batch: np.ndarray) -> np.ndarray:
            return embedding.most_similar_batch(batch, K).ids.reshape(-1, K)

        def exact(batch: np.ndarray) -> np.ndarray:
            return embedding.most_similar_batch(batch, K, exact=True).ids.reshape(-1, K)

        sample = np.random.default_rng(0).integers(len(rows), size=RECALL_SAMPLE)
        truth = exact(sample)
        peer, peer_build = hnsw(rows, arguments.links, sample, truth)
        header("", "index", "FAISS HNSW")
        row([f"recall@{K}", *(f"{recall(s(sample), truth):.3f}" for s in (index, peer))])
        row(["build, s", build, peer_build])

        def by_vector(batch: np.ndarray) -> np.ndarray:
            return embedding.most_similar_batch(rows[batch], K).ids

        def compare(name: str, search: Search, size: int, repeats: int) -> None:
            ours, theirs = (rate(s, len(rows), size, repeats) for s in (search, peer))
            scan = rate(exact, len(rows), size, max(repeats // 15, 1))
            row([name, round(ours), round(scan), round(theirs), ours / scan, ours / theirs])

        # Lets the JIT compile the server's side of each kind of call.
        rate(index, len(rows), 2, 5000)
        rate(index, len(rows), 1000, 200)
        rate(by_vector, len(rows), 1000, 30)
        header("batch", "index, /s", "exact, /s", "FAISS, /s", "index / exact", "index / FAISS")
        for size, repeats in BATCHES.items():
            compare(str(size), index, size, repeats)
        compare("1000 vectors", by_vector, 1000, BATCHES[1000])


if __name__ == "__main__":
    main()
