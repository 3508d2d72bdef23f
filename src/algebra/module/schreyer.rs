//! Graded Betti numbers from Schreyer's resolution (1980), in matrices as in F4.
//!
//! The leading terms of a basis settle those of a basis of its syzygies, and so on: the *frame* of
//! La Scala and Stillman (1998). Each syzygy then takes one reduction, and none takes a completion.
//! That resolution is not minimal, but the ranks of its constant parts tell what would cancel.
//!
//! A term is a packed monomial, already times the leading one of its position, and then one word for
//! the position. The elements of a step are sorted by the positions they lead in, so Schreyer's order
//! is that of the monomials and then of the positions.

use crate::algebra::groebner::f4::Grading;
use crate::algebra::linalg::{Eliminator, Matrix, NO_LEAD, Reduced, Row, RowField};
use crate::algebra::monomial::packing::{Packed, Packing};
use crate::algebra::monomial::table::{ABSENT, MonomialTable};
use crate::algebra::monomial::{self, Monomial, Order, staircase};
use crate::algebra::sparse::{PackedPoly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use std::collections::BTreeMap;
use std::ops::Range;

/// By step and degree.
pub type BettiNumbers = BTreeMap<(usize, u64), usize>;

/// Fewer syzygies than this share a matrix with those of another multidegree.
const LEAST_ROWS: usize = 8;
/// With fewer matrices, the threads do better to share each one.
const THREADED_PARTS: usize = 32;

/// The basis of one free module, each element with its monic image in the module before.
struct Step<E> {
    /// The position that each leads in, and the monomial.
    leads: Vec<(u32, Monomial)>,
    packed_leads: Vec<u64>,
    /// Their monomials are terms in the sense above.
    tails: Vec<PackedPoly<E>>,
    /// For each position, the elements that lead in it.
    children: Vec<Range<u32>>,
}

impl<E> Step<E> {
    /// `leads` must be sorted by [`frame_order`].
    fn new(leads: Vec<(u32, Monomial)>, positions: usize, packing: &Packing) -> Result<Self> {
        let mut packed_leads = Vec::new();
        leads.iter().try_for_each(|(_, lead)| packing.pack_onto(lead, &mut packed_leads))?;
        let start = |position: u32| leads.partition_point(|&(own, _)| own < position) as u32;
        let children = (0..positions as u32).map(|position| start(position)..start(position + 1)).gather();
        Ok(Self { leads, packed_leads, tails: Vec::new(), children })
    }

    fn lead(&self, element: u32, packing: &Packing) -> &[u64] {
        &self.packed_leads[element as usize * packing.words..][..packing.words]
    }

    /// The leading terms of the syzygies.
    fn next_leads(&self, context: &Context) -> Result<Vec<(u32, Monomial)>> {
        let mut leads = Vec::new();
        for (element, (position, lead)) in (0..).zip(&self.leads) {
            context.check()?;
            let earlier = self.children[*position as usize].start..element;
            let lcms: Vec<_> =
                earlier.map(|other| monomial::lcm(lead, &self.leads[other as usize].1)).gather();
            leads.extend(
                staircase::minimal_positions(&lcms).into_iter().map(|at| (element, lcms[at].clone())),
            );
        }
        leads.order_by(frame_order);
        Ok(leads)
    }
}

/// In this order the frame of a stable ideal is minimal.
fn frame_order(a: &(u32, Monomial), b: &(u32, Monomial)) -> std::cmp::Ordering {
    let key = |(position, lead): &(u32, Monomial)| (*position, monomial::degree(lead));
    key(a).cmp(&key(b)).then_with(|| Order::Grevlex.compare(&b.1, &a.1))
}

struct Resolver<'a, F: RowField> {
    packing: &'a Packing,
    eliminator: Eliminator<F>,
    grading: Option<Grading>,
    context: &'a Context,
}

