"""A script: SVG drawings with their widths in pixels come on the standard input, and PNG files go out.

It imports nothing of ours, so that it starts in a few hundredths of a second.
"""

import pickle
import sys

import resvg_py


def main() -> None:
    files = [
        resvg_py.svg_to_bytes(
            svg_string=svg, width=width_px, dpi=96, background="#ffffff", font_family="Liberation Serif"
        )
        for svg, width_px in pickle.load(sys.stdin.buffer)
    ]
    pickle.dump(list(map(bytes, files)), sys.stdout.buffer)


if __name__ == "__main__":
    main()
