//! The complex solutions of a representation over QQ.

use super::decimal::{GUARD_BITS, bits_for};
use super::isolated_root::{ComplexPoint, IsolatedRoot, Kind, Sharpen};
use super::isolation;
use super::parametrization::Representation;
use super::rational_split::Coordinates;
use super::roots::{Root, Separable};
use super::sorting::{Resolution, in_order};
use crate::algebra::number::Rationals;
use crate::algebra::number::ball::{Ball, Point};
use crate::algebra::number::multiprecision::Int;
use crate::algebra::sparse::PolyOver;
use crate::algebra::univariate::evaluate_on_ball;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::cell::LazyCell;

/// A root gets so many more than its coordinates, whose evaluation loses some.
const ROOT_GUARD_BITS: f64 = 48.0;
/// Below this degree a root is refined before a second thread wakes.
const THREADED_DEGREE: usize = 32;
/// From this degree on, doubles are tried first. For the real roots alone that pays later, since it finds all the others too.
const GUESSED_DEGREE: usize = 16;
const GUESSED_DEGREE_IF_REAL: usize = 400;

struct AtRoot<'a> {
    coordinates: &'a Coordinates,
    polynomial: &'a Separable,
    /// `None` if all coordinates are rational.
    root: Option<Root>,
}

impl Sharpen for AtRoot<'_> {
    fn discs(&mut self, bits: f64, kinds: &[Kind], context: &Context) -> Result<Vec<Ball>> {
        let (coordinates, unused) = (self.coordinates, Ball::exact(Point::default()));
        let Some(root) = &mut self.root else { return Ok(vec![unused; kinds.len()]) };
        let mut precision = root.loss + bits + 32.0;
        loop {
            context.phase("refining solutions").done = Some((precision as usize, "bits"));
            *root = self.polynomial.refine(root, precision, context)?;
            let at_root = |f: &[Int]| evaluate_on_ball(f, &root.disc, precision);
            let denominator = LazyCell::new(|| at_root(&coordinates.denominator));
            let value = |(variable, kind): (usize, &Kind)| match kind {
                Kind::Rational(_) => Some(unused.clone()),
                _ if coordinates.is_root[variable] => Some(root.disc.clone()),
                _ => {
                    let [above, below] = &coordinates.scales[variable];
                    at_root(&coordinates.numerators[variable])
                        .times(above)
                        .div(&denominator.times(below), -bits - 2.0)
                }
            };
            let (mut values, mut more) = (Vec::new(), 0.0);
            for next in kinds.iter().enumerate().map(value) {
                context.check()?;
                match next {
                    Some(value) if value.radius <= -bits => values.push(value),
                    vague => {
                        more = vague.map_or(precision, |value| value.radius + bits + 32.0);
                        break;
                    }
                }
            }
            if values.len() == kinds.len() {
                return Ok(values);
            }
            precision += more;
        }
    }
}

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
            let mut isolated = IsolatedRoot::new(
                &class.kinds,
                class.multiplicity,
                is_real,
                AtRoot { coordinates: &coordinates, polynomial, root },
            );
            isolated.sharpen(bits, context).map(|()| isolated)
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
    real.append(&mut upper);
    in_order(real, representation.numerators.len(), digits, resolution, context)
}
