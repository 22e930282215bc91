"""Run the named benchmarks, or all of them."""

import argparse
import ast
import os
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path


def find_benchmarks():
    """Each one's description, by its name. They are read, not imported: an import needs Django."""
    found = {}
    for path in sorted(Path(__file__).parent.glob("[a-z]*.py")):
        module = ast.parse(path.read_text("utf-8"))
        if any(isinstance(node, ast.FunctionDef) and node.name == "run" for node in module.body):
            found[path.stem] = (ast.get_docstring(module) or "").partition("\n")[0]
    return found


def run_here(name):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    import django
    from django.conf import settings
    from django.db import connection

    django.setup()
    settings.ALLOWED_HOSTS.append("testserver")
    original = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    try:
        import_module(f"{__package__}.{name}").run()
    finally:
        connection.creation.destroy_test_db(original, verbosity=0)


def main():
    known = find_benchmarks()
    parser = argparse.ArgumentParser(
        prog="python -m tests.benchmarks",
        description=__doc__,
        epilog="\n".join(f"{name:<12}{about}" for name, about in known.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME")
    names = parser.parse_args().names or list(known)
    if unknown := [name for name in names if name not in known]:
        parser.error(f"no benchmark is called {unknown[0]}; there are {', '.join(known)}")
    if not Path("/proc/self/stat").exists():
        parser.error("memory and CPU time are read from /proc, so the benchmarks need Linux")

    if len(names) > 1:  # apart, so that none inherits another's data, caches or memory
        return max([subprocess.run([sys.executable, "-m", __package__, name]).returncode for name in names])
    sys.stdout.reconfigure(line_buffering=True)
    print(f"\n== {names[0]}: {known[names[0]]}")
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    return run_here(names[0])


if __name__ == "__main__":
    sys.exit(main())
