//! One CPS file, read and checked.

use cmk_interp::Interp;
use cmk_values::json::{self, Json};
use cmk_values::{Value, path};

pub struct Document {
    pub file: Value,
    pub name: Value,
    /// What `@prefix@` stands for.
    pub prefix: Value,
    /// The licence of components that state none.
    pub license: Option<Value>,
    /// The configurations that the package prefers, best first.
    pub configurations: Vec<Value>,
    pub content: Json,
    /// Whether the file is UTF-16 or UTF-32.
    is_wide: bool,
}

pub struct Requirement {
    pub name: Value,
    pub version: Option<Value>,
    pub components: Vec<Value>,
}

pub fn text(json: Option<&Json>) -> Option<Value> {
    json?.as_text().cloned()
}

pub fn texts(json: Option<&Json>) -> Vec<Value> {
    json.into_iter().flat_map(Json::items).filter_map(Json::as_text).cloned().collect()
}

pub fn members(json: Option<&Json>) -> impl Iterator<Item = (&Value, &Json)> {
    json.into_iter().flat_map(Json::members)
}

/// The stated prefix, or what is left of the file's folder without its `cps_path`.
fn prefix(interp: &Interp, file: &Value, content: &Json) -> Result<Value, String> {
    if let Some(prefix) = text(content.get("prefix")).filter(|it| !it.is_empty()) {
        return match interp.host().path_style().is_absolute(&prefix)
            && interp.host().is_folder(&prefix)
        {
            true => Ok(path::tidy(&prefix)),
            false => Err(format!("its prefix {prefix} is not the absolute path of a folder")),
        };
    }
    let place = path::tidy(&text(content.get("cps_path")).unwrap_or_default());
    let above = |file: &Value| {
        path::parent(file).strip_suffix(place.strip_prefix(b"@prefix@")?).map(Value::from)
    };
    let found = above(file).or_else(|| above(&interp.host().real_path(file).ok()?));
    found.ok_or_else(|| "it has no prefix, and no cps_path that fits its folder".into())
}

const WIDE: &str = "is UTF-16 or UTF-32, which CMake refuses; save it as UTF-8";

impl Document {
    /// `root` is the package's root file, unless this is it. The error says what is wrong.
    pub fn read(interp: &Interp, file: &Value, root: Option<&Self>) -> Result<Self, String> {
        let bytes =
            interp.host().read(file).map_err(|error| format!("it cannot be read: {error}"))?;
        let decoded = cmk_interp::decode(&bytes);
        if decoded.was_wide && interp.settings().like_cmake {
            return Err(format!("it {WIDE}"));
        }
        let content = json::parse(&decoded.text)?;
        if root.is_none()
            && !text(content.get("cps_version")).is_some_and(|it| it.starts_with(b"0."))
        {
            return Err("its cps_version is missing, or is not 0.x".into());
        }
        let name = text(content.get("name")).filter(|it| !it.is_empty()).ok_or("it has no name")?;
        content
            .get("components")
            .filter(|it| matches!(it, Json::Object(_)))
            .ok_or("it has no components")?;
        let prefix =
            root.map_or_else(|| prefix(interp, file, &content), |root| Ok(root.prefix.clone()))?;
        let license = text(content.get("default_license").or(content.get("license")));
        Ok(Self {
            file: file.clone(),
            name,
            prefix,
            license: license.or_else(|| root?.license.clone()),
            configurations: root.map_or_else(
                || texts(content.get("configurations")),
                |root| root.configurations.clone(),
            ),
            content,
            is_wide: decoded.was_wide,
        })
    }

    /// For a file that is put to use.
    pub fn warn_if_wide(&self, interp: &mut Interp) {
        if self.is_wide {
            interp.warn(format!("{} {WIDE}", self.file));
        }
    }

    pub fn text(&self, key: &str) -> Option<Value> {
        text(self.content.get(key))
    }

    pub fn components(&self) -> impl Iterator<Item = (&Value, &Json)> {
        members(self.content.get("components"))
    }

    pub fn has_component(&self, name: &Value) -> bool {
        self.content.get("components").is_some_and(|all| all.get(name).is_some())
    }

    pub fn requirements(&self) -> Vec<Requirement> {
        let requirement = |(name, json): (&Value, &Json)| Requirement {
            name: name.clone(),
            version: text(json.get("version")),
            components: texts(json.get("components")),
        };
        members(self.content.get("requires")).map(requirement).collect()
    }
}
