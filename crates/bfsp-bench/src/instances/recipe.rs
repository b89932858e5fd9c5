use bfsp_model::limits::{MAX_JOBS, MAX_MACHINES};
use bfsp_model::{Instance, InstanceError, Job};

use super::generator::{Generator, MODULUS, seed_from};
use super::{Scenario, taillard};

/// All that is needed to generate a benchmark instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Recipe {
    jobs: usize,
    machines: usize,
    seed: u32,
    scenario: Option<Scenario>,
}

/// Why an instance cannot be generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RecipeError {
    /// The text does not have the form of an instance name.
    #[error("{0:?} is not an instance name such as ta001-s2 or n12m5r3-s2")]
    NotAName(String),
    /// Taillard has no instance of this number.
    #[error("Taillard's instances are ta001 to ta120; there is no number {0}")]
    Taillard(u64),
    /// There is no such scenario.
    #[error("the scenarios are 1 to 4; there is no scenario {0}")]
    Scenario(u64),
    /// There is no such class.
    #[error("the classes are 1 to 27; there is no class {0}")]
    Class(u64),
    /// The replicate would share its seed with another size.
    #[error("replicates run from 1 to 999; there is no replicate {0}")]
    Replicate(u64),
    /// The generator does not take this seed.
    #[error("seeds run from 1 to {}; {} is outside", MODULUS - 1, .0)]
    Seed(u64),
    /// The size is not that of a valid shop.
    #[error(transparent)]
    Instance(#[from] InstanceError),
}

impl Recipe {
    /// Times from 1 to 99 by Taillard's generator, and no due dates.
    ///
    /// # Errors
    /// If the size is past the limits, or the generator does not take the seed.
    pub fn new(jobs: usize, machines: usize, seed: u64) -> Result<Self, RecipeError> {
        if jobs > MAX_JOBS {
            return Err(InstanceError::TooManyJobs(jobs).into());
        }
        if machines > MAX_MACHINES {
            return Err(InstanceError::TooManyMachines(machines).into());
        }
        let valid = u32::try_from(seed).ok().filter(|seed| (1..MODULUS).contains(seed));
        Ok(Self { jobs, machines, seed: valid.ok_or(RecipeError::Seed(seed))?, scenario: None })
    }

    /// Reads `ta001` or `n12m5r3` (12 jobs, 5 machines, replicate 3). `-s2` adds scenario 2's due dates.
    ///
    /// # Errors
    /// [`RecipeError::NotAName`] if the text has another form, or else the number that is out of range.
    pub fn from_name(name: &str) -> Result<Self, RecipeError> {
        let number = |text: &str| {
            let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
            text.parse::<u64>()
                .ok()
                .filter(|_| is_digits)
                .ok_or_else(|| RecipeError::NotAName(name.to_owned()))
        };
        let (base, scenario) = match name.split_once("-s") {
            Some((base, scenario)) => (base, Some(number(scenario)?)),
            None => (name, None),
        };
        let sizes = || {
            let (jobs, rest) = base.strip_prefix('n')?.split_once('m')?;
            Some((jobs, rest.split_once('r')?))
        };
        let recipe = if let Some(index) = base.strip_prefix("ta") {
            let index = number(index)?;
            let found = Self::taillard().zip(1..).find(|&(_, number)| number == index);
            found.ok_or(RecipeError::Taillard(index))?.0
        } else if let Some((jobs, (machines, replicate))) = sizes() {
            Self::replicate(number(jobs)?, number(machines)?, number(replicate)?)?
        } else {
            return Err(RecipeError::NotAName(name.to_owned()));
        };
        Ok(Self { scenario: scenario.map(Scenario::new).transpose()?, ..recipe })
    }

    fn replicate(jobs: u64, machines: u64, replicate: u64) -> Result<Self, RecipeError> {
        if !(1..1000).contains(&replicate) {
            return Err(RecipeError::Replicate(replicate));
        }
        let size = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        let checked = Self::new(size(jobs), size(machines), 1)?;
        Ok(Self { seed: seed_from(1_000_000 * jobs + 1000 * machines + replicate), ..checked })
    }

    fn taillard() -> impl Iterator<Item = Self> {
        taillard::SIZES.into_iter().flat_map(|(jobs, machines, seeds)| {
            seeds.map(|seed| Self { jobs, machines, seed, scenario: None })
        })
    }

    /// Adds a scenario's due dates.
    #[must_use]
    pub fn scenario(self, scenario: Scenario) -> Self {
        Self { scenario: Some(scenario), ..self }
    }

    /// Generates the shop, with jobs J1, J2, … and machines M1, M2, ….
    ///
    /// # Errors
    /// If it has no job or no machine.
    pub fn instance(&self) -> Result<Instance, RecipeError> {
        let (shop, generator) = self.draw_times()?;
        match self.scenario {
            Some(scenario) => Ok(scenario.draw_due_dates(&shop, generator)?),
            None => Ok(shop),
        }
    }

    fn draw_times(&self) -> Result<(Instance, Generator), InstanceError> {
        let mut generator = Generator::new(self.seed);
        let mut rows = vec![vec![0; self.machines]; self.jobs];
        for machine in 0..self.machines {
            rows.iter_mut().for_each(|row| row[machine] = generator.uniform(1, 99));
        }
        let jobs =
            rows.into_iter().zip(1..).map(|(times, number)| Job::new(format!("J{number}"), times));
        let machines = (1..=self.machines).map(|number| format!("M{number}"));
        Ok((Instance::builder(machines).jobs(jobs).build()?, generator))
    }
}

/// The generator as it stands after drawing the shop's times, if they are one of Taillard's instances.
pub(super) fn taillard_stream_after(shop: &Instance) -> Option<Generator> {
    Recipe::taillard()
        .filter(|recipe| (recipe.jobs, recipe.machines) == (shop.job_count(), shop.machine_count()))
        .filter_map(|recipe| recipe.draw_times().ok())
        .find(|(known, _)| shop.job_ids().all(|job| known.times(job) == shop.times(job)))
        .map(|(_, generator)| generator)
}
