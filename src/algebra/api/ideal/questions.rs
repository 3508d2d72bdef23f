//! Questions with small answers. Over QQ the basis can have huge coefficients, and its images modulo a few primes
//! answer them as surely.

use super::{Basis, Ideal};
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::api::{Coefficients, Ring};
use crate::algebra::ideal::{Operation, Remainder};
use crate::algebra::lift::{Lifted, agreements_needed, bits_of_input, lift_if_small, reduce_inputs};
use crate::algebra::monomial::{self, Order};
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// So many terms take a millisecond or two, which is too short for a race.
const QUICK_WORK: usize = 100_000;
/// The ring's own order gets a second or two in all, and one part of the time against these.
const OWN_ORDER_WORK: usize = 30_000_000;
const GREVLEX_SHARE: u32 = 3;
/// After so long on questions, and again whenever that has tripled, a lift of the basis gets as long.
const MANY_QUESTIONS: Duration = Duration::from_millis(20);

/// The reduced bases modulo some random primes, which all have the same leading monomials.
pub struct ModularBases {
    bases: Vec<(SmallPrime, Arc<Basis>)>,
    /// Those of the generators, as [`bits_of_input`] counts them.
    bits: u64,
    /// One remainder is cheaper than the basis, but many are not.
    has_lifted_remainder: AtomicBool,
    /// The time that questions have taken, and how much of that had passed at the last try to lift the basis.
    spent: Mutex<[Duration; 2]>,
}

/// What is known of the basis in some order.
pub enum Known {
    Basis(Arc<Basis>),
    Images(Arc<ModularBases>),
}

impl Known {
    /// Whether something holds of the basis, or of each of its images.
    pub fn all_shapes(&self, holds: impl Fn(&Basis) -> bool) -> bool {
        match self {
            Self::Basis(basis) => holds(basis),
            Self::Images(images) => images.bases.iter().all(|(_, basis)| holds(basis)),
        }
    }

    /// None if the basis itself is known.
    pub fn images(&self) -> Vec<(SmallPrime, Polys<SmallPrime>)> {
        let Self::Images(images) = self else { return Vec::new() };
        let typed = |(field, basis): &(SmallPrime, Arc<Basis>)| {
            (*field, basis.elements.iter().map(|g| g.view(field).clone()).gather())
        };
        images.bases.iter().map(typed).gather()
    }

    /// A basis with the true leading monomials, though perhaps over another field.
    pub fn shape(&self) -> &Arc<Basis> {
        match self {
            Self::Basis(basis) => basis,
            Self::Images(images) => &images.bases[0].1,
        }
    }
}

fn over_rationals(ring: &Ring) -> PolyRing<'_, Rationals> {
    PolyRing { field: &Rationals, order: ring.order(), variables: ring.names().len() }
}

fn typed(polys: &[Polynomial], ring: &Ring) -> Vec<PolyOver<Rationals>> {
    polys.iter().filter(|f| !f.is_zero()).map(|f| f.relabelled(ring).view(&Rationals).clone()).gather()
}

impl ModularBases {
    pub fn order(&self) -> &Order {
        self.bases[0].1.ring.order()
    }

    /// `None` if the primes disagree, or are too few for coefficients of this size.
    fn contain(&self, polys: &[Polynomial], context: &Context) -> Result<Option<bool>> {
        let ring = polys[0].ring().ambient().with_order(self.order(), context)?;
        let (inputs, mut verdicts) = (vec![typed(polys, &ring)], Vec::new());
        if agreements_needed(self.bits.saturating_add(bits_of_input(&inputs)), 1) > self.bases.len() {
            return Ok(None);
        }
        for (field, basis) in &self.bases {
            let Some(mut images) = reduce_inputs(over_rationals(&ring).over(field), &inputs) else {
                return Ok(None);
            };
            let images: Vec<_> = images.remove(0).into_iter().map(|f| basis.ring.wrap(field, f)).gather();
            verdicts.push(basis.remainders(&images, context)?.iter().all(Polynomial::is_zero));
        }
        Ok(Some(verdicts[0]).filter(|first| verdicts.iter().all(|verdict| verdict == first)))
    }
}

impl Ideal {
    /// The basis of the preimage if that is known or small, and else its images.
    pub(in crate::algebra::api) fn known(&self, order: &Order, context: &Context) -> Result<Known> {
        self.ring.require_global("this")?;
        if let Some(basis) = self.known_basis(order, context) {
            return Ok(Known::Basis(basis));
        }
        if context.wants_proof() || !self.ring.coefficients().is_rationals() {
            return self.full_basis(order, context).map(Known::Basis);
        }
        if let Some(images) = self.memory().images.iter().find(|images| images.order() == order) {
            return Ok(Known::Images(Arc::clone(images)));
        }
        self.learn(order, &Operation::Basis, context)
    }

