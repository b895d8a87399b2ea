"""Map, list and dashboard over a million buildings, on SQLite and PostgreSQL, beside a plain GROUP BY.

BENCHMARK_ROWS sets another size, and BENCHMARK_DATABASES=sqlite leaves PostgreSQL out.
"""

import os
import time
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.app import App
from benchmarks.imports import write_inventory
from scripts.with_services import postgresql

SCORED_ROWS = 500


def measured(database: str, rows: int) -> str:
    with ExitStack() as stack:
        app = App(Path(stack.enter_context(TemporaryDirectory(prefix="quakescreen-benchmark-"))))
        if database == "postgresql":
            folder = stack.enter_context(TemporaryDirectory(prefix="quakescreen-service-"))
            app.environment["DATABASE_URL"] = stack.enter_context(postgresql(Path(folder)))
        app.manage("migrate")
        app.add_user("officer")
        write_inventory(app.folder / "seed.csv", SCORED_ROWS)
        app.manage("import_inventory", str(app.folder / "seed.csv"))
        started = time.monotonic()
        app.manage("shell", "-c", f"from benchmarks.country_rows import multiply; multiply({rows})")
        print(f"{database}: set up in {time.monotonic() - started:.0f} s", flush=True)
        said = app.manage("shell", "-v0", "-c", "from benchmarks.country_pages import visit; visit()")
    print(said, flush=True)
    return f"{database}: {said.splitlines()[-1]}"


def run() -> str:
    rows = int(os.environ.get("BENCHMARK_ROWS", 1_000_000))
    databases = os.environ.get("BENCHMARK_DATABASES", "sqlite,postgresql").split(",")
    return f"{rows:,} buildings. " + " ".join(measured(database, rows) for database in databases)
