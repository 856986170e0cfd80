//! `cmk-eval --cache-info` and `--clear-cache`.

use cmk_driver::{CACHE_SIZE_LIMIT, measure_cache};
use cmk_host::Change;

use super::Status;
use crate::render::write_output;

pub fn run(clears: bool) -> Status {
    let host = cmk_native::machine();
    let folder = host.cache_folder().ok_or("there is no cache, as the user has no home folder")?;
    let (entries, bytes) = measure_cache(&*host, &folder);
    let size = format!("{entries} entries, {:.1} MiB", bytes as f64 / f64::from(1 << 20));
    if clears && host.exists(&folder) {
        let removal = host.change(&folder, Change::RemoveFolder);
        removal.map_err(|error| format!("cannot remove {folder}: {error}"))?;
    }

    let line = match clears {
        true => format!("Removed {size}, from {folder}\n"),
        false => format!("{folder} holds {size}, of at most {} MiB\n", CACHE_SIZE_LIMIT >> 20),
    };
    write_output(line.as_bytes());
    Ok(0)
}
