"""The server's web page, in Chromium and over plain HTTP."""

import http.client
import os
import shutil
import ssl
from urllib.parse import urlsplit

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from manual import PRODUCTS, PURCHASES
from playwright.sync_api import expect, sync_playwright

import gosh

MARKUP = "<img src=x onerror=alert(1)>"

expect.set_options(timeout=30_000)


@pytest.fixture(autouse=True)
def no_browser(monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda url: None)


@pytest.fixture(scope="module")
def browser():
    assert shutil.which("chromium"), "these tests need Chromium: apt-get install chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--enable-unsafe-swiftshader"],
            chromium_sandbox=os.geteuid() != 0,
        )


@pytest.fixture
def page(browser):
    """A tab that fails its test on a script's error, an alert or a breach of the page's policy."""
    faults = []
    page = browser.new_page()
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def characters(client):
    graph = nx.relabel_nodes(nx.les_miserables_graph(), {"Javert": MARKUP})
    return client.upload("characters", graph).embed().wait_until_ready()


def fetch(url, path, method="GET", context=None, **headers):
    place = urlsplit(url)
    connection = (
        http.client.HTTPSConnection(place.netloc, context=context)
        if context
        else http.client.HTTPConnection(place.netloc)
    )
    connection.request(method, path, headers=headers)
    return connection.getresponse()


def test_search_choose_and_follow_a_recommendation(page, characters):
    page.goto(characters.explore().url)
    page.get_by_label("Search ids").fill("valj")
    page.get_by_role("link", name="Valjean").click()

    expect(page.locator("aside h2")).to_have_text("Valjean")
    expect(page.get_by_label("Edges").get_by_role("link")).to_have_count(36)
    nearest = page.get_by_label("Nearest neighbours").get_by_role("link")
    expect(nearest).to_have_text([vertex for vertex, _ in characters.most_similar("Valjean")])
    page.get_by_label("Recommendations").get_by_role("link").first.click()
    expect(page.locator("aside h2")).to_have_text(characters.recommend("Valjean")[0][0])
    page.go_back()
    expect(page.locator("aside h2")).to_have_text("Valjean")


def test_a_link_restores_the_view_and_a_click_chooses_the_point_under_it(page, characters):
    x, y = characters.layout()[characters.ids.index("Cosette")]
    page.goto(f"{characters.explore().url}&at={x},{y},0.5&colour=degree")
    expect(page.locator(".legend div")).to_have_text(["1", "2", "6", "10", "36"])
    page.get_by_label("The map").click()

    expect(page.locator("aside h2")).to_have_text("Cosette")
    assert "vertex=Cosette" in page.url
    assert "token" not in page.url
    page.reload()
    expect(page.locator("aside h2")).to_have_text("Cosette")


def test_ids_and_labels_are_shown_as_text(page, characters):
    page.goto(characters.explore({MARKUP: f"class {MARKUP}", "Valjean": "hero"}).url)
    expect(page.locator(".legend")).to_contain_text(f"class {MARKUP}")
    page.get_by_label("Search ids").fill("<img")
    page.keyboard.press("Enter")

    expect(page.locator("aside h2")).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(1)


def test_an_empty_server_says_so_and_then_shows_a_jobs_progress(page):
    with gosh.local(progress=False) as client:
        page.goto(gosh._page.url_of(client._connection, "none"))
        expect(page.get_by_role("alert")).to_contain_text("no embedding named 'none'")
        page.get_by_role("link", name="Gosh").click()
        expect(page.get_by_text("No embeddings yet")).to_be_visible()

        graph = client.upload("ring", nx.cycle_graph(5000))
        job = graph.start_embed(epochs=1_000_000)
        expect(page.get_by_role("progressbar")).to_be_visible()
        job.cancel()
        graph.embed(preset="quick")
        page.get_by_role("link", name="ring").click()
        expect(page.get_by_text("rough projection")).to_be_visible()
        page.get_by_label("Colour by").select_option("level-1")
        expect(page.locator("aside h2")).to_have_text("5,000 vertices")


def test_an_open_page_follows_edits_retraining_and_deletion(page, client):
    club = client.upload("club", nx.karate_club_graph()).embed(dimension=8)
    labels = {vertex: vertex % 2 for vertex in range(34)}
    page.goto(club.explore(labels).url + "&vertex=11")
    edges = page.get_by_label("Edges").get_by_role("link")
    expect(edges).to_have_text(["0"])
    club.extend([(11, 900), (11, 5)])
    with pytest.warns(gosh.GoshWarning, match="graphs/club"):
        club.remove(vertices=[5])
    expect(edges).to_have_text(["0", "900"])

    club.explore(labels)
    expect(page.locator(".notice")).to_contain_text("labels have been replaced")
    club.retrain()
    expect(page.locator(".notice")).to_contain_text("rough projection")
    expect(edges).to_have_text(["0", "900"])
    club.delete()
    expect(page.get_by_role("alert")).to_contain_text("no embedding named 'club'")


