//! Which part of the layout is in view.

pub type Point = [f32; 2];
/// A rectangle, given by its low corner and its high corner.
pub type Area = [Point; 2];

/// The margin around the picture, as a share of the view's shorter side.
const MARGIN: f32 = 0.06;
/// Dots and links have their usual size when the view's shorter side is this many CSS pixels.
const USUAL_SIDE: f32 = 560.0;
/// Keeps a handful of users from filling the screen.
const LARGEST_FITTED_SCALE: f32 = 110.0;
/// A chosen user's dot stays this many CSS pixels clear of the view's edge and of their card.
const CLEARANCE: f32 = 12.0;

#[derive(Clone, Copy)]
pub struct Camera {
    /// The view's width and height, in CSS pixels.
    pub size: Point,
    /// The point of the layout in the middle of the view.
    pub centre: Point,
    /// CSS pixels for a unit of the layout.
    pub scale: f32,
    /// The scale at which everything is in view.
    fitted_scale: f32,
    /// Whether it keeps everything in view, as it does until the user moves it.
    follows: bool,
    /// Whether it only stopped doing so to show a chosen user.
    is_lent: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            size: [1.0; 2],
            centre: [0.0; 2],
            scale: 1.0,
            fitted_scale: 1.0,
            follows: true,
            is_lent: false,
        }
    }
}

impl Camera {
    pub fn on_screen(&self, point: Point) -> Point {
        [0, 1].map(|axis| (point[axis] - self.centre[axis]) * self.scale + self.size[axis] / 2.0)
    }

    pub fn sees(&self, on_screen: Point, margin: f32) -> bool {
        (0..2).all(|axis| (-margin..self.size[axis] + margin).contains(&on_screen[axis]))
    }

    pub fn shorter_side(&self) -> f32 {
        self.size[0].min(self.size[1])
    }

    /// The zoom factor, which is 1 when everything just fits the view.
    pub fn magnification(&self) -> f32 {
        self.scale / self.fitted_scale
    }

    /// CSS pixels for a unit of a dot's radius. Dots grow slower than gaps, so zooming parts them.
    pub fn dot_scale(&self) -> f32 {
        (self.shorter_side() / USUAL_SIDE).powf(0.8) * self.magnification().powf(0.55)
    }

    /// Fits the scale to the users' present positions, and keeps them in view unless the user has
    /// moved the camera.
    pub fn observe(&mut self, positions: &[Point]) {
        let extent = |axis: usize| {
            positions
                .iter()
                .fold((f32::MAX, f32::MIN), |(low, high), p| (low.min(p[axis]), high.max(p[axis])))
        };
        let extents = if positions.is_empty() { [(0.0, 0.0); 2] } else { [extent(0), extent(1)] };
        let room = |axis: usize| {
            (self.size[axis] - 2.0 * MARGIN * self.shorter_side()).max(1.0)
                / (extents[axis].1 - extents[axis].0).max(0.01)
        };
        self.fitted_scale = room(0).min(room(1)).min(LARGEST_FITTED_SCALE);
        if self.follows {
            (self.centre, self.scale) =
                (extents.map(|(low, high)| low.midpoint(high)), self.fitted_scale);
        }
    }

    pub fn refit(&mut self) {
        self.follows = true;
    }

    pub fn pan(&mut self, by: Point) {
        self.centre = [0, 1].map(|axis| self.centre[axis] - by[axis] / self.scale);
        (self.follows, self.is_lent) = (false, false);
    }

    /// Zooms while the point at `anchor`, or else the middle, stays where it is.
    pub fn zoom(&mut self, factor: f32, anchor: Option<Point>) {
        let offset = anchor
            .map_or([0.0; 2], |anchor| [0, 1].map(|axis| anchor[axis] - self.size[axis] / 2.0));
        self.pan(offset.map(|part| -part));
        self.scale = (self.scale * factor).clamp(self.fitted_scale / 4.0, 600.0);
        self.pan(offset);
    }

    /// Brings a point into view, and out from under `cover`, which is in CSS pixels.
    pub fn reveal(&mut self, point: Point, cover: Option<Area>) {
        let was_fitted = self.follows || self.is_lent;
        if !self.sees(self.on_screen(point), -CLEARANCE) {
            (self.centre, self.follows) = (point, false);
        }
        let at = self.on_screen(point);
        let is_over = |[low, high]: &Area| {
            (0..2).all(|axis| (low[axis] - CLEARANCE..high[axis] + CLEARANCE).contains(&at[axis]))
        };
        if let Some([low, high]) = cover.filter(is_over) {
            // The point goes to the middle of the widest strip beside the cover.
            let strips =
                [0, 1].map(|axis| [(axis, 0.0, low[axis]), (axis, high[axis], self.size[axis])]);
            let widest =
                strips.into_iter().flatten().max_by(|a, b| (a.2 - a.1).total_cmp(&(b.2 - b.1)));
            if let Some((axis, start, end)) = widest {
                let mut by = [0.0; 2];
                by[axis] = start.midpoint(end) - at[axis];
                self.pan(by);
            }
        }
        self.is_lent = was_fitted;
    }

    /// Returns to the whole picture, if only [`Camera::reveal`] left it.
    pub fn end_revealing(&mut self) {
        self.follows |= std::mem::take(&mut self.is_lent);
    }
}
