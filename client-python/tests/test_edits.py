"""Removing, retraining and backing up, as a notebook does them."""

import concurrent.futures
import math
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import LAUNCHER

import gosh


@pytest.fixture
def small(graph):
    embedding = graph.embed(name="edited", epochs=300, dimension=16, seed=1, threads=1)
    yield embedding
    embedding.delete()


def test_removes_vertices_and_edges_in_any_form(small, planted):
    source, target = next(edge for edge in planted.edges if 5 not in edge)

    fewer = small.remove(pd.DataFrame({"src": [source], "dst": [target]}), vertices=[5])

    assert 5 not in fewer
    assert fewer.ids == [vertex for vertex in range(240) if vertex != 5]
    assert fewer.score_links([(source, target)])[0] < 1
    with pytest.raises(gosh.NotFoundError, match="vertex '5'"):
        fewer.remove(vertices=[5])


def test_retrain_keeps_what_a_plain_run_would_drop(small, graph):
    larger = small.extend([("new", 1), ("new", 2)])
    before = larger.to_numpy()

    again = larger.retrain(seed=2)

    assert "new" in again
    assert larger.movement is None
    distance = np.linalg.norm(again.to_numpy() - before) / np.linalg.norm(before)
    assert again.movement.relative_distance == pytest.approx(distance, abs=0.01)
    assert distance < 0.6
    with pytest.raises(gosh.FailedPreconditionError, match="replace=True"):
        graph.embed(name="edited", epochs=1, dimension=4)


def test_own_ids_of_two_sides_are_told_apart(client):
    pairs = [(user, (user + step) % 40) for user in range(40) for step in range(8)]
    shop = client.upload("edited-shop", pairs, bipartite=True).embed(epochs=50, dimension=8)

    fewer = shop.remove([(1, 2)], vertices=[20], side="right")

    items = [item for item, _ in fewer.recommend(1, k=100)]
    assert 2 in items
    assert 20 not in items
    assert "left:20" in fewer


def test_jobs_tell_their_times(client, embedding):
    job = next(job for job in client.jobs() if job.target == embedding.name)

    assert job.queued <= job.started <= job.ended


def test_a_backup_restores_to_a_folder_that_serves_the_same(client, embedding, tmp_path):
    client.backup(tmp_path / "backup")
    restore = [LAUNCHER, "restore", tmp_path / "backup", "--data-dir", tmp_path / "data"]
    subprocess.run(restore, check=True)

    # A limit makes the server restart its JVM with a heap that fits.
    with gosh.local(tmp_path / "data", progress=False, server_args=["--memory=512M"]) as other:
        assert (other.embedding(embedding.name).to_numpy() == embedding.to_numpy()).all()


def test_a_map_keeps_its_places_and_labels_through_edits_and_a_restart(planted, tmp_path):
    def places(embedding):
        return dict(zip(embedding.ids, map(tuple, embedding.layout()), strict=True))

    with gosh.local(tmp_path, progress=False) as client:
        embedding = client.upload("mapped", planted).embed(dimension=16)
        embedding._lay_out({vertex: f"class of {vertex}" for vertex in (5, 70)}, None)
        before = places(embedding)
        larger = embedding.extend([(1000, 61), (1000, 62), (1000, 63)]).extend([(1001, 200)])
        added = places(larger)
        assert added.items() >= before.items()
        for vertex, community in [(1000, 1), (1001, 3)]:
            nearest = min(before, key=lambda old: math.dist(before[old], added[vertex]))
            assert nearest // 60 == community
        larger.remove([(1000, 61)]).remove(vertices=[5])
        del added[5]
        assert sum(job.kind == "layout" for job in client.jobs()) == 1
    with gosh.local(tmp_path, progress=False) as client:
        assert places(client.embedding("mapped")) == added
    (labels,) = tmp_path.glob("blobs/*.labels")
    assert b"class of 70" in labels.read_bytes()
    assert b"class of 5" not in labels.read_bytes()


def test_a_layout_finishes_while_edits_keep_coming(client):
    embedding = client.upload("busy", nx.barabasi_albert_graph(8000, 3, seed=1)).embed(dimension=8)
    with concurrent.futures.ThreadPoolExecutor() as pool:
        laid_out = pool.submit(client.embedding("busy").layout)
        edits = 0
        while not laid_out.done():
            embedding = embedding.extend([(10_000 + edits, 1)])
            edits += 1
    assert edits > 0
    assert len(laid_out.result()) >= 8000
    assert embedding.layout().shape == (8000 + edits, 2)
    assert sum(job.kind == "layout" and job.target.endswith("busy") for job in client.jobs()) == 1


def test_no_job_keeps_the_id_of_a_removed_vertex(tmp_path):
    with gosh.local(tmp_path, progress=False) as client:
        embedding = client.upload("g", [(1, 2), (2, 3), (3, 1)]).embed(dimension=4)
        with pytest.warns(gosh.GoshWarning, match="secret"):
            embedding.extend([(1, 4), (2, 5), (3, "secret")]).remove(vertices=["secret"])
        assert not any("secret" in str(job._message) for job in client.jobs())
    assert not any(b"secret" in job.read_bytes() for job in (tmp_path / "jobs").iterdir())


@pytest.mark.parametrize("bipartite", [None, True])
def test_an_edge_within_one_side_is_refused_by_name(client, bipartite):
    bought = [(f"u{user}", f"i{(user + step) % 5}") for user in range(9) for step in range(2)]
    shop = client.upload("sided", bought, bipartite=bipartite).embed(dimension=4, replace=True)
    with pytest.raises(gosh.InvalidArgumentError, match=r"'u1' to 'u2'.*bipartite=False"):
        shop.extend([("u1", "u2")])
    assert all(item.startswith("i") for item, _ in shop.recommend("u1"))
    if bipartite:
        assert shop.extend([("u1", "right:u2")]).ids[-1] == "right:u2"


def test_an_item_joins_beside_the_user_of_its_number(client):
    shop = client.upload("numbered", [(31, 1), (32, 1), (32, 2)], bipartite=True).embed(dimension=4)
    assert shop.extend([(32, 31)]).ids[-1] == "right:31"


def test_the_prefix_of_a_side_is_accepted_where_ids_are_stored_without(client):
    bought = [(f"u{user}", f"i{(user + step) % 5}") for user in range(9) for step in range(2)]
    shop = client.upload("unprefixed", bought).embed(dimension=4)
    larger = shop.extend([("left:u0", "right:i3"), ("u1", "right:new"), ("u1", "right:u2")])
    assert list(larger.ids[len(shop) :]) == ["new", "right:u2"]
    assert (larger["right:i3"] == larger["i3"]).all()
    assert "left:i3" not in larger
