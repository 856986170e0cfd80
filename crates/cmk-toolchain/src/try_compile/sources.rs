//! Building loose source files, as a small project of their own.

use std::rc::Rc;

use cmk_interp::build::Build;
use cmk_interp::{Host, Interp, Outcome, Stop, bail};
use cmk_usage::features::language_of;
use cmk_usage::recipe::recipe;
use cmk_values::{Value, cat, path};

use super::arguments::Request;
use super::imports::Imports;
use super::inner::{self, Inner};
use super::scratch::Scratch;
use super::{Attempt, listfile};
use crate::build::run_steps;
use crate::platform;

pub fn build(interp: &mut Interp, request: &Request, scratch: &Rc<Scratch>) -> Outcome<Attempt> {
    let folder = &scratch.folder;
    let imports = Imports::of(interp, request.options.libraries.as_deref().unwrap_or_default())?;
    let sources = gather(interp, request, scratch)?;
    let languages = languages(interp, &sources)?;
    let opening = listfile::opening(interp, &languages);
    let body = listfile::body(interp, request, &sources, &languages)?;

    let cache = inner::cache_entries(interp, request);
    let mut inner = Inner::new(interp, scratch.clone(), folder, folder, &cache)?;
    let shared = cache.iter().filter(|(name, _)| !listfile::OWN_ENTRIES.contains(&name.word()));
    let key = platform::key(interp, &opening, shared);
    platform::offer(interp, &key, &mut inner.interp);
    inner.configure(|it| it.parse(path::join(folder, "CMakeLists.txt"), cat!(opening, body)));
    platform::keep(interp, key, &inner.interp);
    imports.add_to(&mut inner.interp, interp);

    let config = inner::config(interp, &inner.interp);
    let steps = inner.generate(interp, |inner| {
        let target = inner.find_target(listfile::TARGET.as_bytes());
        let recipe = target.map(|id| recipe(inner, id, &config)).transpose()?;
        Ok(recipe.unwrap_or_default().steps)
    })?;
    let is_used = request.is_run || request.options.copy_file.is_some();
    let build = Build {
        product: steps.last().map(|step| step.output.clone()).filter(|_| is_used),
        steps: &steps,
        environment: inner.interp.environment(),
        timeout: interp.time_left(),
    };
    let built = match &interp.services.builder {
        Some(builder) => builder.build(&**scratch, &build),
        None => run_steps(&**scratch, build.steps, build.environment),
    };
    interp.check_limits()?;
    let succeeded = built.succeeded();
    Ok(Attempt { product: build.product.filter(|_| succeeded), succeeded, log: built.log })
}

/// The source files. Those that the call gives as text are written to the trial's folder.
fn gather(interp: &Interp, request: &Request, scratch: &Scratch) -> Outcome<Vec<Value>> {
    let (options, folder) = (&request.options, &scratch.folder);
    let mut files: Vec<_> =
        options.sources.iter().map(|file| path::collapse(folder, file)).collect();
    let kinds = [
        ("CONTENT", &options.from_content),
        ("VAR", &options.from_variable),
        ("FILE", &options.from_file),
    ];
    for (kind, all) in kinds {
        for words in all {
            files.push(write_source(interp, kind, words, scratch)?);
        }
    }
    if files.is_empty() {
        bail!("there is no source file to build; give SOURCES or SOURCE_FROM_CONTENT");
    }
    Ok(files)
}

/// `words` follow the keyword `SOURCE_FROM_<kind>`.
fn write_source(interp: &Interp, kind: &str, words: &[Value], scratch: &Scratch) -> Outcome<Value> {
    let [name, given] = words else {
        bail!("SOURCE_FROM_{kind} takes a file name and one more argument")
    };
    if !path::is_bare(name) || name.is_empty() {
        bail!("SOURCE_FROM_{kind} takes a bare file name, not `{name}`");
    }
    let content = match kind {
        "CONTENT" => given.clone(),
        "VAR" => interp.value(given),
        _ => interp
            .host()
            .read(&interp.system_path(given))
            .map_err(|error| Stop::error(format!("cannot read {given}: {error}")))?,
    };
    let (host, file): (&dyn Host, _) = (scratch, path::join(&scratch.folder, name));
    match host.write(&file, &content) {
        Ok(()) => Ok(file),
        Err(error) => bail!("cannot write {file}: {error}"),
    }
}

/// Sorted, and each once.
fn languages(interp: &Interp, sources: &[Value]) -> Outcome<Vec<Value>> {
    let mut languages = Vec::new();
    for file in sources {
        let Some(language) = language_of(interp, file) else {
            return Err(Stop::error(format!("no enabled language compiles {file}"))
                .with_help("enable its language with project() or enable_language()"));
        };
        languages.push(language);
    }
    languages.sort();
    languages.dedup();
    Ok(languages)
}
