//! The CMake code that reads the variables and properties that a case asks about.
//!
//! It writes a line for each query: empty if unset, `missing` for a target that is not there, or
//! else `=` and the value in hex.

use bstr::ByteSlice;
use cmk_values::{Value, cat, quote};

use super::format::{Case, Kind};

/// Ends a real CMake's run before it generates a build system.
pub const STOP_MARK: &str = "cmk-case: done";

const FRAME: &str = r#"macro(_cmk_case_answer is_set)
  if(${is_set})
    string(HEX "${_cmk_case_value}" _cmk_case_hex)
    string(APPEND _cmk_case_answers "=${_cmk_case_hex}")
  endif()
  string(APPEND _cmk_case_answers "\n")
endmacro()
macro(_cmk_case_probe)
"#;

const VARIABLE: &str = r#"set(_cmk_case_value "${${_cmk_case_name}}")
_cmk_case_answer("DEFINED;${_cmk_case_name}")
"#;

const PROPERTY: &str = r#"if(TARGET "${_cmk_case_name}")
  get_property(_cmk_case_set TARGET "${_cmk_case_name}" PROPERTY "${_cmk_case_property}" SET)
  get_property(_cmk_case_value TARGET "${_cmk_case_name}" PROPERTY "${_cmk_case_property}")
  _cmk_case_answer(_cmk_case_set)
else()
  string(APPEND _cmk_case_answers "missing\n")
endif()
"#;

/// Defines the macro `_cmk_case_probe`, which writes the answers to `file`.
pub fn code(case: &Case, file: &[u8]) -> Value {
    let mut code = Value::from(FRAME);
    for expectation in &case.expectations {
        for query in &expectation.queries {
            let (name, property) = query.split_once_str(" ").unwrap_or((query, b"TYPE"));
            code.push(cat!("set(_cmk_case_name ", quote::argument(name), ")\n"));
            if expectation.kind == Kind::Targets {
                code.push(cat!("set(_cmk_case_property ", quote::argument(property), ")\n"));
                code.push(PROPERTY);
            } else {
                code.push(VARIABLE);
            }
        }
    }
    code.push(cat!("file(WRITE ", quote::argument(file), " \"${_cmk_case_answers}\")\n"));
    code.push(cat!("if(_cmk_case_stop)\nmessage(FATAL_ERROR \"", STOP_MARK, "\")\nendif()\n"));
    cat!(code, "endmacro()\n")
}

/// The line of a case that states an answer.
pub fn answered(query: &Value, answer: &[u8]) -> Value {
    let byte = |pair: &[u8]| u8::from_str_radix(pair.to_str().ok()?, 16).ok();
    match answer {
        b"missing" => cat!(query.split_str(" ").next().unwrap_or_default(), " missing"),
        [b'=', hex @ ..] => {
            let value: Vec<u8> = hex.chunks(2).filter_map(byte).collect();
            cat!(query, " = ", value.replace("\n", "\\n"))
        }
        _ => cat!(query, " unset"),
    }
}
