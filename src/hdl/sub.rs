//! Children that are modules of their own.

use std::ops::{Deref, DerefMut};

use rust_hdl::prelude::*;

/// The namespace that tells the exporter that synthesis must not flatten a module.
pub const MAPPED_APART: &str = "mapped apart";

/// Far more than the longest chain of children needs.
pub const MOST_PASSES: usize = 1000;

/// A child that is exported as a module, and simulated only while its inputs or its insides move.
pub struct Sub<B: ?Sized> {
    /// `None` for a child that is written out inside its parent after all.
    type_name: Option<&'static str>,
    mapped_apart: bool,
    /// Whether it has children, which can need its update again when none of its inputs moved.
    has_children: bool,
    is_clocked: bool,
    /// Whether it must settle even if none of its inputs moved.
    stale: bool,
    /// Whether its outputs may have moved when it last ran.
    moved: bool,
    block: Box<B>,
}

/// What the simulator needs to know of a block.
#[derive(Default)]
struct Contents {
    scopes: usize,
    is_clocked: bool,
}

impl Contents {
    fn of(block: &dyn Block) -> Self {
        let mut contents = Self::default();
        block.accept("", &mut contents);
        contents
    }
}

impl Probe for Contents {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.scopes += 1;
    }

    /// Every register and memory has a signal of this name.
    fn visit_atom(&mut self, name: &str, _: &dyn Atom) {
        self.is_clocked |= name == "clock";
    }
}

impl<B: Block> From<B> for Sub<B> {
    fn from(block: B) -> Self {
        Self::new(std::any::type_name::<B>(), Contents::of(&block), Box::new(block))
    }
}

impl<B: Block> Sub<B> {
    /// A child that is written out inside its parent, and simulated like a module.
    pub fn inlined(block: B) -> Self {
        Self::from(block).inlined_if(true)
    }
}

impl<B: ?Sized> Sub<B> {
    fn new(type_name: &'static str, contents: Contents, block: Box<B>) -> Self {
        Self {
            type_name: Some(type_name),
            mapped_apart: false,
            has_children: contents.scopes > 1,
            is_clocked: contents.is_clocked,
            stale: true,
            moved: false,
            block,
        }
    }

    /// Asks synthesis to map this module on its own. Mappers relax every path to the depth of the worst one
    /// that they see, so a large stage between registers comes out faster alone.
    pub fn apart_if(self, mapped_apart: bool) -> Self {
        Self { mapped_apart, ..self }
    }

    /// Exports the block as part of its parent, so that its children stand beside the parent's own.
    pub fn inlined_if(self, inline: bool) -> Self {
        Self { type_name: self.type_name.filter(|_| !inline), ..self }
    }
}

impl<B: Block + ?Sized> Sub<B> {
    fn tick(&mut self) {
        self.block.connect_all();
        self.moved = self.block.has_changed();
        if self.moved && self.has_children {
            // This brings the registers' new values to the outputs, from the innermost block outwards. Most
            // blocks then get all their new inputs at once.
            self.block.update();
            self.stale = true;
        }
    }

    fn settle(&mut self) {
        for _ in 0..MOST_PASSES {
            self.block.update_all();
            let moved = self.block.has_changed();
            self.moved |= moved;
            if !(moved && self.has_children) {
                return;
            }
        }
        panic!("the logic has a loop");
    }
}

impl<B: ?Sized> Deref for Sub<B> {
    type Target = B;

    #[inline]
    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B: ?Sized> DerefMut for Sub<B> {
    #[inline]
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}

impl<B: Block + ?Sized> Logic for Sub<B> {
    fn update(&mut self) {}
}

impl<B: Block + ?Sized> Block for Sub<B> {
    #[inline]
    fn connect_all(&mut self) {
        if self.is_clocked {
            self.tick();
        }
    }

    #[inline]
    fn update_all(&mut self) {
        self.moved = false;
        if std::mem::take(&mut self.stale) || self.block.has_changed() {
            self.settle();
        }
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.moved
    }

    /// The namespaces around the scope tell the exporter that this is a module, and of which type.
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        let marks = [self.type_name, self.mapped_apart.then_some(MAPPED_APART)];
        marks.iter().flatten().for_each(|mark| probe.visit_start_namespace(mark, self));
        self.block.accept(name, probe);
        marks.iter().flatten().for_each(|mark| probe.visit_end_namespace(mark, self));
    }
}

/// A block whose ports are a `P`, so that it can stand in for any other such block.
pub trait Stage<P>: Block + Send {
    fn io(&self) -> &P;
    fn io_mut(&mut self) -> &mut P;
}

/// A [`Sub`] that holds any block with the ports `P`.
pub struct Slot<P>(Sub<dyn Stage<P>>);

impl<P> Slot<P> {
    pub fn new<B: Stage<P> + 'static>(block: B) -> Self {
        Self(Sub::new(std::any::type_name::<B>(), Contents::of(&block), Box::new(block)))
    }

    /// As [`Sub::apart_if`].
    pub fn apart_if(self, mapped_apart: bool) -> Self {
        Self(self.0.apart_if(mapped_apart))
    }

    /// As [`Sub::inlined_if`].
    pub fn inlined_if(self, inline: bool) -> Self {
        Self(self.0.inlined_if(inline))
    }
}

impl<P> Deref for Slot<P> {
    type Target = P;

    #[inline]
    fn deref(&self) -> &P {
        self.0.io()
    }
}

impl<P> DerefMut for Slot<P> {
    #[inline]
    fn deref_mut(&mut self) -> &mut P {
        self.0.io_mut()
    }
}

impl<P> Logic for Slot<P> {
    fn update(&mut self) {}
}

impl<P> Block for Slot<P> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}

/// Marks a `LogicBlock` struct as a bundle of ports, which has no logic.
macro_rules! impl_ports {
    ($ports:ty) => {
        impl Logic for $ports {
            fn update(&mut self) {}
        }
    };
}

/// Makes a block whose field `io` is a `$ports` fit a [`Slot`].
macro_rules! impl_stage {
    ($block:ty, $ports:ty) => {
        impl Stage<$ports> for $block {
            fn io(&self) -> &$ports {
                &self.io
            }

            fn io_mut(&mut self) -> &mut $ports {
                &mut self.io
            }
        }
    };
}

pub(crate) use {impl_ports, impl_stage};

/// A child that may be left out. An update reaches it through a loop of no or one trip.
pub fn optional<B: Block, S: Into<Sub<B>>>(present: bool, build: impl FnOnce() -> S) -> Vec<Sub<B>> {
    present.then(|| build().into()).into_iter().collect()
}
