//! Sparse interpolation of many rational functions at once, one parameter at a time (Zippel, 1979).
//!
//! Before each stage the functions are known with the later parameters at an *anchor*. The stage samples lines
//! along its parameter, through the powers of a point in the earlier ones. A line gives each denominator up to a
//! factor, and its known value at the anchor gives the factor. With the denominators known, the numerators are
//! polynomials whose values are known too.

use super::degrees::Degrees;
use super::sampler::{Line, Reference, Sampler};
use crate::algebra::monomial::Monomial;
use crate::algebra::number::{Domain, FiniteField};
use crate::algebra::sparse::Poly;
use crate::algebra::univariate::{Dense, Fit, Nodes, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random, SharedSort};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::rc::Rc;

/// A numerator looks for its group among so many of the latest.
const RECENT_GROUPS: usize = 8;
/// Points are drawn so many times until the monomials all have different values there.
const DRAWS: usize = 8;
/// Lines are sampled together up to so many points, which fill the lanes of vectors and give the threads work.
const POINTS_AT_ONCE: usize = 128;

/// The numbers of the monomials, increasing, and their coefficients. A lower number is larger in lex.
type Terms<F> = (Vec<u32>, Dense<F>);

/// Numerators over one denominator that are solved for together, on the union of their monomials.
struct Group<F: Domain> {
    class: usize,
    members: Vec<usize>,
    support: Vec<u32>,
    /// One more than their degree in the parameter of the stage.
    length: usize,
    /// For each line, for each node, the value of each member's fraction.
    values: Vec<Dense<F>>,
}

fn union(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (mut all, mut rest) = (Vec::with_capacity(a.len()), b.iter().copied().peekable());
    for &number in a {
        all.extend(
            std::iter::from_fn(|| rest.next_if(|&other| other <= number)).filter(|&other| other < number),
        );
        all.push(number);
    }
    all.extend(rest);
    all
}

struct Interpolation<'a, F: FiniteField> {
    sampler: &'a Sampler<'a, F>,
    univariate: Univariate<'a, F>,
    reference: &'a Reference,
    degrees: &'a Degrees,
    anchor: Dense<F>,
    /// In the parameters so far.
    monomials: Vec<Monomial>,
    /// Each is 1 at the anchor.
    denominators: Vec<Terms<F>>,
    numerators: Vec<Terms<F>>,
}

/// The nodes of each line, with Lagrange's bases for the first so many. Most lines have the same.
struct Bases<'a, F: Domain> {
    univariate: Univariate<'a, F>,
    nodes: Vec<Dense<F>>,
    of_line: Vec<usize>,
    known: FxHashMap<(usize, usize), Rc<Nodes<F>>>,
}

impl<F: FiniteField> Bases<'_, F> {
    fn get(&mut self, line: usize, length: usize) -> Result<Rc<Nodes<F>>> {
        let key = (self.of_line[line], length);
        if !self.known.contains_key(&key) {
            self.known.insert(key, Rc::new(Nodes::new(self.univariate, &self.nodes[key.0][..length])?));
        }
        Ok(Rc::clone(&self.known[&key]))
    }
}

/// For each old monomial of a polynomial, its coefficient as a polynomial in the new parameter.
type Solved<F> = Vec<Dense<F>>;

