"""Load three stations of other kinds through the API, and check that each contradiction draws a finding.

The folder holds data/tr4-sections.csv, and stations/NAME.json with a station's `esr`, `division`, `tables`,
the tables that are `absent`, and its `contradictions` in words.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from product import Product, Site, expect

#: For each of a file's contradictions, in its order: the code of a finding, and words that its text has.
WANTED = {
    "unstaffed": [],
    "loop": [[("train_too_heavy", "1850 т")], [("no_crossing_tracks", "на пути 2 не хватает 17")]],
    "junction": [
        [("unknown_track", "путь 12")],
        [("unfit_track", "путь 5"), ("unfit_track", "путь 6")],
        [("wrong_platform", "пути 4"), ("wrong_platform", "пути 5")],
        [("front_overloaded", "ДСК-Пример")],
        [("front_overfilled", "Рампа")],
    ],
}
ADD_USER = """
from stations.access import SYSTEM
from stations.models import Grant
from techmap.accounts.actions import create_user
from techmap.accounts.models import User
create_user(SYSTEM, User(username="service"), Grant(role="service"))
"""


def load(site: Site, source: dict[str, Any]) -> None:
    station = f"stations/{source['esr']}"
    site.api(f"{station}/", "PATCH", {"division": source["division"]})
    for key, rows in source["tables"].items():
        if key in ("block-sections", "approaches"):  # the tariff guide has made these rows
            ids = {row["neighbour"]["esr"]: row["id"] for row in site.api(f"{station}/{key}/")["results"]}
            rows = [row | {"id": ids[row["neighbour"]]} for row in rows]
        site.api(f"{station}/{key}/", "PUT", {"rows": rows})
    for key in source["absent"]:
        site.api(f"{station}/tables/{key}/", "PUT", {"absent": True})


def check(site: Site, name: str, source: dict[str, Any]) -> None:
    found = site.api(f"stations/{source['esr']}/draft/")["findings"]
    texts = [(each["code"], " ".join(each["text"].split())) for each in found]
    for contradiction, wanted in zip(source["contradictions"], WANTED[name], strict=True):
        missed = [
            (code, words)
            for code, words in wanted
            if not any(code == each and words in text for each, text in texts)
        ]
        expect(f"{name}: {contradiction}", missed and {"missed": missed, "drawn": texts}, [])
    if not source["contradictions"]:
        expect(f"{name}: no findings", texts, [])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        product = Product(Path(sys.executable).with_name("techmap"), Path(scratch))
        product.run("migrate")
        product.run("import_stations", folder / "data/tr4-sections.csv")
        product.run("shell", "--command", ADD_USER)
        with product.serving(product.run("create_token", "service").strip()) as site:
            for name in WANTED:
                source = json.loads((folder / f"stations/{name}.json").read_text("utf-8"))
                load(site, source)
                check(site, name, source)


if __name__ == "__main__":
    main()
