//! The `gbs` command.

fn main() -> std::process::ExitCode {
    gbs::main()
}
