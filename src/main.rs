fn main() -> std::process::ExitCode {
    typeball::main()
}
