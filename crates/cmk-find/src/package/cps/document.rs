//! One CPS file, read and checked.

use cmk_interp::Interp;
use cmk_values::{Value, path};
use serde_json::{Map, Value as Json};

pub type Object = Map<String, Json>;

pub struct Document {
    pub file: Value,
    pub name: Value,
    /// What `@prefix@` stands for.
    pub prefix: Value,
    /// The licence of components that state none.
    pub license: Option<Value>,
    /// The configurations that the package prefers, best first.
    pub configurations: Vec<Value>,
    pub content: Object,
}

pub struct Requirement {
    pub name: Value,
    pub version: Option<Value>,
    pub components: Vec<Value>,
}

pub fn text(json: Option<&Json>) -> Option<Value> {
    json?.as_str().map(Value::from)
}

pub fn texts(json: Option<&Json>) -> Vec<Value> {
    json.and_then(Json::as_array)
        .into_iter()
        .flatten()
        .filter_map(|item| text(Some(item)))
        .collect()
}

/// The members of an object, sorted by name as CMake's reader gives them.
pub fn members(json: Option<&Json>) -> Vec<(Value, &Json)> {
    let all = json.and_then(Json::as_object).into_iter().flatten();
    let mut all: Vec<_> = all.map(|(name, member)| (Value::from(name.as_str()), member)).collect();
    all.sort_by(|a, b| a.0.cmp(&b.0));
    all
}

/// The stated prefix, or what is left of the file's folder without its `cps_path`.
fn prefix(interp: &Interp, file: &Value, content: &Object) -> Option<Value> {
    if let Some(prefix) = text(content.get("prefix")).filter(|it| it.starts_with(b"/")) {
        return Some(path::tidy(&prefix));
    }
    let place = path::tidy(&text(content.get("cps_path"))?);
    let below = place.strip_prefix(b"@prefix@")?;
    let real = interp.host().real_path(file).ok();
    [Some(file), real.as_ref()]
        .into_iter()
        .flatten()
        .find_map(|file| path::parent(file).strip_suffix(below).map(Value::from))
}

impl Document {
    /// `root` is the package's root file, unless this is it. The error says what is wrong.
    pub fn read(interp: &Interp, file: &Value, root: Option<&Self>) -> Result<Self, String> {
        let bytes =
            interp.host().read(file).map_err(|error| format!("it cannot be read: {error}"))?;
        let decoded = cmk_interp::decode(&bytes);
        if decoded.was_wide {
            return Err("it is UTF-16 or UTF-32, which CMake refuses; save it as UTF-8".into());
        }
        let content: Object = serde_json::from_slice(&decoded.text)
            .map_err(|error| format!("it is not a JSON object: {error}"))?;
        if root.is_none()
            && !text(content.get("cps_version")).is_some_and(|it| it.starts_with(b"0."))
        {
            return Err("its cps_version is missing, or is not 0.x".into());
        }
        let name = text(content.get("name")).filter(|it| !it.is_empty()).ok_or("it has no name")?;
        content.get("components").filter(|it| it.is_object()).ok_or("it has no components")?;
        let prefix =
            root.map(|root| root.prefix.clone()).or_else(|| prefix(interp, file, &content));
        let license = text(content.get("default_license").or(content.get("license")));
        Ok(Self {
            file: file.clone(),
            name,
            prefix: prefix.ok_or("it has no prefix, and no cps_path that fits its folder")?,
            license: license.or_else(|| root?.license.clone()),
            configurations: root.map_or_else(
                || texts(content.get("configurations")),
                |root| root.configurations.clone(),
            ),
            content,
        })
    }

    pub fn text(&self, key: &str) -> Option<Value> {
        text(self.content.get(key))
    }

    pub fn components(&self) -> Vec<(Value, &Json)> {
        members(self.content.get("components"))
    }

    pub fn has_component(&self, name: &Value) -> bool {
        self.content.get("components").is_some_and(|all| all.get(name.word()).is_some())
    }

    pub fn requirements(&self) -> Vec<Requirement> {
        let requirement = |(name, json): (Value, &Json)| Requirement {
            name,
            version: text(json.get("version")),
            components: texts(json.get("components")),
        };
        members(self.content.get("requires")).into_iter().map(requirement).collect()
    }
}
