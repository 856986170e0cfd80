//! Generates the parser. The grammar is a symlink so that `cargo package` includes it.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=listfile.lalrpop");
    let out = std::env::var("OUT_DIR")?;
    lalrpop::Configuration::new().set_out_dir(out).process_file("listfile.lalrpop")
}
