//! The library as another program uses it: sessions, hosts, parsing and operators.

use gbs::algebra::{Coefficients, Context, Error, Order, Ring};
use gbs::{DiagnosticKind, Host, Sandbox, Session, Value};
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Files in memory, and a clock that gains a minute whenever it is read.
#[derive(Clone, Default)]
struct Recorder {
    files: Arc<Mutex<HashMap<PathBuf, String>>>,
    minutes: Arc<AtomicU64>,
    status: Arc<Mutex<String>>,
    cancels_in_f4: Arc<AtomicBool>,
}

impl Host for Recorder {
    fn open(&self, path: &Path) -> io::Result<Box<dyn io::Read + '_>> {
        let text = self.files.lock().unwrap().get(path).cloned().ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(io::Cursor::new(text)))
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        self.files.lock().unwrap().insert(path.into(), text.into());
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::from_secs(60 * self.minutes.fetch_add(1, Relaxed))
    }

    fn progress(&self, _: Duration, status: &str) {
        *self.status.lock().unwrap() = status.into();
    }

    fn is_cancelled(&self) -> bool {
        self.status.lock().unwrap().contains("F4") && self.cancels_in_f4.swap(false, Relaxed)
    }
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn output_warnings_and_errors_are_data() {
    let mut session = Session::new(Sandbox).unwrap();
    let evaluation =
        session.eval("n = 1; fn f() { n = n + 1; n }\nprint(\"a\", f()); {k: [\"b\"]}\nn + true; 5");
    assert_eq!(evaluation.to_string(), "a 2\n{k: [\"b\"]}\n");
    assert_eq!(
        evaluation.warnings.iter().map(|warning| warning.kind()).collect::<Vec<_>>(),
        [DiagnosticKind::Warning]
    );
    assert!(evaluation.value().is_none());
    let error = evaluation.error.unwrap();
    assert_eq!((error.message(), error.place().unwrap().line), ("cannot add an integer and a boolean", 3));
    assert!(!error.to_string().contains('\x1b'));

    assert_eq!(session.eval("[1,").error.unwrap().kind(), DiagnosticKind::Incomplete);
    assert_eq!(session.eval("exit(4)").error.unwrap().kind(), DiagnosticKind::Exit(4));
    let evaluation = session.eval("ring R = QQ[x]; solve(<x^2 - 2n>, digits: 2)[2]");
    drop(session);
    let Some(Value::Record(fields)) = evaluation.value() else { panic!("{evaluation:?}") };
    assert!(matches!(&fields[0], (name, Value::Decimal(root)) if name == "x" && root.to_string() == "1.41"));
}

#[test]
fn files_come_from_the_host() {
    let host = Recorder::default();
    host.write(Path::new("lib/a.gbs"), "load \"b.gbs\"").unwrap();
    host.write(Path::new("lib/b.gbs"), "fn twice(n) { 2n }").unwrap();
    host.write(Path::new("itself.gbs"), "load \"itself.gbs\"").unwrap();
    let mut session = Session::new(host.clone()).unwrap();
    let code = "load \"lib/a.gbs\"; ring R = QQ[x, y]; write(\"i.ms\", <x - twice(3)>); read(\"i.ms\")";
    assert_eq!(session.eval(code).to_string(), "<x - 6>\n");
    assert!(session.eval("staircase(<x, y>, file: \"s.svg\")").error.is_none());
    assert!(host.files.lock().unwrap()[Path::new("s.svg")].contains("<svg"));
    assert!(session.eval("load \"itself.gbs\"").error.unwrap().message().contains("load each other"));
    assert!(!Path::new("i.ms").exists() && !Path::new("s.svg").exists());

    for code in ["read(\"Cargo.toml\")", "load \"examples/tour.gbs\"", "write(\"a.txt\", 1)", "cwd()"] {
        assert!(
            Session::new(Sandbox).unwrap().eval(code).error.unwrap().message().contains("has no files"),
            "{code}"
        );
    }
}

#[test]
fn the_host_sees_progress_cancels_and_keeps_the_time() {
    let host = Recorder::default();
    let mut session = Session::new(host.clone()).unwrap();
    host.cancels_in_f4.store(true, Relaxed);
    let evaluation = session.eval("load benchmarks; kept = 7; groebner(cyclic(10, GF(32003)))");
    assert_eq!(evaluation.error.unwrap().kind(), DiagnosticKind::Interrupted);
    assert!(host.status.lock().unwrap().starts_with("groebner()"));

    session.set_time_limit(Some(Duration::from_secs(600)));
    let error = session.eval("while true {}").error.unwrap();
    assert_eq!(
        (error.kind(), error.message()),
        (DiagnosticKind::Budget, "the time budget of 600 s is passed")
    );
    session.set_time_limit(None);
    assert_eq!(session.eval("kept").to_string(), "7\n");
}

#[test]
fn recursion_is_an_error_on_a_small_stack() {
    on_a_small_stack(|| {
        let mut session = Session::new(Sandbox).unwrap();
        let nested = format!("fn g(n) {{ {}g(n + 1){} }}; g(0)", "[".repeat(1500), "]".repeat(1500));
        for code in ["fn f(n) { f(n + 1) }; f(0)", &nested] {
            assert!(session.eval(code).error.unwrap().message().contains("recursion is too deep"));
        }
        let deep = session.eval("l = 1; for k in 1..1990 { l = [l] }; l");
        assert_eq!(deep.to_string().len(), 2 * 1990 + 2);
    });
}

#[test]
fn sessions_run_side_by_side_and_share_nothing() {
    let run = |n: usize| {
        let mut session = Session::new(Sandbox).unwrap();
        assert!(session.eval(&format!("load benchmarks; n = {n}")).error.is_none());
        std::thread::spawn(move || session.eval("degree(katsura(n))").to_string())
    };
    assert_eq!([3, 4, 5, 6].map(run).map(|thread| thread.join().unwrap()), ["8\n", "16\n", "32\n", "64\n"]);
}

