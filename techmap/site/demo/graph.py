"""A made-up train graph for the demo's single-track line, entered as the traffic service would."""

from stations.access import Actor
from stations.models import Line
from techmap.graphs import actions
from techmap.graphs.tables import Inputs
from techmap.site.demo import profiles


def load_graph(actor: Actor) -> None:
    source = profiles.read("graph")
    line = Line.objects.get(code=source["line"])
    inputs = Inputs(line)
    trains, calls = [], []
    for group in source["trains"]:
        for number, ready in group["ready"].items():
            trains.append({"number": str(number), "category": group["category"], "ready": ready})
            calls += [
                {"number": str(number), "station": station, "stop_min": minutes}
                for station, minutes in group.get("stops", {}).items()
            ]
    names = ("number", "station", "stop_min", "arrival", "departure")
    for number, timetable in source["timetables"].items():
        calls += [dict(zip(names, (number, *cells), strict=True)) for cells in timetable]
    runs = [
        {"id": row["id"]}
        | {
            f"{kind}_{way}_min": times[place]
            for kind, times in source["runs"].items()
            for way in ("odd", "even")
        }
        for place, row in enumerate(inputs.rows("runs"))
    ]
    for key, rows in {
        "settings": [source["settings"]],
        "runs": runs,
        "trains": trains,
        "calls": calls,
    }.items():
        actions.save_table(actor, line, key, rows)
    actions.build(actor, line)
    actions.publish(actor, line)
