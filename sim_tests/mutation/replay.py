"""Runs mutants of a folder's `core.v` against its `trace`. link/mutation.rs writes both."""

import subprocess
import sys
from pathlib import Path

import mutants

ROOT = Path(__file__).resolve().parent.parent.parent


def main(folder: Path, count: int, seed: str) -> None:
    """Prints a line for each mutant, which starts with `killed` or `survived`."""
    (folder / "core.v").rename(folder / "source.v")
    # The Reed-Solomon decoder inside a receiver has a campaign of its own.
    chosen = mutants.choose(folder, count, seed, spared="u_decoder")
    mutants.plant(folder, chosen)
    bench = [str(ROOT / "scripts/cosim"), "core.v", "--replay", "trace"]
    bench += ["--mutants", str(len(chosen))]
    sound, *results = subprocess.check_output(bench, cwd=folder, text=True).splitlines()
    if sound != "survived":
        sys.exit(f"the core fails without a fault: {sound}")
    for mutant, result in zip(chosen, results, strict=True):
        print(f"{'survived' if result == 'survived' else 'killed'}: {mutant}")


if __name__ == "__main__":
    main(Path.cwd(), int(sys.argv[1]), sys.argv[2])
