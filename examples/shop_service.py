"""The web back end of a shop: lists with titles and reasons, of what is in stock.

    python examples/shop_service.py SERVER EMBEDDING PORT

The embedding's products need the attributes `title`, `category` and `in_stock`.

    GET    /customers/ID/picks?category=C     for a customer; a new one gets the popular products
    GET    /basket/picks?product=A&product=B  for a visitor
    GET    /products/ID/related
    PUT    /products/ID/stock?count=N

It listens on loopback and checks no logins: that is left to the shop's front end.
"""

import json
import sys
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qs, unquote, urlsplit

import gosh


def shown(ranking: gosh.Ranking) -> list[dict[str, Any]]:
    return [{"product": product, **fields} for product, _, fields in ranking]


def answer(shop: gosh.Embedding, method: str, path: list[str], query: dict[str, list[str]]) -> Any:
    """Returns what a request is answered with, or None if there is no such route."""
    where: dict[str, Any] = {"in_stock": True}
    if "category" in query:
        where["category"] = {"$in": query["category"]}
    offer: dict[str, Any] = {"k": 5, "where": where, "fields": ["title"]}
    match method, path:
        case "GET", ["customers", customer, "picks"]:
            ranking = shop.recommend(customer, fallback="popular", **offer)
            picks = shown(ranking)
            for pick in [] if ranking.fallback else picks:
                reasons = shop.explain(customer, pick["product"], k=2)
                pick["because"] = [reason[0] for reason in reasons]
            return {"personal": not ranking.fallback, "picks": picks}
        case "GET", ["basket", "picks"]:
            basket = query.get("product", [])
            ranking = shop.recommend_for(basket, skip_unknown=True, fallback="popular", **offer)
            return {"personal": not ranking.fallback, "picks": shown(ranking)}
        case "GET", ["products", product, "related"]:
            return {"picks": shown(shop.related(product, **offer))}
        case "PUT", ["products", product, "stock"]:
            stock = {"in_stock": int(query.get("count", [""])[0]) > 0}
            shop.set_attributes({product: stock}, side="right")
            return stock
    return None


class Handler(BaseHTTPRequestHandler):
    def __init__(self, shop: gosh.Embedding, *request: Any) -> None:
        self.shop = shop
        super().__init__(*request)

    def respond(self) -> None:
        url = urlsplit(self.path)
        path = [unquote(part) for part in url.path.split("/")[1:]]
        try:
            body = answer(self.shop, self.command, path, parse_qs(url.query))
            status, body = (200, body) if body else (404, {"error": "no such route"})
        except gosh.NotFoundError as error:
            status, body = 404, {"error": str(error)}
        except ValueError as error:
            status, body = 400, {"error": str(error)}
        except gosh.GoshError as error:
            status, body = 503, {"error": str(error)}
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    do_GET = do_PUT = respond


if __name__ == "__main__":
    server, name, port = sys.argv[1:]
    with gosh.connect(server, progress=False) as client:
        handler = partial(Handler, client.embedding(name))
        with ThreadingHTTPServer(("127.0.0.1", int(port)), handler) as http:
            print(f"http://127.0.0.1:{http.server_port}/", flush=True)
            http.serve_forever()
