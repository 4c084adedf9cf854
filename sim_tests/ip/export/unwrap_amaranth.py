"""Gives the Amaranth component of `core` its AXI4-Stream names back, as the module `outer`."""

import json
import sys
from pathlib import Path

import core_amaranth
from amaranth.back import rtlil
from amaranth.hdl import ClockDomain, Module, Signal, Value

manifest = json.loads(Path("core.json").read_text())
component = getattr(core_amaranth, manifest["kind"].title())()
top = Module()
top.domains.sync = domain = ClockDomain("sync", reset_less="--reset-less" in sys.argv)
top.submodules.component = component

reset = Signal() if domain.rst is None else domain.rst
members: dict[str, Value] = {"clk": domain.clk, "rst": reset}
for bus, side in [("s_axis", component.i), ("m_axis", component.o)]:
    members |= {f"{bus}_tvalid": side.valid, f"{bus}_tready": side.ready}
    for field, _ in side.payload.shape().as_shape():
        for name in [f"{bus}_t{field}", f"{bus}_{field}", field]:
            members[name] = side.payload[field]

ports = []
for port in manifest["ports"]:
    name = port["name"]
    inner = members[name] if name in members else getattr(component, name)
    assert len(inner) == port["width"], name
    outer = Signal(port["width"])
    top.d.comb += inner.eq(outer) if port["direction"] == "input" else outer.eq(inner)
    ports.append((name, outer, None))

Path("outer.il").write_text(rtlil.convert(top, name="outer", ports=ports))
