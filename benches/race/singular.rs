//! Races against Singular, which is timed by its own clock around the operation alone, by its best route.

use crate::process::{Bench, Digest, Race, Run, after_clock, faster, text};
use crate::system::System;

const SINGULAR: [&str; 4] = ["Singular", "-q", "--no-rc", "--no-warn"];
const PLAIN: &str = "option(noredSB); option(noredTail);";

fn timed(bench: &Bench, [before, work, after]: [&str; 3], digest: Digest<'_>) -> Run {
    let script = format!(
        "system(\"--ticks-per-sec\", 1000); system(\"--cpus\", 1); {before}\nint @t = rtimer; {work}
         print(\"// \" + string(rtimer - @t)); {after} quit;\n"
    );
    bench.clocked(&SINGULAR, &script, digest)
}

fn best(runs: impl IntoIterator<Item = Run>) -> Run {
    runs.into_iter().reduce(faster).expect("there is a route")
}

/// The ideal I that some code defines, and the generators of J.
fn ideals(bench: &Bench, setup: &str) -> (System, String) {
    let code = format!(
        "{setup}; vars(I); print(if ring_of(I)(32003) == 0 {{ 32003 }} else {{ 0 }}); gens(I); print(str(J) + \";\")"
    );
    let printed = bench.printed(&code).replace([' ', '[', ']', '<', '>'], "");
    let (system, second) = printed.rsplit_once('\n').expect("four lines");
    (System::parse(system), second.trim_end_matches(';').into())
}

/// The routes to the lex basis g.
fn lex_routes(system: &System) -> Vec<String> {
    let routes =
        if system.characteristic == 0 { &["stdfglm(@i)", "modStd(@i, 0)"][..] } else { &["stdfglm(@i)"] };
    routes.iter().map(|route| format!("g = {route};")).collect()
}

fn preamble(system: &System, order: &str, second: &str) -> String {
    let ring = system.for_singular(order);
    format!(
        "LIB \"elim.lib\"; LIB \"modstd.lib\"; int k = setcores(1); {ring} ideal j = ideal({second}); ideal g;"
    )
}

/// The problem is an operation on I and J, and the code that defines them. Reduced bases are compared.
pub fn operation(bench: &Bench, problem: &str) -> Race {
    let (operation, setup) = problem.split_once(": ").expect("an operation and ideals");
    let (system, second) = ideals(bench, setup);
    let one = |call: &str| vec![format!("g = {call};")];
    let (ours, routes) = match operation {
        "lex" => ("groebner(I, lex)", lex_routes(&system)),
        "lex of a curve" => ("groebner(I, lex)", [one("groebner(@i)"), one("std(@i)")].concat()),
        "eliminate" => ("gens(eliminate(I, gens(J)))", one("eliminate(@i, product(j))")),
        "quotient" => ("gens(quotient(I, J))", one("quotient(@i, j)")),
        "saturate" => ("gens(saturate(I, J))", one("sat(@i, j)[1]")),
        _ => ("gens(intersect(I, J))", one("intersect(@i, j)")),
    };
    let before = preamble(&system, if operation.starts_with("lex") { "lp" } else { "dp" }, &second);
    let shown = "g = simplify(std(g), 2); for (k = 1; k <= size(g); k++) { print(g[k]); }";
    let digest: Digest<'_> = &|path| system.fingerprint(path);
    [
        bench.gbs(&format!("{setup}; for g in {ours} {{ print(g) }}"), digest),
        best(routes.iter().map(|route| timed(bench, [&before, route, shown], digest))),
    ]
}

/// Triangular sets are not unique, so the numbers of points are compared.
pub fn triangulate(bench: &Bench, setup: &str) -> Race {
    let (system, _) = ideals(bench, setup);
    let counted = "int n; for (k = 1; k <= size(sets); k++) { n = n + vdim(std(lead(sets[k]))); } print(n);";
    let route = |route: &String| {
        let work = format!("{route} attrib(g, \"isSB\", 1); list sets = triangMH(g);");
        timed(bench, [&preamble(&system, "lp", ""), &work, counted], &after_clock)
    };
    let code = format!(
        "{setup}; T = triangulate(I); print(T); sum([degree([lead_term(f) for f in set]) for set in T])"
    );
    [
        bench.gbs(&code, &|path| text(path).lines().last().unwrap_or_default().into()),
        best(lex_routes(&system).iter().map(route)),
    ]
}

/// Singular's last part prints what the `check` in gbs then finds as the list `@`.
fn on_file(
    bench: &Bench,
    file: &str,
    ring: &str,
    code: &str,
    [before, work, after]: [&str; 3],
    check: &str,
) -> Race {
    let system = System::parse(&bench.file(file));
    let before = system.for_singular("dp").replacen("= 0,", ring, 1) + before;
    let code =
        format!("_I = {}; use _I; {}", bench.reading(file), code.replace("NAMES", &system.names.join(", ")));
    let mut ours = bench.gbs(&format!("{code}\n_A"), &|_| "true".into());
    let mut theirs = timed(bench, [&before, work, after], &after_clock);
    if let (Some(ours), Some(theirs)) = (&mut ours.answer, &mut theirs.answer) {
        *ours = bench.printed(&format!("{code}\n{}", check.replace('@', &format!("[{theirs}]"))));
        *theirs = "true".into();
    }
    [ours, theirs]
}

pub fn integers(bench: &Bench, file: &str) -> Race {
    let (code, theirs) =
        ("ring _S = ZZ[NAMES]; _A = groebner(_S(_I))", ["", "ideal @a = std(@i);", "string(lead(@a));"]);
    on_file(
        bench,
        file,
        "= integer,",
        code,
        theirs,
        "sort([lead_term(_g) for _g in _A]) == sort([_S(_g) for _g in @])",
    )
}

/// Singular's own generators run to a hundred megabytes, so those of gbs are only multiplied out.
pub fn syzygies(bench: &Bench, file: &str) -> Race {
    let check = "len(_A) > 0 and <sum(matrix_product([_s], transpose([gens(_I)]))[1]) for _s in _A> == <>";
    on_file(bench, file, "= 0,", "_A = gens(syzygies(_I))", [PLAIN, "module @a = syz(@i);", ""], check)
}

/// Of the last element of the reduced basis.
pub fn cofactors(bench: &Bench, file: &str) -> Race {
    let before = format!("ideal @g = std(@i); {PLAIN}");
    let theirs = [&before[..], "matrix @a = lift(@i, @g[size(@g)]);", "string(cleardenom(@g[size(@g)]));"];
    let check = "matrix_product([_A], transpose([gens(_I)])) == [[_g / lead_coefficient(_g) for _g in @]]";
    on_file(bench, file, "= 0,", "_G = groebner(_I); _A = lift(_G[len(_G)], _I)", theirs, check)
}

/// By the first variable.
pub fn quotient(bench: &Bench, file: &str) -> Race {
    let theirs = [PLAIN, "ideal @a = quotient(@i, ideal(var(1)));", "string(@a);"];
    on_file(bench, file, "= 0,", "_A = gens(quotient(_I, vars(_I)[1]))", theirs, "ideal(_A) == ideal(@)")
}

pub fn minimal_primes(bench: &Bench, file: &str) -> Race {
    let system = System::parse(&bench.file(file));
    let digest: Digest<'_> = &|path| system.fingerprint(path);
    let before = format!("LIB \"primdec.lib\"; {} {PLAIN}", system.for_singular("dp"));
    // The unit ideal has no primes, where Singular lists itself.
    let bases = "option(redSB); option(redTail); int @j; ideal @g; for (int @k = 1; @k <= size(@l); @k++) {
        @g = std(@l[@k]); for (@j = 1; @j <= size(@g) * (deg(@g[1]) != 0); @j++) { print(@g[@j]); } }";
    let code =
        format!("for P in minimal_primes({}) {{ for g in groebner(P) {{ print(g) }} }}", bench.reading(file));
    [bench.gbs(&code, digest), timed(bench, [&before, "list @l = minAssGTZ(@i);", bases], digest)]
}

