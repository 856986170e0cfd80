//! The command lines that build one of the project's targets.

use bstr::ByteSlice;
use cmk_interp::build::{Action, Step};
use cmk_interp::{Interp, TargetId, TargetKind};
use cmk_values::{Set, Value, cat, path};

use crate::artifact::{Artifact, objects_folder};
use crate::evaluator::{Evaluator, Node};
use crate::graph::Purpose;
use crate::rule::Placeholders;
use crate::sources::Source;
use crate::{Include, Result, words};

#[derive(Debug, Clone, Default)]
pub struct Recipe {
    /// The targets to build first.
    pub needs: Vec<TargetId>,
    /// Folders that the commands write to, beside those of their outputs.
    pub other_folders: Vec<Value>,
    pub steps: Vec<Step>,
    /// Each further name of a shared library, with the file name that it points to.
    pub links: Vec<(Value, Value)>,
}

/// Fails where CMake would refuse to generate a build for the target.
pub fn recipe(interp: &Interp, id: TargetId, config: &Value) -> Result<Recipe> {
    let folder = interp.directory(interp.target(id).directory).binary_dir.clone();
    let writer = Writer { interp, id, config, folder };
    writer.recipe().map_err(|error| error.at_target(interp.target(id)))
}

struct Writer<'a> {
    interp: &'a Interp,
    id: TargetId,
    config: &'a Value,
    folder: Value,
}

