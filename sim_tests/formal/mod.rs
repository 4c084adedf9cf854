//! Proofs about the exported Verilog, with SymbiYosys. docs/proofs.md says what each one means.

mod correction;
mod product;
mod ring;
mod sby;
mod shared_ring;
mod stream;
