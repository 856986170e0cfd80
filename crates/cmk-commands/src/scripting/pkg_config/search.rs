//! Where `cmake_pkg_config` looks, and how it rewrites flags: options first, then variables, then
//! the environment.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp, Outcome, bail};
use cmk_values::{Map, Value, cat, list, number, path, truth};

use super::Options;
use super::pc_file::{PcFile, Strictness};

/// The folders that `-I` or `-L` need not name.
#[derive(Default)]
pub struct SystemFolders {
    pub includes: Vec<Value>,
    pub libraries: Vec<Value>,
}

pub struct Search {
    folders: Vec<Value>,
    uninstalled: bool,
    sysroot: Value,
    top_build_dir: Option<Value>,
    strictness: Strictness,
    pub system: SystemFolders,
}

/// Gives `CMAKE_PKG_CONFIG_<name>`, and caches what the environment says when it is unset.
struct Defaults<'a> {
    interp: &'a mut Interp,
    ignored: bool,
}

impl Defaults<'_> {
    fn get(
        &mut self,
        name: &str,
        otherwise: impl FnOnce(&Interp) -> Option<Value>,
    ) -> Option<Value> {
        let name = cat!("CMAKE_PKG_CONFIG_", name);
        if self.ignored {
            return None;
        }
        if self.interp.get(&name).is_none() {
            let value = otherwise(self.interp)?;
            self.interp.define_cache(
                &name,
                value,
                CacheType::String,
                "A default of cmake_pkg_config().",
                false,
            );
        }
        self.interp.get(name).cloned()
    }

    fn text(&mut self, name: &str, variable: &str) -> Option<Value> {
        self.get(name, |interp| interp.env(variable).cloned())
    }

    fn switch(&mut self, given: &Option<Value>, name: &str, variable: &str) -> bool {
        let default =
            self.get(name, |it| Some(if it.env(variable).is_some() { "ON" } else { "OFF" }.into()));
        given.clone().or(default).is_none_or(|value| truth::is_on(&value))
    }

    /// `query` is the variable of pkg-config's own that answers last, with what to assume without it.
    fn folders(
        &mut self,
        given: &Option<Vec<Value>>,
        name: &str,
        variables: &[&str],
        query: Option<(&str, &str)>,
    ) -> Vec<Value> {
        let default = self.get(name, |interp| {
            let values: Vec<_> =
                variables.iter().filter_map(|name| interp.env(name).cloned()).collect();
            let asked =
                || query.map(|(name, assumed)| ask_program(interp, name).unwrap_or(assumed.into()));
            let text = if values.is_empty() { asked()? } else { list::join(values) };
            Some(text.replace(interp.host().path_style().list_separator(), ";").into())
        });
        given.clone().unwrap_or_else(|| default.unwrap_or_default().items().collect())
    }
}

fn ask_program(interp: &Interp, variable: &str) -> Option<Value> {
    ["pkgconf", "pkg-config"].into_iter().find_map(|program| {
        let command = vec![program.into(), cat!("--variable=", variable), "pkg-config".into()];
        let finished = interp.host().run(&interp.process(command));
        Some(Value::from(number::trim(&finished.output)))
            .filter(|it| finished.succeeded() && !it.is_empty())
    })
}

impl Search {
    pub fn new(interp: &mut Interp, options: &Options) -> Outcome<Self> {
        let strictness = match options.strictness.as_ref().map_or("PERMISSIVE", Value::word) {
            "STRICT" => Strictness::Strict,
            "PERMISSIVE" => Strictness::Permissive,
            "BEST_EFFORT" => Strictness::BestEffort,
            other => bail!("STRICTNESS can be STRICT, PERMISSIVE or BEST_EFFORT, not `{other}`"),
        };
        let mode = options.environment.as_ref().map_or("PKGCONF", Value::word);
        if !["FDO", "PKGCONF", "IGNORE"].contains(&mode) {
            bail!("ENV_MODE can be FDO, PKGCONF or IGNORE, not `{mode}`");
        }
        let mut defaults = Defaults { interp, ignored: mode == "IGNORE" };
        let standard = Some(("pc_path", "/usr/lib/pkgconfig:/usr/share/pkgconfig"));
        let mut folders = defaults.folders(&options.path, "PC_PATH", &["PKG_CONFIG_PATH"], None);
        folders.extend(defaults.folders(
            &options.libdir,
            "PC_LIB_DIRS",
            &["PKG_CONFIG_LIBDIR"],
            standard,
        ));
        Ok(Self {
            folders,
            uninstalled: !defaults.switch(
                &options.disable_uninstalled,
                "DISABLE_UNINSTALLED",
                "PKG_CONFIG_DISABLE_UNINSTALLED",
            ),
            sysroot: options
                .sysroot
                .clone()
                .or(defaults.text("SYSROOT_DIR", "PKG_CONFIG_SYSROOT_DIR"))
                .unwrap_or_default(),
            top_build_dir: options
                .top_build_dir
                .clone()
                .or(defaults.text("TOP_BUILD_DIR", "PKG_CONFIG_TOP_BUILD_DIR")),
            strictness,
            system: system_folders(&mut defaults, options, mode == "PKGCONF"),
        })
    }

