//! Laws of the parser, on seeded random input.

use cmk_syntax::{Delimiter, decode, parse};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The text inside the delimiters, the delimiter, and the whole as written.
fn argument() -> impl Strategy<Value = (String, Delimiter, String)> {
    let of = |options: &'static [&str], count| {
        prop::collection::vec(prop::sample::select(options), count).prop_map(|parts| parts.concat())
    };
    prop_oneof![
        of(&["a", "=", "${b}", "\\;", "$(c)", "-D\"x y\"", "é"], 1..4).prop_map(|it| (
            it.clone(),
            Delimiter::Unquoted,
            it
        )),
        of(&["a", " ", "\n", "\\\"", "#", ")"], 0..4).prop_map(|it| (
            it.clone(),
            Delimiter::Quoted,
            format!("\"{it}\"")
        )),
        of(&["a", "]]", "\"", "\\", "x\n"], 0..4).prop_map(|it| (
            it.clone(),
            Delimiter::Bracket,
            format!("[=[{it}]=]")
        )),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn written_arguments_come_back(arguments in prop::collection::vec(argument(), 0..5), gap in prop::sample::select(&[" ", "\n", " # (\n", " #[[x]] "][..])) {
        let written: Vec<_> = arguments.iter().map(|it| it.2.as_str()).collect();
        let source = format!("\n  call ({})  # done\nnext()", written.join(gap));
        let tree = parse(source.as_bytes()).unwrap();
        let read = tree.commands[0].arguments(source.as_bytes()).map(|it| (&source[it.span.range()], it.delimiter));
        prop_assert_eq!(read.collect::<Vec<_>>(), arguments.iter().map(|it| (it.0.as_str(), it.1)).collect::<Vec<_>>());
        prop_assert_eq!(tree.commands[1].line as usize, source.lines().count());
        let windows = source.replace('\n', "\r\n");
        prop_assert_eq!(decode(windows.as_bytes()).text, source.as_bytes());
    }

    #[test]
    fn any_bytes_give_spans_inside_the_source(source in prop::collection::vec(prop::sample::select(&b"aa(())\"[]=#\\ \n\0\xff"[..]), 0..24)) {
        let spans = match parse(&source) {
            Ok(tree) => tree.commands.iter().flat_map(|it| it.arguments(&source)).map(|it| it.span).chain(tree.commands.iter().map(|it| it.span)).collect(),
            Err(error) => vec![error.span],
        };
        prop_assert!(spans.iter().all(|span| source.get(span.range()).is_some()));
    }
}