    /// A basis with the leading monomials of the preimage, though perhaps over another field or without its tails.
    pub(in crate::algebra::api) fn shape(&self, order: &Order, context: &Context) -> Result<Arc<Basis>> {
        Ok(match self.ring.is_local() {
            true => Arc::clone(&self.standard_basis(order, false, context)?.basis),
            false => Arc::clone(self.known(order, context)?.shape()),
        })
    }

    /// For a question that any order answers. Grevlex is mostly the cheapest, but the ring's own can be far cheaper.
    pub(super) fn known_in_any_order(&self, context: &Context) -> Result<Known> {
        let (own, graded, coefficients) =
            (self.ring.order(), self.ring.order().graded(), self.ring.coefficients());
        let remembered = {
            let memory = self.memory();
            let bases = memory.bases.iter().map(|basis| basis.ring.order());
            let orders = bases.chain(memory.images.iter().map(|images| images.order()));
            orders.min_by_key(|&order| *order != graded).cloned()
        };
        let may_race = *own != graded
            && own.positions().is_none()
            && !context.wants_proof()
            && (coefficients.is_rationals() || coefficients.size().is_some() && coefficients.is_field());
        if remembered.is_some() || !may_race {
            return self.known(&remembered.unwrap_or(graded), context);
        }
        let by_grevlex = |context: &Context| self.known(&graded, context);
        if let Some(known) = context.clone().without_checkpoints().with_work_limit(QUICK_WORK, by_grevlex)? {
            return Ok(known);
        }
        let directly = |context: &Context| {
            let attempt = |context: &Context| self.learn(own, &Operation::DirectBasis, context);
            context
                .clone()
                .without_checkpoints()
                .with_work_limit(OWN_ORDER_WORK, attempt)?
                .ok_or(Error::Interrupted)
        };
        context.race(&[(GREVLEX_SHARE, &by_grevlex), (1, &directly)])
    }

    /// Computes the basis by this operation, or its images, and remembers them.
    fn learn(&self, order: &Order, operation: &Operation<'_>, context: &Context) -> Result<Known> {
        let ring = self.ring.ambient().with_order(order, context)?;
        if !ring.coefficients().is_rationals() {
            let (elements, proved) = ring.operate(operation, &[&self.preimage().generators], context)?;
            return Ok(Known::Basis(self.remember(Basis::new(ring, elements, proved))));
        }
        let inputs = vec![typed(&self.preimage().generators, &ring)];
        match context.noting_proof(|| lift_if_small(over_rationals(&ring), operation, &inputs, context))? {
            (Lifted::Answer(basis), proved) => {
                let elements =
                    basis.into_iter().map(|g| ring.wrap(&Rationals, g).with_proved(proved)).gather();
                Ok(Known::Basis(self.remember(Basis::new(ring, elements, proved))))
            }
            (Lifted::Images(images), _) => {
                let mut bases = Vec::new();
                for (field, mut image) in images {
                    let modular = ring.over(Coefficients::prime_field(field.modulus())?);
                    let elements = image.remove(0).into_iter().map(|g| modular.wrap(&field, g)).gather();
                    bases.push((field, Basis::new(modular, elements, false)));
                }
                let images = Arc::new(ModularBases {
                    bases,
                    bits: bits_of_input(&inputs),
                    has_lifted_remainder: false.into(),
                    spent: Mutex::default(),
                });
                self.memory().images.push(Arc::clone(&images));
                Ok(Known::Images(images))
            }
        }
    }

    /// The answer that enough primes agree on, if the basis is too large to be lifted from them.
    pub(super) fn modulo_primes(
        &self,
        other: &Self,
        question: &dyn Fn(&Self, &Self) -> Result<u64>,
        context: &Context,
    ) -> Result<Option<u64>> {
        if context.wants_proof() || !self.ring.coefficients().is_rationals() || self.ring.is_local() {
            return Ok(None);
        }
        let Known::Images(images) = self.known_in_any_order(context)? else { return Ok(None) };
        let bits = bits_of_input(&vec![typed(&other.generators, self.ring.ambient())]);
        if agreements_needed(images.bits.saturating_add(bits), 1) > images.bases.len() {
            return Ok(None);
        }
        let mut answers = Vec::new();
        for (_, basis) in &images.bases {
            let ours = Self::new(&basis.ring, &basis.elements, context)?;
            ours.remember(Arc::clone(basis));
            // The prime may divide a denominator.
            let Ok(theirs) = other.preimage().move_to(&basis.ring, context) else { return Ok(None) };
            answers.push(question(&ours, &theirs)?);
        }
        Ok(answers.pop().filter(|last| answers.iter().all(|answer| answer == last)))
    }

    /// Whether the generators are a Gröbner basis in the ring's order; over the integers, a strong one.
    #[doc = example!(r#"assert!(!ring.parse_ideal(["x*y - 1", "x^2 - y"], context)?.generators_are_groebner(context)?);"#)]
    pub fn generators_are_groebner(&self, context: &Context) -> Result<bool> {
        if self.ring.is_local() {
            return self.generators_are_standard(context);
        }
        let (generators, is_field) = (self.preimage().generators, self.ring.coefficients().is_field());
        let divides = |f: &Polynomial, g: &Polynomial| match is_field {
            true => monomial::divides(f.exponents(0), g.exponents(0)),
            false => f.lead_divides(g),
        };
        let known = self.known(self.ring.order(), context)?;
        Ok(known.shape().elements.iter().all(|g| generators.iter().any(|f| divides(f, g))))
    }

