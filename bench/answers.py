"""Measures classes, communities, odd edges, reasons and filters.

Run it with a Python that has the client, NumPy and, for communities, igraph.
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from harness import header, labels_of, name_of, row

import gosh


def timed(call: Callable[..., Any], *args: Any, **options: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return call(*args, **options), time.perf_counter() - start


def edges_of(graph: Path) -> Any:
    pairs = np.sort(np.loadtxt(graph, dtype=np.int64)[:, :2], axis=1)
    return np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0)


def classes(client: gosh.Client, graph: Path) -> list[object]:
    """Planetoid's split: 20 vertices of each class are labelled, and the last 1,000 tested."""
    features = graph.with_name(graph.name.replace(".txt", ".features.txt"))
    embedding = client.upload("graph", graph, features=features).embed().wait_until_ready()
    truth = dict(sorted(np.loadtxt(str(labels_of(graph)), dtype=int).tolist()))
    known = dict(list(truth.items())[: 20 * len(set(truth.values()))])
    found, seconds = timed(embedding.classify, known)
    tested = list(truth)[-1000:]
    right = 100 * np.mean([found.labels[vertex] == truth[vertex] for vertex in tested])
    return [right, found.accuracy, 100 * np.mean([found.confidence[v] for v in tested]), seconds]


def communities(client: gosh.Client, graph: Path) -> list[object]:
    import igraph

    edges = edges_of(graph)
    embedding = client.upload("graph", edges, bipartite=False).embed(epochs=0, dimension=4)
    found, seconds = timed(embedding.wait_until_ready().communities)
    peer, peer_seconds = timed(igraph.Graph(edges=edges).community_leiden, "modularity")
    return [f"{found.modularity:.4f}", seconds, f"{peer.modularity:.4f}", peer_seconds]


def odd_edges(client: gosh.Client, graph: Path) -> list[object]:
    """Plants 2% false edges, ends drawn by degree, and counts them among as many of the oddest."""
    edges = edges_of(graph)
    drawn = np.sort(np.random.default_rng(0).choice(edges.ravel(), (len(edges) // 50, 2)), axis=1)
    true = set(map(tuple, edges.tolist()))
    false = {pair for pair in map(tuple, drawn.tolist()) if pair[0] != pair[1]} - true
    embedding = client.upload("graph", sorted(true | false)).embed()
    fitting = timed(embedding.recommend, int(edges[0, 0]))[1]
    found, seconds = timed(embedding.wait_until_ready().odd_edges, len(false))
    unit = embedding.to_numpy()
    unit /= np.linalg.norm(unit, axis=1, keepdims=True)
    pairs = np.array(sorted(true | false))
    first, second = np.searchsorted(embedding.ids, pairs).T
    by_cosine = pairs[np.argsort((unit[first] * unit[second]).sum(axis=1))[: len(false)]].tolist()
    shares = (np.mean([tuple(edge[:2]) in false for edge in some]) for some in (found, by_cosine))
    return [*(100 * share for share in shares), seconds, fitting]


def reasons(client: gosh.Client, graph: Path) -> list[object]:
    """Really removes the first reason, or a random edge, of 100 best recommendations."""
    random, edges = np.random.default_rng(0), np.loadtxt(graph, dtype=np.int64)[:, :2]
    embedding = client.upload("graph", edges).embed()
    users = random.choice(np.unique(edges[:, 0]), 100, replace=False).tolist()
    best = {user: embedding.recommend(user, 1)[0] for user in users}
    why = {user: embedding.explain(user, item, 1) for user, (item, _) in best.items()}
    first = [(user, found[0][0]) for user, found in why.items() if found]
    drawn = [(user, random.choice(edges[edges[:, 0] == user, 1])) for user, _ in first]
    drops = []
    for removed in (first, drawn):
        fewer = embedding.extend([edges[0]], name="copy", replace=True).remove(removed)
        left = [fewer.recommend(user, 1, candidates=[best[user][0]])[0][1] for user, _ in removed]
        drops.append(
            100 * np.mean([1 - now / best[u][1] for now, (u, _) in zip(left, removed, strict=True)])
        )
    return list(drops)


def filters(client: gosh.Client, graph: Path) -> list[object]:
    embedding = client.upload("graph", graph).embed(preset="quick").wait_until_ready()
    random = np.random.default_rng(0)
    embedding.set_attributes({"id": i, "lot": int(random.integers(100))} for i in embedding.ids)
    ratios: list[object] = []
    for ask in (embedding.recommend, embedding.most_similar):
        medians = []
        for where in (None, None, {"lot": 0}, {"lot": {"$lt": 50}}):
            ids = random.choice(embedding.ids, 1000).tolist()
            medians.append(np.median([timed(ask, vertex, where=where)[1] for vertex in ids]))
        ratios += [1000 * medians[1], medians[2] / medians[1], medians[3] / medians[1]]
    return ratios


COLUMNS = {
    classes: ["accuracy", "told", "mean confidence", "seconds"],
    communities: ["modularity", "seconds", "igraph's Leiden", "its seconds"],
    odd_edges: ["% found", "by the cosine", "seconds", "the link model's"],
    reasons: ["% lost without the first reason", "without a random edge"],
    filters: ["recommend, ms", "with 1%", "with 50%", "most_similar, ms", "with 1%", "with 50%"],
}


def main() -> None:
    commands = {command.__name__: command for command in COLUMNS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=commands)
    parser.add_argument("graphs", type=Path, nargs="+")
    args = parser.parse_args()
    header("graph", *COLUMNS[commands[args.command]])
    with gosh.local(progress=False) as client:
        for graph in args.graphs:
            row([name_of(graph), *commands[args.command](client, graph)])
            for embedding in client.embeddings():
                embedding.delete()


if __name__ == "__main__":
    main()
