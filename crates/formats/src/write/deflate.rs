//! Compresses text as DEFLATE (RFC 1951), for speed before size.
//!
//! Each block is searched once for repeats, with one guess at each place, and then gets Huffman
//! codes of its own. Those codes matter for tables, which are mostly digits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Write};

/// No repeat reaches into an earlier block, so a block is far longer than the window.
const BLOCK: usize = 1 << 18;
const WINDOW: usize = 1 << 15;
const HASH_BITS: u32 = 14;
const LONGEST_REPEAT: usize = 257;
const LONGEST_CODE: u32 = 15;

/// The symbols of both of the format's alphabets, in one list: bytes, the end, lengths, distances.
const END_OF_BLOCK: usize = 256;
const FIRST_DISTANCE: usize = 286;
const SYMBOLS: usize = FIRST_DISTANCE + 30;
/// Tables of symbols are this long, so that a look-up needs no check of its bounds.
const SYMBOL_ROOM: usize = SYMBOLS.next_power_of_two();

/// Compresses what is written to it. The stream is whole only after [`Deflater::finish`].
pub(super) struct Deflater<W> {
    out: W,
    block: Vec<u8>,
    tokens: Vec<Token>,
    bits: Bits,
}

/// A byte, or the length or distance of a repeat. The format writes those two as a symbol for
/// their range, and extra bits for their place in it.
#[derive(Clone, Copy, Default)]
struct Token(u32);

impl Token {
    /// The ranges double in width after every `1 << group_bits` symbols.
    #[inline(always)]
    fn ranged(first_symbol: usize, group_bits: u32, number: usize) -> Self {
        let extra_bits = (number >> group_bits | 1).ilog2() as usize;
        let symbol = first_symbol + (extra_bits << group_bits) + (number >> extra_bits);
        let extra = number & ((1 << extra_bits) - 1);
        Self((extra << 16 | extra_bits << 12 | symbol) as u32)
    }

    #[inline(always)]
    fn symbol(self) -> usize {
        self.0 as usize % SYMBOL_ROOM
    }

    /// The extra bits, and how many they are.
    #[inline(always)]
    fn extra(self) -> (u32, u32) {
        (self.0 >> 16, self.0 >> 12 & 15)
    }
}

impl<W: Write> Deflater<W> {
    pub fn new(out: W) -> Self {
        Self { out, block: Vec::new(), tokens: Vec::new(), bits: Bits::default() }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_block(true)
    }

    fn write_block(&mut self, is_last: bool) -> io::Result<()> {
        self.tokens.resize(self.block.len() + 1, Token::default());
        let tokens = tokenise(&self.block, &mut self.tokens);
        let mut counts = [0; SYMBOL_ROOM];
        tokens.iter().for_each(|token| counts[token.symbol()] += 1);
        let mut codes = [Code::default(); SYMBOL_ROOM];
        for alphabet in [0..FIRST_DISTANCE, FIRST_DISTANCE..SYMBOLS] {
            assign_codes(&counts[alphabet.clone()], &mut codes[alphabet]);
        }
        self.bits.write(header(&codes[..SYMBOLS], is_last).into_iter());
        self.bits.write(tokens.iter().map(|token| {
            let (Code { bits, length }, (extra, extra_bits)) =
                (codes[token.symbol()], token.extra());
            (bits | extra << length, length + extra_bits)
        }));
        self.block.clear();
        self.out.write_all(self.bits.take(is_last))
    }
}

impl<W: Write> Write for Deflater<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.block.len() == BLOCK {
            self.write_block(false)?;
        }
        let taken = bytes.len().min(BLOCK - self.block.len());
        self.block.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    /// Ends no block, so that the bytes depend on the text alone.
    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// The tokens of a block, with the one that ends it. `tokens` has room for them.
