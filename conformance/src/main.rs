fn main() -> std::process::ExitCode {
    pngcert_cli::main()
}
