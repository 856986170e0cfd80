//! The manual's examples print what it says they print.

use std::fs;
use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{Scratch, checkout};

/// Each command of a page's `console` blocks, with what follows it.
fn examples(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(checkout(page)).unwrap();
    let blocks = text
        .split("```console\n")
        .skip(1)
        .map(|rest| format!("\n{}", rest.split("```").next().unwrap()));
    let commands = |block: String| -> Vec<_> {
        let parts =
            block.split("\n$ ").skip(1).map(|part| part.split_once('\n').unwrap_or((part, "")));
        parts.map(|(command, output)| (command.into(), output.into())).collect()
    };
    blocks.flat_map(commands).collect()
}

/// Examples on the machine's own packages cannot be held to their output; these need none.
#[test]
fn examples_on_the_checkout_are_true() {
    let own: Vec<_> = ["README.md", "docs/usage.md"]
        .into_iter()
        .flat_map(examples)
        .filter(|it| it.0.contains("examples/"))
        .collect();
    assert_eq!(own.len(), 4);
    let folder = Path::new(env!("CARGO_BIN_EXE_cmk-eval")).parent().unwrap();
    for (line, shown) in own {
        let (scratch, mut command) = (Scratch::with(&[]), Command::new("sh"));
        command
            .args(["-c", &line])
            .current_dir(checkout("."))
            .env("CMK_CMAKE_ROOT", "none")
            .env("XDG_CACHE_HOME", scratch.path("cache"));
        command.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        let printed = scratch
            .finish(&mut command)
            .stdout
            .replace(checkout(".").to_str().unwrap(), "/src/cmk-eval");
        assert_eq!(shown.trim_end(), printed.trim_end(), "{line}");
    }
}

#[test]
fn every_page_is_in_the_readme_and_every_link_leads_somewhere() {
    let readme = fs::read_to_string(checkout("README.md")).unwrap();
    let pages = fs::read_dir(checkout("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in
        pages.filter(|page| page.extension().unwrap() == "md").chain([checkout("README.md")])
    {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name}");
        for rest in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(
                target.contains("://") || page.parent().unwrap().join(target).exists(),
                "{name}: {target}"
            );
        }
    }
}

#[test]
fn each_sub_command_has_examples_in_its_help() {
    for name in ["", "check", "completions", "doc", "explain", "find", "test", "why"] {
        let words: Vec<_> = [name, "--help"].into_iter().filter(|word| !word.is_empty()).collect();
        Scratch::with(&[]).run(&words).exits(0).prints("Examples:");
    }
}
