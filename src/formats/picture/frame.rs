//! The window of a plot, and the ticks on its axes.

use crate::algebra::Point;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive};

/// The width of a plot over its height.
pub const ASPECT: f64 = 1.5;
/// Both axes have one scale, unless the points' extents differ by more than this factor.
const MAX_STRETCH: f64 = 6.0;

pub struct Frame {
    /// For each axis, the least and the greatest value.
    pub exact: [[BigRational; 2]; 2],
    bounds: [[f64; 2]; 2],
}

impl Frame {
    pub fn new(exact: [[BigRational; 2]; 2]) -> Outcome<Self> {
        let bounds = exact.each_ref().map(|ends| ends.each_ref().map(|end| end.to_f64().unwrap_or(f64::NAN)));
        if exact.iter().any(|[low, high]| low >= high) {
            return Err(Diagnostic::new(
                "a window is [left, right, bottom, top], with left < right and bottom < top",
            ));
        }
        if !bounds
            .iter()
            .all(|[low, high]| (1e-100..1e100).contains(&(high - low)) && high - low > 1e-12 * high.abs())
        {
            return Err(Diagnostic::new("the window is too large or too narrow to be drawn"));
        }
        Ok(Self { exact, bounds })
    }

    /// A window with room around the points.
    pub fn around(points: &[Point]) -> Outcome<Self> {
        let points: Vec<&Point> =
            points.iter().filter(|point| point.iter().all(|value| value.abs() < 1e90)).gather();
        let extent = |axis: usize| {
            let values = || points.iter().map(|point| point[axis]);
            let (low, high) =
                (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(0.0));
            (low.midpoint(high), Some((high - low) / 2.0).filter(|half| *half > 1e-9 * high.abs().max(1e-30)))
        };
        let [(across, wide), (up, tall)] = [0, 1].map(extent);
        let halves = match (wide.map(|half| half / ASPECT), tall) {
            (Some(wide), Some(tall)) if wide.max(tall) > MAX_STRETCH * wide.min(tall) => [wide, tall],
            (None, None) => [(0.5 * across.abs().max(up.abs())).max(1.5); 2],
            (Some(wide), Some(tall)) => [wide.max(tall); 2],
            // Points in one line belong to branches that run off, and those want more room.
            (Some(sole), None) | (None, Some(sole)) => [2.0 * sole; 2],
        };
        let ends = |centre: f64, half: f64| {
            // Round ends keep the numbers on the grid small.
            let exponent = half.log10().floor() as i32 - 2;
            let unit = BigRational::from_integer(10.into()).pow(exponent);
            [centre - half, centre + half]
                .map(|end| &unit * BigInt::from_f64((end / 10f64.powi(exponent)).round()).unwrap_or_default())
        };
        Self::new([ends(across, 1.4 * ASPECT * halves[0]), ends(up, 1.4 * halves[1])])
    }

    /// From 0 at the low end of an axis to 1 at its high end.
    pub fn share(&self, axis: usize, value: f64) -> f64 {
        let [low, high] = self.bounds[axis];
        (value - low) / (high - low)
    }

    /// The shares of a point, if it is in the window.
    pub fn place(&self, point: &Point) -> Option<Point> {
        Some([0, 1].map(|axis| self.share(axis, point[axis])))
            .filter(|shares| shares.iter().all(|share| (0.0..=1.0).contains(share)))
    }

    /// At most `most` round values, each with its share and its text.
    pub fn ticks(&self, axis: usize, most: usize) -> Vec<(f64, String)> {
        let [low, high] = self.bounds[axis];
        let least_step = (high - low) / most as f64;
        let power = 10f64.powf(least_step.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|multiple| multiple * power)
            .into_iter()
            .find(|step| *step >= least_step)
            .unwrap_or(10.0 * power);
        let (exponent, size) =
            ((step.log10() + 1e-9).floor() as i32, low.abs().max(high.abs()).log10().floor() as i32);
        let text = |value: f64| match size {
            _ if value == 0.0 => "0".into(),
            -4..=6 => format!("{value:.*}", (-exponent).max(0) as usize),
            _ => format!("{value:.*e}", (size - exponent).max(0) as usize),
        };
        let indices = (low / step).ceil() as i64..=(high / step).floor() as i64;
        indices
            .map(|index| index as f64 * step)
            .map(|value| (self.share(axis, value).clamp(0.0, 1.0), text(value)))
            .gather()
    }
}
