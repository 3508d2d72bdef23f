//! Computations over a number field, from their images modulo its prime ideals (Boku, Decker, Fieker and
//! Steenpass, 2015).
//!
//! Modulo a prime the minimal polynomial factors, and each factor gives a finite field and a run. Their answers
//! combine to one polynomial in the generator, whose digits are lifted as any answer over QQ is. A prime that
//! splits is the cheapest, but may be too rare to wait for, so each prime is the best of a few.

use super::Lists;
use super::finite::{Run, Runs};
use super::multimodular::{self, Lifting};
use crate::algebra::factor::Factorer;
use crate::algebra::groebner::Job;
use crate::algebra::number::multiprecision::from_int;
use crate::algebra::number::{DigitField, Domain, Rationals, SmallPrime, VectorArithmetic, WordField};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::algebra::univariate::{self, Algebraic, DistinctDegrees, ExtensionField, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random, SharedSort};
use std::time::{Duration, Instant};

/// Each prime is the best of at most so many.
const MOST_TRIES: usize = 256;
/// The search for a prime takes at most about one part in so many of the time that it then serves.
const SEARCH_SHARE: u32 = 6;
/// Elements that do not fit words cost about so many times more.
const PLAIN_COST: usize = 300;

/// Work over the residue field of a factor, on polynomials with the digits of each coefficient. `None` if the
/// prime is unlucky.
type ResidueRun<'a> = &'a (
        dyn Fn(
    PolyRing<'_, SmallPrime>,
    &[i32],
    &[Vec<Poly<Vec<i32>>>],
    &Job<'_>,
) -> Result<Option<Vec<Vec<ByDigits>>>>
            + Sync
    );

/// A polynomial over a finite field: its monomials, and for each digit that digit of each coefficient.
type ByDigits = (Poly<()>, Vec<Vec<i32>>);

/// The factors of the minimal polynomial by degree; `None` if it loses its degree or is not separable.
fn splitting(
    field: &ExtensionField,
    univariate: Univariate<'_, SmallPrime>,
) -> Result<Option<DistinctDegrees<SmallPrime>>> {
    let image = univariate.trimmed(univariate::image(field.modulus(), *univariate.field));
    (image.len() > field.degree() && univariate.is_separable(&image)?)
        .then(|| DistinctDegrees::new(univariate, &image))
        .transpose()
}

/// Random primes whose factors are cheap to compute with.
fn cheap_primes<'a>(field: &'a ExtensionField, context: &'a Context) -> impl Iterator<Item = u32> + 'a {
    let (mut primes, begun) = (multimodular::random_primes(context), Instant::now());
    let cost = move |prime: u32| {
        let base = SmallPrime::new(prime);
        let of_factor = |degree: usize| {
            degree
                * degree
                * if WordField::<4>::extension(base, &vec![1; degree + 1]).is_some() { 1 } else { PLAIN_COST }
        };
        // An interruption shows in the run that follows.
        let splitting = splitting(field, Univariate { field: &base, context }).ok().flatten();
        splitting.map_or(usize::MAX, |factors| factors.degrees().map(of_factor).sum())
    };
    (0..).map_while(move |served: u32| {
        let (start, mut best) = (Instant::now(), (usize::MAX, 0));
        let time = begun.elapsed().checked_div(SEARCH_SHARE * served).unwrap_or(Duration::from_micros(300));
        for prime in primes.by_ref().take(MOST_TRIES) {
            best = if best.1 == 0 { (cost(prime), prime) } else { best.min((cost(prime), prime)) };
            if best.0 == field.degree() || (start.elapsed() > time && best.0 < PLAIN_COST * 80) {
                break;
            }
        }
        Some(best.1)
    })
}

