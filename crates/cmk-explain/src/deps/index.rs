//! The machine's own index of which package holds which file. It is read offline.

use bstr::ByteSlice;
use cmk_host::{Channel, Exit, Finished, Host, Process};
use cmk_values::{Map, Value, cat, list, path};
use serde::Serialize;

/// `apt-file` exits so when it has no index yet.
const APT_FILE_IS_EMPTY: i32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Manager {
    Apt,
    Dnf,
    Pacman,
}

/// A file, and the package that holds it.
pub type Holding = (Value, Value);

pub struct Index<'a> {
    host: &'a dyn Host,
    pub manager: Manager,
}

pub fn is_on_path(host: &dyn Host, program: &str) -> bool {
    let search = host.environment().swap_remove(&b"PATH"[..]).unwrap_or_default();
    host.path_style().split(&search).any(|folder| host.program_in(folder, program).is_some())
}

impl<'a> Index<'a> {
    /// An error says how to get an index.
    pub fn of(host: &'a dyn Host) -> Result<Self, String> {
        let known =
            [("apt-file", Manager::Apt), ("dnf", Manager::Dnf), ("pacman", Manager::Pacman)];
        match known.into_iter().find(|(program, _)| is_on_path(host, program)) {
            Some((_, manager)) => Ok(Self { host, manager }),
            None if is_on_path(host, "apt-get") => Err(advice("apt-get install apt-file && apt-file update")),
            None if cfg!(windows) => Err("Install the packages that hold the missing files, as with vcpkg, Conan or conda, and name their prefix in CMAKE_PREFIX_PATH.".into()),
            None => Err("No index of packages was found: cmk-eval asks apt-file, dnf or pacman. Install the packages that hold the missing files.".into()),
        }
    }

    pub fn install_command(&self) -> &'static str {
        match self.manager {
            Manager::Apt => "apt-get install",
            Manager::Dnf => "dnf install",
            Manager::Pacman => "pacman -S --needed",
        }
    }

    fn ask(&self, command: &str, words: impl IntoIterator<Item = Value>) -> Finished {
        let mut environment = self.host.environment();
        environment.insert("LC_ALL".into(), "C".into());
        let pipeline = vec![command.split(' ').map(Value::from).chain(words).collect()];
        self.host.run(&Process {
            pipeline,
            environment,
            folder: self.host.working_dir(),
            input: Channel::Captured,
            ..Process::default()
        })
    }

    /// The files whose paths have one of `names` in them, asked for in one go.
    pub fn holdings(&self, names: &[&Value]) -> Result<Vec<Holding>, String> {
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let ends =
            names.iter().map(|name| path::join(b"/", name.strip_prefix(b"/").unwrap_or(name)));
        match self.manager {
            Manager::Apt => {
                let cannot = |error| format!("The index cannot be asked: {error}.");
                let folder = self.host.temporary_folder("cmk-eval-").map_err(cannot)?;
                let file = path::join(&folder.path, "patterns");
                self.host
                    .write(&file, &cat!(list::join_with(ends, b"\n"), "\n"))
                    .map_err(cannot)?;
                let answer = self.ask("apt-file --from-file search", [file]);
                let is_empty = answer.exits == [Exit::Code(APT_FILE_IS_EMPTY)];
                if is_empty {
                    Err(advice("apt-file update"))
                } else {
                    Ok(read_apt_file(&answer.output))
                }
            }
            Manager::Dnf => {
                let answer =
                    self.ask("dnf --cacheonly --quiet provides", ends.map(|end| cat!("*", end)));
                let holdings = read_dnf(&answer.output);
                if holdings.is_empty() && !answer.succeeded() {
                    Err(advice("dnf makecache --setopt=optional_metadata_types=filelists"))
                } else {
                    Ok(holdings)
                }
            }
            Manager::Pacman => {
                let answer = self.ask(
                    "pacman --files --machinereadable --",
                    names.iter().map(|it| path::name(it).into()),
                );
                let holdings = read_pacman(&answer.output);
                if holdings.is_empty() && !answer.error.is_empty() {
                    Err(advice("pacman -Fy"))
                } else {
                    Ok(holdings)
                }
            }
        }
    }

    /// For each package, the version of its software that would be installed, and whether it is already.
    pub fn offers(&self, packages: &[Value]) -> Map<Value, (Value, bool)> {
        match self.manager {
            Manager::Apt if !packages.is_empty() => {
                read_apt_policy(&self.ask("apt-cache policy --", packages.iter().cloned()).output)
            }
            _ => Map::default(),
        }
    }
}

