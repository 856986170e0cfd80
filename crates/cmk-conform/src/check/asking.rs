//! How the consumer asks for the package: the text of its `find_package` calls.

use bstr::ByteSlice;
use cmk_values::{Value, path, quote};

use super::Subject;

pub struct Asking {
    pub package: Value,
    /// What comes before the call.
    pub setup: String,
    /// What ties the call to the subject's own file.
    pub pin: String,
    pub components: Vec<String>,
}

pub fn pinned_to(folder: &[u8]) -> String {
    format!("CONFIG PATHS {} NO_DEFAULT_PATH", quote::argument(folder))
}

fn prepend(variable: &str, folder: &[u8]) -> String {
    format!("list(PREPEND {variable} {})\n", quote::argument(folder))
}

/// Quoted only where it must be, as people read the call.
fn argument(text: &[u8]) -> String {
    let is_plain = text.iter().all(|it| it.is_ascii_alphanumeric() || b"_-+.".contains(it));
    if is_plain { text.as_bstr().to_string() } else { quote::argument(text).to_string() }
}

impl Asking {
    pub fn new(subject: &Subject, components: &[String]) -> Self {
        let (setup, pin) = match (subject.file.as_deref().map(Value::from), subject.config_only) {
            (Some(file), true) => (
                prepend("CMAKE_PREFIX_PATH", &subject.prefix_of(&file)),
                pinned_to(path::parent(&file)),
            ),
            (Some(file), false) => (prepend("CMAKE_MODULE_PATH", path::parent(&file)), "".into()),
            (None, true) => (String::new(), "CONFIG".into()),
            (None, false) => Default::default(),
        };
        let package = subject.package.as_str().into();
        Self { package, setup, pin, components: components.to_vec() }
    }

    /// `words` start with the version, if any, and may end in `COMPONENTS` and some.
    pub fn call(&self, words: &str, pin: &str) -> String {
        let mut all = vec![argument(&self.package), words.into()];
        if !self.components.is_empty() && !words.contains("COMPONENTS") {
            all.push("COMPONENTS".into());
        }
        all.extend(self.components.iter().map(|name| argument(name.as_bytes())));
        all.push(pin.into());
        all.retain(|part| !part.is_empty());
        format!("find_package({})\n", all.join(" "))
    }
}
