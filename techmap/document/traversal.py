"""Reading and rebuilding the tree without caring how its blocks are nested."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from techmap.document.tree import (
    Block,
    Field,
    Figure,
    Gap,
    Generated,
    Inline,
    ItemList,
    Paragraph,
    Row,
    Table,
    plain_text,
    walk_blocks,
)

__all__ = ["gaps_in", "paragraphs", "rebuild", "text_of"]


def rebuild(
    blocks: Iterable[Block],
    field: Callable[[Field], Inline] = lambda field: field,
    figure: Callable[[Figure], Block] = lambda figure: figure,
) -> tuple[Block, ...]:
    """The same blocks with every field and figure passed through a function, in reading order."""

    def rows(lines: Iterable[Row]) -> tuple[Row, ...]:
        return tuple(
            replace(row, cells=tuple(replace(c, blocks=rebuild(c.blocks, field, figure)) for c in row.cells))
            for row in lines
        )

    def one(block: Block) -> Block:
        match block:
            case Paragraph():
                return replace(
                    block, content=tuple(field(i) if isinstance(i, Field) else i for i in block.content)
                )
            case ItemList():
                return replace(block, items=tuple(rebuild(item, field, figure) for item in block.items))
            case Generated():
                return Generated(rebuild(block.blocks, field, figure))
            case Table():
                return replace(block, header=rows(block.header), rows=rows(block.rows))
            case Figure():
                return figure(block)
        return block

    return tuple(map(one, blocks))


def paragraphs(blocks: Iterable[Block]) -> Iterator[Paragraph]:
    return (block for block in walk_blocks(blocks) if isinstance(block, Paragraph))


def text_of(blocks: Iterable[Block], separator: str = "\n") -> str:
    return separator.join(plain_text(paragraph.content) for paragraph in paragraphs(blocks))


def gaps_in(blocks: Iterable[Block]) -> list[Gap]:
    """Each missing fact once."""
    inlines = (inline for paragraph in paragraphs(blocks) for inline in paragraph.content)
    flat = (
        item for inline in inlines for item in (inline.content if isinstance(inline, Field) else [inline])
    )
    return list(dict.fromkeys(item for item in flat if isinstance(item, Gap)))
