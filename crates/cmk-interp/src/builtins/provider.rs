//! `cmake_language(SET_DEPENDENCY_PROVIDER)`.

use cmk_values::Value;

use crate::{Interp, Outcome};

/// FetchContent reads its provider from this global property.
const FOR_FETCH_CONTENT: &str = "__FETCHCONTENT_MAKEAVAILABLE_SERIAL_PROVIDER";

keywords! {
    struct Options {
        methods: Vec<Value> = "SUPPORTED_METHODS",
    }
}

pub fn set(words: &[Value], interp: &mut Interp) -> Outcome {
    if !interp.state.packages.provider.may_be_set {
        bail!(
            "a dependency provider can be set only in a file that CMAKE_PROJECT_TOP_LEVEL_INCLUDES names"
        );
    }
    let (Options { methods }, mut rest) = Options::parse(words);
    let command = if rest.unknown.is_empty() { Value::new() } else { rest.unknown.remove(0) };
    rest.refuse_unknown()?;
    match (command.is_empty(), methods.is_empty()) {
        (true, false) => bail!("SUPPORTED_METHODS needs the provider's command before it"),
        (false, _) if !interp.has_command(&command) => {
            bail!("the provider `{command}` is not defined")
        }
        (false, true) => bail!("name at least one method after SUPPORTED_METHODS"),
        _ => {}
    }
    let (mut find_package, mut fetch_content) = (None, Value::new());
    for method in &methods {
        match method.word() {
            "FIND_PACKAGE" => find_package = Some(command.clone()),
            "FETCHCONTENT_MAKEAVAILABLE_SERIAL" => fetch_content = command.clone(),
            _ => bail!("`{method}` is neither FIND_PACKAGE nor FETCHCONTENT_MAKEAVAILABLE_SERIAL"),
        }
    }
    interp.state.packages.provider.for_find_package = find_package;
    interp.global_properties_mut().set(FOR_FETCH_CONTENT, fetch_content);
    Ok(())
}
