//! How far each job is expected to move the clock, up to a constant.
//!
//! A beam left to itself takes the jobs that fit well and leaves the awkward ones for the end. Prices
//! make up for that: placing a job earns the time that it would take anywhere else.

use super::lessons::Pass;
use super::meter::Meter;
use super::shop::Shop;
use super::traits::Traits;
use crate::control::StopReason;

/// A job's first price, as a share of its work. Short jobs waste more time than long ones.
const FIRST_PRICE: f32 = 0.7;

/// The beam hides part of a job's waste by choosing its best neighbours, so it counts more.
const WASTE_FACTOR: f64 = 1.3;

/// A job's share in the waste of the job behind it.
const NEXT_SHARE: f64 = 0.2;

/// How fast prices follow one kind of evidence.
struct Rates {
    /// For what is seen of the job itself, in the first pass on a small shop.
    own: f64,
    /// For what is seen of the jobs like it.
    shared: f64,
    /// The passes after which both are halved.
    passes: f64,
    /// The number of jobs at which `own` is halved: a larger choice is swayed by smaller errors.
    jobs: f64,
}

/// The waste that a job caused in the pass.
const WASTED: Rates = Rates { own: 0.08, shared: 0.12, passes: 7.0, jobs: 1000.0 };

/// The waste that it would cause with other neighbours. One pass already tells that well.
const MATCHED: Rates = Rates { own: 0.4, shared: 0.0, passes: 1.25, jobs: f64::INFINITY };

/// How far the pass put it off, as a share of the sequence.
const DELAYED: Rates = Rates { own: 0.22, shared: 0.12, passes: 7.0, jobs: 200.0 };

pub(super) struct Prices {
    pub values: Vec<f32>,
    traits: Traits,
}

impl Prices {
    pub fn new(shop: &Shop<'_>, meter: &mut Meter<'_>) -> Result<Self, StopReason> {
        let values = shop.work.iter().map(|work| FIRST_PRICE * work).collect();
        Ok(Self { values, traits: Traits::new(shop, meter)? })
    }

    /// Learns from a pass that followed `passes` others and expected the jobs at `places`.
    pub fn learn(&mut self, shop: &Shop<'_>, pass: &Pass, places: &[f64], passes: u32) {
        let count = pass.order.len();
        let waste_at = |position: usize| {
            let position = position.min(count - 1);
            pass.trace.advances[position] - f64::from(shop.work[pass.order[position]])
        };
        let [mut wasted, mut matched, mut delayed] = [(); 3].map(|()| vec![0.0; count]);
        for (position, &job) in pass.order.iter().enumerate() {
            let premium = f64::from(self.values[job] - shop.work[job]);
            let waste =
                (1.0 - NEXT_SHARE) * waste_at(position) + NEXT_SHARE * waste_at(position + 1);
            wasted[job] = WASTE_FACTOR * waste - premium;
            matched[job] = f64::from(pass.expected_waste[position]) - premium;
            delayed[job] = (position as f64 - places[job]) / count as f64;
        }
        for (errors, rates) in [(wasted, WASTED), (matched, MATCHED), (delayed, DELAYED)] {
            self.adjust(&errors, &rates, passes);
        }
    }

    fn adjust(&mut self, errors: &[f64], rates: &Rates, passes: u32) {
        let count = errors.len() as f64;
        let (mean, own) =
            (errors.iter().sum::<f64>() / count, rates.own / (1.0 + count / rates.jobs));
        let decay = 1.0 + f64::from(passes) / rates.passes;
        let errors = errors.iter().zip(self.traits.explain(errors));
        for (price, (error, explained)) in self.values.iter_mut().zip(errors) {
            *price += ((own * (error - mean) + rates.shared * (explained - mean)) / decay) as f32;
        }
    }
}
