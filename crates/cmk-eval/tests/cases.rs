//! Runs every case in `testdata/`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use cmk_conform::case::{Engine, Runner, Verdict};
use cmk_driver::Modules;
use pretty_assertions::assert_eq;

/// The modules of the pinned CMake. It is installed, with the real packages, on first use.
static CMAKE_ROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    assert!(Command::new(checkout.join("tools/test-deps")).status().unwrap().success());
    checkout.join("target/test-deps/cmake/data/share/cmake-4.2")
});

fn run(path: &Path) -> datatest_stable::Result<()> {
    let real = Modules::At(CMAKE_ROOT.as_path().into());
    let machine = cmk_native::machine();
    let engine = Engine::own(&*machine, env!("CARGO_BIN_EXE_cmk-eval").into(), &real);
    match Runner::new(engine).run(&machine, path).verdict {
        Verdict::Passed | Verdict::Blessed | Verdict::Skipped(_) => {}
        Verdict::Broken(error) => return Err(error.into()),
        Verdict::Failed(mismatches) => {
            for mismatch in mismatches {
                let [expected, actual] =
                    [&mismatch.expected, &mismatch.actual].map(|it| String::from_utf8_lossy(it));
                assert_eq!(expected, actual, "{}:{}", path.display(), mismatch.line);
            }
        }
    }
    Ok(())
}

datatest_stable::harness! {
    { test = run, root = "../../testdata", pattern = r"\.case$" },
}
