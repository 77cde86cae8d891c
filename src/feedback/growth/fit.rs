//! Fits a power law to a program's times.

use super::timing::Point;

/// The whole power of the input's size that the last few times follow, if they clearly follow one.
/// A busy machine can slow any one run by half, so a least-squares line is fitted to the
/// logarithms, and its slope is the power.
pub fn exponent(points: &[Point]) -> Option<u32> {
    let last_points = || points.iter().rev().take(5);
    let log_sizes = centred(last_points().map(|point| point.input_bytes.ln()).collect());
    let log_times = centred(last_points().map(|point| point.seconds.ln()).collect());
    let pairs = || log_sizes.iter().zip(&log_times);

    let covariance: f64 = pairs().map(|(x, y)| x * y).sum();
    let variance: f64 = log_sizes.iter().map(|x| x * x).sum();
    let slope = covariance / variance;
    let power = slope.round();

    let is_straight = log_sizes.len() >= 3 && pairs().all(|(x, y)| (y - slope * x).abs() < 0.5);
    let is_near_whole_power = (slope - power).abs() <= 0.3 && (1.0..=4.0).contains(&power);
    // Larger inputs fit the caches less well, which can bend the line upwards by a whole power.
    let step = |pair: &[Point]| {
        (pair[1].seconds / pair[0].seconds).log(pair[1].input_bytes / pair[0].input_bytes)
    };
    let is_held_by_most_steps = || {
        let gentler = points.windows(2).filter(|pair| step(pair) < power - 0.7).count();
        2 * gentler < points.len() - 1
    };
    (is_straight && is_held_by_most_steps() && is_near_whole_power).then_some(power as u32)
}

/// Subtracts their mean from the values.
fn centred(values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.into_iter().map(|value| value - mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(times: &[f64]) -> Option<u32> {
        let point = |(step, &seconds)| Point {
            input_bytes: 2f64.powi(step),
            seconds,
            kernel_share: 0.0,
            output_bytes: 0,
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
            &[1.0, 4.2, 18.0, 80.0, 640.0, 7000.0, 50000.0],
            &[1.0, 99.0, 9999.0],
        ] {
            assert_eq!(of(unclear), None, "{unclear:?}");
        }
    }
}
