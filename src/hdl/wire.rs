//! Signals whose widths are chosen at run time.
//!
//! `#[hdl_gen]` looks only at the spellings `.next` and `.val()`, so it takes these for its own signals.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rust_hdl::prelude::*;

use super::lanes::{Lane, Lanes};
use super::value::{Value, Word};

/// The bits needed to hold every number up to `largest`.
pub fn bits_for(largest: usize) -> usize {
    (usize::BITS - largest.leading_zeros()) as usize
}

/// The bits needed to tell `count` things apart.
pub fn index_bits(count: usize) -> usize {
    bits_for(count.saturating_sub(1))
}

/// The widths of a signal's lanes, from which its wires, registers and delays are made.
#[derive(Clone, Debug)]
pub struct Shape<T> {
    pub(super) masks: Vec<u32>,
    value: PhantomData<T>,
}

/// One bit.
pub fn flag() -> Shape<bool> {
    Shape::of([1])
}

/// A number of 0 to 32 bits.
pub fn word(bits: usize) -> Shape<Word> {
    Shape::of([bits])
}

/// A bus of equal lanes.
pub fn lanes(count: usize, bits: usize) -> Shape<Lanes> {
    Shape::of(vec![bits; count])
}

/// A bus whose lanes have these widths.
pub fn fields(widths: impl IntoIterator<Item = usize>) -> Shape<Lanes> {
    Shape::of(widths)
}

pub fn clock_in() -> ClockIn {
    Shape::of([1]).wire()
}

/// A copy of the clock in `io`, since `clock!` takes only a plain field.
pub fn local_clock() -> LocalClock {
    Shape::of([1]).wire()
}

impl<T: Value> Shape<T> {
    pub fn of(widths: impl IntoIterator<Item = usize>) -> Self {
        let mask = |bits: usize| {
            assert!(bits <= 32, "a lane holds at most 32 bits");
            u32::MAX.unbounded_shr(32 - bits as u32)
        };
        Self { masks: widths.into_iter().map(mask).collect(), value: PhantomData }
    }

    pub fn widths(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        self.masks.iter().map(|mask| mask.count_ones() as usize)
    }

    pub fn bits(&self) -> usize {
        self.widths().sum()
    }

    pub fn wire<D: Direction>(&self) -> Net<D, T> {
        let zero = T::zero(&self.masks);
        Net {
            next: zero.clone(),
            seen: zero,
            changed: Cell::new(false),
            tied: false,
            mask: self.masks.first().copied().unwrap_or(0),
            past_end: UNTOUCHED,
            shape: self.clone(),
            direction: PhantomData,
        }
    }

    /// An input that keeps `value` unless the parent drives it.
    pub fn tied(&self, value: T) -> Net<In, T> {
        Net { next: value, tied: true, ..self.wire() }
    }
}

const UNTOUCHED: Lane = Lane { next: Word(u32::MAX) };

/// A signal. Unlike RustHDL's own, it shows an assignment at once.
pub struct Net<D, T> {
    pub next: T,
    seen: T,
    changed: Cell<bool>,
    tied: bool,
    /// The first of the masks again, so that reading a number follows no pointer.
    mask: u32,
    /// Stands in for every lane that a bus does not have.
    past_end: Lane,
    shape: Shape<T>,
    direction: PhantomData<D>,
}

pub type ClockIn = Net<In, Clock>;
pub type LocalClock = Net<Local, Clock>;
pub type Flag<D> = Net<D, bool>;
pub type Wire<D> = Net<D, Word>;
pub type Bus<D> = Net<D, Lanes>;

impl<D, T: Value> Net<D, T> {
    #[inline]
    pub fn val(&self) -> T {
        self.next.fitted(self.mask, self.shape.masks.len())
    }

    pub fn shape(&self) -> &Shape<T> {
        &self.shape
    }

