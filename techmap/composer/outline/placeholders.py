"""Every value that standard wording may name."""

from techmap.composer.outline.phrases import people, place, work
from techmap.composer.outline.reading import Read, definitions
from techmap.composer.snapshot import Snapshot

APPENDIX_LETTERS = "АБВГДЕЖИКЛМНПРСТУФХЦШЩЭЮЯ"


def appendix_letter(index: int) -> str:
    return APPENDIX_LETTERS[index : index + 1] or str(index + 1)


def _in_appendix(show: str) -> Read:
    """Without a letter, if the outline has no appendix that prints this insert."""

    def read(snapshot: Snapshot) -> str:
        kept = {text["key"] for text in snapshot.data.texts}
        for part in (part for part in snapshot.outline.parts if part.kind == "appendix"):
            printed = [each for each in part.subsections if not each.retired or each.key in kept]
            for index, appendix in enumerate(printed):
                if not appendix.retired and any(insert.show == show for insert in appendix.inserts):
                    return f"в приложении {appendix_letter(index)}"
        return "в приложении"

    return read


_APPENDICES = definitions(
    ("в_приложении_со_схемой", "Где схема станции: «в приложении А»", _in_appendix("scheme")),
    ("в_приложении_с_расчетами", "Где ход расчетов: «в приложении Б»", _in_appendix("working")),
    ("в_приложении_с_документами", "Где перечень документов: «в приложении В»", _in_appendix("documents")),
)
DEFINITIONS = place.DEFINITIONS | people.DEFINITIONS | work.DEFINITIONS | _APPENDICES


def reader(name: str) -> Read | None:
    if post := people.POST.fullmatch(name):
        return people.posts(post[1])
    return DEFINITIONS[name].read if name in DEFINITIONS else people.IN_CASES.get(name)
