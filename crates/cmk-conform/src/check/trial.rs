//! One subject's trial: the situations that it can be run in.

use std::cell::OnceCell;
use std::rc::Rc;

use cmk_driver::Request;
use cmk_host::Host;
use cmk_report::run::find_event::PackageMode;
use cmk_values::{Value, list, path, quote};

use super::asking::{Asking, pinned_to};
use super::hosts::{Hiding, Moved};
use super::run::Run;
use super::{CheckError, Kind, Subject, Tried, guesses};

/// Hiding one copy of a library uncovers the next, but not for ever.
const MOST_COPIES: usize = 8;

pub struct Trial<'a> {
    pub subject: Subject,
    pub kind: Kind,
    /// The Find module or the Config file.
    pub file: Value,
    /// A call with no options, on the machine as it is.
    pub plain: Run,
    pub host: Rc<dyn Host>,
    request: &'a Request,
    asking: Asking,
    /// The files whose absence makes the package absent, and the plain call without them.
    hidden: OnceCell<Tried<(Vec<Value>, Run)>>,
}

impl<'a> Trial<'a> {
    /// Where a plain call does not find a Config package, another way of asking that does is taken.
    pub fn as_it_wants(
        host: Rc<dyn Host>,
        request: &'a Request,
        subject: &Subject,
        components: &[String],
    ) -> Result<Self, CheckError> {
        let plain = Self::begin(host.clone(), request, subject.clone(), components)?;
        if plain.kind != Kind::Config || plain.plain.found() {
            return Ok(plain);
        }
        let spellings = if subject.file.is_some() {
            guesses::spellings(&*host, &plain.file, &subject.package)
        } else {
            Vec::new()
        };
        let mut ways: Vec<_> = spellings
            .into_iter()
            .map(|package| (Subject { package, ..subject.clone() }, components.to_vec()))
            .collect();
        if components.is_empty() {
            ways.extend(
                guesses::components(&*host, &plain.file, &subject.package)
                    .into_iter()
                    .map(|it| (subject.clone(), vec![it])),
            );
        }
        let mut others = ways.into_iter().filter_map(|(subject, components)| {
            Self::begin(host.clone(), request, subject, &components).ok()
        });
        Ok(others.find(|other| other.plain.found()).unwrap_or(plain))
    }

    pub fn components(&self) -> &[String] {
        &self.asking.components
    }

    fn begin(
        host: Rc<dyn Host>,
        request: &'a Request,
        subject: Subject,
        components: &[String],
    ) -> Result<Self, CheckError> {
        let asking = Asking::new(&subject, components);
        let code = asking.setup.clone() + &asking.call("", &asking.pin);
        let plain = Run::new(host.clone(), request, &asking.package, code, false)?;
        let record = plain.record();
        // A file that ends the run leaves no record of itself, but it is in the call stack.
        let stopped_in =
            || plain.error()?.stack.iter().rev().nth(1).map(|place| place.file.clone());
        let file = subject
            .file
            .as_deref()
            .map(Value::from)
            .or_else(|| record?.file.clone())
            .or_else(stopped_in);
        let file = file.ok_or_else(|| CheckError::NotInstalled(subject.package.clone()))?;
        let is_module = record
            .and_then(|it| it.mode)
            .map_or(path::name(&file).starts_with(b"Find"), |it| it == PackageMode::Module);
        let kind = if is_module { Kind::Module } else { Kind::Config };
        Ok(Self { subject, kind, file, plain, host, request, asking, hidden: OnceCell::new() })
    }

    pub fn package(&self) -> &Value {
        &self.asking.package
    }

    /// The version that the package reports, if it starts with a number.
    pub fn version(&self) -> Option<&Value> {
        let version = self.plain.record()?.version.as_ref()?;
        version.first()?.is_ascii_digit().then_some(version)
    }

    /// The text of the Find module or the Config file.
    pub fn text(&self) -> Value {
        let bytes = self.host.read(&self.file).unwrap_or_default();
        bytes.share(&cmk_syntax::decode(&bytes).text)
    }

    /// The text of a call with some more words.
    pub fn call(&self, words: &str) -> String {
        self.asking.call(words, &self.asking.pin)
    }

