//! The `petriscope` command.

fn main() -> std::process::ExitCode {
    petriscope::cli_main()
}
