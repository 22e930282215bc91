"""Install the project outside the checkout, from a wheelhouse or a git URL, and use it there."""

import argparse
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from product import Product, expect

ROOT = Path(__file__).resolve().parent.parent
START_SECONDS = 120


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


def fetch(port: int, path: str) -> str:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"http://127.0.0.1:{port}{path}", timeout=60) as response:
        return response.read().decode()


def wait_for(server: subprocess.Popen[str], port: int) -> None:
    deadline = time.monotonic() + START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    sys.exit("techmap serve did not start")


def expect_site(product: Product) -> None:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    server = product.start("serve", "--port", port, stdout=subprocess.DEVNULL)
    try:
        wait_for(server, port)
        expect("/healthz answers", bool(fetch(port, "/healthz")))
        expect("the home page asks to sign in", 'name="password"' in fetch(port, "/"))
        expect("static files are served", ".sheet" in fetch(port, "/static/stations/sheet.css"))
    finally:
        server.terminate()
        server.wait()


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
