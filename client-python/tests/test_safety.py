"""What no default may lose, mix up or show to others."""

import json
import os
import pickle
import stat
import subprocess
import sys
import urllib.error
import urllib.request

import numpy as np
import pandas as pd
import pytest
from conftest import LAUNCHER, serving

import gosh

PAIRS = [(a, b) for a in range(1, 20) for b in (a + 1, a + 2)]
ODD = ["=1+1", "+A1", "-2+3", "@x", "a\tb", "x\n=2+2", "\x1b[2J", "'=1", "-7", "C:\\temp"]


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_a_handle_raises_once_its_name_is_taken_and_a_look_up_follows(client, tmp_path):
    graph = client.upload("loop", PAIRS)
    hierarchy = graph.coarsen()
    first = graph.embed(dimension=4, epochs=1)
    follower = client.embedding("loop")
    graph.embed(dimension=8, epochs=1)
    client.upload("loop", [(1, 2)])

    for call in (
        first.to_numpy,
        first.delete,
        first.retrain,
        lambda: first.save(tmp_path / "v.npz"),
        lambda: 1 in first,
        graph.edges,
        graph.embed,
        graph.delete,
        hierarchy.levels[0].edges,
        hierarchy.levels[0].train,
    ):
        with pytest.raises(gosh.FailedPreconditionError, match="replaced"):
            call()
    assert follower.vectors([1, 999], skip_unknown=True).shape == (2, 8)
    assert client.graph("loop").num_edges == 1


def test_edits_are_only_dropped_with_replace(client):
    graph = client.upload("kept", PAIRS)
    other = graph.embed("kept-other", dimension=4, epochs=1)
    for call in (
        graph.embed,
        graph.coarsen().levels[0].train,
        lambda **more: client.import_embedding("kept", np.eye(2), **more),
        lambda **more: other.retrain("kept", **more),
        lambda **more: other.extend([(1, 77)], name="kept", **more),
    ):
        edited = graph.embed(dimension=4, epochs=1, replace=True)
        edited.extend([(1, 999)]).remove(vertices=[5])
        with pytest.raises(gosh.FailedPreconditionError, match="replace=True"):
            call()
        assert 999 in edited
        assert 5 not in edited
    assert 999 not in call(replace=True)


def test_saving_keeps_modes_and_links_and_a_backup_is_private(client, embedding, tmp_path):
    real, link = tmp_path / "real.npz", tmp_path / "link.npz"
    link.symlink_to("real.npz")
    embedding.save(link)
    real.chmod(0o600)
    embedding.save(link)
    assert link.is_symlink()
    assert mode(real) == 0o600
    (backup := tmp_path / "backup").touch(0o644)
    client.backup(backup)
    assert mode(backup) == 0o600


def test_a_backup_that_lacks_a_damaged_name_keeps_the_one_before(tmp_path):
    backup = tmp_path / "backup"
    with gosh.local(tmp_path / "data") as client:
        client.import_embedding("only", np.eye(2))
        client.backup(backup)
    good = backup.read_bytes()
    next((tmp_path / "data/blobs").glob("*.vectors")).write_bytes(b"damaged")
    with gosh.local(tmp_path / "data") as client:
        for _ in range(2):
            with pytest.warns(gosh.GoshWarning, match="embeddings/only"):
                client.backup(backup)
    assert (tmp_path / "backup.before-damage").read_bytes() == good


@pytest.mark.parametrize("name", ["v.csv", "v.tsv"])
def test_ids_stay_text_in_a_file_and_every_reader_gives_them_back(client, tmp_path, name):
    edges = list(zip(ODD, ODD[1:] + ODD[:1], strict=True))
    embedding = client.upload("odd", edges).embed(dimension=4, epochs=1)
    embedding.save(file := tmp_path / name)
    frame = pd.read_csv(file, sep="," if name == "v.csv" else "\t", dtype={"id": str})
    assert [cell for cell in frame.id if cell[0] in "=+-@\x1b"] == ["-7"]

    assert client.import_embedding("odd-again", file).ids == ODD
    assert client.upload("odd", edges, features=file).num_vertices == len(ODD)
    embedding.save_recommendations(file, k=1)
    lists = client.upload("odd", file, source_column="query", target_column="id", weighted=False)
    assert set(lists.edges().sources) | set(lists.edges().targets) == set(ODD)


