//! The kinds of work, each with its peer and its problems.
//!
//! `docs/performance.md` gives the rules by which the problems were chosen.

use crate::process::{Bench, Race, is_on_path};
use crate::{arithmetic, bases, interpreter, macaulay2, singular};
use Peer::*;
use Problems::*;
use std::process::Command;

#[derive(Clone, Copy)]
pub enum Peer {
    Msolve,
    Singular,
    Macaulay2,
    Flint,
    CPython,
    /// gbs itself, as this says.
    Own(&'static str),
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Msolve => "msolve",
            Singular => "Singular",
            Macaulay2 => "Macaulay2",
            Flint => "FLINT",
            CPython => "CPython",
            Own(how) => how,
        }
    }

    pub fn is_installed(self) -> bool {
        match self {
            Msolve | Singular => is_on_path(self.name()),
            Macaulay2 => is_on_path("M2"),
            Flint => Command::new("python3")
                .args(["-c", "import flint"])
                .output()
                .is_ok_and(|output| output.status.success()),
            CPython => is_on_path("python3"),
            Own(_) => true,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Problems {
    /// Names, each with what its race is given. `F` is GF(32003).
    Code(&'static [(&'static str, &'static str)]),
    /// A path among the systems, and the names that stand for its star.
    Files(&'static str, &'static str),
    /// All the files of a folder among the systems.
    Folder(&'static str),
    Listed(fn() -> Vec<(String, String)>),
}

pub struct Kind {
    pub name: &'static str,
    pub peer: Peer,
    pub race: fn(&Bench, &str) -> Race,
    pub problems: Problems,
    /// The seconds after which a run is stopped.
    pub limit: f64,
    /// The short run takes one in so many problems, from the first.
    pub every: usize,
    /// It also takes these, on which gbs is known to do worst.
    pub weak: &'static [&'static str],
}

const fn kind(
    name: &'static str,
    peer: Peer,
    race: fn(&Bench, &str) -> Race,
    problems: Problems,
    (limit, every): (f64, usize),
    weak: &'static [&'static str],
) -> Kind {
    Kind { name, peer, race, problems, limit, every, weak }
}

#[rustfmt::skip]
pub const KINDS: &[Kind] = &[
    kind("prime fields", Msolve, bases::one_thread, PRIME_FIELDS, (240.0, 1), &[]),
    kind("prime fields, two threads", Msolve, bases::two_threads, PRIME_FIELDS, (240.0, 1), &[]),
    kind("prime fields, AVX2", Msolve, bases::avx2, PRIME_FIELDS, (240.0, 1), &[]),
    kind("prime fields, portable", Msolve, bases::portable, PRIME_FIELDS, (240.0, 1), &[]),
    kind("prime fields, applications", Msolve, bases::one_thread, PRIME_APPLICATIONS, (40.0, 1), &[]),
    kind("prime fields, sparse", Msolve, bases::one_thread, SPARSE, (15.0, 2), &["jason210"]),
    kind("rationals", Msolve, bases::one_thread, RATIONALS, (120.0, 1), &[]),
    kind("rationals, two threads", Msolve, bases::two_threads, RATIONALS, (120.0, 1), &[]),
    kind("rationals, applications", Msolve, bases::one_thread, RATIONAL_APPLICATIONS, (40.0, 1), &[]),
    kind("real solutions", Msolve, bases::real_solutions, REAL, (10.0, 4), &["applications/robot_hexapod-qq", "applications/vision_relpose_7p_r1r2-qq"]),
    kind("lex", Singular, singular::operation, LEX, (8.0, 3), &["katsura 7"]),
    kind("triangular sets", Singular, singular::triangulate, TRIANGULAR, (8.0, 4), &[]),
    kind("operations on ideals", Singular, singular::operation, OPERATIONS, (8.0, 3), &["saturate: adjacent 2-minors, 4 by 6"]),
    kind("quotients", Singular, singular::quotient, QUOTIENTS, (8.0, 4), &[]),
    kind("minimal primes", Singular, singular::minimal_primes, PRIMES, (4.0, 12), &[]),
    kind("integers", Singular, singular::integers, INTEGERS, (8.0, 6), &["Twomat3"]),
    kind("syzygies", Singular, singular::syzygies, SYZYGIES, (8.0, 5), &["Geometry.Chou.64_1"]),
    kind("cofactors", Singular, singular::cofactors, COFACTORS, (8.0, 5), &["Geometry.Chou.393_2"]),
    kind("extension fields", Singular, singular::extension, EXTENSIONS, (6.0, 5), &[]),
    kind("parameters", Singular, singular::parameters, PARAMETERS, (6.0, 4), &["control_stability", "ident_goodwin"]),
    kind("cases", Singular, singular::cases, CASES, (6.0, 2), &[]),
    kind("singularities", Singular, singular::singularity, SINGULARITIES, (12.0, 2), &["milnor 3, GF"]),
    kind("10,000 small bases", Singular, singular::small_bases, SMALL, (8.0, 1), &[]),
    kind("Betti numbers", Macaulay2, macaulay2::betti, BETTI, (10.0, 5), &[]),
    kind("Ext and Tor", Macaulay2, macaulay2::derived, DERIVED, (12.0, 1), &[]),
    kind("interpreter", CPython, interpreter::race, Listed(programs), (10.0, 1), &[]),
    kind("wide primes", Own("31 bits"), bases::wide_prime, WIDE, (20.0, 1), &[]),
    kind("proof", Own("no proof"), bases::proof, PROOFS, (20.0, 1), &[]),
    // Last, since its inputs raise the peak memory that every later process inherits.
    kind("arithmetic", Flint, arithmetic::race, Listed(arithmetic::problems), (10.0, 3), &["determinant, 700 by 700, 31 bits", "dense power, QQ"]),
];

fn programs() -> Vec<(String, String)> {
    interpreter::PROGRAMS.iter().map(|&(name, ..)| (name.into(), name.into())).collect()
}

const PRIME_FIELDS: Problems =
    Files("gfp/*-p31.ms", "cyclic8 cyclic9 eco13 henrion7 katsura11 katsura12 noon9 quadrics12 reimer8");
const PRIME_APPLICATIONS: Problems =
    Files("applications/*-p31.ms", "control_pole34 estim_akt_pathway nash_gametwo7 optim_klyz22 robot_rps10 sian_covid_m1 sian_hiv2 sian_seirp_w
     sian_sirsforced stats_gaussian_mixture3");
const SPARSE: Problems = Files("gfp/*-p15.ms", "bayes148 jason210 mayr42 yang1");
const RATIONALS: Problems =
    Files("qq/*.ms", "cyclic7 eco11 henrion6 katsura10 katsura9 noon8 quadrics8 reimer7");
const RATIONAL_APPLICATIONS: Problems = Files(
    "applications/*-qq.ms",
    "orbit_iod robot_hexapod robot_ipp robot_stewgou40 sensor_toa3d_46 sensor_toa_55 sian_hiv2 signal_filter9 vision_gen6p
     vision_gen_relpose_scale vision_hyb32f_w_sat vision_opt_pnp_zheng vision_relpose_7p_r1r2",
);
const REAL: Problems = Files(
    "*.ms",
    "qq/cyclic7 qq/eco11 qq/henrion6 qq/katsura9 qq/katsura10 applications/biomd103-qq applications/orbit_iod-qq
     applications/power_case6ww-qq applications/robot_hexapod-qq applications/robot_ipp-qq applications/robot_stewgou40-qq
     applications/signal_filter9-qq applications/vision_gen6p-qq applications/vision_gen_relpose_scale-qq
     applications/vision_relpose_7p_r1r2-qq",
);
const PARAMETERS: Problems = Files(
    "parametric/*.txt",
    "biomd026_totals biomd028_totals chou302 control_stability ident_andrew2 ident_goodwin katsura4_param1 katsura4_param2
     oscar_4783 power_case4gs power_case6ww robot_tripod simson3",
);
const QUOTIENTS: Problems = Files(
    "symbolicdata/*.ms",
    "Geometry.Chou.139_1 Geometry.Chou.274_2 Geometry.Chou.393_1 Geometry.Chou.428_1 Geometry.Simson_3 Gerdt-90
     Hairer_2_1 Singular.gerhard_3 Twomat3 Verschelde.chemkin ZeroDim.example_28",
);
const INTEGERS: Problems = Files(
    "symbolicdata/*.ms",
    "Geometry.Chou-84a_2 Geometry.Chou.274_1 Geometry.Chou.401_1 Geometry.Chou.428_1 Geometry.Chou.64_1 Czapor-87
     DiscrC2 ZeroDim.example_23 ZeroDim.example_54 Singular.gerhard_1 Gonnet-83_1 Rose Singular.schwarz_8
     Singular.schwarz_9 Geometry.Simson_2 Geometry.Simson_3 Twomat3",
);
const SYZYGIES: Problems = Files(
    "symbolicdata/*.ms",
    "Geometry.Chou-84a_2 Geometry.Chou.274_2 Geometry.Chou.303_1 Geometry.Chou.322_1 Geometry.Chou.393_2
     Geometry.Chou.428_1 Geometry.Chou.444_1 Geometry.Chou.64_1 DiscrC2 Singular.gerhard_2 Singular.rcyclic_9
     Verschelde.redeco8 Wang-92e",
);
const COFACTORS: Problems = Files(
    "symbolicdata/*.ms",
    "Cassou Geometry.Chou-84a_2 Geometry.Chou.393_2 Geometry.Chou.428_1 Geometry.Chou.64_1 DiscrC2 ZeroDim.example_42
     Gerdt-90 Klein Pfister_3 Singular.schwarz_8",
);
const PRIMES: Problems = Folder("symbolicdata");

#[rustfmt::skip]
const LEX: Problems = Code(&[
    ("cyclic 6", "lex: I = cyclic(6)"),
    ("katsura 7", "lex: I = katsura(7)"),
    ("eco 9", "lex: I = eco(9)"),
    ("noon 5", "lex: I = noon(5)"),
    ("cyclic 7, GF", "lex: I = cyclic(7, F)"),
    ("katsura 9, GF", "lex: I = katsura(9, F)"),
    ("noon 5 curve, GF", "lex of a curve: I = first(noon(5, F), 4)"),
]);

#[rustfmt::skip]
const TRIANGULAR: Problems = Code(&[
    ("cyclic 6", "I = cyclic(6)"),
    ("katsura 7", "I = katsura(7)"),
    ("eco 9", "I = eco(9)"),
    ("noon 5", "I = noon(5)"),
    ("cyclic 7, GF", "I = cyclic(7, F)"),
    ("katsura 9, GF", "I = katsura(9, F)"),
]);

#[rustfmt::skip]
const OPERATIONS: Problems = Code(&[
    ("eliminate: biquadratic patch", "eliminate: I = surface(2, 2, 4, QQ); J = vars(I)[1..2]"),
    ("eliminate: quartic patch, GF", "eliminate: I = surface(4, 4, 4, F); J = vars(I)[1..2]"),
    ("saturate: adjacent 2-minors, 4 by 6", "saturate: I = adjacent_minors(4, 6, 2, QQ); J = <product(vars(I))>"),
    ("saturate: adjacent 2-minors, 5 by 5", "saturate: I = adjacent_minors(5, 5, 2, QQ); J = <product(vars(I))>"),
    ("saturate: adjacent 3-minors, 3 by 6", "saturate: I = adjacent_minors(3, 6, 3, QQ); J = <product(vars(I))>"),
    ("saturate: cyclic 7 curve, GF", "saturate: I = first(cyclic(7, F), 6); J = <vars(I)[1]>"),
    ("quotient: cyclic 7, GF", "quotient: I = cyclic(7, F); J = <vars(I)[1] - 1>"),
    ("quotient: katsura 7", "quotient: I = katsura(7); J = <vars(I)[8]>"),
    ("quotient: product of quadrics", "quotient: ring R = QQ[a..e]; J = dense(R, 3, 2); I = J * dense(R, 3, 2)"),
    ("quotient: product of quadrics, GF", "quotient: ring R = F[a..f]; J = dense(R, 4, 2); I = J * dense(R, 3, 2)"),
    ("intersect: minors and permanents", "intersect: I = determinantal(5, 5, 3); J = permanents(5, 5, QQ)"),
    ("intersect: katsura 7 and eco 8, GF", "intersect: I = katsura(7, F); J = eco(8, F)"),
    ("intersect: two curves", "intersect: ring R = QQ[a..d]; I = dense(R, 3, 2); J = dense(R, 3, 2)"),
]);

#[rustfmt::skip]
const BETTI: Problems = Code(&[
    ("rational normal curve of degree 12", "I = rational_normal_curve(12)"),
    ("rational normal curve of degree 13, GF", "I = rational_normal_curve(13, F)"),
    ("rational normal curve of degree 14, GF", "I = rational_normal_curve(14, F)"),
    ("plane by quartics, GF", "I = veronese(2, 4, F)"),
    ("4-space by quadrics", "I = veronese(4, 2)"),
    ("2-minors of 4 by 5, GF", "I = determinantal(4, 5, 2, F)"),
    ("2-minors of 3 by 7, GF", "I = determinantal(3, 7, 2, F)"),
    ("3-minors of 5 by 5, GF", "I = determinantal(5, 5, 3, F)"),
    ("3-minors of 4 by 6", "I = determinantal(4, 6, 3)"),
    ("Grassmannian (2, 7)", "I = grassmannian(2, 7)"),
    ("Grassmannian (3, 6), GF", "I = grassmannian(3, 6, F)"),
    ("2-permanents of 3 by 4", "I = permanents(3, 4, QQ)"),
    ("adjacent 2-minors of 4 by 4, GF", "I = adjacent_minors(4, 4, 2, F)"),
    ("12 quadrics in 7 variables, GF", "ring R = F[x[1..7]]; I = forms(R, 12, 2)"),
    ("7 quadrics in 6 variables, GF", "ring R = F[x[1..6]]; I = forms(R, 7, 2)"),
    ("36 cubic monomials in 16 variables, GF", "ring R = F[x[1..16]]; I = random_terms(R, 36, 3)"),
]);

#[rustfmt::skip]
const EXTENSIONS: Problems = Code(&[
    ("quadrics 10, GF(4)", "GF(4): quadrics_over(K, 10)"),
    ("quadrics 9, GF(256)", "GF(256): quadrics_over(K, 9)"),
    ("quadrics 7, GF(2^32)", "GF(2^32): quadrics_over(K, 7)"),
    ("twisted katsura 9, GF(49)", "GF(49): twisted_katsura(K, 9)"),
    ("quadrics 9, GF(3^6)", "GF(3^6): quadrics_over(K, 9)"),
    ("twisted katsura 8, GF(32003^3)", "GF(32003^3): twisted_katsura(K, 8)"),
    ("twisted katsura 7, a^2 - 2", "QQ[a] / <a^2 - 2>: twisted_katsura(K, 7)"),
    ("twisted cyclic 6, a^2 + 1", "QQ[a] / <a^2 + 1>: twisted_cyclic(K, 6)"),
    ("quadrics 5, a^3 - 2", "QQ[a] / <a^3 - 2>: quadrics_over(K, 5)"),
    ("twisted katsura 6, a^4 + a^3 + a^2 + a + 1", "QQ[a] / <a^4 + a^3 + a^2 + a + 1>: twisted_katsura(K, 6)"),
    ("twisted katsura 6, a^7 - a - 1", "QQ[a] / <a^7 - a - 1>: twisted_katsura(K, 6)"),
]);

#[rustfmt::skip]
const CASES: Problems = Code(&[
    ("robot arm", "r, z, l: s1, c1, s2, c2: c1^2 + s1^2 - 1, c2^2 + s2^2 - 1, c1 + l*(c1*c2 - s1*s2) - r, s1 + l*(s1*c2 + c1*s2) - z"),
    ("linear system", "a, b, c: x, y, z: x + c*y + b*z + a, c*x + y + a*z + b, b*x + a*y + z + c"),
    ("singular conic", "a, b, c, d, e: x, y: x^2 + b*y^2 + 2*c*x*y + 2*d*x + 2*e*y + a, x + c*y + d, b*y + c*x + e"),
    ("two curves", "a, b, c, d: x, y: a*x^2*y + b*x + y^3, a*x^2*y + b*x*y, y^2 + b*x^2*y + c*x*y + d"),
    ("quartic", "a, b, c, d: x: x^4 + a*x^3 + b*x^2 + c*x + d, 4*x^3 + 3*a*x^2 + 2*b*x + c"),
]);

#[rustfmt::skip]
const SINGULARITIES: Problems = Code(&[
    ("milnor 1, QQ", "milnor: 0: x^3*y^3+x^5*y^2+2*x^2*y^5+x^2*y^2*z^3+x*y^7+z^9+y^13+x^25"),
    ("milnor 3, GF", "milnor: 32003: x^8*y^6+x^10*y^5+x^8*y^7+2*x^7*y^8+x^7*y^6*z^2+x^16+x^6*y^10+y^18+z^20"),
    ("tjurina 4, GF", "tjurina: 32003: x*y*z*(x+y+z)^2+(x+y+z)^3+x^30+y^30+z^30"),
    ("milnor 7, GF", "milnor: 32003: (x*y+y*z+z*x)^4+(x+y^2+z^3)^9+x^14+y^15+z^16"),
    ("milnor 9, GF", "milnor: 32003: (x^2+y^3+z*w)^2+(x*z+w^3)^3+x^7+y^8+z^9+w^10"),
    ("tjurina 11, GF", "tjurina: 32003: (x*y+z*w)^3+(x+y+z+w)^7+x^8+y^9+z^8+w^9"),
]);

#[rustfmt::skip]
const DERIVED: Problems = Code(&[
    ("ext 5, normal curve(11, F)", "ext: 5: I = rational_normal_curve(11, F); use I; N = <>"),
    ("ext 10, normal curve(11)", "ext: 10: I = rational_normal_curve(11); use I; N = <>"),
    ("ext 2, normal curve(7, F)", "ext: 2: I = rational_normal_curve(7, F); N = I"),
    ("tor 3, normal curve(7, F)", "tor: 3: I = rational_normal_curve(7, F); N = I"),
    ("ext 8, determinantal(4, 6, 3, F)", "ext: 8: I = determinantal(4, 6, 3, F); use I; N = <>"),
    ("ext 6, forms(7, 2)", "ext: 6: ring R = F[x[1..6]]; I = forms(R, 7, 2); use I; N = <>"),
    ("ext 2, forms(5, 3)", "ext: 2: ring R = F[x[1..4]]; I = forms(R, 5, 3); N = forms(R, 3, 3)"),
    ("tor 2, forms(5, 2)", "tor: 2: ring R = QQ[x[1..4]]; I = forms(R, 5, 2); N = forms(R, 3, 2)"),
]);

#[rustfmt::skip]
const SMALL: Problems = Code(&[
    ("3 quadrics, GF", "32003: x^2+y*z-k, y^2+x*z-2, z^2+x*y-3"),
    ("3 dense quadrics, GF", "32003: x^2+3*x*y-y^2+2*x*z+5*y*z-z^2+x-k, 2*x^2-x*y+4*y^2+x*z-y*z+3*z^2+y-2, x^2+x*y+y^2-3*x*z+7*y*z+z^2+z+5"),
    ("3 cubics, GF", "32003: x^2*y+y*z-k, y^2*z+x*z^2-2*x, z^3+x^2*z-3*y+z"),
    ("3 quadrics, QQ", "0: x^2+y*z-k, y^2+x*z-2, z^2+x*y-3"),
    ("3 dense quadrics, QQ", "0: x^2+3*x*y-y^2+2*x*z+5*y*z-z^2+x-k, 2*x^2-x*y+4*y^2+x*z-y*z+3*z^2+y-2, x^2+x*y+y^2-3*x*z+7*y*z+z^2+z+5"),
    ("3 cubics, QQ", "0: x^2*y+y*z-k, y^2*z+x*z^2-2*x, z^3+x^2*z-3*y+z"),
]);

#[rustfmt::skip]
const PROOFS: Problems = Code(&[
    ("katsura 11, GF", "katsura(11, F)"),
    ("katsura 7", "katsura(7)"),
    ("eco 9", "eco(9)"),
    ("cyclic 6", "cyclic(6)"),
]);

#[rustfmt::skip]
const WIDE: Problems = Code(&[
    ("katsura 10, 64 bits", "2^64 - 59: katsura(10, K)"),
    ("cyclic 7, 64 bits", "2^64 - 59: cyclic(7, K)"),
    ("noon 7, 64 bits", "2^64 - 59: noon(7, K)"),
    ("katsura 10, 255 bits", "2^255 - 19: katsura(10, K)"),
    ("cyclic 7, 255 bits", "2^255 - 19: cyclic(7, K)"),
    ("noon 7, 255 bits", "2^255 - 19: noon(7, K)"),
]);
