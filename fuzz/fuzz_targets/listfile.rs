//! The decoder, lexer and grammar of listfiles, the format of cases, and the markup of documentation.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = cmk_syntax::decode(bytes).text;
    match cmk_syntax::parse(&text) {
        Ok(tree) => _ = cmk_syntax::doubt::doubtful_argument(&text, &tree),
        Err(error) => _ = cmk_syntax::doubt::likely_cause(&text, error.last_line(&text)),
    }
    _ = cmk_conform::case::Case::parse(bytes);
    let markup = cmk_conform::doc::extract(bytes);
    _ = (cmk_conform::doc::to_plain_text(&markup), cmk_conform::doc::terms(&markup));
});
