//! Runs scripts on an empty machine that exists only in memory.

use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::Duration;

use cmk_driver::{Modules, Plan, Session, Silent, Subject};
use cmk_interp::Host;
use cmk_interp::host::{Access, Change, Layer, Metadata, Native, NoChildren, Overlay};
use cmk_values::{Map, Value};

/// Nothing but a root folder.
struct Empty;

impl Layer for Empty {
    fn below(&self) -> &dyn Host {
        &Native
    }

    fn read(&self, _: &[u8]) -> io::Result<Value> {
        Err(ErrorKind::NotFound.into())
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        if path == b"/" { Native.metadata(path) } else { Err(ErrorKind::NotFound.into()) }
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

/// Evaluates `code` in a project without languages, after laying out `files`.
pub fn evaluate(code: &[u8], files: &[(&str, &[u8])]) {
    let host: Rc<dyn Host> = Rc::new(Overlay::new(Rc::new(NoChildren(Rc::new(Empty))), &[]));
    let listfile = [b"cmake_minimum_required(VERSION 4.2)\nproject(P NONE)\n", code].concat();
    for (name, content) in [("/CMakeLists.txt", &listfile[..])].iter().chain(files) {
        host.write(name.as_bytes(), content).expect("memory takes any file");
    }
    let plan = Plan {
        modules: Modules::Embedded,
        build_dir: Some("/build".into()),
        allow_writes: true,
        timeout: Some(Duration::from_millis(200)),
        ..Plan::new(Subject::Project("/".into()))
    };
    if let Ok(mut session) = Session::new(plan, host, Rc::new(Silent)) {
        session.run();
    }
}
