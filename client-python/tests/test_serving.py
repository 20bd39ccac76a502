"""Attributes, filters, strangers, reasons and erasure."""

import json
import subprocess

import numpy as np
import pandas as pd
import pytest
from conftest import LAUNCHER, serving

import gosh

ITEMS = pd.DataFrame(
    {
        "item_id": range(1, 63),
        "title": [f"Film {i}, The" for i in range(1, 63)],
        "year": [1950 + i for i in range(1, 63)],
        "genres": [["Horror", "Comedy"][: 1 + i % 2] if i % 3 else [] for i in range(1, 63)],
        "stocked": [i % 4 > 0 for i in range(1, 63)],
    }
)


def purchases():
    """Users 1 to 200 each buy most of the ten items of one taste. Items 61 and 62 are unsold."""
    random = np.random.default_rng(0)
    rows = [(u, 1 + u % 6 * 10 + i) for u in range(1, 201) for i in random.permutation(10)[:6]]
    return pd.DataFrame(rows, columns=["user_id", "item_id"])


@pytest.fixture(scope="module")
def shop(client):
    shop = client.upload("films", purchases(), bipartite=True).embed(dimension=16)
    shop.set_attributes(ITEMS)
    return shop


def test_attributes_come_back_typed_and_by_side(shop):
    film = {"title": "Film 5, The", "year": 1955, "genres": ["Horror", "Comedy"], "stocked": True}
    assert shop.attributes([5], side="item") == [film]
    assert shop.attributes([5], side="user") == [{}]
    assert shop.attributes([62], side="right")[0]["year"] == 2012
    with pytest.raises(gosh.NotFoundError):
        shop.attributes([999], side="right")
    item, _, fields = shop.recommend(1, k=1, fields=["title"])[0]
    assert fields == {"title": f"Film {item}, The"}
    frame = shop.recommend_batch([1, 2], fields=["year"]).to_pandas()
    assert (frame["year"] == frame["id"] + 1950).all()


@pytest.mark.parametrize(
    ("where", "query"),
    [
        ({"year": {"$lt": 1990, "$gte": 1965}}, "1965 <= year < 1990"),
        ({"genres": "Comedy", "stocked": True}, "item_id % 2 == 1 and item_id % 3 > 0"),
        ({"genres": {"$nin": ["Horror"]}}, "item_id % 3 == 0"),
        (
            {"$or": [{"year": {"$in": [1951, 1999]}}, {"stocked": False}]},
            "item_id in (1, 49) or not stocked",
        ),
        ({"title": {"$gt": "Film 5"}, "year": {"$ne": 1956}}, "title > 'Film 5' and year != 1956"),
    ],
)
def test_a_filter_is_its_list_of_candidates(shop, where, query):
    allowed = ITEMS.head(60).query(query)["item_id"]
    assert shop.recommend(1, where=where) == shop.recommend(1, candidates=allowed)
    assert len(shop.recommend(1, where=where)) == 10
    assert shop.related(12, where=where) == shop.related(12, candidates=allowed)
    assert shop.popular(where=where) == shop.popular(candidates=allowed)
    near = shop.most_similar(12, side="right", where=where)
    assert near == shop.most_similar(12, side="right", candidates=allowed)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"yaer": 1}, "no attribute 'yaer'; the nearest are 'year'"),
        ({"year": {"$like": 1}}, "no operator '\\$like'"),
        ({"year": "late"}, "holds numbers"),
        ({"$or": [{"year": year} for year in range(101)]}, "limit of 100"),
        (json.loads('{"$and": [' * 9 + "{}" + "]}" * 9), "limit of 8"),
        (json.loads('{"$and": [' * 99 + "{}" + "]}" * 99), "limit of 8"),
    ],
)
def test_a_bad_filter_is_named(shop, where, message):
    with pytest.raises(gosh.InvalidArgumentError, match=message):
        shop.recommend(1, where=where)


def test_strangers_are_refused_unless_they_are_provided_for(shop):
    with pytest.raises(gosh.NotFoundError):
        shop.recommend(1, candidates=ITEMS["item_id"])
    assert shop.recommend(1, candidates=ITEMS["item_id"], skip_unknown=True)
    with pytest.raises(gosh.NotFoundError):
        shop.recommend(999)
    with pytest.raises(gosh.InvalidArgumentError, match="fallback"):
        shop.recommend_for([])
    for stranger in (
        shop.recommend(999, fallback="popular"),
        shop.recommend_for([], fallback="popular"),
    ):
        assert stranger.fallback
        assert stranger == shop.popular()
    lists = shop.recommend_batch([999, 1], fallback="popular")
    assert (lists.fallbacks, lists[1].fallback, lists[1]) == ([999], False, shop.recommend(1))


