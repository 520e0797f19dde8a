"""Runs the benchmarks that the command line names, or all of them."""

import argparse
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
import sys

if __name__ == "__main__":
    modules = iter_modules([str(Path(__file__).parent)])
    names = [module.name for module in modules if not module.name.startswith("_")]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("name", nargs="*", choices=names)
    chosen = parser.parse_args().name
    del sys.argv[1:]
    for name in chosen or names:
        print(f"\n# {name}\n", flush=True)
        import_module(f"harness.bench.{name}").main()
