//! Draws the picture with WebGL2.

use js_sys::Uint32Array;
use wasm_bindgen::JsCast;
use web_sys::{
    HtmlCanvasElement, WebGl2RenderingContext as Gl, WebGlBuffer, WebGlContextAttributes,
    WebGlProgram, WebGlVertexArrayObject,
};

use super::camera::Camera;
use super::picture::{LEAST_RADIUS, Picture};
use crate::palette::{Colour, Theme};

/// An input of a vertex shader: its number of components, and their type.
type Input = (i32, u32);

/// A shader program with its vertices, which are packed as 32-bit words.
struct Layer {
    program: WebGlProgram,
    inputs: WebGlVertexArrayObject,
    vertices: WebGlBuffer,
}

pub struct WebGl {
    gl: Gl,
    dots: Layer,
    links: Layer,
    /// Whether each layer's buffers are up to date with the picture.
    has_dots: bool,
    has_links: bool,
}

impl WebGl {
    /// `None` where the browser has no WebGL2, or has lost it.
    pub fn new(canvas: &HtmlCanvasElement) -> Option<Self> {
        let options = WebGlContextAttributes::new();
        options.set_alpha(false);
        options.set_depth(false);
        // The shaders smooth their own edges.
        options.set_antialias(false);
        let gl: Gl =
            canvas.get_context_with_context_options("webgl2", &options).ok()??.dyn_into().ok()?;
        let (numbers, colour) = (|count| (count, Gl::FLOAT), (4, Gl::UNSIGNED_BYTE));
        let dots = [include_str!("dots.vert"), include_str!("dots.frag")];
        let dots = Layer::new(&gl, dots, &[numbers(2), numbers(1), colour, colour])?;
        let links = [include_str!("links.vert"), include_str!("links.frag")];
        let links = Layer::new(&gl, links, &[numbers(4), numbers(2), colour])?;
        gl.enable(Gl::BLEND);
        gl.blend_func(Gl::ONE, Gl::ONE_MINUS_SRC_ALPHA);
        Some(Self { gl, dots, links, has_dots: false, has_links: false })
    }

    /// Marks the buffers as outdated. Call this whenever the picture has changed.
    pub fn invalidate(&mut self) {
        (self.has_dots, self.has_links) = (false, false);
    }

    pub fn draw(
        &mut self,
        picture: &Picture,
        camera: &Camera,
        theme: Theme,
        pixel_ratio: f32,
        with_links: bool,
    ) {
        let gl = &self.gl;
        let parts = |Colour([red, green, blue])| {
            [red, green, blue, 255].map(|channel| f32::from(channel) / 255.0)
        };
        gl.viewport(0, 0, gl.drawing_buffer_width(), gl.drawing_buffer_height());
        let [red, green, blue, _] = parts(theme.paper);
        gl.clear_color(red, green, blue, 1.0);
        gl.clear(Gl::COLOR_BUFFER_BIT);
        if !picture.is_ready() {
            return;
        }
        let ([x, y], [across, down]) =
            (camera.centre, [2.0 / camera.size[0], -2.0 / camera.size[1]]);
        let view = ("view", [x, y, across * camera.scale, down * camera.scale]);
        if with_links {
            let ink = picture.ink(camera);
            let ink =
                [across / pixel_ratio, down / pixel_ratio, ink.width * pixel_ratio, ink.opacity];
            self.links.start(gl, &[view, ("ink", ink)]);
            if !std::mem::replace(&mut self.has_links, true) {
                load_links(gl, picture);
            }
            let corners = 6 * picture.links.len() as i32;
            gl.draw_elements_with_i32(Gl::TRIANGLES, corners, Gl::UNSIGNED_INT, 0);
        }
        let sizes = (
            "dots",
            [camera.dot_scale(), LEAST_RADIUS, 0.0, 0.0].map(|length| length * pixel_ratio),
        );
        self.dots
            .start(gl, &[view, sizes, ("paper", parts(theme.paper)), ("ink", parts(theme.ink))]);
        if !std::mem::replace(&mut self.has_dots, true) {
            load_dots(gl, picture);
        }
        gl.draw_arrays(Gl::POINTS, 0, picture.order.len() as i32);
    }
}