/// Runs over one residue field, which has so many digits. `None` if an input vanishes there.
fn run_in<F: DigitField>(
    ring: PolyRing<'_, F>,
    degree: usize,
    run: Run<'_, F>,
    inputs: &[Vec<Poly<Vec<i32>>>],
    job: &Job<'_>,
) -> Result<Option<Vec<Vec<ByDigits>>>> {
    let image = |f: &Poly<Vec<i32>>| f.map(|digits| ring.field.of_digits(digits)).without_zeros(ring.field);
    let inputs: Lists<F> = inputs.iter().map(|list| list.iter().map(image).gather()).gather();
    if inputs.iter().flatten().any(Poly::is_zero) {
        return Ok(None);
    }
    let by_digits = |f: &Poly<F::Element>| {
        let (mut rows, mut digits) = (vec![vec![0; f.len()]; degree], Vec::new());
        for (term, a) in f.coefficients().iter().enumerate() {
            digits.clear();
            ring.field.append_digits(a, &mut digits);
            rows.iter_mut().zip(&digits).for_each(|(row, &digit)| row[term] = digit);
        }
        (f.shape(), rows)
    };
    Ok(Some(run(ring, &inputs, job)?.iter().map(|list| list.iter().map(by_digits).gather()).gather()))
}

fn run_modulo(
    ring: PolyRing<'_, SmallPrime>,
    factor: &[i32],
    runs: &Runs<'_>,
    inputs: &[Vec<Poly<Vec<i32>>>],
    job: &Job<'_>,
) -> Result<Option<Vec<Vec<ByDigits>>>> {
    let (base, degree) = (*ring.field, factor.len() - 1);
    if degree == 1 {
        run_in(ring, degree, runs.small, inputs, job)
    } else if let Some(field) = WordField::extension(base, factor) {
        run_in(ring.over(&field), degree, runs.one_word, inputs, job)
    } else if let Some(field) = WordField::extension(base, factor) {
        run_in(ring.over(&field), degree, runs.four_words, inputs, job)
    } else {
        run_in(ring.over(&ExtensionField::over_small_prime(base, factor)), degree, runs.large, inputs, job)
    }
}

/// The answer modulo a prime, with a polynomial for each digit of each polynomial. Each is made monic by the
/// leading term that they share. `None` if the prime shows itself to be unlucky.
fn image(
    ring: PolyRing<'_, SmallPrime>,
    field: &ExtensionField,
    run: ResidueRun<'_>,
    inputs: &Lists<ExtensionField>,
    job: &Job<'_>,
) -> Result<Option<Lists<SmallPrime>>> {
    let (base, univariate) = (*ring.field, Univariate { field: ring.field, context: job });
    let residues = |f: &Poly<Algebraic>| {
        Some(f.with_coefficients(f.coefficients().iter().map(|a| a.residues(base)).gather::<Option<_>>()?))
    };
    let inputs: Option<Vec<Vec<_>>> = inputs.iter().map(|list| list.iter().map(residues).gather()).gather();
    let (Some(splitting), Some(inputs)) = (splitting(field, univariate)?, inputs) else { return Ok(None) };
    let mut factors = splitting.factors(univariate, &mut Random::new(0))?;
    factors.order_by_key(Vec::len);
    let (modulus, subtract) = (univariate.product(&factors), base.row_subtraction(job.instructions()));
    let mut combined: Option<Vec<Vec<ByDigits>>> = None;
    for factor in &factors {
        let reduced = |digits: &Vec<i32>| match factor[..] {
            [constant, _] => vec![univariate.evaluate(digits, &base.neg(&constant))],
            _ => univariate.rem(digits, factor),
        };
        let inputs: Vec<Vec<_>> =
            inputs.iter().map(|list| list.iter().map(|f| f.map(reduced)).gather()).gather();
        let Some(answer) = run(ring, factor, &inputs, job)? else { return Ok(None) };
        let blank = |(shape, _): &ByDigits| (shape.clone(), vec![vec![0; shape.len()]; field.degree()]);
        let sums = combined
            .get_or_insert_with(|| answer.iter().map(|list| list.iter().map(blank).gather()).gather());
        if !sums.iter().map(Vec::len).eq(answer.iter().map(Vec::len))
            || !sums.iter().flatten().zip(answer.iter().flatten()).all(|(a, b)| a.0.same_monomials(&b.0))
        {
            return Ok(None);
        }
        // This is -1 modulo the factor, and 0 modulo the others.
        let others = univariate.div(&modulus, factor);
        let mut weights = univariate.mul(
            &others,
            &univariate.inverse_mod(&univariate.scale(&others, &-1), factor).unwrap_or_default(),
        );
        for digit in 0..factor.len() - 1 {
            for ((_, sums), (_, rows)) in sums.iter_mut().flatten().zip(answer.iter().flatten()) {
                sums.iter_mut().zip(&weights).for_each(|(sum, weight)| subtract(sum, &rows[digit], weight));
            }
            weights = univariate.mul_mod(&weights, &[0, 1], &modulus);
        }
    }
    let monic = |(shape, rows): ByDigits| {
        rows.into_iter().map(move |mut row| {
            row[0] = 1;
            shape.with_coefficients(row).without_zeros(&base)
        })
    };
    Ok(combined.map(|lists| lists.into_iter().map(|list| list.into_iter().flat_map(monic).gather()).gather()))
}

