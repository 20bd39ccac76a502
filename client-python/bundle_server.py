"""The build hook that puts the server and a Java runtime into the package."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

MODULES = [
    "java.logging",
    "java.naming",
    "java.xml",
    "jdk.charsets",
    "jdk.httpserver",
    "jdk.incubator.vector",
    "jdk.jfr",
    "jdk.management",
    "jdk.unsupported",
    "jdk.zipfs",
]


class BundleServer(BuildHookInterface):  # type: ignore[type-arg]
    """Includes the server as gosh/_server. An sdist gets its jars, and a wheel a runtime too."""

    _scratch: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install runs the checkout's launcher.
        if version == "editable" or os.environ.get("GOSH_CLIENT_ONLY"):
            return
        self._scratch = Path(tempfile.mkdtemp(prefix="gosh-build-"))
        server = self._scratch / "_server"
        try:
            jdk = _gather(Path(self.root).resolve(), server)
            if self.target_name == "wheel":
                _make_runtime(jdk, server)
        except (OSError, KeyError, subprocess.CalledProcessError) as error:
            raise SystemExit(
                f"Cannot build the server: {error}\nThat needs Gosh's whole repository, Maven and "
                "a JDK 25. Set GOSH_CLIENT_ONLY=1 for the client alone."
            ) from None
        if self.target_name == "wheel":
            platform = os.environ.get("GOSH_WHEEL_TAG") or _own_tag(server / "runtime")
            _repack_jars(server / "lib", platform)
            build_data |= {"pure_python": False, "tag": f"py3-none-{platform}"}
        place = "gosh/_server" if self.target_name == "wheel" else "server"
        build_data["force_include"][str(server)] = place

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._scratch is not None:
            shutil.rmtree(self._scratch, ignore_errors=True)


def _gather(package: Path, server: Path) -> Path:
    """Copies the server from an sdist, or builds it in the checkout. Returns the JDK."""
    if (package / "server").is_dir():
        shutil.copytree(package / "server", server)
        return _find_jdk(server)
    checkout = package.parent
    shutil.copytree(checkout / "cli/src/main/dist", server)
    jdk = _find_jdk(server)
    modules = {"cli": "--version"} | (
        {} if os.environ.get("GOSH_NO_SPARK") else {"spark": "spark-jar"}
    )
    for module, word in modules.items():
        maven = ["mvn.cmd", "-B", "-q", "-pl", module, "-am", "-Dmaven.test.skip", "package"]
        # The launcher builds only what is missing or stale.
        build = [str(checkout / "gosh"), word] if os.name == "posix" else maven
        subprocess.run(build, cwd=checkout, check=True)
    if "spark" in modules:
        shutil.copy(checkout / "spark/target/shaded/gosh-spark.jar", server / "lib")
    shutil.copy(checkout / "cli/target/gosh.jar", server / "lib")
    shutil.copytree(checkout / "cli/target/lib", server / "lib/lib")
    return jdk


def _find_jdk(server: Path) -> Path:
    if os.name != "posix":
        return Path(os.environ["JAVA_HOME"])
    script = ["sh", "-c", '. "$0" && echo "$gosh_jdk"', str(server / "bin/find-java.sh")]
    return Path(subprocess.check_output(script, text=True).strip())


def _make_runtime(jdk: Path, server: Path) -> None:
    """Adds a runtime with its licence files: this JDK's, or that of the modules in GOSH_JMODS."""
    trimming = ["--strip-java-debug-attributes", "--no-header-files", "--no-man-pages"]
    jlink = [str(jdk / "bin/jlink"), "--add-modules", ",".join(MODULES), *trimming]
    if jmods := os.environ.get("GOSH_JMODS"):
        jlink += ["--module-path", jmods]
    subprocess.run([*jlink, "--output", str(server / "runtime")], check=True)
    shutil.rmtree(server / "bin")


def _own_tag(runtime: Path) -> str:
    """On Linux, the tag names the newest glibc that the runtime asks for."""
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    code = b"".join(library.read_bytes() for library in runtime.rglob("*.so"))
    asked = [int(minor) for minor in re.findall(rb"GLIBC_2\.(\d+)", code)]
    return tag.replace("linux", f"manylinux_2_{max(17, *asked)}") if asked else tag


def _repack_jars(jars: Path, tag: str) -> None:
    """Drops native code for other platforms, and all of JCuda's but the binding of the driver.

    The rest is stored uncompressed, since the wheel packs a jar better as a whole.
    """
    system = "linux" if "linux" in tag else "darwin|mac|osx" if "macosx" in tag else "win"
    processor = "aarch_?64" if re.search("aarch64|arm64", tag) else "x86_64|amd64"

    def is_used(name: str) -> bool:
        if not name.endswith((".so", ".dll", ".dylib", ".jnilib")):
            return True
        # Netty names no system in the file of its transport for Linux.
        words = name.lower().replace("epoll", "linux")
        suits = re.search(rf"(?<![a-z])({system})", words) and re.search(processor, words)
        return bool(suits) and (not name.startswith("lib/") or "JCudaDriver" in name)

    for jar in list(jars.rglob("*.jar")):
        slim = jar.with_suffix(".slim")
        with zipfile.ZipFile(jar) as whole, zipfile.ZipFile(slim, "w") as kept:
            for entry in whole.infolist():
                if is_used(entry.filename):
                    kept.writestr(entry, whole.read(entry), zipfile.ZIP_STORED)
        slim.replace(jar)
