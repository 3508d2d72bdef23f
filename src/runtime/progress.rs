//! How far a computation has got. The kernel notes it in the context, and anyone may look.

use std::fmt;

#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// What the user asked for.
    pub task: &'static str,
    pub phase: &'static str,
    pub degree: Option<u64>,
    pub pairs_left: Option<usize>,
    /// Rows and columns.
    pub matrix: Option<[usize; 2]>,
    /// How many of the phase's things are done, and what they are.
    pub done: Option<(usize, &'static str)>,
    /// Outlasts the phases, which repeat for each prime.
    pub primes: Option<usize>,
}

impl Progress {
    pub fn at_pairs(&mut self, degree: u64, pairs_left: usize) {
        (self.degree, self.pairs_left) = (Some(degree), Some(pairs_left));
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = [
            Some(self.phase.to_owned()).filter(|phase| !phase.is_empty()),
            self.primes.map(|primes| format!("{primes} primes done")),
            self.degree.map(|degree| format!("degree {degree}")),
            self.pairs_left.map(|pairs| format!("{pairs} pairs left")),
            self.matrix.map(|[rows, columns]| format!("matrix {rows} x {columns}")),
            self.done.map(|(count, things)| format!("{count} {things}")),
        ];
        if self.task.is_empty() { f.write_str("running") } else { write!(f, "{}()", self.task) }?;
        let separators = std::iter::once(": ").chain(std::iter::repeat(", "));
        details
            .iter()
            .flatten()
            .zip(separators)
            .try_for_each(|(detail, separator)| write!(f, "{separator}{detail}"))
    }
}
