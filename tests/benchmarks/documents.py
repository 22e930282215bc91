"""Уречье's map as DOCX and PDF, against python-docx and LibreOffice."""

from dataclasses import replace
from io import BytesIO
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from django.core.cache import caches
from django.test import Client
from django.urls import reverse

from stations.access import SYSTEM, Actor
from stations.models import Station
from techmap.accounts.models import User
from techmap.composer.composing.map import Map
from techmap.document import pdf
from techmap.document.docx import drawings, write_docx
from techmap.document.traversal import rebuild
from techmap.document.tree import Chart, Generated, Table, walk_blocks, walk_sections
from techmap.jobs.actions import export_division
from techmap.jobs.rendering import take_turn
from techmap.maps import printing
from techmap.maps.actions import drafts
from techmap.maps.printing import document_of
from techmap.maps.snapshots import snapshot_of
from techmap.site.demo import load_network, load_railway
from techmap.site.demo.graph import load_graph
from tests.benchmarks import baseline
from tests.benchmarks.harness import check, compare, heading, measure, show, summary
from tests.maps.life import approve, change

KINDS = ("docx", "pdf")
BATCH = 20  # one synthetic line, which lies in one division


def run():
    load_railway()
    load_graph(SYSTEM)
    station = Station.objects.get(esr="149003")
    snapshot, imprint = snapshot_of(station), printing.draft_imprint(station)
    document = document_of(Map(snapshot), imprint)
    blocks = [block for section in walk_sections(document.sections) for block in walk_blocks(section.blocks)]
    tables = sum(isinstance(block, Table | Chart) for block in blocks)
    print(f"{station.name}: {pdf.write_pdf(document).page_count} pages, {tables} tables and charts")

    python_docx, whole = _baseline(document)
    _docx_alone(snapshot, imprint, python_docx)
    _downloads(station, whole)
    _ten_times(document)
    _batches()


def _forget():
    caches["documents"].clear()
    pdf.clear_cache()
    drawings.clear_cache()


def _baseline(document):
    heading("Baseline")
    pictures, made = baseline.pictures_of(document), []
    first = show(
        "python-docx", measure(lambda: made.append(baseline.plain_docx(document, pictures)), repeat=3)
    )
    with TemporaryDirectory() as folder:
        baseline.convert(made[0], Path(folder))
        second = measure(lambda: baseline.convert(made[0], Path(folder)), repeat=3)
    return first, show("both", first + show("soffice --convert-to pdf", second))


def _docx_alone(snapshot, imprint, python_docx):
    def write():
        write_docx(document_of(Map(snapshot), imprint))

    heading("DOCX alone, from the snapshot to the bytes")
    show("composing, which is part of it", measure(lambda: Map(snapshot)))
    for label, before in (("drawings made afresh", _forget), ("drawings ready, as in the baseline", write)):
        compare("  / python-docx", show(label, measure(write, before=before)), python_docx, at_most=0.25)


def _downloads(station, whole):
    """Through the site's views, with its sign-in, rights and queries."""
    client, edits = Client(), count(1)
    client.force_login(User.objects.get(username="station"), "django.contrib.auth.backends.ModelBackend")

    def download(route="maps:draft-file", *arguments, kinds=KINDS):
        for kind in kinds:
            response = client.get(reverse(route, args=[station.esr, *arguments, kind]))
            assert response.getvalue().startswith({"docx": b"PK", "pdf": b"%PDF"}[kind])

    def edit_paragraph():
        drafts.save_section(SYSTEM, station, "shunting", f"<p>Маневры ведутся по плану № {next(edits)}.</p>")

    def edit_fact():  # changes tables in several parts, the scheme, and the appendix of calculations
        change(station, "tracks", "3", useful_length_m=str(900 + next(edits)))

    heading("Both files from a running server")
    first = show("the first time, with nothing cached", measure(download, repeat=3, before=_forget))
    compare("  / baseline", first, whole)
    for label, edit in (("after a paragraph's edit", edit_paragraph), ("after a fact's edit", edit_fact)):
        compare("  / baseline", show(label, measure(download, repeat=3, before=edit)), whole, at_most=0.7)
    compare("  / baseline", show("unchanged", measure(download, repeat=9)), whole, at_most=0.02)
    number = approve(station).number
    edition = show("an edition", measure(lambda: download("maps:edition-file", number), repeat=9))
    compare("  / baseline", edition, whole, at_most=0.02)


def _ten_times(document):
    def write(which):
        write_docx(which, pdf.write_pdf(which).pages)

    copies = (_copy(section, number) for number in range(10) for section in document.sections)
    long = replace(document, sections=tuple(copies))
    heading("Ten times the length, both files, nothing cached")
    short_cost = show("the map", measure(lambda: write(document), repeat=3, before=_forget))
    long_cost = show("ten copies of it", measure(lambda: write(long), repeat=1, before=_forget))
    compare("  / the map", long_cost, short_cost, at_most=12)


def _copy(section, number):
    """With keys, titles and drawings of its own, so that no cache serves one copy from another."""

    def redrawn(figure):
        return replace(figure, image=replace(figure.image, svg=figure.image.svg + " " * number))

    def renamed(block):
        if isinstance(block, Generated):
            return Generated(tuple(map(renamed, block.blocks)))
        if caption := getattr(block, "caption", None):
            return replace(block, caption=replace(caption, anchor=f"{caption.anchor}-{number}"))
        return block

    return replace(
        section,
        key=f"{section.key}-{number}",
        title=f"{section.title} ({number})",
        blocks=tuple(map(renamed, rebuild(section.blocks, figure=redrawn))),
        children=tuple(_copy(child, number) for child in section.children),
    )


def _batches():
    division = load_network(BATCH)[0].division
    actor = Actor.of(User.objects.get(username="service"))
    for formats in ("docx", "docx+pdf"):
        _forget()
        export, turns = export_division(actor, division, "drafts", formats), []
        while not export.finished_at:
            turns.append(measure(take_turn, repeat=1))
            export.refresh_from_db()
        maps = export.items.count()
        assert len(ZipFile(BytesIO(export.path.read_bytes())).namelist()) == maps * len(export.kinds)

        heading(f"A division's {maps} drafts as {formats}")
        total, half = show("the whole export", sum(turns[1:], turns[0])), (len(turns) + 1) // 2
        check("seconds a map", total.wall_s / maps)
        check("cores used", total.cpu_s / total.wall_s, at_least=1.5)
        growth = total.peak_mb / summary(turns[:half]).peak_mb
        check("peak memory / that of the first half", growth, at_most=1.1)
