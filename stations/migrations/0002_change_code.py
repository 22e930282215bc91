from django.apps.registry import Apps
from django.db import migrations, models

#: Release 0.1.0 logged prose alone. Where its opening words tell the kind of entry, the entry gets its code.
OPENINGS = {
    "Загружены демонстрационные данные": "demo.loaded",
    "Станция внесена в реестр": "station.added",
    "Начат проект карты": "draft.started",
    "Текст: ": "draft.text",
    "Добавлен подраздел": "draft.subsection_added",
    "Название подраздела": "draft.subsection_renamed",
    "Удален подраздел ": "draft.subsection_removed",
    "Загружена карта из Word": "draft.imported",
    "Замечание: ": "comment.added",
    "Замечание снято": "comment.resolved",
    "Карта отправлена на согласование": "submission.sent",
    "Карта согласована": "submission.agreed",
    "Карта возвращена на доработку": "submission.returned",
    "Карта отозвана": "submission.withdrawn",
    "Утверждена редакция № ": "submission.approved",
    "Учтена карта, утвержденная на бумаге": "edition.on_paper",
    "Ознакомление с редакцией № ": "edition.acknowledged",
    "Указание службы перевозок, срок ": "plan.order_given",
    "Указание отменено": "plan.order_cancelled",
    "Редакция № ": "plan.checked",
    "Срок по плану": "plan.date_moved",
    "Ответственный по плану": "plan.assigned",
    "Опубликована типовая карта": "outline.published",
}


def give_codes(apps: Apps, schema_editor: object) -> None:
    entries = apps.get_model("stations", "Change").objects
    for opening, code in OPENINGS.items():
        entries.filter(code="", subject__startswith=opening).update(code=code)


class Migration(migrations.Migration):
    dependencies = [("stations", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="change",
            name="code",
            field=models.CharField(
                blank=True, help_text="The kind of entry; programs match on this alone.", max_length=60
            ),
        ),
        migrations.RunPython(give_codes, migrations.RunPython.noop),
    ]
