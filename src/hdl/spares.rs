//! Memory for copies of buses. Every read of a whole bus makes a copy, and without these spares the allocator
//! would take most of a simulation.

use std::cell::RefCell;

use super::lanes::Lane;

/// Of each length, more than one statement holds at a time.
const MOST_SPARES: usize = 8;

/// Unlike a `Vec`, it is passed in registers.
pub type Buffer = Box<[Lane]>;

thread_local! {
    /// Indexed by length.
    static SPARES: RefCell<Vec<Vec<Buffer>>> = const { RefCell::new(Vec::new()) };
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
    let spare = SPARES.with_borrow_mut(|spares| spares.get_mut(len)?.pop());
    spare.unwrap_or_else(|| vec![Lane::default(); len].into())
}

#[inline(never)]
pub fn give_back(buffer: Buffer) {
    // A thread that is ending has no more use for it.
    let _ = SPARES.try_with(|spares| {
        let spares = &mut *spares.borrow_mut();
        match spares.get_mut(buffer.len()) {
            Some(alike) if alike.len() < MOST_SPARES => alike.push(buffer),
            Some(_) => {}
            None => spares.resize_with(buffer.len() + 1, Vec::new),
        }
    });
}
