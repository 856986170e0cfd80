//! The arguments of the four commands.

use cmk_interp::{Feature, Interp, Outcome, bail};
use cmk_values::Value;

use super::Kind;
use crate::search::Options;

pub struct Request {
    pub kind: Kind,
    pub variable: Value,
    pub names: Vec<Value>,
    pub options: Options,
    pub names_per_folder: bool,
    pub validator: Option<Value>,
    pub help: Option<Value>,
    pub no_cache: bool,
    pub required: bool,
}

/// Where plain words go.
#[derive(Clone, Copy)]
enum List {
    Names,
    Hints,
    Paths,
    Suffixes,
    Nowhere,
}

impl Request {
    /// Gives what could be read, beside the fault that stopped the reading.
    pub fn parse(
        interp: &Interp,
        kind: Kind,
        variable: &Value,
        words: &[Value],
    ) -> (Self, Outcome) {
        let mut request = Self {
            kind,
            variable: variable.clone(),
            names: Vec::new(),
            options: Options::default(),
            names_per_folder: false,
            validator: None,
            help: None,
            no_cache: false,
            required: false,
        };
        let words = request.take_free_standing(interp, words);
        let fault = request.take_lists(interp, &words);
        (request, fault)
    }

    /// `NO_CACHE`, `DOC` and `ENV` can stand in the middle of a list without ending it.
    fn take_free_standing(&mut self, interp: &Interp, words: &[Value]) -> Vec<Value> {
        let (mut words, mut rest) = (words.iter(), Vec::new());
        while let Some(word) = words.next() {
            match word.word() {
                "NO_CACHE" => self.no_cache = true,
                "DOC" if self.help.is_none() => self.help = words.next().cloned(),
                "ENV" => {
                    rest.extend(words.next().into_iter().flat_map(|name| interp.env_paths(name)))
                }
                _ => rest.push(word.clone()),
            }
        }
        rest
    }

    fn take_lists(&mut self, interp: &Interp, words: &[Value]) -> Outcome {
        let (mut words, mut list) = (words.iter(), List::Names);
        let (mut short_form, mut optional) = (true, false);
        let knows_optional = interp.has(Feature::FindRequired) || !interp.settings().like_cmake;
        while let Some(word) = words.next() {
            list = match word.word() {
                "NAMES" => List::Names,
                "HINTS" => List::Hints,
                "PATHS" => List::Paths,
                "PATH_SUFFIXES" => List::Suffixes,
                "NAMES_PER_DIR" if matches!(self.kind, Kind::File | Kind::Path) => {
                    bail!("{}() does not take NAMES_PER_DIR", self.kind.command())
                }
                "NAMES_PER_DIR" => {
                    (self.names_per_folder, list) = (true, List::Nowhere);
                    continue;
                }
                "NO_SYSTEM_PATH" => {
                    (self.options.no_default_path, list) = (true, List::Nowhere);
                    continue;
                }
                "REQUIRED" => {
                    self.required = true;
                    List::Nowhere
                }
                "OPTIONAL" if knows_optional => {
                    optional = true;
                    List::Nowhere
                }
                "REGISTRY_VIEW" => {
                    self.options.take_registry_view(words.next())?;
                    continue;
                }
                "VALIDATOR" => {
                    self.validator = Some(validator(interp, words.next())?);
                    continue;
                }
                switch
                    if !switch.ends_with("PACKAGE_REGISTRY")
                        && self.options.take_switch(switch) =>
                {
                    list = List::Nowhere;
                    continue;
                }
                _ => {
                    self.push(list, word);
                    continue;
                }
            };
            short_form = false;
        }
        if self.required && optional {
            bail!("REQUIRED and OPTIONAL contradict each other");
        }
        self.required |=
            !optional && interp.has(Feature::FindRequired) && interp.is_on("CMAKE_FIND_REQUIRED");
        if short_form && !self.names.is_empty() {
            self.options.paths = self.names.split_off(1);
        }
        Ok(())
    }

    fn push(&mut self, list: List, word: &Value) {
        match list {
            List::Names => self.names.push(word.clone()),
            List::Hints => self.options.hints.push(word.clone()),
            List::Paths => self.options.paths.push(word.clone()),
            List::Suffixes => self.options.add_suffix(word),
            List::Nowhere => {}
        }
    }
}

fn validator(interp: &Interp, name: Option<&Value>) -> Outcome<Value> {
    let Some(name) = name else { bail!("VALIDATOR needs the name of a function") };
    if !interp.has_command(name) {
        bail!("the VALIDATOR `{name}` is not defined");
    }
    let macros = interp.current_directory().properties.get("MACROS");
    if macros.is_some_and(|macros| macros.items().any(|it| it.eq_ignore_ascii_case(name))) {
        bail!("the VALIDATOR `{name}` is a macro, and must be a function");
    }
    Ok(name.clone())
}
