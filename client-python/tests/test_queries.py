import numpy as np
import pandas as pd
import pytest
from gensim.models import KeyedVectors
from sklearn.metrics import pairwise_distances

import gosh


def test_all_views_of_the_vectors_agree(embedding):
    rows = embedding.to_numpy()
    assert (rows.shape, rows.dtype) == ((240, 16), np.float32)
    assert {type(vertex) for vertex in embedding.ids} == {int}
    assert np.array_equal(embedding.vectors(embedding.ids[::-1]), rows[::-1])
    assert np.array_equal(embedding.to_pandas().loc[embedding.ids], rows)
    assert np.array_equal(embedding.to_gensim()["7"], embedding[7])
    assert 7 in embedding
    assert 240 not in embedding
    assert repr(embedding) == (
        "<Embedding 'planted-v1' v1: 240 vertices, 16 dimensions, of graph 'planted'>"
    )


@pytest.mark.parametrize("metric", ["cosine", "dot", "euclidean"])
def test_a_batch_beyond_the_servers_limit_matches_brute_force(embedding, metric):
    rows = embedding.to_numpy().astype(float)
    distances = -rows @ rows.T if metric == "dot" else pairwise_distances(rows, metric=metric)
    np.fill_diagonal(distances, np.inf)
    nearest = np.sort(distances)[:, :5]
    expected = {"cosine": 1 - nearest, "dot": -nearest, "euclidean": nearest}[metric]
    rankings = embedding.most_similar_batch(embedding.ids, 5, metric=metric, exact=True)
    assert rankings.scores.reshape(240, 5) == pytest.approx(expected, abs=1e-3)
    assert rankings[-1] == embedding.most_similar(embedding.ids[-1], 5, metric=metric, exact=True)
    assert rankings[-1][0][0] == embedding.ids[distances[-1].argmin()]


def test_a_vector_finds_its_own_vertex(embedding):
    assert embedding.most_similar(embedding[9], k=1) == [(9, pytest.approx(1, abs=1e-5))]
    assert embedding.most_similar(embedding[9].tolist(), k=1)[0][0] == 9
    table = embedding.most_similar_batch(embedding.vectors([3, 4]), k=2).to_pandas()
    assert table[table["rank"] == 1][["query", "id"]].to_numpy().tolist() == [[0, 3], [1, 4]]


def test_candidates_and_exclusions_narrow_the_answer(embedding):
    found = embedding.most_similar(0, candidates=[0, 1, 2, 200], exclude={2})
    assert [vertex for vertex, _ in found] == [1, 200]
    assert embedding.most_similar(0, candidates=[]) == []
    assert len(embedding.most_similar(0, k=1000)) == 239
    assert len(embedding.most_similar_batch([])) == len(embedding.score_links([])) == 0


@pytest.mark.parametrize("scorer", [None, "hadamard"])
def test_links_within_a_community_are_likelier(embedding, scorer):
    within = np.array([(v, v // 60 * 60 + (v + 1) % 60) for v in range(240)])
    across = pd.DataFrame([(v, (v + 60) % 240) for v in range(240)])
    likely = embedding.score_links(within, scorer=scorer)
    unlikely = embedding.score_links(across, scorer=scorer)
    assert likely.shape == unlikely.shape == (240,)
    assert 0 <= unlikely.mean() < likely.mean() / 2 <= 0.5


def test_recommendations_are_new_links_in_the_community(embedding, planted):
    rankings = embedding.wait_until_ready().recommend_batch(range(240), k=3)
    table = rankings.to_pandas()
    assert not any(map(planted.has_edge, table["query"], table["id"]))
    assert (table["query"] // 60 == table["id"] // 60).mean() > 0.9
    assert embedding.recommend(5, k=3) == rankings[5]


def test_mistakes_are_named(client, embedding):
    with pytest.raises(gosh.NotFoundError, match="nobody"):
        embedding.most_similar_batch([1, "nobody", 2])
    with pytest.raises(KeyError, match="nothing"):
        client.embedding("nothing")
    with pytest.raises(gosh.InvalidArgumentError, match="16"):
        embedding.most_similar(np.ones(3))
    with pytest.raises(ValueError, match="k must"):
        embedding.most_similar(1, k=0)
    with pytest.raises(gosh.InvalidArgumentError, match="cosine, dot, euclidean"):
        embedding.most_similar(1, metric="manhattan")
    with pytest.raises(TypeError, match="single id"):
        embedding.vectors("12")


READERS = {
    "bin": lambda path: KeyedVectors.load_word2vec_format(path, binary=True)["7"],
    "txt": lambda path: KeyedVectors.load_word2vec_format(path)["7"],
    "csv": lambda path: pd.read_csv(path, index_col=0).loc[7],
}


@pytest.mark.parametrize("extension", READERS)
def test_a_saved_file_is_read_by_others_and_imports_again(client, embedding, tmp_path, extension):
    path = tmp_path / f"vectors.{extension}"
    embedding.save(path)
    assert np.allclose(READERS[extension](path), embedding[7], atol=1e-5)
    assert np.allclose(client.import_embedding("back", path)[7], embedding[7], atol=1e-5)


def test_a_frame_in_parquet_is_imported_by_its_index_and_refused_without_one(client, tmp_path):
    frame = pd.DataFrame([[0.5, 1.5], [2.5, 3.5]], columns=["x", "y"])
    frame.to_parquet(tmp_path / "bare.parquet")
    with pytest.raises(gosh.InvalidArgumentError, match="expected an id"):
        client.import_embedding("frame", tmp_path / "bare.parquet")
    frame.set_axis(pd.Index([5, 9], name="gene")).to_parquet(tmp_path / "genes.parquet")
    assert client.import_embedding("frame", tmp_path / "genes.parquet")[9].tolist() == [2.5, 3.5]


def test_a_refused_export_keeps_the_old_file(embedding, tmp_path):
    path = tmp_path / "vectors.doc"
    path.write_text("old")
    with pytest.raises(gosh.InvalidArgumentError, match="npz"):
        embedding.save(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_imported_vectors_answer_queries_but_recommend_nothing(client, embedding):
    for vectors in (embedding.to_pandas(), embedding.to_gensim()):
        imported = client.import_embedding("imported", vectors)
        assert imported.most_similar(3, exact=True) == embedding.most_similar(3, exact=True)
    with pytest.raises(gosh.FailedPreconditionError, match="graph"):
        imported.recommend(3)
    imported.delete()
    assert "imported" not in [each.name for each in client.embeddings()]


def test_rows_of_many_chunks_stay_with_their_ids(client):
    rows = np.random.default_rng(1).random((1500, 512), dtype=np.float32)
    ids = [f"v{row}" for row in range(1500)]
    imported = client.import_embedding("wide", rows, ids)
    assert np.array_equal(imported.to_pandas().loc[ids], rows)


def test_a_handle_that_follows_a_name_never_pairs_old_ids_with_new_rows(client):
    client.import_embedding("replaced", np.eye(2), ["a", "b"])
    old = client.embedding("replaced")
    assert old.ids == ["a", "b"]
    client.import_embedding("replaced", 2 * np.eye(2), ["b", "a"])
    assert old["a"].tolist() == [0, 2]
    with pytest.raises(gosh.FailedPreconditionError, match="refresh"):
        old.to_numpy()
    assert old.refresh().ids == ["b", "a"]
