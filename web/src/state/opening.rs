//! Takes in the files that the user drops or picks.

use js_sys::Array;
use leptos::prelude::*;
use throng::{CommunityMethod, Error, ErrorCode, FileRole, OpenOptions, Recipe};
use throng_core::people::CrossTable;
use throng_core::sorting::sort_by;
use throng_core::words::{listed, quoted, thousands};
use throng_formats::lesson::Lesson;
use throng_formats::{FileKind, MAX_BYTES};
use throng_worker::ask::{Identify, IdentifyTogether, Open, OpenCrossTable, OpenLesson, Question};
use throng_worker::messages::{Failure, Job, LoadedFile};
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

use super::{Document, Step, Tone, ViewState, Work};
use crate::browser;
use crate::engine::Side;

/// What messages call rows that were pasted.
pub const PASTED: &str = "The pasted rows";

pub(super) enum Opened {
    /// The present work with the files in it.
    Files(Work),
    /// Like `Files`, but some of the user's attributes or rules are gone.
    People(Work),
    /// Like `Files`, but one file was a recipe, so the present work is set aside.
    Recipe(Work),
    Lesson(Lesson),
    /// What the user's own method found.
    Result(LoadedFile),
    /// A table of people to learn from, whose columns are reviewed first.
    Survey(LoadedFile),
    /// A table of people that has no network to go with, so the user is asked what it is for.
    Table(LoadedFile),
}

/// The notices to show once the files have been taken.
type Remarks = Vec<(Tone, String)>;

fn refusal(message: String) -> Failure {
    Error::new(ErrorCode::InvalidRequest, message).into()
}

async fn ask<Q: Question>(question: Q) -> Result<Q::Answer, Failure> {
    Side::Present.ask(Job::default(), question, |_| {}).await
}

/// Copies a file into memory, because a browser can no longer read one that has changed on disk.
pub(super) async fn copy_file(name: String, blob: Blob) -> Result<LoadedFile, Failure> {
    if blob.size() > MAX_BYTES as f64 {
        return Err(refusal(format!(
            "{name}: the file is larger than the limit of {} bytes",
            thousands(MAX_BYTES)
        )));
    }
    let bytes = JsFuture::from(blob.array_buffer()).await;
    match bytes.and_then(|bytes| Blob::new_with_buffer_source_sequence(&Array::of1(&bytes))) {
        Ok(blob) => {
            Ok(LoadedFile { name, key: format!("{:016x}", browser::random_number()), blob })
        }
        Err(_) => Err(refusal(format!("{name}: the browser cannot read this as a file"))),
    }
}

/// Reads files as the `chosen` kind, or as what each turns out to be, and opens the step where each
/// shows. It takes all of the files, or none if one cannot be used. The document is only read.
pub(super) async fn read(
    files: Vec<(String, Blob)>,
    chosen: Option<FileKind>,
    document: Document,
    view: ViewState,
    remarks: &mut Remarks,
) -> Result<Opened, Failure> {
    let mut known: Vec<(FileKind, LoadedFile)> = Vec::new();
    for (name, blob) in files {
        let file = copy_file(name, blob).await?;
        let kind = match chosen {
            Some(kind) => kind,
            None => ask(Identify { file: file.clone() }).await?,
        };
        known.push((kind, file));
    }
    if chosen.is_none() && known.len() > 1 {
        let files = known.iter().map(|(kind, file)| (*kind, file.clone())).collect();
        let kinds = ask(IdentifyTogether { files }).await?;
        known.iter_mut().zip(kinds).for_each(|(file, kind)| file.0 = kind);
    }
    sort_by(&mut known, |a, b| a.0.cmp(&b.0));
    if let Some([(_, one), (_, other)]) = known.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let names = listed([quoted(&one.name), quoted(&other.name)], "and");
        return Err(refusal(format!(
            "{names} look like the same kind of file. Choose each in its own step."
        )));
    }

    if let [(FileKind::Lesson, file)] = &known[..] {
        let code = ask(OpenLesson { file: file.clone() }).await?;
        return Ok(Opened::Lesson(Lesson::from_code(&code).map_err(Error::from)?));
    }
    let mut work = document.work().get_untracked();
    if let (None, CommunityMethod::Planted(_), [(FileKind::Communities, file)]) =
        (chosen, &work.recipe.communities, &known[..])
    {
        return Ok(Opened::Result(file.clone()));
    }
    if let (None, [(kind, file)]) = (chosen, &known[..])
        && (*kind == FileKind::Survey
            || *kind == FileKind::Users && work.recipe.network_file().is_none())
    {
        return Ok(Opened::Table(file.clone()));
    }
    if let [(FileKind::Survey, file)] = &known[..] {
        return Ok(Opened::Survey(file.clone()));
    }
    let has_recipe = known.iter().any(|(kind, _)| *kind == FileKind::Recipe);
    let earlier = work.recipe.clone();
    for (kind, file) in known {
        let step = place(&mut work, kind, file, remarks).await?;
        if chosen.is_none() && kind != FileKind::Recipe {
            view.step.set(step);
        }
    }
    // A lesson's words are not about the user's files.
    work.scene = None;
    if has_recipe {
        work.forget_idle_people();
    } else {
        work.keep_attributes_of(&earlier);
    }
    Ok(match () {
        () if has_recipe => Opened::Recipe(work),
        () if work.recipe.lost_since(&earlier).is_some() => Opened::People(work),
        () => Opened::Files(work),
    })
}

