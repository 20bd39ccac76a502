"""The examples."""

import json
import os
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import nbformat
import pytest
from manual import PRODUCTS, PURCHASES
from nbclient import NotebookClient

import gosh

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def test_the_notebook_runs_and_draws_without_warnings():
    notebook = nbformat.read(EXAMPLES / "les-miserables.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": EXAMPLES}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any("Warning" in output.get("text", "") for output in outputs)


def test_the_shop_recommends_tea_to_a_visitor_who_buys_tea(tmp_path):
    command = [sys.executable, "-W", "error", EXAMPLES / "shop.py"]
    printed = subprocess.check_output(command, cwd=tmp_path, text=True)
    (visitor,) = (line for line in printed.splitlines() if line.startswith("for a visitor"))
    assert visitor.count("tea-") >= 4
    assert len((tmp_path / "recommendations.csv").read_text().splitlines()) == 1 + 2000 * 10


def test_the_shops_back_end_offers_what_is_in_stock_with_titles_and_reasons(secured):
    address, ca = secured
    environment = os.environ | {"GOSH_TOKEN": "the-token-of-the-writer", "GOSH_TLS_CA": str(ca)}
    stock = {
        name: {"title": name.title(), "category": name[0], "in_stock": True} for name in PRODUCTS
    }
    with gosh.connect(address, tls_ca=ca, token="the-token-of-the-writer") as client:
        client.upload("store", PURCHASES).embed(dimension=8).set_attributes(stock, side="right")
    command = [sys.executable, EXAMPLES / "shop_service.py", address, "store", "0"]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as service:
        url = service.stdout.readline().decode().strip()

        def fetch(path, method="GET"):
            return json.load(opener.open(urllib.request.Request(url + path, method=method)))

        try:
            first = fetch("customers/ada/picks")["picks"][0]
            assert first["title"] in ("Product4", "Product5")
            assert set(first["because"]) & set(PRODUCTS[:4])
            fetch(f"products/{first['product']}/stock?count=0", "PUT")
            assert first["product"] not in str(fetch("customers/ada/picks"))
            assert fetch("customers/new/picks?category=t") == {
                "personal": False,
                "picks": [{"product": "tea", "title": "Tea"}],
            }
            assert fetch("basket/picks?product=tea&product=unheard-of")["personal"]
            assert "milk" in str(fetch("products/tea/related"))
            with pytest.raises(urllib.error.HTTPError, match="404"):
                fetch("products/unheard-of/related")
        finally:
            service.terminate()


@pytest.mark.parametrize(("protobuf", "folder"), [(3, "examples/java-service"), (4, "cli")])
def test_the_java_service_serves_a_vector(secured, protobuf, folder):
    address, ca = secured
    with gosh.connect(address, tls_ca=ca, token="the-token-of-the-writer") as client:
        client.import_embedding("served", [[0.5, -2]], ["Zoë K"])
    java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
    jar = EXAMPLES / "java-service/target/vector-service.jar"
    environment = os.environ | {"GOSH_TOKEN": "the-token-of-the-reader", "GOSH_TLS_CA": str(ca)}
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    (runtime,) = (ROOT / folder).glob(f"target/*/protobuf-java-{protobuf}.*.jar")
    command = [java, "-cp", f"{runtime}{os.pathsep}{jar}", "example.VectorService"]
    with subprocess.Popen(
        [*command, address, "served", "0"], env=environment, stdout=subprocess.PIPE
    ) as service:
        try:
            url = service.stdout.readline().decode().strip()
            assert json.load(fetch(f"{url}Zo%C3%AB%20K")) == [0.5, -2]
            with pytest.raises(urllib.error.HTTPError, match="404"):
                fetch(f"{url}nobody")
        finally:
            service.terminate()