    pub fn load(&self, interp: &mut Interp, name: &Value) -> Result<PcFile, String> {
        let suffixes = &["-uninstalled.pc", ".pc"][usize::from(!self.uninstalled)..];
        let named = self
            .folders
            .iter()
            .flat_map(|it| suffixes.iter().map(|end| path::join(it, cat!(name, end))));
        let mut files = name.ends_with(b".pc").then(|| name.clone()).into_iter().chain(named);
        let Some((text, file)) =
            files.find_map(|it| Some((interp.host().read(&interp.system_path(&it)).ok()?, it)))
        else {
            return Err(format!(
                "there is no {name}.pc in {}",
                list::join_with(&self.folders, b", ")
            ));
        };
        let decoded = cmk_interp::decode(&text);
        if decoded.was_wide || text.starts_with(b"\xEF\xBB\xBF") {
            let fault = format!("CMake refuses {file}; save it as UTF-8 without a byte-order mark");
            if interp.settings().like_cmake {
                return Err(fault);
            }
            interp.warn(fault);
        }
        let mut variables = Map::<Value, Value>::default();
        variables.insert(
            "pc_sysrootdir".into(),
            if self.sysroot.is_empty() { "/".into() } else { self.sysroot.clone() },
        );
        variables
            .extend(self.top_build_dir.clone().map(|folder| ("pc_top_builddir".into(), folder)));
        PcFile::parse(&decoded.text, variables, self.strictness)
            .map_err(|fault| format!("{file} is not valid: {fault}"))
    }

    /// Moves the folders after `option` under the sysroot, and drops those among `system`.
    pub fn relocated(&self, flags: Vec<Value>, option: &str, system: &[Value]) -> Vec<Value> {
        let relocate = |flag: Value| match flag
            .strip_prefix(option.as_bytes())
            .map(|it| cat!(self.sysroot, it))
        {
            Some(folder) => (!system.contains(&folder)).then(|| cat!(option, folder)),
            None => Some(flag),
        };
        flags.into_iter().filter_map(relocate).collect()
    }
}

fn system_folders(defaults: &mut Defaults<'_>, options: &Options, pkgconf: bool) -> SystemFolders {
    let (headers, archives) =
        (Some(("pc_system_includedirs", "/usr/include")), Some(("pc_system_libdirs", "/usr/lib")));
    let mut includes = defaults.folders(
        &options.system_includes,
        "SYS_INCLUDE_DIRS",
        &["PKG_CONFIG_SYSTEM_INCLUDE_PATH"],
        headers,
    );
    let mut libraries = defaults.folders(
        &options.system_libraries,
        "SYS_LIB_DIRS",
        &["PKG_CONFIG_SYSTEM_LIBRARY_PATH"],
        archives,
    );
    if pkgconf {
        let compilers = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "OBJC_INCLUDE_PATH"];
        includes.extend(defaults.folders(&None, "PKGCONF_INCLUDES", &compilers, None));
        libraries.extend(defaults.folders(&None, "PKGCONF_LIB_DIRS", &["LIBRARY_PATH"], None));
    }
    if defaults.switch(
        &options.allow_includes,
        "ALLOW_SYS_INCLUDES",
        "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS",
    ) {
        includes.clear();
    }
    if defaults.switch(&options.allow_libraries, "ALLOW_SYS_LIBS", "PKG_CONFIG_ALLOW_SYSTEM_LIBS") {
        libraries.clear();
    }
    SystemFolders { includes, libraries }
}
