//! Signals whose widths are chosen at run time.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rust_hdl::prelude::*;

use super::kernel::scope::{describe, Declared, PORTS};
use super::lanes::Lanes;
use super::value::{Algebra, Lane, Number, Value};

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
    masks: Vec<u32>,
    /// What a reset puts into each lane of a register of this shape. Without it, a reset does nothing.
    pub(super) reset: Option<u32>,
    /// When it comes, if it is on a pipeline.
    pub(super) cycle: Option<usize>,
    algebra: Algebra,
    /// Whether it came from `default()`, which cannot know a width.
    is_missing: bool,
    value: PhantomData<T>,
}

/// One bit.
pub fn flag() -> Shape<bool> {
    Shape::of([1])
}

/// A flag that says that something happens, and so is cleared by a reset wherever it is stored.
pub fn strobe() -> Shape<bool> {
    flag().reset_to(0)
}

/// A number of 0 to 32 bits.
pub fn number(bits: usize) -> Shape<Number> {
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

/// Unless the parent drives it, it has the parent's own clock.
pub fn clock_in() -> ClockIn {
    Net { driven: true, ..Shape::of([1]).net() }
}

/// A flag. Any other signal has no default width, and building its block fails if it is given none.
impl<T: Value> Default for Shape<T> {
    fn default() -> Self {
        if T::IS_FLAG {
            Self::of([1])
        } else {
            Self::missing()
        }
    }
}

impl<D, T: Value> Default for Net<D, T> {
    fn default() -> Self {
        Shape::default().net()
    }
}

impl<T: Value> Shape<T> {
    pub fn of(widths: impl IntoIterator<Item = usize>) -> Self {
        let mask = |bits: usize| {
            assert!(bits <= 32, "a lane holds at most 32 bits");
            u32::MAX.unbounded_shr(32 - bits as u32)
        };
        let masks = widths.into_iter().map(mask).collect();
        Self {
            masks,
            reset: None,
            cycle: None,
            algebra: Algebra::Plain,
            is_missing: false,
            value: PhantomData,
        }
    }

    pub(super) fn missing() -> Self {
        Self { is_missing: true, ..Self::of([0]) }
    }

    pub(super) fn in_algebra(self, algebra: Algebra) -> Self {
        Self { algebra, ..self }
    }

    pub fn reset_to(&self, value: u32) -> Self {
        Self { reset: Some(value), ..self.clone() }
    }

    /// This shape, or one of no bits.
    pub fn only_if(&self, is_present: bool) -> Self {
        let masks = if is_present { self.masks.clone() } else { vec![0; usize::from(!T::IS_BUS)] };
        Self { masks, ..self.clone() }
    }

    pub fn widths(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        self.masks.iter().map(|mask| mask.count_ones() as usize)
    }

    pub fn lanes(&self) -> usize {
        self.masks.len()
    }

    pub fn bits(&self) -> usize {
        self.widths().sum()
    }

    pub(super) fn net<D>(&self) -> Net<D, T> {
        let zero = T::filled(0, self.lanes());
        Net {
            next: zero.clone(),
            seen: zero,
            changed: Cell::new(false),
            tied: false,
            driven: false,
            mask: match self.algebra {
                Algebra::Element { poly } => poly,
                _ => self.masks.first().copied().unwrap_or(0),
            },
            past_end: UNTOUCHED,
            shape: self.clone(),
            direction: PhantomData,
        }
    }

    /// An input that keeps `value` unless the parent drives it.
    pub fn tied(&self, value: T) -> Net<In, T> {
        Net { next: value, tied: true, driven: true, ..self.net() }
    }
}

/// The last parameter of a signal or a record: `In`, `Out`, `Local`, or left out for its shape.
pub trait Form {
    type Of<T: Value>: Default;
}

pub struct Shapes;

impl Form for Shapes {
    type Of<T: Value> = Shape<T>;
}

impl<D: Direction> Form for D {
    type Of<T: Value> = Net<D, T>;
}

pub type ClockIn = Net<In, Clock>;
pub type Flag<F = Shapes> = <F as Form>::Of<bool>;
pub type Wire<F = Shapes> = <F as Form>::Of<Number>;
pub type Bus<F = Shapes> = <F as Form>::Of<Lanes>;

const UNTOUCHED: Lane = Lane { next: Number(u32::MAX) };

/// A signal. Unlike RustHDL's own, it shows an assignment at once.
pub struct Net<D, T> {
    pub next: T,
    seen: T,
    changed: Cell<bool>,
    tied: bool,
    driven: bool,
    /// The first of the masks again, so that reading a number follows no pointer.
    mask: u32,
    /// Stands in for every lane that a bus does not have.
    past_end: Lane,
    shape: Shape<T>,
    direction: PhantomData<fn(D)>,
}

impl<D, T: Value> Net<D, T> {
    #[inline]
    pub fn val(&self) -> T {
        self.next.fitted(self.mask, self.shape.lanes())
    }

    pub fn shape(&self) -> &Shape<T> {
        &self.shape
    }

    /// `self.next = from.val()`, without a copy in between.
    #[inline]
    pub(super) fn assign<From>(&mut self, from: &Net<From, T>) {
        self.next.assign(&from.next, from.mask, from.shape.lanes());
    }

    /// Whether each lane of a bus is within its width.
    pub(super) fn fits(&self) -> bool {
        !T::IS_BUS
            || self.shape.masks.iter().enumerate().all(|(lane, mask)| self.next.lane(lane) & !mask == 0)
    }

    pub(super) fn show_as(&self, kind: AtomKind, name: &str, probe: &mut dyn Probe) {
        assert!(!self.shape.is_missing, "{name} was given no shape");
        probe.visit_atom(name, &View { kind, net: self });
        describe(|scope| {
            let lanes = || (0..self.shape.lanes()).map(|lane| self.next.lane(lane).into()).collect();
            scope.signals.push(Declared {
                name: name.to_owned(),
                kind,
                is_bus: T::IS_BUS,
                is_clock: T::IS_CLOCK,
                algebra: self.shape.algebra,
                bundled: scope.name == PORTS,
                widths: self.shape.widths().collect(),
                value: self.tied.then(lanes),
                reset: self.shape.reset,
            });
        });
    }
}

impl<D> Net<D, Lanes> {
    #[inline]
    pub fn len(&self) -> usize {
        self.shape.lanes()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A clock edge visits the lanes that are assigned in every branch, so one may lie past the end.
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
}

impl<D> Index<usize> for Net<D, Lanes> {
    type Output = Lane;

    #[inline]
    fn index(&self, index: usize) -> &Lane {
        const ZERO: Lane = Lane { next: Number(0) };
        self.next.0.get(index).filter(|_| index < self.len()).unwrap_or(&ZERO)
    }
}

impl<D> IndexMut<usize> for Net<D, Lanes> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut Lane {
        self.driven = true;
        if index >= self.len().min(self.next.0.len()) {
            return self.absent_lane(index);
        }
        &mut self.next.0[index]
    }
}

impl<D, T: Value> Logic for Net<D, T> {
    fn update(&mut self) {}

    #[inline]
    fn connect(&mut self) {
        self.driven = true;
    }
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
        debug_assert!(self.fits(), "a lane overflowed");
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
        self.show_as(D::KIND, name, probe);
    }
}

/// A signal as RustHDL's probes see it.
struct View<'a, D, T> {
    kind: AtomKind,
    net: &'a Net<D, T>,
}

impl<D, T: Value> Atom for View<'_, D, T> {
    fn bits(&self) -> usize {
        self.net.shape.bits()
    }

    fn connected(&self) -> bool {
        self.net.driven
    }

    fn changed(&self) -> bool {
        self.net.changed.get()
    }

    fn kind(&self) -> AtomKind {
        self.kind
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor { name: String::new(), kind: TypeKind::Bits(self.bits()) }
    }

    fn vcd(&self) -> VCDValue {
        let lane = |(index, bits): (usize, usize)| {
            let value = Number(self.net.next.lane(index));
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
