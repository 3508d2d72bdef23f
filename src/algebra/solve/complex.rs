//! The complex solutions of a representation over QQ.

use super::decimal::bits_for;
use super::isolated_root::{ComplexPoint, IsolatedRoot};
use super::isolation;
use super::parametrization::Representation;
use super::rational_split::{Coordinates, Kind};
use super::roots::{Root, Separable};
use super::sorting::{Resolution, Sorter, in_pairs};
use crate::algebra::number::Rationals;
use crate::algebra::sparse::PolyOver;
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// Bits beyond those that are shown. They settle nearly all comparisons without a second refinement.
const GUARD_BITS: f64 = 64.0;
/// A root gets so many more than its coordinates, whose evaluation loses some.
const ROOT_GUARD_BITS: f64 = 48.0;
/// Below this degree a root is refined before a second thread wakes.
const THREADED_DEGREE: usize = 32;
/// From this degree on, doubles are tried first. For the real roots alone that pays later, since it finds all the others too.
const GUESSED_DEGREE: usize = 16;
const GUESSED_DEGREE_IF_REAL: usize = 400;

/// The real solutions in order, then the others if `complex` asks for them; and for each variable the
/// digits of the real ones.
pub fn complex_points(
    representation: &Representation<PolyOver<Rationals>>,
    digits: u32,
    complex: bool,
    resolution: Resolution<'_>,
    context: &Context,
) -> Result<(Vec<ComplexPoint>, Vec<u32>)> {
    let (coordinates, classes) = Coordinates::new(representation, context)?;
    let polynomials: Vec<_> =
        classes.iter().map(|class| Separable::new(class.coefficients(), context)).gather();
    let (bits, mut real, mut upper) = (bits_for(digits) + GUARD_BITS, Vec::new(), Vec::new());
    for (class, polynomial) in classes.iter().zip(&polynomials) {
        let heavy = polynomial.coefficients.len() > THREADED_DEGREE;
        let isolated = |root: Option<Root>, is_real: bool| {
            let mut isolated =
                IsolatedRoot { class, polynomial, root, is_real, values: Vec::new(), bits: 0.0 };
            isolated.sharpen(&coordinates, bits, context).map(|()| isolated)
        };
        if !class.kinds.contains(&Kind::Irrational) {
            real.push(isolated(None, true)?);
            continue;
        }
        let first_bits = if complex { bits } else { 0.0 };
        let is_long =
            polynomial.coefficients.len() > if complex { GUESSED_DEGREE } else { GUESSED_DEGREE_IF_REAL };
        let guessed = if is_long {
            polynomial.roots_from_doubles(first_bits + ROOT_GUARD_BITS, context)?
        } else {
            None
        };
        let [roots, others] = match guessed {
            Some(roots) => roots,
            None => {
                let brackets = isolation::real_roots(&polynomial.coefficients, context)?;
                let roots = context.map(heavy, brackets, |bracket| {
                    polynomial.real_root(&bracket, bits + ROOT_GUARD_BITS, context)
                })?;
                let others = if complex { polynomial.upper_roots(&roots, context)? } else { Vec::new() };
                [roots, others]
            }
        };
        if complex {
            upper.extend(context.map(heavy, others, |root| isolated(Some(root), false))?);
        }
        real.extend(context.map(heavy, roots, |root| isolated(Some(root), true))?);
    }
    let count = representation.numerators.len();
    let mut sorter = Sorter {
        find_resolution: resolution,
        coordinates: &coordinates,
        digits: vec![digits; count],
        resolutions: vec![None; count],
        context,
    };
    Ok((
        [sorter.sorted(real, digits)?, in_pairs(upper, &coordinates, digits, context)?].concat(),
        sorter.digits,
    ))
}
