"""Logs with times: how they are read, what comes next, and the back-test."""

import datetime
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import LAUNCHER

import gosh

ITEMS = 200
START = pd.Timestamp("2024-03-01")


def episodes(users=300, length=20, seed=0):
    """Each user watches a few runs of items in order, one a day, and starts at a random time."""
    random = np.random.default_rng(seed)
    rows = [
        (
            f"u{user}",
            f"i{(firsts[step // 7] + step) % ITEMS}",
            START + pd.Timedelta(hours=hour + 24 * step),
        )
        for user in range(users)
        for firsts, hour in [
            (
                random.integers(60, size=3) + 60 * random.permutation(3),
                int(random.integers(24 * 40)),
            )
        ]
        for step in range(length)
    ]
    return pd.DataFrame(rows, columns=["user", "item", "when"])


def after(item):
    return f"i{(int(item[1:]) + 1) % ITEMS}"


@pytest.fixture(scope="module")
def log():
    return episodes()


@pytest.fixture(scope="module")
def shows(client, log):
    return client.upload("shows", log.sample(frac=1, random_state=0))


@pytest.fixture(scope="module")
def next_up(shows):
    return shows.embed(dimension=8)


def test_the_next_item_comes_first_and_not_the_one_before(log, next_up):
    last = log.groupby("user")["item"].last()
    lists = next_up.recommend_batch(last.index, k=1)
    assert np.mean(lists.ids == last.map(after).to_numpy()) > 0.9


def test_a_visit_is_read_in_its_order(next_up):
    assert {"i92", "i93"} == set(dict(next_up.recommend_for(["i10", "i90", "i91"], k=2)))
    assert {"i11", "i12"} == set(dict(next_up.recommend_for(["i91", "i90", "i10"], k=2)))


def test_new_events_change_the_next_list_and_late_ones_take_their_place(next_up):
    now = next_up.extend([("u0", "i150"), ("u0", "i151")], name="shows-now")
    assert now.recommend("u0", k=1)[0][0] == "i152"
    late = now.extend(pd.DataFrame({"user": ["u0"], "item": ["i70"], "when": [START]}))
    assert late.recommend("u0", k=1)[0][0] == "i152"
    own = late.edges().to_pandas().query("source == 'u0'")
    assert list(own["target"].iloc[[0, -2, -1]]) == ["i70", "i150", "i151"]
    assert own["time"].is_monotonic_increasing
    fewer = late.remove([("u0", "i151")])
    assert fewer.recommend("u0", k=1)[0][0] == "i151"
    assert len(fewer.retrain().edges()) == len(fewer.edges()) == 6002


def test_an_item_that_has_just_appeared_is_popular(next_up):
    later = next_up.extend([(f"u{user}", "hit") for user in range(60)], name="shows-hit")
    assert later.popular(1)[0][0] == "hit"
    assert "hit" in dict(later.recommend("u200", k=60))


def test_the_back_test_is_by_time_and_says_so(shows):
    found = shows.evaluate(k=3, dimension=8)
    assert "latest tenth" in found.split
    assert found.ranking.gosh.recall > 3 * found.ranking.popular_lately.recall
    assert 0 < found.ranking.gosh.recall_error < 5
    assert found.degree_auc < found.auc
    week = shows.evaluate(holdout=datetime.timedelta(days=25), dimension=8)
    assert week.unknown_share > 0
    assert shows.evaluate(holdout="last", k=1, dimension=8).ranking.gosh.recall > 90
    assert "random" in shows.evaluate(holdout="random", dimension=8).split
    with pytest.raises(gosh.InvalidArgumentError, match="duration"):
        shows.evaluate(holdout="a while")


def test_nothing_after_the_cut_reaches_training(client):
    """The hidden events come many times over, which would give them away, and follow no pattern."""
    random = np.random.default_rng(1)
    users, items = random.integers(300, size=(2, 9000))
    past = pd.DataFrame({"user": users, "item": items + 1000, "time": np.arange(9000)})
    future = pd.DataFrame({"user": np.arange(300), "item": random.permutation(300) + 1000})
    future = pd.concat([future] * 3).assign(time=np.arange(9200, 10100))
    graph = client.upload("noise", pd.concat([past, future]))
    found = graph.evaluate(k=10, dimension=8)
    assert found.ranking.gosh.recall < 9
    assert abs(found.auc - 50) < 8


