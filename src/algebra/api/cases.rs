//! Comprehensive Gröbner systems (Kapur, Sun and Wang, 2010): what a basis is at each value of the parameters.
//!
//! In the flat ring, a basis in the block order splits into its part in the parameters alone and the rest. Where
//! the first vanishes and the least leading coefficients of the rest do not, those elements are a basis. Each
//! factor of a leading coefficient then starts a case of its own.

use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::algebra::monomial::{Monomial, Order, staircase};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};

/// Holds where all of `zero` vanish, and not all of `nonzero` do. Those are constants of the ideal's ring.
pub(crate) struct Case {
    pub zero: Vec<Polynomial>,
    pub nonzero: Vec<Polynomial>,
    pub basis: Vec<Polynomial>,
}

/// The points of `zero` at which none of `nonzero` vanishes. All are in the flat ring.
#[derive(Clone)]
struct Segment {
    /// It is radical, and has no component on which one of `nonzero` vanishes. So the segment is empty only if
    /// it is the unit ideal.
    zero: Ideal,
    /// Irreducible.
    nonzero: Vec<Polynomial>,
}

struct Search<'a> {
    ring: &'a Ring,
    blocks: Ring,
    cases: Vec<Case>,
    context: &'a Context,
}

impl Search<'_> {
    /// `None` if the segment is empty.
    fn segment(&self, zero: &[Polynomial], nonzero: &[Polynomial]) -> Result<Option<Segment>> {
        let (context, graded) = (self.context, self.blocks.with_order(&Order::Grevlex, self.context)?);
        let mut meet: Option<Ideal> = None;
        for prime in Ideal::new(&graded, zero, context)?.minimal_primes(context)? {
            if !nonzero.iter().map(|f| prime.contains(f, context)).gather::<Result<Vec<_>>>()?.contains(&true)
            {
                meet = Some(meet.map_or(Ok(prime.clone()), |meet| meet.intersect(&prime, context))?);
            }
        }
        Ok(meet.map(|zero| Segment { zero, nonzero: nonzero.to_vec() }))
    }

    /// Adds the case of the points of a segment at which not all of `either` vanish.
    fn add(&mut self, segment: &Segment, either: &[Polynomial], basis: &[Polynomial]) -> Result<()> {
        let (context, mut product) = (self.context, self.blocks.one());
        for f in &segment.nonzero {
            // A condition that cannot fail on the segment is left out.
            if !segment
                .zero
                .add(&Ideal::new(&self.blocks, std::slice::from_ref(f), context)?, context)?
                .contains(&self.blocks.one(), context)?
            {
                product = product.mul(f, context)?;
            }
        }
        let nonzero = either.iter().map(|f| product.mul(f, context)).gather::<Result<Vec<_>>>()?;
        let restored = |polys: &[Polynomial]| {
            polys
                .iter()
                .map(|f| f.normalized(context)?.unflattened(self.ring, context))
                .gather::<Result<Vec<_>>>()
        };
        self.cases.push(Case {
            zero: restored(&segment.zero.groebner_basis(&Order::Grevlex, context)?)?,
            nonzero: restored(&nonzero)?,
            basis: restored(basis)?,
        });
        Ok(())
    }

    /// The coefficient of the leading monomial in the variables.
    fn lead(&self, g: &Polynomial) -> Polynomial {
        let (count, lead) = (self.ring.names().len(), g.exponents(0));
        let place = |m: &[u32]| {
            (m[..count] == lead[..count])
                .then(|| (0, std::iter::repeat_n(0, count).chain(m[count..].iter().copied()).collect()))
        };
        g.scatter(&self.blocks, 1, &place).remove(0)
    }

    fn explore(&mut self, generators: &[Polynomial], segment: &Segment) -> Result<()> {
        let (context, count, one) = (self.context, self.ring.names().len(), [self.blocks.one()]);
        let basis = Ideal::new(&self.blocks, &[generators, segment.zero.generators()].concat(), context)?
            .groebner_basis(self.blocks.order(), context)?;
        let (conditions, rest) =
            basis.split_at(basis.partition_point(|g| g.exponents(0)[..count].iter().all(|&e| e == 0)));
        let mut new =
            conditions.iter().map(|f| segment.zero.reduce(f, context)).gather::<Result<Vec<_>>>()?;
        new.retain(|f| !f.is_zero());
        if !new.is_empty() {
            // There is no solution unless these vanish.
            let Some(smaller) = self.segment(conditions, &segment.nonzero)? else {
                return self.add(segment, &one, &one);
            };
            let mut either = smaller
                .zero
                .generators()
                .iter()
                .map(|f| segment.zero.reduce(f, context))
                .gather::<Result<Vec<_>>>()?;
            either.retain(|f| !f.is_zero());
            self.add(segment, &either, &one)?;
            return self.explore(rest, &smaller);
        }
        let monomials: Vec<Monomial> = rest.iter().map(|g| g.exponents(0)[..count].into()).gather();
        let mut minimal: Vec<Polynomial> =
            staircase::minimal_positions(&monomials).into_iter().map(|at| rest[at].clone()).gather();
        minimal.order_by(|f, g| self.blocks.order().compare(f.exponents(0), g.exponents(0)));
        let mut factors: Vec<Polynomial> = Vec::new();
        for g in &minimal {
            for (factor, _) in self.lead(g).proper_factors(context)? {
                if !factors
                    .iter()
                    .chain(&segment.nonzero)
                    .any(|known| known.terms_any() == factor.terms_any())
                {
                    factors.push(factor);
                }
            }
        }
        factors.order_by_key(|f| (f.degree(), f.term_count()));
        let known = |count: usize| [&segment.nonzero[..], &factors[..count]].concat();
        if let Some(generic) = self.segment(segment.zero.generators(), &known(factors.len()))? {
            self.add(&generic, &one, &minimal)?;
        }
        for (index, factor) in factors.iter().enumerate() {
            let zero = [segment.zero.generators(), std::slice::from_ref(factor)].concat();
            if let Some(special) = self.segment(&zero, &known(index))? {
                self.explore(rest, &special)?;
            }
        }
        Ok(())
    }
}

impl Ideal {
    /// Cases of which exactly one holds at each value of the parameters, over the algebraic closure.
    pub(crate) fn groebner_cases(&self, context: &Context) -> Result<Vec<Case>> {
        let (ring, generators) = (self.ring(), self.generators());
        ring.require_no_relations()?;
        ring.require_global("groebner_cases")?;
        if ring.coefficients().parameters().is_empty() {
            return Err(Error::Invalid(format!(
                "cases need a ring with parameters, such as QQ(a, b)[x, y], and the ring is {}",
                ring.abridged()
            )));
        }
        for f in generators {
            let denominator = f.cleared(context)?.1;
            if denominator.as_number().is_none() {
                return Err(Error::Invalid(format!(
                    "the generator {f} has no value where {denominator} is 0; multiply it by that first"
                )));
            }
        }
        let mut search =
            Search { ring, blocks: ring.flat(Some(ring.order()), context)?, cases: Vec::new(), context };
        let everywhere =
            Segment { zero: Self::new(&ring.flat(None, context)?, &[], context)?, nonzero: Vec::new() };
        search.explore(&self.flat_generators(&search.blocks, context)?, &everywhere)?;
        Ok(search.cases)
    }
}
