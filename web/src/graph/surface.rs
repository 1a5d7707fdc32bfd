//! The two canvases, and when they are drawn: only after something has changed.

use std::sync::Arc;

use gloo::events::EventListener;
use leptos::prelude::*;
use throng_worker::messages::{Card, Paint, Scene};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, CanvasRenderingContext2d, Event, HtmlCanvasElement};

use super::arranging::LayoutDriver;
use super::camera::{Area, Camera, Point};
use super::canvas::Painter;
use super::gestures::on;
use super::picture::{Picture, Style};
use super::webgl::WebGl;
use crate::browser;
use crate::state::{Arrangement, Notices, Tone, app};

/// With more links than this, the links are not drawn while the dots move.
const MOST_MOVING_LINKS: usize = 15_000;
/// Names shrink in a small view, so that they do not hide the dots. At least this many lines of
/// text fit its shorter side, down to the least text size.
const LINES_A_SIDE: f32 = 32.0;
const LEAST_TEXT_SIZE: f32 = 9.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Blank,
    Moving,
    /// Every dot is in its place, or the layout has failed.
    AtRest,
}

#[derive(Clone, Copy)]
pub struct Surface {
    state: StoredValue<State, LocalStorage>,
    notices: Notices,
    pub progress: RwSignal<Progress>,
}

#[derive(Default)]
struct State {
    /// The WebGL canvas, and the 2D canvas that lies over it.
    canvases: Option<(HtmlCanvasElement, HtmlCanvasElement)>,
    webgl: Option<WebGl>,
    picture: Picture,
    paint: Option<(Arc<Paint>, Style)>,
    highlighted: Option<Arc<Card>>,
    camera: Camera,
    layout: LayoutDriver,
    is_drawing_due: bool,
    /// Whether the highlighted dot has yet to be brought into view.
    is_reveal_due: bool,
    has_failed: bool,
}

fn pixel_ratio() -> f32 {
    window().device_pixel_ratio() as f32
}

