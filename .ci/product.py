"""The ``techmap`` command as an outside user has it: in an empty folder, with data of its own."""

import io
import json
import os
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import docx
import pypdf

START_SECONDS = 120


def expect(what: str, found: object, wanted: object = True) -> None:
    if found != wanted:
        sys.exit(f"{what}: expected {wanted!r}, found {found!r}")
    print(f"ok: {what}", flush=True)


@dataclass
class Site:
    port: int
    token: str = ""

    def fetch(self, path: str, method: str = "GET", body: object = None) -> str:
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        address = f"http://127.0.0.1:{self.port}{path}"
        request = urllib.request.Request(address, data, headers if self.token else {}, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(request, timeout=60) as response:
                return response.read().decode()
        except urllib.error.HTTPError as error:
            sys.exit(f"{method} {path} gave {error.code}: {error.read().decode()}")

    def api(self, path: str, method: str = "GET", body: object = None) -> Any:
        return json.loads(self.fetch(f"/api/v1/{path}", method, body))


@dataclass
class Product:
    program: Path
    folder: Path

    def start(self, *arguments: object, **options: Any) -> subprocess.Popen[str]:
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("TECHMAP_")}
        environment = {**inherited, "PYTHONPATH": "", "TECHMAP_DATA_DIR": str(self.folder / "data")}
        command = [str(self.program), *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.folder, env=environment, text=True, **options)

    def run(self, *arguments: object, stdin: str = "") -> str:
        process = self.start(*arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        output, _ = process.communicate(stdin)
        if process.returncode:
            sys.exit(f"techmap {' '.join(map(str, arguments))} ended with {process.returncode}")
        return output

    def ask(self, *arguments: object, stdin: str = "") -> Any:
        return json.loads(self.run(*arguments, stdin=stdin))

    @contextmanager
    def serving(self, token: str = "") -> Iterator[Site]:
        with socket.create_server(("127.0.0.1", 0)) as spare:
            port = spare.getsockname()[1]
        server = self.start("serve", "--port", port, stdout=subprocess.DEVNULL)
        try:
            _wait_for(server, port)
            yield Site(port, token)
        finally:
            server.terminate()
            server.wait()

    def expect_documents(self, esr: str, name: str) -> None:
        for kind, read in (("docx", _docx_text), ("pdf", _pdf_text)):
            self.run("export_map", esr, "--format", kind, "-o", f"map.{kind}")
            text = read(io.BytesIO((self.folder / f"map.{kind}").read_bytes()))
            expect(f"the {kind} map of {esr} names {name}", name in text)


def _wait_for(server: subprocess.Popen[str], port: int) -> None:
    deadline = time.monotonic() + START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    sys.exit("techmap serve did not start")


def _docx_text(file: io.BytesIO) -> str:
    return "\n".join(paragraph.text for paragraph in docx.Document(file).paragraphs)


def _pdf_text(file: io.BytesIO) -> str:
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(file).pages)
