//! `file(GLOB)` and `file(GLOB_RECURSE)`.

use cmk_interp::host::FileKind;
use cmk_interp::{Host, Interp, Mode, Outcome, Policy, bail, fatal};
use cmk_values::{Set, Value, cat, glob, list, path, truth};

use crate::scripting::paths;

pub fn flat(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    run(interp, arguments, false)
}

pub fn recursive(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    run(interp, arguments, true)
}

/// Options count only for the patterns after them.
fn run(interp: &mut Interp, arguments: &[Value], recurse: bool) -> Outcome {
    let host = interp.host().clone();
    let mut search = Search {
        host: &*host,
        recurse,
        list_folders: !recurse,
        follow_links: !interp.is_new(Policy::GLOB_SKIPS_LINKS),
        found: Vec::new(),
        entered: Vec::new(),
        cycles: Vec::new(),
    };
    let (mut words, mut base, mut files) = (&arguments[1..], None, Vec::new());
    let mut watched = false;
    while let Some(word) = words.split_off_first() {
        match word.word() {
            "LIST_DIRECTORIES" => {
                search.list_folders = match words.split_off_first() {
                    Some(value) if truth::is_on(value) || truth::is_off(value) => {
                        truth::is_on(value)
                    }
                    _ => bail!("LIST_DIRECTORIES needs a boolean after it"),
                };
                continue;
            }
            "FOLLOW_SYMLINKS" => search.follow_links = true,
            "RELATIVE" => base = words.split_off_first().filter(|base| !base.is_empty()),
            "CONFIGURE_DEPENDS" if interp.settings().mode == Mode::Script => {
                fatal!("CONFIGURE_DEPENDS needs a project, and this is a script")
            }
            "CONFIGURE_DEPENDS" => {
                if !files.is_empty() {
                    interp
                        .warn_author("CONFIGURE_DEPENDS does not count for the patterns before it");
                }
                watched = true;
            }
            _ => {
                let pattern = paths::in_source(interp, word);
                search.expand(&pattern);
                if watched {
                    watch(interp, pattern, &search)?;
                }
                files.extend(search.found.drain(..).map(|file| match base {
                    Some(base) if path::is_absolute(base) => super::path_forms::way(base, &file),
                    Some(_) => Value::new(),
                    None => file,
                }));
                continue;
            }
        }
        if words.is_empty() && (recurse || word != "FOLLOW_SYMLINKS") {
            bail!("a pattern must follow {word}");
        }
    }
    for folder in search.cycles {
        interp.warn_author(format!(
            "the link \"{folder}\" leads in a circle, and is not followed again"
        ));
    }
    files.sort_unstable();
    files.dedup();
    interp.set(&arguments[0], list::join(files));
    Ok(())
}

fn watch(interp: &mut Interp, pattern: Value, search: &Search<'_>) -> Outcome {
    let key = (pattern.clone(), [search.recurse, search.list_folders, search.follow_links]);
    let found: Set<_> = search.found.iter().cloned().collect();
    if interp
        .state
        .scripting
        .watched_globs
        .insert(key, found.clone())
        .is_some_and(|before| before != found)
    {
        bail!(
            "\"{pattern}\" matched other files earlier in this run, so CONFIGURE_DEPENDS cannot watch it"
        );
    }
    Ok(())
}

fn matches(pattern: &[u8], name: &Value) -> bool {
    match cfg!(windows) {
        true => glob::matches(&pattern.to_ascii_lowercase(), &name.lower()),
        false => glob::matches(pattern, name),
    }
}

struct Search<'a> {
    host: &'a dyn Host,
    recurse: bool,
    list_folders: bool,
    follow_links: bool,
    found: Vec<Value>,
    /// The real paths of the folders whose links are being followed.
    entered: Vec<Value>,
    cycles: Vec<Value>,
}

impl Search<'_> {
    fn expand(&mut self, pattern: &[u8]) {
        // The folders before the first wildcard are taken as written.
        let literal =
            pattern.iter().position(|&it| glob::is_pattern(&[it])).unwrap_or(pattern.len());
        let start = pattern[..literal].iter().rposition(|&it| it == b'/').map_or(0, |it| it + 1);
        let parts = pattern[start..].split(|&byte| byte == b'/').filter(|part| !part.is_empty());
        self.descend(&pattern[..start], &parts.collect::<Vec<_>>());
    }

    fn descend(&mut self, folder: &[u8], parts: &[&[u8]]) {
        let Some((&part, deeper)) = parts.split_first() else { return };
        if deeper.is_empty() && self.recurse {
            return self.walk(folder, part);
        }
        for name in self.host.list(folder).unwrap_or_default() {
            if !matches(part, &name) {
                continue;
            }
            let file = path::join(folder, name);
            if !deeper.is_empty() {
                self.descend(&cat!(file, "/"), deeper);
            } else if self.list_folders || !self.host.is_folder(&file) {
                self.found.push(file);
            }
        }
    }

    fn walk(&mut self, folder: &[u8], pattern: &[u8]) {
        for name in self.host.list(folder).unwrap_or_default() {
            let file = path::join(folder, &name);
            match self.host.link_metadata(&file).map(|metadata| metadata.kind) {
                Ok(FileKind::Folder) => self.enter(file, pattern),
                Ok(FileKind::Symlink) if self.follow_links && self.host.is_folder(&file) => {
                    let real = self.host.real_path(folder).unwrap_or_default();
                    if self.entered.contains(&real) {
                        self.cycles.push(file);
                    } else {
                        self.entered.push(real);
                        self.enter(file, pattern);
                        self.entered.pop();
                    }
                }
                _ if matches(pattern, &name) => self.found.push(file),
                _ => {}
            }
        }
    }

    /// Folders are listed whether or not they match.
    fn enter(&mut self, folder: Value, pattern: &[u8]) {
        self.walk(&folder, pattern);
        self.found.extend(self.list_folders.then_some(folder));
    }
}
