//! The queue in front of the solver.

use rsfec::internals::decoder::queue;
use rsfec::internals::decoder::records::{Sums, Syndromes};
use rsfec::internals::hdl::prelude::*;

use crate::support::blocks::{bus, symbols};
use crate::support::traffic::plan;

#[test]
fn words_leave_in_order_and_no_closer_than_the_spacing_or_their_own_length() {
    const SPACING: usize = 5;
    let plan = plan("decoder --n 15 --k 13 --m 4 --interleave 2 --variable-length");
    let word = &plan.frame().word;
    let syndromes = Syndromes { valid: strobe(), values: word.symbols(2), erasures: lanes(0, 0) };
    let sums = Sums { syndromes, beat_valid: flag(), index: word.beat_index(), turn: word.turn() };
    let mut queue = queue::build(word, SPACING, 1, &sums.at(0), 4);
    reset(&mut queue);

    // Each beat's sums name its frame and turn, and its index.
    let lengths = [9, 3, 3];
    let beats = |(frame, &length): (usize, &usize)| {
        (0..2 * length).map(move |beat| (frame, beat, beat == 2 * length - 1))
    };
    let (mut beats, mut offers) = (lengths.iter().enumerate().flat_map(beats), Vec::new());
    for cycle in 0..80 {
        let beat = beats.next();
        let (frame, beat_number, last) = beat.unwrap_or_default();
        (queue.input.beat_valid.next, queue.input.syndromes.valid.next) = (beat.is_some(), last);
        (queue.input.index.next, queue.input.turn.next) =
            ((beat_number / 2).into(), (beat_number % 2).into());
        queue.input.syndromes.values.next =
            bus(&[(2 * frame + beat_number % 2) as u16, beat_number as u16 / 2]);
        if queue.output.valid.val() {
            offers.push((cycle, symbols(queue.output.values.val())));
        }
        clock_cycle(&mut queue);
    }
    let first = 17 + queue.output.cycle();
    let cycles = [0, 9, 18, 18 + SPACING, 18 + 2 * SPACING, 18 + 3 * SPACING].map(|wait| first + wait);
    let wanted = (0..6).map(|index| (cycles[index], vec![index as u16, lengths[index / 2] as u16 - 1]));
    assert_eq!(offers, wanted.collect::<Vec<_>>());
}
