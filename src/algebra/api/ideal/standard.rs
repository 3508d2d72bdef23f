//! Standard bases in a local ring, and division by them.

use super::{Basis, Ideal};
use crate::algebra::api::{Polynomial, Ring};
use crate::algebra::groebner::Precision;
use crate::algebra::groebner::f4::{Truncation, truncated_normal_forms};
use crate::algebra::ideal::StandardBasis;
use crate::algebra::lift::runs;
use crate::algebra::monomial::{self, Monomial, Order, corner_degree, weighted_degree};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::sync::Arc;

pub struct Standard {
    /// The local order is the one that goes with this.
    order: Order,
    has_tails: bool,
    /// Monic, minimal and centred. With a corner it is reduced.
    pub basis: Arc<Basis>,
    /// For a finite length: all monomials from this degree on are members.
    pub corner: Option<Truncation>,
}

/// The order itself if it compares a degree first, and else grevlex.
fn degree_order(ring: &Ring, order: &Order) -> (Order, Vec<u32>) {
    let count = ring.names().len();
    match order.grading(count) {
        Some(weights) => (order.clone(), weights),
        None => (order.graded(), order.graded().grading(count).unwrap_or_default()),
    }
}

fn corner_of(
    local: &Ring,
    leads: &[&[u32]],
    weights: Vec<u32>,
    context: &Context,
) -> Result<Option<Truncation>> {
    let (first, mut degree) = (local.order().position_variables(), 0);
    for leads in local.order().by_position(leads, local.local_rank()) {
        let leads: Vec<&[u32]> = leads.iter().map(Monomial::as_slice).gather();
        let Some(own) = corner_degree(&leads, &weights[first..], context)? else { return Ok(None) };
        degree = degree.max(own);
    }
    Ok(Some(Truncation { weights, degree }))
}

impl Polynomial {
    fn with_terms(&self, keeps: &dyn Fn(&[u32]) -> bool) -> Self {
        match (0..self.term_count()).all(|term| keeps(self.exponents(term))) {
            true => self.clone(),
            false => self.scatter(self.ring(), 1, &|m| keeps(m).then(|| (0, m.into()))).remove(0),
        }
    }

    fn without_multiples_of_monomials(&self, basis: &[Self]) -> Self {
        self.with_terms(&|m| {
            !basis.iter().any(|g| g.term_count() == 1 && monomial::divides(g.exponents(0), m))
        })
    }

    /// Reduces the terms from the first on, until `ends` holds of the number kept and the next monomial.
    fn divided_locally(
        &self,
        basis: &[Self],
        keeps: &dyn Fn(&[u32]) -> bool,
        ends: &dyn Fn(usize, &[u32]) -> bool,
        context: &Context,
    ) -> Result<Self> {
        let (mut rest, mut kept) = (self.with_terms(keeps), 0);
        while kept < rest.term_count() && !ends(kept, rest.exponents(kept)) {
            context.check()?;
            match basis.iter().find(|g| monomial::divides(g.exponents(0), rest.exponents(kept))) {
                Some(g) => {
                    let factor =
                        rest.term(kept).map_monomials(self.ring(), |m| monomial::quotient(m, g.exponents(0)));
                    rest = rest.sub(&g.mul(&factor, context)?.with_terms(keeps), context)?;
                }
                None => kept += 1,
            }
        }
        Ok(rest)
    }

    pub(super) fn remainder_below(
        &self,
        basis: &[Self],
        corner: &Truncation,
        context: &Context,
    ) -> Result<Self> {
        self.divided_locally(
            basis,
            &|m| weighted_degree(&corner.weights, m) < corner.degree,
            &|_, _| false,
            context,
        )
    }
}

/// With a corner the tails are reduced. Without one they cannot be, and lose only what plainly is a member.
fn tidied(
    mut basis: Vec<Polynomial>,
    corner: Option<&Truncation>,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    for g in &mut basis {
        if (1..g.term_count()).all(|term| monomial::divides(g.exponents(0), g.exponents(term))) {
            *g = g.term(0).with_proved(g.proved);
        }
    }
    for at in (0..basis.len()).rev() {
        let (g, lead) = (&basis[at], basis[at].term(0));
        let tail = g.sub(&lead, context)?;
        let tail = match corner {
            Some(corner) => tail.remainder_below(&basis, corner, context)?,
            None => tail.without_multiples_of_monomials(&basis),
        };
        basis[at] = lead.add(&tail, context)?.with_proved(g.proved);
    }
    Ok(basis)
}

