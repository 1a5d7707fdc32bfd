use anyhow::{Context, Result, ensure};
use throng_core::Recipe;
use throng_core::fit::{
    Comparison, PRIVACY_NOTE, Pooling, SCALING_NOTE, disclosures, fit, look_alike,
};
use throng_core::words::decimal;

use crate::arguments::{Fit, FitModel};
use crate::inputs::Files;
use crate::progress::Progress;
use crate::tell;

/// The recipe goes to standard output, and how close it comes to standard error.
pub fn run(arguments: &Fit) -> Result<()> {
    let is_growth = arguments.model == FitModel::Growth;
    ensure!(!(is_growth && arguments.exact), "--exact is for the model look-alike");
    let progress = Progress::start(false);
    let files = Files::of_network(&arguments.file, &arguments.network_flags);
    let job =
        files.load(files.apply_to(Recipe::default().with("seed", arguments.seed.into())?)?)?;
    let network = job.inputs.network.context("there is no network to imitate")?;
    let (seed, searching) = (arguments.seed, &mut |done| progress.searching(done));
    let pooling = if arguments.exact { Pooling::Exact } else { Pooling::Pooled };
    let found = match arguments.model {
        FitModel::LookAlike => look_alike(&network, seed, pooling, searching)?,
        FitModel::Growth => fit(&network, seed, searching)?,
    };
    drop(progress);

    job.notes.iter().for_each(|note| tell(note));
    network.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    found.comparison.chunk_by(|a, b| a.treatment == b.treatment).for_each(tell_comparison);
    tell(&format!("\n{}", found.notes.join("\n")));
    if !is_growth {
        tell(&format!("{SCALING_NOTE}\n\nAnyone who gets this recipe learns:"));
        disclosures(&found.recipe).iter().for_each(|line| tell(&format!("- {line}")));
    }
    tell(PRIVACY_NOTE);
    crate::print(&found.recipe.to_json())
}

fn tell_comparison(rows: &[Comparison]) {
    tell(&format!("\n{:34}{:>12}{:>12}", rows[0].treatment.heading(), "real", "look-alike"));
    for row in rows {
        let (real, synthetic) = (decimal(row.real, 3), decimal(row.synthetic, 3));
        let mark = if row.is_missed { "  missed" } else { "" };
        tell(&format!("{:34}{real:>12}{synthetic:>12}{mark}", row.name));
    }
}
