//! Whether degrees follow a power law, by the method of Clauset, Shalizi and Newman (2009).

use serde::{Deserialize, Serialize};

use super::rounded;

/// A shorter tail fits anything.
const FEWEST_USERS: f64 = 10.0;
const EXPONENTS: [f64; 2] = [1.01, 50.0];
/// The paper takes a comparison as decided when its p-value is below this.
const SIGNIFICANCE: f64 = 0.1;

/// The power law that fits the tail of the degrees best, and whether it fits better than an
/// exponential tail does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PowerLaw {
    /// Its exponent, by maximum likelihood for whole numbers.
    pub exponent: f64,
    /// Where the tail starts: at the degree that gives the least Kolmogorov distance.
    pub least_degree: u32,
    /// How many users the tail has.
    pub users: u32,
    /// The logarithm of the likelihood ratio, in standard deviations (Vuong, 1989). Above 0 it
    /// favours the power law, and below 0 the exponential tail.
    pub ratio: f64,
    /// The chance of a ratio as far from 0 if neither fitted better.
    pub p: f64,
    /// Whether the power law fits significantly better. If not, the exponent means little.
    pub is_favoured: bool,
}

/// Each degree in ascending order, with its number of users.
type Tail<'a> = &'a [(u32, u32)];

fn sum(tail: Tail, of_degree: impl Fn(f64) -> f64) -> f64 {
    tail.iter().map(|&(degree, users)| f64::from(users) * of_degree(degree.into())).sum()
}

impl PowerLaw {
    /// Fits a distribution of degrees, unless it has too few users or too few distinct degrees.
    pub(crate) fn of(distribution: Tail) -> Option<Self> {
        let (mut best, mut least_distance) = (None, f64::INFINITY);
        for start in 0..distribution.len().saturating_sub(2) {
            let tail = &distribution[start..];
            if tail[0].0 > 0 && sum(tail, |_| 1.0) >= FEWEST_USERS {
                let exponent = likeliest_exponent(tail);
                if let Some(distance) = distance_below(least_distance, tail, exponent) {
                    (best, least_distance) = (Some((tail, exponent)), distance);
                }
            }
        }
        let (tail, exponent) = best?;
        let ratio = likelihood_ratio(tail, exponent);
        let p = libm::erfc(ratio.abs() / std::f64::consts::SQRT_2);
        // The search finds the exponent to about six decimals.
        let [exponent, ratio, p] = [exponent, ratio, p].map(|it| rounded((it * 1e4).round() / 1e4));
        let (least_degree, users) = (tail[0].0, sum(tail, |_| 1.0) as u32);
        let is_favoured = ratio > 0.0 && p < SIGNIFICANCE;
        Some(Self { exponent, least_degree, users, ratio, p, is_favoured })
    }
}

/// The sum of (k / `unit`)^−`exponent` over k from `first` up, by the Euler–Maclaurin formula. It
/// is Hurwitz's zeta function, scaled so that it cannot underflow.
fn zeta(exponent: f64, first: f64, unit: f64) -> f64 {
    let term = |k: f64| libm::pow(k / unit, -exponent);
    let (mut k, mut sum) = (first, 0.0);
    while k < 10.0 + exponent {
        (k, sum) = (k + 1.0, sum + term(k));
    }
    let rising = |from: f64| (exponent + from) * (exponent + from + 1.0) / (k * k);
    let correction = exponent / k / 12.0 * (1.0 - rising(1.0) / 60.0 * (1.0 - rising(3.0) / 42.0));
    sum + term(k) * (k / (exponent - 1.0) + 0.5 + correction)
}

/// By golden-section search, since the likelihood has a single peak.
fn likeliest_exponent(tail: Tail) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let least = f64::from(tail[0].0);
    let mean_log = sum(tail, |degree| libm::log(degree / least)) / sum(tail, |_| 1.0);
    let cost = |exponent: f64| exponent * mean_log + libm::log(zeta(exponent, least, least));
    let [mut near, mut far] = EXPONENTS;
    let mut inner = far + GOLDEN * (near - far);
    let mut inner_cost = cost(inner);
    for _ in 0..36 {
        let probe = near + GOLDEN * (far - near);
        match cost(probe) {
            lower if lower < inner_cost => (near, inner, inner_cost) = (inner, probe, lower),
            _ => (near, far) = (probe, near),
        }
    }
    inner
}

/// The Kolmogorov distance between a tail and its power law, if that is below `limit`.
fn distance_below(limit: f64, tail: Tail, exponent: f64) -> Option<f64> {
    let (least, users) = (f64::from(tail[0].0), sum(tail, |_| 1.0));
    let (whole, mut left, mut distance) = (zeta(exponent, least, least), users, 0.0_f64);
    for &(degree, count) in tail {
        let from_here = zeta(exponent, degree.into(), least) / whole;
        distance = distance.max((left / users - from_here).abs());
        if distance >= limit {
            return None;
        }
        left -= f64::from(count);
    }
    Some(distance)
}

/// Compares the power law with the geometric distribution that fits the same tail best.
fn likelihood_ratio(tail: Tail, exponent: f64) -> f64 {
    let (least, users) = (f64::from(tail[0].0), sum(tail, |_| 1.0));
    let excess = sum(tail, |degree| degree - least) / users;
    let (whole, decay) = (libm::log(zeta(exponent, least, least)), libm::log1p(1.0 / excess));
    let gain = |degree: f64| {
        let geometric = -libm::log1p(excess) - decay * (degree - least);
        -exponent * libm::log(degree / least) - whole - geometric
    };
    let mean = sum(tail, gain) / users;
    let variance = sum(tail, |degree| (gain(degree) - mean) * (gain(degree) - mean)) / users;
    mean * (users / variance.max(f64::MIN_POSITIVE)).sqrt()
}
