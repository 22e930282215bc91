"""Install the project outside the checkout, from a wheelhouse or a git URL, and use it there."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from product import Product, expect

ROOT = Path(__file__).resolve().parent.parent


def install(source: str, folder: Path) -> Product:
    target = [f"git+{ROOT.as_uri()}"]
    if source == "wheel":
        wheels = str(folder / "wheels")
        subprocess.run(
            [ROOT / "deploy/wheelhouse", wheels], check=True, env=os.environ | {"PYTHON": sys.executable}
        )
        target = ["--no-index", "--find-links", wheels, "techmap"]
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    pip = [folder / "venv/bin/pip", "install", "-qq", "--constraint", ROOT / "deploy/versions.txt"]
    subprocess.run([*pip, "--no-compile", *target], check=True, cwd=folder)
    return Product(folder / "venv/bin/techmap", folder)


def expect_site(product: Product) -> None:
    with product.serving() as site:
        expect("/healthz answers", bool(site.fetch("/healthz")))
        expect("the home page asks to sign in", 'name="password"' in site.fetch("/"))
        expect("static files are served", ".sheet" in site.fetch("/static/stations/sheet.css"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", choices=["wheel", "git"])
    source = parser.parse_args().source
    with tempfile.TemporaryDirectory() as folder:
        product = install(source, Path(folder))
        expect("check --deploy is clean", "no issues" in product.run("check", "--deploy"))
        product.run("migrate")
        product.run("load_demo")
        product.expect_documents("149003", "Уречье")
        expect_site(product)


if __name__ == "__main__":
    main()
