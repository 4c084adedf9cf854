//! Children that are modules of their own.

use std::ops::{Deref, DerefMut};

use documented::Documented;
use rust_hdl::prelude::{block, probe, Atom, AtomKind, Block, Logic, LogicBlock, Probe};

use super::edge::{self, Edge, MOST_PASSES};
use super::scope::{describe_children, Module, Part, Scope, PORTS};

/// A child that is exported as a module, and simulated only while its inputs or its insides move.
pub struct Sub<B: ?Sized> {
    /// `None` for a child that is written out inside its parent after all.
    module: Option<Module>,
    is_present: bool,
    /// Whether it has children, which can need its update again when none of its inputs moved.
    has_children: bool,
    is_clocked: bool,
    /// Whether it must settle even if none of its inputs moved.
    stale: bool,
    /// Whether its outputs may have moved when it last ran.
    moved: bool,
    block: Box<B>,
}

/// Counts a block's children, and finds its signals that nothing drives.
#[derive(Default)]
struct Survey {
    path: Vec<String>,
    children: usize,
    undriven: Vec<String>,
}

impl Probe for Survey {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.children += usize::from(!self.path.is_empty() && name != PORTS);
        self.path.push(name.to_owned());
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let is_own = self.path[1..].iter().all(|scope| scope == PORTS);
        let is_for_the_parent = is_own && signal.kind() == AtomKind::InputParameter;
        if !is_for_the_parent && !signal.connected() && signal.bits() > 0 {
            self.undriven.push(format!("{}.{}", self.path.join("."), name.replace('$', ".")));
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.path.pop();
    }
}

impl<B: Block + Documented> From<B> for Sub<B> {
    fn from(block: B) -> Self {
        Self::new(block, |block| block)
    }
}

impl<B: Block + Documented> Sub<B> {
    /// A child that is written out inside its parent, and simulated like a module.
    pub fn inlined(block: B) -> Self {
        Self::from(block).inlined_if(true)
    }
}

/// Nothing is driven in it, which fails the build of a block that keeps it.
impl<B: Default> Default for Sub<B> {
    fn default() -> Self {
        Self::unbuilt(Box::default())
    }
}

impl<B: ?Sized> Sub<B> {
    fn unbuilt(block: Box<B>) -> Self {
        Self {
            module: None,
            is_present: true,
            has_children: false,
            is_clocked: false,
            stale: true,
            moved: false,
            block,
        }
    }

    fn new<Own: Block + Documented>(mut block: Own, erase: fn(Box<Own>) -> Box<B>) -> Self {
        let (type_name, mut survey) = (std::any::type_name::<Own>(), Survey::default());
        let is_clocked = edge::connect(&mut block);
        block.accept(type_name, &mut survey);
        assert!(survey.undriven.is_empty(), "nothing drives {}", survey.undriven.join(", "));
        Self {
            module: Some(Module { type_name, docs: Own::DOCS, mapped_apart: false, is_sealed: false }),
            has_children: survey.children > 0,
            is_clocked,
            ..Self::unbuilt(erase(Box::new(block)))
        }
    }

    /// Asks synthesis to map this module on its own. Xilinx's mappers do better without.
    pub fn apart_if(self, mapped_apart: bool) -> Self {
        Self { module: self.module.map(|module| Module { mapped_apart, ..module }), ..self }
    }

    /// Keeps this module whole in every family.
    pub fn sealed(self) -> Self {
        Self {
            module: self.module.map(|module| Module { mapped_apart: true, is_sealed: true, ..module }),
            ..self
        }
    }

    /// Exports the block as part of its parent, so that its children stand beside the parent's own.
    pub fn inlined_if(self, inline: bool) -> Self {
        Self { module: self.module.filter(|_| !inline), ..self }
    }

    /// Leaves the block out unless it `is_present`. Its outputs are then zero.
    pub fn only_if(self, is_present: bool) -> Self {
        Self { is_present, is_clocked: self.is_clocked && is_present, ..self }
    }
}

impl<B: Block + ?Sized> Sub<B> {
    fn rising_edge(&mut self, edge: Edge) {
        edge.give_to(&mut *self.block);
        self.moved = self.block.has_changed();
        if self.moved && self.has_children {
            // Registered outputs show at once, which spares the blocks behind them a run on old values.
            self.block.update();
            self.stale = true;
        }
    }

    fn settle(&mut self) {
        for _ in 0..MOST_PASSES {
            self.block.update_all();
            let moved = self.block.has_changed();
            self.moved |= moved;
            // The first pass after an edge can still hold what the edge's update gave a register.
            if !(std::mem::take(&mut self.stale) || moved && self.has_children) {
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
        if let Some(edge) = self.is_clocked.then(Edge::current).flatten() {
            self.rising_edge(edge);
        }
    }

    #[inline]
    fn update_all(&mut self) {
        self.moved = false;
        if self.is_present && (self.stale || self.block.has_changed()) {
            self.settle();
        }
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.moved
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        let add = |scope: &mut Scope| {
            scope.module = self.module;
            if !self.is_present {
                scope.part = Part::Absent;
            }
        };
        describe_children(|| self.block.accept(name, probe), add);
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
    pub fn new<B: Stage<P> + Documented + 'static>(block: B) -> Self {
        Self(Sub::<dyn Stage<P>>::new(block, |block| block))
    }

    /// As [`Sub::apart_if`].
    pub fn apart_if(self, mapped_apart: bool) -> Self {
        Self(self.0.apart_if(mapped_apart))
    }

    /// As [`Sub::sealed`].
    pub fn sealed(self) -> Self {
        Self(self.0.sealed())
    }

    /// As [`Sub::inlined_if`].
    pub fn inlined_if(self, inline: bool) -> Self {
        Self(self.0.inlined_if(inline))
    }

    /// As [`Sub::only_if`].
    pub fn only_if(self, is_present: bool) -> Self {
        Self(self.0.only_if(is_present))
    }
}

/// Ports with nothing behind them, which fail the build of a block that keeps them.
impl<P: Block + Default + Send + 'static> Default for Slot<P> {
    fn default() -> Self {
        Self(Sub::unbuilt(Box::<Vacant<P>>::default()))
    }
}

#[derive(LogicBlock, Default)]
struct Vacant<P: Block> {
    io: P,
}

impl<P: Block> Logic for Vacant<P> {
    fn update(&mut self) {}
}

impl<P: Block + Send> Stage<P> for Vacant<P> {
    fn io(&self) -> &P {
        &self.io
    }

    fn io_mut(&mut self) -> &mut P {
        &mut self.io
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

/// Makes a block whose field `io` is a `$ports` fit a [`Slot`]. A generic block names its layout last.
macro_rules! impl_stage {
    ($block:ty, $ports:ty $(, $layout:ident)?) => {
        impl$(<$layout: Layout>)? Stage<$ports> for $block {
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
