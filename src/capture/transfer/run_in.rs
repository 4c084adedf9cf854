//! The frames at a file's start, which a receiver spends on locking.
//!
//! A DVB receiver locks on several sync bytes, and cannot go back for the packets that held them. A file can be read
//! again. Its first group, put in front of it, is a *run-in* with the same alignment, polarity and rhythm, on which a
//! second receiver has locked by the time that the file begins.

use super::line_ends::Receiving;
use crate::code::Symbol;
use crate::link::{Line, LinkFrame, LinkState, ModelReceiver};

/// The copies of the first group that a lock can take.
const COPIES: usize = 2;
/// The groups within which a receiver gives its first frame, if the file starts with the signal.
const HEAD_GROUPS: usize = 8;

/// Gives the frames of a `receiver`, and before them those that it passed over at the file's start.
pub struct RunIn {
    receiver: Box<dyn Receiving>,
    line: Line,
    dual_basis: bool,
    /// What `encode` puts before a file's own messages: one group.
    fillers: Vec<Vec<Symbol>>,
    /// The bits of the file, until the first frame has come.
    head: Option<Vec<Symbol>>,
}

impl RunIn {
    /// A link that needs no fillers loses no frame to its lock. An inner code's search cannot be replayed in this way.
    pub fn around(receiver: Box<dyn Receiving>, line: &Line, dual_basis: bool) -> Box<dyn Receiving> {
        let [fillers, _] = line.format.protocol.fillers();
        if fillers.is_empty() || line.inner.is_some() {
            return receiver;
        }
        Box::new(Self { receiver, line: line.clone(), dual_basis, fillers, head: Some(Vec::new()) })
    }

    fn group_bits(&self) -> usize {
        self.fillers.len() * self.line.format.period()
    }

    fn frames_of(&self, bits: &[Symbol]) -> Vec<LinkFrame> {
        let mut model = ModelReceiver::new(&self.line, self.dual_basis);
        [model.receive(bits, 1), model.finish().0].concat()
    }

    /// The frames in the head that only a run-in gives, from the first good one on. Later calls give none.
    fn passed_over(&mut self) -> Vec<LinkFrame> {
        let group = self.group_bits();
        let Some(head) = self.head.take().filter(|head| head.len() >= group) else { return Vec::new() };
        let first_given = self.frames_of(&head).first().map_or(u64::MAX, |frame| frame.source.start);
        let run_in = head[..group].repeat(COPIES);
        let in_file = |mut frame: LinkFrame| {
            frame.source.start = frame.source.start.checked_sub(run_in.len() as u64)?;
            frame.source.end -= run_in.len() as u64;
            (frame.source.start < first_given).then_some(frame)
        };
        let all = self.frames_of(&[&run_in[..], &head].concat()).into_iter().filter_map(in_file);
        let mut frames: Vec<_> = all.skip_while(|frame| !frame.is_good()).collect();
        let is_filler =
            |(frame, filler): (&LinkFrame, &Vec<Symbol>)| !frame.is_good() || frame.message == *filler;
        if frames.iter().zip(&self.fillers).all(is_filler) {
            frames.drain(..self.fillers.len().min(frames.len()));
        }
        frames
    }
}

impl Receiving for RunIn {
    fn receive(&mut self, symbols: &[Symbol], m: usize) -> Vec<LinkFrame> {
        let longest = HEAD_GROUPS * self.group_bits();
        if let Some(head) = self.head.as_mut().filter(|head| head.len() < longest) {
            head.extend(symbols.iter().flat_map(|symbol| (0..m).rev().map(move |bit| symbol >> bit & 1)));
        }
        let frames = self.receiver.receive(symbols, m);
        if frames.is_empty() {
            return frames;
        }
        self.passed_over().into_iter().chain(frames).collect()
    }

    fn finish(mut self: Box<Self>) -> (Vec<LinkFrame>, LinkState) {
        let earlier = self.passed_over();
        let (frames, state) = self.receiver.finish();
        ([earlier, frames].concat(), state)
    }
}
