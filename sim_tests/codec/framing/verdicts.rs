//! From the engines' verdicts to a frame's status.

use rsfec::internals::framing::status::{StatusEncoder, Verdicts};
use rsfec::internals::framing::Gather;
use rsfec::internals::hdl::prelude::*;
use rsfec::internals::stream::WordResult;

use crate::support::blocks::symbols;
use crate::support::traffic::plan;

#[test]
fn a_frames_status_sums_its_good_words_and_fails_if_any_does() {
    let plan = plan("decoder --n 15 --k 9 --m 4 --lanes 2 --interleave 4");
    let most = plan.most_changes();
    let mut gather = Gather::new(plan.frame(), most, &WordResult::new(most).at(0));
    let mut encoder = StatusEncoder::new(&gather.frame.shape(), most);
    for turn in [[(false, 3), (true, 2)], [(false, 0), (false, 1)]] {
        clock_cycle(&mut gather);
        for (verdict, (failed, changed)) in gather.verdict.iter_mut().zip(turn) {
            (verdict.valid.next, verdict.failed.next, verdict.changes.symbols.next) =
                (true, failed, Number(changed));
        }
    }
    settle(&mut gather);
    Verdicts::join(&gather.frame, &mut encoder.verdicts);
    for (shown, misframed, frame, words) in [
        (true, false, 4 << 2 | 1, [3 << 2, 1, 0, 1 << 2]),
        (true, true, 3, [3; 4]),
        (false, false, 0, [0; 4]),
    ] {
        (encoder.shown.next, encoder.misframed.next) = (shown, misframed);
        (0..encoder.status.cycle()).for_each(|_| clock_cycle(&mut encoder));
        assert_eq!(
            (encoder.status.frame.val().0, symbols(encoder.status.words.val())),
            (frame, words.to_vec())
        );
    }
}
