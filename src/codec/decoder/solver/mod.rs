//! Key-equation solvers: from a word's syndromes to the polynomials that locate and value its errors.
//!
//! In the recurrences, r = n − k, t = ⌊r/2⌋, and addition is XOR. The right-hand sides of a step use the old values,
//! and terms past the end of a polynomial are zero.

mod algorithm;
mod bank;
mod control;
mod lengths;
mod passes;
mod ring;

mod bm;
mod epibma;
mod euclid;
mod ibm;
mod ribm;

pub use algorithm::{Algorithm, Schedule, SolverPorts, SolverSpec};

macro_rules! solvers {
    ($($module:ident::$name:ident: $help:literal,)+) => {
        /// The algorithm that solves the key equation. All give the same corrections.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
        #[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        #[strum(serialize_all = "lowercase")]
        pub enum Solver {
            $(#[doc = $help] #[cfg_attr(feature = "cli", value(help = $help))] $name,)+
        }

        impl Solver {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$(Self::$name),+];

            #[doc(hidden)]
            pub fn algorithm(self) -> &'static dyn Algorithm {
                match self {
                    $(Self::$name => &$module::$name,)+
                }
            }
        }
    };
}

solvers! {
    epibma::Epibma: "Wu's enhanced parallel inversionless Berlekamp-Massey: the published design's",
    ribm::Ribm: "Sarwate and Shanbhag's reformulated Berlekamp-Massey: the lowest latency",
    ibm::Ibm: "Inversionless Berlekamp-Massey",
    euclid::Euclid: "Modified Euclid, without inversions",
    bm::Bm: "Berlekamp-Massey with its division: the smallest and the fastest",
}