fn advice(command: &str) -> String {
    format!("To be told which packages hold the missing files, run as root: {command}")
}

/// Lines of `package: /path`.
fn read_apt_file(output: &[u8]) -> Vec<Holding> {
    output
        .lines()
        .filter_map(|line| line.split_once_str(": "))
        .map(|(package, file)| (file.into(), package.into()))
        .collect()
}

/// Blocks that start with `name-version-release.arch : summary`, and have `Filename : /path` lines.
fn read_dnf(output: &[u8]) -> Vec<Holding> {
    let (mut holdings, mut package) = (Vec::new(), Value::new());
    for (key, value) in output.lines().filter_map(|line| line.split_once_str(" : ")) {
        match (key.trim_ascii(), key.trim_ascii().rsplitn_str(3, "-").nth(2)) {
            (b"Filename", _) => holdings.push((value.trim_ascii().into(), package.clone())),
            (_, Some(name)) => package = name.into(),
            _ => {}
        }
    }
    holdings
}

/// Lines of repository, package, version and path, with a NUL between them.
fn read_pacman(output: &[u8]) -> Vec<Holding> {
    let holding = |line: &[u8]| match line.split_str("\0").collect::<Vec<_>>()[..] {
        [_, package, _, file] => Some((path::join(b"/", file), package.into())),
        _ => None,
    };
    output.lines().filter_map(holding).collect()
}

fn read_apt_policy(output: &[u8]) -> Map<Value, (Value, bool)> {
    let (mut offers, mut package, mut installed) = (Map::default(), &b""[..], &b""[..]);
    for line in output.lines() {
        match line.trim_ascii().split_once_str(": ") {
            Some((b"Installed", version)) => installed = version,
            Some((b"Candidate", version)) => {
                _ = offers.insert(package.into(), (upstream_version(version), version == installed))
            }
            _ if !line.starts_with(b" ") => package = line.strip_suffix(b":").unwrap_or(line),
            _ => {}
        }
    }
    offers
}

/// `1:2.3.1+dfsg-4` is 2.3.1.
fn upstream_version(version: &[u8]) -> Value {
    let version = version.split_once_str(":").map_or(version, |(_, rest)| rest);
    version[..version.find_not_byteset("0123456789.").unwrap_or(version.len())]
        .trim_end_with(|c| c == '.')
        .into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_index_is_read() {
        let zlib = |package: &str| vec![(Value::from("/usr/include/zlib.h"), Value::from(package))];
        assert_eq!(read_apt_file(b"zlib1g-dev: /usr/include/zlib.h\n"), zlib("zlib1g-dev"));
        let dnf = b"zlib-ng-devel-2.1.7-3.fc41.x86_64 : Headers\nRepo        : fedora\nMatched from:\nFilename    : /usr/include/zlib.h\n";
        assert_eq!(read_dnf(dnf), zlib("zlib-ng-devel"));
        assert_eq!(read_pacman(b"core\0zlib\x001:1.3.1-2\0usr/include/zlib.h\n"), zlib("zlib"));
        let policy = read_apt_policy(
            b"zlib1g-dev:\n  Installed: (none)\n  Candidate: 1:1.2.13.dfsg-1\n  Version table:\n",
        );
        assert_eq!(policy[&b"zlib1g-dev"[..]], ("1.2.13".into(), false));
    }
}
