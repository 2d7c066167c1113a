//! The `ntlang` command.

fn main() -> std::process::ExitCode {
    ntlang::run_command()
}