impl<F: RowField> Resolver<'_, F> {
    /// The tails of the syzygies of `step` that have these leading terms.
    fn syzygies(
        &self,
        step: &Step<F::Element>,
        leads: &[(u32, &[u64])],
        context: &Context,
    ) -> Result<Vec<PackedPoly<F::Element>>> {
        let (packing, words, one) = (self.packing, self.packing.words, self.eliminator.field.one());
        let mut table = MonomialTable::new(words + 1);
        // The terms of each multiple end where the next one's start; those to be reduced come first.
        let (mut ids, mut starts) = (Vec::new(), vec![0]);
        let mut add_multiple = |table: &mut MonomialTable, element: u32, lead: &[u64], extra: Option<u32>| {
            let (tail, start) = (&step.tails[element as usize], ids.len());
            let multiplier: Packed =
                lead.iter().zip(step.lead(element, packing)).map(|(a, b)| a - b).chain([0]).collect();
            ids.resize(start + tail.coefficients.len(), ABSENT);
            table.insert_products(&multiplier, &tail.monomials, &mut ids[start..]);
            ids.extend(extra);
            starts.push(ids.len());
        };
        for &(element, lead) in leads {
            let own = table.insert(&[lead, &[step.leads[element as usize].0.into()]].concat());
            add_multiple(&mut table, element, lead, Some(own));
        }
        // The term and the element of each reducer. Terms without one cancel in the end, and are left out.
        let (mut reducers, mut id) = (Vec::new(), 0);
        while (id as usize) < table.len() {
            context.check()?;
            let term = Packed::from_slice(table.get(id));
            let mut candidates = step.children[term[words] as usize].clone();
            if let Some(element) =
                candidates.find(|&element| packing.divides(step.lead(element, packing), &term))
            {
                add_multiple(&mut table, element, &term[..words], None);
                reducers.push((id, element));
            }
            id += 1;
        }
        let count = reducers.len();
        let mut sorted: Vec<_> = (0..)
            .zip(&reducers)
            .map(|(at, &(id, element))| (packing.sort_key(&table.get(id)[..words]), element, at))
            .gather();
        sorted.order_by(|a, b| b.cmp(a));
        let mut column_of = vec![ABSENT; table.len()];
        (0..).zip(&sorted).for_each(|(column, &(.., at))| column_of[reducers[at].0 as usize] = column);

        // Each reducer has a free column of its own, which collects its multiplier.
        let (mut columns, mut values, mut ends) = (Vec::new(), Vec::new(), vec![0]);
        let as_reducers = (count as u32..)
            .zip(&sorted)
            .map(|(tag, &(_, element, at))| (element, leads.len() + at, Some(tag)));
        for (element, multiple, tag) in
            as_reducers.chain(leads.iter().enumerate().map(|(at, lead)| (lead.0, at, None)))
        {
            let coefficients = step.tails[element as usize].coefficients.iter().chain([&one]);
            let entries = ids[starts[multiple]..starts[multiple + 1]]
                .iter()
                .map(|&id| column_of[id as usize])
                .zip(coefficients);
            for (column, value) in
                entries.filter(|&(column, _)| column != ABSENT).chain(tag.map(|tag| (tag, &one)))
            {
                columns.push(column);
                values.push(value.clone());
            }
            ends.push(columns.len());
        }
        let row = |(at, ends): (usize, &[usize])| Row {
            lead: if at < count { at as u32 } else { NO_LEAD },
            tail: &values[ends[0]..ends[1]],
            columns: &columns[ends[0]..ends[1]],
        };
        let all: Vec<_> = ends.windows(2).enumerate().map(row).gather();
        let matrix =
            Matrix { reducers: &all[..count], rows: &all[count..], width: 2 * count, top_degree: None };
        let tail = |rest: Reduced<_>| {
            let mut terms = Vec::with_capacity(rest.columns.len() * (words + 1));
            for column in rest.columns {
                let (id, element) = reducers[sorted[column as usize].2];
                terms.extend_from_slice(&table.get(id)[..words]);
                terms.push(element.into());
            }
            PackedPoly { monomials: terms, coefficients: rest.values }
        };
        Ok(self.eliminator.remainders(&matrix, context)?.into_iter().map(tail).gather())
    }

    /// The rank of the constant entries in the images of some elements of one degree.
    fn constant_rank(
        &self,
        before: &Step<F::Element>,
        step: &Step<F::Element>,
        elements: &[u32],
        context: &Context,
    ) -> Result<usize> {
        let (words, one, mut columns) = (self.packing.words, self.eliminator.field.one(), BTreeMap::new());
        let constants = |&element: &u32| -> (Vec<u32>, Vec<F::Element>) {
            let PackedPoly { monomials: terms, coefficients } = &step.tails[element as usize];
            let tail = terms
                .chunks_exact(words + 1)
                .map(|term| (&term[..words], term[words] as u32))
                .zip(coefficients);
            let lead = ((step.lead(element, self.packing), step.leads[element as usize].0), &one);
            let constant = tail
                .chain([lead])
                .filter(|&((monomial, position), _)| monomial == before.lead(position, self.packing));
            constant
                .map(|((_, position), value)| {
                    let next = columns.len() as u32;
                    (*columns.entry(position).or_insert(next), value.clone())
                })
                .unzip()
        };
        let entries: Vec<_> =
            elements.iter().map(constants).filter(|(columns, _)| !columns.is_empty()).gather();
        if entries.is_empty() {
            return Ok(0);
        }
        let rows: Vec<_> =
            entries.iter().map(|(columns, tail)| Row { lead: NO_LEAD, tail, columns }).gather();
        Ok(self
            .eliminator
            .echelon(
                &Matrix {
                    reducers: &[],
                    rows: &rows,
                    width: columns.len(),
                    top_degree: Some([0, columns.len()]),
                },
                None,
                context,
            )?
            .len())
    }

    /// The elements in sets of one degree, such that no two sets have a multidegree in common.
    fn parts(&self, step: &Step<F::Element>) -> Vec<(u64, Vec<u32>)> {
        let key = |lead: &[u32]| {
            (monomial::degree(lead), self.grading.as_ref().map(|grading| grading.degree(lead)))
        };
        let mut keyed: Vec<_> =
            (0..).zip(&step.leads).map(|(element, (_, lead))| (key(lead), element)).gather();
        keyed.sort_unstable();
        let mut parts: Vec<(u64, Vec<u32>)> = Vec::new();
        for alike in keyed.chunk_by(|a, b| a.0 == b.0) {
            let (degree, elements) = (alike[0].0.0, alike.iter().map(|&(_, element)| element));
            match parts.last_mut() {
                Some((same, part)) if *same == degree && part.len() < LEAST_ROWS => part.extend(elements),
                _ => parts.push((degree, elements.gather())),
            }
        }
        parts
    }

    /// Runs `work` on each part; on the threads if there are parts enough to keep them busy.
    fn each<T: Send>(
        &self,
        parts: &[(u64, Vec<u32>)],
        work: impl Fn(&[u32], &Context) -> Result<T> + Send + Sync,
    ) -> Result<Vec<T>> {
        let inner = if parts.len() > THREADED_PARTS { self.context.serial() } else { self.context.clone() };
        self.context.map(parts.len() > THREADED_PARTS, parts, |(_, elements)| work(elements, &inner))
    }

    /// From the first two steps. Those of later steps than `length` are left out.
    fn betti_numbers(
        &self,
        mut before: Step<F::Element>,
        mut step: Step<F::Element>,
        length: usize,
    ) -> Result<BettiNumbers> {
        let mut numbers = BettiNumbers::new();
        before
            .leads
            .iter()
            .for_each(|(_, lead)| *numbers.entry((0, monomial::degree(lead))).or_default() += 1);
        let mut parts = self.parts(&step);
        for index in 1..=length + 1 {
            self.context.phase("resolution").done = Some((index - 1, "steps done"));
            let ranks =
                self.each(&parts, |elements, context| self.constant_rank(&before, &step, elements, context))?;
            for ((degree, elements), rank) in parts.iter().zip(ranks) {
                *numbers.entry((index, *degree)).or_default() += elements.len() - rank;
                *numbers.entry((index - 1, *degree)).or_default() -= rank;
            }
            if step.leads.is_empty() || index > length {
                break;
            }
            before.tails = Vec::new();
            let mut next = Step::new(step.next_leads(self.context)?, step.leads.len(), self.packing)?;
            parts = self.parts(&next);
            let found = self.each(&parts, |elements, context| {
                let lead =
                    |&element: &u32| (next.leads[element as usize].0, next.lead(element, self.packing));
                self.syzygies(&step, &elements.iter().map(lead).gather::<Vec<_>>(), context)
            })?;
            next.tails.resize_with(next.leads.len(), PackedPoly::default);
            for (&element, tail) in
                parts.iter().flat_map(|(_, elements)| elements).zip(found.into_iter().flatten())
            {
                next.tails[element as usize] = tail;
            }
            before = std::mem::replace(&mut step, next);
        }
        numbers.retain(|&(index, _), count| index <= length && *count > 0);
        Ok(numbers)
    }
}

