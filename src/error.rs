//! What a kernel call can fail with.
#![allow(deprecated, reason = "one variant is deprecated for other crates only")]

/// The result of a kernel call.
#[doc = example!("let quotient: Result<Polynomial> = x.div(y, context);
    assert!(quotient.is_err());")]
pub type Result<T> = std::result::Result<T, Error>;

/// Why a kernel call gave no answer.
#[doc = example!("assert_eq!(x.div(&ring.zero(), context), Err(Error::DivisionByZero));")]
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The context's cancellation flag was raised.
    #[error("interrupted")]
    Interrupted,
    /// An exponent passed 2^31 - 1.
    #[error("an exponent is too large: the limit is 2147483647")]
    ExponentOverflow,
    /// A divisor was zero, perhaps only modulo the characteristic.
    #[error("division by zero")]
    DivisionByZero,
    /// A division left a remainder.
    #[error("the division is not exact")]
    InexactDivision,
    /// The size asked of a prime field is not a prime.
    #[error("GF(q) needs a prime or a power of one, and {0} is not a prime")]
    NotPrime(String),
    /// Values of two rings met.
    #[error("values of different rings do not mix: {0} and {1}")]
    DifferentRings(String, String),
    /// A value has no image in the ring it was moved to.
    #[error("{0}")]
    NoImage(String),
    /// The call needs a finite-dimensional residue class ring; the ideal has this dimension.
    #[error("the ideal has dimension {0}, so it has infinitely many standard monomials")]
    PositiveDimension(i64),
    /// The call needs finitely many solutions; the ideal has this dimension.
    #[error("there are infinitely many solutions: the ideal has dimension {0}")]
    InfinitelyManySolutions(i64),
    /// The call needs a field, and the coefficients of this ring are none.
    #[error("this needs a field, and the coefficients of {0} are not one")]
    NeedsField(String),
    /// The call needs an ideal or module that forms generate.
    #[error("this needs a homogeneous ideal or module")]
    NotHomogeneous,
    /// A ring, order or argument is malformed.
    #[error("{0}")]
    Invalid(String),
    /// Approximations are too rough to answer this question.
    #[error("the digits cannot decide {0}")]
    Undecided(String),
    /// The result would pass a size limit.
    #[error("{0}")]
    TooLarge(String),
    #[doc(hidden)]
    #[deprecated = "no public call fails with this"]
    #[error("a work limit was reached")]
    AllowanceSpent,
}

impl Error {
    /// Ends an attempt under a work limit, which catches it.
    pub(crate) const WORK_LIMIT: Self = Self::AllowanceSpent;
}
