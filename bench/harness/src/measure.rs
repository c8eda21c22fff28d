//! Timing in interleaved rounds, so that a busy moment on the machine falls on all alike.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use bench_work::{Contestant, REJECTED, Run};

/// A text, and a copy of it with the two zero bytes that flex and re2c need at the end.
pub struct Input {
    pub text: String,
    padded: Vec<u8>,
}

impl Input {
    pub fn new(text: String) -> Self {
        Self { padded: [text.as_bytes(), &[0, 0]].concat(), text }
    }

    pub fn checksum(&mut self, contestant: &Contestant) -> u64 {
        match contestant.run {
            Run::Rust(run) => run(black_box(&self.text)),
            // SAFETY: the buffer is as `Run::C` promises.
            Run::C(run) => unsafe { run(self.padded.as_mut_ptr(), self.text.len()) },
            Run::Missing(_) => REJECTED,
        }
    }

    /// The median seconds of each contestant. Every run must give the same checksum. With
    /// `is_fresh`, each run pays for the page faults of the memory that it uses.
    pub fn race(
        &mut self,
        contestants: &[Contestant],
        rounds: u32,
        is_fresh: bool,
    ) -> Result<Vec<f64>> {
        let Some(first) = contestants.first() else { return Ok(Vec::new()) };
        let expected = self.checksum(first);
        interleave(contestants.len(), rounds, |index| {
            let contestant = &contestants[index];
            merge_freed_memory();
            if is_fresh {
                release_free_memory();
            }
            let (seconds, sum) = time(|| self.checksum(contestant));
            ensure!(sum != REJECTED, "{} rejects the input", contestant.name);
            ensure!(
                sum == expected,
                "the checksum of {} is {sum:x}, but that of {} is {expected:x}",
                contestant.name,
                first.name
            );
            Ok(seconds)
        })
    }
}

/// Has glibc merge freed nodes now. It would do so at the next large request, and one contestant
/// would pay for its neighbour's.
pub fn merge_freed_memory() {
    drop(black_box(Vec::<u8>::with_capacity(4096)));
}

/// glibc keeps the pages of a small result for the next run, but gives back those of a large one,
/// which then alone pays for page faults. After this both pay, as in a program that parses once.
pub fn release_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}

pub fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// The seconds of processor time that `work` takes. On a busy machine, the wall clock would add more
/// to a long edit than to a short one, which mostly ends before the thread is interrupted.
pub fn processor_time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let now = || {
        let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: the pointer is to a `timespec`.
        unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut now) };
        now.tv_sec as f64 + now.tv_nsec as f64 / 1e9
    };
    let start = now();
    let result = black_box(work());
    (now() - start, result)
}

/// The median of what `sample` gives for each index below `count`. Each round has its own order,
/// so that nobody always inherits the caches of the same neighbour.
pub fn interleave(
    count: usize,
    rounds: u32,
    mut sample: impl FnMut(usize) -> Result<f64>,
) -> Result<Vec<f64>> {
    let mut samples = vec![Vec::new(); count];
    let (mut order, mut random) = (Vec::from_iter(0..count), fastrand::Rng::with_seed(1));
    for _ in 0..rounds {
        random.shuffle(&mut order);
        for &index in &order {
            samples[index].push(sample(index)?);
        }
    }
    Ok(samples.into_iter().map(median).collect())
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    (samples[(samples.len() - 1) / 2] + samples[samples.len() / 2]) / 2.0
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    let logarithms: f64 = values.iter().map(|value| value.ln()).sum();
    (!values.is_empty()).then(|| (logarithms / values.len() as f64).exp())
}
