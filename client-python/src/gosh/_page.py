"""The way from an embedding to its map on the server's web page."""

from __future__ import annotations

import os
import sys
import webbrowser
from dataclasses import dataclass
from html import escape
from urllib.parse import urlencode, urlsplit

from gosh._connection import Connection
from gosh.v1.server_service_pb2 import GetWebPageRequest


@dataclass(frozen=True, repr=False)
class Page:
    """The map of an embedding, which a notebook shows in a frame and a browser at `url`."""

    url: str
    height: int

    def _repr_html_(self) -> str:
        hosted = "google.colab" in sys.modules or "JUPYTERHUB_USER" in os.environ
        if hosted and urlsplit(self.url).hostname in ("127.0.0.1", "localhost", "::1"):
            return (
                "<p>This notebook runs on another machine than your browser, which cannot reach "
                f"the map at {escape(self.url)}. Forward that port, connect to a Gosh server "
                "that the browser can reach, or use <code>plot()</code>.</p>"
            )
        return (
            f'<iframe src="{escape(self.url)}" title="Gosh" width="100%" height="{self.height:d}" '
            'allow="clipboard-write" style="border: 1px solid #8884; border-radius: 6px"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page at {self.url}>"


# Keeps the server of the last page running, as after `gosh.embed(edges).explore()`.
_last_shown: list[Connection] = []


def url_of(connection: Connection, embedding: str) -> str:
    """A notebook saves what it shows, so the URL holds only a token that ends with the server."""
    page = connection.read(connection.servers.GetWebPage, GetWebPageRequest())
    view = {"embedding": embedding}
    if page.token:
        view["token"] = page.token
    scheme = "https" if connection.uses_tls else "http"
    return f"{scheme}://{connection.address.rsplit(':', 1)[0]}:{page.port}/#{urlencode(view)}"


def show(connection: Connection, url: str, height: int) -> Page:
    """Opens a browser, unless a notebook is there to show the result."""
    _last_shown[:] = [connection]
    if "ipykernel" not in sys.modules:
        webbrowser.open(url)
    return Page(url, height)