impl<F: FiniteField> Interpolation<'_, F> {
    /// A group has no more monomials than the longest numerator, so it takes no more lines.
    fn groups(&self, parameter: usize) -> Vec<Group<F>> {
        let (mut order, classes): (Vec<usize>, _) =
            ((0..self.numerators.len()).gather(), &self.degrees.classes);
        order.order_by_key(|&member| (classes[member], Reverse(self.numerators[member].0.len())));
        let most = self.numerators.iter().map(|(support, _)| support.len()).fold(0, usize::max);
        let mut groups: Vec<Group<F>> = Vec::new();
        for member in order {
            let (own, length) = (&self.numerators[member].0, self.degrees.numerators[parameter][member] + 1);
            let recent =
                groups.iter_mut().rev().take(RECENT_GROUPS).filter(|group| group.class == classes[member]);
            match recent
                .map(|group| (union(&group.support, own), group))
                .find(|(all, _)| all.len() <= most.min(2 * own.len() + 4))
            {
                Some((all, group)) => {
                    (group.support, group.length) = (all, group.length.max(length));
                    group.members.push(member);
                }
                None => groups.push(Group {
                    class: classes[member],
                    members: vec![member],
                    support: own.clone(),
                    length,
                    values: Vec::new(),
                }),
            }
        }
        groups
    }

    /// A point, and the value of each monomial there, such that each support has distinct ones.
    fn ratios(&self, supports: &[&[u32]], random: &mut Random) -> Option<(Dense<F>, Dense<F>)> {
        let field = self.univariate.field;
        (0..DRAWS).find_map(|_| {
            let point = self.sampler.random_point(random);
            let value = |m: &Monomial| {
                m.iter().zip(&point).fold(field.one(), |value, (&e, a)| field.mul(&value, &field.pow(a, e)))
            };
            let values: Dense<F> = self.monomials.iter().map(value).gather();
            let is_distinct = |support: &&[u32]| {
                let own: Dense<F> = support.iter().map(|&number| values[number as usize].clone()).gather();
                (1..own.len()).all(|place| !own[..place].contains(&own[place]))
            };
            supports.iter().all(is_distinct).then_some((point, values))
        })
    }

    /// The polynomials in the new parameter that the `rows`, one for each monomial, give on each line in turn.
    fn on_lines<'r>(&'r self, nodes: Dense<F>, rows: &'r [Dense<F>]) -> impl Iterator<Item = Dense<F>> + 'r {
        let (field, mut powers) = (self.univariate.field, nodes.clone());
        let (subtract, length) = (
            field.row_subtraction(self.univariate.context.instructions()),
            rows.iter().map(Vec::len).fold(0, usize::max),
        );
        std::iter::repeat_with(move || {
            let mut sum = vec![field.zero(); length];
            for ((power, node), row) in powers.iter_mut().zip(&nodes).zip(rows) {
                subtract(&mut sum, row, &field.neg(power));
                *power = field.mul(power, node);
            }
            sum
        })
    }

    /// Brings in one more parameter. `None` if a random choice was unlucky.
    fn stage(&mut self, parameter: usize, random: &mut Random) -> Result<Option<()>> {
        let (univariate, field, degrees) = (self.univariate, self.univariate.field, self.degrees);
        let (of_numerators, of_denominators, mut groups) =
            (&degrees.numerators[parameter], &degrees.denominators[parameter], self.groups(parameter));
        // The member with the least numerator shows its denominator from the fewest points.
        let mut witnesses = vec![usize::MAX; self.denominators.len()];
        for (member, &class) in degrees.classes.iter().enumerate() {
            if of_numerators.get(witnesses[class]).is_none_or(|&least| of_numerators[member] < least) {
                witnesses[class] = member;
            }
        }
        // For each denominator, the lines and the nodes that it takes.
        let needs = |class: usize| match of_denominators[class] {
            0 => (0, 0),
            degree => (self.denominators[class].0.len(), of_numerators[witnesses[class]] + degree + 1),
        };
        let all_needs: Vec<_> = (0..witnesses.len())
            .map(needs)
            .chain(groups.iter().map(|group| (group.support.len(), group.length)))
            .gather();
        let (lines, most_nodes) =
            all_needs.iter().fold((0, 0), |most, need| (most.0.max(need.0), most.1.max(need.1)));
        let supports: Vec<&[u32]> = groups
            .iter()
            .map(|group| &group.support[..])
            .chain(self.denominators.iter().map(|f| &f.0[..]))
            .gather();
        let Some((ratios, values)) = self.ratios(&supports, random) else { return Ok(None) };
        let nodes_of = |support: &[u32]| {
            support.iter().map(|&number| values[number as usize].clone()).gather::<Dense<F>>()
        };

        let nodes = vec![self.sampler.fresh_nodes(&[], most_nodes, random)];
        let mut bases = Bases { univariate, nodes, of_line: Vec::new(), known: FxHashMap::default() };
        let (mut point, mut monic_denominators) = (self.anchor.clone(), vec![Vec::new(); witnesses.len()]);
        point[..parameter].fill(field.one());
        let mut sampled = Vec::new().into_iter();
        for index in 0..lines {
            if sampled.len() == 0 {
                univariate.context.phase("interpolating").done = Some((lines - index, "lines left"));
                let (mut batch, mut room) = (Vec::new(), POINTS_AT_ONCE);
                for index in index..lines {
                    let count =
                        all_needs.iter().filter(|need| index < need.0).map(|need| need.1).fold(0, usize::max);
                    if count > room && !batch.is_empty() {
                        break;
                    }
                    room = room.saturating_sub(count);
                    point[..parameter]
                        .iter_mut()
                        .zip(&ratios)
                        .for_each(|(value, ratio)| *value = field.mul(value, ratio));
                    let mut line = Line::through(point.clone());
                    line.nodes.extend_from_slice(&bases.nodes[0][..count]);
                    batch.push(line);
                }
                if !self.sampler.extend(self.reference, parameter, &mut batch, random)? {
                    return Ok(None);
                }
                sampled = batch.into_iter();
            }
            let line = sampled.next().expect("a batch has a line");
            let is_usual = bases.nodes[0].starts_with(&line.nodes);
            bases.of_line.push(if is_usual { 0 } else { bases.nodes.len() });
            bases.nodes.extend((!is_usual).then_some(line.nodes));
            for (class, &witness) in witnesses.iter().enumerate().filter(|&(class, _)| index < needs(class).0)
            {
                let values: Dense<F> =
                    line.values[..needs(class).1].iter().map(|values| values[witness].clone()).collect();
                match bases.get(index, values.len())?.fraction(
                    univariate,
                    &values,
                    Fit::Numerator(of_numerators[witness]),
                ) {
                    Some((_, denominator)) => monic_denominators[class].push(denominator),
                    None => return Ok(None),
                }
            }
            for group in groups.iter_mut().filter(|group| index < group.support.len()) {
                let mut own = Vec::with_capacity(group.length * group.members.len());
                line.values[..group.length].iter().for_each(|values| {
                    own.extend(group.members.iter().map(|&member| values[member].clone()))
                });
                group.values.push(own);
            }
        }

        let mut denominators: Vec<Solved<F>> = Vec::new();
        for ((support, coefficients), monic) in self.denominators.iter().zip(monic_denominators) {
            let known: Solved<F> = coefficients.iter().map(|a| vec![a.clone()]).gather();
            let scaled = |(f, value): (&Dense<F>, Dense<F>)| {
                Some(univariate.scale(
                    f,
                    &field.exact_quotient(&value[0], &univariate.evaluate(f, &self.anchor[parameter]))?,
                ))
            };
            let Some(images) = monic
                .iter()
                .zip(self.on_lines(nodes_of(support), &known))
                .map(scaled)
                .gather::<Option<Vec<_>>>()
            else {
                return Ok(None);
            };
            let solved = if images.is_empty() {
                Some(known)
            } else {
                univariate.solve_vandermonde(
                    &nodes_of(support),
                    &images.iter().map(Vec::as_slice).gather::<Vec<_>>(),
                )?
            };
            let Some(solved) = solved else { return Ok(None) };
            denominators.push(solved);
        }

        // The terms by their old monomial and their new power, from the largest.
        let mut numerators = vec![Vec::new(); self.numerators.len()];
        for group in groups {
            let on_lines =
                self.on_lines(nodes_of(&self.denominators[group.class].0), &denominators[group.class]);
            let (members, support, length) = (group.members.clone(), group.support.clone(), group.length);
            let images = group.images(on_lines, &mut bases)?;
            let Some(solved) = univariate.solve_vandermonde(
                &nodes_of(&support),
                &images.iter().map(Vec::as_slice).gather::<Vec<_>>(),
            )?
            else {
                return Ok(None);
            };
            for (&old, row) in support.iter().zip(&solved) {
                for (power, coefficients) in (0..length).zip(row.chunks(members.len())).rev() {
                    let present = members.iter().zip(coefficients).filter(|(_, a)| !field.is_zero(a));
                    present
                        .for_each(|(&member, a)| numerators[member].push(((old, power as u32), a.clone())));
                }
            }
        }
        let terms = |((support, _), solved): (&Terms<F>, Solved<F>)| {
            let by_power = |(&old, row): (&u32, Dense<F>)| {
                row.into_iter().enumerate().rev().map(move |(power, a)| ((old, power as u32), a))
            };
            support.iter().zip(solved).flat_map(by_power).filter(|(_, a)| !field.is_zero(a)).gather()
        };
        let denominators = self.denominators.iter().zip(denominators).map(terms).gather();
        self.renumber(parameter, [numerators, denominators]);
        Ok(Some(()))
    }

    /// Takes the numerators and denominators of a stage, and numbers the monomials that occur in them.
    fn renumber(&mut self, parameter: usize, polys: [Vec<NewTerms<F>>; 2]) {
        let mut numbers: Vec<Vec<u32>> = vec![Vec::new(); self.monomials.len()];
        for &((old, power), _) in polys.iter().flatten().flatten() {
            let row = &mut numbers[old as usize];
            row.resize(row.len().max(power as usize + 1), 0);
            row[power as usize] = 1;
        }
        let mut monomials = Vec::new();
        for (row, old) in numbers.iter_mut().zip(&self.monomials) {
            for (power, number) in row.iter_mut().enumerate().rev().filter(|(_, number)| **number == 1) {
                *number = monomials.len() as u32;
                monomials.push(old.clone());
                monomials[*number as usize][parameter] = power as u32;
            }
        }
        let renumbered = |terms: NewTerms<F>| {
            terms.into_iter().map(|((old, power), a)| (numbers[old as usize][power as usize], a)).unzip()
        };
        [self.numerators, self.denominators] = polys.map(|polys| polys.into_iter().map(renumbered).gather());
        self.monomials = monomials;
    }
}

