//! Leaving the build folder's name out of what is kept, so that another folder can use it.

use bstr::ByteSlice;
use cmk_values::{Value, path};

/// Stands for the build folder.
const MARK: &str = "\x01build\x01";

/// The build folder of a run, or the one that a worker uses in its place.
#[derive(Clone)]
pub struct BuildFolder(pub Value);

impl BuildFolder {
    pub fn holds(&self, file: &[u8]) -> bool {
        path::is_inside(file, &self.0)
    }

    pub fn is_named_in(&self, text: &[u8]) -> bool {
        text.contains_str(&self.0)
    }

    /// The text with a mark wherever it has this folder's path.
    pub fn marked(&self, text: &[u8]) -> Vec<u8> {
        if text.len() < self.0.len() {
            return text.to_vec();
        }
        let goes_on = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.+".contains(byte);
        let (mut marked, mut copied) = (Vec::new(), 0);
        for start in text.find_iter(&self.0) {
            let end = start + self.0.len();
            if !text.get(end).is_some_and(goes_on) && !is_end_of_path(&text[..start]) {
                marked.extend_from_slice(&text[copied..start]);
                marked.extend_from_slice(MARK.as_bytes());
                copied = end;
            }
        }
        marked.extend_from_slice(&text[copied..]);
        marked
    }

    pub fn is_marked(text: &[u8]) -> bool {
        text.contains(&MARK.as_bytes()[0])
    }

    /// The text with this folder's path for each mark.
    pub fn filled(&self, text: &[u8]) -> Value {
        if Self::is_marked(text) { text.replace(MARK, &self.0).into() } else { text.into() }
    }
}

/// Whether a text ends in the midst of a path, as `-I/usr` does and `-I` does not.
fn is_end_of_path(text: &[u8]) -> bool {
    text.rsplit(|byte| b" \t\n,:=\"'`(".contains(byte)).next().is_some_and(|it| it.contains(&b'/'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_folder_itself_is_exchanged() {
        let marked = BuildFolder("/b".into()).marked(b"-I/b -I/b/x -I/b2 /usr/b/x -rpath,/a:/b");
        let moved = BuildFolder("/new".into()).filled(&marked);
        assert_eq!(moved, "-I/new -I/new/x -I/b2 /usr/b/x -rpath,/a:/new");
    }
}
