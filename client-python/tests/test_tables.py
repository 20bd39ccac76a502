"""Tables as their own writers make them: frames, records, binary files and folders."""

import collections
import datetime
import decimal
import io
import json
import sqlite3
import sys
import types

import deltalake
import duckdb
import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet
import pytest

import gosh

pytestmark = pytest.mark.filterwarnings("ignore::gosh.GoshWarning")

ARCS = [(10, 11), (10, 13), (11, 12), (12, 13)]
FRAME = pd.DataFrame(ARCS, columns=["source", "target"])
DAYS = pd.date_range("2020", periods=4)
LISTS = {"user": ["u1", "u2"], "items": [["p1", "p2"], ["p2", "p3"]]}
LISTED = [("u1", "p1"), ("u1", "p2"), ("u2", "p2"), ("u2", "p3")]


@pytest.fixture
def arcs(client):
    return lambda source, **options: sorted(
        client.upload("table", source, directed=True, **options).edges()
    )


def feather(table, **options):
    file = io.BytesIO()
    pyarrow.feather.write_feather(table, file, **options)
    return io.BytesIO(file.getvalue())


def parquet(table):
    file = io.BytesIO()
    pyarrow.parquet.write_table(table, file)
    return io.BytesIO(file.getvalue())


OBJECTS = {
    "multigraph's edges": lambda: nx.MultiDiGraph(ARCS).edges,
    "with keys": lambda: nx.MultiDiGraph(ARCS).edges(keys=True, data=True),
    "itertuples": FRAME.itertuples,
    "to_records": FRAME.to_records,
    "dicts": lambda: FRAME.iloc[:, ::-1].to_dict("records"),
    "groupby": lambda: FRAME.assign(n=1, total=[5, 6, 7, 8]).groupby(["source", "target"]).sum(),
    "groupby's size": lambda: FRAME.groupby(["source", "target"]).size(),
    "index": lambda: FRAME.set_index("source"),
    "lists of a Series": lambda: FRAME.groupby("source").target.apply(list),
    "dict of lists": lambda: nx.to_dict_of_lists(nx.DiGraph(ARCS)).items(),
    "reversed names": lambda: pd.DataFrame({"receiver": FRAME.target, "sender": FRAME.source}),
    "triples": lambda: pd.DataFrame({"s": FRAME.source, "predicate": "p", "o": FRAME.target}),
    "Neo4j": lambda: pd.DataFrame(
        {":TYPE": "R", ":START_ID": FRAME.source, ":END_ID": FRAME.target}
    ),
    "times first": lambda: pd.DataFrame({"when": DAYS, "p": FRAME.source, "q": FRAME.target}),
    "odd columns": lambda: FRAME.assign(a=[{}] * 4, b=[b"\xff"] * 4, c=DAYS.tz_localize("UTC")),
    "polars": lambda: pl.from_pandas(FRAME),
    "lazy polars": lambda: pl.from_pandas(FRAME).lazy(),
    "pyarrow": lambda: pa.table(FRAME.to_dict("list")),
    "DuckDB": lambda: duckdb.from_df(FRAME).select("target, source"),
    "igraph": lambda: igraph.Graph.TupleList(ARCS, directed=True),
    "edge_index": lambda: np.array(ARCS).T,
}


@pytest.mark.parametrize("name", OBJECTS)
def test_each_object_gives_its_edges(arcs, name):
    assert arcs(OBJECTS[name]()) == ARCS


def test_pytorch_geometrics_edge_index_is_two_rows(client, arcs, monkeypatch):
    class Tensor(np.ndarray):
        detach = cpu = np.ndarray.view

    monkeypatch.setitem(sys.modules, "torch", types.SimpleNamespace(Tensor=Tensor))
    index = np.array([[0, 1, 2], [1, 2, 0]]).view(Tensor)
    assert arcs(index) == [(0, 1), (1, 2), (2, 0)]
    data = types.SimpleNamespace(edge_index=index, edge_weight=np.array([1, 2, 3]), num_nodes=5)
    assert arcs(data) == [(0, 1, 1), (1, 2, 2), (2, 0, 3)]
    assert client.graph("table").num_vertices == 5


def test_igraph_keeps_names_weights_direction_and_lone_vertices(client):
    source = igraph.Graph(3, [(1, 0)], directed=True, vertex_attrs={"name": list("abc")})
    source.es["weight"] = [2.5]
    graph = client.upload("table", source)
    assert (graph.num_vertices, list(graph.edges())) == (3, [("b", "a", 2.5)])


