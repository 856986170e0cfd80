//! What keeps targets from being used: a link to none, or a file that is not named or not there.

use bstr::ByteSlice;
use cmk_host::Host;
use cmk_report::run::{TargetKind, Visibility};
use cmk_values::{Map, Set, Value, cat, path};

use super::{Recording, What};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fault {
    /// The target `user` links a name with `::` that is no target where it looks.
    Absent {
        name: Value,
        user: Value,
        entry: usize,
    },
    /// An imported target has no file for the configuration. It may have files for `others`.
    NoLocation {
        target: Value,
        config: Value,
        others: Vec<Value>,
        entry: usize,
    },
    NoFolder {
        target: Value,
        folder: Value,
        entry: usize,
    },
}

impl Fault {
    /// The entry of the command that is to blame.
    pub fn entry(&self) -> usize {
        let (Self::Absent { entry, .. }
        | Self::NoLocation { entry, .. }
        | Self::NoFolder { entry, .. }) = *self;
        entry
    }

    pub fn target(&self) -> &Value {
        let (Self::Absent { name: target, .. }
        | Self::NoLocation { target, .. }
        | Self::NoFolder { target, .. }) = self;
        target
    }
}

struct Target<'a> {
    kind: TargetKind,
    visibility: Visibility,
    /// Imported targets of one name can be made in several directories.
    made: Vec<usize>,
    /// Each property's values, with the entries that gave them.
    properties: Map<&'a [u8], Vec<(usize, &'a Value)>>,
}

impl Target<'_> {
    fn get(&self, property: impl AsRef<[u8]>) -> Option<(usize, &Value)> {
        self.properties.get(property.as_ref())?.last().copied()
    }

    /// The items that need no more evaluating, each with the entry that brought it.
    fn items(&self, property: &str) -> Vec<(Value, usize)> {
        let history = self.properties.get(property.as_bytes()).map_or(&[][..], Vec::as_slice);
        let Some((last, value)) = history.last() else { return Vec::new() };
        let mut open = 0;
        let mut is_plain = |item: &Value| {
            let was_open = open > 0;
            open =
                (open + item.find_iter("$<").count()).saturating_sub(item.find_iter(">").count());
            !was_open && !item.contains_str("$<") && !item.starts_with(b"::@")
        };
        let unwrapped = |item: Value| {
            item.strip_prefix(b"$<LINK_ONLY:")
                .and_then(|it| it.strip_suffix(b">"))
                .map_or(item.clone(), Value::from)
        };
        let brought = |item: &Value| {
            history.iter().find(|(_, value)| value.contains_str(item)).map_or(*last, |it| it.0)
        };
        value
            .items()
            .map(unwrapped)
            .filter(|item| is_plain(item))
            .map(|item| (item.clone(), brought(&item)))
            .collect()
    }

    fn has_file(&self, suffix: &[u8]) -> bool {
        ["IMPORTED_LOCATION", "IMPORTED_IMPLIB"]
            .iter()
            .any(|name| self.get(cat!(name, suffix)).is_some_and(|it| !it.1.is_empty()))
    }

    fn has_file_for(&self, config: &Value) -> bool {
        let has = |name: Value| {
            self.has_file(&if name.is_empty() { name } else { cat!("_", name.upper()) })
        };
        match self.get(cat!("MAP_IMPORTED_CONFIG_", config)) {
            Some((_, mapped)) => cmk_values::list::split(mapped).any(has),
            None => {
                has(config.clone())
                    || has(Value::new())
                    || self.items("IMPORTED_CONFIGURATIONS").into_iter().any(|it| has(it.0))
            }
        }
    }
}

