//! Writing a file that must never be seen half-written.

use std::io;

use cmk_values::{cat, path};

use crate::{Change, Host};

impl dyn Host + '_ {
    /// Leaves the old content or the new, never half of one. Links and permissions stay, and
    /// missing folders are made.
    pub fn save(&self, file: &[u8], content: &[u8]) -> io::Result<()> {
        let old = self.metadata(file).ok();
        // A pipe or a device, such as /dev/stdout, must not be replaced.
        if old.is_some_and(|old| old.is_special) {
            return self.change(file, Change::Write(content));
        }

        let file = self.real_path(file).unwrap_or_else(|_| file.into());
        let draft = path::join(path::parent(&file), cat!(".cmk-draft-", self.unique_word()));
        let put_in_place = || {
            self.write(&draft, content)?;
            if let Some(old) = old {
                self.change(&draft, Change::SetMode(old.mode))?;
            }
            self.change(&draft, Change::RenameTo(&file))
        };
        put_in_place().inspect_err(|_| _ = self.change(&draft, Change::Remove))
    }
}
