//! A table as one array for each column, laid out as Apache Arrow specifies.

use throng_core::batches;
use throng_core::graph::Interner;

use super::{Cell, Column, DataType, Table, Value};

/// Cancelled work ends within this many rows.
const ROWS_A_CHECKPOINT: usize = 4096;

/// All values of one column.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// How many rows there are.
    pub len: usize,
    /// A bit for each row, which is 0 for a blank. It is empty if there are no blanks.
    pub validity: Vec<u8>,
    /// The values. A blank has a zero or an empty text in its place.
    pub values: ArrayValues,
}

/// The values of an [`Array`].
#[derive(Clone, Debug, PartialEq)]
pub enum ArrayValues {
    /// Whole numbers. They all have 64 bits, so that arithmetic on ids does not overflow.
    Integers(Vec<i64>),
    /// Other numbers.
    Floats(Vec<f64>),
    /// Days since 1970.
    Dates(Vec<i32>),
    /// Microseconds since 1970, in UTC.
    Timestamps(Vec<i64>),
    /// Text.
    Texts(TextArray),
    /// A bit for each row, for categories that are only `true` and `false`.
    Booleans(Vec<u8>),
    /// Each row's position among the names, the names, and whether their order means something.
    Categories(Vec<i32>, TextArray, bool),
}

/// Texts that are joined end to end.
#[derive(Clone, Debug, PartialEq)]
pub struct TextArray {
    /// Where each text starts, and then where the last one ends.
    pub offsets: Vec<i64>,
    /// The texts.
    pub joined: String,
}

impl TextArray {
    fn new() -> Self {
        Self { offsets: vec![0], joined: String::new() }
    }

    fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.offsets.push(self.joined.len() as i64);
    }

    /// Each text in turn.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.offsets.windows(2).map(|ends| &self.joined[ends[0] as usize..ends[1] as usize])
    }
}

impl Array {
    /// Whether a row has a value.
    pub fn is_filled(&self, row: usize) -> bool {
        self.validity.is_empty() || Self::bit(&self.validity, row)
    }

    /// One bit of a bitmap.
    pub fn bit(bits: &[u8], row: usize) -> bool {
        bits[row / 8] >> (row % 8) & 1 == 1
    }
}

struct Builder {
    data_type: DataType,
    values: ArrayValues,
    /// It reaches as far as the last blank.
    validity: Vec<u8>,
    codes: Interner,
    /// For a column of users, the row at which each of its distinct values first came.
    first_rows: Vec<Option<u32>>,
}

/// The code of a category, which is added to the names if it is new.
fn code_of(name: &str, codes: &mut Interner, names: &mut TextArray) -> i32 {
    codes.find(name).unwrap_or_else(|| {
        names.push(name);
        codes.add(name)
    }) as i32
}

impl Builder {
    fn new(column: &Column) -> Self {
        let mut codes = Interner::default();
        let values = match (column.data_type, &column.categories) {
            (DataType::Int32 | DataType::Int64, _) => ArrayValues::Integers(Vec::new()),
            (DataType::Float, _) => ArrayValues::Floats(Vec::new()),
            (DataType::Date, _) => ArrayValues::Dates(Vec::new()),
            (DataType::Timestamp, _) => ArrayValues::Timestamps(Vec::new()),
            (DataType::Text, None) => ArrayValues::Texts(TextArray::new()),
            (DataType::Text, Some(known)) => {
                let mut names = TextArray::new();
                known.names.iter().for_each(|name| _ = code_of(name, &mut codes, &mut names));
                ArrayValues::Categories(Vec::new(), names, known.is_ordered)
            }
        };
        Self {
            data_type: column.data_type,
            values,
            validity: Vec::new(),
            codes,
            first_rows: Vec::new(),
        }
    }

