//! Records: signals that are declared once, and joined, delayed and stored whole.

use rust_hdl::core::ast::{VerilogLink, VerilogLinkDetails};
use rust_hdl::prelude::{Block, Direction};

use super::lanes::Lanes;
use super::signal::{fields, Net, Shape};
use super::value::{Lane, Value};

/// The shape of a signal or of a record.
pub trait Layout: Clone + Default + Send + 'static {
    type Wires<D: Direction>: Wires;

    fn wire<D: Direction>(&self) -> Self::Wires<D>;

    /// The width of each lane of each field.
    fn lane_widths(&self) -> Vec<usize>;

    fn known_cycle(&self) -> Option<usize>;

    /// The same shape, with `change` made to the cycle and the reset value of each field.
    fn with(&self, change: &impl Fn(&mut Option<usize>, &mut Option<u32>)) -> Self;

    /// Calls `action` on each field of `from` and the same field of `to`.
    fn zip<A: Direction, B: Direction>(from: &Self::Wires<A>, to: &mut Self::Wires<B>, action: &mut impl Zip);

    /// In an update: assigns each field of `to` that of `from`.
    #[inline]
    fn join<A: Direction, B: Direction>(from: &Self::Wires<A>, to: &mut Self::Wires<B>) {
        Self::zip::<A, B>(from, to, &mut Assign);
    }

    /// What `#[hdl_gen]` makes of a join.
    fn join_hdl(_: &str, from: &str, to: &str) -> Vec<VerilogLink> {
        link(from, to)
    }

    /// The same shape, coming in this cycle of its pipeline.
    fn at(&self, cycle: usize) -> Self {
        self.with(&|own, _| *own = Some(cycle))
    }

    /// The same shape, coming with `other`.
    fn beside(&self, other: &impl Layout) -> Self {
        self.with(&|cycle, _| *cycle = other.known_cycle())
    }

    /// The same shape off any pipeline, as in a loop or a memory.
    fn untimed(&self) -> Self {
        self.with(&|cycle, _| *cycle = None)
    }

    /// The same shape, so many cycles later.
    fn after(&self, cycles: usize) -> Self {
        self.known_cycle().map_or_else(|| self.untimed(), |cycle| self.at(cycle + cycles))
    }

    #[track_caller]
    fn cycle(&self) -> usize {
        self.known_cycle().expect("the signal is on a pipeline")
    }

    /// The same shape, all of which a reset clears.
    fn cleared_by_reset(&self) -> Self {
        self.with(&|_, reset| *reset = Some(0))
    }

    /// A bus for all its lanes: see [`Packed`].
    fn packed(&self) -> Shape<Lanes> {
        fields(self.lane_widths())
    }
}

/// The signals of a record.
pub trait Shaped {
    type Shape: Layout;

    fn shape(&self) -> Self::Shape;
}

/// A signal, or a record of signals.
pub trait Wires: Block + Default + Send {
    fn known_cycle(&self) -> Option<usize>;

    /// Writes its lanes to the front of `lanes`, and returns the rest.
    fn pack<'a>(&self, lanes: &'a mut [Lane]) -> &'a mut [Lane];

    /// Takes its lanes from the front of `lanes`, and returns the rest.
    fn unpack<'a>(&mut self, lanes: &'a [Lane]) -> &'a [Lane];

    #[track_caller]
    fn cycle(&self) -> usize {
        self.known_cycle().expect("the signal is on a pipeline")
    }
}

/// Something to do with two signals of one kind.
pub trait Zip {
    fn pair<A, B, T: Value>(&mut self, from: &Net<A, T>, to: &mut Net<B, T>);
}

struct Assign;

impl Zip for Assign {
    #[inline(always)]
    fn pair<A, B, T: Value>(&mut self, from: &Net<A, T>, to: &mut Net<B, T>) {
        to.assign(from);
    }
}

fn link(from: &str, to: &str) -> Vec<VerilogLink> {
    let (owner_name, other_name) = (from.trim_start_matches('&').to_owned(), to.to_owned());
    vec![VerilogLink::Forward(VerilogLinkDetails { my_name: String::new(), owner_name, other_name })]
}

/// `Packed::join(&record, &mut bus)` lays the lanes of a record side by side.
pub struct Packed;

impl Packed {
    #[inline]
    pub fn join<D>(record: &impl Wires, bus: &mut Net<D, Lanes>) {
        if bus.next.0.len() != bus.len() {
            bus.next = Lanes::filled(0, bus.len());
        }
        record.pack(&mut bus.next.0);
    }

    pub fn join_hdl(_: &str, from: &str, to: &str) -> Vec<VerilogLink> {
        link(from, to)
    }
}

/// `Unpacked::join(&bus, &mut record)` undoes [`Packed`].
pub struct Unpacked;

impl Unpacked {
    #[inline]
    pub fn join<D>(bus: &Net<D, Lanes>, record: &mut impl Wires) {
        record.unpack(&bus.next.0);
    }

    pub fn join_hdl(_: &str, from: &str, to: &str) -> Vec<VerilogLink> {
        link(from, to)
    }
}

