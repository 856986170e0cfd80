//! Runs every case in `testdata/`. `tools/test` provides the CMake and the packages that some need.

use std::path::Path;

use cmk_conform::case::{self, Case, Engine};
use pretty_assertions::assert_eq;

fn run(path: &Path, text: Vec<u8>) -> datatest_stable::Result<()> {
    let engine = Engine::Own { program: env!("CARGO_BIN_EXE_cmk-eval").into(), cmake_root: None };
    for mismatch in case::run(&Case::parse(&text)?, &engine)? {
        let [expected, actual] =
            [&mismatch.expected, &mismatch.actual].map(|it| String::from_utf8_lossy(it));
        assert_eq!(expected, actual, "{}:{}", path.display(), mismatch.line);
    }
    Ok(())
}

datatest_stable::harness! {
    { test = run, root = "../../testdata", pattern = r"\.case$" },
}
