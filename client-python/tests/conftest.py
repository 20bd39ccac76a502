"""Real servers for the tests to share, and one graph whose communities are known."""

import contextlib
import subprocess
from pathlib import Path

import matplotlib as mpl
import networkx as nx
import pytest
import trustme

import gosh

LAUNCHER = Path(__file__).parents[2] / "gosh"

mpl.use("agg")


@contextlib.contextmanager
def serving(*flags, **where):
    """Runs `gosh serve` on a free port, and yields its address and its process."""
    command = [LAUNCHER, "serve", "--port=0", "--exit-with-stdin", *flags]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes, **where) as server:
        yield server.stdout.readline().split()[-1], server
        server.terminate()


@pytest.fixture(scope="session")
def client():
    # A small batch limit makes ordinary tests cross it.
    with gosh.local(progress=False, server_args=["--max-batch=100"]) as client:
        yield client


@pytest.fixture(scope="session")
def planted():
    """Four communities of 60: vertex v belongs to v // 60."""
    return nx.planted_partition_graph(4, 60, 0.25, 0.005, seed=1)


@pytest.fixture(scope="session")
def graph(client, planted):
    return client.upload("planted", planted)


@pytest.fixture(scope="session")
def embedding(graph):
    return graph.embed(name="planted-v1", epochs=500, dimension=16, seed=1, threads=1)


@pytest.fixture(scope="session")
def secured(tmp_path_factory):
    """The address of a server with TLS and both tokens, and the certificate that vouches for it."""
    folder = tmp_path_factory.mktemp("secured")
    authority = trustme.CA()
    certificate = authority.issue_cert("127.0.0.1")
    authority.cert_pem.write_to_path(folder / "ca.pem")
    certificate.cert_chain_pems[0].write_to_path(folder / "cert.pem")
    certificate.private_key_pem.write_to_path(folder / "key.pem")
    (folder / "writer").write_text("the-token-of-the-writer\n")
    (folder / "reader").write_text("the-token-of-the-reader\n")
    flags = "--tls-cert=cert.pem --tls-key=key.pem --token-file=writer --read-token-file=reader"
    with serving("--web-port=0", *flags.split(), cwd=folder) as (address, _):
        yield address, folder / "ca.pem"
