//! More equations than variables: random combinations of them make a square system with a few more solutions, and
//! those are told apart by an equation that fails.

use super::certificate::Certificate;
use super::search::{AreSimple, search};
use super::system::{Equation, System, degree, scales};
use crate::algebra::monomial::Order;
use crate::algebra::number::ball::{Ball, Point, log_sum};
use crate::algebra::number::multiprecision::{Int, from_int};
use crate::algebra::number::{FractionFree, Rationals};
use crate::algebra::solve::parametrization::MAX_SOLUTIONS;
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use num_bigint::BigInt;
use num_rational::BigRational;

/// A combination is degenerate with a chance of about one in this, for each solution.
const MULTIPLIERS: u64 = 1 << 20;
/// A square system with so many times the solutions may well take longer than the exact way.
const MOST_SURPLUS: usize = 6;

/// The degree of the ideal of some generators, if its dimension is 0.
pub type Count<'a> = &'a dyn Fn(&[PolyOver<Rationals>]) -> Result<Option<usize>>;

fn equation(f: &PolyOver<Rationals>) -> Equation {
    f.monomials().map(<[u32]>::to_vec).zip(Rationals.clear(f.coefficients()).0).gather()
}

/// Each polynomial has a degree at least that of the later ones. They are first brought to like sizes.
fn combinations(polys: &[&PolyOver<Rationals>], context: &Context) -> Vec<PolyOver<Rationals>> {
    let ring = PolyRing { field: &Rationals, order: &Order::Grevlex, variables: polys[0].variables() };
    let equations: Vec<Equation> = polys.iter().map(|f| equation(f)).gather();
    let (scales, mut random) = (scales(&equations, ring.variables), context.random());
    let term_size = |(m, a): &(Vec<u32>, Int)| {
        Point::real(a.clone(), m.iter().zip(&scales).map(|(&e, scale)| i64::from(e) * scale).sum()).size()
            as i64
    };
    let sizes: Vec<i64> = equations.iter().map(|f| f.iter().map(term_size).fold(i64::MIN, i64::max)).gather();
    let largest = sizes.iter().copied().fold(i64::MIN, i64::max);
    let mut multiple = |index: usize| {
        let factor =
            BigInt::from(MULTIPLIERS + random.below(2 * MULTIPLIERS)) * (2 * random.below(2) as i64 - 1);
        let factor = factor << (largest - sizes[index]);
        let times = |(_, a): &(_, Int)| BigRational::from(from_int(a.clone()) * &factor);
        polys[index].with_coefficients(equations[index].iter().map(times).gather())
    };
    let combination = |own: usize| {
        (ring.variables..polys.len()).fold(multiple(own), |sum, spare| ring.add(&sum, &multiple(spare)))
    };
    (0..ring.variables).map(combination).gather()
}

/// Whether the equation has no zero in these discs. Its value at their centres is exact.
fn excludes(equation: &Equation, discs: &[Ball]) -> bool {
    let mut powers = vec![vec![Point::real(Int::ONE, 0)]; discs.len()];
    let bounds: Vec<f64> = discs.iter().map(Ball::bound).gather();
    let vaguest = discs.iter().zip(&bounds).map(|(disc, bound)| disc.radius - bound).gather::<Vec<f64>>();
    let (mut value, mut radius) = (Point::default(), f64::NEG_INFINITY);
    for (m, a) in equation {
        let mut term = Point::real(a.clone(), 0);
        let (mut size, mut share) = (term.size(), f64::NEG_INFINITY);
        for (variable, &exponent) in m.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
            let powers = &mut powers[variable];
            while powers.len() <= exponent as usize {
                powers.push(powers[powers.len() - 1].mul(&discs[variable].centre));
            }
            term = term.mul(&powers[exponent as usize]);
            (size, share) = (size + f64::from(exponent) * bounds[variable], share.max(vaguest[variable]));
        }
        (value, radius) = (value.add(&term), log_sum(radius, size + share + (degree(m) as f64).log2()));
    }
    value.size() > radius + 1.0
}

/// A square system, and certificates for those of its solutions that are all the solutions of the generators.
pub fn solutions(
    generators: &[PolyOver<Rationals>],
    degree: usize,
    count: Count<'_>,
    are_simple: AreSimple<'_>,
    context: &Context,
) -> Result<Option<(System, Vec<Certificate>)>> {
    let variables = generators[0].variables();
    if generators.len() == variables {
        let system = System::new(&generators.iter().map(equation).gather::<Vec<_>>());
        return Ok(search(&system, degree, are_simple, context)?.map(|found| (system, found)));
    }
    let mut polys: Vec<&PolyOver<Rationals>> = generators.iter().gather();
    polys.order_by_key(|f| std::cmp::Reverse(f.degree()));
    let square = combinations(&polys, context);
    let Some(more) = count(&square)?.filter(|&more| more <= MAX_SOLUTIONS) else { return Ok(None) };
    if more > MOST_SURPLUS * degree {
        context.take_least_share();
    }
    let system = System::new(&square.iter().map(equation).gather::<Vec<_>>());
    let Some(mut found) = search(&system, more, are_simple, context)? else { return Ok(None) };
    let spare: Vec<Equation> = polys[variables..].iter().rev().map(|f| equation(f)).gather();
    for gain in [0.0, 64.0, 256.0] {
        found.iter_mut().try_for_each(|point| point.sharpen(&system, gain, context))?;
        for equation in &spare {
            context.check()?;
            found.retain(|point| {
                !excludes(equation, &(0..variables).map(|x| point.coordinate(&system, x)).gather::<Vec<_>>())
            });
            if found.iter().map(Certificate::solutions).sum::<usize>() == degree {
                return Ok(Some((system, found)));
            }
        }
    }
    Ok(None)
}
