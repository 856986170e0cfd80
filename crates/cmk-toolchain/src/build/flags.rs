//! What the flags of GCC and Clang make them read. A flag that is not known here could read or
//! write anything, so a command with one is not understood.

use bstr::ByteSlice;
use cmk_values::{Value, cat, path};

/// What a command's flags say of its inputs.
#[derive(Debug, Default)]
pub struct Flags {
    /// Those that change where the compiler looks for its parts, headers or libraries.
    pub layout: Vec<Value>,
    /// Sources, objects and libraries, named by their paths.
    pub files: Vec<Value>,
    pub header_folders: Vec<Value>,
    /// Included before the source.
    pub headers: Vec<Value>,
    /// `NAME` or `NAME=VALUE`.
    pub definitions: Vec<Value>,
    pub library_folders: Vec<Value>,
    /// What follows each `-l`.
    pub libraries: Vec<Value>,
    /// Whether the output holds the paths of the sources.
    pub records_paths: bool,
}

const HARMLESS: &str =
    "-c -w -s -ansi -pedantic -pedantic-errors -pipe -rdynamic -Qunused-arguments";
const HARMLESS_STARTS: &str = "-U -O -std= --std= -msse -mssse -mavx -mno- -mtune= -mfma -mbmi \
    -mpopcnt -mlzcnt -maes -mpclmul -mf16c -mmmx -msha -mcrc32 -mfpmath=";
const LAYOUT_STARTS: &str = "-m --sysroot= --target= --gcc-toolchain= -stdlib= -rtlib= -nostd \
    -nodefaultlibs -nostartfiles -static -shared -pie -no-pie -fuse-ld= -fsanitize= -fopenmp";
/// Parts of the names of `-f` and `-m` flags that read or write files of their own.
const WITH_FILES: &str = "plugin profil coverage branch-prob module lto dump opt-info save- xray \
    -report crash pch embed record compare-debug llvm -list trace callgraph stack-usage";
/// The `-f` flags whose value is no file.
const WITH_VALUES: &str = "visibility sanitize no-sanitize sanitize-recover no-sanitize-recover \
    cf-protection diagnostics-color message-length template-depth constexpr-depth max-errors \
    error-limit fp-contract excess-precision strict-flex-arrays trivial-auto-var-init \
    zero-call-used-regs input-charset exec-charset abi-version tls-model align-functions \
    file-prefix-map debug-prefix-map macro-prefix-map use-ld openmp";
/// The starts of the linker's options that write files, load code or move its search.
const LINKER_OPTIONS_WITH_FILES: &str = "Map M T script default-script dT plugin sysroot out output \
    dependency-file reproduce error-handling stats print- why- time-trace thinlto lto save- Y \
    mri-script remap just-symbols";

fn starts_with_any(word: &[u8], starts: &str) -> bool {
    starts.split(' ').any(|start| word.starts_with(start.as_bytes()))
}

fn is_any(word: &[u8], words: &str) -> bool {
    words.split(' ').any(|it| it.as_bytes() == word)
}

impl Flags {
    /// Reads the words after the compiler's name.
    pub fn read(words: &[Value]) -> Option<Self> {
        let (mut flags, mut words) = (Self::default(), words.iter());
        let mut for_linker = Vec::new();
        while let Some(word) = words.next() {
            if let Some((list, rest)) = flags.list_for(word) {
                let value = if rest.is_empty() { words.next()?.clone() } else { rest.into() };
                // These stand for the sysroot, and `-I-` splits the search.
                if starts_with_any(&value, "= $SYSROOT -") {
                    return None;
                }
                list.push(value);
                continue;
            }
            match word.bytes() {
                b"-o" => _ = words.next()?,
                b"-pthread" => flags.libraries.push("pthread".into()),
                b"-Xlinker" => for_linker.push(words.next()?.bytes()),
                b"-target" | b"--sysroot" | b"-isysroot" => {
                    flags.layout.extend([word.clone(), words.next()?.clone()]);
                }
                [b'-', b'W', b'l', b',', rest @ ..] => for_linker.extend(rest.split_str(",")),
                [b'-', ..] => flags.read_switch(word)?,
                [b'@', ..] => return None,
                _ => flags.files.push(word.clone()),
            }
        }
        flags.read_linker_options(&for_linker)?;
        Some(flags)
    }