def test_a_records_third_number_is_its_weight_and_so_is_wt(arcs):
    edge = collections.namedtuple("Edge", "p q cost")
    assert arcs([edge(1, 2, 0.5)]) == [(1, 2, 0.5)]
    database = sqlite3.connect(":memory:")
    assert arcs(database.execute("select 2 as dst, 1 as src, 3 as n")) == [(1, 2, 3)]
    database.close()
    assert arcs(pd.DataFrame({"wt": [4], "from": [1], "to": [2]})) == [(1, 2, 4)]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (FRAME.iterrows, {}, "iterrows"),
        (lambda: FRAME.assign(when=DAYS), {"weighted": True}, "'when' holds times"),
        (lambda: pd.DataFrame({"a": [2.0**60], "b": [1]}), {}, "not a vertex id"),
        (lambda: FRAME.assign(weight=[1, 1, -1, 1]), {}, "row 3: .* negative"),
        (lambda: io.StringIO("source,target\n,a\n,b\n"), {}, "no row of the input gave an edge"),
        (lambda: [(1, 2, 0.0)], {}, "no row of the input gave an edge"),
    ],
)
def test_what_would_be_a_wrong_graph_is_refused(client, source, options, message):
    with pytest.raises(gosh.InvalidArgumentError, match=message):
        client.upload("table", source(), **options).embed()


@pytest.mark.parametrize("nodes", ["abcd", range(4)])
def test_a_frame_with_the_same_labels_both_ways_is_an_adjacency_matrix(arcs, nodes):
    path = nx.path_graph(nodes, nx.DiGraph)
    assert arcs(nx.to_pandas_adjacency(path)) == list(path.edges)


def test_a_long_wide_frame_arrives_whole_and_scores_by_its_header(client, embedding):
    count = 70_000
    frame = pd.DataFrame({"note": "x", "dst": np.arange(count) + 1, "src": np.arange(count)})
    graph = client.upload("table", frame)
    assert (graph.num_edges, graph.report.source_column) == (count, "src")
    pairs = frame.head(230)
    expected = embedding.score_links(pairs[["src", "dst"]].to_numpy())
    assert np.array_equal(embedding.score_links(pairs), expected)


FORMATS = {
    "pandas": lambda columns: pd.DataFrame(columns),
    "polars": lambda columns: pl.DataFrame(columns),
    "csv": lambda columns: io.StringIO(pd.DataFrame(columns).to_csv(index=False)),
    "parquet": lambda columns: parquet(pa.table(columns)),
    "feather": lambda columns: feather(pa.table(columns)),
    "polars' Arrow": lambda columns: io.BytesIO(pl.DataFrame(columns).write_ipc(None).getvalue()),
}


@pytest.mark.parametrize("name", FORMATS)
def test_cells_mean_the_same_in_every_format(client, arcs, name):
    def notices():
        return " ".join(client.graph("table").report.notices)

    make = FORMATS[name]
    assert arcs(make(LISTS)) == LISTED
    assert arcs(make({"source": [1, 2, 3], "target": [2.0, 3.0, np.nan]})) == [(1, 2), (2, 3)]
    assert "1 row with one end empty" in notices()
    assert arcs(make({"source": ["1", "1e+05"], "target": ["100000", "2.0"]})) == [
        (1, 100000),
        (100000, 2),
    ]
    arcs(make({"source": ["a longer name", "c"], "target": ["c", "a longer\xa0name"]}))
    assert "no-break space" in notices()
    arcs(make({"source": [1, 2], "target": [2, 3], "weight": [0.0, 1.0]}))
    assert "1 edge of weight 0" in notices()


def test_tuples_get_the_notice_of_zero_weights(client):
    graph = client.upload("table", [(1, 2, 0.0), (2, 3, 1.0), (3, 1, 0.0)])
    assert graph.report.notices == ("2 edges of weight 0 left out, with the vertices kept",)


@pytest.mark.parametrize("compression", ["uncompressed", "lz4", "zstd"])
def test_arrow_finds_its_columns_among_others_of_any_type(arcs, compression):
    table = pa.table(
        {
            "record": [{"a": 1, "b": ["x"]}] * 4,
            "nothing": [None] * 4,
            "view": pa.array(["a text of over twelve bytes"] * 4, pa.string_view()),
            "map": pa.array([[("k", 1)]] * 4, pa.map_(pa.string(), pa.int8())),
            "target": pa.array(map(str, FRAME.target)).dictionary_encode(),
            "when": DAYS,
            "source": pa.array(FRAME.source, pa.uint8()),
            "weight": [decimal.Decimal("1.5")] * 4,
        }
    )
    expected = [(*arc, 1.5) for arc in ARCS]
    assert arcs(feather(table, compression=compression, chunksize=3)) == expected
    stream = io.BytesIO()
    with pa.ipc.new_stream(stream, table.schema) as writer:
        writer.write_table(table, max_chunksize=3)
    assert arcs(io.BytesIO(stream.getvalue())) == expected


