//! `cmk-eval -E`. What the tools share with CMake's is tested by cases.

use crate::support::Scratch;

#[test]
fn a_tool_gets_its_words_untouched() {
    Scratch::with(&[])
        .run(&["--like-cmake", "-E", "echo", "--help", "-P"])
        .exits(0)
        .prints("--help -P\n");
}

#[test]
fn an_unknown_tool_is_named() {
    Scratch::with(&[])
        .run(&["-E", "cmake_link_script"])
        .exits(1)
        .complains("no tool `cmake_link_script`");
}

#[test]
fn an_archive_cannot_write_through_a_link() {
    let scratch =
        Scratch::with(&[("source/door/file", "text"), ("outside/keep", ""), ("inside/keep", "")]);
    std::os::unix::fs::symlink("../outside", scratch.path("inside/door")).unwrap();
    let tar = |folder: &str, words: &[&str]| {
        scratch.finish(
            scratch.command(&[&["-E", "tar"], words].concat()).current_dir(scratch.path(folder)),
        )
    };
    tar("source", &["cf", "../packed.tar", "door/file"]).exits(0);
    tar("inside", &["xf", "../packed.tar"])
        .exits(1)
        .complains("would land outside the destination");
    assert!(!scratch.path("outside/file").exists());
}

#[test]
fn a_download_says_what_to_do_instead() {
    Scratch::with(&[("get.cmake", "file(DOWNLOAD https://example.invalid/a a)\n")])
        .run(&["-P", "get.cmake"])
        .exits(1)
        .complains("does not download");
}
