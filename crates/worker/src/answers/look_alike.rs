//! Making a look-alike, and comparing it with the real network.

use throng::Outcome;
use throng_core::fit::{Comparison, Curves, SideBySide};
use throng_core::words::{decimal, thousands};

use crate::ask;
use crate::messages::{Compared, Failure, Line, Lines, LookAlike};
use crate::worker::{Context, Handler, relay};

impl Handler for ask::Fit {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let (recipe, mut options) = (context.recipe()?, self.options);
        // The page runs the look-alike next, and compares that.
        options.skip_comparison = true;
        let Context { worker, files, progress, .. } = context;
        let Outcome { value: fit, notes, .. } =
            worker.session().fit(&recipe, files, &options, &mut relay(progress))?;
        let assumed = notes.into_iter().filter(|note| note.is_assumption).map(|note| note.message);
        let notes = fit.learnt.into_iter().chain(assumed).collect();
        Ok(LookAlike { recipe: fit.recipe.to_json(), notes })
    }
}

impl Handler for ask::Compare {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Some(both) = SideBySide::of(context.run()?.data)? else { return Ok(None) };
        let groups = both.rows.chunk_by(|a, b| a.treatment == b.treatment);
        let table = |rows: &[Comparison]| {
            (rows[0].treatment.heading().into(), rows.iter().map(row).collect())
        };
        let degrees = Lines {
            title: "Degrees of both".into(),
            help: "The share of users who have at least each number of friends. The real figures \
                   come from the recipe, in which rare degrees may be averaged."
                .into(),
            is_log: [true; 2],
            ..lines(&both.degrees)
        };
        let clustering = Lines {
            title: "Clustering of both".into(),
            help: "How often a user's friends know each other, by the user's number of \
                   friends."
                .into(),
            is_log: [true, false],
            ..lines(&both.clustering)
        };
        Ok(Some(Compared { tables: groups.map(table).collect(), charts: [degrees, clustering] }))
    }
}

fn row(row: &Comparison) -> Vec<String> {
    let number =
        |value: f64| if value >= 1000.0 { thousands(value as u64) } else { decimal(value, 3) };
    let mark = if row.is_missed { " (missed)" } else { "" };
    // The row's name is released, but in the page it means a power law that has passed a test.
    let name = row.name.replace("Power-law exponent", "Exponent fitted to the degrees");
    vec![name, number(row.real), number(row.synthetic) + mark]
}

fn lines(curves: &Curves) -> Lines {
    let mut xs = Vec::from_iter(curves.iter().flatten().map(|&(x, _)| x));
    throng_core::sorting::sort_numbers(&mut xs);
    xs.dedup();
    let line = |(name, points): (&str, &Vec<(f64, f64)>)| {
        let y =
            |&x: &f64| points.iter().find(|point| point.0 == x).map_or(f64::NAN, |point| point.1);
        Line::new(name, xs.iter().map(y).collect())
    };
    let lines = ["Real", "Look-alike"].into_iter().zip(curves).map(line).collect();
    Lines { x_name: "Degree".into(), xs, lines, ..Lines::default() }
}
