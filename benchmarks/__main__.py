"""Run the timings: python -m benchmarks [topic ...]."""

import importlib
import pkgutil
import sys
from pathlib import Path

_FOLDER = str(Path(__file__).parent)


def main() -> int:
    """Call `main` of each topic's module, the default solver's first."""
    modules = {
        found.name: importlib.import_module(f"benchmarks.{found.name}")
        for found in pkgutil.iter_modules([_FOLDER])
        if not found.name.startswith("_")
    }
    topics = [name for name, module in modules.items() if hasattr(module, "main")]
    chosen = sys.argv[1:] or sorted(topics, key=lambda name: name != "solver")
    for name in chosen:
        if name not in topics:
            print(f"There is no topic {name!r}. There are: {', '.join(topics)}.")
            return 2
        print(f"\n== {name}", flush=True)
        modules[name].main()
    return 0


if __name__ == "__main__":
    sys.exit(main())