/// Other tests start threads too, so the count is taken in a process that runs this one alone.
#[cfg(target_os = "linux")]
#[test]
fn a_dropped_session_leaves_no_thread_and_prints_nothing() {
    if std::env::var_os("GBS_TEST_ALONE").is_none() {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        let run =
            command.args(["a_dropped_session", "--nocapture"]).env("GBS_TEST_ALONE", "1").output().unwrap();
        let shown = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned();
        return assert!(shown.contains("1 passed") && !shown.contains("secret"), "{shown}");
    }
    let threads = || std::fs::read_dir("/proc/self/task").unwrap().count();
    let before = threads();
    let mut session = Session::with_context(Sandbox, Context::default().with_threads(3)).unwrap();
    let evaluation =
        session.eval("load benchmarks; print(\"secret\"); groebner(katsura(8)); error(\"secret\")");
    assert_eq!(threads(), before + 3);
    drop(session);
    // The system lists a thread for a moment after it was joined.
    let has_ended = |_| threads() == before || (std::thread::sleep(Duration::from_millis(5)), false).1;
    assert!((0..1000).any(has_ended) && evaluation.output.len() == 2);
}

#[test]
fn text_is_parsed_as_the_prompt_reads_it() {
    let context = &Context::default();
    for (coefficients, name) in [
        (Coefficients::rationals().with_parameters(["a"]).unwrap(), "QQ(a)"),
        (Coefficients::prime_field(7).unwrap().with_parameters(["a"]).unwrap(), "GF(7)(a)"),
    ] {
        let (ring, mut session) =
            (Ring::new(coefficients, ["x", "y"], Order::Grevlex).unwrap(), Session::new(Sandbox).unwrap());
        assert!(session.eval(&format!("ring R = {name}[x, y]")).error.is_none());
        for text in [
            "0",
            "-x^2",
            "2x(y + 1)^2",
            "x/2y",
            "-2^2 x^2(y)",
            "x^(1 + 1) - 1.5e1",
            "(x^2 - y^2)/(x - y)",
            "x/(a + 1) + a^-2",
            "x +\ny # a = b",
        ] {
            let f = ring.parse(text, context).unwrap_or_else(|error| panic!("{error}"));
            let evaluation = session.eval(&format!("R({text}\n)"));
            assert!(
                matches!(evaluation.value(), Some(Value::Polynomial(g)) if *g == f),
                "{text}: {f}, {evaluation:?}"
            );
            assert_eq!(ring.parse(&f.to_string(), context).unwrap(), f);
        }
    }
}

#[test]
fn parsing_runs_no_code_and_places_its_errors() {
    let (ring, context) =
        (Ring::new(Coefficients::rationals(), ["x", "y"], Order::Grevlex).unwrap(), &Context::default());
    let (deep, long) =
        (format!("{}x{}", "(".repeat(1900), ")".repeat(1900)), format!("{}x", "-".repeat(1900)));
    for (text, column) in [
        ("", 1),
        ("exit(1)", 1),
        ("x + [1]", 5),
        ("x; y", 1),
        ("x\n+ y", 1),
        ("y = 1/0", 7),
        ("x = y = 1", 4),
        ("x <= 1", 3),
        ("x/y", 3),
        ("x^y", 3),
        ("é = x", 1),
    ] {
        let error = ring.parse(text, context).expect_err(text);
        assert_eq!(error.place().map(|place| place.column), Some(column), "{error}");
    }
    assert!(
        [deep, long].iter().all(|text| ring
            .parse(text, context)
            .unwrap_err()
            .message()
            .contains("too deeply"))
    );
}

#[test]
fn operators_give_errors_and_never_panic() {
    let context = &Context::default();
    let [x, t] = ["x", "t"].map(|name| {
        Ring::new(Coefficients::integers(), [name], Order::Lex).unwrap().parse(name, context).unwrap()
    });
    assert!(x != t && matches!((&x * 2 + &t - 1).get(), Err(Error::DifferentRings(..))));
    assert_eq!((&x / 0).get(), Err(Error::DivisionByZero));
    assert_eq!(((&x + 0).pow(1 << 30) * (&x + 0).pow(1 << 30)).get(), Err(Error::ExponentOverflow));
    assert_eq!((3 - -&x * (&x - 1)).get().unwrap().to_string(), "x^2 - x + 3");
    assert!(x.resultant(&x, 1, context).is_err() && x.evaluate(&[], context).is_err());
}

/// What the first release made public still compiles, beside the traits of the operators too.
#[test]
#[allow(deprecated, unused_imports)]
fn released_items_stay() {
    use std::ops::{Add, Mul};
    fn is_shared<T: Send + Sync + Clone>() {}

    let (ring, context) =
        (Ring::new(Coefficients::rationals(), ["x"], Order::Lex).unwrap(), &Context::default());
    assert_eq!(
        ring.one().add(&ring.one(), context).unwrap().mul(&ring.one(), context).unwrap().to_string(),
        "2"
    );
    assert!(!matches!(ring.order(), Order::Module(_)) && Error::AllowanceSpent != Error::Interrupted);
    type Rates = Vec<(&'static str, usize, [f64; 3])>;
    let _: fn() -> Rates = gbs::algebra::kernel_rates;
    #[cfg(feature = "cli")]
    let _: fn() -> std::process::ExitCode = gbs::main;
    is_shared::<(Context, Coefficients, Ring, Order, Error, gbs::algebra::Ideal, gbs::algebra::HilbertSeries)>(
    );
}
