//! The folders under a prefix where a package may keep its file, as a table.

use cmk_interp::{Feature, Interp};
use cmk_values::{Value, cat, path, version};

use crate::search::{Disk, Order, library_width};

/// `<name>` is one of the package's names in any letter case, and `<lib>` one of the library
/// folders or `share`. A layout with a `cps` part holds CPS files, and any other Config files.
const USUAL: [&str; 19] = [
    "<name>/cps",
    "<name>/*/cps",
    "cps/<name>",
    "cps/<name>/*",
    "cps",
    "",
    "(cmake|CMake)",
    "<name>*",
    "<name>*/(cmake|CMake)",
    "<name>*/(cmake|CMake)/<name>*",
    "<lib>/cps/<name>",
    "<lib>/cps/<name>/*",
    "<lib>/cps",
    "<lib>/cmake/<name>*",
    "<lib>/<name>*",
    "<lib>/<name>*/(cmake|CMake)",
    "<name>*/<lib>/cmake/<name>*",
    "<name>*/<lib>/<name>*",
    "<name>*/<lib>/<name>*/(cmake|CMake)",
];
const FRAMEWORK: [&str; 6] = [
    "<name>.framework/Versions/*/Resources/cps",
    "<name>.framework/Resources/cps",
    "<name>.framework/Resources",
    "<name>.framework/Resources/(cmake|CMake)",
    "<name>.framework/Versions/*/Resources",
    "<name>.framework/Versions/*/Resources/(cmake|CMake)",
];
const BUNDLE: [&str; 3] = [
    "<name>.app/Contents/Resources/cps",
    "<name>.app/Contents/Resources",
    "<name>.app/Contents/Resources/(cmake|CMake)",
];

pub fn holds_cps(layout: &str) -> bool {
    layout.split('/').any(|part| part == "cps")
}

/// The tables in the order of searching. Each is tried under every prefix before the next is.
pub fn tables(interp: &Interp) -> Vec<&'static [&'static str]> {
    let apple = [
        (Order::of(interp, "CMAKE_FIND_FRAMEWORK"), &FRAMEWORK[..]),
        (Order::of(interp, "CMAKE_FIND_APPBUNDLE"), &BUNDLE[..]),
    ];
    let placed = |orders: &'static [Order]| {
        apple.iter().filter(|(order, _)| orders.contains(order)).map(|(_, table)| *table)
    };
    let usual = placed(&[Order::Only]).next().is_none().then_some(&USUAL[..]);
    placed(&[Order::First, Order::Only]).chain(usual).chain(placed(&[Order::Last])).collect()
}

type Comparison = fn(&[u8], &[u8]) -> std::cmp::Ordering;

/// Turns the parts of a layout into folders that exist.
pub struct Layouts {
    disk: Disk,
    names: Vec<Value>,
    library_folders: Vec<Value>,
    sort: Option<Comparison>,
    descending: bool,
}

impl Layouts {
    pub fn new(interp: &Interp, disk: Disk, names: &[Value]) -> Self {
        let architecture =
            interp.non_empty("CMAKE_LIBRARY_ARCHITECTURE").map(|name| cat!("lib/", name));
        let wide = library_width(interp).map(|width| cat!("lib", width));
        let newest_first = interp.has(Feature::NaturalSortByDefault);
        Self {
            disk,
            names: names.to_vec(),
            library_folders: architecture
                .into_iter()
                .chain(wide)
                .chain(["lib".into(), "share".into()])
                .collect(),
            sort: match interp.get("CMAKE_FIND_PACKAGE_SORT_ORDER").map(Value::word) {
                Some("NAME") => Some(<[u8]>::cmp),
                Some("NATURAL") => Some(version::natural),
                None if newest_first => Some(version::natural),
                _ => None,
            },
            descending: interp
                .get("CMAKE_FIND_PACKAGE_SORT_DIRECTION")
                .map_or(newest_first, |it| *it == "DEC"),
        }
    }

    pub fn folders(&self, prefix: &Value, layout: &str) -> Vec<Value> {
        let parts = layout.split('/').filter(|part| !part.is_empty());
        parts.fold(vec![prefix.clone()], |folders, part| {
            folders.iter().flat_map(|it| self.inside(it, part)).collect()
        })
    }

    fn inside(&self, folder: &Value, part: &str) -> Vec<Value> {
        let is = |entry: &[u8], name: &[u8]| entry.eq_ignore_ascii_case(name);
        let names = match (part, part.strip_prefix("<name>")) {
            ("<lib>", _) => self.library_folders.clone(),
            ("cps", _) => self.matching(folder, |entry| is(entry, b"cps")),
            ("(cmake|CMake)", _) => self.matching(folder, |entry| is(entry, b"cmake")),
            ("*", _) => self.sorted(self.matching(folder, |_| true)),
            (_, Some(rest)) => self.sorted(self.matching(folder, |entry| {
                self.names
                    .iter()
                    .filter_map(|name| Some((name, entry.split_at_checked(name.len())?)))
                    .any(|(name, (start, end))| {
                        is(start, name) && (rest == "*" || is(end, rest.as_bytes()))
                    })
            })),
            _ => vec![part.into()],
        };
        names
            .iter()
            .map(|name| path::join(folder, name))
            .filter(|it| self.disk.is_folder(it))
            .collect()
    }

    fn matching(&self, folder: &Value, wanted: impl Fn(&[u8]) -> bool) -> Vec<Value> {
        self.disk.list(folder).iter().filter(|entry| wanted(entry)).cloned().collect()
    }

    fn sorted(&self, mut names: Vec<Value>) -> Vec<Value> {
        if let Some(order) = self.sort {
            names.sort_by(|a, b| if self.descending { order(b, a) } else { order(a, b) });
        }
        names
    }
}
