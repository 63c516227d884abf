#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| sdd_coverage::fuzzing::run("sphinx", input));
