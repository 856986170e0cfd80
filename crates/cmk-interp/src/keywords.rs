//! The shared parser that binds a command's keywords to typed fields.
//!
//! ```
//! use cmk_values::Value;
//! cmk_interp::keywords! {
//!     struct Options {
//!         quiet: bool = "QUIET",
//!         folder: Option<Value> = "FOLDER" | "DIRECTORY",
//!         files: Vec<Value> = "FILES",
//!     }
//! }
//! let words = ["first", "FILES", "a", "b", "QUIET", "FOLDER"].map(Value::from);
//! let (options, rest) = Options::parse(&words);
//! assert!(options.quiet && options.files == ["a", "b"] && options.folder.is_none());
//! assert!(rest.unknown == ["first"] && rest.without_value == ["FOLDER"]);
//! ```

use cmk_values::Value;

use crate::Outcome;

/// A type that a keyword can fill.
pub trait Field {
    /// Takes what it needs of the words between the keyword and the next; returns how many.
    fn fill(&mut self, words: &[Value]) -> usize;

    fn takes_value(&self) -> bool {
        true
    }
}

/// A switch.
impl Field for bool {
    fn fill(&mut self, _: &[Value]) -> usize {
        *self = true;
        0
    }

    fn takes_value(&self) -> bool {
        false
    }
}

/// One value; the last one wins.
impl Field for Option<Value> {
    fn fill(&mut self, words: &[Value]) -> usize {
        *self = words.first().cloned().or(self.take());
        words.len().min(1)
    }
}

/// Any number of values, gathered over repeats of the keyword.
impl Field for Vec<Value> {
    fn fill(&mut self, words: &[Value]) -> usize {
        self.extend_from_slice(words);
        words.len()
    }
}

/// As `Vec<Value>`, but tells an absent keyword from one without values.
impl Field for Option<Vec<Value>> {
    fn fill(&mut self, words: &[Value]) -> usize {
        self.get_or_insert_default().fill(words)
    }
}

/// One list for each repeat of the keyword.
impl Field for Vec<Vec<Value>> {
    fn fill(&mut self, words: &[Value]) -> usize {
        self.push(words.to_vec());
        words.len()
    }
}

/// What did not fit. Commands differ in which of these they refuse.
#[derive(Debug, Default)]
pub struct Leftovers {
    /// Words that belong to no keyword.
    pub unknown: Vec<Value>,
    /// Keywords that take values and were given none.
    pub without_value: Vec<Value>,
}

impl Leftovers {
    pub fn refuse_unknown(&self) -> Outcome {
        match self.unknown.first() {
            Some(word) => bail!("`{word}` is not an argument that this command takes here"),
            None => Ok(()),
        }
    }

    pub fn refuse_missing(&self) -> Outcome {
        match self.without_value.first() {
            Some(keyword) => bail!("{keyword} needs a value after it"),
            None => Ok(()),
        }
    }

    pub fn refuse_all(&self) -> Outcome {
        self.refuse_unknown()?;
        self.refuse_missing()
    }
}

pub type Lookup<T> = for<'a> fn(&'a mut T, &str) -> Option<&'a mut dyn Field>;

#[doc(hidden)]
pub fn parse<T: Default>(mut words: &[Value], field: Lookup<T>) -> (T, Leftovers) {
    let (mut parsed, mut rest) = (T::default(), Leftovers::default());
    while let Some(word) = words.split_off_first() {
        if field(&mut parsed, word.word()).is_none() {
            rest.unknown.push(word.clone());
            continue;
        }
        let count = words.iter().take_while(|it| field(&mut parsed, it.word()).is_none()).count();
        if let Some(field) = field(&mut parsed, word.word()) {
            if count == 0 && field.takes_value() {
                rest.without_value.push(word.clone());
            }
            words = &words[field.fill(&words[..count])..];
        }
    }
    (parsed, rest)
}

/// Declares a struct whose fields are filled by keywords, with a `parse` function.
#[macro_export]
macro_rules! keywords {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$doc:meta])* $field:ident: $type:ty = $($keyword:literal)|+),+ $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Default)]
        $vis struct $name { $($(#[$doc])* $vis $field: $type),+ }

        impl $name {
            $vis fn parse(words: &[cmk_values::Value]) -> (Self, $crate::keywords::Leftovers) {
                $crate::keywords::parse(words, |parsed: &mut Self, word| match word {
                    $($($keyword)|+ => Some(&mut parsed.$field),)+
                    _ => None,
                })
            }
        }
    };
}
