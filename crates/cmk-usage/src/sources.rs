//! A target's source files, and the object files that they become.

use bstr::ByteSlice;
use cmk_interp::{Interp, Properties, TargetId};
use cmk_values::{Value, cat, path, truth};

use crate::artifact::objects_folder;
use crate::features::language_of;

pub struct Source<'a> {
    pub path: Value,
    /// What `set_source_files_properties` gave it.
    pub properties: Option<&'a Properties>,
    /// `None` for a file that is not compiled.
    pub language: Option<Value>,
}

impl<'a> Source<'a> {
    /// An item of a target's `SOURCES`, after its expressions are evaluated.
    pub fn of(interp: &'a Interp, id: TargetId, item: &Value) -> Self {
        let directory = interp.directory(interp.target(id).directory);
        let path = path::collapse(&directory.source_dir, item);
        let properties = directory.sources.get(&path);
        let stated = properties.and_then(|it| it.get("LANGUAGE")).filter(|it| !it.is_empty());
        let is_header = properties.is_some_and(|it| it.is_on("HEADER_FILE_ONLY"));
        let language = stated.cloned().or_else(|| language_of(interp, &path));
        Self { path, properties, language: language.filter(|_| !is_header) }
    }

    pub fn property(&self, name: &str) -> Value {
        self.properties.and_then(|it| it.get(name)).cloned().unwrap_or_default()
    }

    /// Its object file, named as the Makefile and Ninja generators name it.
    pub fn object(&self, interp: &Interp, id: TargetId, config: &Value) -> Option<Value> {
        let (language, place) = (self.language.as_ref()?, interp.target(id).directory);
        let setting = |name: &str| interp.get_in(place, cat!("CMAKE_", language, name));
        let directory = interp.directory(place);
        let below = path::strip_folder(&self.path, &directory.binary_dir)
            .or_else(|| path::strip_folder(&self.path, &directory.source_dir));
        let relative = match below {
            Some(below) => below.into(),
            None if path::is_inside(&self.path, &interp.settings().source_dir) => {
                path::relative(&directory.source_dir, &self.path)
            }
            // The folder of a trial build is deep enough already.
            None if interp.settings().in_try_compile => path::name(&self.path).into(),
            None => self.path.share(cmk_values::lexical::relative_part(&self.path)),
        };
        let mut name = relative.replace("../", "__/").replace(" ", "_");
        if setting("_OUTPUT_EXTENSION_REPLACE").is_some_and(|it| truth::is_on(it)) {
            name.truncate(name.rfind_byte(b'.').unwrap_or(name.len()));
        }
        let extension = setting("_OUTPUT_EXTENSION").cloned().unwrap_or(".o".into());
        Some(cat!(objects_folder(interp, id, config), "/", name, extension))
    }
}
