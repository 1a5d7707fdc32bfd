//! The search for a look-alike.

use throng_core::fit::{Comparison, fit};
use throng_core::words::{decimal, thousands};

use crate::ask;
use crate::messages::{Failure, LookAlike};
use crate::session::{Context, Handler, Outcome};

impl Handler for ask::Fit {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Outcome { data, progress, .. } = context.run()?;
        let found = fit(&data.network, data.recipe.seed, &mut |done| {
            progress("Searching for a look-alike", done)
        })?;
        let number =
            |value: f64| if value >= 1000.0 { thousands(value as u64) } else { decimal(value, 3) };
        let row = |row: Comparison| {
            vec![
                row.name,
                number(row.real),
                number(row.synthetic) + if row.is_missed { " (missed)" } else { "" },
            ]
        };
        Ok(LookAlike {
            recipe: found.recipe.to_json(),
            rows: found.comparison.into_iter().map(row).collect(),
            notes: found.notes,
        })
    }
}
