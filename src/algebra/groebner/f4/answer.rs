//! Which elements of a run a goal asks for, and whether it has them yet.

use super::run::Run;
use crate::algebra::groebner::goal::Goal;
use crate::algebra::linalg::RowField;
use crate::algebra::monomial::index::Members;
use crate::algebra::monomial::{self, Monomial, Tier};
use crate::algebra::sparse::PolyOver;
use crate::error::Result;
use std::ops::Range;

pub struct Answer {
    goal: Goal,
    /// Those so far. For a basis they are known only at the end.
    elements: Vec<u32>,
    /// For cofactors: a term, other than a tag, that the basis so far leaves in a marked element.
    unreduced: Option<Monomial>,
}

impl Answer {
    /// `marked` are the generators whose cofactors are sought.
    pub fn new(goal: Goal, marked: Vec<u32>) -> Self {
        Self { goal, elements: marked, unreduced: None }
    }

    /// Takes note of a round's new elements, and tells whether the goal is reached before the pairs run out.
    pub fn update<F: RowField>(
        &mut self,
        run: &mut Run<'_, F>,
        mut new: Range<u32>,
        essential: bool,
    ) -> Result<bool> {
        let lead = |element: u32| run.basis.index.get(element);
        match self.goal {
            Goal::MinimalGenerators if essential => self.elements.extend(new),
            goal if goal.seeks_relations() && essential => {
                self.elements.extend(new.filter(|&element| Tier::Tag.holds(lead(element))))
            }
            Goal::Cofactors
                if self
                    .unreduced
                    .as_ref()
                    .is_none_or(|m| new.any(|element| monomial::divides(lead(element), m))) =>
            {
                self.unreduced =
                    run.leads_of_reduced_tails(&self.elements)?.into_iter().find(|m| !Tier::Tag.holds(m));
                return Ok(self.unreduced.is_none());
            }
            _ => {}
        }
        Ok(false)
    }

    pub fn finish<F: RowField>(self, mut run: Run<'_, F>) -> Result<Vec<PolyOver<F>>> {
        let (Self { goal, mut elements, .. }, basis) = (self, &mut run.basis);
        if matches!(goal, Goal::Basis | Goal::Quotient) {
            let is_wanted = |&element: &u32| goal == Goal::Basis || Tier::Tag.holds(basis.index.get(element));
            elements.extend(basis.active.iter().filter(is_wanted));
        }
        if goal != Goal::Cofactors {
            basis.packing.sort_descending(&mut elements, |element| basis.lead(element));
            elements.reverse();
        }
        // Reduced by each other, generators that are no basis might generate less.
        if goal == Goal::MinimalGenerators || goal.seeks_relations() {
            basis.active = Members::default();
            basis.rank_reducers();
        }
        run.with_reduced_tails(&elements)
    }
}
