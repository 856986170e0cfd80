//! Hosts that stand on another host and change part of what it does.

use std::io;
use std::time::{Duration, SystemTime};

use cmk_values::path::PathStyle;
use cmk_values::{Map, Value};

use crate::registry::{Content, Key, View};
use crate::{
    Access, Change, CodePage, Guard, Hardware, Host, Metadata, Process, Running, System,
    TemporaryFolder,
};

macro_rules! layer {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)+) => {
        /// A [`Host`] whose methods go to the one below, unless it overrides them.
        pub trait Layer {
            fn below(&self) -> &dyn Host;

            $(fn $name(&self, $($argument: $type),*) -> $result {
                self.below().$name($($argument),*)
            })+
        }

        impl<T: Layer> Host for T {
            $(fn $name(&self, $($argument: $type),*) -> $result {
                Layer::$name(self, $($argument),*)
            })+
        }
    };
}

layer! {
    fn read(path: &[u8]) -> io::Result<Value>;
    fn read_part(path: &[u8], offset: u64, length: usize) -> io::Result<Value>;
    fn metadata(path: &[u8]) -> io::Result<Metadata>;
    fn link_metadata(path: &[u8]) -> io::Result<Metadata>;
    fn can(path: &[u8], access: Access) -> bool;
    fn list(path: &[u8]) -> io::Result<Vec<Value>>;
    fn possible_folders(path: &[u8]) -> io::Result<Vec<Value>>;
    fn read_link(path: &[u8]) -> io::Result<Value>;
    fn real_path(path: &[u8]) -> io::Result<Value>;
    fn change(path: &[u8], change: Change<'_>) -> io::Result<()>;
    fn lock(path: &[u8], timeout: Option<Duration>) -> io::Result<Guard>;
    fn start(process: &Process) -> Box<dyn Running>;
    fn environment() -> Map<Value, Value>;
    fn working_dir() -> Value;
    fn now() -> SystemTime;
    fn system() -> System;
    fn path_style() -> PathStyle;
    fn sleep(duration: Duration) -> ();
    fn cache_folder() -> Option<Value>;
    fn unique_word() -> Value;
    fn temporary_folder(prefix: &str) -> io::Result<TemporaryFolder>;
    fn begin_run(timeout: Option<Duration>) -> Guard;
    fn is_interrupted() -> bool;
    fn is_held(path: &[u8]) -> bool;
    fn stored_name(path: &[u8]) -> Option<Value>;
    fn bare() -> Option<crate::Bare>;
    fn rewritten(process: Process) -> Process;
    fn read_input() -> io::Result<Value>;
    fn decode(printed: &[u8], page: CodePage) -> Option<Value>;
    fn hardware() -> Option<Hardware>;
    fn registry_views() -> &'static [View];
    fn read_key(key: &Key, view: View) -> io::Result<Content>;
    fn write_key(key: &Key, name: &[u8], text: Option<&[u8]>) -> io::Result<()>;
}
