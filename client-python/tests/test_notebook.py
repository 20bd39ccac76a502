import gc
import os
import pickle
import socket
import subprocess
import sys

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

import gosh
from gosh.estimator import GraphEmbedder

MARKUP = "<img src=x onerror=alert(1)>"


class Tensor:
    """What Gosh needs of a scalar of PyTorch, whose text is tensor(3)."""

    ndim = 0

    def item(self):
        return 3


def test_one_line_in_a_loop_keeps_only_the_embeddings_that_are_in_use():
    edges = [(1, 2), (2, 3)]
    edited = gosh.embed(edges, progress=False).extend([(3, 4)], progress=False)
    copy = pickle.dumps(gosh.embed(edges, progress=False))
    for _ in range(4):
        latest = gosh.embed(edges, progress=False)
    client = gosh.Client(latest._connection)
    # The one before the latest was still in use during the last call.
    assert len(client.embeddings()) == len(client.graphs()) == 4
    assert (edited[4].shape, pickle.loads(copy)[1].shape) == ((128,), (128,))


def test_one_line_embeds_and_its_server_stops_with_the_last_embedding():
    first = gosh.embed([("a", "b"), ("b", "c")], directed=True, dimension=4, progress=False)
    second = gosh.embed([(1, 2)], vertices=[3], progress=False)
    assert (first.ids, first.dimension, second.ids) == (["a", "b", "c"], 4, [1, 2, 3])
    with pytest.raises(TypeError, match="dimension"):
        gosh.embed([(1, 2)], dimenson=4)

    host, port = first._connection.address.split(":")
    del first
    gc.collect()
    assert second[1].shape == (128,)
    del second
    gc.collect()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((host, int(port)))


def test_similarity_and_analogies_are_gensims(embedding):
    keyed = embedding.to_gensim()
    assert embedding.similarity(1, 70) == pytest.approx(keyed.similarity("1", "70"), abs=1e-5)
    ours = embedding.most_similar(positive=[1, 70], negative=[2], k=5)
    theirs = keyed.most_similar(positive=["1", "70"], negative=["2"], topn=5)
    assert [(str(v), pytest.approx(score, abs=1e-4)) for v, score in ours] == theirs
    assert embedding.most_similar(positive=1)[0][0] == embedding.most_similar(1)[0][0]
    with pytest.raises(gosh.InvalidArgumentError, match="positive"):
        embedding.most_similar()


def test_a_batch_can_skip_unknown_ids_and_tells_which(embedding):
    asked = ["nobody", *range(150), 999]
    for batch in (embedding.most_similar_batch, embedding.recommend_batch):
        found = batch(asked, k=3, skip_unknown=True)
        assert found.unknown == ["nobody", "999"]
        assert list(found) == [[], *batch(range(150), k=3), []]
        assert list(batch([999], skip_unknown=True)) == [[]]
    assert embedding.unknown([5, 999, 6]) == [999]
    assert np.isnan(embedding.vectors([999, 5], skip_unknown=True)[:, 0]).tolist() == [True, False]
    scores = embedding.score_links([(1, 999), (1, 70)], skip_unknown=True)
    assert np.isnan(scores[0])
    assert scores[1] == embedding.score_links([(1, 70)])[0]


@pytest.mark.parametrize("three", [np.int32(3), np.array(3), np.float64(3), Tensor()])
def test_scalars_of_arrays_and_tensors_are_ids(embedding, three):
    assert np.array_equal(embedding[three], embedding[3])
    assert embedding.most_similar(three) == embedding.most_similar(3)
    assert embedding.recommend(three) == embedding.recommend(3)


def test_an_array_of_labels_is_in_the_order_of_the_ids(embedding):
    assert embedding.evaluate(np.array(embedding.ids) // 60).micro_f1 > 90
    with pytest.raises(gosh.InvalidArgumentError, match="3 labels for 240"):
        embedding.evaluate([0, 1, 0])


def test_many_whole_numbers_are_plotted_as_a_scale(embedding):
    axes = embedding.plot(np.arange(240), method="pca")
    assert axes.get_legend() is None
    assert len(axes.figure.axes) == 2


def test_results_show_as_tables_in_which_ids_stay_text(client, embedding):
    graph = client.upload("markup", [(MARKUP, "b"), ("b", "c")])
    rankings = graph.embed().most_similar_batch([MARKUP, "b"])
    assert "<img" not in rankings._repr_html_()
    assert rankings._repr_html_().count("&lt;img") == 2
    assert "<td>vertices</td><td>3</td>" in graph._repr_html_()
    assert "<td>dimension</td><td>16</td>" in embedding._repr_html_()
    assert "micro-F1" in embedding.evaluate(np.arange(240) // 60)._repr_html_()


def test_the_layout_keeps_communities_apart_and_is_stored(client, graph):
    embedding = graph.embed(name="laid-out", epochs=500, dimension=16)
    places = embedding.layout()
    jobs = len(client.jobs())

    centres = places.reshape(4, 60, 2).mean(axis=1)
    nearest = np.linalg.norm(places[:, None] - centres, axis=2).argmin(axis=1)
    assert (nearest == np.arange(240) // 60).mean() > 0.98
    assert np.array_equal(client.embedding("laid-out").layout(), places)
    assert len(client.jobs()) == jobs
    assert embedding.extend([(0, 240)]).layout().shape == (241, 2)


def test_pickled_handles_work_here_and_hold_no_token_for_another_program(secured):
    address, certificate = secured
    token = "the-token-of-the-writer"
    with gosh.connect(address, token=token, tls_ca=certificate, progress=False) as client:
        graph = client.upload("pickled", [(1, 2), (2, 3)])
        job = graph.start_embed()
        stored = pickle.dumps((client, graph, job, job.result()))
    assert token.encode() not in stored
    client, graph, job, embedding = pickle.loads(stored)
    assert job.result().ids == embedding.ids == [1, 2, 3]
    assert client.graph("pickled").num_edges == len(graph.edges().sources)

    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer)[3].vectors([1]).shape)"
    outputs = [
        subprocess.run(
            [sys.executable, "-c", script],
            input=stored,
            capture_output=True,
            env=os.environ | {"GOSH_TOKEN": given},
        )
        for given in ("", token)
    ]
    assert b"UnauthenticatedError" in outputs[0].stderr
    assert outputs[1].stdout == b"(1, 128)\n"


def test_a_search_in_two_processes_trains_on_the_estimators_client(client, planted):
    jobs = len(client.jobs())
    pipeline = make_pipeline(GraphEmbedder(planted, client=client), LogisticRegression())
    search = GridSearchCV(
        pipeline,
        {"graphembedder__dimension": [8]},
        cv=2,
        n_jobs=2,
        refit=False,
        error_score="raise",
    )
    search.fit(np.arange(240), np.arange(240) // 60)
    assert len(client.jobs()) == jobs + 2
