//! What the prompt can do, for an embedded session: help, completion and a memory budget.

use super::editor::{complete, goes_on};
use super::help;
use super::terminal::budget::size_text;
use super::terminal::memory;
use crate::lang::{MemoryWatch, Session};
use crate::syntax::Diagnostic;

/// The process may be over the budget when a run starts, and that must not block the code that would free memory.
fn memory_watch(budget: Option<usize>) -> MemoryWatch {
    let (mut least, mut cap) = (usize::MAX, 0);
    Box::new(move |more| {
        let used = memory::in_use();
        let wanted = used.saturating_add(more);
        least = least.min(used);
        if budget.is_none() && wanted > cap {
            cap = cap.max(memory::cap());
        }
        let limit = budget.unwrap_or(cap);
        (!memory::is_within(wanted, limit, least))
            .then(|| format!("the memory budget of {} is passed", size_text(limit)))
    })
}

/// These need the feature `cli`.
impl Session {
    /// Stops code when the whole process holds more than so many bytes, or for `None` more than the machine can spare.
    ///
    /// ```
    /// let mut session = gbs::Session::new(gbs::Sandbox)?;
    /// session.limit_memory(Some(200 << 20));
    /// assert_eq!(session.eval("1..10^8").error.unwrap().kind(), gbs::DiagnosticKind::Budget);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn limit_memory(&mut self, budget: Option<usize>) {
        self.memory_watch = Some(Box::new(move || memory_watch(budget)));
    }

    /// What `?words` shows at the prompt: the help of a topic, or else a search.
    ///
    /// ```
    /// assert!(gbs::Session::new(gbs::Sandbox)?.help("saturate")?.starts_with("saturate(I, J)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn help(&mut self, words: &str) -> Result<String, Diagnostic> {
        let words = words.to_owned();
        self.ask(move |interpreter| help::search(interpreter, &words, &[]))
    }

    /// The byte at which the last word of some code starts, and what may replace that word.
    ///
    /// ```
    /// let found = gbs::Session::new(gbs::Sandbox)?.completions("G = triang")?;
    /// assert_eq!(found, (4, vec!["triangulate".into()]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn completions(&mut self, typed: &str) -> Result<(usize, Vec<String>), Diagnostic> {
        let typed = typed.to_owned();
        self.ask(move |interpreter| Ok(complete::completions(&typed, &interpreter.names())))
    }

    /// Whether code stops in the middle of a statement, so that a prompt should ask for another line.
    ///
    /// ```
    /// assert!(gbs::Session::new(gbs::Sandbox)?.is_unfinished("fn f(a) {")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_unfinished(&mut self, code: &str) -> Result<bool, Diagnostic> {
        let code = code.to_owned();
        self.ask(move |_| Ok(goes_on(&code)))
    }
}
