"""Drives core.v with cocotbext-axi, pausing both sides at random, and checks it against reedsolo.

Run it in a folder that holds core.v and core.json.
"""

import json
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotb_tools.runner import get_results, get_runner
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource
from reedsolo import ReedSolomonError, RSCodec, gf_mult_noLUT

FRAMES = 20
FOLDER = Path(__file__).resolve().parent
CORE = json.loads((FOLDER / "core.json").read_text())
PARITY = CORE["n"] - CORE["k"]
SYMBOLS = 1 << CORE["m"]
FAILED = 1
COUNT_SHIFT = 2


@dataclass
class Case:
    sent: AxiStreamFrame
    symbols: list[int]
    status: int | None


def reference() -> RSCodec:
    beta = 1
    for _ in range(CORE["root_step"]):
        beta = gf_mult_noLUT(beta, 2, CORE["poly"], SYMBOLS)
    return RSCodec(
        PARITY,
        nsize=SYMBOLS - 1,
        fcr=CORE["first_root"],
        prim=CORE["poly"],
        generator=beta,
        c_exp=CORE["m"],
    )


def decoder_case(codec: RSCodec, word: list[int]) -> Case:
    erasures = random.randint(0, PARITY) if CORE["erasures"] else 0
    limit = (PARITY - erasures) // 2
    errors = random.choice([0, random.randint(0, limit), limit, limit + 1])
    places = random.sample(range(len(word)), erasures + errors)
    erased = places[:erasures]
    for place in places:
        word[place] ^= random.randrange(1, SYMBOLS)

    # The bus model takes tuser per symbol, and drives one value for the beat.
    lanes = CORE["lanes"]
    flags = [
        sum(1 << place % lanes for place in erased if place // lanes == at // lanes)
        for at in range(len(word))
    ]
    sent = AxiStreamFrame(word, tuser=flags)
    try:
        nearest = list(codec.decode(word, erase_pos=list(erased))[1])
    except ReedSolomonError:
        return Case(sent, word, FAILED)
    changed = {at for at, symbol in enumerate(word) if symbol != nearest[at]}
    if len(changed - set(erased)) > limit:
        return Case(sent, word, FAILED)
    return Case(sent, nearest, len(changed) << COUNT_SHIFT)


def random_case(codec: RSCodec) -> Case:
    length = random.randint(1, CORE["k"]) if CORE["variable_length"] else CORE["k"]
    message = [random.randrange(SYMBOLS) for _ in range(length)]
    word = list(codec.encode(message))
    if CORE["kind"] == "encoder":
        return Case(AxiStreamFrame(message), word, None)
    return decoder_case(codec, word)


def pauses() -> Iterator[bool]:
    """Stretches of full rate, of light pausing and of heavy pausing."""
    while True:
        chance = random.choice([0.0, 0.3, 0.8])
        yield from (random.random() < chance for _ in range(40))


@cocotb.test(timeout_time=200_000, timeout_unit="step")
async def frames_match_reedsolo(dut: Any) -> None:
    dut.rst.value = 1
    Clock(dut.clk, 2, "step").start(start_high=False)
    await ClockCycles(dut.clk, 2)
    # Without tkeep, the bus model has to be told the size of a symbol.
    size = {} if CORE["variable_length"] else {"byte_size": CORE["m"]}
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, **size)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk)
    source.set_pause_generator(pauses())
    sink.set_pause_generator(pauses())
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0

    codec = reference()
    cases = [random_case(codec) for _ in range(FRAMES)]
    for case in cases:
        await source.send(case.sent)
    for case in cases:
        frame = await sink.recv()
        assert list(frame.tdata) == case.symbols
        assert frame.tuser == case.status
    await ClockCycles(dut.clk, CORE["latency"] + 50)
    assert sink.empty() and sink.idle()


def main() -> int:
    runner = get_runner("icarus")
    runner.build(sources=[FOLDER / "core.v"], hdl_toplevel="core")
    results = runner.test(test_module="bus_model", hdl_toplevel="core", seed=1)
    return 0 if get_results(results) == (1, 0) else 1


if __name__ == "__main__":
    sys.exit(main())
