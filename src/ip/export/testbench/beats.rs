//! Frames as the values of ports, beat by beat, and those as `$readmemh` text.

use std::borrow::Borrow;
use std::collections::HashMap;

use super::scenario::Frame;
use crate::codec::framing::status::FLAG_BITS;
use crate::ip::cores::Plan;

/// The lanes of each port that carries a beat, lane 0 first. `None` is a lane that may hold anything.
/// Ports that the core lacks are ignored.
pub type Beat = HashMap<&'static str, Vec<Option<u128>>>;

pub fn one(value: impl Into<u128>) -> Vec<Option<u128>> {
    vec![Some(value.into())]
}

pub fn status(failed: bool, misframed: bool, changed: usize) -> u128 {
    (changed << FLAG_BITS | usize::from(misframed) << 1 | usize::from(failed)) as u128
}

/// The lanes of one `beat` of a frame of `length` symbols: `value` of their positions, then zeros.
pub fn lanes_of(
    plan: &Plan,
    beat: usize,
    length: usize,
    value: impl Fn(usize) -> Option<u128>,
) -> Vec<Option<u128>> {
    let lanes = plan.options().lanes;
    (beat * lanes..(beat + 1) * lanes)
        .map(|position| if position < length { value(position) } else { Some(0) })
        .collect()
}

pub fn input<'a>(plan: &'a Plan, frame: &'a Frame) -> impl ExactSizeIterator<Item = Beat> + 'a {
    let length = frame.input.len();
    let count = length.div_ceil(plan.options().lanes);
    let beat = move |beat| {
        // These are read at the first beat only, so later beats show something else.
        let at_first = |value: u128| Some(if beat == 0 { value } else { !value });
        Beat::from([
            ("s_axis_tdata", lanes_of(plan, beat, length, |at| Some(frame.input[at].into()))),
            ("s_axis_tkeep", lanes_of(plan, beat, length, |_| Some(u128::MAX))),
            ("s_axis_tuser", lanes_of(plan, beat, length, |at| Some(frame.erased.contains(&at).into()))),
            ("s_axis_tid", vec![at_first(frame.id)]),
            ("s_axis_tlast", one(beat + 1 == count)),
            ("parity", vec![at_first(frame.parity as u128)]),
            ("bypass", vec![at_first(frame.bypass.into())]),
            ("generator", frame.generator.iter().map(|&term| at_first(term.into())).collect()),
        ])
    };
    (0..count).map(beat)
}

pub fn output<'a>(plan: &'a Plan, frame: &'a Frame) -> impl ExactSizeIterator<Item = Beat> + 'a {
    let strips = plan.options().strip_parity && !frame.misframed;
    let stripped = if strips { (frame.parity - plan.options().puncture) * plan.depth() } else { 0 };
    let symbols = if frame.bypass { &frame.input } else { &frame.output };
    let length = frame.output.len() - stripped;
    let count = length.div_ceil(plan.options().lanes);
    let status = move |failed: bool, changed: usize| status(failed, frame.misframed, changed);
    let whole_status = status(frame.verdicts.contains(&None), frame.verdicts.iter().flatten().sum());
    let word_statuses =
        frame.verdicts.iter().map(move |verdict| status(verdict.is_none(), verdict.unwrap_or(0)));
    let shows_words = plan.ports().values().iter().any(|port| port.name == "m_axis_word_status");
    let shown_words = if shows_words { plan.depth() } else { 0 };
    let may_garble =
        plan.options().cut_through && plan.decoder().is_some() && !frame.misframed && !frame.bypass;
    let symbol =
        move |at: usize| (!may_garble || frame.verdicts[at % plan.depth()].is_some()).then(|| symbols[at]);
    let beat = move |beat| {
        let once_known = |status: u128| (!plan.options().cut_through || beat + 1 == count).then_some(status);
        Beat::from([
            ("m_axis_tdata", lanes_of(plan, beat, length, |at| symbol(at).map(u128::from))),
            (
                "m_axis_error",
                lanes_of(plan, beat, length, |at| Some((symbol(at)? ^ frame.input.get(at)?).into())),
            ),
            ("m_axis_tkeep", lanes_of(plan, beat, length, |_| Some(u128::MAX))),
            ("m_axis_tuser", vec![once_known(whole_status)]),
            ("m_axis_word_status", word_statuses.clone().take(shown_words).map(once_known).collect()),
            ("m_axis_tid", one(frame.id)),
            ("m_axis_tlast", one(beat + 1 == count)),
        ])
    };
    (0..count).map(beat)
}

/// How one side's ports share a memory word: the first in the top bits, each in whole hex digits.
pub struct Layout {
    ports: Vec<(String, usize)>,
    is_input: bool,
}

impl Layout {
    pub fn new(plan: &Plan, is_input: bool) -> Self {
        let ports = plan.ports().values().into_iter();
        let ports = ports.filter(|port| port.is_input == is_input && port.is_payload());
        Self { ports: ports.map(|port| (port.name, port.bits.len())).collect(), is_input }
    }

    pub fn bits(&self) -> usize {
        self.ports.iter().map(|(_, width)| width.next_multiple_of(4)).sum()
    }

    /// Each port, and its part of the word as a Verilog range.
    pub fn slices(&self) -> impl Iterator<Item = (&str, String)> {
        self.ports.iter().scan(self.bits(), |low, (name, width)| {
            *low -= width.next_multiple_of(4);
            Some((name.as_str(), format!("[{}:{low}]", *low + width - 1)))
        })
    }

    /// A line for each beat. An output's value is followed by a mask of the bits that are checked.
    pub fn render(
        &self,
        frames: impl IntoIterator<Item = impl IntoIterator<Item = impl Borrow<Beat>>>,
    ) -> String {
        let names: Vec<_> = self.ports.iter().map(|(name, _)| name.as_str()).collect();
        let mask_note = if self.is_input { "" } else { "; then a mask of the bits that are checked" };
        let mut text = format!("// A beat on each line: {}{mask_note}\n", names.join(", "));
        for (index, frame) in frames.into_iter().enumerate() {
            text += &format!("// frame {index}\n");
            for beat in frame {
                text += &self.word(beat.borrow(), |lane| lane.unwrap_or(0));
                if !self.is_input {
                    text += " ";
                    text += &self.word(beat.borrow(), |lane| lane.map_or(0, |_| u128::MAX));
                }
                text += "\n";
            }
        }
        text
    }

    fn word(&self, beat: &Beat, value: fn(Option<u128>) -> u128) -> String {
        let port = |(name, width): &(String, usize)| {
            let lanes = &beat[name.as_str()];
            let lane_bits = width / lanes.len();
            let bit = |at: usize| value(lanes[at / lane_bits]) >> (at % lane_bits) & 1;
            let digit =
                |low: usize| (low..(low + 4).min(*width)).map(|at| bit(at) << (at - low)).sum::<u128>();
            (0..*width).step_by(4).rev().map(|low| format!("{:x}", digit(low))).collect::<String>()
        };
        self.ports.iter().map(port).collect::<Vec<_>>().join("_")
    }
}
