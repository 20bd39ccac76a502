"""Takes a million vectors of dimension 128 through every feature, on a server with --memory 600M.

Run it with a Python that has the client: it prints each step's seconds, and the server's peak.
"""

import argparse
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import CACHE, GOSH, generated, header, row

import gosh


def steps(client: gosh.Client, vertices: int, data: Path) -> dict[str, Callable[[], object]]:
    def served() -> gosh.Embedding:
        return client.embedding("g")

    def await_merge() -> None:
        while any(data.glob("blobs/*.patch")):
            time.sleep(0.1)

    some = list(range(0, vertices, vertices // 100))
    added = [(vertices + new, some[new % 100] + new // 100) for new in range(20_000)]
    return {
        "upload": lambda: client.upload("g", generated(vertices, 5 * vertices)),
        "train": lambda: client.graph("g").embed(),
        "first recommendation": lambda: served().recommend(some[0]),
        "index": lambda: served().wait_until_ready(),
        "100 searches": lambda: [served().most_similar(vertex) for vertex in some],
        "100 recommendations": lambda: [served().recommend(vertex) for vertex in some],
        "10,000 scores": lambda: served().score_links([(a, b) for a in some for b in some]),
        "20,000 new vertices": lambda: served().extend(added),
        "merge": await_merge,
        "remove a vertex": lambda: served().remove(vertices=[some[1]]),
        "retrain": lambda: served().retrain(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--memory", default="600M")
    arguments = parser.parse_args()
    generated(arguments.vertices, 5 * arguments.vertices)
    with tempfile.TemporaryDirectory(dir=CACHE) as data:
        flags = ["--port=0", "--insecure", f"--data-dir={data}", f"--memory={arguments.memory}"]
        with subprocess.Popen(
            [GOSH, "serve", "--exit-with-stdin", *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as server:
            assert server.stdout is not None
            client = gosh.connect(server.stdout.readline().split()[-1], progress=False)
            header("step", "seconds", "peak MiB so far")
            for name, step in steps(client, arguments.vertices, Path(data)).items():
                start = time.perf_counter()
                step()
                status = Path(f"/proc/{server.pid}/status").read_text()
                peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) // 1024
                row([name, time.perf_counter() - start, peak])


if __name__ == "__main__":
    main()
