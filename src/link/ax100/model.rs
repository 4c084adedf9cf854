//! Both ends of an AX100's link, in software.

use super::format::{
    header, EARLY_BITS, HALF_BITS, HEADER_BITS, LEAD_BITS, LONGEST, MARKER, NEARLY_LONGEST, PARITY,
    REPAIRABLE, SCRAMBLER,
};
use crate::code::model::{add_to, FrameCodec};
use crate::code::Symbol;
use crate::link::bits::LineBits;
use crate::link::frame::{LinkFrame, LinkState, Source};
use crate::link::marker::Tolerances;
use crate::link::protocol::{LineFormat, Reception, Transmission};
use crate::link::slips::{Signs, Suspicion};

pub struct Ax100Transmission {
    codec: FrameCodec,
    sequence: Vec<Symbol>,
}

impl Ax100Transmission {
    pub fn new(codec: FrameCodec) -> Self {
        Self { codec, sequence: SCRAMBLER.symbols(LONGEST, 8) }
    }
}

impl Transmission for Ax100Transmission {
    fn send(&mut self, message: &[Symbol], errors: &[Symbol], line: &mut LineBits) {
        let mut word = self.codec.encode(message);
        add_to(&mut word, errors);
        add_to(&mut word, &self.sequence);
        line.push(MARKER.value(), MARKER.bits());
        line.push(header(word.len() as u32).into(), HEADER_BITS);
        line.extend(&word, 8);
    }
}

/// A word that a marker and a header have announced.
#[derive(Clone, Copy)]
struct Word {
    start: u64,
    length: usize,
    inverted: bool,
    /// Its marker was clear, or in its place.
    firm: bool,
    /// Its header had wrong bits.
    repaired: bool,
    /// A clear marker came shortly before the next one's place.
    early: bool,
}

impl Word {
    fn end(&self) -> u64 {
        self.start + 8 * self.length as u64
    }

    /// Where the next word would start.
    fn due(&self) -> u64 {
        self.end() + LEAD_BITS as u64
    }
}

pub struct Ax100Reception {
    codec: FrameCodec,
    sequence: Vec<Symbol>,
    signs: Signs,
    tolerances: Tolerances,
    /// Headers that end at or before this position have been looked for.
    position: u64,
    current: Option<Word>,
    /// Frames since the last one of which only the start came.
    missing: usize,
    locked: bool,
    state: LinkState,
}

/// Whether the bits in a header's place are one byte repeated.
fn is_fill(header: u32) -> bool {
    header >> 8 == header & 0xffff
}

/// The length that a header gives, and its wrong bits, if a word can have that length.
fn read_header(bits: u32) -> Option<(usize, usize)> {
    let mut distances =
        (0..1 << HALF_BITS).map(|data| (data as usize & 0xff, (header(data) ^ bits).count_ones() as usize));
    distances.find(|&(_, wrong)| wrong <= REPAIRABLE).filter(|&(length, _)| length > PARITY)
}

impl Ax100Reception {
    pub fn new(format: &LineFormat, codec: FrameCodec) -> Self {
        Self {
            codec,
            sequence: SCRAMBLER.symbols(LONGEST, 8),
            signs: Signs::new(Some(SCRAMBLER), format),
            tolerances: MARKER.tolerances(),
            position: 0,
            current: None,
            missing: 0,
            locked: false,
            state: LinkState::default(),
        }
    }

    /// Moves on by a bit, and gives the frame that this settles.
    fn step(&mut self, line: &LineBits) -> Option<LinkFrame> {
        self.position += 1;
        let bits = line.before(self.position);
        let wrong = [false, true].map(|inverted| MARKER.wrong_digits(bits >> HEADER_BITS, inverted));
        let Some(word) = self.current.take_if(|word| word.due() == self.position) else {
            self.watch(bits, wrong);
            return None;
        };
        let [closed, flipped] = [word.inverted, !word.inverted]
            .map(|inverted| wrong[usize::from(inverted)] <= self.tolerances.expected);
        let frame = self.judge(word, closed, flipped, line);
        self.watch(bits, wrong);
        self.current.iter_mut().for_each(|next| next.firm |= closed);
        let follows = closed && self.current.is_some();
        self.state.lock_losses += usize::from(std::mem::replace(&mut self.locked, follows) && !follows);
        if word.firm || closed {
            self.state.inverted = word.inverted;
        }
        frame
    }