fn line_of(all: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Value {
    let mut line = Value::new();
    words::add_words(&mut line, all);
    line
}

impl<'a> Writer<'a> {
    fn node(&self) -> Node {
        Node::Target(self.id)
    }

    fn evaluator(&self, language: &Value) -> Evaluator<'a> {
        Evaluator::new(self.interp, self.config, language)
    }

    /// A path as shell text, relative if it lies in the folder of the commands.
    fn short(&self, file: &Value) -> Value {
        words::quote(path::strip_folder(file, &self.folder).unwrap_or(file))
    }

    fn recipe(&self) -> Result<Recipe> {
        let (node, target) = (self.node(), self.interp.target(self.id));
        let mut evaluator = self.evaluator(&Value::new());
        let mut needs = evaluator.dependencies(node, Purpose::Link)?;
        let written = evaluator.raw(node, "SOURCES").unwrap_or_default();
        let ordered = evaluator.raw(node, "MANUALLY_ADDED_DEPENDENCIES").unwrap_or_default();
        let named = crate::features::object_providers(&written).chain(ordered.items());
        needs.extend(named.filter_map(|it| self.interp.find_target_from(target.directory, &it)));
        let mut recipe = Recipe {
            needs: needs.into_iter().collect(),
            other_folders: evaluator.fortran_module_folder(node).into_iter().collect(),
            ..Recipe::default()
        };
        if target.is_imported()
            || matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::Utility)
        {
            return Ok(recipe);
        }

        let mut objects = Vec::new();
        for source in self.sources(&mut evaluator)? {
            match source.object(self.interp, self.id, self.config) {
                Some(object) => {
                    recipe.steps.push(self.compile(&source, &object)?);
                    objects.push(object);
                }
                None if is_object(&source.path) => objects.push(source.path),
                None => {}
            }
        }
        let Some(language) = evaluator.linker_language(self.id)? else {
            refuse!("{} has no source in a language that is enabled", target.name);
        };
        if target.kind != TargetKind::ObjectLibrary {
            let artifact = Artifact::of(self.interp, self.id, self.config)?;
            recipe.steps.push(self.link(&language, &objects, &artifact)?);
            let names =
                Set::from_iter(artifact.soname.iter().cloned().chain([artifact.plain_name()]));
            let others = names.into_iter().filter(|name| *name != artifact.name);
            recipe.links = others
                .map(|it| (path::join(&artifact.folder, it), artifact.name.clone()))
                .collect();
        }
        Ok(recipe)
    }

    fn sources(&self, evaluator: &mut Evaluator<'a>) -> Result<Vec<Source<'a>>> {
        let host = self.interp.host();
        let items = evaluator.requirement(self.node(), "SOURCES")?.into_iter().map(|it| it.1);
        let mut sources = Vec::new();
        for item in items.collect::<Set<_>>() {
            let mut source = Source::of(self.interp, self.id, &item);
            if !host.exists(&source.path) && !is_object(&source.path) {
                let generated = path::collapse(&self.folder, &item);
                if !host.exists(&generated) && source.property("GENERATED").is_empty() {
                    refuse!("the source file {} does not exist", source.path);
                }
                source.path = generated;
            }
            sources.push(source);
        }
        crate::fortran::order_by_modules(&**host, &mut sources);
        Ok(sources)
    }

    /// What any rule may ask about the target.
    fn common_placeholders(&self, language: &Value) -> Placeholders {
        let target = self.interp.target(self.id);
        let objects = self.short(&objects_folder(self.interp, self.id, self.config));
        Placeholders::from_iter([
            ("TARGET_NAME", target.name.clone()),
            ("TARGET_TYPE", target.kind.name().into()),
            ("LANGUAGE", language.clone()),
            ("CONFIG", self.config.clone()),
            ("TARGET_COMPILE_PDB", cat!(objects, "/")),
            ("TARGET_SUPPORT_DIR", objects.clone()),
            ("OBJECT_DIR", objects),
        ])
    }

    fn compile(&self, source: &Source<'_>, object: &Value) -> Result<Step> {
        let (node, language) = (self.node(), source.language.clone().unwrap_or_default());
        let mut evaluator = self.evaluator(&language);
        let context = evaluator.context(node, node);
        let mut own = |name| evaluator.expand(&source.property(name), context);
        let (own_definitions, own_folders) =
            (own("COMPILE_DEFINITIONS")?, own("INCLUDE_DIRECTORIES")?);
        let (own_flags, own_options) = (own("COMPILE_FLAGS")?, own("COMPILE_OPTIONS")?);

        evaluator.check_agreements(node)?;
        let mut definitions = evaluator.definitions(node)?;
        definitions.extend(own_definitions.items());
        let mut includes: Vec<_> =
            own_folders.items().map(|path| Include { path, system: false }).collect();
        includes.extend(evaluator.includes(node)?);
        let mut flags = evaluator.compile_flags(node)?;
        if !source.property("LANGUAGE").is_empty() {
            words::add_words(&mut flags, evaluator.compiler_options(node, "EXPLICIT_LANGUAGE"));
        }
        words::add_text(&mut flags, &own_flags);
        words::add_words(&mut flags, own_options.items());

        let mut values = self.common_placeholders(&language);
        values.extend([
            ("DEFINES", line_of(evaluator.definition_words(node, &definitions))),
            ("INCLUDES", line_of(evaluator.include_words(node, &includes))),
            ("FLAGS", flags),
            ("SOURCE", words::quote(&source.path)),
            ("SOURCE_DIR", words::quote(path::parent(&source.path))),
            ("OBJECT", self.short(object)),
            ("OBJECT_FILE_DIR", self.short(&path::parent(object).into())),
            ("DEP_FILE", self.short(&cat!(object, ".d"))),
            ("DEP_TARGET", self.short(object)),
        ]);
        let rule = cat!("CMAKE_", language, "_COMPILE_OBJECT");
        let mut lines = evaluator.fill_rule(node, &rule, &values)?;
        launch(&mut lines, &evaluator.own(node, node, cat!(language, "_COMPILER_LAUNCHER"))?);
        Ok(self.step(&evaluator, Action::Compile, lines, object.clone()))
    }

    fn step(
        &self,
        evaluator: &Evaluator<'_>,
        action: Action,
        lines: Vec<Value>,
        output: Value,
    ) -> Step {
        let language = evaluator.language.clone();
        let is_by_gcc = matches!(language.word(), "C" | "CXX")
            && evaluator.language_variable(self.node(), "COMPILER_ID") == "GNU";
        Step { action, language, is_by_gcc, folder: self.folder.clone(), lines, output }
    }

    fn link(&self, language: &Value, objects: &[Value], artifact: &Artifact) -> Result<Step> {
        let mut evaluator = self.evaluator(language);
        let output = artifact.path();
        let stem = path::join(&artifact.folder, cat!(artifact.prefix, artifact.base));
        let version = evaluator.raw(self.node(), "VERSION").unwrap_or_default();
        let number =
            |at| version.split_str(".").nth(at).filter(|it| !it.is_empty()).unwrap_or(b"0");
        let stub = artifact.import_library.as_ref().map(|it| it.path());
        let mut objects_line = Value::new();
        objects.iter().for_each(|object| words::add_text(&mut objects_line, &self.short(object)));

        let mut values = self.common_placeholders(language);
        values.extend([
            ("OBJECTS", objects_line.clone()),
            ("OBJECTS_QUOTED", objects_line),
            ("TARGET", self.short(&output)),
            ("TARGET_QUOTED", self.short(&output)),
            ("TARGET_UNQUOTED", output.clone()),
            ("TARGET_BASE", self.short(&stem)),
            ("TARGET_PDB", self.short(&cat!(stem, ".pdb"))),
            ("TARGET_IMPLIB", self.short(&stub.unwrap_or_else(|| cat!(stem, ".lib")))),
            ("TARGET_VERSION_MAJOR", number(0).into()),
            ("TARGET_VERSION_MINOR", number(1).into()),
            ("MANIFESTS", Value::new()),
        ]);
        let (action, lines) = match evaluator.kind(self.node()) {
            TargetKind::StaticLibrary => (Action::Archive, self.archive(&mut evaluator, values)?),
            _ => (Action::Link, self.link_lines(&mut evaluator, artifact, values)?),
        };
        Ok(self.step(&evaluator, action, lines, output))
    }

    fn archive(
        &self,
        evaluator: &mut Evaluator<'_>,
        mut values: Placeholders,
    ) -> Result<Vec<Value>> {
        let node = self.node();
        let mut flags = evaluator.configured_flags(node, "CMAKE_STATIC_LINKER_FLAGS");
        words::add_text(&mut flags, &evaluator.own(node, node, "STATIC_LIBRARY_FLAGS")?);
        for option in evaluator.own(node, node, "STATIC_LIBRARY_OPTIONS")?.items() {
            words::add_words(&mut flags, words::of_option(&option));
        }
        values.extend([("LINK_FLAGS", flags), ("LINK_LIBRARIES", Value::new())]);

        let defined = |name: &str| {
            let plain = cat!("CMAKE_", evaluator.language, "_", name);
            let special = evaluator.optimizes_at_link(node).then(|| cat!(plain, "_IPO"));
            let mut names = special.into_iter().chain([plain]);
            names.find(|name| !evaluator.variable(node, name).is_empty())
        };
        if let Some(rule) = defined("CREATE_STATIC_LIBRARY") {
            return evaluator.fill_rule(node, &rule, &values);
        }
        let create = defined("ARCHIVE_CREATE");
        let create = create.unwrap_or(cat!("CMAKE_", evaluator.language, "_ARCHIVE_CREATE"));
        let mut lines = evaluator.fill_rule(node, &create, &values)?;
        if let Some(finish) = defined("ARCHIVE_FINISH") {
            lines.extend(evaluator.fill_rule(node, &finish, &values)?);
        }
        Ok(lines)
    }

    fn link_lines(
        &self,
        evaluator: &mut Evaluator<'_>,
        artifact: &Artifact,
        mut values: Placeholders,
    ) -> Result<Vec<Value>> {
        let (node, language) = (self.node(), evaluator.language.clone());
        let rule = match evaluator.kind(node) {
            TargetKind::Executable => cat!("CMAKE_", language, "_LINK_EXECUTABLE"),
            _ => cat!("CMAKE_", language, "_CREATE_", evaluator.linked_kind(node)),
        };
        let mut language_flags = evaluator.language_flags_for_link(node)?;
        words::add_words(&mut language_flags, evaluator.apple_flags(node));

        // Older trees name these flags in the rule itself.
        let creation = evaluator.creation_variable(node);
        let is_in_rule = evaluator.variable(node, &rule).contains_str(&creation);
        let mut flags = if is_in_rule { Value::new() } else { evaluator.variable(node, creation) };
        words::add_text(&mut flags, &evaluator.linker_flags(node));
        words::add_words(&mut flags, evaluator.link_options(node)?);

        let mut libraries = Value::new();
        for item in evaluator.link_libraries(node)? {
            words::add_words(&mut libraries, evaluator.link_item_words(node, &item));
        }
        words::add_text(&mut libraries, &evaluator.standard_libraries(node));

        let soname_flag = cat!("CMAKE_SHARED_LIBRARY_SONAME_", language, "_FLAG");
        let soname_flag = evaluator.variable(node, soname_flag);
        let soname = artifact.soname.as_ref().filter(|_| !soname_flag.is_empty());
        let name_folder = if soname.is_some() && evaluator.is_apple(node) { "@rpath/" } else { "" };
        values.extend([
            ("FLAGS", language_flags.clone()),
            ("LANGUAGE_COMPILE_FLAGS", language_flags),
            ("LINK_FLAGS", flags),
            ("LINK_LIBRARIES", libraries),
            ("SONAME_FLAG", soname.map(|_| soname_flag).unwrap_or_default()),
            ("TARGET_SONAME", soname.map(|name| words::quote(name)).unwrap_or_default()),
            ("TARGET_INSTALLNAME_DIR", name_folder.into()),
        ]);
        if evaluator.calls_linker_directly(node) {
            let linker = evaluator.chosen_linker(node)?;
            values.extend(linker.first().map(|program| ("CMAKE_LINKER", words::quote(program))));
        }
        let mut lines = evaluator.fill_rule(node, &rule, &values)?;
        launch(&mut lines, &evaluator.own(node, node, cat!(language, "_LINKER_LAUNCHER"))?);
        Ok(lines)
    }
}

fn is_object(file: &[u8]) -> bool {
    file.ends_with(b".o") || file.ends_with(b".obj")
}

/// Puts a launcher such as ccache before a rule's first command.
fn launch(lines: &mut [Value], launcher: &Value) {
    if let Some(first) = lines.first_mut().filter(|_| !launcher.is_empty()) {
        *first = cat!(line_of(launcher.items()), " ", first);
    }
}
