import matplotlib.pyplot as plt
import numpy as np
import pytest
from sklearn.metrics import silhouette_score

import gosh

COMMUNITIES = {vertex: "abcd"[vertex // 60] for vertex in range(240)}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("method", ["tsne", "pca"])
def test_each_label_is_a_cluster_of_one_colour(embedding, method):
    axes = embedding.plot(COMMUNITIES, method=method)
    assert [text.get_text() for text in axes.get_legend().get_texts()] == list("abcd")
    points = np.concatenate([group.get_offsets() for group in axes.collections])
    assert silhouette_score(np.asarray(points), np.repeat(range(4), 60)) > 0.3


def test_a_sample_includes_the_annotated_vertices(embedding):
    axes = embedding.plot({5: "five"}, method="pca", max_points=20, annotate=[5])
    five, other = (group.get_offsets() for group in axes.collections)
    assert [(text.get_text(), text.xy) for text in axes.texts] == [("5", tuple(five[0]))]
    assert len(other) in (19, 20)


def test_labels_that_do_not_fit_are_refused(embedding):
    with pytest.raises(gosh.InvalidArgumentError, match="2 labels for 240"):
        embedding.plot(["a", "b"])
    with pytest.raises(gosh.InvalidArgumentError, match="by id"):
        embedding.plot({"nobody": "a"})


def test_the_places_are_those_of_the_stored_layout_and_a_few_labels_all_show(embedding):
    axes = embedding.plot({7: "a", 200: "b"}, max_points=10)
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["a", "b", "no label"]
    assert np.allclose(
        axes.collections[1].get_offsets(), embedding.layout()[embedding.ids.index(200)]
    )
    assert len(embedding.plot(embedding.communities()).collections) == 4