def test_weights_tip_a_basket_and_related_items_share_a_taste(shop):
    assert shop.recommend_for({1: 9, 11: 1}, k=1)[0][0] <= 10
    assert shop.recommend_for({1: 1, 11: 9}, k=1)[0][0] > 10
    assert {item for item, _ in shop.related(12, k=9)} == {11, *range(13, 21)}
    with pytest.raises(gosh.InvalidArgumentError, match="above 0"):
        shop.recommend_for({1: -1})


def test_the_reason_is_the_item_of_that_taste(shop):
    mixed = shop.extend([(900, 1), (900, 2), (900, 55)], name="films-mixed")
    assert mixed.explain(900, 57)[0][0] == 55


def test_attributes_last_through_all_that_happens_to_a_name(client):
    graph = client.upload("lasting", purchases(), bipartite=True)
    graph.embed(dimension=8).set_attributes(ITEMS)
    live = client.embedding("lasting")
    candidate = live.retrain("lasting-next", graph=graph)
    live.set_attributes({7: {"year": 1800}}, side="right")
    candidate.promote("lasting")
    live.rollback()
    graph.embed(dimension=8)
    live.extend([(1, 61)])
    assert [item for item, _ in live.recommend(2, where={"year": 2011})] == [61]
    assert live.attributes([7], side="right")[0]["year"] == 1800
    assert live.attributes([7], side="right")[0]["title"] == "Film 7, The"
    with pytest.warns(gosh.GoshWarning, match="graphs/lasting, embeddings/lasting-next"):
        live.remove(vertices=[7], side="right")
    assert live.attributes([7], side="right", skip_unknown=True) == [{}]


def test_erasure_leaves_no_trace_and_attributes_survive_a_restart(tmp_path):
    log = purchases().assign(user_id=lambda rows: "customer-" + rows["user_id"].astype(str) + "-x")
    with gosh.local(tmp_path, progress=False) as client:
        graph = client.upload("shop", log)
        graph.embed("a", dimension=8).promote("live")
        graph.embed("b", dimension=8).promote("live")
        people = {"customer-7-x": {"name": "Secret Name"}, "customer-8-x": {"name": "Ann"}}
        client.embedding("live").set_attributes(people)
        graph.erase(["customer-7-x"])
        assert graph.num_vertices == 259
        assert "customer-7-x" not in client.embedding("live").rollback()
        graph.embed("a", dimension=8)
        with pytest.raises(gosh.NotFoundError):
            graph.erase(["customer-7-x"])
    stored = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert b"customer-8-x" in stored
    assert b"customer-7-x" not in stored
    assert b"Secret Name" not in stored
    with gosh.local(tmp_path, progress=False) as client:
        assert client.embedding("live").attributes(["customer-8-x"]) == [{"name": "Ann"}]


def test_the_commands(tmp_path):
    purchases().to_csv(tmp_path / "log.csv", index=False)
    ITEMS.assign(genres=ITEMS["genres"].str.join("|")).to_csv(tmp_path / "items.csv", index=False)
    with serving(cwd=tmp_path) as (address, _):

        def run(*words):
            command = [LAUNCHER, *words, "--server", address]
            return subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()

        run("upload", "films", "log.csv")
        run("train", "films", "--dimension=8")
        assert run("attributes", "films", "--set=items.csv") == list(ITEMS.columns[1:])
        where = '--where={"genres": "Comedy", "year": {"$lt": 1952}}'
        (line,) = run("recommend", "films", "999", "--fallback=popular", where, "--field=genres")
        assert line.split("\t")[1::2] == ["1", "Horror|Comedy"]
        best = run("recommend", "films", "1", "-k1")[0].split("\t")[1]
        assert 11 <= int(run("explain", "films", "1", best)[0].split("\t")[0]) <= 20
        run("retrain", "films", "--name=next")
        run("promote", "next", "films")
        assert run("changes", "films") == []
        run("rollback", "films")
        assert "259 vertices" in run("erase", "films", "left:1")[0]
