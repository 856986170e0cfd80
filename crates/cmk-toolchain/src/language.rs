//! What is fixed for C and for C++.

use cmk_values::Value;

pub struct Traits {
    pub compiler_variable: &'static str,
    pub flags_variable: &'static str,
    /// Tried in this order.
    pub programs: &'static [&'static str],
    pub is_gnu_variable: &'static str,
    pub constants: &'static [(&'static str, &'static str)],
}

const C: Traits = Traits {
    compiler_variable: "CC",
    flags_variable: "CFLAGS",
    programs: &["cc", "gcc", "cl", "bcc", "xlc", "icx", "clang"],
    is_gnu_variable: "CMAKE_COMPILER_IS_GNUCC",
    constants: &[
        ("SOURCE_FILE_EXTENSIONS", "c;m"),
        ("IGNORE_EXTENSIONS", "h;H;o;O;obj;OBJ;def;DEF;rc;RC"),
        ("LINKER_PREFERENCE", "10"),
    ],
};

const CXX: Traits = Traits {
    compiler_variable: "CXX",
    flags_variable: "CXXFLAGS",
    programs: &["c++", "CC", "g++", "aCC", "cl", "bcc", "xlC", "icpx", "icx", "clang++"],
    is_gnu_variable: "CMAKE_COMPILER_IS_GNUCXX",
    constants: &[
        ("IGNORE_EXTENSIONS", "inl;h;hpp;HPP;H;o;O;obj;OBJ;def;DEF;rc;RC"),
        ("LINKER_PREFERENCE", "30"),
        ("LINKER_PREFERENCE_PROPAGATES", "1"),
    ],
};

pub fn traits(language: &Value) -> &'static Traits {
    if *language == "C" { &C } else { &CXX }
}
