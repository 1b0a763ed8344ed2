//! `run`.

use super::{
    Status,
    options::{DecoderOptions, EditionOption, Format, JobsOption},
    output,
};
use crate::{
    Edition, Report,
    report::{html, junit, markdown, terminal},
    run::Shard,
};
use anyhow::Result;
use clap::Args;
use std::{path::PathBuf, sync::Arc};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    edition: EditionOption,
    /// Run only the cases whose id or rule matches this glob or prefix; may repeat
    #[arg(long, value_name = "PATTERN")]
    filter: Vec<String>,
    /// Accept the failures that this file lists, and fail on an entry that passes
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Rewrite the baseline to match this run
    #[arg(long, requires = "baseline", conflicts_with = "fail_fast")]
    bless: bool,
    /// Let advisories fail too
    #[arg(long)]
    strict: bool,
    /// Stop at the first failure
    #[arg(long)]
    fail_fast: bool,
    /// Run part I of N, counting from 1; `pngcert merge` joins the JSON reports
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// The form of the report
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    jobs: JobsOption,
    #[command(flatten)]
    decoder: DecoderOptions,
}

impl Run {
    pub fn execute(self) -> Result<Status> {
        let Self {
            edition: EditionOption { edition },
            filter: filters,
            baseline,
            bless,
            strict,
            fail_fast,
            shard,
            format,
            jobs,
            decoder,
        } = self;
        let (connect, arguments) = decoder.connect(edition)?;
        let other_edition = if edition == Edition::default() { String::new() } else { format!(" --edition {edition}") };
        let command = Some(format!("pngcert run {arguments}{other_edition}{}", if strict { " --strict" } else { "" }));
        let bar = output::progress("{wide_bar} {pos}/{len} cases");
        let progress = Arc::new(move |done, total| {
            bar.set_length(total);
            bar.set_position(done);
        });
        let (jobs, timeout) = (jobs.count(), decoder.timeout);
        let report = crate::Run {
            connect,
            edition,
            filters,
            jobs,
            timeout,
            strict,
            baseline,
            bless,
            fail_fast,
            shard,
            command,
            progress,
        }
        .run()?;
        show(&report, format)
    }
}

pub fn show(report: &Report, format: Format) -> Result<Status> {
    output::print(&match format {
        Format::Text => terminal::render(report, output::has_colour()),
        Format::Json => serde_json::to_string(report)? + "\n",
        Format::Junit => junit::render(report)?,
        Format::Markdown => markdown::render(report),
        Format::Html => html::render(report)?,
    })?;
    if format != Format::Text {
        report.complaints().iter().for_each(|complaint| output::diagnose(complaint));
    }
    Ok(Status::fine_if(report.is_success()))
}
