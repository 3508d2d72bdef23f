//! Solutions over QQ without their exact representation, whose coefficients can be enormous.
//!
//! Primes tell how many solutions there are. Homotopies find them in floating point, and each is certified in a
//! polydisc of its own, so none is missing once the polydiscs are as many. Primes also settle which coordinates are
//! rational, and which are equal. All this needs simple solutions, and gives up on others.

mod arithmetic;
mod batch;
mod census;
mod certificate;
mod floats;
mod images;
mod monodromy;
mod paths;
mod points;
mod relations;
mod search;
mod square;
mod support;
mod system;

use super::decimal::{GUARD_BITS, bits_for};
use super::isolated_root::{ComplexPoint, IsolatedRoot, Kind, Sharpen};
use super::sorting::in_order;
use crate::algebra::number::Rationals;
use crate::algebra::number::ball::Ball;
use crate::algebra::sparse::PolyOver;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use census::Census;
use certificate::Certificate;
use images::{Bases, Images};
use points::Points;
use square::Count;
use std::cell::RefCell;
use system::System;

struct Enclosure<'a>(&'a System, Certificate);

impl Sharpen for Enclosure<'_> {
    fn discs(&mut self, bits: f64, kinds: &[Kind], context: &Context) -> Result<Vec<Ball>> {
        let Self(system, certificate) = self;
        certificate.sharpen(system, bits - certificate.bits(system), context)?;
        Ok((0..kinds.len()).map(|variable| certificate.coordinate(system, variable)).gather())
    }
}

/// The real solutions in order, then the others if `complex` asks for them. `None` if they cannot be certified.
pub fn certified_points(
    generators: &[PolyOver<Rationals>],
    degree: usize,
    bases: Bases,
    count: Count<'_>,
    digits: u32,
    complex: bool,
    context: &Context,
) -> Result<Option<Vec<ComplexPoint>>> {
    let variables = generators[0].variables();
    if variables > support::MAX_VARIABLES {
        return Ok(None);
    }
    let are_simple = || Images::with_random_form(generators, degree, context).add_some(context);
    let Some((system, certificates)) = square::solutions(generators, degree, count, &are_simple, context)?
    else {
        return Ok(None);
    };
    let (mut points, bits) = (Points { system: &system, certificates }, bits_for(digits) + GUARD_BITS);
    let wanted: Vec<bool> = points.certificates.iter().map(|point| complex || point.is_real).gather();
    points.sharpen(&|point, _| if wanted[point] { bits } else { f64::MIN }, context)?;
    let Some((census, kinds)) = Census::take(generators, degree, bases, points, &wanted, context)? else {
        return Ok(None);
    };
    let mut isolated = Vec::new();
    for ((certificate, kinds), _) in
        census.points.certificates.iter().zip(&kinds).zip(wanted).filter(|pair| pair.1)
    {
        let mut root =
            IsolatedRoot::new(kinds, 1, certificate.is_real, Enclosure(&system, certificate.clone()));
        root.sharpen(bits, context)?;
        isolated.push(root);
    }
    let census = RefCell::new(census);
    let resolution = |variable: usize| census.borrow_mut().separating_digits(variable, context);
    Ok(Some(in_order(isolated, variables, digits, &resolution, context)?.0))
}
