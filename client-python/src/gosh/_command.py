"""Starts the Java program in this package: as the `gosh` command, and for `gosh.local()`."""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from gosh._errors import UnavailableError

_PACKAGE = Path(__file__).resolve().parent


def command_line(arguments: Sequence[str]) -> list[str]:
    """Returns what runs Gosh: the package's own Java runtime, or in a checkout its launcher."""
    lib = _PACKAGE / "_server" / "lib"
    if not lib.is_dir():
        return [str(_checkout() / "gosh"), *arguments]
    if list(arguments[:1]) == ["serve"]:
        flags = [f"@{lib / 'serve.flags'}"]
    else:
        cache = _class_cache()
        flags = [f"@{lib / 'command.flags'}", f"-XX:AOTCache={cache}", f"-Dgosh.cache={cache}"]
    return [
        str(lib.parent / "runtime" / "bin" / "java"),
        f"@{lib / 'common.flags'}",
        *flags,
        *os.environ.get("GOSH_JAVA_OPTS", "").split(),
        *["-cp", str(lib / "gosh.jar"), "gosh.cli.Main", *arguments],
    ]


def spark_files() -> tuple[Path, Path]:
    """Returns the jar for Spark, which a checkout builds if need be, and the file of JVM flags."""
    lib = _PACKAGE / "_server" / "lib"
    if lib.is_dir():
        if not (lib / "gosh-spark.jar").is_file():
            raise UnavailableError("This package was built with GOSH_NO_SPARK. Build it without.")
        return lib / "gosh-spark.jar", lib / "common.flags"
    jar = subprocess.check_output([_checkout() / "gosh", "spark-jar"], text=True).strip()
    return Path(jar), _checkout() / "cli/src/main/dist/lib/common.flags"


def with_utf8(environment: Mapping[str, str]) -> dict[str, str]:
    """In the C locale, Java would mangle accents in arguments and output."""
    names = ("LC_ALL", "LC_CTYPE", "LANG")
    locale = next(filter(None, map(environment.get, names)), "C")
    return {**environment, **({"LC_ALL": "C.UTF-8"} if locale in ("C", "POSIX") else {})}


def main() -> None:
    """The `gosh` command."""
    try:
        if sys.argv[1:] == ["spark-jar"]:
            print(spark_files()[0])
            return
        command = command_line(sys.argv[1:])
    except UnavailableError as error:
        sys.exit(f"gosh: {error}")
    if os.name == "posix":
        os.execve(command[0], command, with_utf8(os.environ))
    sys.exit(subprocess.call(command))


def _checkout() -> Path:
    if _PACKAGE.parent.name == "src" and (_PACKAGE.parents[2] / "gosh").is_file():
        return _PACKAGE.parents[2]
    raise UnavailableError(
        "This package was installed without the server. Install it again without "
        "GOSH_CLIENT_ONLY, or use gosh.connect()."
    )


def _class_cache() -> Path:
    """It lies outside the package, which pip could otherwise not remove whole."""
    folder = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(folder, "gosh", f"{hashlib.sha256(bytes(_PACKAGE)).hexdigest()[:16]}.aot")
