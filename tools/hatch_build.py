"""The wheel's build hook: compiles the solver and bundles a .NET runtime with it.

The runtime is laid out as an installed one is, so that one piece of hosting code,
and pythonnet's own, can start either.
"""

from __future__ import annotations

import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The wheel tag for each of .NET's runtime identifiers.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "linux-musl-x64": "musllinux_1_2_x86_64",
    "linux-musl-arm64": "musllinux_1_2_aarch64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
}


class BundleRuntime(BuildHookInterface):
    """Builds for TWOFLUID_PLATFORM, or else for the running interpreter."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        target = os.environ.get("TWOFLUID_PLATFORM") or this_platform()
        if target not in TAGS:
            raise SystemExit(f"TwoFluid builds for {', '.join(TAGS)}, not {target}.")
        if not shutil.which("dotnet"):
            raise SystemExit(
                "Building TwoFluid from source needs the .NET SDK, version 10 or "
                "later, with `dotnet` on the PATH. Its wheels need no .NET."
            )
        # Removed with this object, once the wheel is written.
        self.scratch = tempfile.TemporaryDirectory()
        output = Path(self.scratch.name) / "_runtime"
        pack = publish(Path(self.root), target, output)
        copy_runtime(pack, output / "dotnet")
        build_data["force_include"][str(output)] = "twofluid/_runtime"
        build_data["tag"] = f"py3-none-{TAGS[target]}"
        build_data["pure_python"] = False


def this_platform() -> str:
    """Return .NET's identifier for the platform of the running interpreter."""
    if sys.platform == "win32":
        system, machine = "win", sysconfig.get_platform().removeprefix("win-")
    else:
        system, machine = sys.platform.replace("darwin", "osx"), platform.machine()
        if "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
            system += "-musl"
    names = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
    return f"{system}-{names.get(machine, machine)}"


def publish(checkout: Path, target: str, output: Path) -> dict[str, str]:
    """Compile ahead of time into `output`, and return the runtime pack's metadata."""
    report = output.parent / "report.json"
    subprocess.run(
        [
            *("dotnet", "publish", checkout / "dotnet" / "TwoFluid.Host", "-v", "q"),
            *("--runtime", target, "--no-self-contained", "--output", output),
            *("--artifacts-path", output.parent / "artifacts"),
            "--disable-build-servers",
            "-p:DebugType=none",
            "-p:GenerateDocumentationFile=false",
            "-getItem:ResolvedRuntimePack",
            f"-getResultOutputFile:{report}",
        ],
        check=True,
    )
    packs = json.loads(report.read_bytes())["Items"]["ResolvedRuntimePack"]
    return next(p for p in packs if p["FrameworkName"] == "Microsoft.NETCore.App")


def copy_runtime(pack: dict[str, str], root: Path) -> None:
    """Lay a runtime pack out as a .NET installation at `root`."""
    source, version = Path(pack["PackageDirectory"]), pack["NuGetPackageVersion"]
    host = root / "host" / "fxr" / version
    framework = root / "shared" / pack["FrameworkName"] / version
    host.mkdir(parents=True)
    framework.mkdir(parents=True)
    for file in [
        *source.glob("runtimes/*/lib/*/*"),
        *source.glob("runtimes/*/native/*"),
    ]:
        if file.is_file():
            shutil.copy(file, host if "hostfxr" in file.name else framework)
    for notice in source.glob("*.TXT"):
        shutil.copy(notice, root)
