"""What ``migrate`` does with a release's default outline and norms."""

from collections.abc import Callable

from django.db import transaction

from stations.access import SYSTEM
from techmap.composer.norms import NORM_SETS, TEXTBOOK, NormSet
from techmap.composer.outline.merging import Merge
from techmap.composer.outline.structure import Content, Outline
from techmap.maps import norm_tables, norms, outline_versions
from techmap.maps.models import RELEASE_NOTE, OutlineVersion
from techmap.maps.upgrading import install_defaults
from techmap.standard import updates, validation, working_copy

NOTE = f"{RELEASE_NOTE}. Обновлено то, чего служба перевозок не меняла."


@transaction.atomic
def upgrade() -> list[str]:
    """Take whatever the traffic service never changed. Returns what to tell the administrator."""
    install_defaults()
    outline_versions.lock()
    report = []
    if version := _upgrade_outline():
        report.append(f"Типовая карта обновлена: опубликована версия {version.number}.")
    if count := norms.take_new_defaults():
        report.append(f"Обновлены учебные значения норм: {count}.")
    if count := updates.count():
        report.append(f"Ждут решения службы перевозок («Типовая карта» → «Обновления»): {count}.")
    return report


def _upgrade_outline() -> OutlineVersion | None:
    """The working copy is merged apart, so that its unpublished edits are neither published nor lost."""
    merge, published, copy = updates.merge(), outline_versions.current(), working_copy.outline()
    version, merged = None, _merged(merge, published.content)
    if merged != published.content:
        fields = outline_versions.stored_fields(Outline(merged))
        version = OutlineVersion(**fields, note=NOTE, is_from_release=True)
        outline_versions.publish(SYSTEM, version)
        _unconfirm_new_times(published, Outline(merged))
    if copy.number is None:
        working_copy.store(_merged(merge, copy.content))
    updates.settle()
    return version


def _unconfirm_new_times(before: Outline, after: Outline) -> None:
    """The service's source cannot stand for minutes that a release has brought since."""
    source, seen = norm_tables.stored("charts").source, norm_tables.chart_times(before)
    if source != TEXTBOOK and any(row not in seen for row in norm_tables.chart_times(after)):
        norm_tables.store("charts", NormSet())
        SYSTEM.log(
            None, f"{NORM_SETS['charts']}: источник", source, TEXTBOOK, RELEASE_NOTE, code="norms.changed"
        )


def _merged(merge: Merge, site: Content) -> Content:
    """News that would clash with the service's edits elsewhere is left for the service to decide on."""
    waiting = merge.untouched(site)
    if not waiting:
        return site
    is_sound = _no_worse_than(site)
    if is_sound(whole := merge.take(site, waiting)):
        return whole
    subjects = list(dict.fromkeys(piece.subject for piece in waiting))
    for subject in subjects * 2:  # one that is taken may make room for an earlier one
        if is_sound(tried := merge.take(site, [piece for piece in waiting if piece.subject == subject])):
            site = tried
    return site


def _no_worse_than(site: Content) -> Callable[[Content], bool]:
    def faults(content: Content) -> int:
        return len(list(validation.faults(Outline(content))))

    allowed = faults(site)
    return lambda content: faults(content) <= allowed
