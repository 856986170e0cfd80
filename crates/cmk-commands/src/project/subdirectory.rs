//! `add_subdirectory`, and its forerunner `subdirs`.

use cmk_interp::Position;
use cmk_interp::{Interp, Outcome, Stop, bail};
use cmk_values::{Value, path};

pub fn add_subdirectory(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((folder, words)) = arguments.split_first() else {
        bail!("add_subdirectory() needs a folder");
    };
    let (switches, rest): (Vec<_>, Vec<_>) =
        words.iter().partition(|word| matches!(word.word(), "EXCLUDE_FROM_ALL" | "SYSTEM"));
    let source_dir = path::collapse(interp.source_dir(), folder);
    if !interp.host().is_folder(&source_dir) {
        bail!("{source_dir} is not a folder");
    }
    let binary_dir = match (&rest[..], path::strip_folder(&source_dir, interp.source_dir())) {
        ([given], _) if !given.is_empty() => path::collapse(interp.binary_dir(), given),
        ([] | [_], Some(below)) => path::collapse(interp.binary_dir(), below),
        ([] | [_], None) => {
            return Err(Stop::error(format!("{source_dir} is outside the current source folder"))
                .with_help("give its build folder as the second argument"));
        }
        _ => bail!("add_subdirectory() takes a source folder and at most one build folder"),
    };
    enter(interp, source_dir, binary_dir, &switches)
}

fn enter(
    interp: &mut Interp,
    source_dir: Value,
    binary_dir: Value,
    switches: &[&Value],
) -> Outcome {
    if interp.stack().deferred_id().is_some() {
        bail!("a deferred call cannot add a subdirectory");
    }
    if let Some(owner) = interp.directory_built_in(&binary_dir).map(|id| interp.directory(id)) {
        bail!("{binary_dir} is already the build folder of {}", owner.source_dir);
    }
    let (parent, is_system) =
        (interp.directory_id(), interp.current_directory().properties.is_on("SYSTEM"));
    let id = interp.new_directory(source_dir.clone(), binary_dir);
    let properties = &mut interp.directory_mut(id).properties;
    switches.iter().for_each(|&switch| properties.set(switch, "TRUE"));
    if is_system {
        properties.set("SYSTEM", "TRUE");
    }
    let marked = &mut interp.state.project.system_includes.of_directory;
    if let Some(folders) = marked.get(&parent).cloned() {
        marked.insert(id, folders);
    }
    if !interp.host().exists(&path::join(&source_dir, "CMakeLists.txt")) {
        bail!("{source_dir} has no CMakeLists.txt");
    }
    interp.run_subdirectory(id)
}

/// CMake runs these when the current directory ends; here each runs at once.
pub fn subdirs(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let mut switches = Vec::new();
    for word in arguments {
        let source_dir = path::collapse(interp.source_dir(), word);
        match word.word() {
            "EXCLUDE_FROM_ALL" => switches.push(word),
            "PREORDER" => {}
            _ if !interp.host().is_folder(&source_dir) => bail!("{source_dir} is not a folder"),
            _ => {
                let below = if path::is_absolute(word) { path::name(word) } else { word };
                enter(interp, source_dir, path::collapse(interp.binary_dir(), below), &switches)?;
            }
        }
    }
    Ok(())
}
