//! Stepping through a lesson.

use std::sync::Arc;

use leptos::prelude::*;
use throng_formats::lesson::Lesson;

use super::{App, Pane, ResultTab, Work};
use crate::browser::focus_soon;

impl App {
    /// Sets the present work aside for a lesson.
    pub fn start_lesson(self, lesson: Lesson) {
        self.replace(Work { recipe: lesson.scenes[0].recipe.clone(), ..self.work.get_untracked() });
        self.set_scene(Arc::new(lesson), 0);
        self.update_address();
        self.view.pane.set(Pane::Picture);
        focus_soon("lesson-next".into());
    }

    /// Past the last scene, the lesson ends and leaves its result to play with.
    pub fn go_to_scene(self, number: usize) {
        let Some((lesson, _)) = self.view.lesson.get_untracked() else { return };
        let Some(scene) = lesson.scenes.get(number) else {
            focus_soon("graph".into());
            self.view.lesson.set(None);
            return self.update_address();
        };
        let recipe = scene.recipe.clone();
        self.set_scene(lesson, number);
        self.edit(|own| *own = recipe);
        self.update_address();
    }

    /// Everything of a scene but its recipe.
    pub(super) fn set_scene(self, lesson: Arc<Lesson>, number: usize) {
        let scene = &lesson.scenes[number];
        match &scene.pinned {
            Some(recipe) => self.pin_recipe(recipe),
            None => self.unpin(),
        }
        self.view.colour_by(scene.colour.clone());
        self.view.is_grouped.set(scene.is_grouped);
        self.view.tab.set(ResultTab::named(&scene.tab));
        self.view.experiment.set(scene.experiment.clone());
        self.selected.set(None);
        self.view.lesson.set(Some((lesson, number)));
    }
}