/// Where the pinned card lies over a canvas.
fn area_of_card(canvas: &HtmlCanvasElement) -> Option<Area> {
    let card = document().query_selector(".card.pinned").ok()??.get_bounding_client_rect();
    let origin = canvas.get_bounding_client_rect();
    let corner = |x: f64, y: f64| [(x - origin.left()) as f32, (y - origin.top()) as f32];
    Some([corner(card.left(), card.top()), corner(card.right(), card.bottom())])
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

impl Surface {
    pub fn new() -> Self {
        Self {
            state: StoredValue::new_local(State::default()),
            notices: app().notices,
            progress: RwSignal::new(Progress::Blank),
        }
    }

    /// Changes the state, and draws it at the next frame.
    fn change(self, change: impl FnOnce(&mut State)) {
        let mut state = self.state.write_value();
        change(&mut state);
        if !std::mem::replace(&mut state.is_drawing_due, true) {
            request_animation_frame(move || self.draw());
        }
    }

    fn draw(self) {
        let has_moved = self.state.write_value().draw();
        let progress = self.state.read_value().progress();
        if self.progress.get_untracked() != progress {
            self.progress.set(progress);
        }
        if has_moved && progress == Progress::Moving {
            self.change(|_| {});
        }
    }

    pub fn attach(self, drawing: HtmlCanvasElement, overlay: HtmlCanvasElement) {
        // While the context is lost, the 2D canvas stands in.
        on(&drawing, "webglcontextlost", move |event: &Event| {
            event.prevent_default();
            self.change(|state| state.webgl = None);
        });
        on(&drawing, "webglcontextrestored", move |_: &Event| self.change(State::start_webgl));
        // This event also fires when the window moves to a screen with another pixel density.
        EventListener::new(&window(), "resize", move |_| self.change(|_| {})).forget();
        browser::on_resize(&overlay, move || self.change(|_| {}));
        self.change(|state| {
            state.canvases = Some((drawing, overlay));
            state.start_webgl();
        });
    }

    /// Copies the positions of another surface's dots if they are at rest, and returns whether they
    /// were.
    pub fn copy(self, other: Self) -> bool {
        let other = other.state.read_value();
        let is_at_rest = other.progress() == Progress::AtRest;
        if is_at_rest {
            self.change(|state| {
                state.layout = LayoutDriver::default();
                let Picture { positions, communities, .. } = &other.picture;
                state.picture = Picture {
                    positions: positions.clone(),
                    communities: communities.clone(),
                    ..Picture::default()
                };
            });
        }
        is_at_rest
    }

    /// Lays a scene out, unless its positions were copied.
    pub fn show(self, scene: &Scene, arrangement: Arrangement, is_copied: bool) {
        let on_message = move |message| self.change(|state| state.layout.receive(message));
        let on_error = move |_| {
            self.change(|state| (state.layout, state.has_failed) = (LayoutDriver::default(), true));
            self.notices.notify(
                Tone::Warning,
                "The graph could not be laid out. The data is not affected.",
            );
        };
        self.change(|state| {
            state.picture.set_scene(scene);
            state.has_failed = false;
            state.camera.refit();
            state.repaint();
            if !is_copied || state.picture.positions.is_empty() {
                state.layout.connect(on_message, on_error);
                state.layout.start(scene, arrangement, &state.picture.positions);
            }
        });
    }

    /// Empties the picture, and ends its layout worker.
    pub fn clear(self) {
        self.change(|state| {
            (state.picture, state.paint) = (Picture::default(), None);
            state.layout = LayoutDriver::default();
        });
    }

    pub fn paint(self, paint: Arc<Paint>, style: Style) {
        self.change(|state| {
            state.paint = Some((paint, style));
            state.repaint();
        });
    }

    pub fn highlight(self, card: Option<Arc<Card>>) {
        self.change(|state| {
            if card.is_none() {
                state.camera.end_revealing();
            }
            state.is_reveal_due = true;
            state.highlighted = card;
        });
    }

    pub fn move_camera(self, movement: impl FnOnce(&mut Camera)) {
        self.change(|state| {
            state.is_reveal_due = false;
            movement(&mut state.camera)
        });
    }

    pub fn place_at(self, point: Point, reach: f32) -> Option<u32> {
        self.state.with_value(|state| state.picture.place_at(point, reach, &state.camera))
    }

    pub fn save_png(self, name: &str, caption: &str) {
        let name = format!("{name}.png");
        let on_blob = Closure::once_into_js(move |blob: Option<Blob>| {
            _ = blob.inspect(|blob| browser::save(&name, blob))
        });
        let photo = self.state.write_value().export_canvas(caption);
        photo.map(|canvas| canvas.to_blob(on_blob.unchecked_ref()));
    }

    pub fn save_svg(self, name: &str, caption: &str) {
        let state = self.state.read_value();
        let context = state.canvases.as_ref().and_then(|(_, overlay)| context_of(overlay));
        let svg = context.and_then(|context| {
            Some(state.painter(&context)?.svg(state.highlighted.as_deref(), caption))
        });
        svg.and_then(|svg| browser::text_blob(&svg))
            .inspect(|blob| browser::save(&format!("{name}.svg"), blob));
    }

    /// What the dots were last painted with.
    pub fn last_paint(self) -> Option<Arc<Paint>> {
        self.state.read_value().paint.as_ref().map(|(paint, _)| paint.clone())
    }
}

impl State {
    fn start_webgl(&mut self) {
        self.webgl = self.canvases.as_ref().and_then(|(canvas, _)| WebGl::new(canvas));
    }

    fn repaint(&mut self) {
        if let Some((paint, style)) = &self.paint {
            self.picture.apply(paint, style);
        }
        self.webgl.as_mut().map(WebGl::invalidate);
    }

    fn progress(&self) -> Progress {
        let has_nobody = self.paint.as_ref().is_some_and(|(paint, _)| paint.emphasis.is_empty());
        match (self.picture.is_ready(), self.layout.is_settled()) {
            (true, true) => Progress::AtRest,
            (true, false) => Progress::Moving,
            (false, true) if self.has_failed || has_nobody => Progress::AtRest,
            (false, _) => Progress::Blank,
        }
    }

    /// Returns whether the dots moved.
    fn draw(&mut self) -> bool {
        self.is_drawing_due = false;
        let has_moved = self.layout.glide(&mut self.picture.positions, self.camera.scale);
        self.webgl.as_mut().filter(|_| has_moved).map(WebGl::invalidate);
        self.draw_at(pixel_ratio());
        self.layout.advance();
        has_moved
    }

    fn painter<'a>(&'a self, context: &'a CanvasRenderingContext2d) -> Option<Painter<'a>> {
        let ((_, overlay), (_, style)) = self.canvases.as_ref().zip(self.paint.as_ref())?;
        let size =
            window().get_computed_style(overlay).ok()??.get_property_value("font-size").ok()?;
        let size: f32 = size.trim_end_matches("px").parse().ok()?;
        let text_size = size.min((self.camera.shorter_side() / LINES_A_SIDE).max(LEAST_TEXT_SIZE));
        let (picture, camera) = (&self.picture, &self.camera);
        Some(Painter { context, picture, camera, theme: style.theme, text_size })
            .filter(|_| picture.is_ready())
    }

    fn draw_at(&mut self, ratio: f32) -> Option<()> {
        let ((drawing, overlay), (_, style)) = self.canvases.as_ref().zip(self.paint.as_ref())?;
        let is_settled = self.layout.is_settled();
        let state = if is_settled && self.picture.is_ready() { "settled" } else { "moving" };
        overlay.set_attribute("data-layout", state).ok()?;
        let renderer = if self.webgl.is_some() { "webgl2" } else { "canvas" };
        overlay.set_attribute("data-renderer", renderer).ok()?;

        // On a phone, another pane may be in view.
        let size = [overlay.client_width(), overlay.client_height()];
        self.camera.size = Some(size.map(|length| length as f32)).filter(|_| !size.contains(&0))?;
        self.camera.observe(&self.picture.positions);
        let chosen = self.highlighted.as_ref().filter(|_| self.is_reveal_due);
        if let Some(&point) = chosen.and_then(|card| self.picture.positions.get(card.dot? as usize))
        {
            self.camera.reveal(point, area_of_card(overlay));
            self.is_reveal_due = !is_settled;
        }
        let [width, height] = self.camera.size.map(|length| (length * ratio).round() as u32);
        for canvas in [drawing, overlay]
            .into_iter()
            .filter(|canvas| (canvas.width(), canvas.height()) != (width, height))
        {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let context = context_of(overlay)?;
        context.set_transform(ratio.into(), 0.0, 0.0, ratio.into(), 0.0, 0.0).ok()?;
        context.clear_rect(0.0, 0.0, width.into(), height.into());

        let with_links = is_settled || self.picture.links.len() <= MOST_MOVING_LINKS;
        match &mut self.webgl {
            Some(webgl) => webgl.draw(&self.picture, &self.camera, style.theme, ratio, with_links),
            None => self.painter(&context)?.draw_all(with_links),
        }
        self.painter(&context)?.overlay(self.highlighted.as_deref(), is_settled);
        Some(())
    }

    /// The view with its legend on a canvas of its own, at print density.
    fn export_canvas(&mut self, caption: &str) -> Option<HtmlCanvasElement> {
        let ratio = pixel_ratio().max(2.0);
        // WebGL keeps a frame only until it is shown, so it is drawn again.
        self.draw_at(ratio)?;
        let (drawing, overlay) = self.canvases.as_ref()?;
        let photo: HtmlCanvasElement = overlay.clone_node().ok()?.dyn_into().ok()?;
        let context = context_of(&photo)?;
        let painter = self.painter(&context)?;
        let (footnotes, below) = painter.footnotes(caption);
        photo.set_height(overlay.height() + (below * ratio) as u32);
        context.set_fill_style_str(&painter.theme.paper.to_string());
        context.fill_rect(0.0, 0.0, photo.width().into(), photo.height().into());
        for layer in [drawing, overlay].into_iter().skip(usize::from(self.webgl.is_none())) {
            context.draw_image_with_html_canvas_element(layer, 0.0, 0.0).ok()?;
        }
        context.scale(ratio.into(), ratio.into()).ok()?;
        painter.write(&footnotes);
        self.draw_at(pixel_ratio());
        Some(photo)
    }
}
