//! Memory for copies of buses. Every read of a whole bus makes a copy, and without these spares the allocator
//! would take most of a simulation.

use std::cell::Cell;

use crate::hdl::value::Lane;

/// Buffers of this length and more are left to the allocator.
const LENGTHS: usize = 320;
/// As many of one length as most statements hold at a time.
const ALIKE: usize = 4;

/// Unlike a `Vec`, it is passed in registers.
pub type Buffer = Box<[Lane]>;

thread_local! {
    static SPARES: [[Cell<Option<Buffer>>; ALIKE]; LENGTHS] =
        const { [const { [const { Cell::new(None) }; ALIKE] }; LENGTHS] };
}

/// A copy of `lanes`, above so many `zeros`, and cut or filled up to `len`.
#[inline]
pub fn placed(zeros: usize, lanes: &[Lane], len: usize) -> Buffer {
    if len == 0 {
        return Buffer::default();
    }
    if zeros == 0 && lanes.len() >= len {
        return copied(&lanes[..len]);
    }
    padded(zeros, lanes, len)
}

#[inline(never)]
fn copied(lanes: &[Lane]) -> Buffer {
    let mut buffer = take(lanes.len());
    buffer.copy_from_slice(lanes);
    buffer
}

#[inline(never)]
fn padded(zeros: usize, lanes: &[Lane], len: usize) -> Buffer {
    let mut buffer = take(len);
    buffer.fill(Lane::default());
    buffer.iter_mut().skip(zeros).zip(lanes).for_each(|(to, from)| *to = *from);
    buffer
}

#[inline]
fn take(len: usize) -> Buffer {
    let spare = SPARES.with(|spares| spares.get(len)?.iter().find_map(Cell::take));
    spare.unwrap_or_else(|| allocate(len))
}

#[cold]
fn allocate(len: usize) -> Buffer {
    vec![Lane::default(); len].into()
}

#[inline(never)]
pub fn give_back(buffer: Buffer) {
    // A thread that is ending has no more use for it.
    let _ = SPARES.try_with(|spares| {
        // Each spare moves down to make room. One that finds no place is freed.
        spares.get(buffer.len())?.iter().try_fold(buffer, |buffer, place| place.replace(Some(buffer)))
    });
}
