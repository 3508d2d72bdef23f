//! The values of polynomials in the parameters.

use crate::algebra::lift::Lists;
use crate::algebra::linalg::straight_line::{Builder, FIRST_INPUT, ONE, Operation, Slot};
use crate::algebra::number::{Domain, FiniteField};
use crate::algebra::sparse::{Poly, PolyOver};
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashMap;

/// The monomials of an answer.
pub type Shape = Vec<Vec<Poly<()>>>;

/// Polynomials in the parameters, made ready for evaluation at many points.
pub struct Evaluator<F: Domain> {
    /// Each monomial but 1 is an earlier one times the power of a parameter.
    steps: Vec<(u32, usize, u32)>,
    /// For each polynomial, the numbers of its monomials and their coefficients.
    polys: Vec<(Vec<u32>, Vec<F::Element>)>,
}

impl<F: FiniteField> Evaluator<F> {
    pub fn new(polys: &mut dyn Iterator<Item = PolyOver<F>>) -> Self {
        let (mut steps, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |m: &[u32]| {
            m.iter().enumerate().filter(|(_, e)| **e > 0).fold(0, |earlier, (parameter, &e)| {
                *numbers.entry((earlier, parameter, e)).or_insert_with_key(|&step| {
                    steps.push(step);
                    steps.len() as u32
                })
            })
        };
        let polys =
            polys.map(|f| (f.monomials().map(&mut number).gather(), f.coefficients().to_vec())).gather();
        Self { steps, polys }
    }

    pub fn at(&self, field: &F, point: &[F::Element], context: &Context) -> Vec<F::Element> {
        let (mut values, mut gathered) = (vec![field.one()], Vec::new());
        for &(earlier, parameter, exponent) in &self.steps {
            let power =
                if exponent == 1 { point[parameter].clone() } else { field.pow(&point[parameter], exponent) };
            values.push(field.mul(&values[earlier as usize], &power));
        }
        let dot = field.dot_product(context.instructions());
        let value = |(numbers, coefficients): &(Vec<u32>, Vec<F::Element>)| match &numbers[..] {
            [0] => coefficients[0].clone(),
            _ => {
                gathered.clear();
                gathered.extend(numbers.iter().map(|&number| values[number as usize].clone()));
                dot(&gathered, coefficients)
            }
        };
        self.polys.iter().map(value).collect()
    }

    /// The polynomials of this shape, if these are the numerator and denominator of each coefficient in turn.
    /// `None` if a denominator or a leading coefficient vanishes.
    pub fn polynomials_at(
        &self,
        shape: &Shape,
        field: &F,
        point: &[F::Element],
        context: &Context,
    ) -> Option<Lists<F>> {
        let (parts, one) = (self.at(field, point, context), field.one());
        let quotient = |parts: &[F::Element]| {
            if parts[1] == one { Some(parts[0].clone()) } else { field.exact_quotient(&parts[0], &parts[1]) }
        };
        let mut coefficients = parts.chunks(2).map(quotient);
        let mut poly = |f: &Poly<()>| {
            let f = f.with_coefficients(coefficients.by_ref().take(f.len()).collect::<Option<_>>()?);
            (!field.is_zero(f.leading_coefficient())).then(|| f.without_zeros(field))
        };
        shape.iter().map(|list| list.iter().map(&mut poly).gather()).gather()
    }

    /// The coefficients of all the polynomials in turn.
    pub fn constants(&self) -> Vec<F::Element> {
        self.polys.iter().flat_map(|(_, coefficients)| coefficients).cloned().gather()
    }

    /// Writes [`Self::polynomials_at`] as a program, whose inputs are the parameters and then the constants.
    pub fn write(
        &self,
        shape: &Shape,
        field: &F,
        parameters: usize,
        builder: &mut dyn Builder,
    ) -> Option<Vec<Poly<Slot>>> {
        let (mut monomials, mut powers) = (vec![ONE], vec![vec![ONE]; parameters]);
        for &(earlier, parameter, exponent) in &self.steps {
            let powers = &mut powers[parameter];
            while powers.len() <= exponent as usize {
                powers.push(
                    builder.step(Operation::Sum, &[[*powers.last()?, FIRST_INPUT + parameter as Slot]])?,
                );
            }
            monomials.push(
                builder.step(Operation::Sum, &[[monomials[earlier as usize], powers[exponent as usize]]])?,
            );
        }
        let mut constants = FIRST_INPUT + parameters as Slot..;
        let mut value = |(numbers, coefficients): &(Vec<u32>, Vec<F::Element>)| {
            let pairs: Vec<_> = numbers
                .iter()
                .zip(&mut constants)
                .map(|(&number, constant)| [monomials[number as usize], constant])
                .gather();
            if *numbers == [0] && coefficients[0] == field.one() {
                Some(ONE)
            } else {
                builder.step(Operation::Sum, &pairs)
            }
        };
        let parts: Vec<Slot> = self.polys.iter().map(&mut value).gather::<Option<_>>()?;
        let mut quotients = parts.chunks(2).map(|parts| {
            let inverse = builder.step(Operation::Inverse, &[[parts[1], ONE]])?;
            builder.step(Operation::Sum, &[[parts[0], inverse]])
        });
        let poly =
            |f: &Poly<()>| Some(f.with_coefficients(quotients.by_ref().take(f.len()).gather::<Option<_>>()?));
        shape.iter().flatten().map(poly).gather()
    }
}
