"""Runs each page's examples in order, and looks for the output that it shows."""

import os
import re
import subprocess
from pathlib import Path

import manual
import numpy as np
import pandas as pd
import pytest
from conftest import serving
from manual import CHARACTERS, CUSTOMERS, NAMES, PRODUCTS, PURCHASES, ROOT

import gosh

# These install or build, need other machines or programs, or are what runs this test. The tests of
# the wheel, the archive, access, CUDA and Spark cover them.
NOT_RUN = re.compile(
    r"(?m)^(pip|mvn|docker|tar|/opt|java|curl|grpcurl|spark-submit|flags=|kernels/|LD_LIB|\(umask"
    r"|(\./)?gosh (serve|test|doctor))(.*\\\n)*.*"
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    data = tmp_path_factory.mktemp("manual")
    with serving(f"--data-dir={data}", "--web-port=0") as (address, _):
        yield address, data


def given(page, client):
    """Returns the variables that a page takes for granted."""
    of_shop = page in ("docs/changes.md", "docs/recommendations.md")
    edges = PURCHASES if of_shop else CHARACTERS[["source", "target"]]
    embedding = client.upload("shop", edges).embed(dimension=8, replace=True)
    offered = PRODUCTS if of_shop else NAMES
    return {
        "gosh": gosh,
        "client": client,
        "embedding": embedding,
        "edges": edges,
        "purchases": PURCHASES,
        "customers": CUSTOMERS,
        "products": pd.DataFrame({"product": PRODUCTS, "aisle": [f"a{i // 6}" for i in range(36)]}),
        "new_products": pd.DataFrame({"product": ["jam"], "aisle": ["a1"]}),
        "in_stock": offered[:30],
        "seen": offered[:2],
        "ids": NAMES[:5],
        "vertex_ids": NAMES,
        "classes": np.arange(len(NAMES)) % 2,
        "labels": {name: name[0] for name in NAMES},
        "pairs": [("Valjean", "Marius")],
        "vector": np.ones(8),
        "shop": client.upload("two-sided", PURCHASES).embed(dimension=8),
    }


def run_java(blocks, address):
    """The first example is a whole program. The others are compiled, with its variables."""
    imports, body = blocks[0].replace("localhost:50051", address).split("\n\n", 1)
    others = "".join(
        f"static void example{number}(RemoteGraph graph) {{ {text} }}"
        for number, text in enumerate(blocks[1:])
    )
    Path("Manual.java").write_text(
        f"{imports} import java.time.Duration; class Manual {{ "
        f"public static void main(String[] a) throws Exception {{ {body} }} {others} }}"
    )
    java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
    jar = ROOT / "examples/java-service/target/vector-service.jar"
    subprocess.run([java, "-XX:TieredStopAtLevel=1", "-cp", jar, "Manual.java"], check=True)


@pytest.mark.filterwarnings("ignore::gosh.GoshWarning")
@pytest.mark.parametrize(
    "page", [page for page in manual.PAGES if manual.blocks(page) and page != "docs/spark.md"]
)
def test_the_examples_do_what_the_page_says(page, server, tmp_path, monkeypatch, capsys):
    address, data = server
    manual.furnish(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GOSH_SERVER", address)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr("webbrowser.open", lambda _: None)
    monkeypatch.setattr("gosh._page._last_shown", [])
    places = {
        "HOST:PORT": address,
        "/var/lib/gosh-restored": "restored",
        "/var/lib/gosh": str(data),
    }
    printed = []
    with gosh.connect(progress=False) as client:
        names = given(page, client)
        for language, text in manual.blocks(page):
            if language == "sh":
                script = re.sub("|".join(places), lambda at: places[at[0]], NOT_RUN.sub("", text))
                shell = ["bash", "-eo", "pipefail", "-c", script]
                printed.append(subprocess.check_output(shell, text=True))
            elif language == "python":
                exec(text, names)
                printed.append(capsys.readouterr().out)
            elif language == "text":
                assert all(line in printed[-1] for line in text.splitlines()), printed[-1]
            else:
                assert language in ("csv", "xml", "java")
    names.clear()  # Libraries keep frames, and with them the servers of gosh.embed.
    if java := [text for language, text in manual.blocks(page) if language == "java"]:
        run_java(java, address)
