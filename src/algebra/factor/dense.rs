//! Dense polynomials in one variable over a field: coefficients from the constant on, the last not zero.
//!
//! Products and divisions are quadratic, but all in dot products, which the vector kernels serve.

use crate::algebra::groebner::Engine;
use crate::algebra::number::Domain;
use crate::error::Result;
use crate::runtime::Context;
use num_bigint::BigUint;

pub type Dense<F> = Vec<<F as Domain>::Element>;

pub struct Univariate<'a, F> {
    pub field: &'a F,
    pub context: &'a Context,
}

impl<F> Clone for Univariate<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Univariate<'_, F> {}

impl<F: Engine> Univariate<'_, F> {
    pub fn trimmed(self, mut f: Dense<F>) -> Dense<F> {
        f.truncate(f.iter().rposition(|a| !self.field.is_zero(a)).map_or(0, |last| last + 1));
        f
    }

    pub fn one(self) -> Dense<F> {
        vec![self.field.one()]
    }

    /// x - root.
    pub fn linear(self, root: &F::Element) -> Dense<F> {
        vec![self.field.neg(root), self.field.one()]
    }

    pub fn dot(self, a: &[F::Element], b: &[F::Element]) -> F::Element {
        self.field.dot_product(self.context)(a, b)
    }

    /// f - factor * g.
    pub fn sub_scaled(self, mut f: Dense<F>, g: &[F::Element], factor: &F::Element) -> Dense<F> {
        f.resize(f.len().max(g.len()), self.field.zero());
        self.field.row_subtraction(self.context)(&mut f, g, factor);
        self.trimmed(f)
    }

    pub fn sub(self, f: Dense<F>, g: &[F::Element]) -> Dense<F> {
        self.sub_scaled(f, g, &self.field.one())
    }

    pub fn add(self, f: Dense<F>, g: &[F::Element]) -> Dense<F> {
        self.sub_scaled(f, g, &self.field.neg(&self.field.one()))
    }

    pub fn scale(self, f: &[F::Element], factor: &F::Element) -> Dense<F> {
        self.sub_scaled(Vec::new(), f, &self.field.neg(factor))
    }

    pub fn monic(self, f: &[F::Element]) -> Dense<F> {
        f.last().map_or_else(Vec::new, |lead| self.scale(f, &self.field.inverse(lead)))
    }

    pub fn mul(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        if f.is_empty() || g.is_empty() {
            return Vec::new();
        }
        let (reversed, dot): (Vec<_>, _) =
            (g.iter().rev().cloned().collect(), self.field.dot_product(self.context));
        let last = g.len() - 1;
        (0..f.len() + last)
            .map(|power| dot(&f[power.saturating_sub(last)..], &reversed[last.saturating_sub(power)..]))
            .collect()
    }

    pub fn product<'f>(self, factors: impl IntoIterator<Item = &'f Dense<F>>) -> Dense<F>
    where
        F::Element: 'f,
    {
        factors.into_iter().fold(self.one(), |product, factor| self.mul(&product, factor))
    }

    /// By a divisor that is not zero.
    pub fn div_rem(self, f: &[F::Element], g: &[F::Element]) -> (Dense<F>, Dense<F>) {
        let (field, degree) = (self.field, g.len() - 1);
        if f.len() <= degree {
            return (Vec::new(), f.to_vec());
        }
        let (inverse, mut quotient) = (field.inverse(&g[degree]), vec![field.zero(); f.len() - degree]);
        if quotient.len() <= 4 {
            let (mut rest, subtract) = (f.to_vec(), field.row_subtraction(self.context));
            for power in (0..quotient.len()).rev() {
                quotient[power] = field.mul(&rest[power + degree], &inverse);
                subtract(&mut rest[power..], g, &quotient[power]);
            }
            return (quotient, self.trimmed(rest));
        }
        let (reversed, dot): (Vec<_>, _) =
            (g.iter().rev().cloned().collect(), field.dot_product(self.context));
        for power in (0..quotient.len()).rev() {
            let taken = dot(&quotient[power + 1..], &reversed[1..]);
            quotient[power] = field.mul(&field.add(&f[power + degree], &field.neg(&taken)), &inverse);
        }
        let rest = (0..degree)
            .map(|power| field.add(&f[power], &field.neg(&dot(&quotient, &reversed[degree - power..]))));
        let rest = self.trimmed(rest.collect());
        (quotient, rest)
    }

    pub fn div(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        self.div_rem(f, g).0
    }

    pub fn rem(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        self.div_rem(f, g).1
    }

    pub fn mul_mod(self, f: &[F::Element], g: &[F::Element], modulus: &[F::Element]) -> Dense<F> {
        self.rem(&self.mul(f, g), modulus)
    }

    pub fn pow_mod(
        self,
        base: &[F::Element],
        exponent: &BigUint,
        modulus: &[F::Element],
    ) -> Result<Dense<F>> {
        let mut power = self.rem(&self.one(), modulus);
        for bit in (0..exponent.bits()).rev() {
            self.context.check()?;
            power = self.mul_mod(&power, &power, modulus);
            if exponent.bit(bit) {
                power = self.mul_mod(&power, base, modulus);
            }
        }
        Ok(power)
    }

    /// Monic, or zero.
    pub fn gcd(self, f: &[F::Element], g: &[F::Element]) -> Result<Dense<F>> {
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while !g.is_empty() {
            self.context.check()?;
            (g, f) = (self.rem(&f, &g), g);
        }
        Ok(self.monic(&f))
    }

    /// `None` if the two have a common factor.
    pub fn inverse_mod(self, f: &[F::Element], modulus: &[F::Element]) -> Option<Dense<F>> {
        let (mut previous, mut rest) = (modulus.to_vec(), self.rem(f, modulus));
        let (mut previous_cofactor, mut cofactor) = (Vec::new(), self.one());
        while rest.len() > 1 {
            let (quotient, next) = self.div_rem(&previous, &rest);
            let mut product = previous_cofactor;
            product.resize(cofactor.len() + quotient.len() - 1, self.field.zero());
            let subtract = self.field.row_subtraction(self.context);
            quotient.iter().enumerate().for_each(|(power, a)| subtract(&mut product[power..], &cofactor, a));
            (previous, rest, previous_cofactor, cofactor) = (rest, next, cofactor, product);
        }
        rest.first().map(|unit| self.scale(&cofactor, &self.field.inverse(unit)))
    }

    pub fn derivative(self, f: &[F::Element]) -> Dense<F> {
        let (field, mut power) = (self.field, self.field.zero());
        let term = |a: &F::Element| {
            power = field.add(&power, &field.one());
            field.mul(a, &power)
        };
        self.trimmed(f.iter().skip(1).map(term).collect())
    }

    pub fn is_separable(self, f: &[F::Element]) -> Result<bool> {
        Ok(self.gcd(f, &self.derivative(f))?.len() == 1)
    }

    /// The monic product of the distinct factors, in characteristic 0 or over a prime field.
    pub fn squarefree_part(self, f: &[F::Element]) -> Result<Dense<F>> {
        let (mut part, mut rest) = (self.one(), self.monic(f));
        while rest.len() > 1 {
            let repeated = self.gcd(&rest, &self.derivative(&rest))?;
            if repeated.len() == rest.len() {
                // The derivative vanishes, so this is a p-th power.
                let p = (2..).find(|&p| !self.field.cancels_up_to(p)).unwrap_or(1);
                rest = rest.into_iter().step_by(p as usize).collect();
                continue;
            }
            let simple = self.div(&rest, &repeated);
            part = self.mul(&part, &self.div(&simple, &self.gcd(&simple, &part)?));
            // In characteristic 0 every factor has been met by now.
            rest = if self.field.cancels_up_to(rest.len() as u32) { self.one() } else { repeated };
        }
        Ok(part)
    }

    pub fn evaluate(self, f: &[F::Element], point: &F::Element) -> F::Element {
        f.iter().rfold(self.field.zero(), |value, a| self.field.add(&self.field.mul(&value, point), a))
    }

    /// f(x + offset).
    pub fn shifted(self, f: &[F::Element], offset: &F::Element) -> Dense<F> {
        let (field, mut f) = (self.field, f.to_vec());
        for start in 1..f.len() {
            (start..f.len())
                .rev()
                .for_each(|power| f[power - 1] = field.add(&f[power - 1], &field.mul(&f[power], offset)));
        }
        f
    }

    /// Of two polynomials that are not zero.
    pub fn resultant(self, f: &[F::Element], g: &[F::Element]) -> F::Element {
        let (field, mut f, mut g, mut value) = (self.field, f.to_vec(), g.to_vec(), self.field.one());
        while g.len() > 1 {
            let rest = self.rem(&f, &g);
            if rest.is_empty() {
                return field.zero();
            }
            value = field.mul(&value, &field.pow(&g[g.len() - 1], (f.len() - rest.len()) as u32));
            if f.len().is_multiple_of(2) && g.len().is_multiple_of(2) {
                value = field.neg(&value);
            }
            (f, g) = (g, rest);
        }
        field.mul(&value, &field.pow(&g[0], f.len() as u32 - 1))
    }

    /// The monic polynomial of least degree that gives each term of a sequence from those before
    /// (Massey, 1969). It is the true one if the sequence is twice as long as that degree.
    pub fn recurrence(self, sequence: &[F::Element]) -> Result<Dense<F>> {
        let (field, dot, subtract) =
            (self.field, self.field.dot_product(self.context), self.field.row_subtraction(self.context));
        let reversed: Vec<_> = sequence.iter().rev().cloned().collect();
        // Both are reversed, and `earlier` failed by `failure`, `lag` terms ago.
        let (mut current, mut earlier, mut failure, mut lag, mut degree) =
            (self.one(), self.one(), field.one(), 1, 0);
        for term in 0..sequence.len() {
            self.context.check()?;
            let error = dot(&current, &reversed[sequence.len() - 1 - term..]);
            if !field.is_zero(&error) {
                let before = (2 * degree <= term).then(|| current.clone());
                current.resize(current.len().max(earlier.len() + lag), field.zero());
                subtract(&mut current[lag..], &earlier, &field.div(&error, &failure));
                if let Some(before) = before {
                    (earlier, failure, lag, degree) = (before, error, 0, term + 1 - degree);
                }
            }
            lag += 1;
        }
        current.resize(degree + 1, field.zero());
        current.reverse();
        Ok(current)
    }
}

