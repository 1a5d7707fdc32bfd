//! Writes rows with RFC 4180 quoting, quickly enough for tens of millions of them.

use std::io::{self, Write};

use throng_core::graph::Labels;
use throng_core::network::Separator;
use throng_core::{ColumnKind, TypedColumn};

use super::Export;
use super::buffer::{Buffer, WORD};
use super::numbers::{shortest, six_decimals, up_to_eight_digits};
use super::tables::{Cell, Table};
use crate::ids::means_nobody;
use crate::table::formula::needs_guard;

const PIECE: usize = 1 << 16;
/// A column with no more values than this has each encoded once.
const FEW_VALUES: u32 = 4096;

/// Writes a table as a file of the format `csv`.
pub(super) fn write(table: &Table, export: Export, out: &mut dyn Write) -> io::Result<()> {
    let mut csv = Csv::new(out, export);
    csv.header(table.columns().iter().map(|column| &column.name))?;
    let mut encoded: Vec<Option<Vec<Encoded>>> = vec![None; table.columns().len()];
    table.stream(&mut |cells| {
        for (&cell, encoded) in cells.iter().zip(&mut encoded) {
            match cell {
                Cell::Blank => csv.end_cell(),
                Cell::Text(text) => csv.text(text),
                Cell::Label(labels, number) => csv.label(labels, number),
                Cell::Whole(number) => csv.whole(number),
                Cell::Share(share) => csv.share(share),
                Cell::Number(number) => csv.number(number),
                Cell::Moment(moment) => csv.plain(moment.digits()),
                Cell::Day(day) => csv.plain(Cell::digits_of_day(day)),
                Cell::Uuid(uuid) => csv.plain(uuid.digits()),
                Cell::OfUser(column, user) => {
                    let encoded = encoded.get_or_insert_with(|| csv.encode_values(column));
                    csv.value(column, encoded, user)
                }
            };
        }
        csv.end_row()
    })?;
    csv.finish()
}

/// A cell with its separator, padded to whole words.
#[derive(Clone)]
pub(super) struct Encoded {
    words: Vec<[u8; WORD]>,
    length: usize,
}

pub(super) struct Csv<'a> {
    out: &'a mut dyn Write,
    /// Each cell is followed by the separator, which the end of a row replaces.
    buffer: Buffer,
    separator: u8,
    decimal_mark: u8,
    line_end: &'static [u8],
}

impl<'a> Csv<'a> {
    pub fn new(out: &'a mut dyn Write, export: Export) -> Self {
        const BYTE_ORDER_MARK: &str = "\u{feff}";
        let (start, separator, decimal_mark) = match export.separator {
            Separator::Semicolon => (BYTE_ORDER_MARK, b';', b','),
            Separator::Tab => (BYTE_ORDER_MARK, b'\t', b'.'),
            Separator::Pipe => ("", b'|', b'.'),
            Separator::Space => ("", b' ', b'.'),
            _ => ("", b',', b'.'),
        };
        let mut buffer = Buffer::default();
        buffer.extend(if export.byte_order_mark { BYTE_ORDER_MARK } else { start }.as_bytes());
        Self { out, buffer, separator, decimal_mark, line_end: b"\n" }
    }

