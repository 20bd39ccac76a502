"""Edges with relations."""

import numpy as np
import pandas as pd
import pytest

import gosh

PEOPLE = 600


@pytest.fixture(scope="module")
def triples():
    """People live in towns, which lie in lands. All but the first 20 are its citizens."""
    towns = np.random.default_rng(0).integers(60, size=PEOPLE)
    rows = [(f"town{town}", "lies_in", f"land{town % 12}") for town in range(60)]
    rows += [(f"p{i}", "lives_in", f"town{town}") for i, town in enumerate(towns)]
    rows += [(f"p{i}", "citizen_of", f"land{t % 12}") for i, t in enumerate(towns) if i >= 20]
    rows += [(f"p{i}", "visited", f"land{(t + i % 3) % 12}") for i, t in enumerate(towns)]
    return pd.DataFrame(rows, columns=["head", "relation", "tail"]), towns


@pytest.fixture(scope="module")
def facts(client, triples):
    return client.upload("facts", triples[0], directed=True)


@pytest.fixture(scope="module")
def model(facts):
    return facts.embed(dimension=8)


def test_a_missing_fact_is_found_though_another_relation_joins_the_pair(model, triples):
    lists = model.recommend_batch([f"p{i}" for i in range(20)], k=1, relation="citizen_of")
    assert lists.ids.tolist() == [f"land{town % 12}" for town in triples[1][:20]]
    assert lists[0][0][0] not in dict(model.recommend("p0", k=50))


def test_the_other_direction_scores_and_paths(model, triples):
    town = triples[1][0]
    land = f"land{town % 12}"
    assert "p0" in dict(model.recommend(land, k=6, relation="citizen_of", direction="in"))
    pairs = [("p0", land), ("p0", f"land{(town + 5) % 12}"), ("p0", "p1")]
    right, wrong, absurd = model.score_links(pairs, relation="citizen_of")
    assert right > 0.5 > 10 * max(wrong, absurd)
    assert model.score_links([("p0", f"town{town}")], relation="lives_in")[0] == 1
    paths = dict(model.explain("p0", land, relation="citizen_of"))
    assert paths["p0", "lives_in", f"town{town}", "lies_in", land] > 0.9


def test_an_unknown_relation_names_the_nearest(model, embedding):
    with pytest.raises(gosh.InvalidArgumentError, match="nearest are 'citizen_of'"):
        model.recommend("p0", relation="citizen")
    with pytest.raises(gosh.InvalidArgumentError, match="no relations"):
        embedding.recommend(0, relation="citizen")


def test_edits_take_relations_and_new_ones(model):
    rows = [("eve", "lives_in", "town5"), ("eve", "likes", "town5"), ("p1", "likes", "town7")]
    more = model.extend(pd.DataFrame(rows, columns=["head", "relation", "tail"]), name="more-facts")
    assert more.recommend("eve", k=1, relation="citizen_of")[0][0] == "land5"
    assert len(more.recommend("eve", k=3, relation="likes")) == 3
    fewer = more.remove([("eve", "town5")], relation="likes")
    assert fewer.edges().to_pandas().query("source == 'eve'")["relation"].tolist() == ["lives_in"]
    assert fewer.recommend("eve", k=1, relation="citizen_of")[0][0] == "land5"


def test_evaluation_is_filtered_and_by_relation(facts, triples):
    test = pd.DataFrame(
        [(f"p{i}", "citizen_of", f"land{triples[1][i] % 12}") for i in range(20)],
        columns=["head", "relation", "tail"],
    )
    found = facts.evaluate(test=test, dimension=8)
    assert list(found.relations) == ["citizen_of"]
    assert found.facts.answers == 40
    assert found.facts.mrr > 85 > 2 * found.facts.commonest.mrr


def test_a_dislike_is_learnt_to_speak_against_its_kind(client):
    """Users have marked items of two kinds alike. They buy only from the kind that they like."""
    random = np.random.default_rng(1)
    rows = []
    for user in range(500):
        liked, disliked = random.choice(10, 2, replace=False)
        picks = random.permutation(20)
        rows += [(f"u{user}", f"k{disliked}-{i}", "dislike") for i in picks[:5]]
        rows += [(f"u{user}", f"k{liked}-{i}", "like") for i in picks[:5]]
        rows += [(f"u{user}", f"k{liked}-{i}", "buy") for i in picks[5 : 5 + user % 3]]
    log = pd.DataFrame(rows, columns=["user", "item", "event"])
    shop = client.upload("marks", log).embed(dimension=8)
    never_bought = [f"u{user}" for user in range(0, 300, 3)]
    likes = log.query("event == 'like'").groupby("user")["item"].first().str[:2]
    lists = shop.recommend_batch(never_bought, k=5, relation="buy").to_pandas()
    assert (lists["id"].str[:2] == lists["query"].map(likes)).mean() > 0.95


def test_inward_lists_of_a_plain_directed_graph(client):
    arcs = [(f"fan{i}", f"star{i % 20 // 4 * 4 + j}") for i in range(200) for j in range(4)]
    arcs += [(f"star{i}", f"star{(i + 1) % 20}") for i in range(20)]
    kept = [arc for at, arc in enumerate(arcs) if at % 37]
    follows = client.upload("follows", kept, directed=True).embed(dimension=8)
    found = [fan for fan, _ in follows.recommend("star0", k=3, direction="in")]
    assert "fan0" in found
    assert not {(fan, "star0") for fan in found} & set(kept)
