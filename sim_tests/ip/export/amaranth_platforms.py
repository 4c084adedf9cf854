"""Elaborates the Amaranth component of `core` for real boards, whose `sync` domains have a reset or none."""

from amaranth.build import Platform
from amaranth.hdl import Elaboratable, Module, Signal
from amaranth_boards.arty_a7 import ArtyA7_35Platform
from amaranth_boards.cmod_a7 import CmodA7_35Platform
from amaranth_boards.icebreaker import ICEBreakerPlatform
from amaranth_boards.ulx3s import ULX3S_85F_Platform
from core_amaranth import Decoder


class Top(Elaboratable):
    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.core = core = Decoder()
        count = Signal(8)
        m.d.sync += count.eq(count + 1)
        m.d.comb += [core.i.payload.data.eq(count), core.i.valid.eq(1)]
        m.d.comb += core.o.ready.eq(1)
        m.d.comb += platform.request("led").o.eq(core.o.valid & core.o.payload.user[0])
        return m


for board in [
    ICEBreakerPlatform,
    ULX3S_85F_Platform,
    ArtyA7_35Platform,
    CmodA7_35Platform,
]:
    plan = board().build(Top(), do_build=False)
    assert "core.v" in plan.files, board
    plan.extract(board.__name__)
