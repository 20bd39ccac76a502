"""Files that other tools write go in, and the files that come out load in their real readers."""

import csv
import gzip
import json
import os
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from gensim.models import KeyedVectors

GOSH = Path(__file__).resolve().parent.parent / "gosh"
WORDS = ["007", "7", "Zoë", "NA", "1234567890123456789012", "日本😀", 'O"Neil', "a,b", "-7"]
PHRASES = [*WORDS, "Zoë K", "=1+1"]


def gosh(*args, stdin=b"", java=""):
    env = {**os.environ, "GOSH_JAVA_OPTS": java}
    done = subprocess.run([GOSH, *map(str, args)], input=stdin, capture_output=True, env=env)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def inspect(*args, stdin=b""):
    code, out, err = gosh("inspect", *args, "--json", stdin=stdin)
    assert code == 0, err
    facts = json.loads(out)
    assert err.splitlines() == facts["notices"]
    return facts


def ring(folder, ids):
    path = folder / "ring.csv"
    pd.DataFrame({"source": ids, "target": [*ids[1:], ids[0]]}).to_csv(path)
    return path


def embed(folder, ids, name):
    """One seed on one thread gives every ring of one size the same vectors."""
    flags = ["--dimension", 5, "--seed", 1, "--threads", 1, "--device", "cpu", "--preset", "quick"]
    code, _, err = gosh("embed", ring(folder, ids), "-o", folder / name, *flags)
    assert code == 0, err
    return folder / name, err


@pytest.fixture(scope="module")
def vectors(tmp_path_factory):
    path, _ = embed(tmp_path_factory.mktemp("reference"), PHRASES, "out.npz")
    archive = np.load(path)
    assert archive["ids"].tolist() == PHRASES
    assert archive["vectors"].dtype == np.float32
    assert len(np.unique(archive["vectors"])) == len(PHRASES) * 5
    return archive["vectors"]


@pytest.mark.parametrize("name", ["out.bin", "out.txt"])
def test_gensim_reads_word2vec(tmp_path, vectors, name):
    ids = [*WORDS, "#x", "=1+1"]
    path, _ = embed(tmp_path, ids, name)
    loaded = KeyedVectors.load_word2vec_format(path, binary=name.endswith(".bin"))
    assert loaded.index_to_key == ids
    np.testing.assert_array_equal(loaded.vectors, vectors)


@pytest.mark.parametrize(("name", "separator"), [("out.csv", ","), ("out.tsv", "\t")])
def test_pandas_reads_tables_in_which_a_formula_stays_text(tmp_path, vectors, name, separator):
    path, err = embed(tmp_path, PHRASES, name)
    table = pd.read_csv(path, sep=separator, dtype={"id": str}, keep_default_na=False)
    assert table.pop("id").tolist() == [*PHRASES[:-1], "'=1+1"]
    assert "apostrophe" in err
    np.testing.assert_array_equal(table.to_numpy(np.float32), vectors)


@pytest.mark.parametrize("ids", [PHRASES, [-5, *range(9), 2**62]], ids=["text", "integers"])
def test_pandas_reads_parquet(tmp_path, vectors, ids):
    path, err = embed(tmp_path, ids, "out.parquet")
    table = pd.read_parquet(path)
    assert table["id"].tolist() == ids
    assert "SLF4J" not in err
    np.testing.assert_array_equal(np.stack(table["vector"]), vectors)


@pytest.mark.parametrize("name", ["out.npy", "out.gosh"])
def test_numpy_reads_a_bare_matrix_with_its_ids_beside_it(tmp_path, vectors, name):
    path, err = embed(tmp_path, PHRASES, name)
    if name == "out.npy":
        matrix = np.load(path, mmap_mode="r")
    else:
        matrix = np.fromfile(path, "<f4", offset=8).reshape(np.fromfile(path, "<i4", count=2))
    np.testing.assert_array_equal(matrix, vectors)
    assert (tmp_path / f"{name}.ids.txt").read_text("utf-8").splitlines() == PHRASES
    assert f"{name}.ids.txt" in err


def test_an_id_that_word2vec_cannot_hold_is_refused_before_training(tmp_path):
    code, _, err = gosh(
        "embed", ring(tmp_path, PHRASES), "-o", tmp_path / "out.bin", "--device=cpu"
    )
    assert code != 0
    _, line = err.splitlines()
    assert " K'" in line
    assert ".npz .csv .tsv .parquet" in line
    assert os.listdir(tmp_path) == ["ring.csv"]


def write_parts(graph, folder):
    folder.mkdir()
    edges = nx.to_pandas_edgelist(graph)[["weight", "target", "source"]]
    for part, codec in enumerate(["snappy", "zstd", "gzip", "lz4"]):
        edges[part::4].to_parquet(folder / f"part-{part}.{codec}.parquet", compression=codec)
    (folder / "_SUCCESS").touch()


def write_excel_text(graph, path):
    edges = nx.to_pandas_edgelist(graph).astype({"weight": float})
    edges.to_csv(path, sep=";", decimal=",", encoding="utf-16", quoting=csv.QUOTE_ALL)


def write_matrix(graph, path):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))


@pytest.mark.parametrize(
    ("expected", "write"),
    [
        ("edgelist", nx.write_edgelist),
        ("adjlist", nx.write_adjlist),
        ("pajek", nx.write_pajek),
        ("gml", nx.write_gml),
        ("graphml", nx.write_graphml),
        ("mtx", write_matrix),
        ("csv", write_excel_text),
        ("parquet", write_parts),
    ],
)
def test_reads_what_other_tools_write(tmp_path, expected, write):
    graph = nx.les_miserables_graph()
    write(graph, tmp_path / "graph")
    facts = inspect(tmp_path / "graph")
    assert (facts["vertices"], facts["edges"]) == (len(graph), graph.number_of_edges())
    assert (facts["format"], facts["weighted"]) == (expected, expected != "adjlist")
    assert facts["max_degree"] == max(degree for _, degree in graph.degree)
    assert expected == "mtx" or set(facts["first_ids"]) <= set(graph)


def test_inspect_tells_how_standard_input_was_read():
    text = "Wer;Wen;Mal\nZoë;b;1\nb;Zoë;2\nc;c;1\nd;e;1\n".encode("cp1252")
    flags = ["--weight-column=mal", "--encoding=windows-1252"]
    facts = inspect("-", *flags, stdin=gzip.compress(text))
    expected = {
        "vertices": 5,
        "edges": 2,
        "duplicates": 1,
        "loops": 1,
        "isolated_vertices": 1,
        "components": 3,
        "compression": "gzip",
        "encoding": "windows-1252",
        "columns": ["Wer", "Wen", "Mal"],
        "weight_column": "Mal",
    }
    assert {key: facts[key] for key in expected} == expected


def test_flags_can_be_negated():
    facts = inspect("-", "--no-header", "--no-weighted", stdin=b"from,to,weight\na,b,1\n")
    assert (facts["vertices"], facts["header"], facts["weighted"]) == (4, False, False)


@pytest.mark.parametrize(
    "content",
    [
        b"1 2\n" + b"x" * (100 << 20),
        b"<graphml><node id='" + b"x" * (100 << 20),
        b"%%MatrixMarket matrix coordinate pattern general\n1999999999 1999999999 1\n1 2\n",
    ],
    ids=["line", "attribute", "claim"],
)
def test_limits_hold_under_a_small_heap(content):
    code, _, err = gosh("inspect", "-", stdin=content, java="-Xmx48m")
    assert code == 1
    [line] = err.splitlines()
    assert "over the limit" in line