    /// The normal form of `f`, under the order of this ideal's ring.
    #[doc = example!(r#"assert_eq!(ring.parse_ideal(["x^2 - y"], context)?.reduce(&x.pow(5, context)?, context)?.to_string(), "x*y^2");"#)]
    pub fn reduce(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        self.ring.require_same(f.ring())?;
        if self.ring.is_local() {
            return Ok(self.local_remainders(std::slice::from_ref(f), context)?.remove(0));
        }
        let images = match self.known(self.ring.order(), context)? {
            Known::Basis(basis) => return basis.remainder(f, &self.ring, context),
            Known::Images(images) => images,
        };
        let (leads, polys) = (images.bases[0].1.leading_monomials(), std::slice::from_ref(f));
        if f.view(&Rationals).monomials().all(|m| !leads.iter().any(|lead| monomial::divides(lead, m))) {
            return Ok(f.relabelled(&self.ring));
        }
        if images.contain(polys, context)? == Some(true) {
            return Ok(self.ring.zero());
        }
        if images.has_lifted_remainder.swap(true, Relaxed) {
            return self.full_basis(self.ring.order(), context)?.remainder(f, &self.ring, context);
        }
        let inputs = [&self.preimage().generators, polys];
        Ok(self.ring.ambient().compute(&Remainder, &inputs, context)?.0.relabelled(&self.ring))
    }

    /// A question takes a division for each image, and with the basis only one. So many questions repay a short lift.
    fn ask(&self, images: &ModularBases, polys: &[Polynomial], context: &Context) -> Result<Option<bool>> {
        let begun = Instant::now();
        let verdict = images.contain(polys, context)?;
        let due = {
            let [total, at_last_try] = &mut *images.spent.lock().unwrap_or_else(PoisonError::into_inner);
            let before = std::mem::replace(total, *total + begun.elapsed());
            (before > MANY_QUESTIONS.max(3 * *at_last_try)).then(|| *at_last_try = before).map(|()| before)
        };
        if let Some(spent) = due {
            context.with_time_limit(spent, &|context| self.full_basis(images.order(), context))?;
        }
        Ok(verdict)
    }

    pub(super) fn contains_all(&self, polys: &[Polynomial], context: &Context) -> Result<bool> {
        polys.iter().try_for_each(|f| self.ring.require_same(f.ring()))?;
        if polys.is_empty() {
            return Ok(true);
        }
        if self.ring.is_local() {
            return self.contains_locally(polys, context);
        }
        let basis = match self.known_in_any_order(context)? {
            Known::Basis(basis) => basis,
            Known::Images(images) => match self.ask(&images, polys, context)? {
                Some(verdict) => return Ok(verdict),
                None => self.full_basis(images.order(), context)?,
            },
        };
        Ok(basis.remainders(polys, context)?.iter().all(Polynomial::is_zero))
    }

    /// Whether `f` is a member.
    #[doc = example!(r#"assert!(ring.parse_ideal(["x + y", "x - y"], context)?.contains(x, context)?);"#)]
    pub fn contains(&self, f: &Polynomial, context: &Context) -> Result<bool> {
        self.contains_all(std::slice::from_ref(f), context)
    }

    /// Whether every member of this ideal lies in the other.
    #[doc = example!(r#"assert!(ring.parse_ideal(["x*y"], context)?.is_subset(&ring.parse_ideal(["x"], context)?, context)?);"#)]
    pub fn is_subset(&self, other: &Self, context: &Context) -> Result<bool> {
        self.ring.require_same(&other.ring)?;
        other.contains_all(&self.generators, context)
    }

    /// Whether the two have the same members.
    #[doc = example!(r#"assert!(ring.parse_ideal(["x + y", "y"], context)?.equals(&ring.parse_ideal(["x", "y"], context)?, context)?);"#)]
    pub fn equals(&self, other: &Self, context: &Context) -> Result<bool> {
        self.ring.require_same(&other.ring)?;
        if self.ring.is_local() {
            return Ok(self.has_leads_of(other, context)? && self.is_subset(other, context)?);
        }
        let ours = self.known_in_any_order(context)?;
        let theirs = other.known_in_any_order(context)?;
        if ours.shape().ring.order() != theirs.shape().ring.order() {
            return Ok(self.is_subset(other, context)? && other.is_subset(self, context)?);
        }
        match [ours, theirs] {
            [Known::Basis(ours), Known::Basis(theirs)] => Ok(ours.same_elements(&theirs)),
            [ours, theirs] => Ok(ours.shape().leading_monomials() == theirs.shape().leading_monomials()
                && self.is_subset(other, context)?),
        }
    }
}
