//! The options that `export(PACKAGE_INFO)` and `install(PACKAGE_INFO)` share.

use cmk_interp::state::exports::{Export, PackageInfo};
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Value, cat};

keywords! {
    pub struct Options {
        name: Option<Value> = "PACKAGE_INFO",
        set: Option<Value> = "EXPORT",
        appendix: Option<Value> = "APPENDIX",
        lower_case: bool = "LOWER_CASE_FILE",
        project: Option<Value> = "PROJECT",
        no_project: bool = "NO_PROJECT_METADATA",
        version: Option<Value> = "VERSION",
        compat_version: Option<Value> = "COMPAT_VERSION",
        version_schema: Option<Value> = "VERSION_SCHEMA",
        license: Option<Value> = "LICENSE",
        default_license: Option<Value> = "DEFAULT_LICENSE",
        description: Option<Value> = "DESCRIPTION",
        website: Option<Value> = "HOMEPAGE_URL",
        default_targets: Vec<Value> = "DEFAULT_TARGETS",
        default_configurations: Vec<Value> = "DEFAULT_CONFIGURATIONS",
        _modules: Option<Value> = "CXX_MODULES_DIRECTORY",
        destination: Option<Value> = "DESTINATION",
        permissions: Option<Vec<Value>> = "PERMISSIONS",
        configurations: Vec<Value> = "CONFIGURATIONS",
        component: Option<Value> = "COMPONENT",
        excluded: bool = "EXCLUDE_FROM_ALL",
    }
}

impl Options {
    /// The package's name as files and folders have it.
    pub fn name_on_disk(&self) -> Value {
        let name = self.name.clone().unwrap_or_default();
        if self.lower_case { name.lower() } else { name }
    }

    /// With the file's name alone as its `file`. `place` is the file's `cps_path`.
    pub fn export(&self, interp: &Interp, place: Value) -> Outcome<Export> {
        let (Some(name), Some(set)) = (&self.name, &self.set) else {
            bail!("PACKAGE_INFO needs the name of a package, and an EXPORT set");
        };
        let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.+-".contains(byte);
        if name.is_empty() || !name.iter().all(is_allowed) {
            bail!("a package's name has only letters, digits and _.+-, unlike `{name}`");
        }
        self.refuse_conflicts()?;

        let appendix = self.appendix.as_ref().map(|it| cat!("-", it)).unwrap_or_default();
        let info = PackageInfo {
            name: name.clone(),
            attributes: self.attributes(interp, name)?,
            default_targets: self.default_targets.clone(),
            default_configurations: self.default_configurations.clone(),
            place,
        };
        Ok(Export {
            set: Some(set.clone()),
            namespace: cat!(name, "::"),
            file: cat!(self.name_on_disk(), appendix, ".cps"),
            package_info: Some(info),
            places: interp.stack().places(),
            ..Export::default()
        })
    }

    fn refuse_conflicts(&self) -> Outcome {
        let metadata =
            [&self.version, &self.license, &self.description, &self.website, &self.project];
        let has_defaults = self.default_targets.len() + self.default_configurations.len() > 0;
        if self.appendix.is_some() && (has_defaults || metadata.iter().any(|it| it.is_some())) {
            bail!("an APPENDIX cannot describe the package as a whole, as VERSION and its kin do");
        }
        if self.version.is_none()
            && (self.compat_version.is_some() || self.version_schema.is_some())
        {
            bail!("COMPAT_VERSION and VERSION_SCHEMA need a VERSION");
        }
        if self.project.is_some() && self.no_project {
            bail!("give either PROJECT or NO_PROJECT_METADATA");
        }
        Ok(())
    }

    /// What is given, or else what `project()` has said.
    fn attributes(&self, interp: &Interp, name: &Value) -> Outcome<Vec<(&'static str, Value)>> {
        let is_implied =
            !self.no_project && self.appendix.is_none() && interp.get("PROJECT_NAME") == Some(name);
        let project = self.project.as_ref().or(is_implied.then_some(name));
        if let Some(project) = project
            && interp.get(cat!(project, "_SOURCE_DIR")).is_none()
        {
            bail!("no project() is named {project}");
        }
        let inherited = |given: &Option<Value>, suffix: &str| {
            given.clone().or_else(|| interp.non_empty(cat!(project?, suffix)).cloned())
        };
        let compat_version = match self.version {
            Some(_) => self.compat_version.clone(),
            None => inherited(&None, "_COMPAT_VERSION"),
        };
        let all = [
            ("version", inherited(&self.version, "_VERSION")),
            ("compat_version", compat_version),
            ("version_schema", self.version_schema.clone()),
            ("license", inherited(&self.license, "_SPDX_LICENSE")),
            ("default_license", self.default_license.clone()),
            ("description", inherited(&self.description, "_DESCRIPTION")),
            ("website", inherited(&self.website, "_HOMEPAGE_URL")),
        ];
        Ok(all.into_iter().filter_map(|(key, value)| Some((key, value?))).collect())
    }
}
