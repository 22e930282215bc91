"""The ``techmap`` command as an outside user has it: in an empty folder, with data of its own."""

import io
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import docx
import pypdf


def expect(what: str, found: object, wanted: object = True) -> None:
    if found != wanted:
        sys.exit(f"{what}: expected {wanted!r}, found {found!r}")
    print(f"ok: {what}", flush=True)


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

    def expect_documents(self, esr: str, name: str) -> None:
        for kind, read in (("docx", _docx_text), ("pdf", _pdf_text)):
            self.run("export_map", esr, "--format", kind, "-o", f"map.{kind}")
            text = read(io.BytesIO((self.folder / f"map.{kind}").read_bytes()))
            expect(f"the {kind} map of {esr} names {name}", name in text)


def _docx_text(file: io.BytesIO) -> str:
    return "\n".join(paragraph.text for paragraph in docx.Document(file).paragraphs)


def _pdf_text(file: io.BytesIO) -> str:
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(file).pages)
