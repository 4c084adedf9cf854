//! The bits before each frame, and how damaged they may be.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// 2 to 16 hexadecimal digits, sent from the highest bit on.
///
/// Damage is counted in wrong digits and not in wrong bits, since one LUT4 tests a whole digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marker {
    value: u64,
    digits: usize,
}

/// Where the markers of a line are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The marker is the start of a message, and so is coded.
    pub inside: bool,
    /// One marker leads so many frames, and the scrambler runs through them all.
    pub every: usize,
}

impl Placement {
    pub const BEFORE_EACH: Self = Self { inside: false, every: 1 };
    pub const MOST_FRAMES: usize = 64;
}

/// The most wrong digits in a marker that is…
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tolerances {
    /// …hardly ever seen in noise.
    pub clear: usize,
    /// …worth a try where no frame is under way.
    pub faint: usize,
    /// …accepted in the place where one is due.
    pub expected: usize,
}

impl Marker {
    pub const CCSDS: Self = Self { value: 0x1acf_fc1d, digits: 8 };
    pub const OTU: Self = Self { value: 0xf6f6_f628_2828, digits: 12 };
    pub const AX100: Self = Self { value: 0x930b_51de, digits: 8 };
    /// Wrong digits are counted in groups of so many, from the last one back, and to at most 3 in each.
    pub const GROUP: usize = 4;
    const MOST_WRONG: usize = 5;

    pub fn bits(self) -> usize {
        4 * self.digits
    }

    pub fn digits(self) -> usize {
        self.digits
    }

    /// The last bit in time is the lowest.
    pub fn value(self) -> u64 {
        self.value
    }

    /// Whether noise holds it so often that one alone means little.
    pub fn is_short(self) -> bool {
        self.bits() < 24
    }

    /// The damage to the marker that ends with the lowest bit of `line`.
    pub fn wrong_digits(self, line: u64, inverted: bool) -> usize {
        Self::count((if inverted { !line } else { line } ^ self.value) & self.mask())
    }

    /// They keep false markers rare, and never let a marker pass for itself when it is up to a byte out of place.
    pub fn tolerances(self) -> Tolerances {
        let shifted = |shift: usize| {
            let late = self.mask() >> shift;
            [(self.value >> shift, late), (self.value << shift, late << shift)]
        };
        let nearest = (1..=8.min(self.bits() - 1))
            .flat_map(shifted)
            .flat_map(|(line, known)| [line, !line].map(|line| Self::count((line ^ self.value) & known)))
            .min();
        let expected =
            (self.digits / 2 - 1).min(Self::MOST_WRONG).min(nearest.unwrap_or(0).saturating_sub(1));
        Tolerances { clear: expected.saturating_sub(2), faint: expected.saturating_sub(1), expected }
    }

    /// Whether two faint markers, in any polarities, may end so many bits apart. It is assumed for the longest markers.
    pub fn can_recur_after(self, bits: usize) -> bool {
        let faint = self.tolerances().faint.min(2) as u32;
        let wrong_digits = (0..1u32 << self.digits).filter(|digits| digits.count_ones() == faint);
        let spread =
            |digits: u32| (0..self.digits).map(|at| u64::from(digits >> at & 1) * (0xf << (4 * at))).sum();
        let damage: Vec<u64> = wrong_digits.map(spread).collect();
        // Where the two overlap and disagree, one of them must be wrong.
        let is_explained =
            |clash: u64| damage.iter().any(|a| damage.iter().any(|b| clash & !(a | b >> bits) == 0));
        let (clash, overlap) = (self.value ^ self.value >> bits, self.mask() >> bits);
        self.tolerances().faint > 2 || is_explained(clash & overlap) || is_explained(!clash & overlap)
    }

    fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }

    fn count(differences: u64) -> usize {
        let pairs = differences | differences >> 1;
        let wrong = (pairs | pairs >> 2) & 0x1111_1111_1111_1111;
        let group = |index: usize| ((wrong >> (4 * Self::GROUP * index)) as u16).wrapping_mul(0x1111) >> 12;
        (0..4).map(|index| usize::from(group(index).min(3))).sum()
    }
}

impl FromStr for Marker {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim().to_lowercase().replace(['_', ' '], "");
        let digits = digits.strip_prefix("0x").unwrap_or(&digits);
        let is_hex =
            (2..=16).contains(&digits.len()) && digits.chars().all(|digit| digit.is_ascii_hexdigit());
        let value = u64::from_str_radix(digits, 16).ok().filter(|_| is_hex).ok_or_else(|| {
            Error::new(format!(
                "--marker {text} is not 8 to 64 bits; give 2 to 16 hexadecimal digits, such as 1acffc1d"
            ))
        })?;
        let marker = Self { value, digits: digits.len() };
        if value == 0 || value == marker.mask() {
            return Err(Error::new(format!(
                "--marker {text} cannot be told from a silent line; give one with both zeros and ones"
            )));
        }
        Ok(marker)
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:01$x}", self.value, self.digits)
    }
}
