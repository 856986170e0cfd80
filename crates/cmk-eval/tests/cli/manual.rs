//! The manual is true: its examples print what it shows, and its files and links exist.
//!
//! The `console` blocks of a page run in one shell, from a scratch copy of the examples, with the
//! CMake and the packages of `tools/test-deps`. A line `…` stands for any lines, and the padding
//! between columns does not count.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{Scratch, checkout};

/// Folders of `target/test-deps`, and the paths that the manual shows for them.
const SHOWN_AS: [(&str, &str); 2] =
    [("cmeel.prefix", "/opt/sdk"), ("cmake/data/share/cmake-4.2", "/usr/share/cmake-4.2")];
const SHOWN_CHECKOUT: &str = "/src/cmk-eval";
/// Ends the output of each command.
const SEPARATOR: char = '\u{1e}';

/// Each page's path and text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(checkout("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|page| page.extension().unwrap() == "md");
    let read = |page: PathBuf| (page.clone(), fs::read_to_string(page).unwrap());
    pages.chain([checkout("README.md")]).map(read).collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// Each command of the `console` blocks, with the lines that follow it.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut all: Vec<(_, Vec<_>)> = Vec::new();
    for line in blocks(page).filter(|it| it.0 == "console").flat_map(|it| it.1.lines()) {
        match line.strip_prefix("$ ") {
            Some(command) => all.push((command, Vec::new())),
            None => all.last_mut().expect("a console block starts with a command").1.push(line),
        }
    }
    all
}

/// What each command prints on both streams, with the paths that the manual shows.
fn transcript(commands: &[&str], site: &Path) -> Vec<String> {
    let scratch = Scratch::with(&[]);
    ["examples", "testdata/lessons"].iter().for_each(|folder| scratch.copy(folder, folder));
    let paths = SHOWN_AS.map(|(real, shown)| (site.join(real).display().to_string(), shown));
    let mut script = String::from("exec 2>&1\n");
    for command in commands {
        // The status is kept for an `echo $?` that follows.
        script += &format!("{command}\nstatus=$?; printf {SEPARATOR}; (exit $status)\n");
    }
    let script =
        paths.iter().fold(script, |text, (real, shown)| text.replace(shown, &format!("'{real}'")));
    let own = Path::new(env!("CARGO_BIN_EXE_cmk-eval")).parent().unwrap().display();
    let search =
        format!("{own}:{}/cmake/data/bin:{}", site.display(), std::env::var("PATH").unwrap());
    let printed = scratch.finish(scratch.program("sh").args(["-c", &script]).env("PATH", search));
    let printed = printed.stdout.replace("<here>", SHOWN_CHECKOUT);
    let printed = paths.iter().fold(printed, |text, (real, shown)| text.replace(real, shown));
    printed.split_terminator(SEPARATOR).map(String::from).collect()
}

/// The indent, and the cells of a line.
fn cells(line: &str) -> (usize, Vec<&str>) {
    let cells = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
    (line.len() - line.trim_start().len(), cells.collect())
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["…", rest @ ..], _) => (1..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        ([one, shown @ ..], [other, printed @ ..]) => {
            cells(one) == cells(other) && fits(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

#[test]
fn every_console_example_prints_what_is_shown() {
    assert!(Command::new(checkout("tools/test-deps")).status().unwrap().success());
    let mut count = 0;
    for (page, text) in pages() {
        let (commands, shown): (Vec<_>, Vec<_>) = examples(&text).into_iter().unzip();
        let printed = transcript(&commands, &checkout("target/test-deps"));
        assert_eq!(printed.len(), commands.len(), "{}: {printed:#?}", page.display());
        for ((command, shown), printed) in commands.iter().zip(shown).zip(printed) {
            let printed: Vec<_> = printed.trim_end().lines().collect();
            if !fits(&shown, &printed) {
                assert_eq!(shown.join("\n"), printed.join("\n"), "{}: {command}", page.display());
            }
            count += 1;
        }
    }
    assert!(count > 30, "only {count} examples were found");
}

#[test]
fn each_lesson_has_an_example() {
    let page = fs::read_to_string(checkout("docs/lessons.md")).unwrap();
    for lesson in fs::read_dir(checkout("testdata/lessons")).unwrap() {
        let name = lesson.unwrap().file_name().into_string().unwrap();
        assert!(examples(&page).iter().any(|(command, _)| command.contains(&name)), "{name}");
    }
}

/// Commands that need a reader's own files cannot run, but their options must exist.
#[test]
fn every_other_command_of_the_manual_and_the_help_is_understood() {
    let scratch = Scratch::with(&[]);
    let mut texts = Vec::new();
    for (_, page) in pages() {
        texts.extend(blocks(&page).filter(|it| it.0 == "sh").map(|it| it.1.to_owned()));
    }
    for name in ["", "check", "completions", "doc", "explain", "find", "test", "why"] {
        let words: Vec<_> = ["help", name].into_iter().filter(|word| !word.is_empty()).collect();
        texts.push(scratch.run(&words).stdout.split_once("Examples:").expect(name).1.into());
    }
    let lines = texts.iter().flat_map(|text| text.lines());
    for line in lines.filter_map(|line| line.trim().strip_prefix("cmk-eval ")) {
        let command = line.split("  ").next().unwrap().split(" > ").next().unwrap();
        // The help ends the run, after the words before it are read.
        let run = scratch.run(&command.split(' ').chain(["--help"]).collect::<Vec<_>>());
        assert_ne!(run.status, 2, "{line}\n{}", run.stderr);
    }
}

#[test]
fn the_snippets_are_the_files_of_the_example() {
    let page = fs::read_to_string(checkout("docs/find.md")).unwrap();
    for (language, name) in [("make", "Makefile"), ("meson", "meson.build"), ("rust", "build.rs")] {
        let file = fs::read_to_string(checkout("examples/flags").join(name)).unwrap();
        assert_eq!(blocks(&page).find(|it| it.0 == language).unwrap().1, file);
    }
}

#[test]
fn the_case_that_shows_the_format_passes() {
    let page = fs::read_to_string(checkout("docs/cases.md")).unwrap();
    let (_, case) = blocks(&page).next().unwrap();
    Scratch::with(&[("shown.case", case)]).run(&["test"]).exits(0);
}

/// Whether a page has the heading that a link's `#anchor` names.
fn has_heading(page: &Path, anchor: &str) -> bool {
    let slug = |title: &str| {
        let kept = title.chars().filter(|&it| it.is_alphanumeric() || " -_".contains(it));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    fs::read_to_string(page).unwrap().lines().any(|it| it.starts_with('#') && slug(it) == anchor)
}

#[test]
fn every_page_is_in_the_readme_and_every_link_leads_somewhere() {
    let readme = fs::read_to_string(checkout("README.md")).unwrap();
    for (page, text) in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name}");
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{name}: {link}");
            assert!(anchor.is_empty() || has_heading(&target, anchor), "{name}: {link}");
        }
    }
}
