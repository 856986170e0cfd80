//! The generators that CMake has on each system.

const EVERYWHERE: [&str; 6] = [
    "FASTBuild",
    "Green Hills MULTI",
    "Ninja",
    "Ninja Multi-Config",
    "Unix Makefiles",
    "Watcom WMake",
];
const ON_WINDOWS: [&str; 5] = [
    "Borland Makefiles",
    "MinGW Makefiles",
    "MSYS Makefiles",
    "NMake Makefiles",
    "NMake Makefiles JOM",
];

/// `system` is a host's name for itself, such as `Linux`.
pub fn exists(generator: &str, system: &str) -> bool {
    // An editor's name may stand first, as in `CodeBlocks - Ninja`.
    let name = generator.rsplit(" - ").next().unwrap_or(generator);
    match system {
        _ if EVERYWHERE.contains(&name) => true,
        "Windows" => ON_WINDOWS.contains(&name) || name.starts_with("Visual Studio "),
        "Darwin" => name == "Xcode",
        _ => false,
    }
}
