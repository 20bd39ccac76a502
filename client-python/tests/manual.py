"""The examples in the manual, and the data that their pages leave to the reader."""

import re
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md"))]

# Six groups of ten customers, each with six products of its own.
CUSTOMERS = ["ada", "bob", *(f"customer{number}" for number in range(2, 60))]
PRODUCTS = [*(f"product{number}" for number in range(34)), "tea", "milk"]
PURCHASES = pd.DataFrame(
    [
        (customer, PRODUCTS[number // 10 * 6 + (number + step) % 6])
        for number, customer in enumerate(CUSTOMERS)
        for step in range(4)
    ],
    columns=["customer", "product"],
)
CHARACTERS = pd.read_csv(ROOT / "examples/les-miserables.csv")
NAMES = sorted({*CHARACTERS.source, *CHARACTERS.target})


def blocks(page):
    """Returns the language and the text of each example."""
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def furnish(folder):
    """Makes a folder look like a checkout that also has the files which the examples name."""
    for name in ("gosh", "examples"):
        (folder / name).symlink_to(ROOT / name)
    for name in ("edges.csv", "citations.csv"):
        CHARACTERS.to_csv(folder / name, index=False)
    PURCHASES.to_csv(folder / "purchases.csv", index=False)
    orders = PURCHASES.rename(columns={"customer": "buyer"})
    orders.insert(1, "shop", "main")
    orders.to_csv(folder / "edges.tsv.gz", sep="\t", index=False)
    (folder / "words.txt").write_text("".join(f"{name} {name[0]}\n" for name in NAMES))
    (folder / "classes.csv").write_text("".join(f"{name},c{len(name) % 2}\n" for name in NAMES))
