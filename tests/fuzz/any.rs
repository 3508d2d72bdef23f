//! Feeds the lexer, the parser, or the reader of the format that `GBS_FUZZ` names.
#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("GBS_FUZZ").expect("GBS_FUZZ names a target"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match TARGET.as_str() {
    "lexer" => gbs::fuzzing::lexer(bytes),
    "parser" => gbs::fuzzing::parser(bytes),
    // A plain list is what is left when the format is guessed, so that target tests the guessing too.
    "plain" => gbs::fuzzing::reader("", bytes),
    format => gbs::fuzzing::reader(format, bytes),
});
