"""That a failure is reported with its true cause."""

import errno
import io
import shutil
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import gosh
from gosh.v1.embedding_service_pb2 import StreamRowsRequest


def test_a_stalled_download_is_blamed_on_its_reader():
    flags = ["--stall-timeout=1", "--max-streams=1"]
    with gosh.local(progress=False, server_args=flags) as client:
        client.import_embedding("large", np.ones((16_000, 1024), dtype="f4"))
        small = client.import_embedding("small", np.eye(2))
        connection = client._connection
        request = StreamRowsRequest(embedding="large")
        stream = connection.download(connection.embeddings.StreamRows, request)
        next(stream)
        while True:  # The one stream is free again once the server has given up.
            try:
                small.to_numpy()
                break
            except gosh.ResourceExhaustedError:
                time.sleep(0.1)
        with pytest.raises(gosh.DeadlineExceededError, match=r"read nothing.*--stall-timeout"):
            list(stream)


def test_a_damaged_file_is_a_data_loss_error(tmp_path):
    with gosh.local(tmp_path, progress=False) as client:
        client.import_embedding("e", np.eye(2))
    for blob in (tmp_path / "blobs").iterdir():
        blob.write_bytes(b"damage")
    with gosh.local(tmp_path) as client, pytest.raises(gosh.DataLossError, match="damaged"):
        client.embedding("e").to_numpy()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_saving_to_a_full_disk_names_the_file_and_keeps_the_old_one(client, tmp_path, monkeypatch):
    embedding = client.import_embedding("to-save", np.eye(2))
    target = tmp_path / "out.npz"
    target.write_text("old")
    with monkeypatch.context() as patch:
        patch.setattr("builtins.open", lambda *_, **__: io.FileIO("/dev/full", "w"))
        with pytest.raises(OSError, match="The disk is full") as failure:
            embedding.save(target)
    assert (failure.value.errno, failure.value.filename) == (errno.ENOSPC, str(target))
    assert target.read_text() == "old"


def test_zstd_blames_an_unwritable_temporary_folder_and_works_once_it_is_mended(
    tmp_path, monkeypatch
):
    folder = tmp_path / "temporary"
    folder.write_text("a file in the place of the folder")
    edges = tmp_path / "edges.parquet"
    pq.write_table(pa.table({"source": [1, 2], "target": [2, 3]}), edges, compression="zstd")
    monkeypatch.setenv("GOSH_JAVA_OPTS", f"-Djava.io.tmpdir={folder}")
    with gosh.local(progress=False) as client:
        with pytest.raises(gosh.ResourceExhaustedError, match=f"^cannot unpack .* {folder}"):
            client.upload("g", edges)
        folder.unlink()
        folder.mkdir()
        client.upload("g", edges)


def test_a_private_server_that_fails_on_a_full_disk_says_so(monkeypatch):
    full = shutil.disk_usage(".")._replace(free=0)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    with pytest.raises(gosh.UnavailableError, match=r"temporary folder .* is full"):
        gosh.local(server_args=["--no-such-flag"])
