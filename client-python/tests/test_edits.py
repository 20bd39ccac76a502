"""Removing, retraining and backing up, as a notebook does them."""

import subprocess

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
