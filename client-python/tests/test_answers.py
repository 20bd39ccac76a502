"""Classes, communities and odd edges."""

import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import LAUNCHER

import gosh


def test_a_few_labels_give_all_their_classes_and_keep_their_own(embedding):
    labels = {vertex: vertex // 60 for vertex in range(0, 240, 10)} | {1: 3}
    found = embedding.classify(labels)
    assert (found.labels[1], found.confidence[1]) == (3, 1)
    frame = found.to_pandas()
    assert (frame["label"] == frame.index // 60).mean() > 0.97
    assert 85 < found.accuracy < 100
    assert frame["confidence"].mean() > 0.75


def test_classes_where_neighbours_always_differ(client):
    random = np.random.default_rng(0)
    edges = [(v, 2 * random.integers(300) + 1) for v in range(0, 600, 2) for _ in range(8)]
    parity = client.upload("parity", edges, bipartite=False).embed(dimension=16)
    found = parity.classify({v: v % 2 for v in parity.ids[:200]})
    assert np.mean([label == v % 2 for v, label in found.labels.items()]) > 0.95


def test_a_vertex_may_get_several_classes(embedding):
    labels = {v: [f"group {v // 60}", "low" if v < 120 else "high"] for v in range(0, 240, 3)}
    assert set(embedding.classify(labels).labels[200]) == {"group 3", "high"}


def test_communities_are_the_planted_ones_and_the_same_for_one_seed(embedding, planted):
    found = embedding.communities()
    groups = found.to_pandas().groupby("community").groups.values()
    assert sorted(map(sorted, groups)) == [list(range(at, at + 60)) for at in range(0, 240, 60)]
    assert found.modularity == pytest.approx(nx.community.modularity(planted, map(set, groups)))
    fine = embedding.communities(8, seed=2)
    assert len(fine.sizes) > 8
    assert fine.labels == embedding.communities(8, seed=2).labels
    parts = fine.to_pandas().groupby("community").groups.values()
    assert all(nx.is_connected(planted.subgraph(part)) for part in parts)
    with pytest.raises(gosh.InvalidArgumentError, match="resolution"):
        embedding.communities(0)


def test_communities_heed_weights_and_edits(client):
    ring = [(v, (v + 1) % 12, 0.1 if v % 4 == 0 else 5) for v in range(12)]
    grown = client.upload("ring", ring).embed(dimension=4).extend([(12, 2, 5)])
    labels = grown.communities().labels
    assert labels[0] != labels[1] == labels[4] == labels[12] != labels[5]


def test_edges_between_cliques_are_the_oddest(client):
    cliques = nx.caveman_graph(80, 8)
    planted = {(8 * i, 8 * (i + 40) + 1) for i in range(20)}
    cliques.add_edges_from(planted)
    found = client.upload("caves", cliques).embed(dimension=8).odd_edges(20)
    assert len({(source, target) for source, target, _ in found} & planted) >= 18
    assert found.to_pandas()["score"].is_monotonic_decreasing


def test_each_is_a_command_that_reads_a_file(tmp_path, planted):
    nx.write_edgelist(planted, tmp_path / "edges.txt", data=False)
    labels = pd.DataFrame({"id": range(0, 240, 10)}).assign(label=lambda rows: rows["id"] // 60)
    labels.to_csv(tmp_path / "labels.csv", index=False)

    def run(*words):
        command = [LAUNCHER, *words, "--graph=edges.txt"]
        return subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()

    assert run("classify", "--labels=labels.csv")[200].startswith("199\t3\t0.")
    assert len({line.split()[1] for line in run("communities")[1:]}) == 4
    source, target, _ = run("odd-edges", "-k1")[1].split()
    assert int(source) // 60 != int(target) // 60
