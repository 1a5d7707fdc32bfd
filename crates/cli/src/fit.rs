//! `throng fit`.

use anyhow::{Result, ensure};
use throng::words::decimal;
use throng::{Comparison, FileRole, Fit, FitOptions, Recipe, Session};

use crate::arguments::{self, FitModel};
use crate::disk::Disk;
use crate::progress::ProgressBar;
use crate::{recipe, remark, review, tell};

/// The recipe goes to standard output, and how close it comes to standard error.
pub fn run(arguments: &arguments::Fit) -> Result<()> {
    let is_growth = arguments.model == FitModel::Growth;
    ensure!(!(is_growth && arguments.exact), "--exact is for the model look-alike");
    let mut options = FitOptions::default();
    options.model = if is_growth { throng::FitModel::Growth } else { throng::FitModel::LookAlike };
    (options.exact, options.columns) = (arguments.exact, arguments.column_flags.choices());

    let flags = &arguments.network_flags;
    let disk = Disk::of([
        (FileRole::Network, Some(&arguments.file)),
        (FileRole::Users, flags.users.as_ref()),
    ]);
    let seeded = Recipe::default().with("seed", arguments.seed.into())?;
    let real = recipe::with_files(seeded, &disk, flags, None)?;
    let bar = ProgressBar::start(false);
    if arguments.column_flags.review {
        let reviewed =
            Session::new().review(&real, &disk, &options.columns, &mut |step| bar.show(step))?;
        drop(bar);
        remark(&reviewed.notes, &reviewed.warnings, false);
        return crate::print(&review::table(&reviewed.value));
    }
    let outcome = Session::new().fit(&real, &disk, &options, &mut |progress| bar.show(progress))?;
    drop(bar);

    remark(&outcome.notes, &outcome.warnings, false);
    let fit = outcome.value;
    fit.comparison.chunk_by(|a, b| a.treatment == b.treatment).for_each(tell_comparison);
    review::tell_columns(&fit.columns);
    review::tell_fidelity(fit.fidelity.as_ref());
    let gap = if fit.columns.is_empty() { "\n" } else { "" };
    tell(&format!("{gap}{}", fit.learnt.join("\n")));
    if !is_growth {
        tell(&format!("{}\n\nAnyone who gets this recipe learns:", Fit::SCALING_NOTE));
        fit.disclosures.iter().for_each(|line| tell(&format!("- {line}")));
    }
    tell(Fit::PRIVACY_NOTE);
    crate::print(&fit.recipe.to_json())
}

fn tell_comparison(rows: &[Comparison]) {
    tell(&format!("\n{:34}{:>12}{:>12}", rows[0].treatment.heading(), "real", "look-alike"));
    for row in rows {
        let (real, synthetic) = (decimal(row.real, 3), decimal(row.synthetic, 3));
        let mark = if row.is_missed { "  missed" } else { "" };
        tell(&format!("{:34}{real:>12}{synthetic:>12}{mark}", row.name));
    }
}
