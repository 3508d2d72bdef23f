//! A session that waits without the GIL, and hears Python's signals meanwhile.

use crate::errors::{exception, instance};
use crate::handle::Handle;
use crate::polynomials::as_ring;
use gbs::algebra::Context;
use gbs::{Diagnostic, Event, FileSystem, Host, Session, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Nearly all work stops within this time. The rest is left to end by itself.
const PATIENCE: Duration = Duration::from_millis(50);

/// The Python side of the call that is running.
#[derive(Default)]
struct Caller {
    listener: Option<Py<PyAny>>,
    /// By a signal's handler or by the listener. It stops the call.
    raised: Option<PyErr>,
}

#[derive(Clone, Default)]
struct PythonHost(Arc<Mutex<Caller>>);

impl PythonHost {
    fn caller(&self) -> MutexGuard<'_, Caller> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tell(&self, kind: &str, content: impl for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>>) {
        if self.is_cancelled() {
            return;
        }
        // Python refuses while it shuts down, and then nobody is listening.
        Python::try_attach(|py| {
            let listener = self.caller().listener.as_ref().map(|listener| listener.clone_ref(py));
            let told = py
                .check_signals()
                .and_then(|()| listener.map(|own| own.call1(py, (kind, content(py)?))).transpose());
            self.caller().raised = told.err();
        });
    }

    fn hear(&self, event: Event) {
        match event {
            Event::Line(line) => self.tell("line", |py| line.into_bound_py_any(py)),
            Event::Result(object) => self.tell("result", |py| Handle(object).into_bound_py_any(py)),
            Event::Warning(warning) => self.tell("warning", |py| instance(py, warning)),
            _ => {}
        }
    }
}

impl Host for PythonHost {
    fn open(&self, path: &Path) -> io::Result<Box<dyn io::Read + '_>> {
        FileSystem.open(path)
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        FileSystem.write(path, text)
    }

    fn file_names(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        FileSystem.file_names(folder)
    }

    fn canonical_path(&self, path: &Path) -> Option<PathBuf> {
        FileSystem.canonical_path(path)
    }

    fn working_directory(&self) -> io::Result<PathBuf> {
        FileSystem.working_directory()
    }

    fn home_directory(&self) -> Option<PathBuf> {
        FileSystem.home_directory()
    }

    fn progress(&self, elapsed: Duration, status: &str) {
        self.tell("progress", |py| (elapsed.as_secs_f64(), status).into_bound_py_any(py));
    }

    fn is_cancelled(&self) -> bool {
        self.caller().raised.is_some()
    }
}

#[pyclass(module = "gbs._native")]
pub struct Engine {
    /// `None` only while this is dropped.
    session: Option<Session>,
    host: PythonHost,
    /// A forked process has none of the session's threads.
    process: u32,
}

impl Engine {
    fn wait<T: Send>(
        &mut self,
        py: Python<'_>,
        (timeout, listener): (Option<f64>, Option<Py<PyAny>>),
        work: impl FnOnce(&mut Session, &PythonHost) -> Result<T, Diagnostic> + Send,
    ) -> PyResult<T> {
        let Some(session) = self.session.as_mut().filter(|_| self.process == std::process::id()) else {
            return Err(PyRuntimeError::new_err(
                "a Session does not survive a fork; make one in this process",
            ));
        };
        if timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(PyValueError::new_err("a timeout is a number of seconds, and not negative"));
        }
        session.set_time_limit(timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()));
        *self.host.caller() = Caller { listener, raised: None };
        let host = &self.host;
        let outcome = py.detach(|| work(session, host));
        let Caller { raised, .. } = std::mem::take(&mut *self.host.caller());
        raised.map_or_else(|| outcome.map_err(|error| exception(py, error)), Err)
    }
}

#[pymethods]
impl Engine {
    #[new]
    fn new(
        threads: Option<usize>,
        seed: Option<u64>,
        certify: bool,
        max_memory: Option<usize>,
    ) -> PyResult<Self> {
        let context = threads.into_iter().fold(Context::default().with_proof(certify), Context::with_threads);
        let host = PythonHost::default();
        let mut session =
            Session::with_context(host.clone(), seed.into_iter().fold(context, Context::with_seed))?;
        session.set_patience(Some(PATIENCE));
        session.limit_memory(max_memory);
        Ok(Self { session: Some(session), host, process: std::process::id() })
    }

    fn stream(
        &mut self,
        py: Python<'_>,
        code: &str,
        timeout: Option<f64>,
        listener: Py<PyAny>,
    ) -> PyResult<()> {
        self.wait(py, (timeout, Some(listener)), |session, host| {
            session.stream(code, |event| host.hear(event))
        })
    }

    fn apply(
        &mut self,
        py: Python<'_>,
        code: &str,
        arguments: Vec<PyRef<'_, Handle>>,
        timeout: Option<f64>,
        listener: Py<PyAny>,
    ) -> PyResult<Option<Handle>> {
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.0.clone()).collect();
        let result = self.wait(py, (timeout, Some(listener)), |session, host| {
            session.apply(code, &arguments, |event| host.hear(event))
        })?;
        Ok(result.map(Handle))
    }

    fn parse(
        &mut self,
        py: Python<'_>,
        ring: &Handle,
        text: String,
        timeout: Option<f64>,
    ) -> PyResult<Handle> {
        let ring = as_ring(ring)?;
        let f = self.wait(py, (timeout, None), |session, _| {
            session.compute(move |context| ring.parse(&text, context))
        })?;
        Handle::of(py, Value::Polynomial(f))
    }

    fn set(&mut self, py: Python<'_>, name: &str, value: &Handle) -> PyResult<()> {
        self.wait(py, (None, None), |session, _| session.set(name, value.0.clone()))
    }

    fn help(&mut self, py: Python<'_>, words: &str) -> PyResult<String> {
        self.wait(py, (None, None), |session, _| session.help(words))
    }

    /// The text before the word that is completed, and what may replace that word.
    fn completions<'a>(&mut self, py: Python<'_>, typed: &'a str) -> PyResult<(&'a str, Vec<String>)> {
        let (start, found) = self.wait(py, (None, None), |session, _| session.completions(typed))?;
        Ok((typed.get(..start).unwrap_or(typed), found))
    }

    fn is_unfinished(&mut self, py: Python<'_>, code: &str) -> PyResult<bool> {
        self.wait(py, (None, None), |session, _| session.is_unfinished(code))
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        if self.process != std::process::id() {
            std::mem::forget(self.session.take());
        }
    }
}
