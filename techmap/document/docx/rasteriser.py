"""A script: SVG drawings with their sizes in pixels come on the standard input, and PNG files go out.

It imports nothing of ours, so that it starts in a few hundredths of a second.
"""

import pickle
import sys

from resvg import render, usvg

_WHITE = (255, 255, 255, 255)


def _png(svg: str, size_px: tuple[int, int], options: usvg.Options) -> bytes:
    tree = usvg.Tree.from_str(svg, options)
    across, down = (wanted / own for wanted, own in zip(size_px, tree.int_size(), strict=True))
    return bytes(render(tree, (across, 0, 0, 0, down, 0), bg_size=size_px, bg_color=_WHITE))


def main() -> None:
    options = usvg.Options.default()
    options.font_family = "Liberation Serif"
    options.load_system_fonts()
    files = [_png(svg, size_px, options) for svg, size_px in pickle.load(sys.stdin.buffer)]
    pickle.dump(files, sys.stdout.buffer)


if __name__ == "__main__":
    main()
