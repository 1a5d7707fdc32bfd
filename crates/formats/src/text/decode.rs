use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use throng_core::words::quoted;

use super::line_at;
use crate::ReadError;
use crate::error::{Result, refuse};

/// Decodes by the byte-order mark, else by `chosen`, else by what the bytes show.
pub(crate) fn decode<'a>(
    bytes: Cow<'a, [u8]>,
    chosen: &str,
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        refuse!("the file is in UTF-32; save it as UTF-8");
    }
    let (encoding, mark) = match Encoding::for_bom(&bytes) {
        Some(marked) => marked,
        None if chosen.is_empty() => (detect(&bytes, notes)?, 0),
        None => {
            let unknown = || ReadError::new(format!("the encoding {} is unknown", quoted(chosen)));
            (
                Encoding::for_label_no_replacement(chosen.as_bytes())
                    .ok_or_else(|| unknown().ask("encoding"))?,
                0,
            )
        }
    };
    let text = match bytes {
        Cow::Borrowed(bytes) => convert(&bytes[mark..], encoding)?,
        // An unpacked file may be a gigabyte, so it is not copied.
        Cow::Owned(mut bytes) if encoding == UTF_8 && str::from_utf8(&bytes).is_ok() => {
            bytes.drain(..mark);
            String::from_utf8(bytes).unwrap_or_default().into()
        }
        Cow::Owned(bytes) => convert(&bytes[mark..], encoding)?.into_owned().into(),
    };
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        refuse!(
            line_at(&text, offset),
            "there is a zero byte, so this is not a text file, or it is damaged"
        );
    }
    Ok(text)
}

fn convert<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged {
        let line = line_at(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default());
        return Err(ReadError::at(line, format!("the text is not valid {}", encoding.name()))
            .ask("encoding"));
    }
    Ok(text)
}

fn detect(bytes: &[u8], notes: &mut Vec<String>) -> Result<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    // Separators, digits and line breaks have a zero byte in UTF-16, whatever the language.
    match (zeros(0), zeros(1)) {
        (0, 0) => {}
        (even, odd) if odd > 4 * even && odd * 40 > start.len() => return Ok(UTF_16LE),
        (even, odd) if even > 4 * odd && even * 40 > start.len() => return Ok(UTF_16BE),
        _ => refuse!("this is not a text file, nor a spreadsheet in the xlsx format"),
    }
    let Err(error) = str::from_utf8(bytes) else { return Ok(UTF_8) };
    if let Some(declared) = declared_in_xml(start) {
        return Ok(declared);
    }
    // Text in a legacy encoding is hardly ever valid UTF-8 for this long. This is therefore damaged
    // UTF-8, and decoding will report where.
    if bytes[..error.valid_up_to()].iter().filter(|byte| !byte.is_ascii()).count() > 8 {
        return Ok(UTF_8);
    }
    let sample = &bytes[error.valid_up_to().saturating_sub(100)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample[..sample.len().min(1 << 20)], sample.len() <= 1 << 20);
    let guess = detector.guess(None, Utf8Detection::Deny);
    notes.push(format!(
        "The file is not UTF-8, and was read as {}. If accents look wrong, name its encoding or \
         save it as UTF-8.",
        guess.name()
    ));
    Ok(guess)
}

fn declared_in_xml(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    Encoding::for_label_no_replacement(after.split(|byte| b"\"'".contains(byte)).nth(1)?)
}