def test_a_workbook_is_read_as_people_lay_it_out(client, arcs, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("Edges")
    sheet.append([None, None, "Who calls whom"])
    sheet.append([])
    sheet.append([None, None, "day", "p", "q"])
    for day, (source, target) in enumerate(ARCS, 1):
        sheet.append([None, None, datetime.date(2020, 1, day), source, float(target)])
    book.save(tmp_path / "book.xlsx")
    assert arcs(tmp_path / "book.xlsx") == ARCS
    assert "read 'Edges', of 2 sheets" in client.graph("table").report.notices[0]


@pytest.mark.parametrize("checkpoint", [False, True])
def test_delta_is_read_through_its_log(arcs, tmp_path, checkpoint):
    rows = pa.table({"source": ["a b", "c/d", "c/d"], "target": ["c/d", "e", "gone"]})
    deltalake.write_deltalake(tmp_path, rows, partition_by=["source"])
    table = deltalake.DeltaTable(tmp_path)
    table.delete("target = 'gone'")
    if checkpoint:
        table.create_checkpoint()
        (tmp_path / "_delta_log" / f"{0:020}.json").unlink()
    deltalake.write_deltalake(tmp_path, pa.table({"source": ["e"], "target": ["f"]}), mode="append")
    assert arcs(tmp_path) == [("a b", "c/d"), ("c/d", "e"), ("e", "f")]


def test_a_delta_table_has_the_columns_of_its_log(arcs, tmp_path):
    deltalake.write_deltalake(tmp_path, pa.table({"source": ["a"], "target": ["b"]}))
    weighted = pa.table({"source": ["b"], "target": ["c"], "weight": [5.0]})
    deltalake.write_deltalake(tmp_path, weighted, mode="append", schema_mode="merge")
    assert arcs(tmp_path) == [("a", "b", 1), ("b", "c", 5)]

    first = (tmp_path / "_delta_log" / f"{0:020}.json").read_text().splitlines()
    dropped = next(line for line in first if '"metaData"' in line)
    (tmp_path / "_delta_log" / f"{2:020}.json").write_text(dropped)
    assert arcs(tmp_path) == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ({"protocol": {"minReaderVersion": 3, "readerFeatures": ["future"]}}, "future"),
        ({"add": {"path": "../outside.parquet", "partitionValues": {}}}, "not in the folder"),
        ({"add": {"path": "a", "partitionValues": {}, "deletionVector": {}}}, "deletion vectors"),
        ({"add": 1, "remove": {}}, "damaged"),
    ],
)
def test_a_delta_log_that_cannot_be_followed_is_refused(arcs, tmp_path, action, message):
    deltalake.write_deltalake(tmp_path, pa.table(FRAME))
    (tmp_path / "_delta_log" / f"{1:020}.json").write_text(json.dumps(action))
    with pytest.raises(gosh.InvalidArgumentError, match=message):
        arcs(tmp_path)


@pytest.mark.parametrize(
    ("marker", "name"), [("metadata/v1.metadata.json", "Iceberg"), (".hoodie/x.commit", "Hudi")]
)
def test_other_tables_with_a_log_are_refused_by_name(arcs, tmp_path, marker, name):
    FRAME.to_parquet(tmp_path / "part-0.parquet")
    (tmp_path / marker).parent.mkdir()
    (tmp_path / marker).write_text("{}")
    with pytest.raises(gosh.InvalidArgumentError, match=name):
        arcs(tmp_path)


@pytest.mark.parametrize("kind", ["parquet", "csv"])
@pytest.mark.parametrize("by", ["source", "weight", "source, weight", "day"])
def test_hives_folders_are_columns(arcs, tmp_path, kind, by):
    rows = duckdb.from_df(FRAME.assign(weight=[1, 5, 1, 5], day=list("abab")))
    rows.query("rows", f"copy rows to '{tmp_path}' (format {kind}, partition_by ({by}))")
    assert arcs(tmp_path) == [
        (*arc, weight) for arc, weight in zip(ARCS, [1, 5, 1, 5], strict=True)
    ]


@pytest.mark.parametrize(
    "names",
    [
        ("00000009", "0000000a"),
        ("927cf1a2ca594f0f9c5a96dad3e69cf1-0", "f82b0230385247afa0be7257-0"),
    ],
)
def test_parts_may_have_generated_names(arcs, tmp_path, names):
    FRAME[:2].to_parquet(tmp_path / f"{names[0]}.parquet")
    FRAME[2:].iloc[:, ::-1].to_parquet(tmp_path / f"{names[1]}.parquet")
    assert arcs(tmp_path) == ARCS


def test_training_and_test_files_are_not_one_table(arcs, tmp_path):
    for name in ("train_20200101", "test_20200101"):
        FRAME.to_parquet(tmp_path / f"{name}.parquet")
    with pytest.raises(gosh.InvalidArgumentError, match="holds both"):
        arcs(tmp_path)


def test_sparks_vectors_may_be_sparse(client):
    vectors = [
        {"type": 0, "size": 4, "indices": [1, 3], "values": [5.0, 6.0]},
        {"type": 0, "size": 4, "indices": [], "values": []},
        {"type": 1, "size": None, "indices": None, "values": [1.0, 2.0, 3.0, 4.0]},
    ]
    imported = client.import_embedding("spark", parquet(pa.table({"id": [1, 2, 3], "v": vectors})))
    assert imported.to_numpy().tolist() == [[0, 5, 0, 6], [0, 0, 0, 0], [1, 2, 3, 4]]
