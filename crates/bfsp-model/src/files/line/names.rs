//! Finds the shop's machines, families and jobs by the names that another table gives them.

use std::collections::HashSet;

use crate::files::document::{Subject, scope_machines, stage_scope};
use crate::files::layout::words::has;
use crate::files::layout::{bracket, unit_in};
use crate::files::meaning::LooseIndex;
use crate::files::message::{ReadError, ReadResult, listed, quoted};
use crate::files::options::ReadOption;
use crate::files::source::Cell;
use crate::files::values::folded;
use crate::{Instance, JobId};

const EVERY_MACHINE: &str = "all|any|every|all machines|every machine|line|whole line|default|\
    alle|tous|toutes|todas|todos|tutte|tutti";

fn without_unit(name: &str) -> &str {
    bracket(name).filter(|(_, inside)| unit_in(inside).is_some()).map_or(name, |(name, _)| name)
}

pub struct Names<'a> {
    pub shop: &'a Instance,
    /// The scopes: each machine, and each stage that has a name of its own.
    machines: LooseIndex<'a>,
    /// Either table may have a machine's name as it stands in a header, with its unit.
    bare_machines: LooseIndex<'a>,
    /// Each family's first job.
    families: LooseIndex<'a>,
    jobs: LooseIndex<'a>,
}

impl<'a> Names<'a> {
    pub fn new(shop: &'a Instance) -> Self {
        let stages = shop.stages().iter().enumerate().filter(|it| !it.1.machines.is_empty());
        let stages = stages.map(|(index, stage)| (stage_scope(shop, index), stage.name.as_str()));
        let scopes = shop.machine_names().iter().map(String::as_str).enumerate().chain(stages);
        Self {
            shop,
            machines: LooseIndex::new(scopes.clone()),
            bare_machines: LooseIndex::new(scopes.map(|(scope, name)| (scope, without_unit(name)))),
            families: LooseIndex::new(
                shop.job_ids().filter_map(|job| Some((job, shop.family(job)?))),
            ),
            jobs: LooseIndex::new(shop.job_ids().map(|job| (job, shop.job_name(job)))),
        }
    }

    /// The scope of a machine or a stage.
    pub fn find_machine(&self, name: &str) -> Option<usize> {
        self.machines.find(name).or_else(|| self.bare_machines.find(without_unit(name)))
    }

    /// One machine, where a stage of several will not do.
    pub fn machine(&self, name: &str) -> ReadResult<usize> {
        let machines = scope_machines(self.shop, self.scope(name)?);
        let all = || listed(&self.shop.machine_names()[machines.clone()], 12);
        let several = || {
            ReadError::new(format!(
                "{} is a stage; name one of its machines, {}",
                quoted(name),
                all()
            ))
        };
        (machines.len() == 1).then_some(machines.start).ok_or_else(several)
    }

    /// The stage of a scope.
    pub fn stage(&self, scope: usize) -> usize {
        self.shop.stage_of(scope_machines(self.shop, scope).start)
    }

    /// Whether the job of this name, which the shop may lack, has no stage behind this scope's.
    pub fn is_last(&self, job: &str, scope: usize) -> bool {
        let next = self.stage(scope) + 1;
        next == self.shop.stages().len()
            || self.jobs.find(job).is_some_and(|it| self.shop.stages_of(it, next).next().is_none())
    }

    pub fn scope(&self, name: &str) -> ReadResult<usize> {
        self.find_machine(name).ok_or_else(|| {
            let line = listed(self.shop.machine_names(), 12);
            ReadError::new(format!("no machine is named {}; the line is {line}", quoted(name)))
        })
    }

    /// The scopes in a cell such as `Cut` or `Cut, Weld`. `None` stands for every machine.
    pub fn machines(&self, cell: Option<Cell>) -> ReadResult<Vec<Option<usize>>> {
        let Some(cell @ Cell { text, .. }) = cell else { return Ok(vec![None]) };
        if let Some(machine) = self.find_machine(text) {
            return Ok(vec![Some(machine)]);
        }
        if text == "*" || cell.is_placeholder() || has(EVERY_MACHINE, &folded(text)) {
            return Ok(vec![None]);
        }
        text.split([',', ';']).map(|name| self.scope(name.trim()).map(Some)).collect()
    }

    pub fn job(&self, name: &str) -> ReadResult<JobId> {
        let unknown = || ReadError::new(format!("no job is named {}", quoted(name)));
        self.jobs.find(name).ok_or_else(unknown)
    }

    pub fn exact_job(&self, name: &str) -> Option<JobId> {
        self.jobs.exact.find(name)
    }

    /// A family, or else a job.
    pub fn find_subject(&self, name: &str) -> Option<Subject> {
        let is_job =
            self.jobs.exact.find(name).is_some() && self.families.exact.find(name).is_none();
        let family = (!is_job).then(|| self.families.find(name)).flatten();
        let job = || self.jobs.find(name).map(|job| Subject::Job(job as u32));
        family.map(|job| Subject::Family(job as u32)).or_else(job)
    }

    /// Whether a number is both a family and a job, as where each are counted from 1.
    pub fn has_numbers_in_common(&self) -> bool {
        let mut families = self.shop.job_ids().filter_map(|job| self.shop.family(job));
        families.any(|family| family.parse::<u64>().is_ok() && self.jobs.find(family).is_some())
    }

    pub fn has_families(&self) -> bool {
        !self.families.is_empty()
    }

    /// The error for a name that is neither a family nor a job.
    pub fn unknown_subject(&self, name: &str) -> ReadError {
        let cause = format!("no family or job is named {}", quoted(name));
        if !self.has_families() {
            let error = ReadError::new(format!("{cause}, and no job has a family"));
            let advice = "add a column \"family\" to the jobs, or name yours with {}";
            return error.advise(advice, [ReadOption::FamilyColumn]);
        }
        let mut seen = HashSet::new();
        let families = self.shop.job_ids().filter_map(|job| self.shop.family(job));
        let families = listed(families.filter(|&family| seen.insert(family)), 12);
        ReadError::new(format!("{cause}; the jobs' families are {families}"))
    }
}
