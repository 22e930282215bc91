"""A subsection's text: the standard wording, the station's own, or one after the other."""

from collections.abc import Iterable

from stations.schema.table import fingerprint
from techmap.composer.outline import wording
from techmap.composer.outline.structure import Subsection
from techmap.composer.outline.vocabulary import Words
from techmap.document.richtext import to_html
from techmap.document.traversal import rebuild
from techmap.document.tree import Block, Field, Gap, Inline, Paragraph


def standard_text(subsection: Subsection, words: Words) -> tuple[Block, ...]:
    if subsection.retired:
        return ()
    applies = wording.decide(subsection.applies, words)
    if isinstance(applies, Gap):
        return (Paragraph((Field(wording.UNDECIDED + subsection.applies, (applies,)),)),)
    return wording.render(subsection.text if applies else subsection.absent, words)


def without_values(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """Text as it is stored and compared: a field keeps its name alone, so it follows the facts."""
    return rebuild(blocks, field=lambda field: Field(field.name))


def with_values(blocks: Iterable[Block], words: Words) -> tuple[Block, ...]:
    def fill(field: Field) -> Inline:
        if not field.name.startswith(wording.UNDECIDED):
            return words.value(field.name)
        # The station saved its text while a condition was undecided, so the text holds that gap's field.
        # When the facts decide the condition, the field prints nothing.
        truth = wording.decide(field.name.removeprefix(wording.UNDECIDED), words)
        return Field(field.name, (truth,) if isinstance(truth, Gap) else ())

    filled = rebuild(blocks, field=fill)
    return tuple(block for block in filled if not _prints_nothing(block))


def _prints_nothing(block: Block) -> bool:
    return isinstance(block, Paragraph) and all(isinstance(i, Field) and not i.content for i in block.content)


def wording_mark(standard: Iterable[Block]) -> str:
    """Tells later whether the standard wording has changed since a station replaced it."""
    return fingerprint(to_html(without_values(standard)))
