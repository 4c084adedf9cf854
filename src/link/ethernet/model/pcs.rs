//! Frames as blocks, and back: what a MAC and a PCS do on either side of the sublayer.

use super::block::{Block, PayloadScrambler};
use super::column::Column;

const PREAMBLE: [u8; 7] = [0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0xd5];
/// The characters from a frame's last octet to the next one's start, on average.
const GAP: usize = 12;

/// Sends frames at the highest rate that Ethernet allows.
#[derive(Default)]
pub struct FrameSender {
    scrambler: PayloadScrambler,
    columns: Vec<Column>,
    /// A frame starts in a column's first lane. So many idles have been left out for that, and are made up later.
    deficit: usize,
}

impl FrameSender {
    /// The scrambled blocks that one more `frame` completes.
    pub fn send(&mut self, frame: &[u8]) -> Vec<Block> {
        let number =
            |octets: &[u8]| octets.iter().rev().fold(0, |number, &octet| number << 8 | u32::from(octet));
        let octets = [&PREAMBLE[3..], frame].concat();
        let (whole, rest) = octets.as_chunks::<4>();
        self.columns.push(Column::Start(number(&PREAMBLE[..3])));
        self.columns.extend(whole.iter().map(|octets| Column::Data(number(octets))));
        self.columns.push(Column::Terminate(rest.len(), number(rest)));
        let idles = GAP + self.deficit - (4 - rest.len());
        self.deficit = idles % 4;
        self.idle(idles / 4)
    }

    /// The same for so many columns of idles.
    pub fn idle(&mut self, columns: usize) -> Vec<Block> {
        self.columns.extend(vec![Column::IDLE; columns]);
        let whole: Vec<_> = self.columns.drain(..self.columns.len() / 2 * 2).collect();
        whole.chunks(2).map(|pair| self.scrambler.scramble(Column::join(pair[0], pair[1]))).collect()
    }
}

/// Gives the frames that start and end as they should, with nothing invalid in between. It checks no checksum.
#[derive(Default)]
pub struct FrameReceiver {
    descrambler: PayloadScrambler,
    frame: Option<Vec<u8>>,
    /// The characters since the last frame's last octet, and the fewest that there have been before a start.
    gap: Option<usize>,
    pub shortest_gap: Option<usize>,
}

impl FrameReceiver {
    /// The frame that a scrambled `block` ends, without its preamble.
    pub fn receive(&mut self, block: Block) -> Option<Vec<u8>> {
        let mut ended = None;
        for column in Column::split(self.descrambler.descramble(block)) {
            self.frame = match (column, self.frame.take()) {
                (Column::Start(octets), None) => {
                    self.shortest_gap = self.shortest_gap.into_iter().chain(self.gap.take()).min();
                    Some(octets.to_le_bytes()[..3].to_vec())
                }
                (Column::Data(octets), Some(mut frame)) => {
                    frame.extend(octets.to_le_bytes());
                    Some(frame)
                }
                (Column::Terminate(count, octets), Some(mut frame)) => {
                    frame.extend(&octets.to_le_bytes()[..count]);
                    (ended, self.gap) = (frame.get(PREAMBLE.len()..).map(Vec::from), Some(4 - count));
                    None
                }
                _ => {
                    self.gap = self.gap.map(|gap| gap + 4);
                    None
                }
            };
        }
        ended
    }
}