/// The monic polynomial that has these digits, whose leading terms are passed over.
fn joined(ring: PolyRing<'_, ExtensionField>, digits: &[Poly<num_rational::BigRational>]) -> Poly<Algebraic> {
    let (mut f, mut tails): (_, Vec<_>) = (
        ring.monomial(digits[0].leading_monomial()),
        digits.iter().map(|f| f.terms().skip(1).peekable()).gather(),
    );
    while let Some(m) =
        tails.iter_mut().filter_map(|tail| Some(tail.peek()?.0)).max_by(|a, b| ring.order.compare(a, b))
    {
        let digits = tails
            .iter_mut()
            .map(|tail| tail.next_if(|(own, _)| *own == m).map_or_else(Default::default, |(_, a)| a.clone()));
        f.push(m, ring.field.with_digits(&digits.gather::<Vec<_>>()));
    }
    f
}

/// Lifts what the runs give, which must be monic polynomials. `name` identifies them in checkpoints.
pub fn lift(
    ring: PolyRing<'_, ExtensionField>,
    name: &str,
    runs: &Runs<'_>,
    inputs: &Lists<ExtensionField>,
    context: &Context,
) -> Result<Lists<ExtensionField>> {
    lift_residues(
        ring,
        name,
        &|ring, factor, inputs, job| run_modulo(ring, factor, runs, inputs, job),
        inputs,
        context,
    )
}

/// A guess at the monic gcd of one list of two monic polynomials.
pub fn gcd(
    ring: PolyRing<'_, ExtensionField>,
    inputs: &Lists<ExtensionField>,
    context: &Context,
) -> Result<Poly<Algebraic>> {
    let gcd: Run<'_, ExtensionField> =
        &|ring, inputs, job| Ok(vec![vec![Factorer::new(ring, job).gcd(&inputs[0][0], &inputs[0][1])?]]);
    let run: ResidueRun<'_> = &|ring, factor, inputs, job| {
        run_in(
            ring.over(&ExtensionField::over_small_prime(*ring.field, factor)),
            factor.len() - 1,
            gcd,
            inputs,
            job,
        )
    };
    Ok(lift_residues(ring, "gcd", run, inputs, context)?.concat().remove(0))
}

fn lift_residues(
    ring: PolyRing<'_, ExtensionField>,
    name: &str,
    run: ResidueRun<'_>,
    inputs: &Lists<ExtensionField>,
    context: &Context,
) -> Result<Lists<ExtensionField>> {
    let (field, rational) = (ring.field, ring.over(&Rationals));
    let digits = |f: &Poly<Algebraic>| {
        let all = f.map(|a| field.digits(a));
        (0..field.degree()).map(move |digit| {
            all.map(|digits| digits.get(digit).cloned().unwrap_or_default()).without_zeros(&Rationals)
        })
    };
    // These name the problem, and tell its size.
    let mut rational_inputs: Lists<Rationals> =
        inputs.iter().map(|list| list.iter().flat_map(digits).gather()).gather();
    let modulus = field.modulus().iter().map(|a| Rationals.integer(&from_int(a.clone())));
    rational_inputs.push(vec![rational.expand(&modulus.gather::<Vec<_>>(), ring.variables - 1)]);
    let run = |ring: PolyRing<'_, SmallPrime>, _: &Lists<SmallPrime>, job: &Job<'_>| {
        image(ring, field, run, inputs, job)
    };
    let name = format!("{name} over a number field");
    let lifting = Lifting { bias: MOST_TRIES, ..Lifting::new(&name, &run) };
    let lifted = lifting.lift(rational, &rational_inputs, &mut cheap_primes(field, context), context)?;
    let list = |list: &Vec<_>| {
        context.map(list.len() > 64, list.chunks(field.degree()), |digits| {
            context.check().map(|()| joined(ring, digits))
        })
    };
    lifted.iter().map(list).gather()
}