    /// Describes the lanes to the exporter. The name of each holds its value, if that is `fixed`.
    pub(super) fn describe(&self, fixed: bool) -> TypeDescriptor {
        let lane = |(index, bits): (usize, usize)| TypeDescriptor {
            name: if fixed { self.next.lane(index).to_string() } else { String::new() },
            kind: TypeKind::Bits(bits),
        };
        let mut lanes = self.shape.widths().enumerate().map(lane);
        if !T::IS_BUS {
            return lanes.next().expect("a scalar has one lane");
        }
        let fields = lanes.map(|kind| Box::new(TypeField { fieldname: String::new(), kind }));
        TypeDescriptor { name: String::new(), kind: TypeKind::Composite(fields.collect()) }
    }
}

impl<D> Bus<D> {
    #[inline]
    pub fn len(&self) -> usize {
        self.shape.masks.len()
    }

    /// A [`tick`](super::tick) visits the lanes that are assigned in every branch, so one may lie past the end.
    /// It only looks at them: if one has been written since the last visit, an update did that.
    #[cold]
    #[inline(never)]
    fn absent_lane(&mut self, index: usize) -> &mut Lane {
        if index >= self.len() {
            assert_eq!(self.past_end, UNTOUCHED, "a lane past the end of a bus was assigned");
            return &mut self.past_end;
        }
        self.next = self.next.fitted(0, self.len());
        &mut self.next.0[index]
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<D> Index<usize> for Bus<D> {
    type Output = Lane;

    #[inline]
    fn index(&self, index: usize) -> &Lane {
        const ZERO: Lane = Lane { next: Word(0) };
        self.next.0.get(index).filter(|_| index < self.len()).unwrap_or(&ZERO)
    }
}

impl<D> IndexMut<usize> for Bus<D> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut Lane {
        if index >= self.len().min(self.next.0.len()) {
            return self.absent_lane(index);
        }
        &mut self.next.0[index]
    }
}

impl<D: Direction, T: Value> Logic for Net<D, T> {
    fn update(&mut self) {}
}

impl<D: Direction, T: Value> Block for Net<D, T> {
    #[inline]
    fn connect_all(&mut self) {}

    #[inline(always)]
    fn update_all(&mut self) {
        if D::KIND == AtomKind::LocalSignal {
            return;
        }
        if D::KIND != AtomKind::InputParameter {
            self.changed.set(self.next != self.seen);
            if T::IS_BUS && !self.changed.get() {
                return;
            }
        }
        self.seen.clone_from(&self.next);
        let fits = |(index, mask): (usize, &u32)| self.next.lane(index) & !mask == 0;
        debug_assert!(!T::IS_BUS || self.shape.masks.iter().enumerate().all(fits), "a lane overflowed");
    }

    /// An input has changed until its block has run, and an output until that has been noticed.
    #[inline]
    fn has_changed(&self) -> bool {
        if D::KIND == AtomKind::InputParameter {
            self.next != self.seen
        } else {
            self.changed.take()
        }
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        let descriptor = || self.describe(self.tied);
        probe.visit_atom(name, &View { kind: D::KIND, net: self, descriptor: &descriptor });
    }
}

/// A signal as RustHDL's probes see it.
pub(super) struct View<'a, D, T> {
    pub kind: AtomKind,
    pub net: &'a Net<D, T>,
    pub descriptor: &'a dyn Fn() -> TypeDescriptor,
}

impl<D, T: Value> Atom for View<'_, D, T> {
    fn bits(&self) -> usize {
        self.net.shape.bits()
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        self.net.changed.get()
    }

    fn kind(&self) -> AtomKind {
        self.kind
    }

    fn descriptor(&self) -> TypeDescriptor {
        (self.descriptor)()
    }

    fn vcd(&self) -> VCDValue {
        let lane = |(index, bits): (usize, usize)| {
            let value = Word(self.net.next.lane(index));
            (0..bits).map(move |bit| value.get_bit(bit).into())
        };
        let mut bits: Vec<vcd::Value> = self.net.shape.widths().enumerate().flat_map(lane).collect();
        bits.reverse();
        VCDValue::Vector(bits)
    }

    fn id(&self) -> usize {
        std::ptr::from_ref(self.net).addr()
    }

    fn verilog(&self) -> VerilogLiteral {
        self.net.next.lane(0).into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
