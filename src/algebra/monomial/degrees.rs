//! Gradings: a degree for each variable, which is one integer or a list of them.

use crate::error::{Error, Result};
use crate::runtime::Gather;
use smallvec::SmallVec;
use std::fmt;
use std::ops::{Add, Neg, Sub};

/// With this bound, the degree of a monomial stays below 2^63.
const LARGEST_DEGREE: i64 = (1 << 19) - 1;
/// The search for a heft gives up after so many corrections.
const HEFT_STEPS: usize = 100_000;

/// One integer for each component of a grading.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Degree(pub SmallVec<[i64; 2]>);

impl Degree {
    pub fn combined(&self, other: &Self, combine: impl Fn(i64, i64) -> i64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| combine(a, b)).collect())
    }

    pub fn listed(degrees: &[Self]) -> String {
        format!("[{}]", degrees.iter().map(Self::to_string).gather::<Vec<_>>().join(", "))
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(|&component| component == 0)
    }
}

impl Add for &Degree {
    type Output = Degree;

    fn add(self, other: Self) -> Degree {
        self.combined(other, i64::saturating_add)
    }
}

impl Sub for &Degree {
    type Output = Degree;

    fn sub(self, other: Self) -> Degree {
        self.combined(other, i64::saturating_sub)
    }
}

impl Neg for &Degree {
    type Output = Degree;

    fn neg(self) -> Degree {
        Degree(self.0.iter().map(|component| component.saturating_neg()).collect())
    }
}

/// A single component has no brackets.
impl fmt::Display for Degree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [sole] => sole.fmt(f),
            several => write!(f, "{several:?}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Degrees {
    of_variables: Vec<Degree>,
    /// Factors that combine the components to a positive number for each variable. Only with those are the forms of
    /// one degree a finite-dimensional space.
    heft: Option<Vec<i64>>,
}

fn dot(factors: &[i64], degree: &Degree) -> i64 {
    factors.iter().zip(&degree.0).fold(0, |sum, (a, b)| sum.saturating_add(a.saturating_mul(*b)))
}

/// The sum of the components, or one of them, or else what the perceptron rule finds.
fn find_heft(degrees: &[Degree]) -> Option<Vec<i64>> {
    let components = degrees[0].0.len();
    let unit = |index: usize| (0..components).map(|other| i64::from(other == index)).gather::<Vec<_>>();
    let unmet = |heft: &[i64]| degrees.iter().find(|degree| dot(heft, degree) <= 0);
    let mut simple = [vec![1; components]].into_iter().chain((0..components).map(unit));
    simple.find(|heft| unmet(heft).is_none()).or_else(|| {
        let mut heft = vec![0; components];
        for _ in 0..HEFT_STEPS {
            let Some(degree) = unmet(&heft) else { return Some(heft) };
            heft.iter_mut().zip(&degree.0).for_each(|(factor, step)| *factor += step);
        }
        None
    })
}

impl Degrees {
    pub fn new(of_variables: Vec<Degree>, variables: usize) -> Result<Self> {
        let fail = |reason: String| Err(Error::Invalid(reason));
        if of_variables.len() != variables {
            return fail(format!(
                "there are {} degrees, but the ring has {variables} variables",
                of_variables.len()
            ));
        }
        let components = of_variables[0].0.len();
        if components == 0 || of_variables.iter().any(|degree| degree.0.len() != components) {
            return fail(
                "the degrees must be integers, or lists of integers that all have one length".into(),
            );
        }
        let all = || of_variables.iter().flat_map(|degree| &degree.0);
        if all().any(|component| !(-LARGEST_DEGREE..=LARGEST_DEGREE).contains(component)) {
            return fail(format!("a degree is too large: the limit is {LARGEST_DEGREE}"));
        }
        if components == 1 && all().any(|&degree| degree <= 0) {
            return fail("a single degree must be positive".into());
        }
        let is_small =
            |heft: &Vec<i64>| of_variables.iter().all(|degree| dot(heft, degree) <= i32::MAX.into());
        Ok(Self { heft: find_heft(&of_variables).filter(is_small), of_variables })
    }

    /// Each variable has the degree 1.
    pub fn standard(variables: usize) -> Self {
        Self { of_variables: vec![Degree(smallvec::smallvec![1]); variables], heft: Some(vec![1]) }
    }

    pub fn is_standard(&self) -> bool {
        self.of_variables.iter().all(|degree| degree.0[..] == [1])
    }

    pub fn of_variables(&self) -> &[Degree] {
        &self.of_variables
    }

    pub fn components(&self) -> usize {
        self.of_variables[0].0.len()
    }

    pub fn zero(&self) -> Degree {
        Degree(smallvec::smallvec![0; self.components()])
    }

    pub fn of(&self, monomial: &[u32]) -> Degree {
        let mut sum = self.zero();
        for (degree, &e) in self.of_variables.iter().zip(monomial).filter(|(_, e)| **e > 0) {
            sum.0.iter_mut().zip(&degree.0).for_each(|(sum, component)| *sum += component * i64::from(e));
        }
        sum
    }

    /// A degree as one number, which is 0 if there is no heft.
    pub fn heft_of(&self, degree: &Degree) -> i64 {
        self.heft.as_ref().map_or(0, |heft| dot(heft, degree))
    }

    /// The heft of each variable.
    pub fn weights(&self) -> Result<Vec<u32>> {
        if self.heft.is_none() {
            return Err(Error::Invalid(format!(
                "this needs a combination of the degrees that is positive for each variable, and none was found for {self}"
            )));
        }
        Ok(self.of_variables.iter().map(|degree| self.heft_of(degree) as u32).gather())
    }
}

impl fmt::Display for Degrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Degree::listed(&self.of_variables))
    }
}

#[test]
fn a_heft_is_found_just_where_there_is_one() {
    let weights = |rows: &[[i64; 2]]| {
        Degrees::new(rows.iter().map(|row| Degree(row[..].into())).gather(), rows.len())
            .unwrap()
            .weights()
            .ok()
    };
    assert_eq!(weights(&[[1, 0], [1, 0], [0, 2]]), Some(vec![1, 1, 2]));
    assert!(weights(&[[1, 0], [-3, 1], [0, 1]]).is_some_and(|weights| !weights.contains(&0)));
    assert_eq!(weights(&[[1, 1], [-1, -1], [0, 1]]), None);
    assert_eq!(weights(&[[1, 1], [0, 0]]), None);
}