impl<T: Value> Layout for Shape<T> {
    type Wires<D: Direction> = Net<D, T>;

    fn wire<D: Direction>(&self) -> Net<D, T> {
        self.net()
    }

    fn lane_widths(&self) -> Vec<usize> {
        self.widths().collect()
    }

    fn known_cycle(&self) -> Option<usize> {
        self.cycle
    }

    fn with(&self, change: &impl Fn(&mut Option<usize>, &mut Option<u32>)) -> Self {
        let mut shape = self.clone();
        change(&mut shape.cycle, &mut shape.reset);
        shape
    }

    #[inline(always)]
    fn zip<A: Direction, B: Direction>(from: &Net<A, T>, to: &mut Net<B, T>, action: &mut impl Zip) {
        action.pair(from, to);
    }
}

impl<D: Direction, T: Value> Wires for Net<D, T> {
    fn known_cycle(&self) -> Option<usize> {
        self.shape().cycle
    }

    #[inline]
    fn pack<'a>(&self, lanes: &'a mut [Lane]) -> &'a mut [Lane] {
        let ((own, rest), value) = (lanes.split_at_mut(self.shape().lanes()), self.val());
        own.iter_mut().enumerate().for_each(|(index, lane)| lane.next.0 = value.lane(index));
        rest
    }

    #[inline]
    fn unpack<'a>(&mut self, lanes: &'a [Lane]) -> &'a [Lane] {
        let count = self.shape().lanes();
        self.next.set_lanes(lanes, count);
        lanes.get(count..).unwrap_or_default()
    }
}

/// What the code that [`record!`](crate::record) writes refers to.
pub mod expansion {
    pub use rust_hdl::prelude::{Direction, Probe};

    pub use super::Zip;
    pub use crate::hdl::value::Lane;
}

/// Declares a record. Each field is a `Flag`, a `Wire`, a `Bus` or another record.
///
/// `Beat<In>`, `Beat<Out>` and `Beat<Local>` are then signals, and plain `Beat` is their shape. The whole record
/// comes in the cycle of its first field.
#[doc(hidden)]
#[macro_export]
macro_rules! record {
    ($($(#[$doc:meta])* $visibility:vis struct $name:ident {
        $($(#[$field_doc:meta])* $field:ident: $kind:ident,)+
    })+) => {$(
        $(#[$doc])*
        $visibility struct $name<F: Form = Shapes> {
            $($(#[$field_doc])* pub $field: $kind<F>,)+
        }

        impl Clone for $name {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone(),)+ }
            }
        }

        impl<F: Form> Default for $name<F> {
            fn default() -> Self {
                Self { $($field: Default::default(),)+ }
            }
        }

        impl<D: expansion::Direction> Shaped for $name<D> {
            type Shape = $name;

            fn shape(&self) -> $name {
                $name { $($field: self.$field.shape().to_owned(),)+ }
            }
        }

        impl Layout for $name {
            type Wires<D: expansion::Direction> = $name<D>;

            fn wire<D: expansion::Direction>(&self) -> $name<D> {
                $name { $($field: self.$field.wire::<D>(),)+ }
            }

            fn lane_widths(&self) -> Vec<usize> {
                [$(self.$field.lane_widths()),+].concat()
            }

            fn known_cycle(&self) -> Option<usize> {
                [$(self.$field.known_cycle()),+][0]
            }

            fn with(&self, change: &impl Fn(&mut Option<usize>, &mut Option<u32>)) -> Self {
                Self { $($field: self.$field.with(change),)+ }
            }

            #[inline]
            fn zip<A: expansion::Direction, B: expansion::Direction>(
                from: &$name<A>,
                to: &mut $name<B>,
                action: &mut impl expansion::Zip,
            ) {
                $(<$kind as Layout>::zip::<A, B>(&from.$field, &mut to.$field, action);)+
            }
        }

        impl<D: expansion::Direction> Wires for $name<D> {
            fn known_cycle(&self) -> Option<usize> {
                [$(self.$field.known_cycle()),+][0]
            }

            #[inline]
            fn pack<'a>(&self, mut lanes: &'a mut [expansion::Lane]) -> &'a mut [expansion::Lane] {
                $(lanes = self.$field.pack(lanes);)+
                lanes
            }

            #[inline]
            fn unpack<'a>(&mut self, mut lanes: &'a [expansion::Lane]) -> &'a [expansion::Lane] {
                $(lanes = self.$field.unpack(lanes);)+
                lanes
            }
        }

        impl<D: expansion::Direction> Logic for $name<D> {
            fn update(&mut self) {}

            fn connect(&mut self) {
                $(self.$field.connect();)+
            }
        }

        impl<D: expansion::Direction> Block for $name<D> {
            #[inline]
            fn connect_all(&mut self) {}

            #[inline]
            fn update_all(&mut self) {
                $(self.$field.update_all();)+
            }

            #[inline]
            fn has_changed(&self) -> bool {
                $(self.$field.has_changed())||+
            }

            fn accept(&self, name: &str, probe: &mut dyn expansion::Probe) {
                $(self.$field.accept(&format!("{name}${}", stringify!($field)), probe);)+
            }
        }
    )+};
}