impl Standard {
    /// Of centred polynomials. Without a corner none may be a member, and the order must compare a degree first. Then
    /// the division stops at the degree of the polynomial, or at the first term that stays; Krull's intersection
    /// theorem says that there is one.
    pub fn remainders(&self, polys: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        let Basis { ring, elements, .. } = &*self.basis;
        let (order, weights) = degree_order(ring, &self.order);
        let is_for_matrices =
            order == self.order && order.positions().is_none() && ring.coefficients().size().is_some();
        match &self.corner {
            Some(corner) if is_for_matrices && corner.degree > 0 => {
                let runs = runs!(|ring, inputs, job| {
                    Ok(vec![truncated_normal_forms(ring, (&order, corner), &inputs[0], &inputs[1], job)?])
                });
                let mut found =
                    ring.run_over_finite_field(&runs, &[polys, elements], context)?.remove(0).into_iter();
                Ok(polys
                    .iter()
                    .map(|f| (!f.is_zero()).then(|| found.next()).flatten().unwrap_or_else(|| f.clone()))
                    .gather())
            }
            Some(corner) => polys.iter().map(|f| f.remainder_below(elements, corner, context)).gather(),
            None => {
                let remainder = |f: &Polynomial| {
                    let top = f
                        .term_count()
                        .checked_sub(1)
                        .map_or(0, |last| weighted_degree(&weights, f.exponents(last)));
                    let ends = |kept: usize, m: &[u32]| kept > 0 && weighted_degree(&weights, m) > top;
                    Ok(f.divided_locally(elements, &|_| true, &ends, context)?
                        .without_multiples_of_monomials(elements))
                };
                polys.iter().map(remainder).gather()
            }
        }
    }
}

impl Ideal {
    fn remembered_standard(
        &self,
        order: &Order,
        wants_tails: bool,
        context: &Context,
    ) -> Option<Arc<Standard>> {
        let serves = |known: &&Arc<Standard>| {
            known.order == *order
                && known.has_tails >= wants_tails
                && known.basis.proved >= context.wants_proof()
        };
        self.memory().standard.iter().find(serves).cloned()
    }

    /// That of the preimage. Unless it `wants_tails`, it may have only the leading monomials.
    pub(super) fn standard_basis(
        &self,
        order: &Order,
        wants_tails: bool,
        context: &Context,
    ) -> Result<Arc<Standard>> {
        if let Some(known) = self.remembered_standard(order, wants_tails, context) {
            return Ok(known);
        }
        let local = self.ring.ambient().with_order(order, context)?;
        let (sorted, (graded, weights)) = (local.sorted_locally(), degree_order(&local, order));
        let by_degree =
            (graded != *order).then(|| self.standard_basis(&graded, false, context)).transpose()?;
        let source = if by_degree.is_some() { self.model(context)? } else { self.preimage() };
        let generators =
            source.generators.iter().map(|f| f.centred(&local, context)).gather::<Result<Vec<_>>>()?;
        let computation = StandardBasis { order, wants_tails, precision: Precision::default() };
        let (mut elements, proved) = match self.proved_by_length(order, &generators, context)? {
            Some(elements) => (elements, true),
            None => sorted.compute(&computation, &[&generators], context)?,
        };
        let corner = match by_degree {
            Some(other) => other.corner.clone(),
            None => corner_of(
                &local,
                &elements.iter().map(|g| g.exponents(0)).gather::<Vec<_>>(),
                weights,
                context,
            )?,
        };
        if wants_tails {
            elements = tidied(elements, corner.as_ref(), context)?;
        }
        let standard = Arc::new(Standard {
            order: order.clone(),
            has_tails: wants_tails,
            basis: Basis::new(sorted, elements, proved),
            corner,
        });
        let mut memory = self.memory();
        memory.standard.retain(|known| known.order != *order);
        memory.standard.push(Arc::clone(&standard));
        Ok(standard)
    }

    /// Whether the two have the same leading monomials, so that they are equal if one holds the other.
    pub(super) fn has_leads_of(&self, other: &Self, context: &Context) -> Result<bool> {
        let order = self.ring.order().graded();
        Ok(self.shape(&order, context)?.leading_monomials()
            == other.shape(&order, context)?.leading_monomials())
    }

