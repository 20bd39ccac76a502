"""Tables that go with a graph: features, pairs, labels and vectors, and typed files."""

import datetime
import decimal
import tarfile
import uuid

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet
import pytest
import scipy.sparse

import gosh

pytestmark = pytest.mark.filterwarnings("ignore::gosh.GoshWarning")

# Readers 1 to 60 and books 1 to 30, in six groups.
LOG = pd.DataFrame(
    [(r, (r - 1) // 10 * 5 + (r + step) % 5 + 1) for r in range(1, 61) for step in range(3)],
    columns=["reader", "book_id"],
)
BOOKS = range(1, 31)
GENRES = ["Drama", "War", "Crime", "Comedy"]


@pytest.fixture(scope="module")
def library(client):
    books = pd.DataFrame({"book_id": BOOKS, "shelf": [f"s{(b - 1) // 5}" for b in BOOKS]})
    return client.upload("library", LOG, features=books).embed(dimension=16)


def ends(graph):
    return sorted(edge[:2] for edge in graph.edges())


def test_sides_go_by_the_names_of_their_columns(client, library):
    assert library.columns == ("reader", "book_id")
    assert "two-sided (reader, book_id)" in repr(client.graph("library"))
    assert np.array_equal(library.vectors([5], side="book"), library.vectors(["right:5"]))
    assert library.recommend(5, side="Book_ID") == library.recommend(5, side="right")
    assert 30 in library
    assert 60 in library
    assert 61 not in library
    with pytest.raises(gosh.InvalidArgumentError, match="left, right, reader, book_id"):
        library.recommend(5, side="shop")


def test_later_tables_are_matched_by_name_in_any_order(library):
    pairs = pd.DataFrame({"note": "x", "book_id": [2, 29], "reader": [50, 3]})
    assert np.array_equal(library.score_links(pairs), library.score_links([(50, 2), (3, 29)]))
    larger = library.extend(pd.DataFrame({"book": [7], "reader": [500]}), name="by-name")
    assert larger.ids[-1] == "left:500"
    assert larger.read_summary.startswith("read reader -> book")
    assert 7 not in dict(larger.recommend(500, k=30))
    smaller = larger.remove(pd.DataFrame({"book_id": [7], "reader": [500]}))
    assert 7 in dict(smaller.recommend(500, k=30))


@pytest.mark.parametrize(
    "features",
    [
        pd.DataFrame({"book_id": [901, 902], "shelf": "s1"}),
        pd.DataFrame({"pack_size": [1, 2], "shelf": "s1", "book_id": [901, 902]}),
        {901: ["shelf=s1"], 902: ["shelf=s1"]},
    ],
)
def test_the_ids_of_new_features_are_no_index_and_no_count(library, features):
    larger = library.extend(features=features, name="new-books", replace=True)
    assert larger.ids[len(library) :] == ["right:901", "right:902"]


def test_each_side_has_its_features_and_the_report_says_how_they_were_read(client, tmp_path):
    readers = pd.DataFrame({"id": range(1, 62), "born": ["unknown", *range(1940, 2000)]})
    books = pd.DataFrame(
        {
            "id": BOOKS,
            "price": [f"${book * 1.37:.2f}" for book in BOOKS],
            "genres": [", ".join((GENRES * 2)[book % 4 :][: 1 + book % 3]) for book in BOOKS],
            "launched": [f"{book} May 2023" for book in BOOKS],
        }
    )
    books.to_csv(tmp_path / "books.csv")
    by_side = {"left": readers, "book": tmp_path / "books.csv"}
    named = [readers.rename(columns={"id": "reader"}), books.rename(columns={"id": "book_id"})]
    for features in (by_side, named):
        report = client.upload("described", LOG, features=features).report
        assert (report.left_vertices, report.right_vertices) == (61, 30)
        assert report.feature_columns.items() >= {
            ("born", "number"),
            ("price", "number"),
            ("genres", "list of categories"),
            ("launched", "left out"),
        }
    with pytest.raises(gosh.InvalidArgumentError, match="either side"):
        client.upload("described", LOG, features=readers)


def test_a_vertex_called_id_and_a_wide_matrix_are_features(client, tmp_path):
    edges = [("id", "a"), ("a", "b")]
    (tmp_path / "kinds.csv").write_text("id,kind\nid,x\na,x\nb,y\n")
    report = client.upload("g", edges, features=tmp_path / "kinds.csv").report
    assert report.feature_columns == {"id": "id", "kind": "category"}
    np.savez(tmp_path / "wide.npz", ids=["a", "c"], vectors=np.ones((2, 1500), np.float32))
    assert client.upload("g", edges, features=tmp_path / "wide.npz").num_vertices == 4


def test_categories_that_differ_in_case_get_a_notice(client):
    kinds = pd.DataFrame({"id": [1, 2, 3], "kind": ["Tea", "tea", "jam"], "size": [1, 2, 3]})
    with pytest.warns(gosh.GoshWarning, match="'Tea' and 'tea'"):
        client.upload("g", [(1, 2), (2, 3)], features=kinds)


def test_each_reader_has_exclusions_of_their_own(library, tmp_path):
    first = [[book for book, _ in found] for found in library.recommend_batch([1, 2], k=3)]
    as_frame = pd.DataFrame({"book_id": first[0][:2], "reader": 1})
    for exclude in (
        {1: first[0][:2], 9: []},
        as_frame,
        as_frame.groupby("reader").book_id.agg(list),
    ):
        lists = library.recommend_batch([1, 2], k=3, exclude=exclude)
        assert lists[0][0][0] == first[0][2]
        assert [book for book, _ in lists[1]] == first[1]
    library.save_recommendations(tmp_path / "lists.csv", k=1, exclude={1: first[0][0]})
    assert pd.read_csv(tmp_path / "lists.csv").set_index("query").id[1] == first[0][1]


def test_an_argument_that_could_mean_two_things_is_refused(library):
    with pytest.raises(gosh.InvalidArgumentError, match="one list"):
        library.most_similar_batch([1], side="book", exclude={1: [2]})
    with pytest.raises(gosh.InvalidArgumentError, match="most_similar_batch"):
        library.most_similar(np.ones((2, 16)))
    assert library.most_similar(np.ones((1, 16))) == library.most_similar(np.ones(16))


def test_few_labels_are_nearly_all_fitted_to(client):
    classes = np.arange(2000) % 7
    rows = np.eye(7)[classes] + np.random.default_rng(1).normal(0, 0.1, (2000, 7))
    embedding = client.import_embedding("classes", rows)
    few = embedding.evaluate(pd.DataFrame({"class": classes[:140], "node": range(140)}))
    assert (few.fitted_labels, few.tested_labels, few.micro_f1) == (126, 140, 100)
    padded = embedding.evaluate(np.where(np.arange(2000) < 140, classes, -1).reshape(-1, 1))
    assert padded == few


@pytest.mark.parametrize("index", [False, True])
def test_an_imported_frame_has_its_ids_in_a_column(client, tmp_path, index):
    rows = np.random.default_rng(1).random((4, 3), dtype=np.float32)
    for ids in ([7, 5, 9, 8], ["=1+1", "NA", "b", "c"]):
        client.import_embedding("saved", rows, ids).save(tmp_path / "v.csv")
        frame = pd.read_csv(tmp_path / "v.csv", keep_default_na=False)
        lists = pd.DataFrame({"id": ids, "embedding": rows.tolist()})
        lists.to_csv(tmp_path / "lists.csv", index=index)
        for source in (frame, lists, tmp_path / "lists.csv"):
            imported = client.import_embedding("imported", source)
            assert imported.ids == ids
            assert np.allclose(imported.to_numpy(), rows)


def test_pivots_and_their_gaps_give_the_edges_of_the_log(client):
    expected = ends(client.upload("g", LOG))
    pivot = LOG.assign(rating=2.0).pivot(index="reader", columns="book_id", values="rating")
    for matrix in (pivot, pd.crosstab(LOG.reader, LOG.book_id)):
        assert ends(client.upload("g", matrix)) == expected
    sparse = scipy.sparse.coo_array(pivot.to_numpy())
    assert client.upload("g", sparse, bipartite=True, weighted=False).num_edges == len(LOG)


def test_a_time_in_a_record_is_no_weight(client):
    assert not client.upload("g", [{"user": "a", "item": "b", "timestamp": 1600000000}]).weighted
    assert client.upload("g", [{"user": "a", "item": "b", "stars": 4}]).weighted


@pytest.mark.parametrize("save", [pa.parquet.write_table, pa.feather.write_feather, None])
def test_typed_ids_are_spelt_as_people_would_look_them_up(client, tmp_path, save):
    key = uuid.UUID(int=7)
    for values, kind, ids in [
        ([decimal.Decimal(0), decimal.Decimal(10)], pa.decimal128(38, 10), ["0", "10"]),
        ([datetime.date(2020, 1, 2)] * 2, pa.date32(), ["2020-01-02"]),
        ([key.bytes] * 2, pa.uuid(), [str(key)]),
        ([2**64 - 1, 3], pa.uint64(), [str(2**64 - 1), "3"]),
    ]:
        table = pa.table({"source": ["a", "a"], "target": pa.array(values, kind), "a.b": [1, 2]})
        if save:
            save(table, tmp_path / "typed")
        elif kind == pa.uuid():
            continue
        graph = client.upload("g", tmp_path / "typed" if save else table, directed=True)
        assert graph.edges().targets.tolist() == ids


def test_a_large_feather_file_is_read_through_its_linked_blocks(client, tmp_path):
    numbers = np.arange(60_000)
    table = pa.table({"source": numbers % 1000, "target": numbers // 7 + 1000})
    pa.feather.write_feather(table, tmp_path / "edges.feather", compression="lz4")
    assert ends(client.upload("g", tmp_path / "edges.feather")) == ends(client.upload("g", table))


def test_a_workbook_is_read_past_its_cover_and_its_errors(client, tmp_path):
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append(["Sales export"])
    for title, rows in [
        ("2023", [("from", "to", "day"), ("a", "b_x000D_", datetime.date(2023, 1, 1))]),
        ("2024", [("to", "from", "day"), ("c", "b", None), ("#N/A", "c", None)]),
    ]:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "sales.xlsx")
    assert ends(client.upload("g", tmp_path / "sales.xlsx")) == [("a", "b"), ("b", "c")]
    assert ends(client.upload("g", tmp_path / "sales.xlsx", sheet="2024")) == [("b", "c")]


def test_a_workbooks_dates_count_from_its_own_epoch(client, tmp_path):
    book = openpyxl.Workbook()
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    book.active.append(["from", "to"])
    book.active.append(["a", datetime.date(2024, 5, 1)])
    book.save(tmp_path / "mac.xlsx")
    assert ends(client.upload("g", tmp_path / "mac.xlsx")) == [("a", "2024-05-01")]


def test_a_tar_of_nodes_and_edges_is_read_as_a_zip_is(client, tmp_path):
    with tarfile.open(tmp_path / "kg.tar.gz", "w:gz") as archive:
        for name, text in [("kg_nodes.tsv", "id\nEX:1\n"), ("kg_edges.tsv", "EX:1\tEX:2\n")]:
            (tmp_path / name).write_text(text)
            archive.add(tmp_path / name, name)
    assert ends(client.upload("g", tmp_path / "kg.tar.gz")) == [("EX:1", "EX:2")]
