"""Check the product on files that the repository does not carry: the tariff guide and worked examples.

The folder holds data/tr4-sections.csv, data/tr4-points.csv and cases/calculations.json.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from product import Product, expect


def check_sections(product: Product, folder: Path) -> None:
    guide = folder / "data/tr4-sections.csv"
    product.run("migrate")
    report = product.ask("import_stations", guide, "--json")
    expect(
        "lines, points and halts",
        (report["lines"], report["created"], report["halts_skipped"]),
        (87, 415, 576),
    )
    expect("exported points", len(product.ask("export_stations", "--format", "json")), 415)
    expect("changes on a repeat", product.ask("import_stations", guide, "--json")["changes"], [])
    product.run("create_map", "141707")
    product.expect_documents("141707", "Крупки")


def check_points(product: Product, folder: Path) -> None:
    product.run("migrate")
    report = product.ask("import_stations", folder / "data/tr4-points.csv", "--json")
    expect("Belarusian points of book 2", report["created"], 416)
    for kind in ("csv", "xlsx", "json"):
        product.run("export_stations", "--format", kind, "-o", f"register.{kind}")
        report = product.ask("import_stations", f"register.{kind}", "--json")
        expect(f"our {kind} imports back unchanged", (report["stations"], report["changes"]), (416, []))


def check_calculations(product: Product, folder: Path) -> None:
    for case in json.loads((folder / "cases/calculations.json").read_text("utf-8")):
        name = case["calculator"]
        results = product.ask("calc", name, "-", "--json", stdin=json.dumps(case["inputs"]))["results"]
        for key, wanted in case["expect"].items():
            close = abs(results[key] - wanted) <= case["tolerance"]
            expect(f"{name}: {key} {results[key]} is within {case['tolerance']} of {wanted}", close)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder.resolve()
    for check in (check_sections, check_points, check_calculations):
        with tempfile.TemporaryDirectory() as scratch:
            check(Product(Path(sys.executable).with_name("techmap"), Path(scratch)), folder)


if __name__ == "__main__":
    main()
