//! Resultants by evaluation and interpolation, modulo primes (Collins, 1971). The numbers of points
//! and of primes come from bounds, so nothing is left to chance.

use super::chinese::{from_images, image};
use super::multivariate::variables_of;
use crate::algebra::monomial::Monomial;
use crate::algebra::number::primes::descending_primes;
use crate::algebra::number::{Domain, Integers, SmallPrime};
use crate::algebra::sparse::{Collector, Poly, PolyRing};
use crate::algebra::univariate::{Interpolation, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// Up to this size the determinant is expanded quickly, however many variables there are.
const SMALL_SYLVESTER: u64 = 8;
/// Seconds for each prime. A resultant that needs more points is sparse, or else too large to hold.
const MOST_POINTS: u64 = 1 << 22;
/// About what that expansion costs.
const MOST_POINTS_IF_SMALL: u64 = 1 << 12;

pub struct ResultantPlan {
    main: usize,
    degrees: [u32; 2],
    /// The other variables, each with a bound on the resultant's degree in it.
    bounds: Vec<(usize, u64)>,
}

impl ResultantPlan {
    /// For polynomials that are not zero. `None` if the points would be too many, as they are for sparse
    /// polynomials in many variables.
    pub fn new<E>(polys: [&Poly<E>; 2], main: usize) -> Option<Self> {
        let [m, n] = polys.map(|f| u64::from(f.degree_in(main).unwrap_or(0)));
        let total = polys.iter().map(|f| f.degree().unwrap_or(0)).fold(1, u64::saturating_mul);
        let mut others: Vec<usize> =
            polys.iter().flat_map(|f| variables_of(f)).filter(|&variable| variable != main).gather();
        others.sort_unstable();
        others.dedup();
        let bound = |variable: usize| {
            let [a, b] = polys.map(|f| u64::from(f.degree_in(variable).unwrap_or(0)));
            (variable, total.min(n * a + m * b))
        };
        let bounds: Vec<_> = others.into_iter().map(bound).gather();
        let points = bounds.iter().map(|(_, bound)| bound + 1).fold(1, u64::saturating_mul);
        // Otherwise the caller takes a determinant.
        (points < if m + n > SMALL_SYLVESTER { MOST_POINTS } else { MOST_POINTS_IF_SMALL }).then_some(Self {
            main,
            degrees: [m as u32, n as u32],
            bounds,
        })
    }

    /// Whether the field has enough points at which neither leading coefficient vanishes.
    pub fn suits(&self, field: SmallPrime) -> bool {
        self.bounds.iter().all(|&(_, bound)| 3 * bound + 1 < field.modulus().into())
    }

    fn keeps_degrees(&self, polys: &[Poly<i32>; 2]) -> bool {
        polys.each_ref().map(|f| f.degree_in(self.main)) == self.degrees.map(Some)
    }

    pub fn modulo(
        &self,
        ring: PolyRing<'_, SmallPrime>,
        polys: &[Poly<i32>; 2],
        context: &Context,
    ) -> Result<Poly<i32>> {
        self.in_variables(ring, polys, &self.bounds, Univariate { field: ring.field, context })
    }

    fn in_variables(
        &self,
        ring: PolyRing<'_, SmallPrime>,
        polys: &[Poly<i32>; 2],
        bounds: &[(usize, u64)],
        univariate: Univariate<'_, SmallPrime>,
    ) -> Result<Poly<i32>> {
        univariate.context.check()?;
        let Some((&(variable, bound), rest)) = bounds.split_first() else {
            return Ok(ring.constant(
                univariate.resultant(&ring.dense(&polys[0], self.main), &ring.dense(&polys[1], self.main)),
            ));
        };
        let (field, mut places, mut samples) =
            (ring.field, FxHashMap::<Monomial, usize>::default(), Vec::new());
        for point in (0..).map(|point| field.centre(point)) {
            let images = polys.each_ref().map(|f| {
                let mut sum = Collector::new(ring);
                for (m, a) in f.terms() {
                    let mut m = Monomial::from_slice(m);
                    let power = field.pow(&point, std::mem::take(&mut m[variable]));
                    sum.add(&m, field.mul(a, &power));
                }
                sum.finish()
            });
            if self.keeps_degrees(&images) {
                let (image, mut values) =
                    (self.in_variables(ring, &images, rest, univariate)?, vec![0; places.len()]);
                for (m, &a) in image.terms() {
                    let place = *places.entry(m.into()).or_insert(values.len());
                    values.resize(places.len(), 0);
                    values[place] = a;
                }
                samples.push((point, values));
            }
            if samples.len() as u64 > bound {
                break;
            }
        }
        let (mut interpolation, mut sum) =
            (Interpolation::new(univariate, places.len()), Collector::new(ring));
        for (point, values) in &samples {
            univariate.context.check()?;
            interpolation.add(univariate, point, values);
        }
        for (mut m, place) in places {
            for (power, &a) in (0..).zip(&interpolation.polys[place]) {
                m[variable] = power;
                sum.add(&m, a);
            }
        }
        Ok(sum.finish())
    }

    pub fn over_integers(
        &self,
        ring: PolyRing<'_, Integers>,
        polys: [&Poly<BigInt>; 2],
        context: &Context,
    ) -> Result<Poly<BigInt>> {
        // Each row of Sylvester's matrix bounds the expansion of the determinant by its own 1-norm.
        let [a, b] = polys.map(|f| f.coefficients().iter().map(Signed::abs).sum::<BigInt>().bits());
        let bits = a * u64::from(self.degrees[1]) + b * u64::from(self.degrees[0]) + 2;
        let (mut primes, mut resultants, mut modulus_bits) = (Vec::new(), Vec::new(), 0.0);
        for field in descending_primes().map(SmallPrime::new) {
            let images = polys.map(|f| image(f, field));
            if self.keeps_degrees(&images) {
                let residues = PolyRing { field: &field, order: ring.order, variables: ring.variables };
                resultants.push(self.modulo(residues, &images, context)?);
                primes.push(field);
                modulus_bits += f64::from(field.modulus()).log2();
            }
            if modulus_bits > bits as f64 {
                break;
            }
        }
        Ok(from_images(ring, &primes, &resultants))
    }
}
