"""Word's equations as one line of text: «(a + b)/2», «t_пр», «√(x)»."""

from __future__ import annotations

import re

from techmap.document.docx.seal import M, W
from techmap.document.reading.archive import Element


def equation_text(node: Element) -> str:
    name = node.tag.rpartition("}")[2]

    def each(part: str) -> list[str]:
        return [equation_text(child) for child in node.iterfind(M + part)]

    def one(part: str) -> str:
        return "".join(each(part))

    def setting(part: str, default: str) -> str:
        found = node.find(f"{M}{name}Pr/{M}{part}")
        return default if found is None else found.get(f"{M}val", "")

    def scripts() -> str:
        pairs = (("_", one("sub") + one("lim")), ("^", one("sup")))
        return "".join(sign + _grouped(text) for sign, text in pairs if text)

    match name:
        case "t":
            return node.text or ""
        case "f":
            return f"{_grouped(one('num'))}/{_grouped(one('den'))}"
        case "sSub" | "sSup" | "sSubSup" | "limLow" | "limUpp":
            return one("e") + scripts()
        case "sPre":
            return scripts() + one("e")
        case "rad":
            return f"{f'[{degree}]' if (degree := one('deg')) else ''}√({one('e')})"
        case "d":
            return setting("begChr", "(") + setting("sepChr", "|").join(each("e")) + setting("endChr", ")")
        case "nary":
            return f"{setting('chr', '∫')}{scripts()} {one('e')}"
        case "func":
            return f"{one('fName')} {one('e')}"
        case "acc":
            return one("e") + setting("chr", "\u0302")
        case "mr":
            return ", ".join(each("e"))
        case "m" | "eqArr":
            return "; ".join(each("mr") + each("e"))
    return "".join(equation_text(child) for child in node if child.tag != f"{W}rPr")


def _grouped(text: str) -> str:
    return text if re.fullmatch(r"[\w,.]*|\([^()]*\)", text) else f"({text})"
