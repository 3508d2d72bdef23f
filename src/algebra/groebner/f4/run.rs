//! The state of one call of F4, and reduction by its basis.

use super::basis::{Basis, Tails};
use super::statistics::{Statistics, Stopwatch};
use super::symbolic::{Builder, Layout};
use super::trace::{Extent, MatrixTrace, Steps};
use crate::algebra::linalg::{Eliminator, Reduced, RowField};
use crate::algebra::monomial::Monomial;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Context;
use std::sync::Arc;

pub struct Run<'a, F: RowField> {
    pub ring: PolyRing<'a, F>,
    pub context: &'a Context,
    pub eliminator: Eliminator<F>,
    pub basis: Basis<'a>,
    pub tails: Tails<F::Element>,
    pub builder: Builder,
    /// Where the run is recorded, if it is.
    pub steps: Option<&'a mut Steps>,
}

/// The remainders of the rows, as the last step of a run.
fn last_remainders<F: RowField>(
    layout: &Layout<'_, F::Element>,
    steps: Option<&mut Steps>,
    eliminator: &Eliminator<F>,
    context: &Context,
) -> Result<Vec<Reduced<F::Element>>> {
    let remainders = eliminator.remainders(&layout.matrix(), context)?;
    match steps {
        Some(steps) if steps.extent == Extent::Whole => steps.last = MatrixTrace::whole(layout, &remainders),
        Some(steps) => {
            let all: Vec<u32> = (0..remainders.len() as u32).collect();
            steps.last = Some(MatrixTrace::useful(layout, &all, &remainders, eliminator, context)?);
        }
        None => {}
    }
    Ok(remainders)
}

fn free_exponents<E>(layout: &Layout<'_, E>, packing: &Packing) -> Vec<u32> {
    let mut exponents = Vec::with_capacity(layout.free_columns() * packing.variables);
    (0..layout.free_columns() as u32)
        .for_each(|column| exponents.extend(packing.exponents(layout.free_monomial(column))));
    exponents
}

impl<'a, F: RowField> Run<'a, F> {
    pub fn new(
        ring: PolyRing<'a, F>,
        packing: &'a Packing,
        steps: Option<&'a mut Steps>,
        context: &'a Context,
    ) -> Self {
        let (basis, builder) = (Basis::new(packing), Builder::new(packing.words));
        Self {
            ring,
            context,
            eliminator: Eliminator::new(ring.field, context),
            basis,
            tails: Vec::new(),
            builder,
            steps,
        }
    }

    /// Adds the monic multiple of a non-zero polynomial, not yet active, and gives its number.
    pub fn push(&mut self, f: &PolyOver<F>) -> Result<u32> {
        self.basis.push(f, self.ring.field, &mut self.tails)
    }

    pub fn normal_forms(
        mut self,
        polys: &[PolyOver<F>],
        groebner_basis: &[&PolyOver<F>],
    ) -> Result<Vec<PolyOver<F>>> {
        for element in groebner_basis {
            let element = self.push(element)?;
            self.basis.active.insert(element);
        }
        self.basis.rank_reducers();
        let rows = polys.iter().map(|f| Ok((f.coefficients(), self.builder.add_monomials(&self.basis, f)?)));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let layout = self.builder.finish(&self.basis, &self.tails, &rows, self.context)?;
        let table = Arc::new(free_exponents(&layout, self.basis.packing));
        let poly = |Reduced { columns, values }| {
            Poly::from_table(self.ring.variables, Arc::clone(&table), columns, values)
        };
        Ok(last_remainders(&layout, self.steps, &self.eliminator, self.context)?
            .into_iter()
            .map(poly)
            .collect())
    }

    fn start_with_tails_of(&mut self, elements: &[u32]) {
        self.builder.clear();
        elements.iter().for_each(|&element| self.builder.add_tail(&self.basis, element));
    }

    /// The leading monomial of each non-zero remainder that the tails of these elements leave.
    pub fn leads_of_reduced_tails(&mut self, elements: &[u32]) -> Result<Vec<Monomial>> {
        self.start_with_tails_of(elements);
        let layout = self.builder.finish(&self.basis, &self.tails, &[], self.context)?;
        let remainders = self.eliminator.remainders(&layout.matrix(), self.context)?;
        let leads = remainders.iter().filter_map(|rest| rest.columns.first());
        Ok(leads
            .map(|&column| self.basis.packing.exponents(layout.free_monomial(column)).collect())
            .collect())
    }

    /// These elements, with their tails reduced by the active ones.
    pub fn with_reduced_tails(mut self, elements: &[u32]) -> Result<Vec<PolyOver<F>>> {
        let (mut stopwatch, mut statistics) = (Stopwatch::start(self.context), Statistics::default());
        self.context.phase("reducing the basis").done = Some((elements.len(), "elements"));
        self.start_with_tails_of(elements);
        let layout = self.builder.finish(&self.basis, &self.tails, &[], self.context)?;
        statistics.count(&layout.matrix(), self.context);
        statistics.symbolic = stopwatch.lap();
        let tails = last_remainders(&layout, self.steps, &self.eliminator, self.context)?;
        let mut table = free_exponents(&layout, self.basis.packing);
        elements.iter().for_each(|&element| table.extend_from_slice(self.basis.index.get(element)));
        let table = Arc::new(table);
        let with_lead = |(lead, Reduced { mut columns, mut values }): (u32, Reduced<_>)| {
            columns.reserve_exact(1);
            values.reserve_exact(1);
            columns.insert(0, lead);
            values.insert(0, self.ring.field.one());
            Poly::from_table(self.ring.variables, Arc::clone(&table), columns, values)
        };
        let reduced = (layout.free_columns() as u32..).zip(tails).map(with_lead).collect();
        self.context.log(&Statistics { linear_algebra: stopwatch.lap(), ..statistics });
        Ok(reduced)
    }
}