    /// As MEDICI writes: semicolons, decimal points and Windows line ends.
    pub fn medici(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            buffer: Buffer::default(),
            separator: b';',
            decimal_mark: b'.',
            line_end: b"\r\n",
        }
    }

    pub fn header<T: AsRef<str>>(&mut self, names: impl IntoIterator<Item = T>) -> io::Result<()> {
        names.into_iter().for_each(|name| _ = self.text(name.as_ref()));
        self.end_row()
    }

    /// A cell of a fixed length that needs no quotes.
    #[inline(always)]
    fn plain<const N: usize>(&mut self, cell: [u8; N]) -> &mut Self {
        self.buffer.put(cell, N);
        self.end_cell()
    }

    /// A cell of the first `length` bytes of a word.
    #[inline(always)]
    fn short(&mut self, word: [u8; 8], length: usize) -> &mut Self {
        self.buffer.put_with(word, length, self.separator);
        self
    }

    fn long(&mut self, cell: &[u8]) -> &mut Self {
        self.buffer.extend(cell);
        self.end_cell()
    }

    /// The cells of a column's values, if they are few, for [`Csv::value`].
    pub fn encode_values(&mut self, column: &TypedColumn) -> Vec<Encoded> {
        let count = Some(column.texts().count()).filter(|&count| count <= FEW_VALUES);
        let encode = |at: u32| {
            let start = self.buffer.len();
            let mut bytes = self.value_at(column, Some(at)).buffer.take_from(start).to_vec();
            let length = bytes.len();
            bytes.resize(length.next_multiple_of(WORD), 0);
            Encoded { words: bytes.as_chunks().0.into(), length }
        };
        (0..count.unwrap_or_default()).map(encode).collect()
    }

    /// A user's value. `encoded` is from [`Csv::encode_values`].
    #[inline(always)]
    pub fn value(&mut self, column: &TypedColumn, encoded: &[Encoded], user: u32) -> &mut Self {
        let position = column.position(user);
        match position.and_then(|at| encoded.get(at as usize)) {
            Some(Encoded { words, length }) => {
                let mut left = *length;
                for &word in words {
                    self.buffer.put(word, left.min(WORD));
                    left = left.saturating_sub(WORD);
                }
                self
            }
            None => self.value_at(column, position),
        }
    }

    fn value_at(&mut self, column: &TypedColumn, position: Option<u32>) -> &mut Self {
        let text = position.and_then(|at| column.texts().stored(at)).unwrap_or_default();
        match column.is_invented && column.kind() == ColumnKind::Number {
            true => self.digits(text),
            false => self.text(text),
        }
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        let bytes = text.as_bytes();
        // Nearly all text is plain. The test has no branches, so that it takes many bytes at once.
        let is_special =
            |byte: u8| (byte == b'"') | (byte == b';') | (byte < b' ') | (byte == self.separator);
        let is_plain = bytes.first().is_none_or(u8::is_ascii_alphanumeric)
            && bytes.last().is_none_or(u8::is_ascii_graphic)
            && !bytes.iter().fold(false, |found, &byte| found | is_special(byte));
        match bytes.len() {
            _ if !is_plain => self.quoted_if(false, text),
            length @ ..=8 => {
                let word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
                self.short(word.to_le_bytes(), length)
            }
            _ => self.long(bytes),
        }
    }

    fn quoted_if(&mut self, is_wanted: bool, text: &str) -> &mut Self {
        // Another separator is quoted too, since a spreadsheet may split there and find a formula.
        let is_special = |byte: u8| {
            matches!(byte, b'"' | b'\n' | b'\r' | b';' | b'\t') || byte == self.separator
        };
        let is_edge = |c: char| c.is_whitespace() || c == '\u{feff}';
        let is_quoted = is_wanted
            || text.bytes().any(is_special)
            || text.starts_with(|c| is_edge(c) || "#%/{".contains(c))
            || text.ends_with(is_edge);
        self.buffer.put(*b"\"", is_quoted.into());
        self.buffer.put(*b"'", needs_guard(text).into());
        if is_quoted {
            self.buffer.extend(text.replace('"', "\"\"").as_bytes());
            self.buffer.push(b'"');
        } else {
            self.buffer.extend(text.as_bytes());
        }
        self.end_cell()
    }

    #[inline(always)]
    pub fn label(&mut self, labels: &Labels, number: u32) -> &mut Self {
        match labels.stored(number) {
            // Without quotes, an id such as NA would be read back as nobody.
            Some(text) => self.quoted_if(means_nobody(text), text),
            None => self.whole(number),
        }
    }

    #[inline(always)]
    pub fn whole(&mut self, number: u32) -> &mut Self {
        match up_to_eight_digits(number) {
            Some((digits, length)) => self.short(digits, length),
            None => self.long(itoa::Buffer::new().format(number).as_bytes()),
        }
    }

    /// A number from 0 to 1, with six decimals.
    #[inline(always)]
    pub fn share(&mut self, share: f64) -> &mut Self {
        let mut digits = six_decimals(share);
        digits[1] = self.decimal_mark;
        self.short(digits, 8)
    }

    /// Any number, in the fewest digits that read back the same.
    pub fn number(&mut self, number: f64) -> &mut Self {
        self.digits(&shortest(number))
    }

    /// A number that has a decimal point.
    fn digits(&mut self, number: &str) -> &mut Self {
        for byte in number.bytes() {
            self.buffer.push(if byte == b'.' { self.decimal_mark } else { byte });
        }
        self.end_cell()
    }

    #[inline(always)]
    fn end_cell(&mut self) -> &mut Self {
        self.buffer.push(self.separator);
        self
    }

    #[inline(always)]
    pub fn end_row(&mut self) -> io::Result<()> {
        self.buffer.take_from(self.buffer.len().saturating_sub(1));
        for &byte in self.line_end {
            self.buffer.push(byte);
        }
        if self.buffer.len() >= PIECE { self.finish() } else { Ok(()) }
    }

    /// Writes out the rows so far.
    pub fn finish(&mut self) -> io::Result<()> {
        self.out.write_all(self.buffer.take_from(0))
    }
}

#[test]
fn whole_numbers_are_written_as_the_standard_library_does() {
    let edges = (0..10).flat_map(|power| [10_u32.pow(power) - 1, 10_u32.pow(power)]);
    for number in (0..10_000).map(|half| half * 10_001).chain(edges).chain([u32::MAX]) {
        let mut nowhere = io::sink();
        let mut csv = Csv::new(&mut nowhere, Export::default());
        assert_eq!(csv.whole(number).buffer.take_from(0), format!("{number},").as_bytes());
    }
}
