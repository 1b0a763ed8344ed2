fn main() -> std::process::ExitCode {
    pngcert::internal::main()
}
