"""Proves with ABC that a mutant behaves like the core that it came from."""

import json
import subprocess
from pathlib import Path

from mutants import SELECTOR_BITS, yosys

# Induction over equal signals. It has no time limit, so a busy machine gives the same answers.
PROOF = "&get; &lcorr; &scorr; &scorr -F 3"


def observer(folder: Path) -> str:
    """The core as its user sees it: reset in its first cycle, and a beat only while it is offered."""
    ports = json.loads((folder / "core.json").read_text())["ports"]
    ports.append({"name": "mutant", "direction": "input", "width": SELECTOR_BITS})
    header, connections = [], []
    body: list[str] = []
    for port in ports:
        name, bits = port["name"], f"[{port['width'] - 1}:0]"
        header.append(f"{port['direction']} {bits} {name}")
        if port["direction"] == "input":
            source = "rst || !started" if name == "rst" else name
            connections.append(f".{name}({source})")
            continue
        shown = "started"
        if name.startswith("m_axis"):
            shown += " && raw_m_axis_tvalid"
        body.insert(0, f"wire {bits} raw_{name};")
        body.append(f"assign {name} = {shown} ? raw_{name} : 0;")
        connections.append(f".{name}(raw_{name})")
    return f"""module observer ({", ".join(header)});
        reg started = 0;
        always @(posedge clk) started <= 1;
        {" ".join(body)}
        core core ({", ".join(connections)});
    endmodule"""


def prepare(folder: Path) -> None:
    """Writes the planted core as gates. Its power-up values become inputs, which a miter shares."""
    (folder / "observer.v").write_text(observer(folder))
    yosys(
        folder,
        "read_verilog core.v observer.v; prep -flatten -top observer; memory_map; setundef -undriven -zero; "
        "opt -fast -keepdc -nodffe -nosdff; techmap; setundef -zero; aigmap; opt_clean -purge; "
        "write_aiger -zinit -symbols all.aig",
    )


def is_equivalent(folder: Path, number: int) -> bool:
    """Whether the outputs are proved equal for ever, from any power-up state and for any input."""
    script = ""
    for name, value in [("sound", 0), ("mutant", number)]:
        ties = (f"cof mutant[{bit}] {value >> bit & 1}" for bit in range(SELECTOR_BITS))
        script += f"read all.aig; logic; {'; '.join(ties)}; strash; write {name}.aig; "
    script += f"miter -n sound.aig mutant.aig; {PROOF}; &w miter{number}.aig"
    subprocess.check_output(["yosys-abc", "-c", script], cwd=folder)
    # No latches, one output and no gates are left, and that output is the constant 0.
    header, output, _ = (folder / f"miter{number}.aig").read_bytes().split(b"\n", 2)
    return header.split()[3:] == [b"0", b"1", b"0"] and output == b"0"