    pub(super) fn contains_locally(&self, polys: &[Polynomial], context: &Context) -> Result<bool> {
        let order = self.ring.order().graded();
        let local = self.ring.ambient().with_order(&order, context)?;
        let centred = polys
            .iter()
            .filter(|f| !f.is_zero())
            .map(|f| f.centred(&local, context))
            .gather::<Result<Vec<_>>>()?;
        // Over an infinite field the tails can be huge, and leading monomials need no lifting.
        let standard = self.standard_basis(&order, local.coefficients().size().is_some(), context)?;
        let leads = standard.basis.leading_monomials();
        if !centred.iter().all(|f| leads.iter().any(|lead| monomial::divides(lead, f.exponents(0)))) {
            return Ok(false);
        }
        if standard.has_tails && standard.corner.is_some() {
            return Ok(standard.remainders(&centred, context)?.iter().all(Polynomial::is_zero));
        }
        self.has_leads_of(&Self::new(&self.ring, &[&self.generators, polys].concat(), context)?, context)
    }

    /// Polynomials that are congruent to these, and zero just for members.
    pub(super) fn local_remainders(
        &self,
        polys: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let is_finite = self.standard_basis(&self.ring.order().graded(), true, context)?.corner.is_some();
        if is_finite && self.ring.has_relations() {
            let remainders = self
                .contraction(context)?
                .full_basis(self.ring.order(), context)?
                .remainders(polys, context)?;
            return Ok(remainders.iter().map(|f| f.relabelled(&self.ring)).gather());
        }
        let order =
            if is_finite { self.ring.order().clone() } else { degree_order(&self.ring, self.ring.order()).0 };
        let local = self.ring.ambient().with_order(&order, context)?;
        let centred = |f: &Polynomial| match !is_finite && self.contains(f, context)? {
            true => Ok(local.sorted_locally().zero()),
            false => f.centred(&local, context),
        };
        let centred = polys.iter().map(centred).gather::<Result<Vec<_>>>()?;
        let remainders = self.standard_basis(&order, true, context)?.remainders(&centred, context)?;
        remainders.iter().map(|f| f.uncentred(&self.ring, context)).gather()
    }

    /// The standard basis in the order of `ring`, which is this one's but for that.
    pub(super) fn local_basis(&self, ring: &Ring, context: &Context) -> Result<Vec<Polynomial>> {
        let relations = Self::new(ring, &[], context)?.shape(ring.order(), context)?;
        let is_new = |g: &&Polynomial| !relations.elements.iter().any(|relation| relation.lead_divides(g));
        let standard = self.standard_basis(ring.order(), true, context)?;
        standard.basis.elements.iter().filter(is_new).map(|g| g.uncentred(ring, context)).gather()
    }

    pub(super) fn generators_are_standard(&self, context: &Context) -> Result<bool> {
        let relations = Self::new(&self.ring, &[], context)?;
        let mut leads =
            self.generators.iter().map(|f| relations.centred_lead(f, context)).gather::<Result<Vec<_>>>()?;
        leads.extend_from_slice(&relations.shape(self.ring.order(), context)?.elements);
        Ok(self
            .shape(self.ring.order(), context)?
            .elements
            .iter()
            .all(|g| leads.iter().any(|lead| lead.lead_divides(g))))
    }

    /// For the zero ideal: the leading term of a value that is not zero, under no multiple of a relation's.
    fn centred_lead(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        let centred = f.centred(&self.ring, context)?;
        if !self.ring.has_relations() {
            return Ok(centred.term(0));
        }
        let standard = self.standard_basis(self.ring.order(), true, context)?;
        if standard.corner.is_none() && self.ring.order().grading(self.ring.names().len()).is_none() {
            return Err(Error::Invalid(format!(
                "leading terms in a local quotient ring need an order that compares a degree first, and {} is not one",
                self.ring.order()
            )));
        }
        Ok(standard.remainders(&[centred], context)?[0].term(0))
    }
}

impl Polynomial {
    /// The leading coefficient and monomial of a value that is not zero. In a local ring the monomial is one in the
    /// differences from the point.
    pub(crate) fn lead_parts(&self, context: &Context) -> Result<[Self; 2]> {
        let ring = self.ring();
        if !ring.is_local() {
            return Ok([self.coefficient_as_constant(0), ring.monomial(self.exponents(0))]);
        }
        let lead = Ideal::new(ring, &[], context)?.centred_lead(self, context)?;
        Ok([
            lead.coefficient_as_constant(0).relabelled(ring),
            lead.ring().monomial(lead.exponents(0)).uncentred(ring, context)?,
        ])
    }
}
