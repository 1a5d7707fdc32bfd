//! From a file's bytes to its text: the one place that unpacks and decodes.

mod bundle;
mod decode;
mod part;
mod unpack;
mod workbook;
pub(crate) mod xml;

use std::borrow::Cow;

use throng_core::words::{listed, quoted};

pub(crate) use bundle::Bundle;
pub(crate) use decode::decode;
pub(crate) use part::PartPath;
pub use unpack::MAX_BYTES;
use unpack::UnpackBudget;

use crate::error::{Result, refuse};

const MAX_NESTING: usize = 3;

/// A file as text. A spreadsheet becomes rows separated by tabs.
pub(crate) struct Text<'a> {
    pub text: Cow<'a, str>,
    pub is_sheet: bool,
    /// What was assumed on the way.
    pub notes: Vec<String>,
}

/// Picks one of several parts, or returns `None` if the user must be asked.
pub(crate) type Pick<'a> = &'a dyn Fn(&Bundle) -> Option<usize>;

/// The innermost zip or workbook that had several parts, and the one that was read.
pub(crate) type Origin<'a> = Option<(Bundle<'a>, usize)>;

/// Picks a part with a usual name, or else a workbook's first sheet.
fn by_name(usual: &[&str]) -> impl Fn(&Bundle) -> Option<usize> {
    move |bundle| bundle.named(usual).or(bundle.is_workbook.then_some(0))
}

impl<'a> Text<'a> {
    /// Of several sheets or files, the one with a name in `usual` is taken.
    pub fn open(bytes: &'a [u8], usual: &[&str]) -> Result<Self> {
        Self::open_chosen(bytes, usual, "", "")
    }

    /// The same with the encoding and the part that a user chose, either of which may be blank.
    pub fn open_chosen(
        bytes: &'a [u8],
        usual: &[&str],
        encoding: &str,
        part: &str,
    ) -> Result<Self> {
        let mut path = PartPath::new(part);
        let (mut text, origin) = Self::open_part(bytes, encoding, &mut path, &by_name(usual))?;
        if path.is_chosen() {
            return Err(path.question(&[], "sheet or file"));
        }
        let unread = origin.filter(|_| part.is_empty());
        text.notes.extend(unread.and_then(|(bundle, read)| left_out(&bundle, &[read])));
        Ok(text)
    }

    /// Opens the part that `part` selects, or else the one that `pick` picks. If `encoding` is
    /// blank, it is detected.
    pub fn open_part(
        bytes: &'a [u8],
        encoding: &str,
        part: &mut PartPath,
        pick: Pick,
    ) -> Result<(Self, Origin<'a>)> {
        Self::unpack(bytes.into(), UnpackBudget::of(bytes)?, encoding, part, pick)
    }

    fn unpack(
        mut bytes: Cow<'a, [u8]>,
        budget: UnpackBudget,
        encoding: &str,
        part: &mut PartPath,
        pick: Pick,
    ) -> Result<(Self, Origin<'a>)> {
        let mut origin = None;
        for _ in 0..=MAX_NESTING {
            if bytes.starts_with(b"\x1f\x8b") {
                bytes = budget.gunzip(&bytes)?.into();
                continue;
            }
            if !bytes.starts_with(b"PK\x03\x04") {
                unpack::refuse_binary(&bytes)?;
                let mut notes = Vec::new();
                let text = decode(bytes, encoding, &mut notes)?;
                return Ok((Self { text, is_sheet: false, notes }, origin));
            }
            let bundle = Bundle::open(bytes, budget.clone())?;
            let (names, noun) = (&bundle.names, bundle.noun());
            let picked = (names.len() > 1 && !part.is_chosen()).then(|| pick(&bundle)).flatten();
            let at = match picked {
                Some(at) => {
                    part.enter(&names[at]);
                    at
                }
                None => part.choose(names, noun)?,
            };
            if bundle.is_workbook {
                if part.is_chosen() {
                    return Err(part.question(names, noun));
                }
                let sheet = bundle.sheet(at)?;
                return Ok((sheet, if names.len() > 1 { Some((bundle, at)) } else { origin }));
            }
            bytes = bundle.file(at)?.into();
            if names.len() > 1 {
                origin = Some((bundle, at));
            }
        }
        refuse!("the file is packed more than {MAX_NESTING} times over")
    }
}

/// Says which parts were read and which were not, if any were not.
pub(crate) fn left_out(bundle: &Bundle, read: &[usize]) -> Option<String> {
    let name = |at: usize| quoted(&bundle.names[at]);
    let others = (0..bundle.names.len()).filter(|at| !read.contains(at));
    let (first, noun) = (name(*read.first()?), bundle.noun());
    (read.len() < bundle.names.len()).then(|| {
        format!("The {noun} {first} was read, and not {}.", listed(others.map(name), "or"))
    })
}

/// The length of the line break that `bytes` start with, or 0. Text mode on Windows turns CR LF
/// into CR CR LF, which is still one break.
pub(crate) fn line_break(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// The first line of `text`, and what follows its break.
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    let end = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
    (&text[..end], &text[end + line_break(&text.as_bytes()[end..])..])
}

/// Each line, trimmed, with its number.
pub(crate) fn all_lines(mut text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    (1..).map_while(move |number| {
        let (line, rest) = Some(text).filter(|text| !text.is_empty()).map(split_line)?;
        text = rest;
        Some((number, line.trim()))
    })
}

/// Each line that is not blank, trimmed, with its number.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    all_lines(text).filter(|(_, line)| !line.is_empty())
}

/// Splits at the characters that are `between` words, outside quotes.
pub(crate) fn words(line: &str, between: fn(char) -> bool) -> impl Iterator<Item = &str> + Clone {
    let mut rest = line;
    std::iter::from_fn(move || {
        let line = Some(rest.trim_start_matches(between)).filter(|line| !line.is_empty())?;
        let word;
        (word, rest) = match line.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None => line.split_once(between).unwrap_or((line, "")),
        };
        Some(word)
    })
}

/// The number of the line that holds the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> u32 {
    let (mut before, mut line) = (&text.as_bytes()[..offset.min(text.len())], 1);
    while let Some(end) = memchr::memchr2(b'\n', b'\r', before) {
        before = &before[end + line_break(&before[end..])..];
        line += 1;
    }
    line
}

/// A name with case, spaces and punctuation taken out, for comparing with known ones.
pub(crate) fn plain_name(name: &str) -> String {
    name.chars().take(100).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Text with HTML's entities and character references decoded. What is neither stays as it is.
pub(crate) fn unescaped(text: &str) -> Cow<'_, str> {
    html_escape::decode_html_entities(text)
}
