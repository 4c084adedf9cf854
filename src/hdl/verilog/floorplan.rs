//! Anchors for a core on an ECP5.
//!
//! With no pins to pull on it, nextpnr's placer starts a large design in one heap, and never sorts it out. Fixed
//! block RAMs give it a shape. Cores that run abreast each get their own piece of the chip. Within a core, a word
//! goes round from the frame buffer through the engine and back, so its stages are laid on a circle in that order,
//! and each memory takes the free sites that are nearest to its stage. A core without block RAM gets a tile of
//! fixed flip-flops instead, which copy a few bits of its output.

use std::f64::consts::TAU;

use super::expr::Expr;
use super::memory;
use super::netlist::{Mark, Netlist, Role};
use crate::hdl::kernel::scope::{Flops, Part, Scope};
use crate::hdl::verilog::target::Floorplan;

/// The eight flip-flops of a tile share one reset. A narrow register with a reset of its own thus needs a tile that
/// has no others, and in a crowded chip the placer finds that only far away, after a long search.
pub const NARROWEST_RESET: usize = 32;
/// A core has about as many LUTs as flip-flops, and the placer puts this many into a tile.
const FLIP_FLOPS_IN_A_TILE: f64 = 5.0;
/// The circle's radius, as a share of the side of a square with the core's area.
const RADIUS: f64 = 0.3;
/// On every part, a row whose number is a multiple of this holds logic, and no RAMs or multipliers.
const LOGIC_ROW_STEP: f64 = 4.0;

/// A place on the chip, in tiles.
#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    /// The sites of the flip-flops in a tile near here.
    fn flip_flops(self) -> Vec<String> {
        let (x, y) = (self.x.round(), (self.y / LOGIC_ROW_STEP).round() * LOGIC_ROW_STEP);
        "ABCD"
            .chars()
            .flat_map(|slice| [0, 1].map(|flop| format!("X{x}/Y{y}/SLICE{slice}.FF{flop}")))
            .collect()
    }
}

/// A chip, and its block RAMs that are still free, by nextpnr's names.
struct Chip {
    size: Point,
    free: Vec<(Point, String)>,
}

impl Chip {
    /// Block RAMs lie in rows, and in each row in groups of four, which start in the same columns.
    fn new(part: Floorplan) -> Self {
        let ([x, y], rows, groups): ([f64; 2], &[u8], &[u8]) = match part {
            Floorplan::Lfe25 => ([72.0, 50.0], &[25, 37], &[4, 13, 22, 33, 42, 51, 60]),
            Floorplan::Lfe45 => ([90.0, 71.0], &[10, 34, 58], &[4, 13, 22, 31, 42, 51, 60, 69, 78]),
            Floorplan::Lfe85 => {
                ([126.0, 95.0], &[22, 46, 70, 82], &[4, 13, 22, 31, 40, 49, 58, 69, 78, 87, 96, 105, 114])
            }
        };
        let mut free = Vec::new();
        for (&row, &group) in rows.iter().flat_map(|row| groups.iter().map(move |group| (row, group))) {
            for (index, column) in (group..).step_by(2).take(4).enumerate() {
                free.push((
                    Point { x: column.into(), y: row.into() },
                    format!("X{column}/Y{row}/EBR{index}"),
                ));
            }
        }
        Self { size: Point { x, y }, free }
    }

    /// The middles of so many pieces of the chip, each about square.
    fn pieces(&self, count: usize) -> Vec<Point> {
        let rows = (count as f64 * self.size.y / self.size.x).sqrt().round().max(1.0) as usize;
        let middle = |index: usize, of: usize, size: f64| (index as f64 + 0.5) * size / of as f64;
        let row = |row: usize| {
            let (columns, y) = ((count + rows - 1 - row) / rows, middle(row, rows, self.size.y));
            (0..columns).map(move |column| Point { x: middle(column, columns, self.size.x), y })
        };
        (0..rows).flat_map(row).collect()
    }

    /// Takes the sites nearest to `goal`, as far as there are any. They come from left to right, like a bus's lanes.
    fn take(&mut self, count: usize, goal: Point) -> Vec<String> {
        let distance = |site: &Point| (site.x - goal.x).powi(2) + (site.y - goal.y).powi(2);
        self.free.sort_by(|(a, _), (b, _)| distance(a).total_cmp(&distance(b)));
        let mut taken: Vec<(Point, String)> = self.free.drain(..count.min(self.free.len())).collect();
        taken.sort_by(|(a, _), (b, _)| a.x.total_cmp(&b.x));
        taken.into_iter().map(|(_, name)| name).collect()
    }
}

/// Gives each memory of `top` its anchors, or else each core.
pub fn anchor(top: &mut Scope, part: Floorplan) {
    let is_core = |scope: &Scope| scope.children.iter().any(|child| matches!(child.part, Part::Domain));
    let cores: Vec<&mut Scope> = if top.children.iter().any(is_core) {
        top.children.iter_mut().filter(|child| is_core(child)).collect()
    } else {
        vec![top]
    };
    let mut chip = Chip::new(part);
    for (middle, core) in chip.pieces(cores.len()).into_iter().zip(cores) {
        let mut memories = Vec::new();
        let all = survey(core, 0, &mut memories) as f64;
        let radius = RADIUS * (all / FLIP_FLOPS_IN_A_TILE).sqrt();
        let start = memories.first().map_or(0, |(before, _)| *before);
        let mut is_anchored = false;
        for (before, scope) in memories {
            let Part::Memory(memory) = &scope.part else { continue };
            let (sine, cosine) = libm::sincos(TAU * (before - start) as f64 / all);
            let goal = Point { x: middle.x - radius * sine, y: middle.y + radius * cosine };
            scope.anchors = chip.take(memory::ecp5_blocks(memory, scope), goal);
            is_anchored |= !scope.anchors.is_empty();
        }
        if !is_anchored {
            core.anchors = middle.flip_flops();
        }
    }
}

/// Adds a flip-flop at each anchor of a core. Each copies a bit of the widest output, and nothing reads it.
pub fn add_flip_flops(core: &mut Netlist, clock: &Expr) {
    let outputs = core.nets.iter().enumerate().filter(|(_, net)| net.role == Role::Output);
    let Some((width, output)) = outputs.map(|(id, net)| (net.width(), id)).max() else { return };
    let sites = &core.scope.anchors;
    for (index, site) in sites.iter().enumerate() {
        let anchor = core.add(format!("anchor_{index}"), Role::Register(clock.clone()), &[1]);
        core.drive(anchor, |_, _| Expr::bits(output, index * width / sites.len(), 1));
        core.nets[anchor].mark = Some(Mark::Anchor(site.clone()));
    }
}

/// Lists the `memories` of `scope`, each with the flip-flops that come before it. Returns those up to its end.
fn survey<'a>(scope: &'a mut Scope, before: usize, memories: &mut Vec<(usize, &'a mut Scope)>) -> usize {
    match scope.part {
        Part::Flops(Flops { cycles, .. }) => {
            let outputs = scope.signals.iter().filter(|signal| signal.name.starts_with('q'));
            before + cycles * outputs.flat_map(|signal| &signal.widths).sum::<usize>()
        }
        Part::Memory(_) => {
            memories.push((before, scope));
            before
        }
        Part::Logic => {
            scope.children.iter_mut().fold(before, |before, child| survey(child, before, memories))
        }
        Part::Domain | Part::Absent => before,
    }
}
