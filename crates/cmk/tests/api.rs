//! The library as another crate uses it. What compiles here must compile with later releases.

use std::fs;
use std::time::Duration;

use cmk::{Author, ErrorKind, Evaluation, Language, Link, PackageMode, Query, Severity};
use tempfile::TempDir;

const CONFIG: &str = r#"add_library(Bell::ring STATIC IMPORTED)
set_target_properties(Bell::ring PROPERTIES IMPORTED_LOCATION /opt/bell/libring.a
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_LIST_DIR}" INTERFACE_LINK_LIBRARIES "m;-Wl,-z,now")
add_library(Bell::toll INTERFACE IMPORTED)
set(Bell_NOTES "c;e;g")
"#;

fn with(files: &[(&str, &str)]) -> (TempDir, Evaluation) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let evaluation = Evaluation::new().embedded_modules().keep_compiler_facts(false);
    let evaluation = evaluation.define("CMAKE_PREFIX_PATH", folder.path());
    (folder, evaluation)
}

fn project(body: &str) -> (TempDir, Evaluation) {
    let listfile = format!("cmake_minimum_required(VERSION 3.25)\nproject(App NONE)\n{body}");
    with(&[("CMakeLists.txt", &listfile), ("BellConfig.cmake", CONFIG)])
}

#[test]
fn a_report_tells_who_set_what() {
    let (folder, evaluation) =
        project("find_package(Bell)\nmessage(WARNING mind)\nfile(WRITE a b)");
    let report = evaluation.project(folder.path()).unwrap();
    let (package, notes) =
        (report.package("Bell").unwrap(), report.variable("Bell_NOTES").unwrap());
    assert_eq!((report.ok, package.mode), (true, Some(PackageMode::Config)));
    assert_eq!(notes.value.items(), ["c", "e", "g"]);
    assert_eq!(notes.author, Author::Package(package.name.clone()));
    assert_eq!(notes.location.as_ref().unwrap().line, 5);

    let ring = report.target("Bell::ring").unwrap();
    assert_eq!(ring.kind, "STATIC_LIBRARY");
    assert_eq!(ring.artifact, Some("/opt/bell/libring.a".into()));
    assert_eq!(ring.property("INTERFACE_LINK_LIBRARIES").unwrap(), "m;-Wl,-z,now");
    assert_eq!(report.diagnostics[0].severity, Severity::Warning);
    assert!(report.held_changes[0].path.ends_with("a") && !folder.path().join("a").exists());
    assert!(report.to_json().contains("\"schema\": 1"));
}

#[test]
fn flags_come_as_data_as_words_and_for_cargo() {
    let (folder, evaluation) = project("");
    let query = Query::new("Bell").arguments(["COMPONENTS", "ring"]).language(Language::C);
    let found = evaluation.find(&query).unwrap();
    assert_eq!(found.flags.include_dirs[0].path, folder.path());
    assert_eq!(found.flags.link[0], Link::File("/opt/bell/libring.a".into()));
    assert_eq!(found.flags.libs(), ["/opt/bell/libring.a", "-lm", "-Wl,-z,now"]);
    let expected = [
        "cargo:rustc-link-search=native=/opt/bell",
        "cargo:rustc-link-lib=static:-bundle,+verbatim=libring.a",
        "cargo:rustc-link-lib=m",
        "cargo:rustc-link-arg=-Wl,-z,now",
    ];
    assert_eq!(found.cargo_directives()[..4], expected);
}

#[test]
fn an_error_has_a_kind() {
    let (folder, evaluation) =
        with(&[("BellConfig.cmake", CONFIG), ("GongConfig.cmake", "no_such_command()")]);
    let kind = |name: &str| evaluation.find(&Query::new(name)).unwrap_err().kind();
    let kinds = [ErrorKind::NotFound, ErrorKind::Failed, ErrorKind::Targets];
    assert_eq!(["Chime", "Gong", "Bell"].map(kind), kinds);
    assert_eq!(evaluation.project(folder.path()).unwrap_err().kind(), ErrorKind::Setup);
}

#[test]
fn a_run_on_another_thread_ends_at_its_timeout() {
    let (folder, evaluation) = project("while(1)\nendwhile()");
    let evaluation = evaluation.timeout(Duration::from_millis(200));
    let result = std::thread::spawn(move || evaluation.project(folder.path())).join().unwrap();
    assert!(result.unwrap().diagnostics[0].message.contains("timeout"));
}

#[test]
fn the_memory_of_the_program_does_not_count_against_a_run() {
    let ballast = std::hint::black_box(vec![1_u8; 1200 << 20]);
    let folder = tempfile::tempdir().unwrap();
    let code = "cmake_minimum_required(VERSION 3.25)\nproject(App NONE)\nforeach(i RANGE 20000)\nstring(REPEAT x 1000 a)\nendforeach()";
    std::fs::write(folder.path().join("CMakeLists.txt"), code).unwrap();
    assert!(cmk::Evaluation::new().project(folder.path()).unwrap().ok);
    drop(ballast);
}
