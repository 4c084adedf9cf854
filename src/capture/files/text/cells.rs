//! Empty cells in a table. Passing over one would move every symbol after it.

use super::number::Separator;
use super::scanner::Place;

/// The place of the empty cell that was found, and what to say.
pub type Gap = (Place, &'static str);

const BEFORE: &str = "the cell before this one is empty; write ?? for an unknown symbol";
const AT_EDGE: &str =
    "this row has an empty cell where the row beside it has a symbol; write ?? for an unknown one";

#[derive(Clone, Copy, Default)]
struct Row {
    numbers: usize,
    commas: usize,
    tabs: usize,
    /// Where the first number is, if a tab comes before it.
    indent: Option<Place>,
    end: Place,
    has_brackets: bool,
}

impl Row {
    fn cells(&self) -> usize {
        1 + if self.commas > 0 { self.commas } else { self.tabs }
    }

    /// Whether it has empty cells where `other` has numbers. The lines of a C array all end in a comma.
    fn is_short_beside(&self, other: &Self) -> bool {
        let is_table = |row: &Self| !row.has_brackets && row.numbers <= row.cells();
        is_table(self) && is_table(other) && self.cells() == other.cells() && self.numbers < other.numbers
    }
}

/// Follows the separators of a file.
#[derive(Default)]
pub struct Cells {
    row: Row,
    previous: Row,
    /// Since the last number or the start of the row.
    commas: usize,
    tabs: usize,
    separator: Separator,
    open_brackets: usize,
    /// Empty cells that end a row. They matter only if more symbols follow.
    unfinished: Option<Place>,
    /// Rows may end early, because each is a frame.
    pub are_rows_frames: bool,
}

impl Cells {
    pub fn comma(&mut self, separator: Separator) {
        self.separator = separator;
        self.commas += 1;
        self.row.commas += 1;
    }

    pub fn tab(&mut self) {
        self.separator = Separator::Cell;
        self.tabs += 1;
        self.row.tabs += 1;
    }

    pub fn bracket(&mut self, opens: bool) {
        self.open_brackets =
            if opens { self.open_brackets + 1 } else { self.open_brackets.saturating_sub(1) };
        self.row.has_brackets = true;
        if opens {
            (self.commas, self.tabs) = (0, 0);
        }
    }

    /// Counts a number, and tells what stands before it.
    pub fn number(&mut self, place: Place) -> Result<Separator, Gap> {
        if let Some(end) = self.unfinished.take().filter(|_| !self.are_rows_frames) {
            return Err((end, AT_EDGE));
        }
        let (commas, tabs) = (std::mem::take(&mut self.commas), std::mem::take(&mut self.tabs));
        let (is_first, is_table) = (self.row.numbers == 0, self.open_brackets == 0 && !self.row.has_brackets);
        if commas > 1 || is_table && if is_first { commas > 0 } else { commas == 0 && tabs > 1 } {
            return Err((place, BEFORE));
        }
        if is_first && tabs > 0 {
            self.row.indent = Some(place);
        }
        self.row.numbers += 1;
        Ok(match (is_first, is_table && commas + tabs > 0) {
            (true, _) => Separator::LineEnd,
            (_, true) => self.separator,
            (_, false) => Separator::Space,
        })
    }

    pub fn line_end(&mut self, end: Place) -> Result<(), Gap> {
        let next = Row { has_brackets: self.open_brackets > 0, ..Row::default() };
        let row = Row { end, ..std::mem::replace(&mut self.row, next) };
        (self.commas, self.tabs) = (0, 0);
        if row.numbers == 0 {
            return Ok(());
        }
        let previous = std::mem::replace(&mut self.previous, row);
        for (short, full, is_last) in [(previous, row, false), (row, previous, true)] {
            match short.indent.filter(|_| full.indent.is_none()) {
                _ if short.numbers == 0 || !short.is_short_beside(&full) => {}
                Some(first) => return Err((first, BEFORE)),
                None if is_last => self.unfinished = Some(short.end),
                None if !self.are_rows_frames => return Err((short.end, AT_EDGE)),
                None => {}
            }
        }
        Ok(())
    }
}
