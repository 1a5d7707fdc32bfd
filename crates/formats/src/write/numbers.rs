//! Numbers as text, quickly enough for tens of millions of them.

const ZEROS: u64 = u64::from_le_bytes(*b"00000000");

/// A number's digits at the start of a word, and how many they are, if they fit.
#[inline(always)]
pub(super) fn up_to_eight_digits(number: u32) -> Option<([u8; 8], usize)> {
    let digits = (number < 100_000_000).then(|| eight_digits(number))?;
    let zeros = (digits.trailing_zeros() / 8).min(7);
    Some((((digits | ZEROS) >> (8 * zeros)).to_le_bytes(), 8 - zeros as usize))
}

/// A number from 0 to 1, rounded to six decimals.
#[inline]
pub(super) fn millionths(share: f64) -> u32 {
    (share * 1e6 + 0.5) as u32 % 10_000_000
}

/// A number from 0 to 1 as `0.123456`. The standard formatter takes ten times as long.
#[inline]
pub(super) fn six_decimals(share: f64) -> [u8; 8] {
    let mut digits = (eight_digits(millionths(share)) | ZEROS).to_le_bytes();
    (digits[0], digits[1]) = (digits[1], b'.');
    digits
}

/// The digits of a number below 10⁸, one in each byte, with the first in the lowest. Halves, then
/// quarters, then eighths are divided side by side, by multiplying with a reciprocal.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0xf_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

pub(super) fn shortest(number: f64) -> String {
    let is_ordinary = number == 0.0 || (1e-6..1e16).contains(&number.abs());
    if is_ordinary { number.to_string() } else { format!("{number:e}") }
}

pub(super) fn share_text(share: f64) -> String {
    six_decimals(share).iter().map(|&digit| char::from(digit)).collect()
}
