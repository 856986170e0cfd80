//! What Windows tells of itself and of this process.

use std::path::PathBuf;

use cmk_host::{Hardware, System};
use cmk_values::{Map, Value};

use super::api;
use crate::folder_in;

/// The `wProductType` of a Windows that is not a server.
const WORKSTATION: u8 = 1;

/// Letter case does not count in names, and `Path` is given as `PATH`. Entries such as `=C:`, in
/// which `cmd.exe` keeps each drive's folder, are left out.
pub fn environment() -> Map<Value, Value> {
    let mut variables = Map::default();
    for (name, value) in std::env::vars_os() {
        let name = if name.eq_ignore_ascii_case("PATH") { "PATH".into() } else { name };
        if !name.as_encoded_bytes().starts_with(b"=") {
            variables.insert(name.as_os_str().into(), value.as_os_str().into());
        }
    }
    variables
}

pub fn working_dir() -> Value {
    let folder = std::env::current_dir().unwrap_or_else(|_| "C:/".into());
    cmk_values::path::collapse(b"/", &Value::from(folder.as_path()))
}

pub fn folder_of_caches() -> Option<PathBuf> {
    folder_in("LOCALAPPDATA").or_else(|| Some(folder_in("USERPROFILE")?.join(r"AppData\Local")))
}

pub fn system() -> System {
    let version = api::version();
    let (major, minor) = (version.dwMajorVersion, version.dwMinorVersion);
    let (workstation, server) = match (major, minor) {
        (6, 1) => ("7", "Server 2008 R2"),
        (6, 2) => ("8", "Server 2012"),
        (6, 3) => ("8.1", "Server 2012 R2"),
        // Later products still report this number.
        _ => ("10", "Server 2016"),
    };
    let product = if version.wProductType == WORKSTATION { workstation } else { server };
    let processor = std::env::var_os("PROCESSOR_ARCHITECTURE").unwrap_or_default();
    System {
        name: "Windows".into(),
        node: api::host_name().as_os_str().into(),
        release: format!("{major}.{minor}.{}", version.dwBuildNumber).into(),
        version: format!("Windows {product}").into(),
        machine: processor.as_os_str().into(),
    }
}

pub fn hardware() -> Hardware {
    let (cores, memory) = (api::cores(), api::memory());
    Hardware {
        logical_cores: cores.iter().sum::<usize>().max(1),
        physical_cores: cores.len().max(1),
        // Every x86 processor that runs Windows 10 has these.
        features: match cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
            true => vec!["fpu", "apic", "mmx", "sse", "sse2"],
            false => Vec::new(),
        },
        total_memory: memory.ullTotalPhys,
        free_memory: memory.ullAvailPhys,
        total_virtual_memory: memory.ullTotalPageFile,
        free_virtual_memory: memory.ullAvailPageFile,
    }
}
