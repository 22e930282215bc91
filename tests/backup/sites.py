"""Looking at a whole site without the code under test, and spoiling archives."""

import io
import json
from zipfile import ZipFile

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from PIL import Image

TRANSIENT = ("sessions.", "axes.", "search.", "jobs.export", "jobs.pulse", "planning.reprint")


def run(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output, stderr=output)
    return output.getvalue()


def records():
    return {
        model._meta.label_lower: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
        if not model._meta.label_lower.startswith(TRANSIENT)
    }


def stored_files():
    return {path.name: path.read_bytes() for path in settings.FILES_DIR.glob("*/*")}


def start_afresh():
    """As after `techmap migrate` in a new data folder."""
    run("flush", "--no-input")
    settings.FILES_DIR = settings.FILES_DIR.with_name(f"{settings.FILES_DIR.name}-next")


def picture():
    output = io.BytesIO()
    Image.new("RGB", (40, 30), "navy").save(output, "PNG")
    return output.getvalue()


def rewrite(path, change):
    """``change`` gets the members by name, and the manifest, and alters them in place."""
    with ZipFile(path) as source:
        members = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    with ZipFile(path, "w") as target:
        for name, data in (members | {"manifest.json": json.dumps(manifest)}).items():
            target.writestr(name, data)
