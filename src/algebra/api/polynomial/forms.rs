//! Polynomials under the grading of their ring.

use super::Polynomial;
use crate::algebra::monomial::{self, Degree, Degrees, Monomial};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

impl Polynomial {
    fn term_degrees(&self, degrees: &Degrees) -> impl Iterator<Item = Degree> {
        (0..self.term_count()).map(|term| degrees.of(self.exponents(term)))
    }

    /// In each component, the largest of any term; `None` for zero.
    pub(crate) fn graded_degree(&self, degrees: &Degrees) -> Option<Degree> {
        self.term_degrees(degrees).reduce(|a, b| a.combined(&b, i64::max))
    }

    /// Whether all terms have one degree.
    pub(crate) fn is_form(&self, degrees: &Degrees) -> bool {
        if degrees.is_standard() {
            return self.is_homogeneous();
        }
        let mut all = self.term_degrees(degrees);
        all.next().is_none_or(|first| all.all(|degree| degree == first))
    }

    /// The form that gives this polynomial when the variables, which must not occur, are set to 1. Each evens out the
    /// first component of the grading in which it has a degree.
    pub(crate) fn homogenize(&self, variables: &[usize], context: &Context) -> Result<Self> {
        let (degrees, names) = (self.ring.degrees(), self.ring.names());
        let mut form = self.clone();
        for &variable in variables {
            if form.degree_in(variable).unwrap_or(0) > 0 {
                return Err(Error::Invalid(format!(
                    "the homogenising variable must be a new one, but {} occurs already",
                    names[variable]
                )));
            }
            let own = &degrees.of_variables()[variable];
            let Some(component) = own.0.iter().position(|&step| step != 0) else { continue };
            let step = own.0[component];
            let level = |m: &[u32]| degrees.of(m).0[component] * step.signum();
            let levels: Vec<i64> = (0..form.term_count()).map(|term| level(form.exponents(term))).gather();
            let top = levels.iter().copied().max().unwrap_or(0);
            let filler = |level: i64| top.abs_diff(level) / step.unsigned_abs();
            levels.iter().try_for_each(|&level| monomial::exponent(filler(level)).map(drop))?;
            form = form.map_monomials(&self.ring, |m| {
                let mut filled = Monomial::from_slice(m);
                filled[variable] = filler(level(m)) as u32;
                filled
            });
        }
        if !form.is_form(&degrees) {
            let names =
                variables.iter().map(|&variable| &names[variable][..]).gather::<Vec<_>>().join(" and ");
            return Err(Error::Invalid(format!("no powers of {names} give all terms one degree")));
        }
        form.reduced(context)
    }
}
