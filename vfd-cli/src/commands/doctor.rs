//! `vfd doctor`.

use std::env::consts::{ARCH, OS};

use anyhow::{Result, bail};
use vfd_sdk::Outcome;

use crate::options::Options;
use crate::output;

pub fn run(options: &Options) -> Result<()> {
    let settings = options.settings()?;
    output::data(format_args!("vfd {} on {OS} {ARCH}", vfd_sdk::VERSION))?;
    let (mut failed, mut printed) = (Vec::new(), Ok(()));
    settings.diagnose(|check| {
        failed.extend((check.outcome == Outcome::Failed).then_some(check.name));
        printed = output::data(output::printable(check));
    })?;
    failed.dedup();
    if !failed.is_empty() {
        bail!("failed: {}", failed.join(", "));
    }
    Ok(printed?)
}