def test_test_edges_of_the_users_own(client, log):
    last = log.groupby("user").tail(1)
    graph = client.upload("shows-but-last", log.drop(last.index))
    strangers = last.head(100).assign(user=lambda rows: rows["user"] + "-new")
    found = graph.evaluate(k=1, test=pd.concat([last, strangers]), dimension=8)
    assert found.ranking.gosh.recall > 90
    assert found.unknown_share == pytest.approx(25)
    assert not [each for each in client.graphs() if each.name.startswith("test-")]


def test_repeats_bring_back_what_a_user_keeps_buying(client, embedding):
    random = np.random.default_rng(2)
    users = random.integers(200, size=8000)
    items = np.where(random.random(8000) < 0.5, users % 50, random.integers(300, size=8000))
    rows = zip(users.tolist(), (items + 1000).tolist(), range(8000), strict=True)
    graph = client.upload("groceries", rows, time_column=2)
    shop = graph.embed(dimension=8)
    assert shop.recommend(7, k=1, repeats=True)[0][0] == 1007
    assert 1007 not in dict(shop.recommend(7, k=50))
    assert graph.evaluate(k=1, repeats=True, dimension=8).ranking.own_history.recall > 20
    with pytest.raises(gosh.InvalidArgumentError, match="needs edges with times"):
        embedding.recommend(0, repeats=True)


@pytest.mark.parametrize(
    "times",
    [
        ["1709251200", "1710288000"],
        ["1709251200000", "1710288000000"],
        ["1709251200000000000", "1710288000000000000"],
        ["2024-03-01", "2024-03-13"],
        ["2024-03-01T01:00:00+01:00", "2024-03-13 00:00:00"],
        ["01/03/2024", "13/03/2024"],
        ["3/1/2024 0:00", "3/13/2024 0:00"],
        ["01.03.2024", "13.03.2024"],
        ["20240301", "20240313"],
    ],
)
def test_every_notation_gives_the_same_times(client, tmp_path, times):
    path = tmp_path / "log.csv"
    path.write_text(f"user,item,time\nann,tea,{times[1]}\nbob,tea,{times[0]}\n")
    edges = client.upload("notation", path).edges()
    assert edges.sources.tolist() == ["bob", "ann"]
    assert list(edges.times) == [np.datetime64("2024-03-01"), np.datetime64("2024-03-13")]


def test_dates_in_doubt_and_bad_ones_are_named(client, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("user,item,time\nann,tea,01/02/2024\nbob,tea,02/01/2024\n")
    with pytest.raises(gosh.InvalidArgumentError, match="day_first"):
        client.upload("doubt", path, time_column="time")
    assert client.upload("doubt", path, day_first=False).edges().sources.tolist() == ["ann", "bob"]
    assert client.upload("doubt", path, time_column=False).edges().times is None
    path.write_text("user,item,at\nann,tea,2024-01-01\nbob,tea,soon\n")
    with pytest.raises(gosh.InvalidArgumentError, match=r"line 3.*soon"):
        client.upload("doubt", path, time_column="at")
    path.write_text("user,item,time\nann,tea,2024-01-01\nbob,tea,\n")
    with pytest.warns(gosh.GoshWarning, match="1 row"):
        client.upload("doubt", path)


def test_times_come_from_typed_files_and_graphs_and_go_back(client, tmp_path, log):
    few = log.head(50)
    few.to_parquet(tmp_path / "log.parquet")
    few.to_feather(tmp_path / "log.feather")
    few.to_excel(tmp_path / "log.xlsx", index=False)
    network = nx.from_pandas_edgelist(few, "user", "item", "when", nx.DiGraph)
    for source in [*tmp_path.iterdir(), network]:
        edges = client.upload("typed", source, time_column="when").edges()
        assert list(edges.times) == sorted(few["when"].to_numpy())
    assert list(client.upload("again", edges).edges().times) == list(edges.times)


def test_the_command_gives_lists_straight_from_a_file(tmp_path, log):
    log.to_csv(tmp_path / "log.csv", index=False)
    command = [LAUNCHER, "recommend", "--graph", "log.csv", "-k", "1", "u0"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.split("\t")[:2] == ["u0", after(log["item"][19])]
    over = subprocess.run([*command[:-1], "-o", "log.csv"], cwd=tmp_path, capture_output=True)
    assert b"would replace" in over.stderr
