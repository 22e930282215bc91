"""Lint the browser scripts with Biome, except those in unlinted-scripts.txt.

npx fetches Biome on first use. While there is no script to lint, neither it nor Node.js is needed.
"""

import subprocess
import sys
from pathlib import Path
from shutil import which

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BIOME = "@biomejs/biome@2.6.11"  # it depends only on its own binary, so this pins everything


def scripts_to_lint() -> list[str]:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.js", "*.mjs"]
    found = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    exempt = (HERE / "unlinted-scripts.txt").read_text("utf-8").splitlines()
    return sorted(name for name in set(found.split("\0")) - set(exempt) if (ROOT / name).is_file())


def main() -> int:
    scripts = scripts_to_lint()
    if not scripts:
        print("No browser script to lint.")
        return 0
    subprocess.run([sys.executable, ROOT / "deploy/bootstrap", "scripts"], check=True)
    if not which("npx"):
        sys.exit(f"Node.js and npm are needed to lint {', '.join(scripts)}.")
    options = ["--error-on-warnings", f"--config-path={HERE / 'biome.json'}"]
    return subprocess.run(["npx", "--yes", BIOME, "lint", *options, *scripts], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
