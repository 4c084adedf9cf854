use rsfec::internals::comparator::Comparator;
use rsfec::internals::hdl::clock_cycle;

use super::pattern;

const LANES: usize = 4;
const LENGTH: usize = 15;
const MESSAGE: usize = 10;
const EXPECTED: usize = 2;
const GOOD: usize = EXPECTED << 2;

/// Whether a frame is (flagged, wrong), with an error at `damage`, this `status` and `last` on this beat.
fn verdict(damage: Option<usize>, status: usize, last: usize) -> (bool, bool) {
    let mut symbols = pattern::beats(LANES, 4, LENGTH.div_ceil(LANES)).concat();
    damage.into_iter().for_each(|position| symbols[position] ^= 4);
    let mut comparator = Comparator::new(LENGTH, MESSAGE, LANES, 4, 4);
    (comparator.reset.next, comparator.expected.next, comparator.status.next) =
        (true, EXPECTED.into(), status.into());
    clock_cycle(&mut comparator);
    (comparator.reset.next, comparator.valid.next) = (false, true);
    for (index, beat) in symbols.chunks(LANES).enumerate() {
        (comparator.data.next, comparator.last.next) = (beat.iter().copied().collect(), index == last);
        clock_cycle(&mut comparator);
    }
    comparator.valid.next = false;
    for _ in 0..2 {
        assert!(!comparator.finding.done.val());
        clock_cycle(&mut comparator);
    }
    assert!(comparator.finding.done.val());
    (comparator.finding.flagged.val(), comparator.finding.wrong.val())
}

#[test]
fn any_wrong_message_symbol_is_seen() {
    assert_eq!(verdict(None, GOOD, 3), (false, false));
    for position in 0..LENGTH {
        assert_eq!(verdict(Some(position), GOOD, 3), (false, position < MESSAGE), "{position}");
    }
}

#[test]
fn a_wrong_count_or_length_is_seen_and_a_flagged_frame_is_not_wrong() {
    assert_eq!(verdict(None, GOOD - 4, 3), (false, true));
    assert_eq!(verdict(None, GOOD, 2), (false, true));
    assert_eq!(verdict(Some(0), 1, 3), (true, false));
}
