"""Whatever the file, the reader gives a result that can be stored, or a refusal in Russian."""

import re
from copy import deepcopy
from random import Random

import pytest
from lxml import etree

from techmap.document.reading import WordFileError, blocks_of, read_docx
from techmap.document.richtext import read_html, to_html
from techmap.document.traversal import text_of
from tests.document import word_files as w

ODD_VALUES = ("", "0", "-1", "9", "64", "99999999999999999999", "restart", "continue", "end", "٣", "%9%1")


def stored(data):
    return read_html(to_html(blocks_of(read_docx(data).pieces)))


def read_or_refused(data):
    try:
        stored(data)
    except WordFileError as refusal:
        assert re.fullmatch(r"[А-Я].{8,}\.", str(refusal))
        return False
    return True


@pytest.mark.parametrize("seed", range(40))
def test_every_word_of_a_generated_file_arrives_once(seed):
    data, words = w.random_file(Random(seed))
    assert sorted(re.findall(r"слово\d+", text_of(stored(data)))) == sorted(words)


def test_spoilt_bytes():
    random, outcomes = Random(1), set()
    for _ in range(400):
        data = bytearray(w.random_file(random, 3)[0])
        for _ in range(random.randint(1, 4)):
            start = random.randrange(len(data))
            data[start : start + random.choice((1, 1, 1, 50))] = random.randbytes(1)
        outcomes.add(read_or_refused(bytes(data)))
    assert outcomes == {True, False}


def test_spoilt_markup():
    random, results = Random(2), 0
    for _ in range(300):
        parts = w.unzipped(w.random_file(random, 6)[0])
        name = random.choice(["word/document.xml"] * 6 + [each for each in parts if "media" not in each])
        root = etree.fromstring(parts[name])
        for _ in range(random.randint(1, 12)):
            nodes = list(root.iter())
            node, other = random.choice(nodes), random.choice(nodes)
            match random.randrange(4):
                case 0 if node is not root:
                    node.getparent().remove(node)
                case 1:
                    node.append(deepcopy(other))
                case 2:
                    node.tag = other.tag
                case _:
                    for each in random.sample(nodes, len(nodes) // 5):
                        each.attrib.update(dict.fromkeys(each.attrib, random.choice(ODD_VALUES)))
        results += read_or_refused(w.zipped(parts | {name: etree.tostring(root)}))
    assert results > 150
