//! Special generating sets, after Renschuch: Gjunter bases (section 3), and the equivalent
//! homogeneous ideal and short generating sets (section 4).

use super::Ideal;
use crate::algebra::api::module::Module;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::api::ring::Ring;
use crate::algebra::groebner::Goal;
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::{Monomial, Order};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};

impl Ideal {
    /// The Gjunter basis of a homogeneous ideal, in lex: by increasing degree, then decreasing.
    pub(crate) fn gjunter_basis(&self, context: &Context) -> Result<Vec<Polynomial>> {
        self.ring.require_field()?;
        self.ring.require_no_relations()?;
        self.ring.require_global("a Gjunter basis")?;
        let mut forms = self.generators.to_vec();
        if !forms.iter().all(Polynomial::is_homogeneous) {
            forms = self.groebner_basis(&Order::Grevlex, context)?;
        }
        if !forms.iter().all(Polynomial::is_homogeneous) {
            return Err(Error::NotHomogeneous);
        }
        let lex = self.ring.with_order(&Order::Lex, context)?;
        let mut basis = lex.compute(&Operation::Complete(Goal::MinimalGenerators), &[&forms], context)?.0;
        basis.reverse();
        basis.order_by_key(Polynomial::degree);
        Ok(basis)
    }

    /// Of a homogeneous ideal; see [`Module::minimal_generators`].
    pub(crate) fn minimal_generators(&self, context: &Context) -> Result<Vec<Polynomial>> {
        Ok(Module::of_ideal(self, context)?.minimal_generators(context)?.concat())
    }

    /// The ideal of the forms of all members. Under the standard grading, those of a grevlex basis generate it.
    pub(crate) fn homogenize(&self, variables: &[usize], context: &Context) -> Result<Self> {
        self.ring.require_global("homogenising an ideal")?;
        let (ambient, degrees) = (self.ring.ambient(), self.ring.degrees());
        if !self.ring.relations().iter().all(|g| g.is_form(&degrees)) {
            return Err(Error::Invalid(format!(
                "the relations of {} are not homogeneous",
                self.ring.abridged()
            )));
        }
        let basis = self.full_basis(&Order::Grevlex, context)?;
        let form = |g: &Polynomial| g.relabelled(ambient).homogenize(variables, context);
        let mut forms =
            Self::new(ambient, &basis.elements.iter().map(form).gather::<Result<Vec<_>>>()?, context)?;
        for &variable in variables.iter().filter(|_| !degrees.is_standard()) {
            forms = forms
                .saturate(&Self::new(ambient, &[ambient.variable(variable, context)?], context)?, context)?;
        }
        self.generated_by(forms.generators(), context)
    }

    /// Generators of which none can be spared. The shortest list is taken that comes of the given
    /// ones, of the Gjunter basis of their forms, or of that of the equivalent homogeneous ideal.
    pub(crate) fn short_generators(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let (ring, variables) = (&self.ring, self.ring.names().len());
        if ring.is_local() {
            return self.minimal_generators(context);
        }
        let basis = || self.groebner_basis(&Order::Grevlex, context);
        if !ring.coefficients().is_field() || !ring.relations().is_empty() {
            let [given, other] =
                [irredundant(ring, &self.generators, context)?, irredundant(ring, &basis()?, context)?];
            return Ok(if other.len() < given.len() { other } else { given });
        }
        if self.is_homogeneous(context)? {
            return self.minimal_generators(context);
        }
        // By Krull's theorem no list is shorter than this.
        let codimension = variables as i64 - self.hilbert_series(context)?.dimension_and_degree().0;
        let mut shortest = irredundant(ring, &self.generators, context)?;
        let projective = ring.with_anonymous(1, Order::Lex);
        for affine in [self.generators.to_vec(), basis()?] {
            if shortest.len() as i64 <= codimension {
                break;
            }
            let form = |f: &Polynomial| {
                f.map_monomials(&projective, |m| [0].iter().chain(m).copied().collect())
                    .homogenize(&[0], context)
            };
            let forms =
                Self::new(&projective, &affine.iter().map(form).gather::<Result<Vec<_>>>()?, context)?;
            let dehomogenized =
                |form: &Polynomial| form.map_monomials(ring, |m| Monomial::from_slice(&m[1..]));
            let candidate = irredundant(
                ring,
                &forms.gjunter_basis(context)?.iter().map(dehomogenized).gather::<Vec<_>>(),
                context,
            )?;
            if candidate.len() < shortest.len() {
                shortest = candidate;
            }
        }
        Ok(shortest)
    }
}

/// Drops, from the highest degree down, each polynomial that the others generate. Those are the ones
/// at which a syzygy has a unit; for their forms, a power of the new variable.
fn irredundant(ring: &Ring, polys: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
    let mut polys = Polynomial::all_aligned(polys, ring, context)?;
    polys.order_by_key(Polynomial::degree);
    // Most follow from the earlier ones alone, and one basis serves for many of those.
    let mut earlier = Ideal::new(ring, &[], context)?;
    for f in polys {
        if !earlier.contains(&f, context)? {
            earlier = Ideal::new(ring, &[earlier.generators(), &[f]].concat(), context)?;
        }
    }
    let mut kept = earlier.generators().to_vec();
    for index in (0..kept.len().saturating_sub(1)).rev() {
        let f = kept.remove(index);
        if !Ideal::new(ring, &kept, context)?.contains(&f, context)? {
            kept.insert(index, f);
        }
    }
    Ok(kept)
}
