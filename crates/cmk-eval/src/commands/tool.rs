//! `cmk-eval -E TOOL`.

use cmk_values::Value;

use crate::render::like_cmake::LikeCmake;

/// The words after `-E`, if it comes first. They are the tool's own, so clap does not see them.
pub fn requested(words: &[Value]) -> Option<&[Value]> {
    let options = words.iter().skip(1).take_while(|word| *word == "--like-cmake").count();
    words.get(1 + options).filter(|word| *word == "-E").map(|_| &words[2 + options..])
}

pub fn run(words: &[Value]) -> i32 {
    cmk_driver::run_tool(&*cmk_native::machine(), &LikeCmake::default(), words)
}
