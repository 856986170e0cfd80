unsafe extern "C" {
    safe fn ZSTD_versionNumber() -> u32;
}

fn main() {
    println!("linked with zstd {}", ZSTD_versionNumber());
}