/// The Betti numbers of the quotient of a free module by the forms of a reduced grevlex basis.
/// `units` has the vector 1 of each position.
pub fn betti_numbers<F: RowField>(
    ring: PolyRing<'_, F>,
    basis: &[PolyOver<F>],
    units: &[PolyOver<F>],
    length: Option<usize>,
    context: &Context,
) -> Result<BettiNumbers> {
    let first = ring.order.position_variables();
    let position = |m: &[u32]| ring.order.positions().map_or(0, |positions| positions.index(m));
    let occurs = |m: &[u32], variable: usize| m[variable] > units[position(m)].leading_monomial()[variable];
    // A variable in no leading term is no zero divisor, so setting it to 0 changes no Betti number.
    let (kept, dropped): (Vec<usize>, Vec<usize>) = (first..ring.variables).partition(|&variable| {
        variable == first || basis.iter().any(|g| occurs(g.leading_monomial(), variable))
    });
    let term =
        |m: &[u32]| (position(m) as u32, kept.iter().map(|&variable| m[variable]).collect::<Monomial>());
    let mut basis: Vec<&PolyOver<F>> = basis.iter().gather();
    basis.order_by(|f, g| frame_order(&term(f.leading_monomial()), &term(g.leading_monomial())));
    let survives = |m: &[u32]| !dropped.iter().any(|&variable| occurs(m, variable));

    let plain = PolyRing { field: ring.field, order: &Order::Grevlex, variables: kept.len() };
    let supports = basis.iter().map(|g| {
        let mut support = plain.zero();
        g.monomials().filter(|m| survives(m)).for_each(|m| support.push(&term(m).1, ring.field.one()));
        support
    });
    let supports: Vec<_> = supports.gather();
    // Every term has the degree of a leading one, so if those fit the packing, all do.
    Packing::widening(plain.order, plain.variables, 0, |packing| {
        let leads = |polys: &mut dyn Iterator<Item = &PolyOver<F>>| {
            polys.map(|g| term(g.leading_monomial())).gather()
        };
        let mut step = Step::new(leads(&mut basis.iter().copied()), units.len(), packing)?;
        for g in &basis {
            let mut tail = PackedPoly::default();
            for ((position, m), a) in
                g.terms().skip(1).filter(|(m, _)| survives(m)).map(|(m, a)| (term(m), a))
            {
                packing.pack_onto(&m, &mut tail.monomials)?;
                tail.monomials.push(position.into());
                tail.coefficients.push(a.clone());
            }
            step.tails.push(tail);
        }
        let grading = Grading::find(plain, &supports.iter().gather::<Vec<_>>(), context.instructions());
        let resolver =
            Resolver { packing, eliminator: Eliminator::new(ring.field, context), grading, context };
        resolver.betti_numbers(
            Step::new(leads(&mut units.iter()), 0, packing)?,
            step,
            kept.len().min(length.unwrap_or(usize::MAX)),
        )
    })
}
