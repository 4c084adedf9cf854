//! Finding what lies between a link and its line: an inner code, and NRZ-M.
//!
//! A receiver's own search finds the alignment, and with QPSK's turns it also covers the order and the inversion of the
//! polynomials. So one pass for each rate gives the bits, in which a link is then looked for as in any line.

use super::finding::{Coding, Finding};
use super::hints::{allows, Hints};
use super::link::{find_link, Markers};
use crate::code::Symbol;
use crate::link::inner::{InnerCode, InnerDecoder, InnerRate, InnerTaps, Search, Viterbi};
use crate::link::{Line, LineBits, LineFormat, LinkFrame, ModelReceiver};

/// The soft values that are decoded, and the fewer that hard bits get to show an inner code. Those show it sooner, and
/// most files of them have none.
pub const MOST_VALUES: usize = 1 << 20;
const HARD_TRIAL: usize = 1 << 15;
const CHUNK: usize = 1024;

/// The start of a line, as hard bits and as soft values.
pub struct Channel<'a> {
    bits: &'a LineBits,
    values: Vec<Symbol>,
    is_soft: bool,
}

impl<'a> Channel<'a> {
    /// `values` have [`InnerCode::USUAL_SOFT_BITS`].
    pub fn new(bits: &'a LineBits, values: Option<Vec<Symbol>>) -> Self {
        let clean = |bit: bool| code(InnerRate::Half, InnerTaps::PLAIN, false).clean(bit);
        let is_soft = values.is_some();
        Self {
            bits,
            values: values.unwrap_or_else(|| bits.bits_from(0).take(MOST_VALUES).map(clean).collect()),
            is_soft,
        }
    }

    /// The link that the line carries under an inner code or NRZ-M.
    pub fn find_link(&self, hints: &Hints, markers: Markers) -> Option<Finding> {
        let rates = InnerRate::ALL.into_iter().filter(|&rate| allows(hints.inner, rate));
        let taps = hints.inner_taps.unwrap_or(InnerTaps::PLAIN);
        let inners = [None].into_iter().filter(|_| hints.inner.is_none());
        let mut locks = 0;
        for inner in inners.chain(rates.map(|rate| Some(code(rate, taps, true)))) {
            // At rate 5/6 the search stops at the first of two alignments that fit, and a mirror makes it the other.
            let mirrors = [false, true]
                .into_iter()
                .take(1 + usize::from(inner.is_some_and(|inner| inner.rate == InnerRate::FiveSixths)));
            let codings =
                mirrors.flat_map(|mirrors| [false, true].map(|nrzm| (Coding { inner, nrzm }, mirrors)));
            let mut codings =
                codings.filter(|(coding, _)| *coding != Coding::default() && (coding.nrzm || !hints.nrzm));
            let found = codings.find_map(|(coding, mirrors)| {
                let bits = self.decode(coding, mirrors, hints)?;
                locks += usize::from(inner.is_some());
                self.confirm(find_link(&bits, hints, markers)?, coding, hints)
            });
            // Looking for any marker is slow, and a higher rate's decoder trusts the line only because it asks less.
            if found.is_some() || markers == Markers::Any && locks > 0 {
                return found;
            }
        }
        None
    }

    /// The bits under a `coding`, unless its decoder never trusts them.
    fn decode(&self, Coding { inner, nrzm }: Coding, mirrors: bool, hints: &Hints) -> Option<LineBits> {
        let (mut bits, mut was_locked) = (LineBits::default(), false);
        if let Some(inner) = inner {
            let mut decoder = InnerDecoder::new(Search::new(inner, Some(hints.marking().0), nrzm, 0));
            for (index, values) in self.values.chunks(CHUNK).enumerate() {
                let turned = |(&value, at): (&Symbol, usize)| {
                    if mirrors && at % 2 == 1 {
                        negated(value)
                    } else {
                        value
                    }
                };
                decoder.decode(&values.iter().zip(0..).map(turned).collect::<Vec<_>>(), &mut bits);
                decoder.note_frames();
                was_locked |= decoder.is_locked();
                (was_locked || self.is_soft || index * CHUNK < HARD_TRIAL).then_some(())?;
            }
            decoder.decode(&vec![0; decoder.flush_values()], &mut bits);
            was_locked.then_some(())?;
        }
        let levels = if inner.is_some() { &bits } else { self.bits };
        let mut changes = LineBits::default();
        levels.add_changes_to(&mut changes);
        Some(if nrzm { changes } else { bits })
    }

    /// `found` with the plainest flags under which a real receiver gives the most frames.
    fn confirm(&self, mut found: Finding, coding: Coding, hints: &Hints) -> Option<Finding> {
        let (link, settings) = (found.settings.link()?, &found.settings);
        let format = LineFormat::new(&link.with_line_bits(1), &settings.code, settings.depth, 0).ok()?;
        let inners = coding.inner.map_or(vec![None], |InnerCode { rate, .. }| {
            let usual = hints.inner_taps.unwrap_or(format.protocol.inner_taps(rate));
            // The Deep Space Network's order is the other that BPSK links have. A broadcast is always QPSK.
            let bpsk = [usual, InnerTaps::CCSDS.swapped()].map(|taps| code(rate, taps, false));
            let is_qpsk = hints.qpsk || format.protocol.marker().is_none();
            bpsk.into_iter().filter(|_| !is_qpsk).chain([code(rate, usual, true)]).map(Some).collect()
        });
        let receive = |inner: Option<InnerCode>| {
            let format = LineFormat { has_bursts: inner.is_some(), ..format.clone() };
            let mut receiver =
                ModelReceiver::new(&Line { format, nrzm: coding.nrzm, inner }, settings.dual_basis);
            let mut received = match inner {
                Some(inner) => receiver.receive(&self.values, inner.soft_bits),
                None => receiver.receive(&self.bits.symbols(0, self.bits.end() as usize, 1), 1),
            };
            received.extend(receiver.finish().0);
            received.retain(LinkFrame::is_good);
            (received, inner)
        };
        let (frames, inner) = inners.into_iter().map(receive).rev().max_by_key(|(frames, _)| frames.len())?;
        let (start, m) = (frames.first()?.source.start as usize, settings.code.m());
        (found.layout.skip, found.layout.bit_offset) = (start / m, start % m);
        found.layout.coding = Coding { inner, ..coding };
        found.counts.most_decode().then_some(found)
    }
}

fn code(rate: InnerRate, taps: InnerTaps, qpsk: bool) -> InnerCode {
    InnerCode {
        rate,
        taps,
        qpsk,
        soft_bits: InnerCode::USUAL_SOFT_BITS,
        beat_values: 1,
        viterbi: Viterbi::Parallel,
    }
}

/// Of a soft value in two's complement. The lowest becomes the highest.
fn negated(value: Symbol) -> Symbol {
    let count = 1 << InnerCode::USUAL_SOFT_BITS;
    if value == count / 2 {
        value - 1
    } else {
        (count - value) % count
    }
}