    /// Looks at the `bits` that end here, whose marker has so many `wrong` digits in each polarity.
    fn watch(&mut self, bits: u64, wrong: [usize; 2]) {
        let Some(polarity) = wrong.iter().position(|&wrong| wrong <= self.tolerances.faint) else { return };
        let (start, inverted, is_clear) =
            (self.position, polarity == 1, wrong[polarity] <= self.tolerances.clear);
        if let Some(word) = &mut self.current {
            word.early |= is_clear && start + EARLY_BITS as u64 >= word.due();
            if word.firm || !is_clear {
                return;
            }
        }
        let bits = if inverted { !bits } else { bits } as u32 & ((1 << HEADER_BITS) - 1);
        match read_header(bits) {
            Some((length, wrong)) => {
                self.current =
                    Some(Word { start, length, inverted, firm: is_clear, repaired: wrong > 0, early: false })
            }
            // A burst may end with a marker, and then fill.
            None => self.missing += usize::from(is_clear && !is_fill(bits)),
        }
    }

    /// Decodes a word. Gives nothing if that was fill or noise.
    fn judge(&mut self, word: Word, closed: bool, flipped: bool, line: &LineBits) -> Option<LinkFrame> {
        let mut received = line.symbols(word.start, word.length, 8);
        received.iter_mut().for_each(|byte| *byte ^= 0xff * Symbol::from(word.inverted));
        add_to(&mut received, &self.sequence);
        let mut corrected = received.clone();
        let words = self.codec.decode(&mut corrected, &[]);
        if self.signs.is_fill(&corrected, &self.sequence) {
            // A line of ones behind a closing marker reads as a header too.
            let header = line.before(word.start) as u32 & ((1 << HEADER_BITS) - 1);
            self.missing += usize::from(word.firm && !is_fill(header));
            return None;
        }
        // A length that is too great turns what follows the word into errors, which are corrected to zeros.
        let is_overlong = word.repaired && corrected.last() == Some(&0) && received.last() != Some(&0);
        let has_slipped = word.length >= NEARLY_LONGEST && (flipped || word.early)
            || word.length == LONGEST
                && self.signs.show_slip(&received, &corrected, &words, Suspicion::Usual);
        let is_misframed = is_overlong || !closed && has_slipped;
        if !closed && !word.firm && (is_misframed || words.contains(&None)) {
            return None;
        }
        let message = corrected[..word.length - PARITY].to_vec();
        let source = Source {
            start: word.start.saturating_sub(LEAD_BITS as u64),
            end: word.end(),
            missing: std::mem::take(&mut self.missing),
            received,
            corrected,
            ..Source::default()
        };
        Some(LinkFrame { message, words, misframed: false, source }.misframed_if(is_misframed))
    }
}

impl Reception for Ax100Reception {
    fn receive(&mut self, line: &mut LineBits) -> Vec<LinkFrame> {
        let mut frames = Vec::new();
        while self.position < line.end() {
            // Nothing displaces a firm word, so only its last bits need a look.
            if let Some(word) = self.current.filter(|word| word.firm) {
                self.position = self.position.max((word.due() - EARLY_BITS as u64).min(line.end()) - 1);
            }
            frames.extend(self.step(line));
        }
        line.forget_before(
            self.current.map_or(self.position, |word| word.start).saturating_sub(u64::BITS.into()),
        );
        frames
    }

    /// A stream that ends just where a word does has not slipped, so its end stands for a marker.
    fn close(&self, line: &mut LineBits) {
        match self.current.filter(|word| word.firm && (word.end()..word.end() + 8).contains(&line.end())) {
            Some(word) => {
                let lead = MARKER.value() << HEADER_BITS;
                line.truncate(word.end());
                line.push(if word.inverted { !lead } else { lead }, LEAD_BITS);
            }
            None => line.push_zeros(LEAD_BITS),
        }
        line.push_zeros_to_fill(8);
    }

    fn state(&self) -> LinkState {
        self.state
    }

    fn is_locked(&self) -> bool {
        self.locked
    }
}
