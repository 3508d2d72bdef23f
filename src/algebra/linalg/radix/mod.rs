//! Work on many long integers at once, one in each lane: from residues, to lowest terms, and to decimal digits.
//!
//! It is quadratic in their length, but runs at the peak of the vector units. Up to some ten thousand digits that is
//! several times as fast as the methods that divide and conquer.

mod cancellation;
mod decimal;
mod residues;
mod table;

pub use cancellation::lowest_terms;
pub use decimal::Magnitudes;
pub use residues::ShortIntegers;
