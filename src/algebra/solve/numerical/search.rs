//! Looks for a known number of simple solutions, by homotopies from systems whose solutions are at hand.

use super::batch::Homotopy;
use super::certificate::{Certificate, Rough};
use super::floats::{Complex, Pair, Real};
use super::monodromy::{Monodromy, conjugate, turned, unturned};
use super::paths::{Approximation, Care, follow};
use super::support::Support;
use super::system::{System, to_pair};
use crate::algebra::number::ball::Point;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random};
use rustc_hash::FxHashSet;

/// Each is tried on the paths that the one before it lost.
const CARES: [Care; 3] = [
    Care { in_pairs: false, aim: 0.06, floor: 1e-4, range: 1e20, most_steps: 600 },
    Care { in_pairs: false, aim: 0.01, floor: 1e-7, range: 1e40, most_steps: 3000 },
    Care { in_pairs: true, aim: 0.01, floor: 1e-14, range: 1e60, most_steps: 6000 },
];
/// Monodromy follows three or four paths for each solution, so it pays only if Bézout's number is larger by more.
const MOST_PATHS_PER_SOLUTION: u64 = 4;
/// So many paths are followed between looks at the count.
const ROUND: usize = 512;
/// Fewer are certified before a second thread wakes.
const THREADED_ENDS: usize = 16;
/// More ends of a round that doubles cannot certify hint at multiple solutions.
const MOST_HARD_ENDS: usize = 24;
/// After so many edges with nothing new, other systems promise more.
const MOST_IDLE_EDGES: usize = 3;
/// So many solutions show what sizes the coordinates have.
const SAMPLE: usize = 8;
/// The search ends after so many attempts in a row that find nothing.
const MOST_IDLE_ATTEMPTS: usize = 8;

/// Tells whether all solutions are simple. That takes long, so it is asked only if some are hard to find.
pub type AreSimple<'a> = &'a dyn Fn() -> Result<bool>;

struct Search<'a> {
    system: &'a System,
    /// One of each conjugate pair.
    found: Vec<(Certificate, Vec<Rough>)>,
    missing: usize,
    attempts: usize,
    /// Until it has been asked.
    are_simple: Option<AreSimple<'a>>,
    random: Random,
    context: &'a Context,
}

/// A homotopy to the system, and for each care the starts that wait for it.
struct Route<'a> {
    homotopy: Homotopy<'a>,
    waiting: [Vec<Approximation>; CARES.len()],
}

impl<'a> Route<'a> {
    fn new(support: &'a Support, start: &[Pair<f64>], end: &[Pair<f64>], random: &mut Random) -> Self {
        let homotopy = Homotopy { support, start: turned(support, start, random), end: unturned(end) };
        Self { homotopy, waiting: Default::default() }
    }
}

