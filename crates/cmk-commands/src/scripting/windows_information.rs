//! The keys of `cmake_host_system_information` that Windows answers in its own way.

use bstr::ByteSlice;
use cmk_interp::Interp;
use cmk_interp::host::Hardware;
use cmk_interp::host::registry::{Hive, Key};
use cmk_values::{Value, cat, number, path};

const PROCESSOR: &str = r"HARDWARE\DESCRIPTION\System\CentralProcessor\0";

/// Each value of `MSYSTEM`, with its folder in MSYS2.
const MSYS_FOLDERS: [(&str, &str); 7] = [
    ("MSYS", "/usr"),
    ("MINGW32", "/mingw32"),
    ("MINGW64", "/mingw64"),
    ("UCRT64", "/ucrt64"),
    ("CLANG32", "/clang32"),
    ("CLANG64", "/clang64"),
    ("CLANGARM64", "/clangarm64"),
];

/// `None` on other systems, and for the keys that all systems answer alike.
pub fn answer(interp: &Interp, key: &str) -> Option<Value> {
    let hardware = interp.host().hardware()?;
    match key {
        "MSYSTEM_PREFIX" => Some(msys_prefix(interp).unwrap_or_default()),
        "VS_15_DIR" | "VS_16_DIR" | "VS_17_DIR" | "VS_18_DIR" => {
            Some(visual_studio(interp, &key[3..5]).unwrap_or_default())
        }
        _ => of_hardware(interp, &hardware, key),
    }
}

fn of_hardware(interp: &Interp, hardware: &Hardware, key: &str) -> Option<Value> {
    let mebibytes = |bytes: u64| Value::number(bytes >> 20);
    let has = |feature| Value::number(u8::from(hardware.features.contains(&feature)));
    let name = || {
        let name = of_machine(interp, PROCESSOR, "ProcessorNameString").unwrap_or_default();
        Value::from(number::trim(&name))
    };
    Some(match key {
        "NUMBER_OF_LOGICAL_CORES" => Value::number(hardware.logical_cores),
        "NUMBER_OF_PHYSICAL_CORES" => Value::number(hardware.physical_cores),
        "TOTAL_VIRTUAL_MEMORY" => mebibytes(hardware.total_virtual_memory),
        "AVAILABLE_VIRTUAL_MEMORY" => mebibytes(hardware.free_virtual_memory),
        "TOTAL_PHYSICAL_MEMORY" => mebibytes(hardware.total_memory),
        "AVAILABLE_PHYSICAL_MEMORY" => mebibytes(hardware.free_memory),
        "PROCESSOR_NAME" => name(),
        "PROCESSOR_DESCRIPTION" => cat!(Value::number(hardware.physical_cores), " core ", name()),
        "HAS_FPU" => has("fpu"),
        "HAS_MMX" => has("mmx"),
        "HAS_SSE" | "HAS_SSE_MMX" => has("sse"),
        // Every 64-bit processor of AMD's has these, and no other.
        "HAS_MMX_PLUS" => {
            let vendor = of_machine(interp, PROCESSOR, "VendorIdentifier");
            Value::number(u8::from(vendor.is_some_and(|it| it == "AuthenticAMD")))
        }
        "HAS_SSE2" => has("sse2"),
        _ => return None,
    })
}

fn of_machine(interp: &Interp, key: &str, name: &str) -> Option<Value> {
    let view = *interp.host().registry_views().first()?;
    let key = Key::new(Hive::LocalMachine, key.as_bytes());
    interp.registry_text(&interp.registry_value(&key, name.as_bytes(), view)?)
}

pub fn computer_name(interp: &Interp) -> Option<Value> {
    of_machine(
        interp,
        r"System\CurrentControlSet\Control\ComputerName\ComputerName",
        "ComputerName",
    )
}

/// How many seconds the local time is ahead of UTC now.
pub fn zone_offset(interp: &Interp) -> Option<i32> {
    let key = r"System\CurrentControlSet\Control\TimeZoneInformation";
    let behind =
        of_machine(interp, key, "ActiveTimeBias").or_else(|| of_machine(interp, key, "Bias"))?;
    // The minutes are stored without a sign.
    (number::atoi(&behind) as i32).checked_mul(-60)
}

/// The folder that a program prints, if it is one.
fn printed_folder(interp: &Interp, command: Vec<Value>) -> Option<Value> {
    let finished = interp.host().run(&interp.process(command));
    let folder = path::tidy(finished.output.lines().next()?);
    interp.host().is_folder(&folder).then_some(folder)
}

fn msys_prefix(interp: &Interp) -> Option<Value> {
    let system = interp.non_empty_env("MSYSTEM")?;
    let stated = interp.env("MSYSTEM_PREFIX").map(|folder| path::tidy(folder));
    stated.filter(|folder| interp.host().is_folder(folder)).or_else(|| {
        let (_, folder) = MSYS_FOLDERS.iter().find(|(name, _)| system == name)?;
        printed_folder(interp, ["cygpath", "-w", folder].map(Value::from).into())
    })
}

/// Asks the program that every installer of Visual Studio brings.
fn visual_studio(interp: &Interp, major: &str) -> Option<Value> {
    let programs = interp.env("ProgramFiles(x86)").or(interp.env("ProgramFiles"))?;
    let mut command = vec![cat!(programs, r"\Microsoft Visual Studio\Installer\vswhere.exe")];
    let options = format!(
        "-utf8 -latest -products * -version [{major}.0,{major}.9999] -property installationPath"
    );
    command.extend(options.split(' ').map(Value::from));
    printed_folder(interp, command)
}
