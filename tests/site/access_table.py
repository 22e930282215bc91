"""Who may use each route, written from the table of roles and not from the code.

A route has those who may read it and, if they differ, those who may write to it. Station routes are tried on
Уречье: ``station`` works there, and ``outsider`` at another station. ``dispatcher`` has its line, and
``stranger`` dispatches another. ``nobody`` has no role.
"""

from stations.tables.catalogue import FACT_TABLES
from techmap.calc import CALCULATORS

NONE = frozenset()
STAFF, SERVICE, ADMIN = {"station"}, {"service"}, {"admin"}
DISPATCHERS = SERVICE | {"dispatcher"}
DECIDERS = {"reviewer", "approver"}
VIEWERS = STAFF | SERVICE | DECIDERS
READERS = VIEWERS | {"reader"}
ANY_VIEWER, ANY_READER = VIEWERS | {"outsider"}, READERS | {"outsider"}
SIGNED_IN = ANY_READER | ADMIN | DISPATCHERS | {"stranger", "nobody"}
EVERYONE = SIGNED_IN | {"anonymous"}

_FACT_ROUTES = " ".join(f"{key} {key}-row" for key in FACT_TABLES)
_CALCULATORS = " ".join(CALCULATORS)

_TABLE = {
    "": [
        ("healthz", EVERYONE),
        ("home guide", SIGNED_IN),
        ("station-list", ANY_READER),
        ("station", READERS),
        ("status", ADMIN),
    ],
    "accounts:": [
        ("sign-in forgotten-password reset-password", EVERYONE),
        ("password", SIGNED_IN),
        ("sign-out", NONE, SIGNED_IN),
        ("users new-user user", ADMIN),
        ("issue-password revoke-role", NONE, ADMIN),
    ],
    "calculators:": [("index calculator", SIGNED_IN)],
    "stations:": [
        ("new import divisions railway-log new-line edit-line edit", SERVICE),
        ("export lines", ANY_VIEWER),
        ("line", ANY_VIEWER, SERVICE),
        ("facts", VIEWERS, STAFF | SERVICE),
        ("absent", NONE, STAFF | SERVICE),
        ("log", VIEWERS),
    ],
    "maps:": [
        ("editor section findings overrides adopted chart calculation", VIEWERS, STAFF),
        ("add reset keep rename remove pictures clean submit acknowledge restore reset-chart", NONE, STAFF),
        ("comment resolve", NONE, VIEWERS),
        ("presence hide show", NONE, STAFF),
        ("preview draft-file editions comparison acknowledgements-file calculations picture", VIEWERS),
        ("submission", VIEWERS),
        ("edition edition-file", READERS),
        ("register-paper", SERVICE),
        ("sample", NONE, SERVICE),
        ("norms", ANY_READER, SERVICE),
    ],
    "norms:": [
        ("found half-trips", ANY_READER, SERVICE),
        ("half-trips-source", NONE, SERVICE),
        ("confirmation", SERVICE),
    ],
    "intake:": [("word tray similar", STAFF), ("settle", NONE, STAFF)],
    "search:": [("results", ANY_READER)],
    "standard:": [
        (
            "index subsection inserts columns parts list chart preview changes updates history version",
            SERVICE,
        ),
        ("try-out move retire bring-back revert discard decide", NONE, SERVICE),
    ],
    "planning:": [
        ("dashboard file reminders", ANY_VIEWER),
        ("item", VIEWERS),
        ("spread order periods", SERVICE),
        ("cancel-order", NONE, SERVICE),
    ],
    "graphs:": [
        ("graph file", READERS | DISPATCHERS),
        ("draft draft-file table import", SERVICE),
        ("build publish withdraw", NONE, SERVICE),
    ],
    "forecasts:": [
        ("index", DISPATCHERS | {"stranger"}),
        ("line forecast settings table archive", DISPATCHERS),
        ("build correct undo", NONE, DISPATCHERS),
    ],
    "jobs:": [("exports", ANY_READER), ("export-file", STAFF), ("delete-export", NONE, STAFF)],
    "api:": [
        ("schema docs", EVERYONE, NONE),
        (f"tokens calculators calculator {_CALCULATORS}", SIGNED_IN),
        ("revoke-token", NONE, STAFF | ADMIN),
        ("stations", ANY_READER, SERVICE),
        ("station editions edition edition-file", READERS, SERVICE),
        ("lines line norms norms-row divisions divisions-row", ANY_READER, SERVICE),
        ("half-trip-norms half-trip-norms-source norms-confirmation", ANY_READER, SERVICE),
        ("norms-withdrawal", NONE, SERVICE),
        ("stops stops-row", ANY_VIEWER, SERVICE),
        ("plan-item orders", VIEWERS, SERVICE),
        ("log periods", SERVICE),
        (f"table {_FACT_ROUTES}", VIEWERS, STAFF | SERVICE),
        ("draft sections section overrides adopted operations submissions acknowledgements", VIEWERS, STAFF),
        ("reset keep pictures import withdraw restore explanation hidden", NONE, STAFF),
        (
            "station-log tables draft-file picture charts results result comments submission comparison",
            VIEWERS,
        ),
        ("inserts review", VIEWERS),
        ("resolve", NONE, VIEWERS),
        ("agree", NONE, {"reviewer"}),
        ("return", NONE, DECIDERS),
        ("approve", NONE, {"approver"}),
        ("paper move responsible order spread", NONE, SERVICE),
        ("checks", VIEWERS, STAFF | SERVICE | {"reviewer"}),
        ("plan", ANY_VIEWER),
        ("graphs", ANY_READER | DISPATCHERS | {"stranger"}),
        ("graph graph-file", READERS | DISPATCHERS, SERVICE),
        ("forecasts forecast forecast-graph forecast-corrections forecast-undo", DISPATCHERS),
        ("forecast-trains forecast-calls forecast-windows forecast-warnings", DISPATCHERS),
        ("forecast-calendar forecast-run-times forecast-summer", DISPATCHERS),
        ("graph-draft graph-trains graph-calls graph-runs graph-special-tracks graph-settings", SERVICE),
    ],
}

#: For each route's name: those who may read, and those who may write.
ACCESS = {
    prefix + name: (people[0], people[-1])
    for prefix, groups in _TABLE.items()
    for names, *people in groups
    for name in names.split()
}
