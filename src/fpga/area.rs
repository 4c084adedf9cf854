//! What a design, or a stage of it, takes up.

use serde::{Deserialize, Serialize};

/// What a design takes up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub struct Area {
    /// LUTs, with those that serve as carry chains or RAM; for an ASIC, gate equivalents.
    pub logic: u64,
    pub flip_flops: u64,
    pub block_rams: u64,
}

impl std::ops::AddAssign for Area {
    fn add_assign(&mut self, other: Self) {
        self.logic += other.logic;
        self.flip_flops += other.flip_flops;
        self.block_rams += other.block_rams;
    }
}

/// The area of one instance in the top module, or of several with the same name and a number.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Stage {
    pub name: String,
    #[serde(flatten)]
    pub area: Area,
}
