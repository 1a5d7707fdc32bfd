//! Takes in the files that the user drops or picks.

use js_sys::Array;
use leptos::prelude::*;
use throng_core::communities::CommunityMethod;
use throng_core::network::NetworkModel;
use throng_core::people::{CrossTable, PeopleSettings};
use throng_core::sorting::sort_by;
use throng_core::words::{listed, quoted, thousands};
use throng_core::{Problem, Recipe};
use throng_formats::lesson::Lesson;
use throng_formats::{FileKind, MAX_BYTES};
use throng_worker::ask::{
    Identify, Learn, OpenAttributes, OpenCrossTable, OpenLesson, OpenRecipe, OpenSkills, Question,
};
use throng_worker::messages::{Failure, Job, LoadedFile};
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

use super::{Document, Notices, Step, Tone, ViewState, Work};
use crate::browser;
use crate::engine::Side;

/// What messages call rows that were pasted.
pub const PASTED: &str = "The pasted rows";

pub(super) enum Opened {
    /// The present work with the files in it.
    Files(Work),
    /// Like `Files`, but one file was a recipe, so the present work is set aside.
    Recipe(Work),
    Lesson(Lesson),
    /// What the user's own method found.
    Result(LoadedFile),
}

fn refusal(message: String) -> Failure {
    Failure::Refused(Problem::new("", message))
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
    notices: Notices,
) -> Result<Opened, Failure> {
    let mut known: Vec<(FileKind, LoadedFile)> = Vec::new();
    for (name, blob) in files {
        let file = copy_file(name, blob).await?;
        let kind = match chosen {
            Some(kind) => kind,
            None => ask(Identify { file: file.clone() }).await?,
        };
        if let Some((_, other)) = known.iter().find(|(other_kind, _)| *other_kind == kind) {
            let names = listed([quoted(&other.name), quoted(&file.name)], "and");
            return Err(refusal(format!(
                "{names} look like the same kind of file. Choose each in its own step."
            )));
        }
        known.push((kind, file));
    }
    sort_by(&mut known, |a, b| a.0.cmp(&b.0));

    if let [(FileKind::Lesson, file)] = &known[..] {
        let code = ask(OpenLesson { file: file.clone() }).await?;
        return Ok(Opened::Lesson(Lesson::from_code(&code)?));
    }
    let mut work = document.work().get_untracked();
    if let (None, CommunityMethod::Planted(_), [(FileKind::Communities, file)]) =
        (chosen, &work.recipe.communities, &known[..])
    {
        return Ok(Opened::Result(file.clone()));
    }
    let has_recipe = known.iter().any(|(kind, _)| *kind == FileKind::Recipe);
    for (kind, file) in known {
        let step = place(&mut work, kind, file, notices).await?;
        if chosen.is_none() && kind != FileKind::Recipe {
            view.step.set(step);
        }
    }
    Ok(if has_recipe { Opened::Recipe(work) } else { Opened::Files(work) })
}

/// Puts a file into the work, and returns the step that shows it.
async fn place(
    work: &mut Work,
    kind: FileKind,
    file: LoadedFile,
    notices: Notices,
) -> Result<Step, Failure> {
    let Work { recipe, files, .. } = work;
    let name = file.name.clone();
    match kind {
        FileKind::Recipe => {
            let opened = ask(OpenRecipe { file }).await?;
            let earlier = std::mem::replace(recipe, Recipe::from_json(&opened.recipe)?);
            let mut headline = format!("Opened {name}.");
            if opened.is_medici {
                keep_files(recipe, earlier);
                headline += " For downloads like MEDICI's, choose that Format under Files.";
            }
            notify_with_notes(notices, headline, opened.notes);
        }
        FileKind::Network => {
            let replaces_another = files
                .network
                .as_ref()
                .is_some_and(|old| old.name != name && recipe.network_file() == Some(&old.name));
            if replaces_another
                && matches!(
                    recipe.communities,
                    CommunityMethod::File(_) | CommunityMethod::Attribute(_)
                )
            {
                recipe.communities = CommunityMethod::Louvain(Default::default());
            }
            recipe.use_network_file(&name);
            files.network = Some(file);
        }
        FileKind::Users => {
            let NetworkModel::File(settings) = &mut recipe.network else {
                return Err(refusal(format!(
                    "{name} is a table of users. Open it together with its network, or \
                     after it. To invent people like these, choose Learn from a table among \
                     the attributes."
                )));
            };
            if settings.table != name {
                settings.join.clear();
            }
            (settings.table, files.table) = (name, Some(file));
        }
        FileKind::Communities => {
            recipe.use_community_file(&name);
            files.communities = Some(file);
            return Ok(Step::Communities);
        }
        FileKind::Skills => {
            let (names, matrix) = ask(OpenSkills { file }).await?;
            recipe.endorsements.get_or_insert_default().replace_matrix(names, matrix);
            return Ok(Step::Activity);
        }
        FileKind::Survey => {
            let (attributes, notes) = ask(Learn { file }).await?;
            notify_with_notes(notices, format!("Opened {name}."), notes);
            recipe.people = PeopleSettings::of(attributes);
            return Ok(Step::Attributes);
        }
        FileKind::Attributes => {
            let (attributes, notes) = ask(OpenAttributes { file }).await?;
            let names = listed(attributes.iter().map(|attribute| quoted(&attribute.name)), "and");
            notify_with_notes(notices, format!("Took in {names}."), notes);
            attributes.into_iter().for_each(|attribute| recipe.people.put_attribute(attribute));
            return Ok(Step::Attributes);
        }
        FileKind::Lesson => return Err(refusal(format!("{name} is a lesson. Open it alone."))),
        _ => return Err(refusal(format!("{name} is of a kind that the page cannot use."))),
    }
    Ok(Step::Network)
}

pub(super) async fn read_cross_table(blob: Blob) -> Result<CrossTable, Failure> {
    ask(OpenCrossTable { file: copy_file(PASTED.into(), blob).await? }).await
}

fn notify_with_notes(notices: Notices, headline: String, notes: Vec<String>) {
    let tone = if notes.is_empty() { Tone::Transient } else { Tone::Warning };
    notices.notify(tone, [vec![headline], notes].concat().join(" "));
}

/// MEDICI's configuration says nothing about the network, so files that are loaded stay.
fn keep_files(recipe: &mut Recipe, earlier: Recipe) {
    if earlier.network_file().is_some() {
        recipe.network = earlier.network;
    }
    if matches!(earlier.communities, CommunityMethod::File(_)) {
        recipe.communities = earlier.communities;
    }
}