/// The sizes of the bases are compared, here and with parameters.
fn basis_size(bench: &Bench, before: &str, call: &str) -> Run {
    timed(
        bench,
        [&format!("option(redSB); {before}"), &format!("def @a = {call};"), "size(@a);"],
        &after_clock,
    )
}

/// The problem is a field K, and an ideal over it.
pub fn extension(bench: &Bench, problem: &str) -> Race {
    let (field, ideal) = problem.split_once(": ").expect("a field and an ideal");
    let declared = format!("{}K = {field}", if field.starts_with("GF") { "" } else { "ring " });
    let exported = bench.printed(&format!("{declared}; export({ideal}, \"singular\")"));
    let other_route = match field.strip_prefix("GF").map(|size| bench.printed(size).parse::<u64>()) {
        None => Some((format!("LIB \"nfmodstd.lib\";\n{exported}"), "nfmodStd(I)")),
        // Its tables of logarithms have a modulus of their own, which makes another system of the same kind.
        Some(Ok(size @ ..=65536)) => {
            let lines: Vec<&str> = exported.lines().filter(|line| !line.starts_with("minpoly")).collect();
            lines.join("\n").split_once(',').map(|(_, rest)| (format!("ring R = ({size},{rest}"), "std(I)"))
        }
        Some(_) => None,
    };
    let routes = [(exported, "std(I)")].into_iter().chain(other_route);
    [
        bench.gbs(&format!("{declared}; len(groebner({ideal}))"), &text),
        best(routes.map(|(before, call)| basis_size(bench, &before, call))),
    ]
}

