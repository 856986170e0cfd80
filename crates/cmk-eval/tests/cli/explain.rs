//! `explain`, and the lessons of the manual.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, checkout};

/// Each `console` block of the lessons is a command and all that it prints.
#[test]
fn the_lessons_print_what_the_manual_shows() {
    let manual = std::fs::read_to_string(checkout("docs/lessons.md")).unwrap();
    let (scratch, mut covered) = (Scratch::with(&[]), std::collections::BTreeSet::new());
    for block in manual.split("```console\n$ cmk-eval ").skip(1) {
        let (line, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
        let words: Vec<_> = line.split(' ').map(|word| word.trim_matches('\'')).collect();
        let run = scratch.finish(scratch.command(&words).current_dir(checkout("testdata/lessons")));
        assert_eq!(shown, run.stderr + &run.stdout, "{line}");
        covered.extend(
            words
                .into_iter()
                .filter(|word| word.starts_with(char::is_numeric) && word.contains('-')),
        );
    }
    assert_eq!(covered.len(), std::fs::read_dir(checkout("testdata/lessons")).unwrap().count());
}

fn nested() -> Scratch {
    let scratch = Scratch::project(
        "function(outer)\nset(kept 1 PARENT_SCOPE)\nset(local 1)\nfind_package(Gear PATHS .)\nendfunction()\nouter()\nfind_package(Threads QUIET)",
    );
    scratch.write("GearConfig.cmake", "set(from_gear 1)");
    scratch
}

#[test]
fn json_tells_scopes_and_what_survived_them() {
    let json = nested().run(&["explain", "--format", "json"]).json();
    let children = json["tree"][0]["children"].as_array().unwrap();
    let scope = &children.iter().find(|node| node["kind"] == "function").unwrap()["scope"];
    assert_eq!(
        (&json["schema"], &scope["variables"], &scope["policies"]),
        (&1.into(), &true.into(), &false.into())
    );
    assert_eq!(scope["survived"], serde_json::json!(["kept"]));
    assert_eq!(
        (&scope["dropped"][0], &scope["dropped"][1]),
        (&"local".into(), &"from_gear".into())
    );
}

#[test]
fn options_select_a_depth_a_variable_or_a_package() {
    let scratch = nested();
    let shown = |options: &[&str]| scratch.run(&[&["explain"], options].concat()).stdout;
    assert!(
        shown(&[])
            .contains("FindThreads.cmake  [Find module: caller's variables, own policies; folded]")
    );
    assert!(!shown(&["--all"]).contains("folded"));
    let shallow = shown(&["--depth", "1"]);
    assert!(shallow.contains("function outer()") && !shallow.contains("find_package(Gear)"));
    let variable = shown(&["--var", "from_*"]);
    assert!(
        variable.contains("from_gear = 1")
            && !variable.contains("local")
            && !variable.contains("Threads")
    );
    let package = shown(&["--package", "Gear"]);
    assert!(
        package.contains("from_gear = 1")
            && !package.contains("kept")
            && !package.contains("Threads")
    );
}

#[test]
fn deep_recursion_is_folded() {
    let scratch = Scratch::project("function(f)\nf()\nendfunction()\nf()");
    scratch.run(&["explain"]).exits(1).prints("folded");
}

#[test]
fn a_page_never_takes_the_place_of_a_listfile_or_stays_half_written() {
    let scratch = Scratch::project("");
    scratch.run(&["explain", "--html", "CMakeLists.txt"]).exits(1).complains("is a listfile");
    scratch.write("taken/file", "");
    scratch.run(&["explain", "--html", "taken"]).exits(1).complains("cannot write taken");
    assert!(
        scratch.read("CMakeLists.txt").contains("project(") && !scratch.path("taken.tmp").exists()
    );
}
