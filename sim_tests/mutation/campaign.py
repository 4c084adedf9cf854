"""Runs mutants of small cores against libfec. A survivor needs a proof, or a reason in cores.toml."""

import argparse
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

import equivalence
import mutants

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
WORDS = 4000
FATES = ["killed", "equivalent", "explained", "UNEXPLAINED"]


def run_core(
    core: dict[str, Any], folder: Path, options: argparse.Namespace
) -> Counter[str]:
    """Prints each survivor, and counts the fates."""
    rsfec = [options.rsfec] if options.rsfec else ["cargo", "run", "--quiet", "--"]
    generate = [*rsfec, "gen", *core["flags"].split(), "--name", "core", "--out"]
    subprocess.check_output([*generate, folder], cwd=ROOT)
    (folder / "core.v").rename(folder / "source.v")
    # The cores share most of their cells, so each needs a seed of its own.
    seed = f"{options.seed} {core['flags']}"
    chosen = mutants.choose(folder, options.each or core["mutants"], seed)
    mutants.plant(folder, chosen)

    words = core.get("words", WORDS) if options.words is None else options.words
    bench = [str(ROOT / "scripts/cosim"), "core.v", "--words", str(words)]
    bench += ["--mutants", str(len(chosen))]
    sound, *results = subprocess.check_output(bench, cwd=folder, text=True).splitlines()
    if sound != "survived":
        sys.exit(f"{core['flags']} fails without a fault: {sound}")

    equivalence.prepare(folder)
    fates: Counter[str] = Counter()
    for number, (mutant, result) in enumerate(zip(chosen, results, strict=True), 1):
        if result != "survived":
            fate = "killed"
        elif str(mutant) in core.get("survivors", {}):
            fate = "explained"
        elif equivalence.is_equivalent(folder, number):
            fate = "equivalent"
        else:
            fate = "UNEXPLAINED"
        fates[fate] += 1
        if fate != "killed":
            print(f"    {fate}: {mutant}", flush=True)
    return fates


def summary(fates: Counter[str]) -> str:
    counts = ", ".join(f"{fates[fate]} {fate.lower()}" for fate in FATES)
    return f"{fates.total()} mutants: {counts}"


def main() -> int:
    cores = tomllib.loads((HERE / "cores.toml").read_text())
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    add = parser.add_argument
    add("--core", action="append", choices=cores, help="only this core; may repeat")
    add("--each", type=int, help="mutants of each core, instead of its own number")
    add("--seed", type=int, default=1, help="chooses the mutants (default 1)")
    add("--words", type=int, help="words for a mutant, instead of its core's number")
    add("--rsfec", type=Path, help="the program, instead of `cargo run`")
    options = parser.parse_args()
    if not 0 < (1 if options.each is None else options.each) < 2**mutants.SELECTOR_BITS:
        parser.error(f"--each must be from 1 to {2**mutants.SELECTOR_BITS - 1}")
    options.rsfec = options.rsfec and options.rsfec.resolve()

    total: Counter[str] = Counter()
    for name in options.core or cores:
        print(f"{name}: {cores[name]['flags']}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            fates = run_core(cores[name], Path(folder), options)
        print(f"    {summary(fates)}", flush=True)
        total += fates
    print(summary(total))
    return 1 if total["UNEXPLAINED"] else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (FileNotFoundError, subprocess.CalledProcessError) as error:
        print(f"{error}\nscripts/install-tools --all has the tools", file=sys.stderr)
        sys.exit(2)
