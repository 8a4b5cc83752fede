"""Installs each kind of package outside the checkout, and uses it as a newcomer would.

The installation from git is of the last commit, not of the working files.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]

# Where .venv stands on the system's packages, there is no package index.
OFFLINE = "site-packages = true" in (Path(sys.prefix) / "pyvenv.cfg").read_text()

RUNS_ON_BUNDLED_RUNTIME = """
import sys, twofluid._dotnet as dotnet
assembly = dotnet.core("InputException")("").GetType().BaseType.Assembly
assert assembly.Location.startswith(sys.prefix), assembly.Location
"""

CSHARP_PROJECT = """
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <NuGetAudit>false</NuGetAudit>
    <RestoreAdditionalProjectSources>..</RestoreAdditionalProjectSources>
    <RestorePackagesPath>../packages</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="TwoFluid" Version="{version}" /></ItemGroup>
</Project>
"""


def run(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> None:
    if subprocess.run(command, cwd=cwd, env=env, timeout=1800).returncode:
        raise SystemExit(f"Failed: {' '.join(map(str, command))}")


def first_example(language: str, page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    found = re.search(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    if not found:
        raise SystemExit(f"There is no {language} example in {page.name}.")
    return found[1]


def check_python(source: str | Path, folder: Path) -> None:
    """Install into a new environment, and run the README's example with no .NET."""
    print(f"Checking {source}", flush=True)
    folder.mkdir()
    python = folder / "venv" / "bin" / "python"
    venv = ["--system-site-packages"] if OFFLINE else []
    pip = ["--no-index", "--no-build-isolation"] if OFFLINE else []
    clean = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    run(sys.executable, "-m", "venv", *venv, "venv", cwd=folder)
    run(python, "-m", "pip", "install", "-q", *pip, source, cwd=folder, env=clean)
    bare = {"PATH": str(python.parent), "HOME": str(folder), "MPLBACKEND": "Agg"}
    for code in RUNS_ON_BUNDLED_RUNTIME, first_example(
        "python", CHECKOUT / "README.md"
    ):
        run(python, "-c", code, cwd=folder, env=bare)


def check_nuget(folder: Path) -> None:
    """Run the manual's C# example in a new project that references the package."""
    run("dotnet", "pack", "dotnet/TwoFluid", "-v", "q", "-o", folder, cwd=CHECKOUT)
    (package,) = folder.glob("*.nupkg")
    print(f"Checking {package}", flush=True)
    project = folder / "example"
    project.mkdir()
    version = package.stem.partition(".")[2]
    (project / "example.csproj").write_text(CSHARP_PROJECT.format(version=version))
    example = first_example("csharp", CHECKOUT / "docs" / "install.md")
    (project / "Program.cs").write_text(example, encoding="utf-8")
    run("dotnet", "run", cwd=project)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        run(sys.executable, "-m", "hatchling", "build", "-d", folder, cwd=CHECKOUT)
        check_python(next(folder.glob("*.whl")), folder / "wheel")
        check_python(next(folder.glob("*.tar.gz")), folder / "sdist")
        check_python(f"git+{CHECKOUT.as_uri()}", folder / "git")
        check_nuget(folder / "nuget")
    print("The wheel, the sdist, the git installation and the NuGet package all work.")


if __name__ == "__main__":
    main()
