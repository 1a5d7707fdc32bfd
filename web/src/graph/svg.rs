//! The view as an SVG file, with its names and legend as text.

use std::fmt::{Result, Write};

use throng_formats::escape_xml;
use throng_worker::messages::Card;

use super::canvas::Painter;
use super::labels::Label;
use super::overlay::{FONT, Highlight, VEIL};
use crate::palette::Colour;

impl Painter<'_> {
    pub fn svg(&self, highlighted: Option<&Card>, caption: &str) -> String {
        let mut svg = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_svg(&mut svg, self.highlight_of(highlighted), caption);
        svg
    }

    fn write_svg(&self, out: &mut String, highlight: Option<Highlight>, caption: &str) -> Result {
        let ([width, height], paper) = (self.camera.size, self.theme.paper);
        let (footnotes, below) = self.footnotes(caption);
        let whole = (height + below).ceil();
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{whole}\" \
             viewBox=\"0 0 {width} {whole}\" font-family=\"{FONT}\" font-size=\"{}\" \
             font-weight=\"600\" text-anchor=\"middle\">\n\
             <rect id=\"paper\" width=\"{width}\" height=\"{whole}\" fill=\"{paper}\"/>\n\
             <svg width=\"{width}\" height=\"{height}\">",
            self.text_size
        )?;
        self.svg_links(out)?;
        self.svg_dots(out, "dots", &self.picture.order)?;
        out.push_str("<g id=\"arrowheads\">\n");
        for ([[x, y], [x2, y2], [x3, y3]], colour) in self.picture.arrowheads(self.camera) {
            let fill = colour.towards(self.theme.ink, 0.3);
            writeln!(
                out,
                r#"<path d="M{x:.1} {y:.1} {x2:.1} {y2:.1} {x3:.1} {y3:.1}z" fill="{fill}"/>"#
            )?;
        }
        out.push_str("</g>\n");
        highlight.iter().try_for_each(|highlight| self.svg_highlight(out, highlight))?;
        out.push_str("</svg>\n");
        self.svg_labels(out, "names", &self.names(highlight.as_ref(), true))?;
        self.svg_labels(out, "legend", &footnotes)?;
        writeln!(out, "</svg>")
    }

    fn svg_links(&self, out: &mut String) -> Result {
        let ink = self.picture.ink(self.camera);
        writeln!(
            out,
            r#"<g id="links" stroke-opacity="{0:.2}" fill-opacity="{0:.2}">"#,
            ink.opacity
        )?;
        for link in &self.picture.links {
            let ([[x, y], [to_x, to_y]], colour) =
                (link.ends.map(|place| self.at(place)), link.colour);
            let width = ink.width * link.widths[0];
            if !self.picture.is_directed {
                let line = format!("M{x:.1} {y:.1} {to_x:.1} {to_y:.1}");
                writeln!(out, r#"<path d="{line}" stroke="{colour}" stroke-width="{width:.2}"/>"#)?;
                continue;
            }
            let half = f64::from(width) / 2.0 / (to_x - x).hypot(to_y - y).max(0.1);
            let (dx, dy) = ((y - to_y) * half, (to_x - x) * half);
            let base = format!("M{:.1} {:.1} {:.1} {:.1}", x + dx, y + dy, x - dx, y - dy);
            writeln!(out, r#"<path d="{base} {to_x:.1} {to_y:.1}z" fill="{colour}"/>"#)?;
        }
        writeln!(out, "</g>")
    }

    fn svg_highlight(&self, out: &mut String, highlight: &Highlight) -> Result {
        let ([width, height], paper, ink) = (self.camera.size, self.theme.paper, self.theme.ink);
        let ([x, y], opacity) = (self.at(highlight.place), highlight.link_opacity());
        writeln!(
            out,
            "<g id=\"highlight\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"{paper}\" opacity=\"{VEIL}\"/>"
        )?;
        for [to_x, to_y] in highlight.friends.iter().map(|&friend| self.at(friend)) {
            let line = format!("M{x:.1} {y:.1} {to_x:.1} {to_y:.1}");
            writeln!(out, r#"<path d="{line}" stroke="{ink}" opacity="{opacity:.2}"/>"#)?;
        }
        self.svg_dots(out, "highlighted", &[&highlight.friends[..], &[highlight.place]].concat())?;
        let ring =
            format!(r#"cx="{x:.1}" cy="{y:.1}" r="{:.1}""#, self.radius(highlight.place) + 3.0);
        writeln!(out, r#"<circle {ring} fill="none" stroke="{ink}" stroke-width="2"/></g>"#)
    }

    fn svg_dots(&self, out: &mut String, id: &str, places: &[u32]) -> Result {
        writeln!(out, r#"<g id="{id}" stroke="{}" stroke-width="0.4">"#, self.theme.paper)?;
        for &place in places.iter().filter(|&&place| self.sees(place)) {
            let (dot, [x, y], radius) =
                (&self.picture.dots[place as usize], self.at(place), self.radius(place));
            let [left, right] = dot.colours;
            write!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{left}""#)?;
            if dot.is_ringed {
                write!(out, r#" stroke="{}" stroke-width="{:.1}""#, self.theme.ink, 0.28 * radius)?;
            }
            writeln!(out, "/>")?;
            if right != left {
                let half = format!("M{x:.1} {:.1}a1 1 0 0 1 0 {:.1}z", y - radius, 2.0 * radius);
                writeln!(out, r#"<path d="{half}" fill="{right}" stroke="none"/>"#)?;
            }
        }
        writeln!(out, "</g>")
    }

    fn svg_labels(&self, out: &mut String, id: &str, labels: &[Label]) -> Result {
        let (paper, ink) = (self.theme.paper, self.theme.ink);
        writeln!(out, r#"<g id="{id}" stroke-linejoin="round" paint-order="stroke">"#)?;
        for label in labels {
            if let Some(([x, y], radius)) = label.owner {
                let ring = format!(r#"cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#);
                writeln!(out, r#"<circle {ring} fill="none" stroke="{ink}" stroke-width="1.2"/>"#)?;
            }
            if let Some([[x, y], [to_x, to_y]]) = label.leader() {
                writeln!(out, r#"<path d="M{x:.1} {y:.1} {to_x:.1} {to_y:.1}" stroke="{ink}"/>"#)?;
            }
            let [[left, top], [right, bottom]] = label.area;
            let (width, height) = (right - left, bottom - top);
            let mut halo = format!(r#" stroke="{paper}" stroke-width="3.5""#);
            if let Some(plate) = label.plate {
                let size =
                    format!(r#"width="{width:.1}" height="{height:.1}" rx="{:.1}""#, height / 2.0);
                writeln!(out, r#"<rect x="{left:.1}" y="{top:.1}" {size} fill="{plate}"/>"#)?;
                halo.clear();
            }
            // Not every editor knows `dominant-baseline`.
            let ([x, y], fill) = (label.middle(), label.plate.map_or(ink, Colour::ink));
            let (y, text) = (y + 0.35 * self.text_size, escape_xml(&label.text));
            writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" fill="{fill}"{halo}>{text}</text>"#)?;
        }
        writeln!(out, "</g>")
    }
}
