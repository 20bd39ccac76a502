"""The nightly refresh: steady vectors, their changes, promotion and rollback."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gosh


@pytest.fixture(scope="module")
def edges():
    return list(nx.planted_partition_graph(20, 40, 0.2, 0.001, seed=1).edges)


@pytest.fixture
def live(client, edges, request):
    name = request.node.name[5:60].replace("[", "").replace("]", "")
    client.upload(name, edges).embed(dimension=16, epochs=100)
    return client.embedding(name)


def test_an_unchanged_graph_moves_nothing_unless_asked_to(client, live, edges):
    shuffled = client.upload("same", [(str(b), str(a)) for a, b in reversed(edges)])
    same = live.retrain("same", graph=shuffled, threads=1, **{"epochs": live.options["epochs"]})
    assert np.array_equal(same.vectors(live.ids), live.to_numpy())
    fewer = client.upload("fewer", edges[50:])
    for how in ({"fresh": True, "graph": fewer}, {"seed": 2}):
        assert len(live.retrain("other", **how).changes(live).moved) > 0.9 * len(live)


def test_only_the_vectors_near_a_change_move(client, live, edges, tmp_path):
    tonight = [edge for edge in edges if 799 not in edge] + [(5, v) for v in range(400, 410)]
    candidate = live.retrain("near", graph=client.upload("tonight", [*tonight, (900, 7)]))
    delta = candidate.changes(live)
    assert (delta.added, delta.removed) == ([900], [799])
    assert 5 in delta.moved
    assert len(delta.moved) < 40
    assert candidate.movement.mean_cosine > 0.99
    candidate.save(tmp_path / "delta.csv", changed_since=live)
    assert sorted(pd.read_csv(tmp_path / "delta.csv")["id"]) == sorted(delta.moved + delta.added)


def test_edits_count_until_the_next_retraining_also_once_they_are_merged(live):
    live.extend([(5, v) for v in range(400, 420)]).remove(vertices=[799])
    assert {(5, 400), (400, 5)} & set(live.edges())
    first = live.retrain("first-night")
    assert 5 in first.changes(live.refresh()).moved
    assert first.retrain("second-night").changes(first, tolerance=0).moved == []


def test_weights_and_features_are_changes_too(client, edges):
    def upload(weight, word):
        weighted = [(a, b, weight if a == 0 else 1) for a, b in edges]
        words = {v: [word if v == 500 else f"w{v // 40}"] for v in range(800)}
        return client.upload("described", weighted, features=words)

    before = upload(1, "w12").embed(dimension=16, epochs=100)
    moved = before.retrain("after", graph=upload(9, "w0")).changes(before, tolerance=1e-4).moved
    assert {0, 500} <= set(moved)
    assert len(moved) < 60


def test_promotion_keeps_what_it_replaces_for_a_rollback(client, live, edges):
    yesterday = live.to_numpy()
    with pytest.raises(gosh.FailedPreconditionError, match="no earlier version"):
        live.rollback()
    candidate = live.retrain("candidate", graph=client.upload("more", [*edges, (900, 1)]))
    promoted = candidate.promote(live.name)
    assert promoted.wait_until_ready(timeout=0).previous_version == 1
    assert (900 in live, promoted.changes().added) == (True, [900])
    live.remove(vertices=[799])
    assert live.rollback().version == 4
    assert (900 in live, 799 in live) == (False, False)
    assert np.array_equal(live.vectors(range(799)), yesterday[:799])


def test_promotion_and_rollback_refuse_to_drop_edits_that_the_other_never_saw(client, live):
    candidate = live.extend([(1, 901)]).retrain("early")
    live.extend([(1, 902)])
    with pytest.raises(gosh.FailedPreconditionError, match="replace=True"):
        candidate.promote(live.name)
    with pytest.raises(gosh.FailedPreconditionError, match="replace=True"):
        live.retrain(graph=client.graph(live.name))
    live.retrain("late").promote(live.name).extend([(1, 903)])
    with pytest.raises(gosh.FailedPreconditionError, match="replace=True"):
        live.rollback()
    assert 903 not in live.rollback(replace=True)


def test_training_over_a_served_name_leaves_no_gap(client, live):
    live.recommend(0)
    graph = client.graph(live.name)
    graph.embed(dimension=8, epochs=20).wait_until_ready(timeout=0)
    with pytest.raises(gosh.FailedPreconditionError, match="being served"):
        graph.coarsen().levels[-1].train(restart=True)


def test_the_resolved_options_repeat_a_run(client, planted):
    graph = client.upload("repeated", planted)
    first = graph.embed(dimension=8, preset="quick", reproducible=True)
    assert {"epochs", "learning_rate", "alpha", "negative_samples"} <= set(first.options)
    assert np.array_equal(graph.embed("again", **first.options).to_numpy(), first.to_numpy())
    levels = graph.coarsen().levels
    assert [one.num_edges for one in first.run.levels] == [one.num_edges for one in levels[::-1]]
    (own,) = levels[-1].train("level", level_epochs=20).run.levels
    assert own.samples == 20 * own.num_vertices
