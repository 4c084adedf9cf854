//! The backlog of frames, and the playback behind it.

use rsfec::internals::framing::{Backlog, Framer, Playback};
use rsfec::internals::hdl::prelude::*;

use crate::support::traffic::plan;

#[test]
fn frames_play_in_order_once_released_and_a_misframed_one_needs_no_release() {
    let plan = plan("decoder --n 7 --k 3 --m 3 --lanes 2 --strip-parity");
    let framed = Framer::new(plan.frame(), &plan.ports().s_axis.shape()).framed.shape();
    let mut frames = Backlog::new(plan.frame(), &framed, &strobe().at(9), true, 4);
    let mut playback = Playback::new(plan.frame(), 3, 4);
    reset(&mut frames);
    reset(&mut playback);

    let mut reads = Vec::new();
    for cycle in 0..30 {
        // A whole frame, one of three beats, and another whole one.
        frames.framed.beat.last.next = [0, 3, 7].contains(&cycle);
        (frames.framed.beat.misframed.next, frames.framed.place.next) =
            (cycle == 3, (3 - usize::from(cycle == 3)).into());
        frames.released.next = [10, 20].contains(&cycle);
        frames.next_frame.ready.next = playback.frame.ready.val();
        settle(&mut frames);
        Stream::join(&mut frames.next_frame, &mut playback.frame);
        if playback.envelope.valid.val() {
            let kept = playback.envelope.keep.val().iter().sum::<u32>();
            reads.push((
                cycle,
                playback.buffer.row.val().0,
                playback.errors.word.val().0,
                kept,
                playback.buffer.ends.val(),
            ));
        }
        clock_cycle(&mut frames);
        clock_cycle(&mut playback);
    }
    let [first, second] = [10, 20].map(|release| release + Playback::NOTICE);
    let wanted = [
        (first, 0, 0, 2, false),
        (first + 1, 1, 0, 1, true),
        (first + 2, 4, 1, 2, false),
        (first + 3, 5, 1, 2, false),
        (first + 4, 6, 1, 2, true),
        (second, 8, 1, 2, false),
        (second + 1, 9, 1, 1, true),
    ];
    assert_eq!(reads, wanted);
}
