"""Makes ``releases/VERSION.zip``, which every later version must restore:

    python -m tests.backup.make_release [FILE]

Run it once a release's last migration is in. A released version's file is never made again;
name another file to try the script.
"""

import os
import sys
from copy import deepcopy
from datetime import date
from importlib.metadata import version
from pathlib import Path

import django


def shortened(outline):
    """A map of a few pages keeps the edition's real files small."""
    outline = deepcopy(outline)
    for part in outline["parts"]:
        kept = [each for each in part["subsections"] if each["key"] in ("general", "tracks")]
        part["subsections"] = kept or [{**part["subsections"][0], "inserts": []}]
    return outline


def fill():
    from django.contrib.auth.hashers import make_password
    from django.utils import timezone

    from stations.access import Actor
    from stations.models import Station
    from stations.schema.table import fingerprint
    from techmap.accounts.models import User
    from techmap.forecasts import actions as forecasts
    from techmap.forecasts.models import Forecast
    from techmap.maps.actions import approval, drafts, editions
    from techmap.maps.models import OutlineVersion
    from techmap.planning import actions as plan
    from techmap.planning.refresh import sweep
    from techmap.site.demo import load_railway
    from techmap.site.demo.forecast import load_forecast
    from techmap.site.demo.graph import load_graph
    from tests.backup.sites import picture

    def publish(number, content):
        values = {"content": content, "digest": fingerprint(content), "published_at": timezone.now()}
        OutlineVersion.objects.update_or_create(number=number, defaults=values)

    whole = OutlineVersion.objects.get().content
    publish(1, shortened(whole))
    load_railway()
    User.objects.update(password=make_password(None))
    actors = {user.username: Actor.of(user) for user in User.objects.all()}
    station, today = Station.objects.get(esr="149003"), timezone.localdate()

    load_graph(actors["service"])
    load_forecast(actors["dispatcher"])
    shift = {"kind": "shift", "train": "2003", "by_min": 7}
    forecasts.correct(actors["dispatcher"], Forecast.objects.get(), shift)

    address = drafts.add_picture(actors["station"], station, picture())
    html = f'<p>Текст первой редакции.</p><figure><img src="{address}"></figure>'
    drafts.save_section(actors["station"], station, "tracks", html)
    submission = approval.submit(actors["station"], station)
    editions.add_comment(actors["reviewer"], station, "tracks", "Замечание к путям.")
    approval.agree(actors["reviewer"], station, submission.pk)
    editions.acknowledge(
        actors["station"], approval.approve(actors["approver"], station, submission.pk, today)
    )
    approval.register_paper_edition(
        actors["service"], Station.objects.get(esr="149022"), date(2024, 3, 1), ""
    )

    publish(2, whole)
    drafts.save_section(actors["station"], station, "shunting", "<p>Текст проекта после утверждения.</p>")
    plan.give_order(actors["service"], [station], "Указание из копии.", today)
    sweep(today)


def main():
    own = Path(__file__).with_name("releases") / f"{version('techmap')}.zip"
    if (path := Path(sys.argv[1]) if sys.argv[1:] else own).exists():
        sys.exit(f"{path} exists already.")
    os.environ |= {"DJANGO_SETTINGS_MODULE": "tests.settings", "TECHMAP_TEST_DATABASE_URL": ""}
    django.setup()  # these settings make a data folder for one run
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
    fill()
    call_command("backup", path)


if __name__ == "__main__":
    main()