    /// A value that an earlier row has is copied from there, which saves parsing or finding it.
    #[inline]
    fn push_cell(&mut self, cell: Cell, row: usize, buffer: &mut String) {
        let position = match (cell, &self.values) {
            (_, ArrayValues::Texts(_)) => None,
            (Cell::OfUser(column, user), _) => column.position(user).map(|at| at as usize),
            _ => None,
        };
        let first = position.and_then(|at| *self.first_rows.get(at)?).map(|row| row as usize);
        match (&mut self.values, first) {
            (ArrayValues::Integers(all), Some(first)) => all.push(all[first]),
            (ArrayValues::Floats(all), Some(first)) => all.push(all[first]),
            (ArrayValues::Dates(all) | ArrayValues::Categories(all, ..), Some(first)) => {
                all.push(all[first]);
            }
            _ => {
                let value = cell.value(self.data_type, buffer);
                if let Some(at) = position.filter(|_| value != Value::Blank) {
                    self.first_rows.resize(self.first_rows.len().max(at + 1), None);
                    self.first_rows[at] = Some(row as u32);
                }
                self.push(value, row);
            }
        }
    }

    #[inline]
    fn push(&mut self, value: Value, row: usize) {
        match (&mut self.values, value) {
            (ArrayValues::Integers(all), Value::Integer(number)) => all.push(number),
            (ArrayValues::Floats(all), Value::Float(number)) => all.push(number),
            (ArrayValues::Dates(all), Value::Date(day)) => all.push(day),
            (ArrayValues::Timestamps(all), Value::Timestamp(time)) => all.push(1_000_000 * time),
            (ArrayValues::Texts(all), Value::Text(text)) => all.push(text),
            (ArrayValues::Categories(all, names, _), Value::Text(text)) => {
                all.push(code_of(text, &mut self.codes, names));
            }
            _ => self.push_blank(row),
        }
    }

    fn push_blank(&mut self, row: usize) {
        match &mut self.values {
            ArrayValues::Integers(all) | ArrayValues::Timestamps(all) => all.push(0),
            ArrayValues::Floats(all) => all.push(0.0),
            ArrayValues::Dates(all) | ArrayValues::Categories(all, ..) => all.push(0),
            ArrayValues::Texts(all) => all.push(""),
            ArrayValues::Booleans(_) => unreachable!("booleans are categories until the end"),
        }
        self.validity.resize(row / 8 + 1, u8::MAX);
        self.validity[row / 8] &= !(1 << (row % 8));
    }

    fn finish(mut self, len: usize) -> Array {
        if !self.validity.is_empty() {
            self.validity.resize(len.div_ceil(8), u8::MAX);
        }
        Array {
            len,
            validity: self.validity,
            values: as_booleans(&self.values).unwrap_or(self.values),
        }
    }
}

fn as_booleans(values: &ArrayValues) -> Option<ArrayValues> {
    let ArrayValues::Categories(codes, names, _) = values else { return None };
    let truths = names.iter().map(|name| name.to_lowercase().parse::<bool>().ok());
    let truths = truths.collect::<Option<Vec<_>>>().filter(|truths| !truths.is_empty())?;
    let byte = |codes: &[i32]| {
        codes.iter().rev().fold(0, |byte, &code| byte << 1 | u8::from(truths[code as usize]))
    };
    Some(ArrayValues::Booleans(codes.chunks(8).map(byte).collect()))
}

impl Table<'_> {
    /// The whole table in memory, with an array for each of its columns.
    #[doc(hidden)]
    pub fn to_arrays(&self) -> Vec<Array> {
        let mut builders = Vec::from_iter(self.columns.iter().map(Builder::new));
        let (mut rows, mut buffer) = (0, String::new());
        let streamed = self.stream(&mut |cells| {
            if rows % ROWS_A_CHECKPOINT == 0 {
                batches::checkpoint();
            }
            for (cell, builder) in cells.iter().zip(&mut builders) {
                builder.push_cell(*cell, rows, &mut buffer);
            }
            rows += 1;
            Ok(())
        });
        streamed.expect("a table fails only when its sink does");
        builders.into_iter().map(|builder| builder.finish(rows)).collect()
    }
}