    /// The list that a flag adds its value to, and the part of the value that is joined to it.
    fn list_for<'a>(&mut self, word: &'a [u8]) -> Option<(&mut Vec<Value>, &'a [u8])> {
        let lists = [
            (&["-D", "-Wp,-D"][..], &mut self.definitions),
            (&["-I", "-isystem", "-iquote", "-idirafter"], &mut self.header_folders),
            (&["-include", "-imacros"], &mut self.headers),
            (&["-L"], &mut self.library_folders),
            (&["-l"], &mut self.libraries),
        ];
        if word.starts_with(b"-Wp,") && word[4..].contains(&b',') {
            return None;
        }
        lists.into_iter().find_map(|(starts, list)| {
            Some((list, starts.iter().find_map(|start| word.strip_prefix(start.as_bytes()))?))
        })
    }

    fn read_switch(&mut self, word: &Value) -> Option<()> {
        let (name, value) = word.split_once_str("=").unzip();
        let name = name.unwrap_or(word);
        let has_files = || WITH_FILES.split(' ').any(|part| name.contains_str(part));
        match name {
            [b'-', b'W', _, b',', ..] => return (*word == "-Wa,--noexecstack").then_some(()),
            [b'-', b'W', ..] => return Some(()),
            [b'-', b'f', b'n', b'o', b'-', ..] if value.is_none() => return Some(()),
            [b'-', b'f' | b'm', ..] if has_files() => return None,
            [b'-', b'f', rest @ ..] if value.is_some() && !is_any(rest, WITH_VALUES) => {
                return None;
            }
            b"-gcc-toolchain" | b"-gsplit-dwarf" | b"-gen-reproducer" => return None,
            _ => {}
        }

        self.records_paths |= name.starts_with(b"-g") || name.ends_with(b"-prefix-map");
        if is_any(word, HARMLESS) || starts_with_any(word, HARMLESS_STARTS) {
            return Some(());
        }
        if starts_with_any(word, LAYOUT_STARTS) {
            self.layout.push(word.clone());
            return Some(());
        }
        starts_with_any(word, "-f -g").then_some(())
    }

    /// The value of an option that is not known here is taken for a file, which does no harm.
    fn read_linker_options(&mut self, words: &[&[u8]]) -> Option<()> {
        let mut words = words.iter().copied();
        while let Some(word) = words.next() {
            let Some(option) = word.strip_prefix(b"--").or(word.strip_prefix(b"-")) else {
                self.files.push(word.into());
                if word.starts_with(b"@") {
                    return None;
                }
                continue;
            };
            let (name, value) = option.split_once_str("=").unzip();
            let name = name.unwrap_or(option);
            match name {
                // MinGW's link rule has this. A bare name stays in the trial's folder.
                b"out-implib" => {
                    _ = value.or_else(|| words.next()).filter(|it| path::is_bare(it))?
                }
                _ if name == b"o" || starts_with_any(name, LINKER_OPTIONS_WITH_FILES) => {
                    return None;
                }
                b"rpath" | b"rpath-link" | b"R" | b"L" | b"library-path" => {
                    let folders = value.or_else(|| words.next())?;
                    if starts_with_any(folders, "=") || folders.contains(&b'$') {
                        return None;
                    }
                    self.library_folders.extend(folders.split_str(":").map(Value::from));
                }
                b"l" | b"library" => self.libraries.push(value.or_else(|| words.next())?.into()),
                [b'L' | b'R', folder @ ..] => self.library_folders.push(folder.into()),
                [b'l', library @ ..] if value.is_none() => self.libraries.push(library.into()),
                _ if !cmk_values::path::is_bare(name) => return None,
                _ => self.files.extend(value.map(Value::from)),
            }
        }
        Some(())
    }

    /// The definitions, as a header would have them.
    pub fn definitions_as_text(&self) -> Value {
        let mut text = Value::new();
        for definition in &self.definitions {
            text.push(cat!("#define ", definition.replacen("=", " ", 1), "\n"));
        }
        text
    }
}

/// Whether a word of GCC's link command is one that only the compiler proper heeds.
pub fn is_only_for_compiling(word: &[u8]) -> bool {
    match word {
        [b'-', b'W', _, b',', ..] => false,
        [b'-', b'D' | b'W' | b'I', _, ..] => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(line: &str) -> Option<Flags> {
        Flags::read(&line.split(' ').map(Value::from).collect::<Vec<_>>())
    }

    #[test]
    fn each_place_to_look_is_noted() {
        let line = "-DA=1 -Ia -isystem /b -include c.h -m32 -Wall -O2 -o x.o -c x.c \
                    -L /d -le -Wl,-rpath,/f:/g,--version-script=h.map -Xlinker -li /libj.so";
        let flags = read(line).unwrap();
        assert_eq!(flags.header_folders, ["a", "/b"].map(Value::from));
        assert_eq!(flags.headers, [Value::from("c.h")]);
        assert_eq!(flags.layout, [Value::from("-m32")]);
        assert_eq!(flags.library_folders, ["/d", "/f", "/g"].map(Value::from));
        assert_eq!(flags.libraries, ["e", "i"].map(Value::from));
        assert_eq!(flags.files, ["x.c", "/libj.so", "h.map"].map(Value::from));
    }

    #[test]
    fn a_flag_that_may_use_other_files_is_not_understood() {
        let flags = "@more -specs=x -B/x -fplugin=x -fprofile-use -MD -save-temps -Wp,-include,x \
                     -Wa,-I,x -Wl,-Map,x -Wl,@x -Wl,-Tx -flto -fsanitize-ignorelist=x --new -I=/x \
                     -include-pch -Wp,-DA,-MD,x";
        for flag in flags.split(' ') {
            assert!(read(flag).is_none(), "{flag}");
        }
    }
}