impl Search<'_> {
    fn run(&mut self) -> Result<()> {
        let (system, count) = (self.system, self.missing);
        let bezout = system.degrees().fold(1, u64::saturating_mul);
        let (given, ones) = (Some(&system.rounded[..]), vec![1.0; system.support.variables()]);
        if bezout <= MOST_PATHS_PER_SOLUTION * count as u64 {
            self.by_total_degree(bezout)?;
        } else {
            self.by_monodromy(given, &ones, 0, SAMPLE)?;
        }
        let mut idle = 0;
        while self.missing > 0 && idle < MOST_IDLE_ATTEMPTS {
            let (before, sizes) = (self.missing, self.sizes(self.attempts == 0));
            // With all coefficients random no solution is far out, so monodromy finds them all. But they can be very many.
            if self.attempts % 3 == 2 {
                self.by_monodromy(None, &ones, 0, (count + SAMPLE) << (self.attempts / 3 + 3).min(10))?;
            } else if self.by_monodromy(given, &sizes, (idle / 2).min(CARES.len() - 1), usize::MAX)? {
                self.attempts += 1;
            }
            if self.missing > 0 {
                self.require_simple()?;
            }
            if self.attempts == 2 {
                self.context.take_least_share();
            }
            (self.attempts, idle) = (self.attempts + 1, if self.missing < before { 0 } else { idle + 1 });
        }
        Ok(())
    }

    fn require_simple(&mut self) -> Result<()> {
        let are_simple = self.are_simple.take().map_or(Ok(true), |ask| ask())?;
        if are_simple { Ok(()) } else { Err(Error::Interrupted) }
    }

    fn add(&mut self, certificate: Certificate) {
        let ours: Vec<_> = (0..self.system.support.variables()).map(|x| certificate.in_doubles(x)).gather();
        let is_known = self.found.iter().any(|(other, theirs)| {
            let is_near = |(&(a, r), &(b, s)): (&Rough, &Rough)| (a.re - b.re).abs() <= r + s;
            ours.iter().zip(theirs).all(is_near)
                && !(certificate.is_apart_from(other) && certificate.is_apart_from(&other.conjugate()))
        });
        if !is_known {
            self.missing = self.missing.saturating_sub(certificate.solutions());
            self.found.push((certificate, ours));
        }
    }

    fn follow(&mut self, route: &mut Route<'_>, level: usize) -> Result<()> {
        let (system, context) = (self.system, self.context);
        while self.missing > 0 && !route.waiting[level].is_empty() {
            context.phase("following paths").done = Some((self.missing, "solutions left"));
            let rest = route.waiting[level].len().saturating_sub(ROUND);
            let starts = route.waiting[level].split_off(rest);
            let ends = follow(&route.homotopy, &starts, CARES[level], context)?;
            let is_heavy = ends.len() > THREADED_ENDS;
            let quick = context.map(is_heavy, &ends, |end| {
                Ok(end.as_ref().and_then(|end| Certificate::find(system, end)))
            })?;
            let hard =
                ends.iter().zip(&quick).filter(|(end, found)| end.is_some() && found.is_none()).count();
            if hard > MOST_HARD_ENDS {
                self.require_simple()?;
            }
            let certificates = context.map(is_heavy, ends.iter().zip(quick), |ending| match ending {
                (Some(end), None) => Certificate::find_precisely(system, end, context),
                (_, found) => Ok(found),
            })?;
            for (start, certificate) in starts.into_iter().zip(certificates) {
                match (certificate, route.waiting.get_mut(level + 1)) {
                    (Some(certificate), _) => self.add(certificate),
                    (None, Some(later)) => later.push(start),
                    (None, None) => {}
                }
            }
        }
        Ok(())
    }

    fn by_total_degree(&mut self, paths: u64) -> Result<()> {
        let (support, [start, end]) = total_degree(self.system);
        let mut route = Route::new(&support, &start, &end, &mut self.random);
        route.waiting[0] = (0..paths).map(|index| roots_of_unity(self.system, index)).gather();
        (0..2).try_for_each(|level| self.follow(&mut route, level))
    }

    /// Those of one solution that was found, or their geometric means.
    fn sizes(&mut self, typical: bool) -> Vec<f64> {
        let first = if typical { 0 } else { self.random.below(self.found.len() as u64) as usize };
        let chosen =
            &self.found[first..if typical { self.found.len() } else { self.found.len().min(first + 1) }];
        let size = |variable: usize| {
            let nonzero =
                chosen.iter().map(|(_, rough)| rough[variable]).filter(|(x, error)| x.norm().sqrt() > *error);
            let logarithms: Vec<f64> = nonzero.map(|(x, _)| x.norm().ln() / 2.0).gather();
            (logarithms.iter().sum::<f64>() / logarithms.len().max(1) as f64).exp()
        };
        (0..self.system.support.variables()).map(size).gather()
    }

    /// Takes the solutions so far to a random system, finds more of that, up to `most`, and brings those back.
    /// Tells whether it stopped early, since it is the first such search and loses too many paths.
    fn by_monodromy(
        &mut self,
        given: Option<&[Pair<f64>]>,
        sizes: &[f64],
        level: usize,
        most: usize,
    ) -> Result<bool> {
        let (System { support, rounded, .. }, context) = (self.system, self.context);
        let mut monodromy = Monodromy::new(support, given, sizes, &mut self.random);
        let mut route = Route::new(support, &monodromy.nodes[0].coefficients, rounded, &mut self.random);
        let Homotopy { start, end, .. } = &route.homotopy;
        let mut known = Vec::new();
        for (certificate, _) in &self.found {
            let coordinate = |variable: usize| {
                let Point { re, im, exponent } = certificate.disc(variable).centre;
                Complex { re: to_pair(&Point::real(re, exponent)), im: to_pair(&Point::real(im, exponent)) }
            };
            known.push((0..support.variables()).map(coordinate).gather());
            known.extend((!certificate.is_real).then(|| conjugate(&known[known.len() - 1])));
        }
        let back = follow(
            &Homotopy { support, start: end.clone(), end: start.clone() },
            &known,
            CARES[level],
            context,
        )?;
        let mut sent: FxHashSet<usize> =
            back.into_iter().flatten().map(|x| monodromy.nodes[0].add(x)).collect();
        let (mut is_done, mut gives_way) = (false, false);
        while self.missing > 0 && !is_done {
            monodromy.advance(ROUND.min(most), CARES[level], &mut self.random, context)?;
            let solutions = &monodromy.nodes[0].solutions;
            gives_way = self.attempts == 0 && monodromy.is_ill_conditioned();
            is_done = gives_way || monodromy.idle_edges >= MOST_IDLE_EDGES || solutions.len() >= most;
            if is_done
                || monodromy.idle_edges > 0
                || solutions.len() - sent.len() >= self.missing.min(ROUND / 8)
            {
                let new = solutions.iter().enumerate().filter(|&(index, _)| sent.insert(index));
                route.waiting[0].extend(new.map(|(_, x)| x.clone()));
                self.follow(&mut route, 0)?;
            }
            // Where many more paths are lost than solutions are missing, most of them diverge.
            for later in 1..CARES.len() {
                let waiting = route.waiting[later].len();
                let is_due = match later {
                    1 if given.is_none() => monodromy.idle_edges >= MOST_IDLE_EDGES,
                    1 => is_done || monodromy.idle_edges > 0,
                    _ => is_done && most > SAMPLE && !gives_way,
                };
                if is_due && (later <= level + 1 || waiting <= 4 * self.missing) {
                    self.follow(&mut route, later)?;
                }
            }
        }
        let known = monodromy.nodes[0].solutions.len();
        context.log(&format_args!(
            "monodromy: {known} solutions of a random system, {} still missing",
            self.missing
        ));
        Ok(gives_way)
    }
}

