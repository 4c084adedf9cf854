//! The outer layer of DVB, from EN 300 421 clause 4.4, and how a receiver keeps in step with it.

/// The first byte of a packet.
pub const SYNC: u8 = 0x47;
/// The same in the first packet of a group.
pub const GROUP_SYNC: u8 = !SYNC;
/// Packets in a group, at whose start the scrambler begins again.
pub const GROUP: usize = 8;
/// Bytes in a transport packet.
pub const PACKET: usize = 188;
/// The same with its parity.
pub const WORD: usize = 204;
/// The transport error indicator, in a packet's second byte.
pub const ERROR_INDICATOR: u8 = 0x80;
/// Branches of the interleaver.
pub const BRANCHES: usize = 12;
/// Bytes by which each branch is longer than the one before.
pub const BRANCH_STEP: usize = WORD / BRANCHES;
/// Packets by which the interleaver and the deinterleaver together delay each byte.
pub const DELAY: usize = BRANCHES - 1;

/// Sync bytes in a row, a word apart, that fix where packets start.
pub const SYNCS_TO_ALIGN: usize = 4;
/// Equal sync bytes in a row that fix the polarity. One that noise has inverted can make two.
pub const SYNCS_FOR_POLARITY: usize = 3;
/// Missing sync bytes in a row that end a lock.
pub const MISSES_TO_UNLOCK: usize = 5;
/// Failed packets in a row after which the place in the group is in doubt. A cut in the line spoils more.
pub const FAILURES_TO_DOUBT: usize = 8;
