"""Who gets in, and what a private server leaves behind."""

import contextlib
import stat
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import trustme

import gosh

LAUNCHER = Path(__file__).parents[2] / "gosh"


def test_tokens_decide_who_reads_and_writes_over_tls(secured, monkeypatch):
    address, ca = secured
    monkeypatch.setenv("GOSH_TOKEN", "the-token-of-the-writer")
    with gosh.connect(address, tls_ca=ca) as writer:
        writer.import_embedding("shared", np.eye(2))
    with gosh.connect(address, tls_ca=ca, token="the-token-of-the-reader") as reader:
        assert reader.embedding("shared").to_numpy().tolist() == [[1, 0], [0, 1]]
        with pytest.raises(gosh.PermissionDeniedError):
            reader.upload("mine", [(1, 2)])
    with pytest.raises(gosh.UnauthenticatedError):
        gosh.connect(address, tls_ca=ca, token="a-wrong-token")


@pytest.mark.parametrize("tls", [False, True])
def test_a_server_without_a_trusted_certificate_is_unavailable(secured, tls):
    with pytest.raises(gosh.UnavailableError, match="TLS"):
        gosh.connect(secured[0], tls=tls)


def test_a_private_server_wants_its_token(client):
    with pytest.raises(gosh.UnauthenticatedError):
        gosh.connect(client.address)


def reopen(data):
    """Starts a server on the folder, which is refused while another one lives there."""
    for _ in range(20):
        with contextlib.suppress(gosh.UnavailableError):
            return gosh.local(data)
    return gosh.local(data)


def test_a_private_server_keeps_its_data_dir_to_its_user_and_dies_with_python(tmp_path):
    script = """
import gosh, sys
client = gosh.local(sys.argv[1])
client.import_embedding("kept", [[1, 2]], ["007"])
print("stored", flush=True)
input()
"""
    data = tmp_path / "data"
    with subprocess.Popen(
        [sys.executable, "-c", script, data], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as python:
        assert python.stdout.readline() == b"stored\n"
        python.kill()
    with reopen(data) as client:
        embedding = client.embedding("kept")
        assert embedding["007"].tolist() == [1, 2]
    assert {stat.S_IMODE(path.stat().st_mode) for path in [data, *data.rglob("*")]} == {
        0o600,
        0o700,
    }
    with pytest.raises(gosh.FailedPreconditionError, match="closed"):
        embedding.to_numpy()
    with pytest.raises(gosh.UnavailableError, match=client.address):
        gosh.connect(client.address)


def test_a_private_server_that_cannot_start_says_why():
    with pytest.raises(gosh.UnavailableError, match="--no-such-flag"):
        gosh.local(server_args=["--no-such-flag"])


def eventually(condition):
    for _ in range(600):
        if condition():
            return
        time.sleep(0.1)
    pytest.fail("it never happened")


def test_a_running_server_takes_up_a_new_certificate_and_revokes_a_token(tmp_path):
    for version, kind in [("old", trustme.KeyType.RSA), ("new", trustme.KeyType.ECDSA)]:
        (folder := tmp_path / version).mkdir()
        authority = trustme.CA()
        authority.cert_pem.write_to_path(folder / "ca")
        issued = authority.issue_cert("127.0.0.1", key_type=kind)
        issued.private_key_and_cert_chain_pem.write_to_path(folder / "pem")
        (folder / "tokens").write_text(f"{version}\n")
    (tmp_path / "live").symlink_to("old")
    (tmp_path / "readers").write_text("reader\n")
    flags = "--tls-cert=live/pem --tls-key=live/pem --token-file=live/tokens"
    command = [LAUNCHER, "serve", "--port=0", "--exit-with-stdin", "--read-token-file=readers"]

    def admits(authority, token):
        try:
            gosh.connect(address, tls_ca=tmp_path / authority / "ca", token=token).close()
        except (gosh.UnavailableError, gosh.UnauthenticatedError):
            return False
        return True

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*command, *flags.split()], cwd=tmp_path, text=True, **pipes) as server:
        address = server.stdout.readline().split()[-1]
        with gosh.connect(address, tls_ca=tmp_path / "old/ca", token="old") as connected:
            (tmp_path / "readers").write_text("")
            (tmp_path / "next").symlink_to("new")
            (tmp_path / "next").replace(tmp_path / "live")
            eventually(lambda: admits("new", "new"))
            with pytest.raises(gosh.UnauthenticatedError):
                connected.graph("any")
        eventually(lambda: not admits("new", "reader"))
        assert not admits("new", None)
        assert not admits("old", "new")
