"""Faults from yosys's `mutate`, chosen and named by their source text, which outlasts line numbers."""

import hashlib
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

SELECTOR_BITS = 10
READ = (
    "read_verilog source.v; setattr -unset keep_hierarchy; "
    "prep -flatten -top core; opt_expr -mux_undef; opt_clean"
)


@dataclass(frozen=True)
class Mutant:
    """One bit of one port of a cell: stuck, inverted, or inverted by another bit."""

    cell: str
    fault: str
    command: str

    def __str__(self) -> str:
        return f"{self.cell}: {self.fault}"


def yosys(folder: Path, script: str) -> None:
    subprocess.run(
        ["yosys", "-q", "-w", "Treating .*undriven", "-p", script],
        cwd=folder,
        check=True,
    )


def quote(source: list[str], spans: str) -> str:
    """The longest piece of source that a cell's `src` attribute points at."""
    pieces = [""]
    for span in re.findall(r":(\d+)\.(\d+)-(\d+)\.(\d+)", spans):
        first, start, last, end = map(int, span)
        lines = source[first - 1 : last]
        if lines:
            lines[-1] = lines[-1][: end - 1]
            pieces.append(" ".join(" ".join(lines)[start - 1 :].split()))
    return max(pieces, key=len)


def candidates(folder: Path) -> list[Mutant]:
    """Every fault of `source.v` but those on the clock, and constants stuck at their own value."""
    yosys(folder, f"{READ}; write_json cells.json; mutate -list 0 -o faults.ys")
    source = (folder / "source.v").read_text().splitlines()
    module = json.loads((folder / "cells.json").read_text())["modules"]["core"]
    registers = set(re.findall(r"\breg +(?:\[\S+ )?(\w+)", "\n".join(source)))
    register_of = {
        bit: name
        for name, net in sorted(module["netnames"].items())
        if name.rpartition(".")[2] in registers
        for bit in net["bits"]
    }
    labels = {}
    for name, cell in module["cells"].items():
        instance = ".".join(re.findall(r"\bu_\w+", name)) or "core"
        if cell["type"] == "$dff":
            labels[name] = "reg " + register_of[cell["connections"]["Q"][0]]
        else:
            text = quote(source, cell["attributes"].get("src", ""))
            labels[name] = f"{instance} {cell['type']} `{text}`"
    mutants = []
    for line in (folder / "faults.ys").read_text().splitlines():
        command = re.split(" -wire | -src ", line)[0]
        words = command.split()
        flags = dict(zip(words[1::2], words[2::2]))
        port = module["cells"][flags["-cell"]]["connections"][flags["-port"]]
        changes_nothing = flags["-mode"] == f"const{port[int(flags['-portbit'])]}"
        if not flags["-port"].endswith("CLK") and not changes_nothing:
            fault = f"{flags['-port']}[{flags['-portbit']}] {flags['-mode']}"
            if "-ctrlbit" in flags:
                fault += f" by [{flags['-ctrlbit']}]"
            mutants.append(Mutant(labels[flags["-cell"]], fault, command))
    return mutants


def choose(folder: Path, count: int, seed: str, spared: str = "") -> list[Mutant]:
    """One fault in each of `count` cells, so that a wide data path does not crowd out the control.

    None is in the instance that is `spared`.
    """

    def rank(text: object) -> bytes:
        return hashlib.sha256(f"{seed} {text}".encode()).digest()

    by_cell: dict[str, Mutant] = {}
    for mutant in sorted(candidates(folder), key=rank):
        if mutant.cell.removeprefix("reg ").split()[0].split(".")[0] != spared:
            by_cell.setdefault(mutant.cell, mutant)
    return [by_cell[cell] for cell in sorted(by_cell, key=rank)[:count]]


def plant(folder: Path, mutants: list[Mutant]) -> None:
    """Writes `core.v`, whose input `mutant` turns on one of them, counting from 1."""
    commands = [
        f"{mutant.command} -ctrl mutant {SELECTOR_BITS} {number}"
        for number, mutant in enumerate(mutants, 1)
    ]
    (folder / "plant.ys").write_text("\n".join(commands) + "\n")
    yosys(folder, f"{READ}; script plant.ys; opt_clean; write_verilog -noattr core.v")
    # The faults that depend on another bit of the same port look like loops to Verilator.
    planted = folder / "core.v"
    planted.write_text("/* verilator lint_off UNOPTFLAT */\n" + planted.read_text())
