//! The options that name the program under test, and so its role and its transport.

use super::{options::size, output};
use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use pngcert_core::role::{Connect, Role, Task};
use pngcert_protocol::{Claim, Claims, RoleName, Slip};
use pngcert_runner::{in_process, run::DEFAULT_TIMEOUT};
use pngcert_suite::{
    decoder::{Decoding, Reference},
    editor::Editing,
    encoder::Encoding,
    validator::Validating,
};
use pngcert_support::{text::shell_word, time::duration};
use pngcert_transport::{Browser, Greeted, Program, StderrLog};
use std::{path::PathBuf, sync::Arc, time::Duration};

/// What a command does with a program of any role.
pub trait Job: Sized {
    type Output;

    /// `arguments` are those that named the program, for a command that names it again.
    fn with<R: Role>(self, connect: Connect<R>, arguments: &str) -> Result<Self::Output>;

    /// For a job that has something to show on a browser's page.
    fn with_browser(self, browser: &Arc<Browser>, arguments: &str) -> Result<Self::Output> {
        self.with::<Decoding>(browser.connect(), arguments)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum BuiltIn {
    /// pngcert's own codec
    Reference,
    /// The `png` crate, with its default settings
    Png,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Which {
    /// A built-in decoder
    #[arg(long, value_name = "NAME")]
    decoder: Option<BuiltIn>,
    /// A long-lived process that speaks the adapter protocol; `pngcert adapter` prints one
    #[arg(long, value_name = "COMMAND")]
    adapter: Option<String>,
    /// A converter from {input} or standard input, to PAM or PNM in {output} or standard output
    #[arg(long, value_name = "COMMAND")]
    command: Option<String>,
    /// A program that exits 0 if {input} or standard input is valid
    #[arg(long, value_name = "COMMAND")]
    validator: Option<String>,
    /// A program from PAM in {input} or standard input, to PNG in {output} or standard output. With --supports acTL it
    /// is sent several images too, and with --supports 8-or-16-bits only pictures of those depths
    #[arg(long, value_name = "COMMAND")]
    encoder: Option<String>,
    /// A program from PNG in {input} or standard input, to PNG in {output} or standard output; or one that edits {file}
    #[arg(long, value_name = "COMMAND")]
    editor: Option<String>,
    /// A browser: chromium, firefox, the path of either, or manual for an address that any browser can open
    #[arg(long, value_name = "NAME", conflicts_with_all = ["supports", "name", "max_memory", "refusal_status"])]
    browser: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "The program under test")]
pub struct TesteeOptions {
    #[command(flatten)]
    which: Which,
    /// What a --command claims: tRNS, and acTL if it writes the frames after the static image. An --editor claims
    /// the chunks that it knows, lossy if it was permitted to lose pixels, strips if it was asked to drop chunks, and
    /// declines if it is documented to take only some valid files
    #[arg(long, value_name = "CHUNKS", value_delimiter = ',', conflicts_with_all = ["decoder", "adapter", "validator"])]
    supports: Vec<String>,
    /// The name of a command in reports [default: the command]
    #[arg(long, conflicts_with_all = ["decoder", "adapter"])]
    name: Option<String>,
    /// The time that one case may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = duration)]
    pub timeout: Duration,
    /// The memory that its process may have, with K, M or G; on Unix
    #[arg(long, value_name = "BYTES", value_parser = size, conflicts_with = "decoder")]
    max_memory: Option<u64>,
    /// Exit statuses that are a command's refusals, of those that count as a crash or a hang: 101, 124 and 129 to 159
    #[arg(long, value_name = "N", value_delimiter = ',', conflicts_with_all = ["decoder", "adapter"])]
    refusal_status: Vec<i32>,
    /// Keep all that the program writes to standard error in this file, such as a sanitizer's whole reports
    #[arg(long, value_name = "FILE", conflicts_with_all = ["decoder", "browser"])]
    pub stderr_log: Option<PathBuf>,
}

impl TesteeOptions {
    /// Connects the program, and does the job in its role.
    pub fn engage<J: Job>(&self, job: J) -> Result<J::Output> {
        let Which { adapter, command, validator, encoder, editor, .. } = &self.which;
        let Some(command) = [adapter, command, validator, encoder, editor].into_iter().find_map(Option::as_ref) else {
            return self.with_browser_or_built_in(job);
        };
        let program = self.program(command)?;
        let log = program.stderr_log.clone();
        let output = self.with_program(program, command, job)?;
        if let Some(log) = log {
            log.check()?;
        }
        Ok(output)
    }

    fn with_program<J: Job>(&self, program: Program, command: &str, job: J) -> Result<J::Output> {
        match &self.which {
            Which { adapter: Some(_), .. } => {
                let greeted = Greeted::start(&program, self.timeout)?;
                warn_of_unknown(&greeted.claims);
                let arguments = self.arguments("adapter", command);
                pngcert_suite::perform(greeted.claims.role, WithAdapter { greeted, arguments, job })
            }
            Which { validator: Some(_), .. } => self.with_command::<Validating, J>("validator", program, command, job),
            Which { encoder: Some(_), .. } => self.with_command::<Encoding, J>("encoder", program, command, job),
            Which { editor: Some(_), .. } => self.with_command::<Editing, J>("editor", program, command, job),
            _ => self.with_command::<Decoding, J>("command", program, command, job),
        }
    }

    fn with_browser_or_built_in<J: Job>(&self, job: J) -> Result<J::Output> {
        match &self.which {
            Which { browser: Some(which), .. } => {
                let browser = Browser::open(which, self.timeout, output::diagnose)?;
                job.with_browser(&browser, &self.arguments("browser", which))
            }
            #[cfg(feature = "png")]
            Which { decoder: Some(BuiltIn::Png), .. } => job.with::<Decoding>(
                in_process::connect(|_| pngcert_suite::decoder::PngCrate),
                &self.arguments("decoder", "png"),
            ),
            #[cfg(not(feature = "png"))]
            Which { decoder: Some(BuiltIn::Png), .. } => bail!("this pngcert was built without its `png` feature"),
            _ => job.with::<Decoding>(in_process::connect(Reference::new), &self.arguments("decoder", "reference")),
        }
    }

    fn with_command<R: Role, J: Job>(&self, flag: &str, program: Program, command: &str, job: J) -> Result<J::Output> {
        self.check_claims(R::NAME)?;
        let claims = Claims::new(self.name.as_deref().unwrap_or(command), &self.supports());
        warn_of_unknown(&claims);
        job.with::<R>(pngcert_transport::command(program, claims), &self.arguments(flag, command))
    }

    fn program(&self, command: &str) -> Result<Program> {
        if self.max_memory.is_some() && !cfg!(unix) {
            bail!("--max-memory needs Unix");
        }
        let mut program = Program::new(command)?;
        program.memory = self.max_memory;
        program.refusals = self.refusal_status.clone();
        program.stderr_log = self.stderr_log.as_deref().map(StderrLog::create).transpose()?;
        Ok(program)
    }

    fn supports(&self) -> Vec<&str> {
        self.supports.iter().flat_map(|words| words.split_whitespace()).collect()
    }

    fn check_claims(&self, role: RoleName) -> Result<()> {
        // A command can't be asked for any extras but these.
        let extras: &[Claim] = match role {
            RoleName::Decoder | RoleName::Validator => &[],
            RoleName::Encoder => &[Claim::WholeBytes],
            RoleName::Editor => &[Claim::Lossy, Claim::Strips, Claim::Declines],
        };
        for word in self.supports().into_iter().filter(|&word| extras.iter().all(|extra| extra.word() != word)) {
            let Some(claim @ Claim::Chunk(_)) = Claim::from_word(word) else {
                let others: String = extras.iter().map(|extra| format!(", or {extra}")).collect();
                bail!("--supports takes chunk types, such as tRNS and acTL{others}; \"{word}\" is none");
            };
            for meant in [Claim::TRANSPARENCY, Claim::ANIMATION] {
                if claim != meant && word.eq_ignore_ascii_case(meant.word()) {
                    bail!("--supports takes chunk types as they are spelled; for \"{word}\" write {meant}");
                }
            }
        }
        Ok(())
    }

    fn arguments(&self, flag: &str, value: &str) -> String {
        let mut arguments = format!("--{flag} {}", shell_word(value));
        let supports = self.supports();
        if !supports.is_empty() {
            arguments += &format!(" --supports {}", shell_word(&supports.join(",")));
        }
        if self.timeout != DEFAULT_TIMEOUT {
            arguments += &format!(" --timeout {}", self.timeout.as_secs_f64());
        }
        if let Some(bytes) = self.max_memory {
            arguments += &format!(" --max-memory {bytes}");
        }
        for status in &self.refusal_status {
            arguments += &format!(" --refusal-status {status}");
        }
        arguments
    }
}

/// Said before the first case, since the whole of a long run may go to waste.
fn warn_of_unknown(claims: &Claims) {
    for slip in Slip::in_claims(claims) {
        output::diagnose(&format!("warning: {}", slip.text));
    }
}

/// An adapter names its role itself.
struct WithAdapter<J> {
    greeted: Greeted,
    arguments: String,
    job: J,
}

impl<J: Job> Task for WithAdapter<J> {
    type Output = Result<J::Output>;

    fn perform<R: Role>(self) -> Self::Output {
        self.job.with::<R>(self.greeted.connect(), &self.arguments)
    }
}
