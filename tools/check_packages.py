"""Installs each kind of package outside the checkout, and uses it as a newcomer would.

The installation from git is of the last commit, not of the working files.
"""

from __future__ import annotations

import os
import re
import shlex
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
#: A report needs a style sheet, which the package must carry beside its code.
REPORT = """
import twofluid
twofluid.Report("Installed").save("report.html")
"""


def run(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> None:
    if subprocess.run(command, cwd=cwd, env=env, timeout=1800).returncode:
        raise SystemExit(f"Failed: {' '.join(map(str, command))}")


def examples(language: str, page: Path) -> list[str]:
    """The blocks of code that a page of the manual has in a language."""
    text = page.read_text(encoding="utf-8")
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    if not found:
        raise SystemExit(f"There is no {language} example in {page.name}.")
    return found


def check_readme(python: Path, folder: Path) -> None:
    """Run the README's example, and save a report, with no .NET but the package's."""
    bare = {"PATH": str(python.parent), "HOME": str(folder), "MPLBACKEND": "Agg"}
    example = examples("python", CHECKOUT / "README.md")[0]
    run(python, "-c", example + RUNS_ON_BUNDLED_RUNTIME + REPORT, cwd=folder, env=bare)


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
    check_readme(python, folder)


def check_nuget(folder: Path) -> None:
    """Follow the manual's C# page with an empty NuGet cache, and run each program."""
    page, dist = CHECKOUT / "docs" / "csharp.md", folder / "dist"
    run("dotnet", "pack", "dotnet/TwoFluid", "-v", "q", "-o", dist, cwd=CHECKOUT)
    print(f"Checking {next(dist.glob('*.nupkg'))}", flush=True)
    caches = "NUGET_PACKAGES", "NUGET_HTTP_CACHE_PATH"
    empty = os.environ | {name: str(folder / name.lower()) for name in caches}
    commands = examples("sh", page)[0].replace("/path/to/dist", shlex.quote(str(dist)))
    run("sh", "-ec", commands, cwd=folder, env=empty)
    (project,) = folder.glob("*/*.csproj")
    for program in examples("csharp", page):
        project.with_name("Program.cs").write_text(program, encoding="utf-8")
        run("dotnet", "run", "--disable-build-servers", cwd=project.parent, env=empty)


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
