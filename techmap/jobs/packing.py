"""An export's files on disk: each map's own, and the result made of them."""

import shutil
from zipfile import ZipFile

from django.utils import timezone

from stations.views.http import safe_filename
from techmap.atomic import whole_file
from techmap.jobs.lease import Lease
from techmap.jobs.models import ExportItem

OMISSIONS = "Не вошли в архив.txt"


def pack(lease: Lease) -> None:
    """Finish an export whose every station is settled."""
    export = lease.export
    items = list(export.items.select_related("station"))
    omitted = [item for item in items if item.state == ExportItem.State.OMITTED]
    files = {item.path(kind): name for item in items for kind, name in sorted(item.names.items())}
    if not files:
        lease.finish(
            error=omitted[0].problem if len(omitted) == 1 else "Не удалось выгрузить ни одной карты."
        )
        return
    if lost := [item.pk for item in items if not all(item.path(kind).exists() for kind in item.names)]:
        # As after restoring a backup, which has the rows but not these files.
        export.items.filter(pk__in=lost).update(state=ExportItem.State.PENDING, attempts=0, names={})
        lease.release()
        return

    with whole_file(export.path, parents=True) as result:
        if export.station and len(files) == 1:
            [(path, file_name)] = files.items()
            result.write(path.read_bytes())
        else:
            file_name = safe_filename(f"{timezone.localdate()} {export}.zip")
            with ZipFile(result, "w") as archive:  # both formats are compressed already
                for path, name in files.items():
                    archive.write(path, name)
                    lease.renew()
                if omitted:
                    archive.writestr(
                        OMISSIONS, "".join(f"{item}\r\n" for item in omitted).encode("utf-8-sig")
                    )
        lease.renew()
    lease.finish(file_name=file_name, size=export.path.stat().st_size)
    shutil.rmtree(export.folder / "maps", ignore_errors=True)
