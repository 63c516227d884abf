fn main() -> std::process::ExitCode {
    sdd_coverage::run()
}
