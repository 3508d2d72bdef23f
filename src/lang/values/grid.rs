//! Columns of text. Those that are too wide for a screen together go below each other.

use crate::runtime::Gather;
use unicode_width::UnicodeWidthStr;

/// A space stands in for a plus sign, so that the digits line up.
pub fn signed(cell: String) -> String {
    if cell.starts_with('-') { cell } else { format!(" {cell}") }
}

pub fn width_of(column: &[String]) -> usize {
    column.iter().map(|cell| cell.width()).fold(0, usize::max)
}

/// The cells of each row, padded to the widths of their columns and with a gap between them.
pub fn rows(columns: &[&[String]], gap: usize) -> Vec<String> {
    let widths: Vec<usize> = columns.iter().map(|column| width_of(column)).gather();
    let line = |row: usize| {
        let cell = |(column, width): (&&[String], &usize)| {
            column[row].clone() + &" ".repeat(width - column[row].width())
        };
        columns.iter().zip(&widths).map(cell).gather::<Vec<_>>().join(&" ".repeat(gap))
    };
    (0..columns.first().map_or(0, |column| column.len())).map(line).gather()
}

/// Runs of columns that fit the room, with a gap before each. A run has at least one.
pub fn blocks(columns: &[Vec<String>], gap: usize, room: usize) -> Vec<Vec<&[String]>> {
    let (mut blocks, mut used) = (Vec::<Vec<&[String]>>::new(), 0);
    for column in columns {
        let width = gap + width_of(column);
        match blocks.last_mut() {
            Some(block) if used + width <= room => block.push(column),
            _ => {
                blocks.push(vec![column]);
                used = 0;
            }
        }
        used += width;
    }
    blocks
}
