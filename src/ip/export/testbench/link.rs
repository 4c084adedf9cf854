//! The testbench of a receiver, a transmitter or a Viterbi decoder.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::beats::{lanes_of, one, status, Beat, Layout};
use crate::code::Symbol;
use crate::hdl::Bus;
use crate::ip::cores::{Kind, Plan};
use crate::ip::export::template::fill;
use crate::link::inner::{InnerCode, InnerEncoder, ViterbiModel};
use crate::link::{Line, LineBits, LinkFrame, ModelReceiver, ModelTransmitter};

/// Frames, beside those that a link needs to lock and to empty itself.
const FRAMES: usize = 7;
/// Channel bits that are a whole number of periods at every rate of an inner code.
const WHOLE_PERIODS: u64 = 24;

/// The texts of the testbench, its stimulus and its expected output. `wiring` declares and connects the core.
pub fn texts(plan: &Plan, line: &Line, name: &str, wiring: &[(&str, &str)]) -> [String; 3] {
    let (random, format) = (&mut ChaCha8Rng::seed_from_u64(1), &line.format);
    let count = FRAMES * format.group() + format.protocol.fillers().concat().len();
    let longest = format.message_length();
    let message = |index| {
        let lengths = [longest, 1, longest / 2];
        let length = if format.protocol.has_any_length() { lengths[index % lengths.len()] } else { longest };
        (0..length).map(|_| random.gen_range(0..1 << format.code.m())).collect()
    };
    let messages: Vec<Vec<Symbol>> = (0..count).map(message).collect();
    let (mut transmitter, mut sent) =
        (ModelTransmitter::new(line, plan.options().dual_basis), LineBits::default());
    messages.iter().for_each(|message| transmitter.send(message, &mut sent));
    if plan.kind() == Kind::Transmitter {
        let inputs = messages.iter().map(|message| message_beats(plan, message)).collect();
        return render(
            plan,
            [inputs, vec![line_beats("m_axis_tdata", &line.sent_beat(), &sent)]],
            name,
            wiring,
        );
    }
    let (values, mut received) = (damaged(line, &sent, random), LineBits::default());
    let mut receiver = ModelReceiver::new(line, plan.options().dual_basis);
    let (frames, ending) = (receiver.receive(&values, line.value_bits()), receiver.end());
    received.extend(&values, line.value_bits());
    ending.close(&mut received);
    let outputs = [frames, ending.frames, ending.cut_frames]
        .concat()
        .iter()
        .map(|frame| frame_beats(plan, frame))
        .collect();
    render(plan, [vec![line_beats("s_axis_tdata", &line.received_beat(), &received)], outputs], name, wiring)
}

/// The same for a Viterbi decoder, which gets random bits through noise.
pub fn viterbi_texts(plan: &Plan, inner: &InnerCode, name: &str, wiring: &[(&str, &str)]) -> [String; 3] {
    let (random, mut encoder, mut sent) =
        (&mut ChaCha8Rng::seed_from_u64(1), InnerEncoder::new(inner), LineBits::default());
    let steps = 12 * inner.traceback();
    (0..steps + 8).for_each(|_| encoder.encode(random.gen(), &mut sent));
    let noisy = |bit: bool| {
        if random.gen_bool(0.02) {
            random.gen_range(0..1 << inner.soft_bits)
        } else {
            inner.clean(bit)
        }
    };
    let values: Vec<Symbol> = sent
        .bits_from(0)
        .take(inner.rate.channel_bits(steps as u64).next_multiple_of(2) as usize)
        .map(noisy)
        .collect();
    let (mut model, mut received, mut decoded) =
        (ViterbiModel::new(inner), LineBits::default(), LineBits::default());
    model.decode(&values, &mut decoded);
    decoded.truncate(inner.bits_out_after(model.steps()));
    received.extend(&values, inner.soft_bits);
    let ports = plan.ports();
    let inputs = line_beats("s_axis_tdata", ports.s_axis.tdata.shape(), &received);
    render(
        plan,
        [vec![inputs], vec![line_beats("m_axis_tdata", ports.m_axis.tdata.shape(), &decoded)]],
        name,
        wiring,
    )
}

