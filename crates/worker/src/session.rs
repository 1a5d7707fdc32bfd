//! Runs the page's jobs, and hands each question to its handler.

use throng_core::{Dataset, Pipeline, Recipe, Stage};

use crate::answers::View;
use crate::ask::Question;
use crate::messages::{Failure, Files, Job, Progress, Reply, Request};
use crate::readers::Loaded;
use crate::{layout, port};

/// Hears what is going on, and how much is done.
pub(crate) type Progressing<'a> = &'a mut dyn FnMut(&str, f64);

pub(crate) trait Handler: Question {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure>;
}

/// Answers the page's requests from now on, or its orders if this worker is named for the layout.
pub fn serve<const READS_FILES: bool>() {
    if port::name().ends_with(layout::NAME) {
        return layout::serve();
    }
    let mut session = Session {
        read: if READS_FILES { Some(Loaded::update) } else { None },
        ..Session::default()
    };
    port::listen(move |Request { id, job, ask }| {
        let progress = &mut |activity: &str, done: f64| {
            let progress = Progress { activity: activity.into(), done };
            port::send(&Reply::Progress { id, progress });
        };
        port::send(&match ask.answer::<READS_FILES>(Context {
            session: &mut session,
            job,
            progress,
        }) {
            Ok(answer) => Reply::Done { id, answer },
            Err(failure) => Reply::Failed { id, failure },
        });
    });
    port::send(&Reply::Program(wasm_bindgen::module()));
    port::send(&Reply::Ready);
}

type Read = fn(&mut Loaded, &Recipe, &Files, Progressing) -> Result<(), Failure>;

/// What the worker keeps between requests. All of it is a cache.
#[derive(Default)]
pub(crate) struct Session {
    /// Brings `loaded` up to date, in the program that has the readers.
    read: Option<Read>,
    loaded: Loaded,
    pipeline: Pipeline,
    /// The last job's recipe and the keys of its files, with what it made.
    last: Option<((String, Vec<String>), Dataset)>,
    view: View,
}

/// What a handler has to work with.
pub(crate) struct Context<'a> {
    pub session: &'a mut Session,
    pub job: Job,
    pub progress: Progressing<'a>,
}

/// A job's result.
pub(crate) struct Outcome<'a> {
    pub data: &'a Dataset,
    pub view: &'a View,
    pub loaded: &'a Loaded,
    pub progress: Progressing<'a>,
}

impl<'a> Context<'a> {
    /// Runs the job, unless it was the last one too.
    pub fn run(self) -> Result<Outcome<'a>, Failure> {
        let Self { session: Session { read, loaded, pipeline, last, view }, job, progress } = self;
        let key = (job.recipe, job.files.each().map(|file| file.key.clone()).collect());
        // Taken out, so that an old result makes room for the new.
        let data = match last.take().filter(|(last, _)| *last == key) {
            Some((_, data)) => data,
            None => {
                let recipe = Recipe::from_json(&key.0)?;
                read.map_or(Ok(()), |read| read(loaded, &recipe, &job.files, progress))?;
                let mut reached = 0.0;
                let announce = &mut |stage: Stage, done: f64| {
                    let by_stage = (stage.position() as f64 + 0.5) / Stage::ALL.len() as f64;
                    // A stage that tells how far it is takes most of the time.
                    reached = by_stage.max(done).max(reached);
                    progress(stage.activity(), reached)
                };
                pipeline.run_in_steps(&recipe, &loaded.inputs(), announce)?
            }
        };
        view.update(&data);
        let (_, data) = last.insert((key, data));
        Ok(Outcome { data, view, loaded, progress })
    }
}
