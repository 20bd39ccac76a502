"""Features of vertices, on the planted graph: vertex v has words of the topic v // 60."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import gosh
from gosh.estimator import GraphEmbedder

pytestmark = pytest.mark.filterwarnings("ignore::gosh.GoshWarning")

FAST = {"dimension": 32, "epochs": 300, "threads": 1}
RANDOM = np.random.default_rng(1)
# The vertices from 240 on have no edges, and their topics go round.
TOPICS = np.array([v // 60 if v < 240 else v % 4 for v in range(260)])
WORDS = [(v, f"w{t}_{w}") for v, t in enumerate(TOPICS) for w in RANDOM.choice(12, 4, False)]
DENSE = np.eye(4)[TOPICS] + RANDOM.normal(0, 0.1, (260, 4))
IDS = np.arange(260)


def npz():
    file = io.BytesIO()
    np.savez(file, ids=IDS, vectors=DENSE)
    return io.BytesIO(file.getvalue())


FORMS = {
    "rows": lambda: WORDS,
    "dict": lambda: pd.DataFrame(WORDS).groupby(0)[1].apply(list).to_dict(),
    "text": lambda: io.StringIO("".join(f"{v} {w}{' 2' * (v % 2)}\n" for v, w in WORDS)),
    "long frame": lambda: pd.DataFrame(WORDS, columns=["vertex", "token"]),
    "categories": lambda: pd.DataFrame(
        {"topic": TOPICS.astype(str).astype(object) + "x", "id": IDS}
    ),
    "numbers with gaps": lambda: pd.DataFrame(DENSE * 1000).assign(
        age=np.where(IDS % 3, 5, np.nan)
    ),
    "csv": lambda: io.StringIO(pd.DataFrame(DENSE).rename_axis("id").to_csv()),
    "lists of numbers": lambda: pd.DataFrame({"id": IDS, "vector": list(DENSE)}),
    "dense": lambda: (DENSE[::-1], IDS[::-1]),
    "sparse": lambda: (scipy.sparse.csr_array(np.eye(4)[TOPICS]), IDS),
    "npz": npz,
}


def topics_near(embedding, vertex):
    return {TOPICS[other] for other, _ in embedding.most_similar(vertex, k=5)}


@pytest.mark.parametrize("form", FORMS)
def test_a_vertex_without_edges_lands_among_its_like(client, planted, form):
    embedding = client.upload("described", planted, features=FORMS[form]()).embed(**FAST)
    assert embedding.to_numpy().shape == (260, 32)
    assert [topics_near(embedding, v) for v in range(240, 260)] == [{t} for t in TOPICS[240:]]


def test_features_that_say_nothing_leave_the_vectors_alone(client, planted):
    plain = client.upload("described", planted).embed(**FAST).to_numpy()
    noise = (RANDOM.normal(size=(240, 8)), range(240))
    graph = client.upload("described", planted, features=noise)
    assert np.array_equal(graph.embed(**FAST).to_numpy(), plain)


def test_features_tell_what_a_sparse_graph_cannot(client, planted):
    few = [edge for number, edge in enumerate(planted.edges) if number % 12 == 0]
    labels = {v: TOPICS[v] for edge in few for v in edge}
    scores = [
        client.upload("described", few, features=features).evaluate(labels, **FAST).micro_f1
        for features in (None, WORDS)
    ]
    assert scores[1] > scores[0] + 25


def test_the_same_bytes_on_any_threads_and_the_estimate_counts_features(client, planted, graph):
    described = client.upload("described", planted, features=WORDS)
    runs = [described.embed(reproducible=True, **FAST | {"threads": n}).to_numpy() for n in (1, 2)]
    assert np.array_equal(*runs)
    assert described.estimate().host_bytes > graph.estimate().host_bytes + 8 * len(WORDS)


@pytest.mark.parametrize("bipartite", [True, None])
def test_a_new_item_is_placed_recommended_and_recommended_for(client, bipartite):
    def taste(name):
        return int(name.split(":")[-1][1:]) % 6

    bought = [
        (f"u{u}", f"i{i}") for u in range(180) for i in range(u % 6, 90, 6) if RANDOM.random() < 0.6
    ]
    items = pd.DataFrame({"genre": [f"g{i % 6}" for i in range(90)]}, [f"i{i}" for i in range(90)])
    old = client.upload("shop", bought, bipartite=bipartite, features=items).embed(dimension=32)
    before = old.to_numpy()

    new = old.extend(features=pd.DataFrame({"genre": ["g2"]}, ["i92"]), name="larger", replace=True)
    assert np.array_equal(new.to_numpy()[:-1], before)
    assert {taste(user) for user, _ in new.recommend("i92", k=10, side="right")} == {2}
    lists = {user: [item for item, _ in new.recommend(user, k=15)] for user in ("u2", "u3")}
    assert "i92" in lists["u2"]
    assert dict(new.recommend("u2", k=91))["i92"] > 10 * dict(new.recommend("u3", k=91))["i92"]


@pytest.mark.parametrize(
    ("features", "message"),
    [
        (io.StringIO("x w1\ny w2\n"), "no id there is a vertex of the graph: the first is 'x'"),
        (
            io.StringIO("id,age,town\n1,5,a\n2,6,b\n1,7,c\n"),
            "line 4: the vertex '1' has a second row",
        ),
        (io.StringIO("id,age\n1,5\n2,inf\n"), "line 3: 'inf' in the column 'age' is infinite"),
        ([(1, "w", 1), (2, "w", np.inf)], "row 2: .* is infinite"),
        ((np.array([[1.0], [1e60]]), [1, 2]), "row 2: .* is infinite"),
        ((DENSE, [1, 2]), "2 ids for 260 rows"),
        ([], "no vertex has a feature"),
    ],
)
def test_bad_features_name_their_place_and_store_nothing(client, planted, features, message):
    with pytest.raises(gosh.InvalidArgumentError, match=message):
        client.upload("never", planted, features=features)
    assert "never" not in [graph.name for graph in client.graphs()]


def test_additions_need_features_that_the_embedding_knows(client, planted, embedding):
    with pytest.raises(gosh.FailedPreconditionError, match="without features"):
        embedding.extend(features=[(999, "w0_1")], name="never")
    described = client.upload("described", planted, features=WORDS).embed(**FAST)
    with pytest.raises(gosh.InvalidArgumentError, match="none of its columns or tokens"):
        described.extend(features=[(999, "unheard")])


def test_the_estimator_keeps_the_vertices_that_only_features_name(client, planted):
    fitted = GraphEmbedder(features=WORDS, dimension=32, client=client).fit(planted)
    assert fitted.ids_ == [*planted, *range(240, 260)]
