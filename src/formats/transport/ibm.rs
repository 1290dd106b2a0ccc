//! IBM System/360 floating point: a sign bit, a power of 16 biased by 64 in 7 bits, and a fraction
//! of 56 bits.

const FRACTION_BITS: u32 = 56;

/// Decodes a number of 2 to 8 bytes. A short one has lost the end of its fraction.
///
/// A missing value is a zero fraction under one of the characters `.`, `_` or `A` to `Z`.
#[inline]
pub(super) fn decode(bytes: &[u8]) -> Option<f64> {
    let bits = match bytes.first_chunk() {
        Some(&all) => u64::from_be_bytes(all),
        None => bytes.iter().rev().fold(0, |bits, &byte| {
            bits >> 8 | u64::from(byte) << FRACTION_BITS
        }),
    };
    let (head, fraction) = (
        (bits >> FRACTION_BITS) as u8,
        bits & ((1 << FRACTION_BITS) - 1),
    );
    if fraction == 0 {
        return (!matches!(head, b'.' | b'_' | b'A'..=b'Z')).then_some(0.0);
    }
    // ±16^(exponent - 64) / 2^56, built as an IEEE double. Every IBM exponent is in its range.
    let (sign, exponent) = (u64::from(head >> 7), u64::from(head & 0x7f));
    let ieee_exponent = 1023 + 4 * exponent - 4 * 64 - u64::from(FRACTION_BITS);
    Some(fraction as f64 * f64::from_bits(sign << 63 | ieee_exponent << 52))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_bit_patterns_decode_exactly() {
        let cases: [(&[u8], f64); _] = [
            (&[0; 8], 0.0),
            (&[0x41, 0x10, 0, 0, 0, 0, 0, 0], 1.0),
            (&[0xc2, 0x76, 0xa0, 0, 0, 0, 0, 0], -118.625),
            (&[0x40, 0x19, 0x99, 0x99, 0x99, 0x99, 0x99, 0x9a], 0.1),
            (&[0x00, 0x10, 0, 0, 0, 0, 0, 0], 16_f64.powi(-65)),
            (&[0x7f, 0x10, 0, 0, 0, 0, 0, 0], 16_f64.powi(62)),
            (&[0x41, 0x20], 2.0),
            (&[0x44, 0x7f, 0xff], 32_767.0),
            (&[0, 0, 0], 0.0),
        ];
        for (bytes, number) in cases {
            assert_eq!(decode(bytes), Some(number), "{bytes:x?}");
        }
    }

    #[test]
    fn every_missing_value_code_is_missing_at_any_length() {
        for code in (b'A'..=b'Z').chain(*b"._") {
            for length in 2..=8 {
                assert_eq!(decode(&[code, 0, 0, 0, 0, 0, 0, 0][..length]), None);
            }
        }
    }
}
