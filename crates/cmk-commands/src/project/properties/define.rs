//! `define_property`.

use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_usage::property::{Definition, Owner};
use cmk_values::{Value, list};

keywords! {
    struct Options {
        name: Option<Value> = "PROPERTY",
        inherited: bool = "INHERITED",
        brief: Vec<Value> = "BRIEF_DOCS",
        full: Vec<Value> = "FULL_DOCS",
        initialize_from: Option<Value> = "INITIALIZE_FROM_VARIABLE",
    }
}

pub fn define_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((scope, words)) = arguments.split_first() else {
        bail!("define_property() takes a scope and a PROPERTY");
    };
    let owner = match scope.word() {
        "CACHED_VARIABLE" => Owner::Cache,
        "CACHE" | "INSTALL" => bail!("properties cannot be defined for the scope {scope}"),
        _ => super::owner::parse(scope)?,
    };
    let (options, mut rest) = Options::parse(words);
    rest.without_value.retain(|keyword| !keyword.ends_with(b"_DOCS"));
    rest.refuse_all()?;
    let Some(name) = options.name.filter(|name| !name.is_empty()) else {
        bail!("the property has no name: give it after PROPERTY");
    };
    let initialize_from = options.initialize_from.filter(|variable| !variable.is_empty());
    if let Some(variable) = &initialize_from {
        if owner != Owner::Target {
            bail!("INITIALIZE_FROM_VARIABLE is only for TARGET properties");
        }
        if !variable.ends_with(&name) {
            bail!("the variable {variable} must end in the property's name, {name}");
        }
        if !name.contains(&b'_') {
            bail!("a property that a variable initializes needs a `_` in its name, unlike {name}");
        }
        if variable.starts_with(b"CMAKE_") || variable.starts_with(b"_CMAKE_") {
            bail!("the name {variable} is reserved for CMake's own variables");
        }
    }
    interp.state.project.definitions.entry((owner, name)).or_insert(Definition {
        inherited: options.inherited,
        brief: list::join_with(options.brief, b""),
        full: list::join_with(options.full, b""),
        initialize_from,
    });
    Ok(())
}
