//! The only place that leans on how RustHDL works inside.
//!
//! `#[derive(LogicBlock)]` gives a block three walks over its fields, and no way to add a fourth:
//!
//! | RustHDL's walk | what it does here |
//! |---|---|
//! | `update_all` | Settles the logic, as in RustHDL. A [`sub::Sub`] runs only while something in it moves. |
//! | `connect_all` | Marks what is driven and checks the joins, as in RustHDL. It also carries a clock [`edge`]. |
//! | `accept` | Shows signals to a probe, as in RustHDL. It also fills in a [`scope`] for the exporter. |
//!
//! `#[hdl_gen]` looks only at the spellings `.next`, `.val()` and `::join`, so it takes this crate's signals for
//! its own. The code that it writes calls into a module named [`logic`].

pub mod edge;
pub mod logic;
pub mod scope;
pub(super) mod spares;
pub mod sub;
