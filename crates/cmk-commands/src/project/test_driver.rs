//! `create_test_sourcelist`.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_usage::genex::c_identifier;
use cmk_usage::template::fill;
use cmk_values::{Value, cat, lexical, list, path};

use super::sources;

const PROGRAM: &str = r#"#include <stdio.h>
#include <string.h>
@HEAD@
int main(int argc, char* argv[])
{
@BODY@  puts("Name a test to run.");
  return -1;
}
"#;

const CALL: &str = r#"  if (argc > 1 && strcmp(argv[1], "@NAME@") == 0) {
    int result;
@BEFORE@
    result = @FUNCTION@(argc - 1, argv + 1);
@AFTER@
    return result;
  }
"#;

keywords! {
    struct Driver {
        include: Option<Value> = "EXTRA_INCLUDE",
        function: Option<Value> = "FUNCTION",
    }
}

pub fn create_test_sourcelist(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = Driver::parse(arguments);
    rest.refuse_missing()?;
    let ([variable, driver, tests @ ..], 3..) = (&rest.unknown[..], arguments.len()) else {
        bail!("create_test_sourcelist() takes a variable, the driver's file and the tests' files");
    };
    if lexical::split_extension(driver, false).1.len() < 2 {
        bail!("the driver's file {driver} needs an extension");
    }
    let driver = path::collapse(interp.binary_dir(), driver);
    if let Err(error) = interp.host().write(&driver, &driver_source(interp, tests, &options)) {
        bail!("cannot write {driver}: {error}");
    }
    let files: Vec<_> = [&driver].into_iter().chain(tests).collect();
    for file in &files {
        sources::declare(interp, interp.directory_id(), file).set("ABSTRACT", "0");
    }
    interp.set(variable, list::join(files));
    Ok(())
}

/// A program that runs the test named by its first argument.
fn driver_source(interp: &Interp, tests: &[Value], options: &Driver) -> Value {
    let (mut declarations, mut calls) = (Value::new(), Value::new());
    for name in tests.iter().map(|file| lexical::with_extension(file, b"", true)) {
        let function = c_identifier(&name);
        let literal = name.replace("\\", "/").escape_ascii().to_string();
        declarations.push(cat!("int ", function, "(int, char*[]);\n"));
        calls.push(fill(
            CALL,
            &[
                ("NAME", literal.as_bytes()),
                ("FUNCTION", &function),
                ("BEFORE", &interp.value("CMAKE_TESTDRIVER_BEFORE_TESTMAIN")),
                ("AFTER", &interp.value("CMAKE_TESTDRIVER_AFTER_TESTMAIN")),
            ],
        ));
    }
    let include = options.include.as_ref().map(|file| cat!("#include \"", file, "\"\n"));
    let first = options.function.as_ref().map(|name| cat!("  ", name, "(&argc, &argv);\n"));
    let (head, body) =
        (cat!(include.unwrap_or_default(), declarations), cat!(first.unwrap_or_default(), calls));
    fill(PROGRAM, &[("HEAD", &head), ("BODY", &body)])
}
