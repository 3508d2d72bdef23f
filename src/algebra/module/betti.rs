//! The table of graded Betti numbers, laid out as Macaulay2 does.

use crate::algebra::monomial::{Degree, Degrees};
use crate::error::{Error, Result};
use crate::runtime::Gather;
use std::fmt;

/// Rows are kept and printed whole, also those that are empty.
const MAX_ROWS: u64 = 1_000_000;

/// The graded Betti numbers of a module. It displays as Macaulay2 shows them.
#[doc = example!(r#"let table = Module::of_ideal(&ring.parse_ideal(["x", "y^2"], context)?, context)?.betti(context)?;
    assert_eq!(table.to_string().lines().nth(1), Some("total: 1 2 1"));"#)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BettiTable {
    /// In row r and column i, the number of generators of degree r + i in step i.
    rows: Vec<Vec<usize>>,
    /// The number of the first row. It is 0 unless a degree is negative.
    first_row: i64,
    /// Under a grading with several components, the degree of each generator in each step.
    degrees: Option<Vec<Vec<Degree>>>,
}

impl BettiTable {
    /// From a step, a degree, and a count to add there.
    pub(crate) fn new(entries: impl Iterator<Item = (usize, i64, usize)>) -> Result<Self> {
        let entries: Vec<_> =
            entries.map(|(step, degree, count)| (degree - step as i64, step, count)).gather();
        let first_row = entries.iter().fold(0, |least, &(row, ..)| row.min(least));
        let (height, width) = entries.iter().fold((0, 0), |(height, width), &(row, step, _)| {
            (height.max(row.abs_diff(first_row) + 1), width.max(step + 1))
        });
        if height > MAX_ROWS {
            return Err(Error::TooLarge(format!(
                "the table would have {height} rows, and the limit is {MAX_ROWS}"
            )));
        }
        let mut rows = vec![vec![0; width]; height as usize];
        entries.into_iter().for_each(|(row, step, count)| rows[(row - first_row) as usize][step] += count);
        Ok(Self { rows, first_row, degrees: None })
    }

    /// From the degrees of the generators in each step. The rows go by their hefts.
    pub(crate) fn of_degrees(mut steps: Vec<Vec<Degree>>, grading: &Degrees) -> Result<Self> {
        let entries = (0..)
            .zip(&steps)
            .flat_map(|(step, own)| own.iter().map(move |degree| (step, grading.heft_of(degree), 1)));
        let table = Self::new(entries)?;
        steps.iter_mut().for_each(|own| own.sort_unstable());
        Ok(Self { degrees: (grading.components() > 1).then_some(steps), ..table })
    }

    pub(crate) fn first_row(&self) -> i64 {
        self.first_row
    }

    pub(crate) fn degrees(&self) -> Option<&[Vec<Degree>]> {
        self.degrees.as_deref()
    }

    /// In row r and column i, the number of generators of degree r + i in step i. If a module from a
    /// [`Session`](crate::Session) has negative degrees, the rows start at the least, as the text shows.
    #[doc = example!(r#"let table = Module::of_ideal(&ring.parse_ideal(["x", "y^2"], context)?, context)?.betti(context)?;
        assert_eq!(table.rows(), [[1, 1, 0], [0, 1, 1]]);"#)]
    pub fn rows(&self) -> &[Vec<usize>] {
        &self.rows
    }

    /// The rank of each free module.
    #[doc = example!(r#"let table = Module::of_ideal(&ring.parse_ideal(["x", "y^2"], context)?, context)?.betti(context)?;
        assert_eq!(table.totals(), [1, 2, 1]);"#)]
    pub fn totals(&self) -> Vec<usize> {
        (0..self.rows.first().map_or(0, Vec::len))
            .map(|step| self.rows.iter().map(|row| row[step]).sum())
            .gather()
    }
}

impl fmt::Display for BettiTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let totals = self.totals();
        let widths: Vec<usize> =
            totals.iter().enumerate().map(|(step, &total)| step.max(total).to_string().len()).gather();
        let margin =
            "total:".len().max(self.rows.len().to_string().len().max(self.first_row.to_string().len()) + 1);
        let line = |label: &str, cells: &mut dyn Iterator<Item = String>| {
            let cells = cells.zip(&widths).map(|(cell, &width)| format!(" {cell:>width$}"));
            format!("{label:>margin$}{}", cells.collect::<String>())
        };
        let counts = |label: &str, row: &[usize]| {
            line(label, &mut row.iter().map(|&count| if count == 0 { ".".into() } else { count.to_string() }))
        };
        if !totals.is_empty() {
            writeln!(f, "{}", line("", &mut (0..totals.len()).map(|step| step.to_string())))?;
        }
        f.write_str(&counts("total:", &totals))?;
        (self.first_row..)
            .zip(&self.rows)
            .try_for_each(|(index, row)| write!(f, "\n{}", counts(&format!("{index}:"), row)))
    }
}
