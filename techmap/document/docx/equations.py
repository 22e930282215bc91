"""Formulas as Office Math, which Word's equation editor can change."""

from __future__ import annotations

import re
from html import escape

from techmap.calc.notation import Brackets, Literal, Math, Operator, Power, Ratio, Run, Symbol
from techmap.document.docx.markup import FONTS
from techmap.document.layout.formulas import power_base
from techmap.document.layout.typography import typeset

_MATH_FONT = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'
# LibreOffice reads an equation as source in its own language, where other signs may mean something else.
_NATIVE_SIGNS = frozenset("+−-·×=≈<>≤≥")


def equation(math: Math) -> str:
    return f"<m:oMath>{_omml(math)}</m:oMath>"


def _omml(math: Math) -> str:
    match math:
        case Symbol(letter, index):
            base = _native(letter) if len(letter) == 1 and letter.isalpha() else _text(letter, "<w:i/>")
            return f"<m:sSub><m:e>{base}</m:e><m:sub>{_text(index)}</m:sub></m:sSub>" if index else base
        case Literal(text):
            # LibreOffice does not centre a numerator that starts with text, so a number is written as one.
            pieces = enumerate(re.split(r"([0-9]+(?:,[0-9]+)?)", typeset(text)))
            return "".join(_native(piece) if n % 2 else _text(piece) for n, piece in pieces if piece)
        case Operator(sign):
            return _text(f" {sign} ")
        case Ratio(numerator, denominator):
            return f"<m:f><m:num>{_omml(numerator)}</m:num><m:den>{_omml(denominator)}</m:den></m:f>"
        case Power(_, exponent):
            return f"<m:sSup><m:e>{_omml(power_base(math))}</m:e><m:sup>{_omml(exponent)}</m:sup></m:sSup>"
        case Brackets(content):
            return f"<m:d><m:e>{_omml(content)}</m:e></m:d>"
        case Run(parts):
            return "".join(_part(parts, index) for index in range(len(parts)))


def _part(parts: tuple[Math, ...], index: int) -> str:
    """A sign is an operator only between two operands; LibreOffice marks one left hanging as an error."""
    part = parts[index]
    between = 0 < index < len(parts) - 1 and not isinstance(parts[index - 1], Operator)
    if isinstance(part, Operator) and part.sign in _NATIVE_SIGNS and between:
        return _native(part.sign)
    return _omml(part)


def _native(text: str) -> str:
    return f"<m:r><w:rPr>{_MATH_FONT}</w:rPr><m:t>{escape(text)}</m:t></m:r>"


def _text(text: str, properties: str = "") -> str:
    """Normal text, which keeps its spaces and is not read as a product of variables."""
    return (
        f"<m:r><m:rPr><m:nor/></m:rPr><w:rPr>{FONTS}{properties}</w:rPr>"
        f'<m:t xml:space="preserve">{escape(typeset(text), quote=False)}</m:t></m:r>'
    )
