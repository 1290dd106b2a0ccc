//! Writes answers as JSON. An answer is some 800 short decimals, so writing them is much of its cost.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

/// Enough for three bands on the usual grid, so that the buffer need not grow.
const USUAL_BYTES: usize = 6 << 10;
/// Adding this rounds a number to a whole one, which then stands in the sum's lowest bits.
const WHOLE: f64 = (1_u64 << 52) as f64;
/// `00` to `99`.
const PAIRS: [[u8; 2]; 100] = {
    let (mut pairs, mut number) = ([[0; 2]; 100], 0);
    while number < 100 {
        pairs[number as usize] = [b'0' + number / 10, b'0' + number % 10];
        number += 1;
    }
    pairs
};

/// Compact JSON whose numbers read back exactly. A whole number has no `.0`.
pub(crate) fn to_vec(value: &impl Serialize) -> serde_json::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    value.serialize(&mut Serializer::with_formatter(&mut bytes, FourDigits))?;
    Ok(bytes)
}

/// Has a quick way for the numbers of four digits that bands are made of.
struct FourDigits;

impl Formatter for FourDigits {
    /// Along a rising curve, the processor foresees which arm is next.
    #[inline(always)]
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        match value {
            0.0 => writer.write_all(b"0"),
            1e3..1e4 => write_short(writer, value, 1.0, |digits| digits),
            1e2..1e3 => write_short(writer, value, 1e1, |[a, b, c, d]| [a, b, c, b'.', d]),
            1e1..1e2 => write_short(writer, value, 1e2, |[a, b, c, d]| [a, b, b'.', c, d]),
            1.0..1e1 => write_short(writer, value, 1e3, |[a, b, c, d]| [a, b'.', b, c, d]),
            0.0..1.0 => write_short(writer, value, 1e4, |[a, b, c, d]| [b'0', b'.', a, b, c, d]),
            _ => write_any(writer, value),
        }
    }
}

/// `scale` brings four digits before the point, and `place_point` puts it back among them.
#[inline(always)]
fn write_short<const LENGTH: usize>(
    writer: &mut (impl Write + ?Sized),
    value: f64,
    scale: f64,
    place_point: impl Fn([u8; 4]) -> [u8; LENGTH],
) -> io::Result<()> {
    let shifted = value * scale + WHOLE;
    // Division rounds as a parser does, so equality proves that the digits read back as `value`.
    if (shifted - WHOLE) / scale != value {
        return write_any(writer, value);
    }
    let digits = (shifted.to_bits() as u16).min(9999);
    let [[a, b], [c, d]] = [digits / 100, digits % 100].map(|pair| PAIRS[usize::from(pair)]);
    let text = place_point([a, b, c, d]);
    if scale == 1.0 || d != b'0' {
        // A copy of known length needs no call.
        return writer.write_all(&text);
    }
    let zeros = text.iter().rev().take_while(|&&byte| byte == b'0').count();
    let text = &text[..LENGTH - zeros];
    writer.write_all(text.strip_suffix(b".").unwrap_or(text))
}

#[cold]
fn write_any(writer: &mut (impl Write + ?Sized), value: f64) -> io::Result<()> {
    match value as i32 {
        whole if f64::from(whole) == value => CompactFormatter.write_i32(writer, whole),
        _ => CompactFormatter.write_f64(writer, value),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn numbers_are_written_in_their_shortest_form() {
        let numbers = [0.0, 45.0, 0.955, 1234.5, 0.0001, 0.00012, -2.5, 1e6];
        let text = b"[0,45,0.955,1234.5,0.0001,0.00012,-2.5,1000000]";
        assert_eq!(to_vec(&numbers).unwrap(), text);
    }

    #[test]
    fn every_group_of_four_digits_is_written_as_the_standard_library_writes_it() {
        for digits in 0..10_000 {
            for number in [1.0, 1e1, 1e2, 1e3, 1e4].map(|scale| f64::from(digits) / scale) {
                assert_eq!(to_vec(&number).unwrap(), number.to_string().as_bytes());
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn every_number_reads_back_exactly(number in prop_oneof![
            any::<f64>(),
            (0..100_000_u32, 0..8).prop_map(|(digits, places)| f64::from(digits) / 10_f64.powi(places)),
        ]) {
            let text = String::from_utf8(to_vec(&number).unwrap()).unwrap();
            prop_assert_eq!(text.parse::<f64>().unwrap(), number);
        }
    }
}
