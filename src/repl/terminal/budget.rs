//! The time and the memory that a script or an entry may take, as users write them.

use std::time::Duration;

const UNITS: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];

#[derive(Clone, Copy, Default)]
pub struct Budget {
    pub time: Option<Duration>,
    /// In bytes. Without one, the machine's own cap holds.
    pub memory: Option<usize>,
}

/// A positive number, and the unit after it in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|value: &f64| *value > 0.0)?;
    Some((value, text.trim()[number.len()..].to_lowercase()))
}

pub fn parse_time(text: &str) -> Result<Duration, String> {
    let seconds = quantity(text).and_then(|(value, unit)| match unit.as_str() {
        "" | "s" => Some(value),
        "m" | "min" => Some(value * 60.0),
        "h" => Some(value * 3600.0),
        "d" => Some(value * 86400.0),
        _ => None,
    });
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| "a time is a positive number of seconds, or one such as 90m, 12h or 7d".into())
}

pub fn parse_size(text: &str) -> Result<usize, String> {
    let bytes = quantity(text).and_then(|(value, unit)| {
        let prefix = unit.strip_suffix("ib").or_else(|| unit.strip_suffix('b')).unwrap_or(&unit);
        Some(value * 1024f64.powi(["", "k", "m", "g", "t"].iter().position(|own| *own == prefix)? as i32))
    });
    // A bare 500 is far more likely to lack its unit than to mean bytes.
    bytes
        .filter(|bytes| *bytes >= f64::from(1 << 16))
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "a size is one such as 500M or 4G".into())
}

pub fn size_text(bytes: usize) -> String {
    let power = (bytes.max(1).ilog2() as usize / 10).min(UNITS.len() - 1);
    format!("{} {}", (10.0 * bytes as f64 / 1024f64.powi(power as i32)).round() / 10.0, UNITS[power])
}

#[test]
fn budgets_are_read_with_their_units() {
    assert_eq!(
        ["1.5", "2m", "1e1", "7 d"].map(|text| parse_time(text).unwrap().as_secs_f64()),
        [1.5, 120.0, 10.0, 604800.0]
    );
    assert_eq!(
        ["500M", "1.5GiB", "64 kb", "100000000"].map(|text| size_text(parse_size(text).unwrap())),
        ["500 MiB", "1.5 GiB", "64 KiB", "95.4 MiB"]
    );
    assert!(["", "0", "-1", "nan", "inf", "1x", "1e400"].iter().all(|text| parse_time(text).is_err()));
    assert!(["", "500", "-1G", "G", "1X"].iter().all(|text| parse_size(text).is_err()));
}
