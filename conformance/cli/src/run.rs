//! `run`.

use super::{
    Status,
    options::{EditionOption, Format, JobsOption},
    output,
    testee::{Job, TesteeOptions},
};
use anyhow::{Result, ensure};
use clap::Args;
use pngcert_codec::Edition;
use pngcert_core::{
    case::{Shard, Suite},
    role::{Connect, Role},
};
use pngcert_report::{html, junit, markdown};
use pngcert_runner::{
    results::{AtExit, Report, terminal},
    run::Settings,
};
use pngcert_suite::decoder::Decoding;
use pngcert_support::{destination, text};
use pngcert_transport::Browser;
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
    testee: TesteeOptions,
}

impl Run {
    pub fn execute(self) -> Result<Status> {
        if let (Some(log), Some(baseline)) = (&self.testee.stderr_log, &self.baseline) {
            let is_baseline = destination::lead_to_one_file(log, baseline);
            ensure!(
                !is_baseline,
                "can't write {}: it is the baseline; give --stderr-log another file",
                text::path(log)
            );
        }
        show(&self.testee.engage(&self)?, self.format)
    }

    /// The command that runs a case again, up to its `--filter`.
    fn command(&self, arguments: &str) -> String {
        let mut command = format!("pngcert run {arguments}");
        if self.edition.edition != Edition::default() {
            command += &format!(" --edition {}", self.edition.edition);
        }
        if self.strict {
            command += " --strict";
        }
        command
    }

    fn certify<R: Role>(&self, connect: Connect<R>, arguments: &str, browser: Option<Arc<Browser>>) -> Result<Report> {
        let bar = output::progress_of_cases("{wide_bar} {pos}/{len} cases");
        let format = self.format;
        let shown = bar.downgrade();
        let settings = Settings {
            edition: self.edition.edition,
            filters: self.filter.clone(),
            jobs: self.jobs.count(),
            timeout: self.testee.timeout,
            strict: self.strict,
            baseline: self.baseline.clone(),
            bless: self.bless,
            fail_fast: self.fail_fast,
            shard: self.shard,
            command: Some(self.command(arguments)),
            progress: Arc::new(move |done, total| {
                bar.set_length(total);
                bar.set_position(done);
                if let Some(browser) = &browser {
                    browser.show_progress(done, total);
                }
            }),
            on_interrupt: Some(Arc::new(move |report| {
                if let Some(bar) = shown.upgrade() {
                    bar.finish_and_clear();
                }
                let _ = show(report, format);
            })),
        };
        Ok(settings.run(&connect)?)
    }
}

impl Job for &Run {
    type Output = Report;

    fn with<R: Role>(self, connect: Connect<R>, arguments: &str) -> Result<Report> {
        self.certify(connect, arguments, None)
    }

    fn with_browser(self, browser: &Arc<Browser>, arguments: &str) -> Result<Report> {
        let report = self.certify::<Decoding>(browser.connect(), arguments, Some(browser.clone()))?;
        if browser.is_watched() {
            browser.show_report(&html::render(&report, &suite_of(&report)?)?);
        }
        Ok(report)
    }
}

/// The inputs of the suite that a report is about.
pub fn suite_of(report: &Report) -> Result<Suite<()>> {
    Ok(pngcert_suite::inputs(report.decoder.role, report.edition()?))
}

pub fn show(report: &Report, format: Format) -> Result<Status> {
    output::print(&match format {
        Format::Text => terminal::render(report, output::has_colour()),
        Format::Json => serde_json::to_string(report)? + "\n",
        Format::Junit => junit::render(report)?,
        Format::Markdown => markdown::render(report),
        Format::Html => html::render(report, &suite_of(report)?)?,
    })?;
    if format != Format::Text {
        report.hints.iter().for_each(|hint| output::diagnose(&format!("hint: {}", hint.text)));
        report.complaints().iter().for_each(|complaint| output::diagnose(complaint));
        if report.fails_at_exit() {
            output::diagnose(AtExit::HEADING);
        }
        if !report.is_success() {
            output::diagnose(&format!("FAILED: {}", report.totals()));
        } else if report.skip_note().is_some() {
            output::diagnose(&format!("ok: {}", report.totals()));
        }
    }
    Ok(Status::fine_if(report.is_success()))
}
