import io
import os
import signal
import sys
import threading
import time
import traceback

import numpy as np
import pytest

import gosh
from gosh.v1 import options_pb2

SMALL = {"epochs": 500, "dimension": 16, "seed": 1, "threads": 1}
ENDLESS = {"epochs": 1_000_000, "epoch_unit": "edges", "threads": 1}


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_the_keywords_cover_the_contract():
    for keywords in (gosh.TrainingOptions, gosh.ReadOptions):
        fields = getattr(options_pb2, keywords.__name__).DESCRIPTOR.fields
        assert set(keywords.__annotations__) == {f.name.removesuffix("_bytes") for f in fields}


def test_an_embeddings_options_train_it_again(graph, embedding):
    again = graph.embed("again", **embedding.options)
    assert np.array_equal(again.to_numpy(), embedding.to_numpy())


def test_stepping_through_the_levels_gives_what_embed_gives(client, planted):
    graph = client.upload("steps", planted)
    hierarchy = graph.coarsen(coarsening_threshold=10, **SMALL)
    assert hierarchy.levels[1].num_vertices < hierarchy.levels[0].num_vertices == 240
    for level in reversed(hierarchy.levels):
        stepped = level.train("stepped")
        assert (stepped.level, len(stepped.ids)) == (level.index, level.num_vertices)
    whole = graph.embed(coarsening_threshold=10, **SMALL)
    assert np.array_equal(stepped.to_numpy(), whole.to_numpy())

    parent = hierarchy.levels[0].mapping()
    images = {frozenset((parent[u], parent[v])) for u, v in planted.edges if parent[u] != parent[v]}
    assert {frozenset(edge[:2]) for edge in hierarchy.levels[1].edges()} == images


def test_a_bar_follows_the_job_to_its_end(graph, capsys):
    graph.embed("watched", progress=True, **SMALL)
    assert "embed watched: 100%" in capsys.readouterr().err


def test_ctrl_c_cancels_the_job(client, graph):
    waiter = threading.get_ident()

    def is_waiting():
        frames = traceback.walk_stack(sys._current_frames()[waiter])
        return any(frame.f_code.co_name == "_watch" for frame, _ in frames)

    def interrupt():
        # A job can be under way before its name has reached the client, which needs it to cancel.
        wait_for(is_waiting)
        wait_for(lambda: any(job.target == "endless" and job.fraction for job in client.jobs()))
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        graph.embed("endless", **ENDLESS)
    signal.signal(signal.SIGINT, previous)
    job = client.jobs()[0]
    wait_for(lambda: job.refresh().state == "cancelled")
    with pytest.raises(gosh.NotFoundError, match="endless"):
        client.embedding("endless")


def test_a_started_job_can_be_found_cancelled_or_awaited(client, graph):
    first, second = graph.start_embed("first", **ENDLESS), graph.start_embed("second", **SMALL)
    client.job(first.name).cancel()
    with pytest.raises(gosh.CancelledError):
        first.result()
    assert client.job(second.name).result().name == "second"


def test_a_bad_option_says_what_is_allowed(graph):
    with pytest.raises(gosh.InvalidArgumentError, match="1024"):
        graph.embed(dimension=0)
    with pytest.raises(gosh.InvalidArgumentError, match="balanced"):
        graph.embed(preset="fastest")
    with pytest.raises(gosh.InvalidArgumentError, match="dimension"):
        graph.embed(dimension="many")
    with pytest.raises(TypeError, match="Did you mean 'dimension'"):
        graph.embed(dimensions=8)


def test_an_estimate_holds_the_matrix_and_parts_it_under_a_budget(client, graph):
    assert graph.estimate().fits
    assert client.estimate(1_000_000, 5_000_000, dimension=128).host_bytes > 1_000_000 * 128 * 4
    assert client.estimate(1_000_000, 5_000_000, device_memory="64M").parts > 8


def test_evaluation_finds_the_planted_communities(graph, embedding):
    labels = {vertex: vertex // 60 for vertex in range(240)}
    evaluation = graph.evaluate(labels, **SMALL)
    assert evaluation.auc > 75
    assert evaluation.auc > evaluation.two_hop_auc
    assert evaluation.micro_f1 > 90
    stored = embedding.evaluate((vertex, [label]) for vertex, label in labels.items())
    assert stored.auc is None
    assert stored.macro_f1 > 90


def test_extend_tells_what_it_left_out_of_a_file(embedding):
    with pytest.warns(gosh.GoshWarning, match="column 3"):
        embedding.extend(io.StringIO("1000 60 5\n"), name="noticed")


def test_extend_places_a_new_vertex_and_keeps_the_old_vectors(embedding):
    edges = [(1000, friend) for friend in range(60, 70)]
    extended = embedding.extend(edges, name="extended", vertices=[1001])
    assert set(extended.ids) == {*range(240), 1000, 1001}
    assert np.array_equal(extended.vectors(embedding.ids), embedding.to_numpy())
    assert extended.most_similar(1000, k=1, exclude=[1001])[0][0] // 60 == 1
    tuned = embedding.extend(edges, name="tuned", fine_tune=True)
    assert not np.array_equal(tuned.vectors(embedding.ids), embedding.to_numpy())
