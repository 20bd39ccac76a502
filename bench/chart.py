"""Draws the results of compare.py, quality against time: chart.py RESULTS.json OUT.png."""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.ticker import FormatStrFormatter, NullFormatter

TOOLS = {
    "gosh": ("Gosh", "#d62728", "o"),
    "deepwalk": ("DeepWalk on gensim", "#1f77b4", "s"),
    "pecanpy": ("PecanPy", "#9467bd", "D"),
    "cleora": ("pycleora", "#2ca02c", "^"),
    "prone": ("ProNE", "#8c564b", "v"),
    "grape": ("GRAPE", "#7f7f7f", "P"),
}


def main() -> None:
    # A result near chance would only flatten the rest.
    results = [r for r in json.loads(Path(sys.argv[1]).read_text()) if r.get("auc", 0) > 55]
    panels = [(graph, "auc", "link AUC") for graph in dict.fromkeys(r["graph"] for r in results)]
    panels += [
        (g, "f1", "micro-F1") for g in dict.fromkeys(r["graph"] for r in results if "f1" in r)
    ]
    figure, axes = plt.subplots(
        1, len(panels), figsize=(3.3 * len(panels), 3.8), squeeze=False, layout="constrained"
    )
    lines = {}
    for plot, (graph, key, measure) in zip(axes[0], panels, strict=True):
        for tool, (label, colour, marker) in TOOLS.items():
            points = sorted(
                (r["seconds"], r[key]) for r in results if (r["graph"], r["tool"]) == (graph, tool)
            )
            if points:
                (lines[label],) = plot.plot(*zip(*points, strict=True), color=colour, marker=marker)
        plot.set(title=f"{graph}: {measure}", xlabel="seconds, whole process", xscale="log")
        plot.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        plot.xaxis.set_minor_formatter(NullFormatter())
        plot.grid(alpha=0.3)
    figure.legend(lines.values(), lines.keys(), loc="outside lower center", ncols=len(lines))
    figure.savefig(sys.argv[2], dpi=110)


if __name__ == "__main__":
    main()
