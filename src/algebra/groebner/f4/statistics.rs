//! The sizes and times of a round, for the log of a context.

use crate::algebra::linalg::Matrix;
use crate::runtime::Context;
use std::fmt;
use std::time::{Duration, Instant};

/// What one round of F4 did. A round of several matrices reports their sums.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    /// `None` for the final interreduction.
    pub degree: Option<u64>,
    pub pairs: usize,
    pub pairs_left: usize,
    pub rows: usize,
    pub columns: usize,
    pub entries: usize,
    pub new_elements: usize,
    pub select: Duration,
    pub symbolic: Duration,
    pub linear_algebra: Duration,
    pub update: Duration,
}

/// Times phases, if anyone is listening.
pub struct Stopwatch(Option<Instant>);

impl Stopwatch {
    pub fn start(context: &Context) -> Self {
        Self(context.is_logged().then(Instant::now))
    }

    pub fn lap(&mut self) -> Duration {
        self.0.as_mut().map_or(Duration::ZERO, |last| std::mem::replace(last, Instant::now()).elapsed())
    }
}

impl Statistics {
    /// Adds those of matrices that were reduced on one of so many threads.
    pub fn add_share(&mut self, part: &Self, threads: usize) {
        self.rows += part.rows;
        self.columns += part.columns;
        self.entries += part.entries;
        self.symbolic += part.symbolic / threads as u32;
        self.linear_algebra += part.linear_algebra / threads as u32;
    }

    pub fn count<E>(&mut self, matrix: &Matrix<'_, E>, context: &Context) {
        context.progress().matrix = Some([matrix.reducers.len() + matrix.rows.len(), matrix.width]);
        self.rows += matrix.reducers.len() + matrix.rows.len();
        self.columns += matrix.width;
        self.entries += matrix.entries();
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pairs, pairs_left, rows, columns, new_elements, .. } = *self;
        let degree = self.degree.map_or("final".into(), |degree| degree.to_string());
        let density = 100.0 * self.entries as f64 / (rows as f64 * columns as f64).max(1.0);
        let [select, symbolic, linear, update] =
            [self.select, self.symbolic, self.linear_algebra, self.update]
                .map(|time| time.as_secs_f64() * 1e3);
        write!(
            f,
            "degree {degree:>5}  pairs {pairs:>6} ({pairs_left:>6} left)  matrix {rows:>7} x {columns:<7} \
             density {density:>6.2}%  new {new_elements:>4}  \
             ms: select {select:.1}, symbolic {symbolic:.1}, linear algebra {linear:.1}, update {update:.1}"
        )
    }
}
