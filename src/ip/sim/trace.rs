//! A waveform of cores' ports.

use std::io::{self, Write};

use vcd::{IdCode, TimescaleUnit, Value, Writer};

use crate::ip::cores::Ports;

/// Half of the nominal clock period, in nanoseconds.
const HALF_PERIOD: u64 = 5;

/// Writes a VCD file with a scope for each core. It holds the ports alone, which keeps it small and quick.
pub struct Trace<W: Write> {
    writer: Writer<W>,
    /// For each core, each port's code in the file and its last value. The clock comes first.
    signals: Vec<Vec<(IdCode, Vec<Value>)>>,
    time: u64,
}

impl<W: Write> Trace<W> {
    pub fn new(file: W, cores: &[(&str, &Ports)]) -> io::Result<Self> {
        let (mut writer, mut signals) = (Writer::new(file), Vec::new());
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("rsfec")?;
        for (name, ports) in cores {
            writer.add_module(name)?;
            let declare = |port: &crate::ip::cores::PortValue| {
                Ok((writer.add_wire(port.bits.len() as u32, &port.name)?, Vec::new()))
            };
            signals.push(ports.values().iter().map(declare).collect::<io::Result<_>>()?);
            writer.upscope()?;
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.timestamp(0)?;
        Ok(Self { writer, signals, time: 0 })
    }

    /// Records what one core's ports hold in this cycle.
    pub fn sample(&mut self, core: usize, ports: &Ports) -> io::Result<()> {
        self.writer.change_scalar(self.signals[core][0].0, true)?;
        for ((code, last), port) in self.signals[core].iter_mut().zip(ports.values()).skip(1) {
            match &port.bits[..] {
                bits if bits == &last[..] => continue,
                [bit] => self.writer.change_scalar(*code, *bit)?,
                bits => self.writer.change_vector(*code, bits)?,
            }
            *last = port.bits;
        }
        Ok(())
    }

    pub fn end_cycle(&mut self) -> io::Result<()> {
        self.writer.timestamp(self.time + HALF_PERIOD)?;
        self.signals.iter().try_for_each(|core| self.writer.change_scalar(core[0].0, false))?;
        self.time += 2 * HALF_PERIOD;
        self.writer.timestamp(self.time)
    }
}
