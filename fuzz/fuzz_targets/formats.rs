//! Every format that a command reads. The first byte chooses the reader.
#![no_main]

const CPS: &str = "set(CMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES e82e467b-f997-4464-8ace-b00808fff261)
find_package(Kit CONFIG PATHS / NO_DEFAULT_PATH)
find_package(Kit 1.1 CONFIG PATHS / NO_DEFAULT_PATH COMPONENTS core)";

/// For each letter, where the input goes and the code that reads it.
const READERS: [(u8, &str, &str); 9] = [
    (b'a', "/in", "file(ARCHIVE_EXTRACT INPUT /in DESTINATION /out)"),
    (b'c', "/cps/Kit.cps", CPS),
    (b'j', "/in", "file(READ /in in)\nstring(JSON out SET \"${in}\" a 0 \"${in}\")"),
    (b'k', "/CMakeCache.txt", "load_cache(/)"),
    (b'o', "/etc/os-release", "cmake_host_system_information(RESULT out QUERY DISTRIB_INFO)"),
    (
        b'p',
        "/in.pc",
        "cmake_pkg_config(EXTRACT /in.pc >1 ENV_MODE IGNORE)\ncmake_pkg_config(IMPORT /in.pc ENV_MODE IGNORE)",
    ),
    (
        b'r',
        "/in",
        "file(READ /in in)\nstring(TIMESTAMP out \"${in}\" UTC)\nstring(REGEX REPLACE (a) \"${in}\" out banana)",
    ),
    (
        b's',
        "/in",
        "file(STRINGS /in out)\nfile(STRINGS /in out ENCODING UTF-8 LENGTH_MAXIMUM 3 REGEX a)",
    ),
    (b't', "/in", "configure_file(/in /out)"),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, input)) = bytes.split_first() else { return };
    if let Some(&(_, file, code)) = READERS.iter().find(|reader| reader.0 == choice) {
        cmk_fuzz::evaluate(code.as_bytes(), &[(file, input)]);
    }
    if choice == b'k' {
        cmk_fuzz::load_cache(input);
    }
});
