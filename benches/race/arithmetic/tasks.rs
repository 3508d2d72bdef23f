//! The tasks. Their sizes were chosen by FLINT's times alone.

/// So many random polynomials, with coefficients of so many bits.
#[derive(Clone, Copy)]
pub struct Inputs {
    pub count: usize,
    pub shape: Shape,
    pub bits: u64,
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// Every term up to this degree.
    Dense(u32),
    /// So many terms, with exponents up to this.
    Sparse(usize, u32),
}

/// Both systems run `setup`, in which `r` is the list of the inputs, and are timed on `code`.
pub struct Task {
    pub name: &'static str,
    pub field: &'static str,
    pub variables: &'static str,
    pub inputs: Inputs,
    pub setup: &'static str,
    pub code: &'static str,
}

const NONE: Inputs = dense(0, 0, 0);

const fn dense(count: usize, degree: u32, bits: u64) -> Inputs {
    Inputs { count, shape: Shape::Dense(degree), bits }
}

const fn sparse(count: usize, terms: usize, exponent: u32, bits: u64) -> Inputs {
    Inputs { count, shape: Shape::Sparse(terms, exponent), bits }
}

const P15: &str = "GF(32003)";
const P31: &str = "GF(2147483647)";
const P64: &str = "GF(18446744073709551557)";
const P255: &str = "GF(57896044618658097711785492504343953926634992332820282019728792003956564819949)";

const X: &str = "x";
const XY: &str = "x, y";
const XYZ: &str = "x, y, z";
const FIVE: &str = "x, y, z, t, u";
const NINE: &str = "x, a, b, c, d, h, k, m, n";

const FATEMAN: &str = "f = (1 + x + y + z + t)^20; g = f + 1";
const PEARCE: &str = "f = (1 + x + y + 2*z^2 + 3*t^3 + 5*u^5)^10; g = (1 + u + t + 2*z^2 + 3*y^3 + 5*x^5)^10";
const COMMON: &str = "f = r[1] * r[2]; g = r[1] * r[3]";
const OCTIC: &str = "f = x^8 + a*x^7 + b*x^6 + c*x^5 + d*x^4 + h*x^3 + k*x^2 + m*x + n";
const STALL: &str = "f = (1 + x^14*y^28 + z^14*x^28 + y^14 + x) * (1 + 2*y^14*z^28 + x^14*y^28 + z^14 + y)";

macro_rules! tasks {
    ($($name:literal $field:tt $variables:ident $inputs:expr, $setup:expr, $code:literal;)*) => {
        &[$(Task { name: $name, field: $field, variables: $variables, inputs: $inputs, setup: $setup, code: $code }),*]
    };
}

pub const TASKS: &[Task] = tasks! {
    "dense product" "ZZ" FIVE NONE, FATEMAN, "f * g";
    "dense product" P15 XYZ dense(2, 50, 15), "", "r[1] * r[2]";
    "dense product" "QQ" XYZ NONE, "f = (x/2 + y/3 + z/5 + 1)^30; g = (x/7 - y/2 + z + 3)^30", "f * g";
    "sparse product" "ZZ" FIVE NONE, PEARCE, "f * g";
    "sparse product" P255 FIVE sparse(2, 1000, 12, 255), "", "r[1] * r[2]";
    "dense power" "QQ" FIVE NONE, "f = 1 + x + y + z + t + u", "f^39";
    "sparse power" P31 FIVE sparse(1, 12, 6, 31), "", "r[1]^11";
    "dense exact division" "ZZ" FIVE NONE, "f = (1 + x + y + z + t)^20; h = f * (f + 1)", "h / f";
    "sparse exact division" P31 FIVE sparse(2, 1500, 12, 31), "h = r[1] * r[2]", "h / r[1]";
    "subs" "QQ" XYZ dense(1, 40, 10), "", "subs(r[1], variables, [x + y + 1, y - z, x + 2*z - 3])";
    "subs" P31 XY dense(1, 120, 31), "", "subs(r[1], variables, [x^2 + y + 1, x*y - 2])";
    "dense gcd" "ZZ" XYZ dense(3, 25, 40), COMMON, "gcd(f, g)";
    "dense gcd" P15 XY dense(3, 200, 15), COMMON, "gcd(f, g)";
    "sparse gcd" "QQ" NINE sparse(3, 200, 8, 20), COMMON, "gcd(f, g)";
    "sparse gcd" P255 FIVE sparse(3, 100, 10, 255), COMMON, "gcd(f, g)";
    "dense factors" "ZZ" XYZ dense(2, 22, 10), "f = r[1] * r[2]", "factor(f)";
    "sparse factors" P31 FIVE sparse(3, 30, 8, 31), "f = r[1] * r[2] * r[3]", "factor(f)";
    "sparse factors" "GF(3)" XYZ NONE, STALL, "factor(f)";
    "discriminant of the octic" "ZZ" NINE NONE, OCTIC, "resultant(f, diff(f, x), x)";
    "resultant" "ZZ" XY dense(2, 18, 10), "", "resultant(r[1], r[2], x)";
    "resultant" P31 XYZ dense(2, 9, 31), "", "resultant(r[1], r[2], x)";
    "product, degree 10^6" P31 X dense(2, 1_000_000, 31), "", "r[1] * r[2]";
    "product, degree 10^5" P255 X dense(2, 100_000, 255), "", "r[1] * r[2]";
    "product, degree 20,000" "ZZ" X dense(2, 20_000, 2000), "", "r[1] * r[2]";
    "division, degree 10^6" P15 X dense(3, 500_000, 15), "f = r[1] * r[2] + r[3]", "divide(f, [r[1]])";
    "gcd, degree 10^5" P31 X dense(3, 50_000, 31), COMMON, "gcd(f, g)";
    "gcd, degree 4,000" "ZZ" X dense(3, 2000, 500), COMMON, "gcd(f, g)";
    "factors, degree 2,000" P31 X dense(1, 2000, 31), "", "factor(r[1])";
    "factors, degree 3,000" "GF(3)" X dense(1, 3000, 8), "", "factor(r[1])";
    "factors, degree 300" P255 X dense(1, 300, 255), "", "factor(r[1])";
    "factors, degree 600" "ZZ" X dense(3, 200, 50), "f = r[1] * r[2] * r[3]", "factor(f)";
    "factors of x^1260 - 1" "ZZ" X NONE, "f = x^1260 - 1", "factor(f)";
    "roots, degree 10^5" P64 X dense(1, 99_998, 64), "f = r[1] * (x - 2) * (x - 3)", "solve([f])";
    "determinant, 300 by 300" "ZZ" X dense(1, 89_999, 7), "A = numbers(r[1], 300)", "det(A)";
    "determinant, 700 by 700" P31 X dense(1, 489_999, 30), "A = numbers(r[1], 700)", "det(A)";
    "determinant, 30 by 30, of quintics" "ZZ" X dense(900, 5, 7), "A = rows(entries, 30)", "det(A)";
    "determinant, 9 by 9, of linear forms" "QQ" NINE dense(81, 1, 4), "A = rows(entries, 9)", "det(A)";
    "5-minors of 7 by 8 linear forms" P15 FIVE dense(56, 1, 14), "A = rows(entries, 8)", "minors(A, 5)";
    "complex roots, degree 1,000" "QQ" X dense(1, 1000, 10), "", "solve([r[1]])";
    "complex roots, degree 5,000" "QQ" X dense(1, 5000, 10), "", "solve([r[1]])";
};
