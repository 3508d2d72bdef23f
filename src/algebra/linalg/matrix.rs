//! The matrices of F4, which borrow their coefficients. They know columns, not monomials.

/// A row whose coefficients are borrowed from a polynomial.
pub struct Row<'a, E = i32> {
    /// A column that holds 1, or [`NO_LEAD`].
    pub lead: u32,
    /// The other entries, which may include zeros.
    pub tail: &'a [E],
    /// Their columns. Rows whose columns end at the same address can be applied together.
    pub columns: &'a [u32],
}

pub const NO_LEAD: u32 = u32::MAX;

/// Rows to reduce, and their reducers.
///
/// Invariant: reducer `i` leads in column `i`, and its tail lies in later columns. The columns
/// after those of the reducers are *free*.
pub struct Matrix<'a, E = i32> {
    pub reducers: &'a [Row<'a, E>],
    pub rows: &'a [Row<'a, E>],
    pub width: usize,
    /// How many of the first reducers, and of the first free columns, have the degree of the round, if that is known.
    /// In each row they come before all others; without a grading all count. Only the speed depends on this.
    pub top_degree: Option<[usize; 2]>,
}

/// The non-zero entries of a reduced row, by increasing column, counted from the first free one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduced<E = i32> {
    pub columns: Vec<u32>,
    pub values: Vec<E>,
}

/// An echelon form, and the numbers of the rows that span it.
pub type SpannedEchelon<E> = (Vec<Reduced<E>>, Vec<u32>);

/// What a linear map makes of a unit vector.
pub enum Product<'a, E> {
    /// The unit vector of this column.
    Unit(u32),
    /// Without trailing zeros.
    Dense(&'a [E]),
}

impl<E> Clone for Row<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Row<'_, E> {}

impl<E> Default for Reduced<E> {
    fn default() -> Self {
        Self { columns: Vec::new(), values: Vec::new() }
    }
}

impl<E> Matrix<'_, E> {
    pub fn free_columns(&self) -> usize {
        self.width - self.reducers.len()
    }

    /// Whether some columns are known to have less than the top degree.
    pub fn has_lower_degrees(&self) -> bool {
        self.top_degree.is_some_and(|[reduced, free]| reduced + free < self.width)
    }

    pub fn entries(&self) -> usize {
        self.reducers.iter().chain(self.rows).map(|row| row.tail.len() + 1).sum()
    }
}
