//! Streams XML with limits: no entities are expanded, and nesting is bounded.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use throng_core::words::{quoted, shortened};

use super::line_at;
use crate::ReadError;
use crate::error::{Result, refuse};

/// How deep XML and GML may nest.
pub(crate) const MAX_DEPTH: usize = 100;
const MAX_ATTRIBUTES: usize = 200;

/// An opening tag. Names are without their namespace.
pub(crate) struct Tag<'a> {
    pub name: &'a str,
    /// What stood between the last tag and this one.
    pub text_before: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &**value)
    }

    pub fn require(&self, name: &str) -> Result<&str> {
        self.get(name).ok_or_else(|| ReadError::new(format!("<{}> has no {name}", self.name)))
    }
}

/// Receives each element. Line numbers are added to the errors that it returns.
pub(crate) trait Visitor {
    fn open(&mut self, tag: &Tag) -> Result<()>;
    /// `text` is what stood since the last tag.
    fn close(&mut self, name: &str, text: &str) -> Result<()>;
}

/// The name of the outermost element, if the text starts as XML does.
pub(crate) fn root_name(text: &str) -> Option<String> {
    let mut reader =
        Reader::from_str(Some(text.trim_start()).filter(|text| text.starts_with('<'))?);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().into());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub(crate) fn visit(text: &str, visitor: &mut dyn Visitor) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    stream(&mut reader, visitor)
        .map_err(|error| error.on(line_at(text, reader.buffer_position() as usize)))
}

fn malformed(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("the XML is malformed ({})", shortened(&error.to_string(), 150)))
}

fn stream(reader: &mut Reader<&[u8]>, visitor: &mut dyn Visitor) -> Result<()> {
    let (mut depth, mut content) = (0, String::new());
    loop {
        match reader.read_event().map_err(malformed)? {
            Event::Start(start) => {
                depth += 1;
                if depth > MAX_DEPTH {
                    refuse!("elements are nested more than {MAX_DEPTH} deep");
                }
                visitor.open(&tag(&start, &content)?)?;
                content.clear();
            }
            Event::End(end) => {
                depth -= 1;
                visitor.close(end.local_name().into_inner(), &content)?;
                content.clear();
            }
            Event::Text(text) => content.push_str(&text.xml10_content()),
            Event::CData(text) => content.push_str(&text.xml10_content()),
            Event::GeneralRef(name) => {
                match (name.resolve_char_ref().map_err(malformed)?, resolve_xml_entity(&name)) {
                    (Some(character), _) => content.push(character),
                    (None, Some(text)) => content.push_str(text),
                    (None, None) => refuse!("the entity {} is not expanded", quoted(&name)),
                }
            }
            Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                refuse!("the file declares XML entities, which are not expanded")
            }
            Event::Eof if depth > 0 => refuse!("the file is cut short: elements are still open"),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn tag<'a>(start: &'a BytesStart, text_before: &'a str) -> Result<Tag<'a>> {
    let mut attributes = Vec::new();
    for attribute in start.attributes() {
        if attributes.len() == MAX_ATTRIBUTES {
            refuse!("an element has more than {MAX_ATTRIBUTES} attributes");
        }
        let attribute = attribute.map_err(malformed)?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
        attributes.push((attribute.key.local_name().into_inner(), value));
    }
    Ok(Tag { name: start.local_name().into_inner(), text_before, attributes })
}

/// Text that is safe inside an element or a quoted attribute. Characters that XML cannot hold at
/// all become U+FFFD.
pub fn escaped(text: &str) -> Cow<'_, str> {
    let replacement = |character: char| match character {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        '\n' => Some("&#10;"),
        '\r' => Some("&#13;"),
        '\t' => Some("&#9;"),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => Some("\u{fffd}"),
        _ => None,
    };
    if text.chars().all(|character| replacement(character).is_none()) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for character in text.chars() {
        match replacement(character) {
            Some(reference) => safe.push_str(reference),
            None => safe.push(character),
        }
    }
    Cow::Owned(safe)
}
