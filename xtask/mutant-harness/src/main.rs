//! Answers the questions on standard input. The argument is how many seconds of processor time each may take.

use anyhow::{Context, Result};
use mutant_harness::{Server, messages};
use std::io::{self, BufRead};

fn main() -> Result<()> {
    let seconds: u64 = std::env::args().nth(1).context("this is run by `cargo xtask mutants`")?.parse()?;
    let mut server = Server::default();
    let mut input = io::stdin().lock();
    let mut output = io::stdout().lock();
    while !input.fill_buf()?.is_empty() {
        let question = messages::receive(&mut input)?;
        set_limits(seconds)?;
        messages::send(&mut output, &server.reply(&question)?)?;
    }
    Ok(())
}

/// Ends a mutant that hangs or runs away. Processor time, unlike the clock, means the same on a busy machine.
#[cfg(unix)]
fn set_limits(seconds: u64) -> io::Result<()> {
    use rustix::{
        process::{Resource, Rlimit, getrlimit, setrlimit},
        time::{ClockId, clock_gettime},
    };
    const MEMORY: u64 = 1 << 30;

    // The limit is in whole seconds, so the one that has begun counts as spent.
    let spent = clock_gettime(ClockId::ProcessCPUTime).tv_sec as u64 + 1;
    for (resource, amount) in [(Resource::Cpu, spent + seconds), (Resource::Data, MEMORY), (Resource::Core, 0)] {
        setrlimit(resource, Rlimit { current: Some(amount), ..getrlimit(resource) })?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn set_limits(_seconds: u64) -> io::Result<()> {
    Err(io::Error::other("a mutant's time and memory can be limited only on Unix"))
}
