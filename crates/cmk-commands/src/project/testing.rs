//! The commands for CTest. Tests are recorded, and never run.

use cmk_interp::state::Occasion;
use cmk_interp::{CacheType, Interp, Outcome, Properties, bail, keywords};
use cmk_values::{Value, cat};

pub fn enable_testing(interp: &mut Interp, _: &[Value]) -> Outcome {
    interp.set("CMAKE_TESTING_ENABLED", "1");
    Ok(())
}

keywords! {
    struct Test {
        command: Vec<Vec<Value>> = "COMMAND",
        configurations: Vec<Vec<Value>> = "CONFIGURATIONS",
        folder: Option<Value> = "WORKING_DIRECTORY",
        expand_lists: bool = "COMMAND_EXPAND_LISTS",
    }
}

pub fn add_test(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (mut properties, is_named) =
        (Properties::default(), arguments.first().is_some_and(|it| *it == "NAME"));
    let name = if is_named {
        let (test, rest) = Test::parse(&arguments[1..]);
        let ([name], [command], ..=1) =
            (&rest.unknown[..], &test.command[..], test.configurations.len())
        else {
            bail!("a test takes a NAME, one COMMAND, and at most one list of CONFIGURATIONS");
        };
        if name.is_empty() {
            bail!("the NAME of a test cannot be empty");
        }
        if command.is_empty() {
            bail!("COMMAND needs a program after it");
        }
        test.folder.into_iter().for_each(|folder| properties.set("WORKING_DIRECTORY", folder));
        name.clone()
    } else if let [name, _, ..] = arguments {
        name.clone()
    } else {
        bail!("add_test() takes a name and a command");
    };
    let was_unnamed = !is_named && !interp.state.first_time(Occasion::UnnamedTest(name.clone()));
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
    let mut line = cat!(
        cmk_values::shell::quote_native(&cmk_values::path::native(
            &interp.settings().cmake_command
        )),
        " --build ."
    );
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