def test_a_matrix_is_read_with_the_ids_beside_it(client, tmp_path):
    np.save(matrix := tmp_path / "v.npy", np.eye(3))
    (tmp_path / "v.npy.ids.txt").write_text("7\nada\n=1\n")
    assert client.import_embedding("beside", matrix)["ada"].tolist() == [0, 1, 0]
    assert client.upload("beside", [(7, "ada"), (7, "=1")], features=matrix).num_vertices == 3


def test_a_token_goes_beyond_loopback_only_with_tls():
    with pytest.raises(gosh.InvalidArgumentError, match="insecure=True"):
        gosh.connect("gosh.invalid:1", token="secret")


def test_an_estimator_that_was_pickled_with_a_masked_token_opens():
    from gosh._connection import Connection
    from gosh._sealing import Sealed

    state = {"address": "127.0.0.1:1", "_token": Sealed(b"", b"", b""), "_closed": False}
    connection = Connection.__new__(Connection)
    connection.__setstate__(pickle.loads(pickle.dumps(state)) | {"_private": True})
    assert not connection.is_still_ours()


def test_a_default_server_lets_in_its_own_user_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (data := tmp_path / "data").mkdir(0o755)
    with serving(f"--data-dir={data}", "--web-port=0") as (address, server):
        page, _, token = server.stdout.readline().split()[-1].partition("#token=")
        with gosh.connect(address.replace("127.0.0.1", "localhost")) as client:
            client.upload("mine", PAIRS)
        assert "mine" in subprocess.check_output([LAUNCHER, "list", "--server", address], text=True)

        stranger = os.environ | {"HOME": str(tmp_path / "other"), "GOSH_SERVER": address}
        for command in ([LAUNCHER, "list"], [sys.executable, "-c", "import gosh; gosh.connect()"]):
            refused = subprocess.run(command, env=stranger, capture_output=True, text=True)
            assert "~/.gosh/token, and put that in GOSH_TOKEN" in refused.stderr

        fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
        with pytest.raises(urllib.error.HTTPError, match="401"):
            fetch(f"{page}api/overview")
        headers = {"Authorization": f"Bearer {token}"}
        assert (
            json.load(fetch(urllib.request.Request(f"{page}api/overview", headers=headers)))[
                "graphCount"
            ]
            == 1
        )
        with pytest.raises(gosh.UnauthenticatedError):
            gosh.connect(address, token=token)

    secret = (tmp_path / ".gosh/token").read_text()
    assert [mode(each) for each in (tmp_path / ".gosh").iterdir()] == [0o600]
    assert {mode(each) for each in data.rglob("*") if each.name != "FORMAT"} == {0o600, 0o700}
    with serving(f"--data-dir={data}") as (address, _):
        for given in (None, secret):
            with gosh.connect(address, token=given) as client:
                assert client.graph("mine").num_edges == len(PAIRS)


def test_the_own_token_is_sent_to_no_other_server(client, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / ".gosh").mkdir()
    (tmp_path / ".gosh/token").write_text("mine")
    with pytest.raises(gosh.UnauthenticatedError, match="needs a token"):
        gosh.connect(client.address)


@pytest.mark.parametrize(
    "line",
    [
        "gosh embed edges.csv --features features.csv -o features.csv",
        "gosh embed folder -o folder/edges.csv",
        "gosh embed - -o edges.csv < edges.csv",
        "cat edges.csv | gosh embed - -o edges.csv",
    ],
)
def test_an_output_never_replaces_an_input(tmp_path, line):
    (tmp_path / "folder").mkdir()
    text = "source,target\n1,2\n2,3\n"
    files = [tmp_path / name for name in ("edges.csv", "features.csv", "folder/edges.csv")]
    for file in files:
        file.write_text(text)
    done = subprocess.run(
        line.replace("gosh", str(LAUNCHER)), shell=True, cwd=tmp_path, capture_output=True
    )
    assert b"choose another name" in done.stderr
    assert [file.read_text() for file in files] == [text] * 3


def test_an_earlier_result_is_replaced_whatever_the_input(tmp_path):
    command = [LAUNCHER, "embed", "-", "-o", tmp_path / "v.txt"]
    for edges in (b"1 2\n", b"1 2\n2 3\n"):
        subprocess.run(command, input=edges, check=True)
    assert (tmp_path / "v.txt").read_text().startswith("3 128")
