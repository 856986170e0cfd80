//! Runs scripts on an empty machine that exists only in memory.

use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::Duration;

use cmk_driver::{Listeners, Modules, Request, Subject};
use cmk_host::{Access, Change, Host, Layer, Metadata, NoChildren, Overlay};
use cmk_interp::{Dialect, Interp, Mode, Settings, Silent};
use cmk_modules::Embedded;
use cmk_values::{Map, Value};

/// Nothing but a root folder.
struct Empty(Rc<dyn Host>);

impl Layer for Empty {
    fn below(&self) -> &dyn Host {
        &*self.0
    }

    fn read(&self, _: &[u8]) -> io::Result<Value> {
        Err(ErrorKind::NotFound.into())
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        if path == b"/" { self.0.metadata(path) } else { Err(ErrorKind::NotFound.into()) }
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        Layer::metadata(self, path)
    }

    fn can(&self, path: &[u8], _: Access) -> bool {
        path == b"/"
    }

    fn list(&self, _: &[u8]) -> io::Result<Vec<Value>> {
        Ok(Vec::new())
    }

    fn read_link(&self, _: &[u8]) -> io::Result<Value> {
        Err(ErrorKind::NotFound.into())
    }

    fn change(&self, _: &[u8], _: Change<'_>) -> io::Result<()> {
        Err(ErrorKind::PermissionDenied.into())
    }

    fn environment(&self) -> Map<Value, Value> {
        Map::default()
    }

    fn working_dir(&self) -> Value {
        "/".into()
    }
}

fn machine(files: &[(&str, &[u8])]) -> Rc<dyn Host> {
    let empty = Rc::new(Empty(cmk_native::machine()));
    let host: Rc<dyn Host> = Rc::new(Overlay::new(Rc::new(NoChildren(empty)), &[]));
    for (name, content) in files {
        host.write(name.as_bytes(), content).expect("memory takes any file");
    }
    host
}

/// Runs `code` as a project, after laying out `files`. There is no `project()`, whose modules would
/// take nearly all of each run.
pub fn evaluate(code: &[u8], files: &[(&str, &[u8])]) -> Interp {
    let listfile = [b"cmake_minimum_required(VERSION 4.2)\n", code].concat();
    let host = machine(&[files, &[("/main.cmake", &listfile)]].concat());
    let settings = Settings {
        mode: Mode::Project,
        dialect: Dialect::DEFAULT,
        like_cmake: false,
        source_dir: "/".into(),
        binary_dir: "/build".into(),
        cmake_root: Embedded::ROOT.into(),
        embedded_modules: true,
        cmake_command: "/cmake".into(),
        log_level: None,
        log_context: false,
        in_try_compile: false,
        compiler_is_optional: true,
        debug_find: Default::default(),
    };
    let mut interp = Interp::new(settings, Rc::new(Embedded(host)), Rc::new(Silent));
    cmk_commands::register(&mut interp);
    cmk_find::register(&mut interp);
    interp.set_timeout(Duration::from_millis(20));
    if interp.run_script(&"/main.cmake".into()).is_ok() {
        cmk_commands::project::generate(&mut interp);
    }
    interp
}

/// Starts a run from a `CMakeCache.txt`.
pub fn load_cache(text: &[u8]) {
    let request = Request {
        modules: Modules::Embedded,
        cache_from: Some("/old".into()),
        no_cache: true,
        ..Request::new(Subject::Empty)
    };
    _ = cmk_driver::evaluate(
        &request,
        machine(&[("/old/CMakeCache.txt", text)]),
        Listeners::default(),
    );
}

/// An input of two parts: its first line, and the rest.
pub fn halves(bytes: &[u8]) -> (&[u8], &[u8]) {
    let mut parts = bytes.splitn(2, |&byte| byte == b'\n');
    (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
}