/// Puts a file into the work, and returns the step that shows it.
async fn place(
    work: &mut Work,
    kind: FileKind,
    file: LoadedFile,
    remarks: &mut Remarks,
) -> Result<Step, Failure> {
    let name = file.name.clone();
    let (role, step) = match kind {
        FileKind::Recipe => (FileRole::Recipe, Step::Network),
        FileKind::Network => (FileRole::Network, Step::Network),
        FileKind::Users if work.recipe.network_file().is_none() => {
            return Err(refusal(format!(
                "{name} is a table of users. Open it together with its network, or after it. To \
                 invent people like these, choose \"Learn from a table\" in the Attributes step."
            )));
        }
        FileKind::Users => (FileRole::Users, Step::Network),
        FileKind::Communities => (FileRole::Communities, Step::Communities),
        FileKind::Skills => (FileRole::Skills, Step::Activity),
        FileKind::Survey => return Err(refusal(format!("{name} is a survey. Open it alone."))),
        FileKind::Attributes => (FileRole::Attributes, Step::Attributes),
        FileKind::Lesson => return Err(refusal(format!("{name} is a lesson. Open it alone."))),
        _ => return Err(refusal(format!("{name} is of a kind that the page cannot use."))),
    };
    let mut options = OpenOptions::default();
    // A network that the recipe names but lacks is being supplied, and not replaced.
    options.forget_replaced = role != FileRole::Network || work.used_files().network.is_some();
    options.settle_attributes = true;
    let is_supplied = work.recipe.network_file().is_some() && !options.forget_replaced;

    let job = Job { opened: Some(file.clone()), ..work.job() };
    let opened = Side::Present.ask(job, Open { role, name: name.clone(), options }, |_| {}).await?;
    let earlier = std::mem::replace(&mut work.recipe, Recipe::from_json(&opened.recipe)?);
    if role == FileRole::Network {
        work.switch_society(&earlier);
    }

    let mut notes = opened.notes;
    let headline = match role {
        FileRole::Recipe if opened.is_medici => {
            format!("Opened {name}. For downloads like MEDICI's, choose that Format under Files.")
        }
        FileRole::Attributes => {
            format!("Took in {}.", listed(opened.attributes.iter().map(|name| quoted(name)), "and"))
        }
        _ => format!("Opened {name}."),
    };
    match role {
        FileRole::Network => work.files.network = Some(file),
        FileRole::Users => work.files.table = Some(file),
        FileRole::Communities => work.files.communities = Some(file),
        _ => {}
    }
    if role == FileRole::Network && !notes.is_empty() {
        let advice =
            "To keep the earlier communities, choose their method in the Communities step.";
        notes.push(advice.into());
    }
    // Invented fans must not slip into a real network from earlier work.
    if work.recipe.follows.take_if(|_| role == FileRole::Network && !is_supplied).is_some() {
        notes.push("Followers are now switched off, so the links are those of your file.".into());
    }
    // The other files show in their step, so opening them needs no word.
    if !notes.is_empty() || matches!(role, FileRole::Recipe | FileRole::Attributes) {
        let tone = if notes.is_empty() { Tone::Transient } else { Tone::Warning };
        remarks.push((tone, [vec![headline], notes].concat().join(" ")));
    }
    Ok(step)
}

pub(super) async fn read_cross_table(blob: Blob) -> Result<CrossTable, Failure> {
    ask(OpenCrossTable { file: copy_file(PASTED.into(), blob).await? }).await
}
