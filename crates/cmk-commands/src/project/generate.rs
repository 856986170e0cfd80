//! What waits for the end of the project: `file(GENERATE)`, export files and checks on links.

use cmk_interp::{Author, Interp};
use cmk_usage::export::{self};

use super::file_generate::{self, write};

/// Writes the files that CMake writes when it generates, and reports what it would refuse.
pub fn generate(interp: &mut Interp) {
    super::print::run_deferred(interp);
    cmk_usage::link_faults(interp).into_iter().for_each(|fault| interp.report(fault));
    let mut errors = Vec::from_iter(file_generate::write_all(interp));
    note_packages(interp);
    for export in &interp.state.project.exports.of_build_tree {
        let text = export::build_tree_file(interp, export);
        errors.extend(text.and_then(|text| write(interp, &export.file, &text)).err());
    }
    let installed = export::installed(interp);
    errors.extend(
        installed
            .filter_map(|(export, folder)| export::install_files(interp, export, folder).err()),
    );
    errors.into_iter().for_each(|error| interp.report(error.into()));
}

fn note_packages(interp: &mut Interp) {
    let package_of = |id| match interp.stack().author_of(interp.target(id).origin) {
        Author::Package(name) => Some((id, name.clone())),
        _ => None,
    };
    interp.state.project.exports.packages = interp.target_ids().filter_map(package_of).collect();
}
