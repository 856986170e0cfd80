//! The commands for CTest. Tests are recorded, and never run.

use cmk_interp::{CacheType, Interp, Outcome, Properties, bail, keywords};
use cmk_usage::genex::c_identifier;
use cmk_values::{Set, Value, cat, lexical, list, path};

use super::sources;

pub fn enable_testing(interp: &mut Interp, _: &[Value]) -> Outcome {
    interp.set("CMAKE_TESTING_ENABLED", "1");
    Ok(())
}

keywords! {
    struct Test {
        name: Option<Value> = "NAME",
        command: Vec<Vec<Value>> = "COMMAND",
        configurations: Vec<Value> = "CONFIGURATIONS",
        folder: Option<Value> = "WORKING_DIRECTORY",
        expand_lists: bool = "COMMAND_EXPAND_LISTS",
    }
}

/// Tests that were added without `NAME`; only those may be added again.
#[derive(Default)]
struct Unnamed(Set<Value>);

pub fn add_test(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (mut properties, is_named) =
        (Properties::default(), arguments.first().is_some_and(|it| *it == "NAME"));
    let name = if is_named {
        let (test, rest) = Test::parse(arguments);
        rest.refuse_unknown()?;
        let (Some(name), [command]) = (test.name.filter(|it| !it.is_empty()), &test.command[..])
        else {
            bail!("a test needs a NAME and one COMMAND");
        };
        if command.is_empty() {
            bail!("COMMAND needs a program after it");
        }
        test.folder.into_iter().for_each(|folder| properties.set("WORKING_DIRECTORY", folder));
        name
    } else if let [name, _, ..] = arguments {
        name.clone()
    } else {
        bail!("add_test() takes a name and a command");
    };
    let was_unnamed = !is_named && !interp.state_mut::<Unnamed>().0.insert(name.clone());
    let tests = &mut interp.current_directory_mut().tests;
    if tests.contains_key(&name) && !was_unnamed {
        bail!("this directory has a test named {name} already");
    }
    tests.entry(name).or_insert(properties);
    Ok(())
}

keywords! {
    struct Build {
        config: Option<Value> = "CONFIGURATION",
        jobs: Option<Value> = "PARALLEL_LEVEL",
        target: Option<Value> = "TARGET",
        project: Option<Value> = "PROJECT_NAME",
    }
}

pub fn build_command(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((variable, words)) = arguments.split_first() else {
        bail!("build_command() needs a variable");
    };
    let (options, rest) = Build::parse(words);
    let config =
        options.config.or(interp.env("CMAKE_CONFIG_TYPE").cloned()).filter(|it| !it.is_empty());
    let mut line = cat!(cmk_usage::words::quote(&interp.settings().cmake_command), " --build .");
    for (flag, value) in [
        ("config", config.or(Some("Release".into()))),
        ("parallel", options.jobs),
        ("target", options.target),
    ] {
        value.into_iter().for_each(|value| line.push(cat!(" --", flag, " \"", value, "\"")));
    }
    if words.len() == 1 {
        if interp.get(variable).is_none() {
            interp.define_cache(variable, line, CacheType::String, "Builds the project.", false);
        }
        return Ok(());
    }
    rest.refuse_unknown()?;
    if options.project.is_some() {
        interp.warn_author("PROJECT_NAME has no effect");
    }
    interp.set(variable, line);
    Ok(())
}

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
    let mut head = Value::literal("#include <stdio.h>\n#include <string.h>\n");
    options.include.iter().for_each(|file| head.push(cat!("#include \"", file, "\"\n")));
    let mut body =
        options.function.as_ref().map(|it| cat!("  ", it, "(&argc, &argv);\n")).unwrap_or_default();
    let (before, after) = (
        interp.value("CMAKE_TESTDRIVER_BEFORE_TESTMAIN"),
        interp.value("CMAKE_TESTDRIVER_AFTER_TESTMAIN"),
    );
    for name in tests.iter().map(|file| lexical::with_extension(file, b"", true)) {
        let function = c_identifier(&name);
        let literal = bstr::ByteSlice::replace(name.bytes(), "\\", "/").escape_ascii().to_string();
        head.push(cat!("int ", function, "(int, char*[]);\n"));
        body.push(cat!(
            "  if (argc > 1 && strcmp(argv[1], \"",
            literal,
            "\") == 0) {\n    int result;\n",
            before
        ));
        body.push(cat!(
            "\n    result = ",
            function,
            "(argc - 1, argv + 1);\n",
            after,
            "\n    return result;\n  }\n"
        ));
    }
    cat!(
        head,
        "\nint main(int argc, char* argv[])\n{\n",
        body,
        "  puts(\"Name a test to run.\");\n  return -1;\n}\n"
    )
}
