"""Users and items: each way to hand them over, and what can be asked."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import gosh
from gosh.estimator import GraphEmbedder

SMALL = {"dimension": 8, "epochs": 200, "threads": 1}
# User u has the items of the ten from u % 3 * 10, but for the one that ends as u does.
PAIRS = [(user, user % 3 * 10 + (user + step) % 10) for user in range(120) for step in range(1, 10)]
MATRIX = sp.csr_array((np.ones(len(PAIRS)), np.transpose(PAIRS)))


def lacking(user):
    return user % 3 * 10 + user % 10


@pytest.fixture(scope="module")
def shop(client):
    frame = pd.DataFrame(PAIRS, columns=["user", "item"])
    lone = {"left": [500], "right": [99]}
    return client.upload("shop", frame, bipartite=True, vertices=lone).embed(**SMALL)


@pytest.mark.parametrize("form", [np.array, iter, lambda _: MATRIX])
def test_every_form_of_edges_keeps_the_sides_apart(client, form):
    report = client.upload("sides", form(PAIRS), bipartite=True).report
    assert (report.bipartite, report.left_vertices, report.right_vertices) == (True, 120, 30)


def test_a_square_matrix_is_not_folded(client):
    square = client.upload("sides", sp.csr_array([[1, 1], [1, 0]]), bipartite=True)
    assert (square.num_vertices, square.num_edges) == (4, 3)


def test_networkx_names_its_sides_in_an_attribute(client):
    graph = nx.Graph([("tea", "ada"), ("bob", "tea")])
    with pytest.raises(gosh.InvalidArgumentError, match="node 'tea' has None"):
        client.upload("sides", graph, bipartite=True)
    nx.set_node_attributes(graph, {"tea": 1, "ada": 0, "bob": 0}, "bipartite")
    edges = client.upload("sides", graph, bipartite=True).edges()
    assert {frozenset(edge) for edge in edges} == {
        frozenset({"left:ada", "right:tea"}),
        frozenset({"left:bob", "right:tea"}),
    }


def test_own_ids_go_in_and_come_back_as_they_were(shop):
    lists = shop.recommend_batch(range(120), k=1)
    assert lists.ids.tolist() == [lacking(user) for user in range(120)]
    assert shop.recommend("left:4", k=1)[0][0] == "right:14"
    assert {user for user, _ in shop.recommend(14, k=4, side="right")} == {4, 34, 64, 94}
    assert {item for item, _ in shop.most_similar(3, k=9, side="right")} == set(range(10)) - {3}
    assert np.array_equal(shop.vectors([3], side="right")[0], shop["right:3"])


def test_candidates_and_exclusions_bound_the_list(shop):
    found = shop.recommend(4, k=10, candidates={14, 15, 2, 99}, exclude=np.array([2]))
    assert [item for item, _ in found] == [14, 99]
    assert shop.recommend(4, candidates=[]) == []
    with pytest.raises(gosh.NotFoundError, match=r"'77' .*candidates"):
        shop.recommend(4, candidates=[1, 77])


def test_a_visitor_gets_the_rest_of_the_taste(shop):
    assert {item for item, _ in shop.recommend_for([20, 21], k=8)} == set(range(22, 30))
    with pytest.raises(gosh.InvalidArgumentError, match="basket is empty"):
        shop.recommend_for([])
    with pytest.raises(gosh.NotFoundError, match="'tea'"):
        shop.recommend_for([20, "tea"])


def test_a_user_without_edges_gets_the_popular_items(client):
    bought = [("ada", "tea"), ("bob", "tea"), ("bob", "jam")]
    graph = client.upload("few", pd.DataFrame(bought, columns=["user", "item"]), vertices=["eve"])
    assert graph.report.bipartite
    assert [item for item, _ in graph.embed(**SMALL).recommend("eve")] == ["tea", "jam"]


@pytest.mark.parametrize(("name", "read"), [("a.csv", pd.read_csv), ("a.parquet", pd.read_parquet)])
def test_the_file_holds_what_a_batch_gives(shop, tmp_path, capsys, name, read):
    shop.save_recommendations(tmp_path / name, k=3, exclude=[0], progress=True)
    saved = read(tmp_path / name).sort_values(["query", "rank"], ignore_index=True)
    asked = shop.recommend_batch([*range(120), 500], k=3, exclude=[0]).to_pandas()
    pd.testing.assert_frame_equal(saved, asked, check_dtype=False)
    assert "121/121" in capsys.readouterr().err


def test_extend_takes_own_ids_too(shop):
    more = pd.DataFrame({"user": [1, 200, 200], "item": [200, 1, 2]})
    larger = shop.extend(more, name="shop-larger")
    assert set(larger.ids) - set(shop.ids) == {"left:200", "right:200"}
    assert {item for item, _ in larger.recommend(200, k=8)} == set(range(10)) - {1, 2}
    with pytest.raises(gosh.InvalidArgumentError, match="within one side"):
        shop.extend([("left:1", "left:2")], name="shop-mixed")


def test_a_side_of_a_graph_that_has_none_is_refused(embedding):
    with pytest.raises(gosh.FailedPreconditionError, match="no right side"):
        embedding.most_similar(1, side="right")


def test_evaluation_shows_whether_gosh_is_worth_it(client):
    evaluation = client.upload("sides", MATRIX, bipartite=True).evaluate(k=5, **SMALL)
    assert evaluation.ranking.gosh.recall > 90 > 50 > evaluation.ranking.popularity.recall
    assert "three_step_walk" in repr(evaluation)


def test_the_estimator_gives_the_rows_and_then_the_columns(client):
    estimator = GraphEmbedder(dimension=4, read_options={"bipartite": True}, client=client)
    assert estimator.fit(MATRIX).ids_[119:121] == ["left:119", "right:0"]
