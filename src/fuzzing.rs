//! What the fuzz targets in `tests/fuzz` call. Each takes any bytes, and must not panic.

use crate::formats::{self, ExportValue, Format, Request};
use crate::runtime::Context;
use crate::syntax::{self, Diagnostic, Source};
use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// A short file can ask for long work, which is cancelled.
fn context() -> Context {
    static CONTEXT: LazyLock<Context> = LazyLock::new(|| {
        let context = Context::default().with_threads(1).with_memory_guard(|bytes| bytes < 1 << 26);
        let cancellation = context.cancellation();
        std::thread::spawn(move || {
            loop {
                std::thread::sleep(Duration::from_millis(50));
                cancellation.store(true, Relaxed);
            }
        });
        context
    });
    CONTEXT.cancellation().store(false, Relaxed);
    CONTEXT.clone()
}

/// Showing a diagnostic slices the text at its place.
fn show(diagnostic: &Diagnostic) {
    assert!(!diagnostic.to_string().is_empty());
}

pub fn lexer(bytes: &[u8]) {
    let source = Source::new("input", formats::decode(bytes));
    let lenient = syntax::scan_leniently(&source.text);
    assert!(lenient.windows(2).all(|pair| pair[0].1.end <= pair[1].1.start));
    lenient.iter().for_each(|(_, span)| assert!(!source.text[span.range()].is_empty()));
    match syntax::scan(&source.text, 0) {
        Ok(tokens) => assert_eq!(tokens, lenient),
        Err(diagnostic) => show(&diagnostic.within(&source)),
    }
}

pub fn parser(bytes: &[u8]) {
    syntax::parse_script(&Source::new("input", formats::decode(bytes))).err().iter().for_each(show);
}

/// What is read must also survive being written for Singular and read again.
pub fn reader(format: &str, bytes: &[u8]) {
    let (source, context) = (Source::new("input", formats::decode(bytes)), context());
    let mut request = Request::new(&source, &context);
    request.format = (!format.is_empty()).then_some(format);
    let ideal = match request.read() {
        Ok((ideal, warnings)) => (warnings.iter().for_each(show), ideal).1,
        Err(diagnostic) => return show(&diagnostic),
    };
    if ideal.generators().iter().map(|f| f.weight()).sum::<usize>() < 100
        && let Ok(text) = formats::export(&ExportValue::Ideal(ideal.clone()), Format::Singular, &context)
    {
        match Request::new(&Source::new("written", &text), &context).read() {
            Ok((again, _)) if !text.starts_with("//") => {
                assert_eq!(
                    again.to_string(),
                    ideal.move_to(again.ring(), &context).unwrap_or(again.clone()).to_string()
                )
            }
            Err(diagnostic) => {
                assert_eq!(diagnostic.kind(), syntax::DiagnosticKind::Interrupted, "{text}\n{diagnostic}")
            }
            Ok(_) => {}
        }
    }
}
