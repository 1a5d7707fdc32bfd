//! Runs the page's jobs, and hands each question to its handler.

use throng_core::{Dataset, Pipeline, Recipe, Stage};

use crate::answers::View;
use crate::ask::Question;
use crate::messages::{Failure, Job, Progress, Reply, Request};
use crate::port;
use crate::readers::Loaded;

/// Hears what is going on, and how much is done.
pub(crate) type Progressing<'a> = &'a mut dyn FnMut(&str, f64);

pub(crate) trait Handler: Question {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure>;
}

/// Answers the page's requests from now on.
pub fn serve() {
    let mut session = Session::default();
    port::listen(move |Request { id, job, ask }| {
        let progress = &mut |activity: &str, done: f64| {
            let progress = Progress { activity: activity.into(), done };
            port::send(&Reply::Progress { id, progress });
        };
        port::send(&match ask.answer(Context { session: &mut session, job, progress }) {
            Ok(answer) => Reply::Done { id, answer },
            Err(failure) => Reply::Failed { id, failure },
        });
    });
    port::send(&Reply::Ready);
}

/// What the worker keeps between requests. All of it is a cache.
#[derive(Default)]
pub(crate) struct Session {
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
        let Self { session: Session { loaded, pipeline, last, view }, job, progress } = self;
        let key = (job.recipe, job.files.each().map(|file| file.key.clone()).collect());
        // Taken out, so that an old result makes room for the new.
        let data = match last.take().filter(|(last, _)| *last == key) {
            Some((_, data)) => data,
            None => {
                let recipe = Recipe::from_json(&key.0)?;
                loaded.update(&recipe, &job.files, progress)?;
                let done = |stage: Stage| (stage.position() as f64 + 0.5) / Stage::ALL.len() as f64;
                let announce = &mut |stage: Stage| progress(stage.activity(), done(stage));
                pipeline.run(&recipe, &loaded.inputs(), announce)?
            }
        };
        view.update(&data);
        let (_, data) = last.insert((key, data));
        Ok(Outcome { data, view, loaded, progress })
    }
}
