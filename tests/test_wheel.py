"""The wheel, installed in a clean environment outside the checkout and run with an empty PATH."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "examples/les-miserables.csv"
NOTEBOOK = """
import sys, urllib.request, webbrowser, gosh
webbrowser.open = print
embedding = gosh.embed(sys.argv[1], progress=False)
assert gosh.local().info().version == gosh.__version__
print(embedding.recommend("Valjean", k=1), embedding.layout().shape)
script = embedding.explore().url.split("#")[0] + "three/three.module.min.js"
print(urllib.request.urlopen(script).status)
"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("with space")
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "-w", home, ROOT / "client-python"], check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home / "venv"], check=True)
    into = ["--python", home / "venv/bin/python", "install", "--no-compile"]
    subprocess.run(
        [*pip, *into, *home.glob("*.whl")], check=True, env=os.environ | {"PYTHONPATH": ""}
    )
    shutil.copy(EXAMPLE, home)
    return home


def run(home, program, *arguments):
    command = [home / "venv/bin" / program, *arguments]
    done = subprocess.run(
        command, cwd=home, env={"PATH": "", "HOME": str(home)}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def test_the_wheel_is_for_one_platform_and_small_enough_and_has_the_runtimes_licence(home):
    (wheel,) = home.glob("*.whl")
    assert "none-manylinux_2_" in wheel.name or sys.platform != "linux"
    assert wheel.stat().st_size < 70_000_000
    subprocess.run([sys.executable, "-m", "twine", "check", "--strict", wheel], check=True)
    with zipfile.ZipFile(wheel) as files:
        notices = set(re.findall(r"\w+", files.read("gosh/_server/NOTICES.txt").decode()))
        jars = {Path(name).name for name in files.namelist() if name.endswith(".jar")}
        assert {re.match(r"\w+", jar)[0] for jar in jars} - notices == {"jrt"}
        assert any(name.endswith("dist-info/licenses/LICENSE") for name in files.namelist())
        assert b"General Public License" in files.read(
            "gosh/_server/runtime/legal/java.base/LICENSE"
        )


@pytest.mark.parametrize("name", [EXAMPLE.name, "édges.parquet", "edges.xlsx"])
def test_the_command_embeds_with_vector_instructions(home, name):
    pd.read_csv(EXAMPLE).to_parquet(home / "édges.parquet", compression="zstd")
    pd.read_csv(EXAMPLE).to_excel(home / "edges.xlsx", index=False)
    result = json.loads(run(home, "gosh", "embed", name, "-o", "v.parquet", "--json").stdout)
    assert "-bit vectors" in result["device"]
    assert result["vertices"] == 77
    assert list(home.glob(".cache/gosh/*.aot"))


def test_python_embeds_in_one_line_and_serves_the_page(home):
    output = run(home, "python", "-c", NOTEBOOK, EXAMPLE.name).stdout
    assert "(77, 2)" in output
    assert output.endswith("200\n")


def test_the_command_names_the_jar_for_spark(home):
    assert zipfile.is_zipfile(run(home, "gosh", "spark-jar").stdout.strip())
