//! Rounding to four significant digits: more would claim a precision that no band has.

/// The powers of ten that a float holds exactly. Scaling by one gives the float nearest to the
/// decimal, which prints short.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
/// Values outside this range, 0 among them, are left as they are.
const ROUNDED: std::ops::Range<f64> = 1e-18..1e22;

/// Remembers the last value's decade, since the next one along a curve is nearly always in it.
pub(super) struct Rounder {
    /// The last significant digit is worth ten to this power.
    exponent: isize,
}

impl Rounder {
    pub(super) fn new() -> Self {
        Self { exponent: 0 }
    }

    pub(super) fn nearest(&mut self, value: f64) -> f64 {
        self.neighbours(value).map_or(
            value,
            |(down, up)| if value - down < up - value { down } else { up },
        )
    }

    pub(super) fn down(&mut self, value: f64) -> f64 {
        self.neighbours(value).map_or(value, |(down, _)| down)
    }

    pub(super) fn up(&mut self, value: f64) -> f64 {
        self.neighbours(value)
            .map_or(value, |(down, up)| if down == value { down } else { up })
    }

    /// The consecutive round numbers with `down <= value < up`.
    fn neighbours(&mut self, value: f64) -> Option<(f64, f64)> {
        if !ROUNDED.contains(&value) {
            return None;
        }
        loop {
            // Scaling may itself round, so the digits are a guess that the comparisons settle.
            let digits = (scaled(value, -self.exponent) + 0.5) as u32;
            let guess = scaled(digits.into(), self.exponent);
            let digits = digits - u32::from(guess > value);
            match digits {
                ..1000 => self.exponent -= 1,
                10_000.. => self.exponent += 1,
                _ => {
                    return Some((
                        scaled(digits.into(), self.exponent),
                        scaled((digits + 1).into(), self.exponent),
                    ));
                }
            }
        }
    }
}

fn scaled(value: f64, exponent: isize) -> f64 {
    let power = POWERS[exponent.unsigned_abs()];
    if exponent < 0 {
        value / power
    } else {
        value * power
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_round_to_the_four_digit_decimals_around_them() {
        let mut rounder = Rounder::new();
        for (value, down, nearest, up) in [
            (123.456, 123.4, 123.5, 123.5),
            (0.000_123_41, 0.000_123_4, 0.000_123_4, 0.000_123_5),
            (99_999.0, 99_990.0, 100_000.0, 100_000.0),
            (0.3, 0.3, 0.3, 0.3),
            (0.1f64.next_down(), 0.099_99, 0.1, 0.1),
            (1000f64.next_up(), 1000.0, 1000.0, 1001.0),
            (1e-18, 1e-18, 1e-18, 1e-18),
            (0.0, 0.0, 0.0, 0.0),
        ] {
            assert_eq!(
                (
                    rounder.down(value),
                    rounder.nearest(value),
                    rounder.up(value)
                ),
                (down, nearest, up)
            );
        }
    }
}
