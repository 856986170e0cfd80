//! The `--trace` options.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

fn scripts() -> Scratch {
    Scratch::with(&[
        ("main.cmake", "set(a \"x y\")\ninclude(part.cmake)\n"),
        ("part.cmake", "set(b ${a})\n"),
    ])
}

#[test]
fn commands_are_traced_as_written_or_expanded() {
    let run = scripts().run(&["--trace", "-P", "main.cmake"]).exits(0);
    assert_eq!(
        run.stderr,
        "<here>/main.cmake(1):  set(a x y )\n<here>/main.cmake(2):  include(part.cmake )\n<here>/part.cmake(1):  set(b ${a} )\n"
    );
    let run = scripts().run(&["--trace-expand", "--trace-source=part.cmake", "-P", "main.cmake"]);
    assert_eq!(run.stderr, "<here>/part.cmake(1):  set(b x y )\n");
}

#[test]
fn json_goes_to_a_file() {
    let scratch = scripts();
    scratch
        .run(&["--trace-format=json-v1", "--trace-redirect=trace.json", "-P", "main.cmake"])
        .exits(0);
    let last: serde_json::Value =
        serde_json::from_str(scratch.read("trace.json").lines().last().unwrap()).unwrap();
    assert_eq!(
        (&last["cmd"], &last["frame"], &last["args"][0]),
        (&"set".into(), &2.into(), &"b".into())
    );
}
