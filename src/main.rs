//! The `gbs` command.

#[allow(deprecated, reason = "it is public for this program alone")]
fn main() -> std::process::ExitCode {
    gbs::main()
}
