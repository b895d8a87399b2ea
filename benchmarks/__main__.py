"""`python -m benchmarks NAME`"""

import argparse
import ast
import os
import platform
from importlib import import_module
from pathlib import Path


def discover() -> dict[str, str]:
    """Each benchmark's summary, by name. Read rather than imported, since imports can be slow."""
    found = {}
    for path in sorted(Path(__file__).parent.glob("[!_]*.py")):
        module = ast.parse(path.read_text(encoding="utf-8"))
        if any(isinstance(node, ast.FunctionDef) and node.name == "run" for node in module.body):
            found[path.stem] = (ast.get_docstring(module) or "").partition("\n")[0]
    return found


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{next(models, platform.machine())}, {cores} cores, {memory:.0f} GiB, "
        f"{platform.system()}, Python {platform.python_version()}"
    )


def main() -> None:
    benchmarks = discover()
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        epilog="\n".join(f"{name}: {summary}" for name, summary in benchmarks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("name", choices=benchmarks)
    name = parser.parse_args().name
    print(f"Hardware: {hardware()}")
    print(f"Load average before: {os.getloadavg()[0]:.1f}", flush=True)
    headline = import_module(f"benchmarks.{name}").run()
    print(f"Load average after: {os.getloadavg()[0]:.1f}")
    print(headline)


if __name__ == "__main__":
    main()