/// The file has a line of variables, one of parameters, and the generators.
pub fn parameters(bench: &Bench, file: &str) -> Race {
    let input = bench.file(file);
    let [names, parameters, generators] = input.splitn(3, '\n').collect::<Vec<_>>()[..] else {
        panic!("{file} is too short")
    };
    [
        bench.gbs(&format!("ring _R = QQ({parameters})[{names}]; len(groebner(<{generators}>))"), &text),
        basis_size(
            bench,
            &format!("ring @r = (0, {parameters}), ({names}), dp; ideal @i = {generators};"),
            "slimgb(@i)",
        ),
    ]
}

/// The problem is the parameters, the variables and the generators. Cases are not unique, and are not compared.
pub fn cases(bench: &Bench, problem: &str) -> Race {
    let [parameters, names, generators] = problem.split(": ").collect::<Vec<_>>()[..] else {
        panic!("three parts")
    };
    let before =
        format!("LIB \"grobcov.lib\"; ring @r = (0, {parameters}), ({names}), dp; ideal @i = {generators};");
    [
        bench.gbs(
            &format!("ring R = QQ({parameters})[{names}]; len(groebner_cases(<{generators}>))"),
            &|_| String::new(),
        ),
        timed(bench, [&before, "def @a = cgsdr(@i);", ""], &|_| String::new()),
    ]
}

/// The problem is `milnor` or `tjurina`, the characteristic and the polynomial.
pub fn singularity(bench: &Bench, problem: &str) -> Race {
    let [invariant, p, f] = problem.split(": ").collect::<Vec<_>>()[..] else { panic!("three parts") };
    let names =
        ["x", "y", "z", "w", "v"].into_iter().filter(|name| f.contains(name)).collect::<Vec<_>>().join(", ");
    let field = if p == "0" { "QQ".into() } else { format!("GF({p})") };
    let work = format!("int n = vdim(std(jacob(f){}));", if invariant == "tjurina" { " + f" } else { "" });
    [
        bench.gbs(&format!("ring R = {field}[{names}]; {invariant}({f})"), &text),
        timed(bench, [&format!("ring r = {p}, ({names}), ds; poly f = {f};"), &work, "n;"], &after_clock),
    ]
}

/// The problem is the characteristic, and generators in x, y, z and a counter k.
pub fn small_bases(bench: &Bench, problem: &str) -> Race {
    let (p, generators) = problem.split_once(": ").expect("a characteristic and generators");
    let field = if p == "0" { "QQ".into() } else { format!("GF({p})") };
    let code =
        format!("ring R = {field}[x, y, z]; for k in 1..10000 {{ G = groebner(<{generators}>) }}; G[len(G)]");
    let before = format!("ring r = {p}, (x, y, z), dp; short = 0; option(redSB); ideal g; int k;");
    let work = format!("for (k = 1; k <= 10000; k++) {{ g = std(ideal({generators})); }}");
    [
        bench.gbs(&code, &|path| text(path).replace(' ', "")),
        timed(bench, [&before, &work, "g[size(g)] / leadcoef(g[size(g)]);"], &after_clock),
    ]
}
