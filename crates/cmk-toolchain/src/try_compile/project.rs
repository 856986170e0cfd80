//! Building a whole project: it is evaluated on its own, and its targets are built in order.
//! Custom commands are not run.

use cmk_interp::host::Change;
use cmk_interp::{Interp, Outcome, TargetId, fatal};
use cmk_usage::recipe::{Recipe, recipe};
use cmk_values::{Map, Set, Value, cat, path};

use super::Attempt;
use super::arguments::Request;
use super::inner::{self, Inner};
use crate::build::run_steps;

pub fn build(
    interp: &mut Interp,
    request: &Request,
    source_dir: &Value,
    binary_dir: &Value,
) -> Outcome<Attempt> {
    if *binary_dir == interp.settings().binary_dir {
        fatal!("the trial project needs a build folder of its own, not {binary_dir}");
    }
    let cache = inner::cache_entries(interp, request);
    let mut inner = Inner::new(interp, interp.host().clone(), source_dir, binary_dir, &cache)?;
    inner.configure(|inner| inner.load(&path::join(source_dir, "CMakeLists.txt")));
    let config = inner::config(interp, &inner.interp);
    let mut recipes = inner.generate(interp, |inner| all_recipes(inner, &config))?;

    let inner = &inner.interp;
    let mut attempt = Attempt { product: None, succeeded: true, log: Value::new() };
    let mut wanted: Vec<_> = inner.target_ids().filter(|&id| is_in_all(inner, id)).collect();
    if let Some(name) = request.options.target.as_ref().filter(|name| **name != "all") {
        wanted = inner.find_global_target(name).into_iter().collect();
        if wanted.is_empty() {
            attempt.succeeded = false;
            attempt.log = cat!("The project has no target ", name, "\n");
        }
    }
    for id in build_order(&recipes, wanted) {
        if let Some(recipe) = recipes.swap_remove(&id).filter(|_| attempt.succeeded) {
            follow(inner, &recipe, &mut attempt);
        }
    }
    Ok(attempt)
}

fn all_recipes(inner: &Interp, config: &Value) -> cmk_usage::Result<Map<TargetId, Recipe>> {
    let own = inner.target_ids().filter(|&id| !inner.target(id).is_imported());
    own.map(|id| Ok((id, recipe(inner, id, config)?))).collect()
}

fn is_in_all(inner: &Interp, id: TargetId) -> bool {
    let target = inner.target(id);
    let mut folders =
        std::iter::successors(Some(target.directory), |&it| inner.directory(it).parent);
    !target.properties().is_on("EXCLUDE_FROM_ALL")
        && !folders.any(|it| inner.directory(it).properties.is_on("EXCLUDE_FROM_ALL"))
}

/// The wanted targets, each after those that it needs.
fn build_order(recipes: &Map<TargetId, Recipe>, wanted: Vec<TargetId>) -> Set<TargetId> {
    let (mut begun, mut order) = (Set::default(), Set::default());
    let mut waiting: Vec<_> = wanted.into_iter().rev().map(|id| (id, false)).collect();
    while let Some((id, is_ready)) = waiting.pop() {
        if is_ready {
            order.insert(id);
        } else if begun.insert(id) {
            waiting.push((id, true));
            let needs = recipes.get(&id).into_iter().flat_map(|recipe| &recipe.needs);
            waiting.extend(needs.map(|&need| (need, false)));
        }
    }
    order
}

/// A file or folder that cannot be made shows in what the next command says.
fn follow(inner: &Interp, recipe: &Recipe, attempt: &mut Attempt) {
    let host = inner.host();
    recipe.other_folders.iter().for_each(|folder| _ = host.create_folders(folder));
    // An archiver would add to what an earlier run has left.
    recipe.steps.iter().for_each(|step| _ = host.change(&step.output, Change::Remove));

    let built = run_steps(&**host, &recipe.steps, inner.environment());
    attempt.log.push(&built.log);
    attempt.succeeded = built.succeeded();
    for (link, name) in recipe.links.iter().filter(|_| built.succeeded()) {
        _ = host.change(link, Change::Symlink(name));
    }
}
