//! The names of all the files that a build's link could lead to: through `-l`, through linker
//! scripts such as `libc.so`, and through what shared libraries need.

use std::rc::Rc;

use bstr::ByteSlice;
use cmk_interp::Host;
use cmk_values::{Set, Value, cat, elf, path};

use super::disk::{Files, LARGEST_OWN_FILE};
use super::{MOST_NAMES, Survey};
use crate::build::plan::Plan;
use crate::build::tools::Linker;

const FILE_NAMES: [(&str, &str); 2] = [("lib", ".so"), ("lib", ".a")];
const WINDOWS_FILE_NAMES: [(&str, &str); 7] = [
    ("lib", ".dll.a"),
    ("", ".dll.a"),
    ("lib", ".a"),
    ("", ".lib"),
    ("lib", ".lib"),
    ("lib", ".dll"),
    ("", ".dll"),
];
const LARGEST_SCRIPT: u64 = 64 << 10;

pub fn names(plan: &Plan, files: &mut Files<'_>, survey: &mut Survey) -> Option<Set<Value>> {
    let Some((flags, tools)) = &plan.link else { return Some(Set::default()) };
    let linker = tools.linker.as_ref()?;
    let mut names: Set<_> = flags.files.iter().chain(&linker.files).cloned().collect();
    let libraries = flags.libraries.iter().chain(&linker.libraries);
    names.extend(libraries.flat_map(|library| file_names(library, linker)));

    let places = files.places(&plan.library_folders);
    let (mut followed, mut visited) = (0, Set::default());
    while let Some(name) = names.get_index(followed).cloned() {
        followed += 1;
        for (file, metadata) in files.candidates(&places, &name) {
            if files.folder.holds(&file) {
                survey.needs_its_folder |= metadata.size > LARGEST_OWN_FILE;
                survey.own_files.insert(file.clone());
            }
            if metadata.is_special || names.len() > MOST_NAMES {
                return None;
            }
            let folder = files.metadata(&path::parent(&file).into())?;
            if !visited.insert([metadata.identity, folder.identity]) {
                continue;
            }

            let host = files.host_for(&file);
            let known = &mut files.disk.needs;
            if known.get(&file).is_none_or(|(then, _)| *then != metadata) {
                known.insert(file.clone(), (metadata, needs(host, &file, metadata.size)));
            }
            for need in known[&file].1.as_ref()?.iter() {
                match need.bytes() {
                    [b'-', b'l', library @ ..] => names.extend(file_names(library, linker)),
                    [b'/', ..] => names.extend([need.clone(), cat!(linker.sysroot, need)]),
                    _ => names.extend([need.clone()]),
                }
            }
        }
    }
    Some(names)
}

/// What `-l<library>` looks for.
fn file_names(library: &[u8], linker: &Linker) -> Vec<Value> {
    let forms = if linker.is_for_windows { &WINDOWS_FILE_NAMES[..] } else { &FILE_NAMES };
    match library.strip_prefix(b":") {
        Some(name) => vec![name.into()],
        None => forms.iter().map(|(start, end)| cat!(start, library, end)).collect(),
    }
}

/// The files and the `-l` words that a file makes the linker look for. `None` if that is unknown.
fn needs(host: &dyn Host, file: &Value, size: u64) -> Option<Rc<[Value]>> {
    let start = host.read_part(file, 0, 8).ok()?;
    let needs = match start.bytes() {
        [0x7F, b'E', b'L', b'F', ..] => of_elf(host, file, size)?,
        b"!<thin>\n" => return None,
        // An archive, a library of Windows, and objects for its x86 processors.
        b"!<arch>\n" | [b'M', b'Z', ..] | [0x64, 0x86, ..] | [0x4C, 0x01, ..] => Vec::new(),
        _ if size <= LARGEST_SCRIPT => of_script(&host.read(file).ok()?, path::parent(file))?,
        _ => return None,
    };
    Some(needs.into())
}

fn of_elf(host: &dyn Host, file: &Value, size: u64) -> Option<Vec<Value>> {
    let read = |offset, length| host.read_part(file, offset, length).ok();
    let elf::Needs { libraries, run_paths } = elf::needs(size, &read)?;
    let mut needs = libraries.clone();
    for folder in run_paths.iter().flat_map(|list| list.split_str(":")) {
        for origin in [file.clone(), host.real_path(file).ok()?] {
            let origin = path::parent(&origin);
            let folder = folder.replace("$ORIGIN", origin).replace("${ORIGIN}", origin);
            if folder.contains(&b'$') {
                return None;
            }
            needs.extend(libraries.iter().map(|library| path::join(&folder, library)));
        }
    }
    Some(needs)
}

/// Any word of a script that could be a file is taken for one.
fn of_script(text: &[u8], folder: &[u8]) -> Option<Vec<Value>> {
    let unknown = ["\0", "SEARCH_DIR", "INCLUDE", "OUTPUT(", "\"", "=/", "$SYSROOT"];
    let after_comments = text.split_str("*/");
    let code = after_comments.filter_map(|piece| piece.split_str("/*").next());
    let code = bstr::join(" ", code);
    if unknown.iter().any(|word| code.contains_str(word)) {
        return None;
    }

    let mut needs = Vec::new();
    for word in code.fields_with(|it| it.is_whitespace() || "(),;".contains(it)) {
        needs.push(word.into());
        if !word.starts_with(b"-l") {
            needs.push(path::under(folder, word));
        }
    }
    Some(needs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_names_files_and_libraries() {
        let needs = of_script(b"/* A \"note\" */ GROUP ( /lib/a.so,b.a -lc )", b"/here").unwrap();
        for name in ["/lib/a.so", "b.a", "/here/b.a", "-lc"] {
            assert!(needs.contains(&name.into()), "{name}");
        }
        assert_eq!(of_script(b"SEARCH_DIR(/x) INPUT(a)", b"/"), None);
    }
}