    fn run_on(&self, host: Rc<dyn Host>, code: &str, policies: bool) -> Tried<Run> {
        Run::new(host, self.request, self.package(), self.asking.setup.clone() + code, policies)
            .map_err(|error| error.to_string())
    }

    pub fn run(&self, code: &str) -> Tried<Run> {
        self.run_on(self.host.clone(), code, false)
    }

    pub fn run_watching_policies(&self, code: &str) -> Tried<Run> {
        self.run_on(self.host.clone(), code, true)
    }

    /// The plain run, if it found the package.
    pub fn present(&self) -> Tried<&Run> {
        match self.plain.found() {
            true => Ok(&self.plain),
            false if self.plain.error().is_some() => Err("a plain call fails".into()),
            false if self.kind == Kind::Config => {
                Err("the package reports itself as not found".into())
            }
            false => {
                Err("the package is not installed; -DCMAKE_PREFIX_PATH=DIR names a copy".into())
            }
        }
    }

    fn run_without(&self, hidden: &[Value], code: &str) -> Tried<Run> {
        if hidden.is_empty() {
            return self.run(code);
        }
        let host = Rc::new(Hiding { below: self.host.clone(), hidden: hidden.to_vec() });
        let names = quote::printable(&list::join_with(hidden, b", "));
        self.run_on(host, &format!("# on a machine without {names}\n{code}"), false)
    }

    fn hide(&self) -> Tried<(Vec<Value>, Run)> {
        let mut hidden: Vec<Value> = Vec::new();
        let mut taken =
            if self.plain.is_absent() { Vec::new() } else { self.plain.seen.taken.clone() };
        for _ in 0..MOST_COPIES {
            for real in taken.iter().filter_map(|file| self.host.real_path(file).ok()) {
                if !hidden.contains(&real) {
                    hidden.push(real);
                }
            }
            let run = self.run_without(&hidden, &self.call(""))?;
            if run.is_absent() {
                return Ok((hidden, run));
            }
            taken = run.seen.taken;
            if taken.is_empty() {
                break;
            }
        }
        Err("the package is still found with its files hidden".into())
    }

    fn hidden(&self) -> Tried<&(Vec<Value>, Run)> {
        match self.plain.error() {
            Some(_) => Err("a plain call fails".into()),
            None => self.hidden.get_or_init(|| self.hide()).as_ref().map_err(String::clone),
        }
    }

    /// A plain call where the package is not installed.
    pub fn absent(&self) -> Tried<&Run> {
        self.hidden().map(|(_, run)| run)
    }

    pub fn run_absent(&self, code: &str) -> Tried<Run> {
        self.run_without(&self.hidden()?.0, code)
    }

    /// Runs `code` with the package and, for a module, without it, as far as each is possible.
    pub fn run_both_ways(&self, code: &str) -> Tried<Vec<Run>> {
        let present = self.present().and_then(|_| self.run(code));
        match (present, (self.kind == Kind::Module).then(|| self.run_absent(code))) {
            (Err(reason), None | Some(Err(_))) => Err(reason),
            (present, absent) => {
                Ok(present.into_iter().chain(absent.into_iter().flatten()).collect())
            }
        }
    }

    /// A call that looks for the Config file in one place only.
    pub fn run_in(&self, folder: &[u8]) -> Tried<Run> {
        self.run(&self.asking.call("", &pinned_to(folder)))
    }

    /// A plain call that is pointed at a copy of `prefix` in another place.
    pub fn run_moved(&self, prefix: &Value) -> Tried<Run> {
        let folder = Moved::new_place(prefix, path::parent(&self.file))
            .filter(|_| self.kind == Kind::Config);
        let call = self.asking.call("", &folder.map(|it| pinned_to(&it)).unwrap_or_default());
        let (from, to) = (quote::printable(prefix), Moved::PREFIX);
        let code =
            format!("# with {from} copied to {to}\nlist(PREPEND CMAKE_PREFIX_PATH {to})\n{call}");
        self.run_on(
            Rc::new(Moved { below: self.host.clone(), original: prefix.clone() }),
            &code,
            false,
        )
    }

    /// Whether a file is neither the consumer's nor a standard module that the subject only uses.
    pub fn is_package_file(&self, file: &Value) -> bool {
        *file == self.file
            || path::is_absolute(file)
                && !path::is_inside(file, &self.plain.evaluated.details.setup.cmake_root)
    }
}
