//! The seed and the threads.

use clap::Args;
use rand::TryRng;
use rand::rngs::SysRng;

use crate::console::note;
use crate::failure::Failure;

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct RunningOptions {
    /// The same seed gives the same level [default: drawn and printed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    pub threads: ThreadOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct ThreadOptions {
    /// Threads to work on; they never change the result
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl RunningOptions {
    pub fn seed(&self) -> Result<u64, Failure> {
        if let Some(seed) = self.seed {
            return Ok(seed);
        }
        // Short enough to type, and to pass through any JSON reader whole.
        let drawn = SysRng
            .try_next_u32()
            .map_err(|error| Failure::Failed(format!("no seed could be drawn ({error}): give --seed")))?;
        note(format!("seed {drawn}"));
        Ok(drawn.into())
    }
}

impl ThreadOptions {
    pub fn exactly(threads: u16) -> Self {
        Self { threads: Some(threads) }
    }

    pub fn given(&self) -> Option<usize> {
        self.threads.map(usize::from)
    }

    /// The threads that were asked for, or one for each core.
    pub fn count(&self) -> usize {
        self.given().unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// Runs `work` on a pool of that many.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.count()).build();
        pool.map_err(|error| Failure::Failed(format!("threads could not be started ({error}): lower --threads")))?
            .install(work)
    }
}