impl Recording {
    fn target_table(&self) -> (Map<&Value, Target<'_>>, Map<&Value, &Value>) {
        let (mut targets, mut aliases) = (Map::<_, Target<'_>>::default(), Map::default());
        for (index, entry) in self.all() {
            match &entry.what {
                &What::Target { ref name, kind, visibility } => {
                    let new =
                        Target { kind, visibility, made: Vec::new(), properties: Map::default() };
                    targets.entry(name).or_insert(new).made.push(index);
                }
                What::Alias { name, target } => _ = aliases.insert(name, target),
                What::Property { target, name, value: Some(value) } => {
                    targets.entry(target).and_modify(|it| {
                        it.properties.entry(name).or_default().push((index, value))
                    });
                }
                _ => {}
            }
        }
        (targets, aliases)
    }

    /// The faults in all that the project's own targets link. Without any, in the targets made `within` some entries.
    pub(crate) fn faults(&self, files: &dyn Host, within: std::ops::Range<usize>) -> Vec<Fault> {
        let (targets, aliases) = self.target_table();
        let is_compiled = |it: &Target<'_>| {
            it.visibility == Visibility::Built
                && !matches!(it.kind, TargetKind::InterfaceLibrary | TargetKind::Utility)
        };
        let is_start = |it: &Target<'_>| {
            is_compiled(it) || within.contains(&it.made[0]) && it.kind != TargetKind::Executable
        };
        let mut pending: Set<&Value> =
            targets.iter().filter(|(_, it)| is_start(it)).map(|(name, _)| *name).collect();
        let config = self
            .value_at("CMAKE_BUILD_TYPE", self.end())
            .filter(|it| !it.is_empty())
            .map_or("NOCONFIG".into(), Value::upper);

        let (mut faults, mut next) = (Vec::new(), 0);
        while let Some((user, target)) = pending.get_index(next).map(|&name| (name, &targets[name]))
        {
            next += 1;
            let is_built = target.visibility == Visibility::Built;
            let links = ["LINK_LIBRARIES", "INTERFACE_LINK_LIBRARIES"]
                .into_iter()
                .flat_map(|it| target.items(it));
            for (name, entry) in links {
                match targets.get_key_value(aliases.get(&name).copied().unwrap_or(&name)) {
                    Some((known, linked)) if !is_built || self.is_visible(linked, entry) => {
                        _ = pending.insert(known)
                    }
                    _ if name.contains_str("::") => {
                        faults.push(Fault::Absent { name, user: user.clone(), entry })
                    }
                    _ => {}
                }
            }
            if !is_built {
                faults.extend(faults_of_imported(user, target, &config, files));
            }
        }
        faults
    }

    fn is_visible(&self, target: &Target<'_>, at: usize) -> bool {
        let is_global =
            target.visibility != Visibility::Imported || target.get("IMPORTED_GLOBAL").is_some();
        is_global
            || target
                .made
                .iter()
                .any(|&made| self.frames[self.directory_of(made)].inside().contains(&at))
    }
}

fn faults_of_imported(
    name: &Value,
    target: &Target<'_>,
    config: &Value,
    files: &dyn Host,
) -> Vec<Fault> {
    let folders = target.items("INTERFACE_INCLUDE_DIRECTORIES").into_iter();
    let absent = folders.filter(|(folder, _)| path::is_absolute(folder) && !files.exists(folder));
    let mut faults: Vec<_> = absent
        .map(|(folder, entry)| Fault::NoFolder { target: name.clone(), folder, entry })
        .collect();

    let needs_file =
        !matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::ObjectLibrary);
    if needs_file && !target.has_file_for(config) {
        let located = target.properties.iter().filter_map(|(key, history)| {
            Some((key.strip_prefix(b"IMPORTED_LOCATION_")?, history[0].0))
        });
        let (others, entries): (Vec<Value>, Vec<_>) =
            located.map(|(config, entry)| (Value::from(config), entry)).unzip();
        let entry = entries.first().copied().unwrap_or(target.made[0]);
        faults.push(Fault::NoLocation {
            target: name.clone(),
            config: config.clone(),
            others,
            entry,
        });
    }
    faults
}
