//! Working through a list on several threads, with a progress bar on a terminal.

use std::num::NonZeroUsize;

use clap::Args;
use cmk_native::signals;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

#[derive(Args)]
pub struct Jobs {
    /// How many trial builds, packages or cases at a time [default: the number of processors]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    pub fn given(&self) -> Option<usize> {
        self.jobs.map(usize::from)
    }

    /// The results, in the order of the items. After Ctrl-C there are none, and the program ends.
    pub fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> R + Sync,
    ) -> Result<Vec<R>, rayon::ThreadPoolBuildError> {
        let wanted = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(wanted.min(items.len()).max(1)).build()?;
        crate::render::progress::end();
        // It draws on standard error, and only if that is a terminal.
        let bar = ProgressBar::new(items.len() as u64);
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} {elapsed}") {
            bar.set_style(style);
        }
        let counted = |item| {
            let result = (!signals::is_interrupted()).then(|| work(item));
            bar.inc(1);
            result
        };
        let results: Option<Vec<R>> =
            pool.install(|| items.par_iter().with_max_len(1).map(counted).collect());
        bar.finish_and_clear();
        match results {
            Some(results) if !signals::is_interrupted() => Ok(results),
            _ => signals::exit(1),
        }
    }
}
