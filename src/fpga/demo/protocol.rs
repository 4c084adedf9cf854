//! What the host and the demo say to each other.
//!
//! A byte with its top bit set is a control byte, and any other holds 7 bits. Two of those, high half
//! first, make a value. A request is a command, its values and [`END`]. The reply is values, a checksum
//! and [`END`]. The checksum covers the request as the board heard it, and the reply's values.
//!
//! A command always starts afresh, so after a lost byte the host just asks again.

use crate::code::Code;

/// Takes no values. The reply is a [`Identity`], the errors in a frame, the flags and the counters.
pub const STATUS: u8 = 0x81;
/// Takes the self-test's errors in a frame, and clears the counters. The reply is as for [`STATUS`].
pub const SET_ERRORS: u8 = 0x82;
/// Takes a frame's symbols. The reply is every lane of the decoder's beats, and then each word's status.
pub const DECODE: u8 = 0x83;
pub const END: u8 = 0x84;

pub const HALF_BITS: usize = 7;
pub const VALUE_BITS: usize = 2 * HALF_BITS;
pub const LARGEST_VALUE: usize = (1 << VALUE_BITS) - 1;
/// The bit of a value that marks its symbol as erased.
pub const ERASED_BIT: usize = 13;

/// The counters: cycles, frames, corrected symbols, flagged frames and wrong frames.
pub const COUNTERS: usize = 5;
/// The values that make up a counter, lowest first.
pub const LIMBS: usize = 4;
/// The values of a status that follow the [`Identity`].
pub const LIVE_VALUES: usize = 2 + COUNTERS * LIMBS;

const VERSION: u16 = 1;
const CRC_POLY: u32 = 0x4805;

/// The CRC-14 `checksum` after one more byte.
pub fn checksum_step(checksum: u32, byte: u32) -> u32 {
    let shift = |crc: u32, _| (crc << 1) ^ ((crc >> (VALUE_BITS - 1)) * CRC_POLY);
    (0..8).fold(checksum ^ byte << (VALUE_BITS - 8), shift)
}

/// The bytes of a request.
pub fn request(command: u8, values: &[u16]) -> Vec<u8> {
    let halves = values.iter().flat_map(|value| [(value >> HALF_BITS) as u8, *value as u8 & 0x7f]);
    [command].into_iter().chain(halves).chain([END]).collect()
}

/// The values of `reply`, if it is the whole and undamaged answer to `request`.
pub fn reply_values(request: &[u8], reply: &[u8]) -> Option<Vec<u16>> {
    let body = reply.strip_suffix(&[END]).filter(|body| body.is_ascii())?;
    let (pairs, []) = body.as_chunks() else { return None };
    let mut values: Vec<u16> =
        pairs.iter().map(|&[high, low]| u16::from(high) << HALF_BITS | u16::from(low)).collect();
    let checksum = values.pop()?;
    let covered = request.iter().chain(&body[..2 * values.len()]);
    (covered.fold(0, |crc, &byte| checksum_step(crc, byte.into())) == u32::from(checksum)).then_some(values)
}

/// What a demo was built with, so that the host needs no flags.
#[derive(Clone, Debug)]
pub struct Identity {
    pub code: Code,
    pub lanes: usize,
    pub interleave: usize,
    pub dual_basis: bool,
    pub erasures: bool,
    pub strip_parity: bool,
    pub variable_length: bool,
    pub khz: usize,
}

impl Identity {
    pub fn to_values(&self) -> Vec<u16> {
        let code = &self.code;
        let options = [self.dual_basis, self.erasures, self.strip_parity, self.variable_length];
        let options = options.iter().rfold(0, |bits, &set| bits << 1 | usize::from(set));
        let parameters = [code.n(), code.k(), code.poly() as usize, code.first_root(), code.root_step()];
        let core = [self.lanes, self.interleave, options, self.khz / 1000, self.khz % 1000];
        [VERSION].into_iter().chain(parameters.into_iter().chain(core).map(|value| value as u16)).collect()
    }

    fn from_values(values: &[u16]) -> Option<Self> {
        let values: Vec<usize> = values.strip_prefix(&[VERSION])?.iter().map(|&value| value.into()).collect();
        let [n, k, poly, first_root, root_step, lanes @ (1..), interleave @ (1..), options, mhz, khz] =
            values[..]
        else {
            return None;
        };
        let [dual_basis, erasures, strip_parity, variable_length] =
            std::array::from_fn(|bit| options >> bit & 1 == 1);
        let code = Code::new(n, k, poly as u32, first_root, root_step).ok()?;
        let khz = mhz * 1000 + khz;
        Some(Self { code, lanes, interleave, dual_basis, erasures, strip_parity, variable_length, khz })
    }
}

/// The self-test since power-up, or since its errors were last set.
#[derive(Clone, Debug)]
pub struct Status {
    pub identity: Identity,
    /// The errors put into each word.
    pub errors: usize,
    /// Whether the decoder has ever stopped giving words.
    pub stalled: bool,
    pub cycles: u64,
    pub frames: u64,
    pub corrected_symbols: u64,
    /// Frames that the decoder gave up on.
    pub flagged_frames: u64,
    /// Frames that it passed as good, with the wrong message or the wrong count.
    pub wrong_frames: u64,
}

impl Status {
    pub fn from_values(values: &[u16]) -> Option<Self> {
        let (identity, live) = values.split_at_checked(values.len().checked_sub(LIVE_VALUES)?)?;
        let identity = Identity::from_values(identity)?;
        let [cycles, frames, corrected_symbols, flagged_frames, wrong_frames]: [u64; COUNTERS] =
            std::array::from_fn(|counter| {
                let limbs = live[2 + counter * LIMBS..][..LIMBS].iter();
                limbs.rfold(0, |sum, &limb| sum << VALUE_BITS | u64::from(limb))
            });
        let (errors, stalled) = (usize::from(live[0]) / identity.interleave, live[1] != 0);
        Some(Self {
            identity,
            errors,
            stalled,
            cycles,
            frames,
            corrected_symbols,
            flagged_frames,
            wrong_frames,
        })
    }

    pub fn failed(&self) -> bool {
        self.stalled || self.flagged_frames > 0 || self.wrong_frames > 0
    }
}