/// Newton's interpolation of several polynomials at the same points, one point at a time.
pub struct Interpolation<F: Domain> {
    pub polys: Vec<Dense<F>>,
    /// Vanishes at the points so far.
    nodes: Dense<F>,
}

impl<F: Engine> Interpolation<F> {
    pub fn new(line: Univariate<'_, F>, count: usize) -> Self {
        Self { polys: vec![Vec::new(); count], nodes: line.one() }
    }

    /// Tells whether the values were foreseen; `None` if the point is not a new one. Missing values are zero.
    pub fn add(
        &mut self,
        line: Univariate<'_, F>,
        point: &F::Element,
        values: &[F::Element],
    ) -> Option<bool> {
        let (field, zero) = (line.field, line.field.zero());
        let weight = Some(line.evaluate(&self.nodes, point)).filter(|weight| !field.is_zero(weight))?;
        let (inverse, mut foreseen) = (field.inverse(&weight), true);
        for (index, f) in self.polys.iter_mut().enumerate() {
            let excess = field.add(&line.evaluate(f, point), &field.neg(values.get(index).unwrap_or(&zero)));
            foreseen &= field.is_zero(&excess);
            *f = line.sub_scaled(std::mem::take(f), &self.nodes, &field.mul(&excess, &inverse));
        }
        self.nodes = line.mul(&self.nodes, &line.linear(point));
        Some(foreseen)
    }
}
