use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A stream of random numbers (xoshiro256++) that is the same on every platform.
///
/// It never samples a `usize`, whose width differs between a browser and a desktop.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream that `seed` gives for one purpose. Purposes do not disturb one another.
    pub fn new(seed: u64, purpose: &str) -> Self {
        Self::numbered(seed, purpose, 0)
    }

    /// One of a family of streams, such as one for each attribute.
    pub fn numbered(seed: u64, purpose: &str, number: u32) -> Self {
        let mix = |state: u64| Xoshiro256PlusPlus::seed_from_u64(state).next_u64();
        // FNV-1a, since the standard library's hashes may change between releases.
        let name = purpose.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        Self(Xoshiro256PlusPlus::seed_from_u64(mix(mix(seed) ^ name) ^ u64::from(number)))
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A whole number from 0 to `end - 1`. `end` must be above 0.
    #[inline]
    pub fn below(&mut self, end: u32) -> u32 {
        self.0.random_range(0..end)
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        self.0.random()
    }

    /// True with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// An exponential variate with mean 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log(1.0 - self.unit())
    }

    /// A standard normal variate (Box and Muller, 1958).
    pub fn normal(&mut self) -> f64 {
        (2.0 * self.exponential()).sqrt() * libm::cos(std::f64::consts::TAU * self.unit())
    }

    /// A Gamma variate with rate 1 (Marsaglia and Tsang, 2000). `rand_distr` would take its
    /// logarithms from the platform whenever another crate turns on its standard library.
    pub fn gamma(&mut self, shape: f64) -> f64 {
        let centre = shape + 2.0 / 3.0;
        loop {
            let normal = self.normal();
            let root = 1.0 + normal / (9.0 * centre).sqrt();
            let cube = root * root * root;
            if cube > 0.0
                && -self.exponential()
                    < normal * normal / 2.0 + centre * (1.0 - cube + libm::log(cube))
            {
                // The variate so far has a shape that is one too high, and this factor corrects it.
                return centre * cube * libm::exp(-self.exponential() / shape);
            }
        }
    }

    /// How many of `trials` succeed, in time proportional to that number.
    pub fn binomial(&mut self, trials: u32, probability: f64) -> u32 {
        let rate = -libm::log1p(-probability.min(1.0));
        if rate <= 0.0 {
            return 0;
        }
        let (mut used, mut successes) = (0.0, 0);
        loop {
            used += (self.exponential() / rate).floor() + 1.0;
            if used > f64::from(trials) {
                return successes;
            }
            successes += 1;
        }
    }

    /// One of `items`, if there are any.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len() as u32) as usize])
    }

    /// Puts `items` in random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u32 + 1) as usize);
        }
    }

    /// The numbers below `end`, in random order.
    pub fn order(&mut self, end: u32) -> Vec<u32> {
        let mut numbers: Vec<u32> = (0..end).collect();
        self.shuffle(&mut numbers);
        numbers
    }
}

/// A categorical distribution over positions, for inverse transform sampling.
#[derive(Clone, Debug)]
pub(crate) struct Categorical {
    /// Running totals of the weights.
    totals: Vec<f64>,
}

impl Categorical {
    /// At least one weight must be above 0.
    pub fn new(weights: impl IntoIterator<Item = f64>) -> Self {
        let mut sum = 0.0;
        let running = weights.into_iter().map(|weight| {
            sum += weight;
            sum
        });
        Self { totals: running.collect() }
    }

    /// The position that a `uniform` number from 0 to 1 draws. Never one of weight 0.
    #[inline]
    pub fn quantile(&self, uniform: f64) -> usize {
        let sum = self.totals.last().copied().unwrap_or_default();
        self.totals.partition_point(|&total| total <= uniform.max(0.0) * sum && total < sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gamma_and_binomial_have_their_mean_and_variance() {
        let mut random = Random::new(1, "test");
        let check = |draw: &mut dyn FnMut() -> f64, mean: f64, variance: f64| {
            let draws: Vec<f64> = (0..200_000).map(|_| draw()).collect();
            let moment =
                |power: i32| draws.iter().map(|x| (x - mean).powi(power)).sum::<f64>() / 200_000.0;
            assert!(moment(1).abs() < 0.02 * mean && (moment(2) / variance - 1.0).abs() < 0.05);
        };
        check(&mut || random.gamma(0.22), 0.22, 0.22);
        check(&mut || random.binomial(50, 0.2).into(), 10.0, 8.0);
        assert_eq!([random.binomial(7, 0.0), random.binomial(7, 1.0)], [0, 7]);
    }

    #[test]
    fn a_weight_of_zero_is_never_drawn() {
        let distribution = Categorical::new([0.0, 1.0, 0.0, 3.0, 0.0]);
        assert_eq!(
            [0.0, 0.24, 0.25, 1.0, 1.1].map(|at| distribution.quantile(at)),
            [1, 1, 3, 3, 3]
        );
    }
}
