//! Fits a power law to a program's times.

use super::timing::Point;

/// The whole power that the last few points follow, if they clearly follow one.
/// A busy machine can slow any one run by half, so a line is fitted to their logarithms.
pub fn exponent(points: &[Point]) -> Option<u32> {
    let logs: Vec<_> =
        points.iter().rev().take(5).map(|point| (point.bytes.ln(), point.seconds.ln())).collect();
    let mean =
        |part: fn(&(f64, f64)) -> f64| logs.iter().map(part).sum::<f64>() / logs.len() as f64;
    let centred: Vec<_> =
        logs.iter().map(|(x, y)| (x - mean(|log| log.0), y - mean(|log| log.1))).collect();
    let slope = centred.iter().map(|(x, y)| x * y).sum::<f64>()
        / centred.iter().map(|(x, _)| x * x).sum::<f64>();
    let straight = centred.iter().all(|(x, y)| (y - slope * x).abs() < 0.5);
    let whole = slope.round();
    (logs.len() >= 3 && straight && (slope - whole).abs() <= 0.3 && (1.0..=4.0).contains(&whole))
        .then_some(whole as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(times: &[f64]) -> Option<u32> {
        let point = |(step, &seconds)| Point {
            bytes: 2f64.powi(step),
            seconds,
            kernel_share: 0.0,
            printed: 0,
        };
        exponent(&(0..).zip(times).map(point).collect::<Vec<_>>())
    }

    #[test]
    fn only_a_clear_power_is_named() {
        assert_eq!(
            (of(&[1.0, 2.0, 6.0, 8.0, 17.0]), of(&[1.0, 3.8, 16.5]), of(&[1.0, 8.0, 60.0])),
            (Some(1), Some(2), Some(3))
        );
        for unclear in [
            &[1.0, 4.0][..],
            &[1.0, 2.8, 8.0],
            &[1.0, 1.0, 16.0],
            &[1.0, 1.0, 1.0],
            &[1.0, 99.0, 9999.0],
        ] {
            assert_eq!(of(unclear), None, "{unclear:?}");
        }
    }
}
