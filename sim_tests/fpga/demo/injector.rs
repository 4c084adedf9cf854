use rsfec::internals::hdl::clock_cycle;
use rsfec::internals::injector::Injector;

/// The positions that are hit in each of `length` frames of that length.
fn hits(length: usize, lanes: usize, count: usize) -> Vec<Vec<usize>> {
    let mut injector = Injector::new(length, lanes, 4);
    injector.reset.next = true;
    clock_cycle(&mut injector);
    (injector.reset.next, injector.valid.next, injector.count.next) = (false, true, count.into());
    let beats = length.div_ceil(lanes);
    let frame = |_| {
        let mut errors = Vec::new();
        for beat in 0..beats {
            injector.last.next = beat == beats - 1;
            clock_cycle(&mut injector);
            errors.extend(injector.error.val().iter());
        }
        (0..length).filter(|&position| errors[position] != 0).collect()
    };
    (0..length).map(frame).collect()
}

#[test]
fn every_frame_gets_the_count_and_every_position_its_share() {
    for (length, lanes) in [(15, 1), (15, 4), (16, 16), (7, 12), (2, 1), (60, 7)] {
        for count in [0, 1, 2, length] {
            let frames = hits(length, lanes, count);
            assert!(frames.iter().all(|frame| frame.len() == count), "{length} {lanes} {count}");
            for position in 0..length {
                assert_eq!(frames.iter().filter(|frame| frame.contains(&position)).count(), count);
            }
        }
    }
}

#[test]
fn interleaved_words_get_equal_numbers() {
    let depth = 4;
    for frame in hits(15 * depth, 2, 3 * depth) {
        for word in 0..depth {
            assert_eq!(frame.iter().filter(|&position| position % depth == word).count(), 3);
        }
    }
}