/// The system x^d = 1, with the degree of each equation, and the given one on the same monomials.
fn total_degree(system: &System) -> (Support, [Vec<Pair<f64>>; 2]) {
    let (mut monomials, mut start, mut end) = (system.monomials.clone(), Vec::new(), Vec::new());
    for (variable, degree) in system.degrees().enumerate() {
        let (equation, mut power) = (&mut monomials[variable], vec![0; system.support.variables()]);
        end.extend(&system.rounded[system.support.equations[variable].clone()]);
        start.resize(end.len() - 1, Pair::of(0.0));
        power[variable] = degree as u32;
        equation.push(power);
        start.extend([Pair::of(-1.0), Pair::of(1.0)]);
        end.push(Pair::of(0.0));
    }
    (Support::new(&monomials), [start, end])
}

fn roots_of_unity(system: &System, mut index: u64) -> Approximation {
    let root = |degree: u64| {
        let turns = (index % degree) as f64 / degree as f64;
        index /= degree;
        Complex::turned(turns).map(Pair::of)
    };
    system.degrees().map(root).gather()
}

/// Disjoint certificates for so many solutions, with one for each conjugate pair. `None` if they are not found.
pub fn search(
    system: &System,
    count: usize,
    are_simple: AreSimple<'_>,
    context: &Context,
) -> Result<Option<Vec<Certificate>>> {
    let are_simple = Some(are_simple);
    let mut search = Search {
        system,
        found: Vec::new(),
        missing: count,
        attempts: 0,
        are_simple,
        random: context.random(),
        context,
    };
    match search.run() {
        Err(Error::Interrupted) => context.check()?,
        other => other?,
    }
    Ok((search.missing == 0).then(|| search.found.into_iter().map(|(certificate, _)| certificate).gather()))
}