/// Each with the number of its old monomial, and its power of the new parameter.
type NewTerms<F> = Vec<((u32, u32), <F as Domain>::Element)>;

impl<F: FiniteField> Group<F> {
    /// For each line, for each power of the new parameter, the coefficient of each member.
    fn images(
        self,
        denominators: impl Iterator<Item = Dense<F>>,
        bases: &mut Bases<'_, F>,
    ) -> Result<Vec<Dense<F>>> {
        let (univariate, field, width) = (bases.univariate, bases.univariate.field, self.members.len());
        let (subtract, mut images) = (field.row_subtraction(univariate.context.instructions()), Vec::new());
        for (line, (values, denominator)) in self.values.into_iter().zip(denominators).enumerate() {
            univariate.context.check()?;
            let (basis, mut image) = (bases.get(line, self.length)?, vec![field.zero(); values.len()]);
            let nodes = &bases.nodes[bases.of_line[line]];
            // The inner loop runs along the longer side.
            let mut by_member = vec![field.zero(); if width < self.length { values.len() } else { 0 }];
            for ((values, polynomial), node) in values.chunks(width).zip(&basis.negated_basis).zip(nodes) {
                let scale = univariate.evaluate(&denominator, node);
                if width < self.length {
                    by_member
                        .chunks_mut(self.length)
                        .zip(values)
                        .for_each(|(row, value)| subtract(row, polynomial, &field.mul(value, &scale)));
                } else {
                    image
                        .chunks_mut(width)
                        .zip(polynomial)
                        .for_each(|(row, weight)| subtract(row, values, &field.mul(weight, &scale)));
                }
            }
            by_member
                .into_iter()
                .enumerate()
                .for_each(|(place, a)| image[place % self.length * width + place / self.length] = a);
            images.push(image);
        }
        Ok(images)
    }
}

