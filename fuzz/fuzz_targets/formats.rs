//! Every format that a command reads. The first byte chooses the reader.
#![no_main]

const CPS: &str = "set(CMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES e82e467b-f997-4464-8ace-b00808fff261)
find_package(In 1 PATHS / COMPONENTS a)";

/// Where the input goes, and the code that reads it. `${in}` is the text of `/in`.
const READERS: [(&str, &str); 11] = [
    ("/cps/In.cps", CPS),
    ("/in.pc", "cmake_pkg_config(IMPORT /in.pc)"),
    ("/build/CMakeCache.txt", ""),
    ("/in", "configure_file(/in /out)"),
    ("/in", "file(STRINGS /in out)"),
    ("/in", "file(READ_ELF /in RPATH out CAPTURE_ERROR error)"),
    ("/in", "file(ARCHIVE_EXTRACT INPUT /in DESTINATION /out)"),
    ("/in", "string(JSON out SET \"${in}\" a \"${in}\")"),
    ("/in", "string(TIMESTAMP out \"${in}\")\nstring(REGEX REPLACE (a) \"${in}\" out banana)"),
    ("/in", "cmake_path(SET out NORMALIZE \"${in}\")\ncmake_path(RELATIVE_PATH in BASE_DIRECTORY \"${out}\")"),
    ("/in", "add_library(a INTERFACE)\nfile(GENERATE OUTPUT out CONTENT \"${in}\" TARGET a)"),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, input)) = bytes.split_first() {
        let (file, code) = READERS[usize::from(choice) % READERS.len()];
        let code = format!("file(READ /in in)\n{code}");
        cmk_fuzz::evaluate(code.as_bytes(), &[("/in", input), (file, input)]);
    }
});
