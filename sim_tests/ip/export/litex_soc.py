"""Puts the LiteX module of `core` into an SoC, `outer`, whose pins are the core's streams and a Wishbone port."""

import json
from pathlib import Path

import core_litex
from litex.build.generic_platform import Pins
from litex.build.lattice import LatticeECP5Platform
from litex.soc.integration.builder import Builder
from litex.soc.integration.soc_core import SoCMini
from litex.soc.interconnect import wishbone
from migen import ClockDomain

manifest = json.loads(Path("core.json").read_text())
streams = {"sink": core_litex.SINK, "source": core_litex.SOURCE}
pins = [("clk", 1), ("rst", 1), ("first", 1)]
pins += [(port, width) for signals in streams.values() for _, port, width in signals]
bus = wishbone.Interface(data_width=32, address_width=32, addressing="word")
ios = [(name, 0, Pins(width)) for name, width in pins]
ios += bus.get_ios("wb")
platform = LatticeECP5Platform("LFE5U-85F-6BG381C", ios, toolchain="trellis")

soc = SoCMini(platform, clk_freq=int(1e6))
soc.cd_sys = ClockDomain("sys")
soc.comb += soc.cd_sys.clk.eq(platform.request("clk"))
soc.comb += soc.cd_sys.rst.eq(platform.request("rst"))
soc.bus.add_master("host", bus)
soc.comb += bus.connect_to_pads(platform.request("wb"), mode="slave")

soc.fec = getattr(core_litex, manifest["kind"].title())(platform)
inputs = {port["name"] for port in manifest["ports"] if port["direction"] == "input"}
for side, signals in streams.items():
    for field, port, _ in signals:
        inner, pin = getattr(getattr(soc.fec, side), field), platform.request(port)
        soc.comb += inner.eq(pin) if port in inputs else pin.eq(inner)
soc.comb += platform.request("first").eq(soc.fec.source.first)

builder = Builder(soc, output_dir="soc", compile_software=False, csr_json="csr.json")
builder.build(run=False, build_name="outer")
assert any(Path(source[0]).name == "core.v" for source in platform.sources)
