//! The settings of a campaign, in any language.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::target::Target;
use crate::base::Budget;
use crate::languages::interface::{Dice, Generator, Language, SharedCase};

const DEFAULT_CASES: u64 = 2_000;
pub(super) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// Ample for every generated program that is meant to end, and small enough to be quick.
pub(super) const CASE_BUDGET: Budget = Budget::fuel(100_000).max_bits(4096).max_nodes(40_000);

/// What a [`Campaign`](super::Campaign) is to do. Its methods say what each setting means.
pub(crate) struct Plan {
    pub(crate) language: &'static Language,
    pub(crate) target: Target,
    pub(crate) generator: Generator,
    pub(crate) cases: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) jobs: NonZeroUsize,
    /// It takes the cases whose index has this remainder, by this divisor.
    pub(super) shard: (u64, u64),
    pub(crate) time: Option<Duration>,
    pub(crate) timeout: Duration,
    pub(crate) budget: Budget,
    pub(crate) failures: Option<PathBuf>,
    /// It stops as soon as this is set, and is then inconclusive unless it has failed.
    pub(crate) interrupt: Arc<AtomicBool>,
    /// Is told, from any thread, each time some more cases are done.
    pub(crate) progress: Box<dyn Fn(u64) + Send + Sync>,
}

impl Plan {
    pub(crate) fn new(language: &'static Language, target: Target) -> Plan {
        Plan {
            language,
            generator: if target.role().is_some() { Generator::core() } else { Generator::full() },
            target,
            cases: None,
            seed: 0,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            shard: (0, 1),
            time: None,
            timeout: DEFAULT_TIMEOUT,
            budget: CASE_BUDGET,
            failures: None,
            interrupt: Arc::default(),
            progress: Box::new(|_| {}),
        }
    }

    pub(crate) fn take_shard(&mut self, index: u64, count: NonZeroU64) {
        self.shard = ((index % count).checked_sub(1).unwrap_or(count.get() - 1), count.get());
    }

    /// How many cases this shard is to try, if there is a limit.
    pub(crate) fn planned(&self) -> Option<u64> {
        let all = self.cases.or(self.time.is_none().then_some(DEFAULT_CASES))?;
        Some(all.saturating_sub(self.shard.0).div_ceil(self.shard.1))
    }

    /// The generator, less what the target does not owe.
    pub(super) fn target_generator(&self) -> Generator {
        self.generator.for_role(self.target.role())
    }

    /// Each case depends only on the seed and its index.
    pub(super) fn case(&self, index: u64) -> SharedCase {
        let (cases, generator) = (self.language.cases, self.target_generator());
        let generated = || cases.generate(&mut Dice::new(self.seed, index), &generator);
        cases.enumerated(index, &generator).unwrap_or_else(generated)
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }
}
