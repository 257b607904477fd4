//! The `vfd` command.

fn main() -> std::process::ExitCode {
    vfd_cli::run(std::env::args_os()).into()
}