pub fn render(
    plan: &Plan,
    [inputs, outputs]: [Vec<Vec<Beat>>; 2],
    name: &str,
    wiring: &[(&str, &str)],
) -> [String; 3] {
    let alarm = if plan.kind() == Kind::Receiver && plan.line().is_some() { "overflow" } else { "1'b0" };
    let beats_in = |frames: &Vec<Vec<Beat>>| frames.iter().map(Vec::len).sum::<usize>().to_string();
    let values = [
        ("NAME", name),
        ("IN_BEATS", &beats_in(&inputs)),
        ("OUT_BEATS", &beats_in(&outputs)),
        ("SPACING", &plan.cycles_per_line_beat().to_string()),
        ("QUIET_CYCLES", &(plan.latency() + 4 * plan.cycles_per_frame() + 100).to_string()),
        ("OVERFLOW", alarm),
        ("SINK", if plan.ports().m_axis.can_stall() { "taking" } else { "1'b1" }),
    ];
    [
        fill(include_str!("link.v.in"), &[&values, wiring].concat()),
        Layout::new(plan, true).render(&inputs),
        Layout::new(plan, false).render(&outputs),
    ]
}

/// The line behind some noise and inverted, with a few wrong bits in each frame. It slips three frames from its end.
fn damaged(line: &Line, sent: &LineBits, random: &mut impl Rng) -> Vec<Symbol> {
    let (format, period) = (&line.format, line.channel_bits(line.format.period() as u64));
    // The search for another alignment of an inner code could take longer than the frames last.
    let (lead, lost) = if line.inner.is_some() { (2 * WHOLE_PERIODS, WHOLE_PERIODS) } else { (43, 1) };
    let slip = sent.end().saturating_sub(3 * period + period / 2);
    let error_rate = (format.code.t() * format.depth) as f64 / (3 * period) as f64;
    let mut bits: Vec<bool> = (0..lead).map(|_| random.gen()).collect();
    let kept = sent.bits_from(0).zip(1..).filter(|(_, end)| !(slip..slip + lost).contains(end));
    bits.extend(kept.map(|(bit, _)| bit == random.gen_bool(error_rate)));
    bits.into_iter().map(|bit| line.clean(bit)).collect()
}

/// The whole beats of `line`, for a port of this `shape`.
fn line_beats(port: &'static str, shape: &Bus, line: &LineBits) -> Vec<Beat> {
    let lanes =
        |beat: u64| line.symbols(beat * shape.bits() as u64, shape.lanes(), shape.bits() / shape.lanes());
    let beat = |beat| Beat::from([(port, lanes(beat).into_iter().map(|lane| Some(lane.into())).collect())]);
    (0..line.end() / shape.bits() as u64).map(beat).collect()
}

fn message_beats(plan: &Plan, message: &[Symbol]) -> Vec<Beat> {
    let count = message.len().div_ceil(plan.options().lanes);
    let beat = |beat| {
        Beat::from([
            ("s_axis_tdata", lanes_of(plan, beat, message.len(), |at| Some(message[at].into()))),
            ("s_axis_tkeep", one(true)),
            ("s_axis_tlast", one(beat + 1 == count)),
        ])
    };
    (0..count).map(beat).collect()
}

fn frame_beats(plan: &Plan, LinkFrame { message, words, misframed, .. }: &LinkFrame) -> Vec<Beat> {
    let count = message.len().div_ceil(plan.options().lanes);
    let word_status = |word: &Option<usize>| Some(status(word.is_none(), *misframed, word.unwrap_or(0)));
    let beat = |beat| {
        Beat::from([
            ("m_axis_tdata", lanes_of(plan, beat, message.len(), |at| Some(message[at].into()))),
            ("m_axis_tkeep", lanes_of(plan, beat, message.len(), |_| Some(u128::MAX))),
            ("m_axis_tuser", one(status(words.contains(&None), *misframed, words.iter().flatten().sum()))),
            ("m_axis_word_status", words.iter().map(word_status).collect()),
            ("m_axis_tlast", one(beat + 1 == count)),
        ])
    };
    (0..count).map(beat).collect()
}
