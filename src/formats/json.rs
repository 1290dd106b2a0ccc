//! Writes answers as JSON. An answer is some 800 short decimals, so writing them is much of its cost.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

/// Enough for three bands on the usual grid, so that the buffer need not grow.
const USUAL_BYTES: usize = 6 << 10;

/// Compact JSON whose numbers read back exactly. A whole number has no `.0`.
pub(crate) fn to_vec(value: &impl Serialize) -> serde_json::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    value.serialize(&mut Serializer::with_formatter(&mut bytes, ShortDecimals))?;
    Ok(bytes)
}

/// Writes numbers of up to four decimal places with integer arithmetic, and any other as usual.
struct ShortDecimals;

impl Formatter for ShortDecimals {
    #[inline]
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        let ten_thousandths = (value * 1e4 + 0.5) as u32;
        // Division rounds as a parser does, so equality proves that the digits read back as `value`.
        if f64::from(ten_thousandths) / 1e4 != value {
            return CompactFormatter.write_f64(writer, value);
        }
        self.write_u32(writer, ten_thousandths / 10_000)?;
        let fraction = ten_thousandths % 10_000;
        if fraction == 0 {
            return Ok(());
        }
        let digit = |place: u32| b'0' + (fraction / place % 10) as u8;
        let text = [b'.', digit(1000), digit(100), digit(10), digit(1)];
        let zeros = text.iter().rev().take_while(|&&byte| byte == b'0').count();
        writer.write_all(&text[..text.len() - zeros])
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
        let text = b"[0,45,0.955,1234.5,0.0001,0.00012,-2.5,1000000.0]";
        assert_eq!(to_vec(&numbers).unwrap(), text);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn every_number_reads_back_exactly(number in prop_oneof![
            any::<f64>(),
            (any::<u32>(), 0..8).prop_map(|(digits, places)| f64::from(digits) / 10_f64.powi(places)),
        ]) {
            let text = String::from_utf8(to_vec(&number).unwrap()).unwrap();
            prop_assert_eq!(text.parse::<f64>().unwrap(), number);
        }
    }
}
