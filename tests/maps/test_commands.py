from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from stations.models import Station
from techmap.maps.models import Draft

PARTS = (
    "Эксплуатационная и техническая характеристика железнодорожной станции",
    "Организационная структура и оперативное управление эксплуатационной работой",
    "Технология работы с грузовыми поездами",
    "Технология пропуска и обработки поездов для перевозки пассажиров",
    "Организация работы с местными вагонами",
    "Особенности технологии работы в зимних условиях",
    "Технология организации грузовой и коммерческой работы",
    "Порядок обслуживания пассажиров",
    "Порядок учета и отчетности",
)


@pytest.fixture
def bare(db):
    return Station.objects.create(esr="141707", name="Крупки")


def run(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


def test_a_bare_station_gets_nine_parts_with_gaps(bare, tmp_path):
    assert "создан" in run("create_map", "141707")
    run("export_map", "141707", "--format", "html", "-o", tmp_path / "map.html")
    text = (tmp_path / "map.html").read_text().replace("\xa0", " ")
    assert [part for part in PARTS if part not in text] == []
    assert "таблица «Пути»" in text


def test_a_second_create_keeps_the_draft(bare):
    run("create_map", "141707")
    Draft.objects.get().texts.create(key="general", html="<p>Свой текст</p>")
    assert "уже начат" in run("create_map", "141707")
    assert Draft.objects.get().texts.get().html == "<p>Свой текст</p>"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["141708"], "онтрольн"),
        (["140210"], "нет станции"),
        (["141707", "--edition", "3"], "нет редакции № 3"),
        (["141707"], "create_map 141707"),
    ],
)
def test_export_names_what_is_wrong(bare, tmp_path, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        run("export_map", *arguments, "--format", "docx", "-o", tmp_path / "map.docx")
    assert not (tmp_path / "map.docx").exists()


def test_export_into_a_missing_folder(bare, tmp_path):
    run("create_map", "141707")
    with pytest.raises(CommandError, match="Не удалось записать"):
        run("export_map", "141707", "--format", "html", "-o", tmp_path / "none" / "map.html")
