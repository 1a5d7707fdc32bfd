//! The program `throng`.

fn main() -> std::process::ExitCode {
    throng_cli::run(std::env::args_os()).into()
}
