//! Reading the two presets files, and those that they include.

use std::convert::Infallible;

use cmk_host::Host;
use cmk_values::version::Version;
use cmk_values::{Map, Set, Value, path};

use crate::json::{Json, Node};
use crate::macros::{Context, Expander, Unexpandable};
use crate::{FILE_NAMES, Fault, Kind, schema};

const DEEPEST_INCLUSION: usize = 100;
/// From this version on, `${fileDir}` means the file that it stands in, whoever inherits it.
const EARLY_FILE_DIR: u8 = 12;

pub struct File {
    pub path: Value,
    pub version: u8,
    /// The files whose presets it may name: itself, and all that it includes.
    pub reach: Set<usize>,
    /// With links resolved.
    real_path: Value,
}

/// A preset as its file has it.
pub struct Written {
    pub kind: Kind,
    pub name: Value,
    pub file: usize,
    pub fields: Node,
}

impl Written {
    pub fn is_hidden(&self) -> bool {
        self.fields.switch("hidden") == Some(true)
    }
}

#[derive(Default)]
pub struct Files {
    pub all: Vec<File>,
    pub presets: Map<(Kind, Value), Written>,
    pub needs: Vec<(Version, Fault)>,
    /// The files that are being read, outermost first.
    open: Vec<usize>,
}

impl Files {
    pub fn read(host: &dyn Host, context: &Context) -> Result<Self, Fault> {
        let [of_user, of_project] = FILE_NAMES.map(|name| path::join(&context.source_dir, name));
        let mut files = Self::default();
        let top = if host.is_file(&of_user) { of_user } else { of_project };
        files.add(host, context, top)?;
        Ok(files)
    }

    pub fn configure_preset_of(&self, preset: &Written) -> Option<&Written> {
        let name = preset.fields.text_of("configurePreset")?;
        self.presets.get(&(Kind::Configure, name.clone()))
    }

    /// Says which preset a fault concerns, since it may stand in one that is inherited.
    pub fn fault_in(&self, preset: &Written, fault: Fault) -> Fault {
        Fault { message: format!("{}, in the preset \"{}\"", fault.message, preset.name), ..fault }
    }

    fn add(&mut self, host: &dyn Host, context: &Context, file: Value) -> Result<usize, Fault> {
        let text = host.read(&file).map_err(|error| Fault {
            file: file.to_string(),
            line: 0,
            message: format!("cannot read it: {error}"),
        })?;
        let root = Node::parse(&file, &text)?;
        let (version, release) = schema::check(&root)?;
        self.note_needs(&root, version, release);

        let index = self.all.len();
        let real_path = host.real_path(&file).unwrap_or_else(|_| file.clone());
        let reach = Set::from_iter([index]);
        self.all.push(File { path: file.clone(), version, reach, real_path });
        for kind in Kind::ALL {
            for fields in root.items_of(&format!("{}Presets", kind.name())) {
                self.add_preset(kind, index, fields.clone())?;
            }
        }

        self.open.push(index);
        for entry in root.items_of("include") {
            let name = included_name(entry, context, &file, version)?;
            self.include(host, context, entry, path::collapse(path::parent(&file), &name))?;
        }
        let of_project = path::join(&context.source_dir, FILE_NAMES[1]);
        if index == 0 && file != of_project && host.is_file(&of_project) {
            self.include(host, context, &root, of_project)?;
        }
        self.open.pop();
        Ok(index)
    }

    /// Lets the file that is being read reach another.
    fn include(
        &mut self,
        host: &dyn Host,
        context: &Context,
        entry: &Node,
        file: Value,
    ) -> Result<(), Fault> {
        let Ok(real_path) = host.real_path(&file) else {
            return Err(entry.fault(format!("{file} is included, and does not exist")));
        };
        let included = match self.all.iter().position(|known| known.real_path == real_path) {
            Some(known) if self.open.contains(&known) => {
                return Err(entry.fault(format!("{file} includes itself by way of this line")));
            }
            Some(known) => known,
            None if self.open.len() >= DEEPEST_INCLUSION => {
                return Err(entry.fault(format!("inclusions nest over {DEEPEST_INCLUSION} deep")));
            }
            None => self.add(host, context, file)?,
        };
        let reach = self.all[included].reach.clone();
        if let Some(&includer) = self.open.last() {
            self.all[includer].reach.extend(reach);
        }
        Ok(())
    }

    fn note_needs(&mut self, root: &Node, version: u8, release: Version) {
        if let Some(stated) = root.get("version") {
            let message = format!("\"version\" {version} needs CMake {release}");
            self.needs.push((release, stated.fault(message)));
        }
        if let Some(minimum) = root.get("cmakeMinimumRequired") {
            let part = |name| minimum.integer(name).unwrap_or(0).clamp(0, u32::MAX.into()) as u32;
            let release = Version::new(part("major"), part("minor"), part("patch"));
            self.needs.push((release, minimum.fault(format!("the file asks for CMake {release}"))));
        }
    }

    fn add_preset(&mut self, kind: Kind, file: usize, mut fields: Node) -> Result<(), Fault> {
        let Some(name) = fields.text_of("name").cloned() else {
            return Err(fields.fault("this preset's \"name\" is empty"));
        };
        if let Some(Written { fields: first, .. }) = self.presets.get(&(kind, name.clone())) {
            let Node { file, line, .. } = first;
            return Err(fields.fault(format!("{file}:{line} has a preset \"{name}\" already")));
        }
        spell_out_strategies(&mut fields);
        if self.all[file].version >= EARLY_FILE_DIR {
            put_in_file_dir(&mut fields, path::parent(&self.all[file].path));
        }
        self.presets.insert((kind, name.clone()), Written { kind, name, file, fields });
        Ok(())
    }
}

fn included_name(
    entry: &Node,
    context: &Context,
    file: &Value,
    version: u8,
) -> Result<Value, Fault> {
    Expander::for_file(context, file, version).expand_include(entry).map_err(|error| match error {
        Unexpandable::Faulty(fault) => fault,
        Unexpandable::Vendor => entry.fault("$vendor{} cannot name a file to include"),
    })
}

/// `"toolset": "x"` is short for `"toolset": {"value": "x"}`, whose fields are inherited singly.
fn spell_out_strategies(fields: &mut Node) {
    let Json::Object(members) = &mut fields.json else { return };
    for name in ["architecture", "toolset"] {
        if let Some(short) = members.get_mut(name.as_bytes()).filter(|it| it.text().is_some()) {
            short.json = Json::Object(Map::from_iter([("value".into(), short.clone())]));
        }
    }
}

fn put_in_file_dir(fields: &mut Node, folder: &[u8]) {
    let folder = Value::from(folder).to_string().replace('$', "${dollar}");
    let Ok(()) = fields.change_texts(&mut |node| {
        let text = node.text().map_or("", Value::word);
        Ok::<_, Infallible>(text.replace("${fileDir}", &folder).into())
    });
}