/// The numerator of each coefficient, and each denominator, in lex. The denominators are monic.
type Fractions<E> = [Vec<Poly<E>>; 2];

/// `None` if a random choice showed itself to be unlucky.
pub fn interpolate<F: FiniteField>(
    sampler: &Sampler<'_, F>,
    reference: &Reference,
    degrees: &Degrees,
    random: &mut Random,
) -> Result<Option<Fractions<F::Element>>> {
    let (field, one) = (sampler.ring.field, (vec![0], vec![sampler.ring.field.one()]));
    let mut state = Interpolation {
        sampler,
        univariate: Univariate { field, context: sampler.context },
        reference,
        degrees,
        anchor: sampler.random_point(random),
        monomials: vec![Monomial::from_elem(0, sampler.parameters)],
        denominators: vec![one.clone(); degrees.denominators[0].len()],
        numerators: vec![one; degrees.classes.len()],
    };
    for parameter in 0..sampler.parameters {
        if state.stage(parameter, random)?.is_none()
            || state.denominators.iter().any(|(support, _)| support.is_empty())
        {
            return Ok(None);
        }
    }
    let table = std::sync::Arc::new(state.monomials.concat());
    let scales: Dense<F> =
        state.denominators.iter().map(|(_, coefficients)| field.inverse(&coefficients[0])).gather();
    let poly = |(support, coefficients): Terms<F>, class: usize| {
        Poly::from_table(
            sampler.parameters,
            table.clone(),
            support,
            state.univariate.scale(&coefficients, &scales[class]),
        )
    };
    let numerators =
        state.numerators.into_iter().zip(&degrees.classes).map(|(terms, &class)| poly(terms, class)).gather();
    Ok(Some([
        numerators,
        state.denominators.into_iter().zip(0..).map(|(terms, class)| poly(terms, class)).gather(),
    ]))
}
