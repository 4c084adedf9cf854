"""A cocotb test of `outer`: sends the bytes of `in.bin`, and reads every CSR as a driver would."""

import json
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.runner import get_runner


async def access(dut: Any, address: int, value: int | None = None) -> int:
    dut.wb_adr.value, dut.wb_dat_w.value = address // 4, value or 0
    dut.wb_we.value = value is not None
    dut.wb_cyc.value = dut.wb_stb.value = 1
    await RisingEdge(dut.clk)
    while not dut.wb_ack.value:
        await RisingEdge(dut.clk)
    read = int(dut.wb_dat_r.value)
    dut.wb_cyc.value = dut.wb_stb.value = 0
    await ClockCycles(dut.clk, 10)
    return read


async def collect(dut: Any, frames: list[list[int]]) -> None:
    while True:
        await RisingEdge(dut.clk)
        if dut.m_axis_tvalid.value and dut.m_axis_tready.value:
            if dut.first.value:
                frames.append([])
            frames[-1].append(int(dut.m_axis_tdata.value))


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def send_and_read(dut: Any) -> None:
    registers = json.loads(Path("csr.json").read_text())["csr_registers"]
    for name in [
        "s_axis_tvalid",
        "s_axis_tlast",
        "wb_cyc",
        "wb_stb",
        "wb_cti",
        "wb_bte",
    ]:
        if hasattr(dut, name):
            getattr(dut, name).value = 0
    dut.wb_sel.value, dut.rst.value = 15, 1
    dut.m_axis_tready.value = not Path("stalled").exists()
    Clock(dut.clk, 10, unit="ns").start()
    await ClockCycles(dut.clk, 3)
    dut.rst.value = 0
    frames: list[list[int]] = []
    cocotb.start_soon(collect(dut, frames))
    await ClockCycles(dut.clk, 3)

    for byte in Path("in.bin").read_bytes():
        dut.s_axis_tdata.value, dut.s_axis_tvalid.value = byte, 1
        await RisingEdge(dut.clk)
    dut.s_axis_tvalid.value = 0
    await ClockCycles(dut.clk, 500)

    readings = []
    # A snapshot, then a clear, then a snapshot of the cleared counters.
    for commands in [[1], [2, 1]]:
        for command in commands:
            await access(dut, registers["fec_control"]["addr"], command)
        addresses = {name: entry["addr"] for name, entry in registers.items()}
        readings.append({name: await access(dut, at) for name, at in addresses.items()})
    Path("out.json").write_text(json.dumps({"frames": frames, "readings": readings}))


if __name__ == "__main__":
    runner = get_runner("icarus")
    sources = ["soc/gateware/outer.v", "core.v"]
    runner.build(sources=sources, hdl_toplevel="outer", timescale=("1ns", "1ps"))
    runner.test("litex_host", "outer", test_dir=".")
