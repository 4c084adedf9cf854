//! Where frames end.

use rsfec::internals::framing::Framer;
use rsfec::internals::hdl::{clock_cycle, reset};

use crate::support::blocks::{bus, symbols};
use crate::support::traffic::plan;

/// Sends beats of sevens, each with its `tlast` and its lanes kept, and with a gap after each. Gives each beat's
/// place, its symbols, and `L` for the last of a whole frame or `M` for that of a misframed one.
fn framed(flags: &str, beats: &[(bool, usize)]) -> String {
    let plan = plan(&format!("decoder --n 7 --k 4 --m 3 {flags}"));
    let (mut framer, mut seen) = (Framer::new(plan.frame(), &plan.ports().s_axis.shape()), Vec::new());
    reset(&mut framer);
    for &(last, kept) in beats {
        (framer.s_axis.valid.next, framer.s_axis.tlast.next) = (true, last);
        (framer.s_axis.tdata.next, framer.s_axis.tkeep.next) = (bus(&[7; 4]), bus(&vec![1; kept]));
        clock_cycle(&mut framer);
        let beat = &framer.framed.beat;
        assert!(beat.valid.val());
        let end = [["", "?"], ["L", "M"]][usize::from(beat.last.val())][usize::from(beat.misframed.val())];
        let lanes: String = symbols(beat.symbols.val()).iter().map(u16::to_string).collect();
        seen.push(format!("{}:{lanes}{end}", framer.framed.place.val().0));
        framer.s_axis.valid.next = false;
        clock_cycle(&mut framer);
        assert!(!framer.framed.beat.valid.val() && !framer.framed.beat.last.val());
    }
    seen.join(" ")
}

#[test]
fn a_frame_ends_when_it_is_full_and_an_earlier_end_is_misframed() {
    let beats = [false, false, false, false, true, false, false, true].map(|last| (last, 0));
    assert_eq!(framed("--lanes 3", &beats), "0:777 1:777 2:700L 0:777 1:777M 0:777 1:777 2:700L");
}

#[test]
fn a_short_frame_is_whole_if_each_word_has_the_same_length_and_a_message() {
    let flags = "--lanes 4 --interleave 2 --variable-length";
    assert_eq!(framed(flags, &[(false, 0), (true, 4)]), "0:7777 1:7777L");
    assert_eq!(framed(flags, &[(false, 0), (true, 2)]), "0:7777 1:7700M");
    assert_eq!(framed(flags, &[(false, 0), (false, 0), (true, 3)]), "0:7777 1:7777 2:7770M");
    assert_eq!(framed(flags, &[(false, 0), (false, 0), (true, 0)]), "0:7777 1:7777 2:0000M");
}
