//! `cmk-eval explain`.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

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
    assert!(scratch.read("CMakeLists.txt").contains("project("));
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn a_page_goes_through_a_link_and_into_a_pipe() {
    let scratch = Scratch::project("");
    scratch.write("kept/run.html", "old");
    std::os::unix::fs::symlink("kept/run.html", scratch.path("link.html")).unwrap();
    scratch.run(&["explain", "--html", "link.html"]).exits(0);
    assert!(scratch.read("kept/run.html").starts_with("<!doctype html>"));
    scratch.run(&["explain", "--html", "/dev/fd/1"]).exits(0).prints("<!doctype html>");
}
