fn main() -> Result<(), cmk::Error> {
    let query = cmk::Query::new("zstd").target("zstd::libzstd_static").language(cmk::Language::C);
    cmk::Evaluation::new().find(&query)?.print_cargo_directives();
    Ok(())
}
