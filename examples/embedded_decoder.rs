//! A RustHDL design of one's own that holds a decoder: a DVB receiver's back end that counts lost packets.
//!
//! Run it with `cargo run --example embedded_decoder`. With a path as its argument, it also writes its Verilog.

use rsfec::{Code, Core, Kind, Options};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct Receiver {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub byte_in: Signal<In, Bits<8>>,
    pub valid_in: Signal<In, Bit>,
    pub byte_out: Signal<Out, Bits<8>>,
    pub valid_out: Signal<Out, Bit>,
    pub lost_packets: Signal<Out, Bits<16>>,
    decoder: Core,
    lost: DFF<Bits<16>>,
}

impl Receiver {
    pub fn new() -> rsfec::Result<Self> {
        let mut options = Options::default();
        options.strip_parity = true;
        Ok(Self {
            clock: Signal::default(),
            reset: Signal::default(),
            byte_in: Signal::default(),
            valid_in: Signal::default(),
            byte_out: Signal::default(),
            valid_out: Signal::default(),
            lost_packets: Signal::default(),
            decoder: Core::new(Kind::Decoder, &Code::preset("dvb")?, &options)?,
            lost: DFF::default(),
        })
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, lost);
        self.decoder.clk.next = self.clock.val();
        self.decoder.rst.next = self.reset.val();
        self.decoder.s_axis_tdata[0].next = bit_cast::<16, 8>(self.byte_in.val());
        self.decoder.s_axis_tvalid.next = self.valid_in.val();
        // Packets are all of full length, and the output never waits, so the input never has to.
        self.decoder.s_axis_tlast.next = false;
        self.decoder.m_axis_tready.next = true;
        self.byte_out.next = self.decoder.m_axis_tdata[0].val().get_bits::<8>(0);
        self.valid_out.next = self.decoder.m_axis_tvalid.val();
        if self.valid_out.val() & self.decoder.m_axis_tlast.val() & self.decoder.m_axis_tuser.val().get_bit(0)
        {
            self.lost.d.next = self.lost.q.val() + 1;
        }
        self.lost_packets.next = self.lost.q.val();
    }
}

/// Sends `bytes`, and returns what comes out and the number of packets lost.
pub fn receive(receiver: &mut Receiver, bytes: &[u8]) -> (Vec<u8>, usize) {
    let mut output = Vec::new();
    // The first cycle is the reset, and the last ones let the decoder finish.
    for cycle in 0..=bytes.len() + receiver.decoder.latency() + 188 {
        let byte = cycle.checked_sub(1).and_then(|index| bytes.get(index));
        receiver.reset.next = cycle == 0;
        receiver.valid_in.next = byte.is_some();
        receiver.byte_in.next = byte.copied().unwrap_or(0).to_bits();
        for level in [false, true] {
            receiver.clock.next = level.into();
            assert!(simulate(receiver, 100));
        }
        if receiver.valid_out.val() {
            output.push(receiver.byte_out.val().to_u8());
        }
    }
    (output, receiver.lost_packets.val().index())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut receiver = Receiver::new()?;
    receiver.connect_all();
    if let Some(path) = std::env::args_os().nth(1) {
        std::fs::write(path, generate_verilog(&receiver))?;
    }

    // All zeros is a codeword. The first packet gets 8 errors, which DVB corrects, and the second gets 9.
    let mut bytes = [0; 2 * 204];
    bytes[100..108].fill(0xff);
    bytes[304..313].fill(0xff);
    let (output, lost) = receive(&mut receiver, &bytes);
    let wrong: Vec<usize> =
        output.chunks(188).map(|packet| packet.iter().filter(|&&byte| byte != 0).count()).collect();
    println!("wrong bytes left in each packet: {wrong:?}; packets lost: {lost}");
    Ok(())
}
