//! The solutions of a random system with given monomials, by going back and forth between two such systems along
//! different paths (Duff, Hill, Jensen, Lee, Leykin and Sommars, 2019). Both are real, so conjugates come for nothing.

use super::batch::Homotopy;
use super::floats::{Complex, LANES, Pair, Real};
use super::paths::{Approximation, Care, follow};
use super::support::Support;
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use std::collections::BTreeSet;

/// Two ends this close, relative to their size, are the same solution.
const SAME: f64 = 1e-6;
/// A way with so many paths waiting keeps the lanes full.
const FULL_BATCH: usize = 4 * LANES;

/// So many paths for each solution mostly find them all, unless more than one in so many is lost.
const AMPLE_PATHS: usize = 4;
const PATHS_PER_LOSS: usize = 20;

pub fn uniform(random: &mut Random) -> f64 {
    (random.word() >> 11) as f64 / (1u64 << 53) as f64
}

/// The coefficients with each equation turned by a random angle, which takes a homotopy past all singular systems.
pub fn turned(support: &Support, coefficients: &[Pair<f64>], random: &mut Random) -> Vec<Complex<Pair<f64>>> {
    let mut turned = Vec::new();
    for terms in &support.equations {
        let factor = Complex::turned(uniform(random)).map(Pair::of);
        turned.extend(coefficients[terms.clone()].iter().map(|&a| factor.scaled(a)));
    }
    turned
}

pub fn unturned(coefficients: &[Pair<f64>]) -> Vec<Complex<Pair<f64>>> {
    coefficients.iter().map(|&re| Complex { re, im: Pair::of(0.0) }).gather()
}

pub fn conjugate(point: &Approximation) -> Approximation {
    point.iter().map(|x| x.conjugate()).gather()
}

#[derive(Default)]
pub struct Node {
    pub coefficients: Vec<Pair<f64>>,
    pub solutions: Vec<Approximation>,
    /// The solutions by their keys.
    sorted: BTreeSet<(i64, usize)>,
}

impl Node {
    /// Adds its conjugate too, and gives its number.
    pub fn add(&mut self, solution: Approximation) -> usize {
        self.insert(conjugate(&solution));
        self.insert(solution)
    }

    fn insert(&mut self, solution: Approximation) -> usize {
        let rounded = |x: &Complex<Pair<f64>>| x.map(|part| part.high);
        let term = |(index, x): (usize, &Complex<Pair<f64>>)| {
            (index as f64 + 2.0).ln() * rounded(x).re / (1.0 + rounded(x).norm().sqrt())
        };
        let key = (solution.iter().enumerate().map(term).sum::<f64>() / (10.0 * SAME * solution.len() as f64))
            as i64;
        let is_same = |&index: &usize| {
            let mut pairs = self.solutions[index].iter().map(rounded).zip(solution.iter().map(rounded));
            pairs.all(|(a, b)| (a - b).norm() <= SAME * SAME * (a.norm() + 1e-4))
        };
        let known = self.sorted.range((key - 1, 0)..(key + 2, 0)).map(|&(_, index)| index).find(is_same);
        known.unwrap_or_else(|| {
            self.sorted.insert((key, self.solutions.len()));
            self.solutions.push(solution);
            self.solutions.len() - 1
        })
    }
}

/// One way between the two systems.
struct Edge {
    /// The coefficients at each end.
    ends: [Vec<Complex<Pair<f64>>>; 2],
    /// At each end, the solutions whose paths have been followed, from there or to there.
    followed: [BTreeSet<usize>; 2],
}

pub struct Monodromy<'a> {
    support: &'a Support,
    pub nodes: [Node; 2],
    edges: Vec<Edge>,
    /// How many edges were added since the last new solution.
    pub idle_edges: usize,
    paths: usize,
    lost_paths: usize,
}

impl<'a> Monodromy<'a> {
    /// Each system is made to have a solution whose coordinates are about of these sizes. If coefficients are given,
    /// only the constants differ from them, which mostly leaves far fewer solutions.
    pub fn new(
        support: &'a Support,
        given: Option<&[Pair<f64>]>,
        sizes: &[f64],
        random: &mut Random,
    ) -> Self {
        let mut about =
            |size: f64| Pair::of((0.5 + uniform(random)) * if random.below(2) == 0 { size } else { -size });
        let node = |_| {
            let point: Vec<Pair<f64>> = sizes.iter().map(|&size| about(size)).gather();
            let monomials = support.monomials(Pair::of(1.0), &point, |&a, &b| a * b);
            let mut coefficients: Vec<Pair<f64>> = match given {
                Some(given) => given.to_vec(),
                None => support.terms.iter().map(|_| about(1.0)).gather(),
            };
            for terms in &support.equations {
                let less = |rest, at: usize| rest - coefficients[at] * monomials[support.terms[at].monomial];
                coefficients[terms.end - 1] = (terms.start..terms.end - 1).fold(Pair::of(0.0), less);
            }
            let mut node = Node { coefficients, ..Node::default() };
            node.insert(unturned(&point));
            node
        };
        Self { support, nodes: [0, 1].map(node), edges: Vec::new(), idle_edges: 0, paths: 0, lost_paths: 0 }
    }

    /// Whether so many paths get lost that the last solutions will hardly be found.
    pub fn is_ill_conditioned(&self) -> bool {
        self.paths > AMPLE_PATHS * self.nodes[0].solutions.len().max(LANES)
            && self.lost_paths * PATHS_PER_LOSS > self.paths
    }

    /// Follows some more paths. An edge with fewer left is likelier to lead to a new solution, so old ones come first.
    pub fn advance(&mut self, most: usize, care: Care, random: &mut Random, context: &Context) -> Result<()> {
        let waiting = |&(edge, from): &(usize, usize)| {
            self.nodes[from].solutions.len() - self.edges[edge].followed[from].len()
        };
        let ways = (0..self.edges.len()).flat_map(|edge| [(edge, 0), (edge, 1)]);
        let Some((edge, from)) =
            ways.rev().filter(|way| waiting(way) > 0).max_by_key(|way| waiting(way).min(FULL_BATCH))
        else {
            let ends = [
                unturned(&self.nodes[0].coefficients),
                turned(self.support, &self.nodes[1].coefficients, random),
            ];
            self.edges.push(Edge { ends, followed: Default::default() });
            self.idle_edges += 1;
            return Ok(());
        };
        let (Edge { ends, followed }, to) = (&mut self.edges[edge], 1 - from);
        let known = self.nodes[from].solutions.iter().enumerate();
        let starts: Vec<_> = known
            .filter(|&(index, _)| followed[from].insert(index))
            .take(most)
            .map(|(_, x)| x.clone())
            .gather();
        let homotopy = Homotopy { support: self.support, start: ends[from].clone(), end: ends[to].clone() };
        let before = self.nodes[to].solutions.len();
        let ends = follow(&homotopy, &starts, care, context)?;
        self.paths += ends.len();
        self.lost_paths += ends.iter().filter(|end| end.is_none()).count();
        for end in ends.into_iter().flatten() {
            followed[to].insert(self.nodes[to].add(end));
        }
        if self.nodes[to].solutions.len() > before {
            self.idle_edges = 0;
        }
        Ok(())
    }
}