def test_titles_attributes_times_relations_and_reasons(page, client):
    log = pd.concat(
        [
            PURCHASES.assign(relation="view", time="2024-03-01"),
            PURCHASES.head(1).assign(relation="buy", time="2024-05-06"),
        ]
    )
    shop = client.upload("titled", log).embed(dimension=8)
    shop.set_attributes(
        {name: {"title": f"The {name}", "year": 2019.2 + i / 8} for i, name in enumerate(PRODUCTS)},
        side="right",
    )
    page.goto(shop.explore().url + "&vertex=ada&colour=attribute:year")
    expect(page.locator(".legend")).to_contain_text("2019.2")
    expect(page.get_by_label("Edges")).to_contain_text("view · buy · 2 times · 2024-05-06")
    page.get_by_role("button", name="why?").first.click()
    expect(page.get_by_label("Recommendations")).to_contain_text("because of The product")

    page.get_by_label("Search ids").fill("the Product1 ")
    expect(page.locator(".matches a").first).to_have_text("The product1")


@pytest.mark.parametrize(
    ("label", "given", "legend"),
    [
        (lambda i: i % 39, None, [*map(str, range(39))]),
        (lambda i: i % 3, "numbers", ["0", "1", "2"]),
        (lambda i: 0.5 if i else np.inf, None, ["0.5", "∞"]),
        (
            lambda i: f"2020-01-0{1 + i % 2}" if i else None,
            None,
            ["2020-01-01", "2020-01-02", "none"],
        ),
    ],
)
def test_the_legend_suits_the_labels(page, characters, label, given, legend):
    page.goto(characters.explore(list(map(label, range(77))), colour_as=given).url)
    expect(page.locator(".legend div")).to_have_text(legend)


def test_a_large_map_is_thinned_and_search_finds_the_rest(page, client):
    large = client.import_embedding("large", np.random.default_rng(0).random((410_000, 2), "f"))
    page.goto(gosh._page.url_of(client._connection, "large"))
    expect(page.locator("aside")).to_contain_text("shows 400,000 of them")
    page.get_by_label("Search ids").fill("409999")
    page.keyboard.press("Enter")
    expect(page.locator("aside h2")).to_have_text("409999")
    large.delete()


def test_a_hosted_notebook_is_told_why_it_has_no_map(characters, monkeypatch):
    assert "<iframe" in characters.explore()._repr_html_()
    monkeypatch.setenv("JUPYTERHUB_USER", "ada")
    assert "Forward that port" in characters.explore()._repr_html_()


def test_a_wrong_token_is_refused_and_the_right_one_can_be_typed(page, characters):
    start, token = characters.explore().url.split("&token=")
    page.goto(f"{start}&token=wrong")
    expect(page.get_by_role("alert")).to_contain_text("not one of this server's")

    page.get_by_label("Token").fill(token)
    page.keyboard.press("Enter")
    expect(page.locator("aside h2")).to_have_text("77 vertices")


def test_the_token_in_a_notebook_opens_nothing_but_the_page(client, characters):
    token = characters.explore().url.split("&token=")[1]
    with pytest.raises(gosh.UnauthenticatedError):
        gosh.connect(client.address, token=token)


def test_other_hosts_methods_and_paths_are_refused(characters):
    url = characters.explore().url
    assert "default-src 'none'" in fetch(url, "/").headers["Content-Security-Policy"]
    assert fetch(url, "/", method="HEAD").status == 200
    assert fetch(url, "/", Host="localhost:1").status == 200
    assert fetch(url, "/", Host="example.test").status == 403
    assert fetch(url, "/", Host="127.0.0.1.example.test").status == 403
    assert fetch(url, "/api/overview").status == 401
    assert fetch(url, "/api/overview", method="POST").status == 405
    assert fetch(url, "/../Listener.class").status == 404


def test_a_server_with_tls_serves_the_page_so_and_its_link_holds_no_token(secured):
    address, certificate = secured
    with gosh.connect(address, token="the-token-of-the-writer", tls_ca=certificate) as client:
        url = client.upload("shown", [(1, 2)]).embed(progress=False).explore(progress=False).url
    assert url.startswith("https://")
    assert "token" not in url
    trusting = ssl.create_default_context(cafile=certificate)
    token = "Bearer the-token-of-the-reader"
    assert b'"shown"' in fetch(url, "/api/overview", context=trusting, Authorization=token).read()