#[inline(never)]
fn tokenise<'a>(block: &[u8], tokens: &'a mut [Token]) -> &'a [Token] {
    #[inline(always)]
    fn word(block: &[u8], at: usize) -> u64 {
        u64::from_le_bytes(block[at..at + 8].try_into().expect("eight bytes"))
    }
    // Where each hash was last seen. Only the low bits are kept, since the window needs no more.
    let mut last_seen = [0_u16; 1 << HASH_BITS];
    let (mut at, mut count, last_word) = (0, 0, block.len().saturating_sub(8));
    while at < last_word {
        let here = word(block, at);
        let hash = here.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let seen = &mut last_seen[(hash >> (64 - HASH_BITS)) as usize];
        let distance = usize::from((at as u16).wrapping_sub(*seen)) % WINDOW;
        *seen = at as u16;
        // A repeat of less than a word of digits would take as many bits as the digits themselves.
        if here != word(block, at - distance) || distance == 0 {
            tokens[count] = Token(u32::from(here as u8));
            (at, count) = (at + 1, count + 1);
            continue;
        }
        let (mut end, mut equal) = (at + 8, 8);
        while equal == 8 && end < last_word && end + 8 <= at + LONGEST_REPEAT {
            equal = (word(block, end) ^ word(block, end - distance)).trailing_zeros() as usize / 8;
            end += equal;
        }
        tokens[count] = Token::ranged(END_OF_BLOCK + 1, 2, end - at - 3);
        tokens[count + 1] = Token::ranged(FIRST_DISTANCE, 1, distance - 1);
        (at, count) = (end, count + 2);
    }
    for symbol in block[at..].iter().map(|&byte| byte.into()).chain([END_OF_BLOCK as u32]) {
        tokens[count] = Token(symbol);
        count += 1;
    }
    &tokens[..count]
}

/// A Huffman code, with its first bit lowest.
#[derive(Clone, Copy, Default)]
struct Code {
    bits: u32,
    length: u32,
}

/// Gives each symbol that is used its canonical code.
fn assign_codes(counts: &[u32], codes: &mut [Code]) {
    // Evening out the counts makes the tree shallower.
    let fits = |lengths: &Vec<u32>| lengths.iter().all(|&length| length <= LONGEST_CODE);
    let lengths = (0..u32::BITS).map(|halvings| code_lengths(counts, halvings)).find(fits);
    let (lengths, mut next) = (lengths.expect("equal counts need nine bits"), 0_u32);
    for length in 1..=LONGEST_CODE {
        next *= 2;
        for (code, _) in codes.iter_mut().zip(&lengths).filter(|(_, wanted)| **wanted == length) {
            *code = Code { bits: next.reverse_bits() >> (32 - length), length };
            next += 1;
        }
    }
}

fn code_lengths(counts: &[u32], halvings: u32) -> Vec<u32> {
    // Some readers refuse a code of fewer than two symbols, so the first two always get one.
    let used = counts.iter().zip(0_u32..).filter(|&(&count, symbol)| count > 0 || symbol < 2);
    let leaves = used.map(|(&count, symbol)| Reverse((count >> halvings | 1, symbol)));
    let mut trees = BinaryHeap::from_iter(leaves);
    let mut parents = vec![None; counts.len()];
    while let (Some(Reverse(a)), Some(Reverse(b))) = (trees.pop(), trees.pop()) {
        let parent = parents.len() as u32;
        parents.push(None);
        (parents[a.1 as usize], parents[b.1 as usize]) = (Some(parent), Some(parent));
        trees.push(Reverse((a.0 + b.0, parent)));
    }
    let depth = |&parent| std::iter::successors(parent, |&node| parents[node as usize]).count();
    parents[..counts.len()].iter().map(|parent| depth(parent) as u32).collect()
}

/// The fields that announce a block and its codes, each with its number of bits.
fn header(codes: &[Code], is_last: bool) -> Vec<(u32, u32)> {
    const OWN_CODES: u32 = 2;
    let mut fields = vec![(is_last.into(), 1), (OWN_CODES, 2)];
    // Each of the three alphabets is listed whole.
    fields.extend([(FIRST_DISTANCE as u32 - 257, 5), (29, 5), (15, 4)]);
    // The third spells the lengths of codes. Its symbols for runs go unused, and the rest take four
    // bits each.
    fields.push((0, 9));
    fields.extend([(4, 3); 16]);
    fields.extend(codes.iter().map(|code| (code.length.reverse_bits() >> 28, 4)));
    fields
}