fn word(Colour([red, green, blue]): Colour, is_marked: bool) -> u32 {
    u32::from_le_bytes([red, green, blue, 255 * u8::from(is_marked)])
}

fn load(gl: &Gl, target: u32, words: &[u32]) {
    gl.buffer_data_with_array_buffer_view(target, &Uint32Array::from(words), Gl::DYNAMIC_DRAW);
}

fn load_dots(gl: &Gl, picture: &Picture) {
    let vertex = |&place: &u32| {
        let (dot, [x, y]) = (&picture.dots[place as usize], picture.positions[place as usize]);
        let (left, right) = (word(dot.colours[0], dot.is_ringed), word(dot.colours[1], false));
        [x.to_bits(), y.to_bits(), dot.radius.to_bits(), left, right]
    };
    load(gl, Gl::ARRAY_BUFFER, Vec::from_iter(picture.order.iter().map(vertex)).as_flattened());
}

fn load_links(gl: &Gl, picture: &Picture) {
    let mut corners = Vec::with_capacity(4 * picture.links.len());
    let mut triangles = Vec::with_capacity(picture.links.len());
    for link in &picture.links {
        let (from, to) =
            (picture.positions[link.ends[0] as usize], picture.positions[link.ends[1] as usize]);
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let length = (dx * dx + dy * dy).sqrt() + 1e-9;
        let corner = |[x, y]: [f32; 2], side: f32, width: f32| {
            let (out_x, out_y) = (-side * dy / length, side * dx / length);
            let colour = word(link.colour, false);
            [
                x.to_bits(),
                y.to_bits(),
                out_x.to_bits(),
                out_y.to_bits(),
                side.to_bits(),
                width.to_bits(),
                colour,
            ]
        };
        let first = corners.len() as u32;
        triangles.push([first, first + 1, first + 2, first + 2, first + 1, first + 3]);
        for (end, width) in [(from, link.widths[0]), (to, link.widths[1])] {
            corners.push(corner(end, -1.0, width));
            corners.push(corner(end, 1.0, width));
        }
    }
    load(gl, Gl::ARRAY_BUFFER, corners.as_flattened());
    load(gl, Gl::ELEMENT_ARRAY_BUFFER, triangles.as_flattened());
}

impl Layer {
    fn new(gl: &Gl, sources: [&str; 2], inputs: &[Input]) -> Option<Self> {
        let layer = Self {
            program: gl.create_program()?,
            inputs: gl.create_vertex_array()?,
            vertices: gl.create_buffer()?,
        };
        for (kind, source) in [Gl::VERTEX_SHADER, Gl::FRAGMENT_SHADER].into_iter().zip(sources) {
            let shader = gl.create_shader(kind)?;
            gl.shader_source(&shader, source);
            gl.compile_shader(&shader);
            gl.attach_shader(&layer.program, &shader);
        }
        gl.link_program(&layer.program);
        gl.get_program_parameter(&layer.program, Gl::LINK_STATUS).is_truthy().then_some(())?;

        layer.start(gl, &[]);
        gl.bind_buffer(Gl::ELEMENT_ARRAY_BUFFER, gl.create_buffer().as_ref());
        let bytes = |&(count, kind): &Input| if kind == Gl::FLOAT { 4 * count } else { count };
        let (stride, mut offset) = (inputs.iter().map(bytes).sum(), 0);
        for (input, location) in inputs.iter().zip(0..) {
            gl.vertex_attrib_pointer_with_i32(location, input.0, input.1, true, stride, offset);
            gl.enable_vertex_attrib_array(location);
            offset += bytes(input);
        }
        Some(layer)
    }

    fn start(&self, gl: &Gl, uniforms: &[(&str, [f32; 4])]) {
        gl.use_program(Some(&self.program));
        gl.bind_vertex_array(Some(&self.inputs));
        gl.bind_buffer(Gl::ARRAY_BUFFER, Some(&self.vertices));
        for &(name, [x, y, z, w]) in uniforms {
            gl.uniform4f(gl.get_uniform_location(&self.program, name).as_ref(), x, y, z, w);
        }
    }
}