/// Packs fields into bytes, lowest bit first.
#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    /// How many of the bytes are full.
    full: usize,
    /// The bits that do not yet fill a byte, and how many they are.
    spare: (u64, u32),
}

impl Bits {
    #[inline(never)]
    fn write(&mut self, fields: impl ExactSizeIterator<Item = (u32, u32)>) {
        self.bytes.resize(self.bytes.len().max(self.full + 4 * fields.len() + 8), 0);
        let (bytes, mut full, (mut word, mut count)) = (&mut self.bytes[..], self.full, self.spare);
        // A whole word is stored each time, which saves a branch that could not be predicted.
        for (bits, length) in fields {
            (word, count) = (word | u64::from(bits) << count, count + length);
            *bytes[full..].first_chunk_mut().expect("room was made") = word.to_le_bytes();
            (full, word, count) = (full + count as usize / 8, word >> (count & !7), count % 8);
        }
        (self.full, self.spare) = (full, (word, count));
    }

    /// The bytes so far. At the end of the stream, the last one may be partly filled.
    fn take(&mut self, is_end: bool) -> &[u8] {
        &self.bytes[..std::mem::take(&mut self.full) + usize::from(is_end && self.spare.1 > 0)]
    }
}

#[cfg(test)]
mod tests {
    use miniz_oxide::inflate::decompress_to_vec;
    use throng_core::Random;

    use super::*;

    /// Compresses `text` in pieces of a size, and has two other programs read it back.
    fn round_trip(text: &[u8], piece: usize) -> Vec<u8> {
        let mut packed = Vec::new();
        let mut deflater = Deflater::new(&mut packed);
        text.chunks(piece).for_each(|chunk| deflater.write_all(chunk).unwrap());
        deflater.finish().unwrap();
        assert!(decompress_to_vec(&packed).unwrap() == text, "{} bytes", text.len());
        let mut read = flate2::write::DeflateDecoder::new(Vec::new());
        read.write_all(&packed).unwrap();
        assert!(read.finish().unwrap() == text, "{} bytes", text.len());
        packed
    }

    /// Bytes of an alphabet, and repeats of every length and distance.
    fn text(length: usize, alphabet: u32, random: &mut Random) -> Vec<u8> {
        let mut text = Vec::new();
        while text.len() < length {
            text.extend((0..=random.below(20)).map(|_| random.below(alphabet) as u8));
            let reach = (2 << random.below(17)).min(text.len() as u32);
            let (distance, most) = (1 + random.below(reach) as usize, 1 << random.below(10));
            (0..random.below(most)).for_each(|_| text.push(text[text.len() - distance]));
        }
        text[..length].into()
    }

    #[test]
    fn texts_of_any_length_are_read_back() {
        let random = &mut Random::new(1, "deflate");
        for length in (0..600).chain(BLOCK - 9..BLOCK + 9).chain([2 * BLOCK, 3 * BLOCK + 1]) {
            let text = text(length, [1, 2, 10, 256][length % 4], random);
            assert_eq!(round_trip(&text, 1000), round_trip(&text, usize::MAX));
        }
    }

    #[test]
    fn rare_symbols_get_codes_that_the_format_allows() {
        // Huffman's own code for these counts would have 19 bits.
        let counts = Vec::from_iter((0..20).map(|power| 1 << power));
        let mut codes = [Code::default(); 20];
        assign_codes(&counts, &mut codes);
        let room = codes.iter().map(|code| 1 << (LONGEST_CODE - code.length));
        assert_eq!(room.sum::<u32>(), 1 << LONGEST_CODE);
    }

    #[test]
    fn a_table_comes_out_as_small_as_from_the_second_level_of_zlib() {
        let random = &mut Random::new(1, "deflate");
        let row = |row| format!("{},{},0.{}\n", row / 9, random.below(9999), 111_111 * (row % 7));
        let table = String::from_iter((0..50_000).map(row));
        let mut peer = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::new(2));
        peer.write_all(table.as_bytes()).unwrap();
        assert!(round_trip(table.as_bytes(), 1000).len() <= peer.finish().unwrap().len());
    }
}
