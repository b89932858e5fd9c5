//! Every claim of an answer against brute force, on lines with every feature.

use std::sync::Arc;

use bfsp_cli::{
    EvaluateSettings, Explanation, LinkCause, Order, PlanFormat, PreparedQuestion, Promise,
    Proposal, QuestionSettings, Reach, Replan,
};
use bfsp_eval::testing::{for_each_order, objectives, on_real_lines, seeded, shops, with_rules};
use bfsp_model::files::Document;
use bfsp_model::{Cost, Instance, JobId, Objective, Schedule, Sequence, State, Time, TimedJob};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use super::write_to_vec;

#[derive(Debug)]
struct Case {
    shop: Instance,
    job: JobId,
    objective: Objective,
    /// Picks the plan to ask about among all orders.
    given: Option<Index>,
    /// Too little to prove much.
    work: Option<u64>,
}

fn cases() -> impl Strategy<Value = Case> {
    let shops = with_rules(on_real_lines(shops(1..=5, 1..=4)));
    let choices = (any::<Index>(), prop::bool::weighted(0.85), any::<Option<Index>>());
    (shops, objectives(), choices, prop::option::weighted(0.25, 0..30_u64)).prop_map(
        |(shop, objective, (pick, is_free, given), work)| {
            let job = if is_free { *pick.get(shop.free()) } else { pick.index(shop.job_count()) };
            Case { shop, job, objective, given, work }
        },
    )
}

impl Case {
    fn all_schedules(&self) -> Vec<Schedule> {
        let mut all = Vec::new();
        for_each_order(self.shop.free(), |order| {
            let sequence = Sequence::new(&self.shop, [self.shop.frozen(), order].concat());
            all.extend(sequence.map(|sequence| bfsp_eval::schedule(&self.shop, &sequence)));
        });
        all
    }

    fn question(&self, all: &[Schedule]) -> PreparedQuestion<'static> {
        let document = Arc::new(Document::new("shop", self.shop.clone()));
        let saved = self.given.map(|index| {
            let names = index.get(all).jobs().iter().map(|it| self.shop.job_name(it.job()).into());
            let settings = EvaluateSettings::default().order(Order::Names(names.collect()));
            let plan = settings.evaluate(&document, |_| {}).unwrap();
            let json = write_to_vec(|out| plan.write(PlanFormat::Json, out));
            Replan::against("plan.json").contents(String::from_utf8(json).ok())
        });
        let settings = QuestionSettings::default().objective(self.objective).schedule(saved);
        let settings = settings.threads(1).work_limit(self.work.unwrap_or(u64::MAX / 4));
        settings.prepare(&document, self.shop.job_name(self.job), |_| {}).unwrap()
    }

    fn own<'a>(&self, schedule: &'a Schedule) -> &'a TimedJob {
        schedule.jobs().iter().find(|timed| timed.job() == self.job).unwrap()
    }

    fn finish(&self, schedule: &Schedule) -> Time {
        self.own(schedule).finish()
    }

    /// The other jobs that are later than their due dates and than in `plan`, in the order of the shop.
    fn harmed(&self, plan: &[TimedJob], schedule: &Schedule) -> Vec<JobId> {
        let is_harmed = |old: &&TimedJob| {
            let new = schedule.jobs().iter().find(|new| new.job() == old.job()).unwrap();
            old.job() != self.job && new.tardiness() > old.tardiness()
        };
        let mut jobs = Vec::from_iter(plan.iter().filter(is_harmed).map(TimedJob::job));
        jobs.sort_unstable();
        jobs
    }

    fn spares_firm_jobs(&self, plan: &[TimedJob], schedule: &Schedule) -> bool {
        !self.harmed(plan, schedule).iter().any(|&job| self.shop.is_firm(job))
    }

    fn costs(&self, schedule: &Schedule) -> (Cost, Cost) {
        (schedule.firm_tardiness(), schedule.value(self.objective))
    }

    fn jobs_named(&self, names: impl Iterator<Item = Value>) -> Vec<JobId> {
        let id = |name: Value| self.shop.job_ids().find(|&job| name == self.shop.job_name(job));
        names.map(|name| id(name).unwrap()).collect()
    }

    /// A proposal is one of `allowed`, names who pays, and proves only what is true. All finishes up to
    /// the due date count alike if `due_suffices`.
    fn check_proposal(
        &self,
        (proposal, json): (&Proposal, &Value),
        plan: &[TimedJob],
        allowed: &[&Schedule],
        due_suffices: bool,
    ) {
        let lateness = |it: &Schedule| match due_suffices {
            true => self.own(it).tardiness(),
            false => self.finish(it),
        };
        let schedule = proposal.plan.schedule();
        assert!(allowed.contains(&schedule) && proposal.finish == self.finish(schedule));
        assert!(allowed.iter().all(|it| self.finish(it) >= proposal.finish_bound));
        let best = allowed.iter().map(|it| (lateness(it), self.costs(it))).min().unwrap();
        assert!(!proposal.is_best || (lateness(schedule), self.costs(schedule)) == best);
        if self.work.is_none() {
            assert_eq!(lateness(schedule), best.0);
            assert!(proposal.is_earliest() || (due_suffices && best.0 == 0));
        }
        let payers = json["payers"].as_array().unwrap().iter().map(|it| it["job"].clone());
        let mut payers = self.jobs_named(payers);
        payers.sort_unstable();
        assert_eq!(payers, self.harmed(plan, schedule));
    }

    /// Only a firm job that is late anyway may keep a plan from being proven the best.
    fn should_prove(&self, plan: &[TimedJob]) -> bool {
        let is_late_and_firm = |it: &TimedJob| self.shop.is_firm(it.job()) && it.tardiness() > 0;
        self.work.is_none() && !plan.iter().any(|it| it.job() != self.job && is_late_and_firm(it))
    }

    fn check_reach(&self, reach: Reach, exists: bool) {
        let truth = if exists { Reach::Possible } else { Reach::Impossible };
        assert!(reach == truth || (reach == Reach::NotFound && self.work.is_some()), "{reach:?}");
    }

    fn check_chain(&self, answer: &Explanation) {
        let (shop, mut time) = (&self.shop, self.shop.now().unwrap_or(0));
        let beginning = time;
        for link in answer.chain() {
            assert!(link.from == time && link.from < link.to, "{link:?}");
            time = link.to;
            let timed = answer.plan().schedule().jobs().iter().find(|it| it.job() == link.job);
            let stay = timed.unwrap().operations(shop).nth(link.machine).unwrap();
            let open = link.to - link.from - link.closed;
            let started = shop.started().iter().find(|it| it.job == link.job);
            let left = started.filter(|it| it.machine == link.machine).map(|it| it.left);
            let work = left.unwrap_or(shop.times(link.job)[link.machine]);
            let stage = &shop.stages()[link.machine];
            let cooled = stay.end + stage.min_wait;
            let is_true = match link.cause {
                LinkCause::OwnWork | LinkCause::JobsAhead => (link.to, open) == (stay.end, work),
                LinkCause::Changeover => stay.changeover.is_some_and(|(from, to)| {
                    to == link.to && shop.calendar(link.machine).open_time(from..to) == open
                }),
                LinkCause::Blocking => {
                    (link.from, link.to) == (cooled.max(beginning), stay.departure)
                        && link.held_by > Some(link.machine)
                }
                LinkCause::Closed => {
                    open == 0 && (link.to == stay.start || stage.max_wait.is_some())
                }
                LinkCause::Cooling => {
                    (link.from, link.to) == (stay.end.max(beginning), cooled.min(link.to))
                        && link.closed == 0
                }
                LinkCause::HeldBack => {
                    link.to == stay.start
                        && stage.max_wait.is_some()
                        && link.held_by > Some(link.machine)
                }
                _ => (link.from, link.to) == (beginning, shop.release(link.job)),
            };
            let is_own = matches!(link.cause, LinkCause::OwnWork | LinkCause::Release);
            let is_of_either = matches!(
                link.cause,
                LinkCause::Changeover
                    | LinkCause::Closed
                    | LinkCause::Cooling
                    | LinkCause::HeldBack
            );
            assert!(is_true && (is_of_either || is_own == (link.job == self.job)), "{link:?}");
        }
        let total: Time = LinkCause::ALL.iter().map(|&cause| answer.time_for(cause)).sum();
        assert_eq!(beginning + total, answer.job().map_or(0, TimedJob::finish).max(beginning));
    }

    fn check_explanation(&self, answer: &Explanation, all: &[Schedule]) {
        let json: Value =
            serde_json::from_slice(&write_to_vec(|it| answer.write_json(it))).unwrap();
        let plan = answer.plan().schedule();
        let optimum = all.iter().map(|it| self.costs(it)).min().unwrap();
        match self.given {
            Some(index) => assert_eq!(self.costs(plan), self.costs(index.get(all))),
            None => assert!(self.work.is_some() || self.costs(plan) == optimum),
        }
        assert!(
            json["plan"]["best_value_proven"] == false || json["plan"]["best_value"] == optimum.1
        );
        assert_eq!(answer.on_time().is_some(), answer.job().is_some_and(|it| it.tardiness() > 0));
        let Some(proposal) = answer.proposal() else {
            return assert!(answer.on_time().is_none() || !self.shop.free().contains(&self.job));
        };
        let is_on_time = |it: &Schedule| self.own(it).tardiness() == 0;
        let allowed =
            Vec::from_iter(all.iter().filter(|it| self.spares_firm_jobs(plan.jobs(), it)));
        let exists = allowed.iter().any(|it| is_on_time(it));
        self.check_reach(answer.on_time().unwrap(), exists);
        self.check_proposal((proposal, &json["proposal"]), plan.jobs(), &allowed, true);
        assert!(proposal.is_best || !self.should_prove(plan.jobs()));
        match answer.breaking_firm_dates().map(|it| it.plan.schedule()) {
            Some(it) => assert!(is_on_time(it) && !self.spares_firm_jobs(plan.jobs(), it)),
            None => assert!(exists || self.work.is_some() || !all.iter().any(is_on_time)),
        }
    }

    fn check_promise(&self, answer: &Promise, all: &[Schedule]) {
        let json: Value =
            serde_json::from_slice(&write_to_vec(|it| answer.write_json(it))).unwrap();
        let (shop, job) = (&self.shop, self.job);
        if !shop.free().contains(&job) && !shop.frozen()[shop.started().len()..].contains(&job) {
            return assert!(answer.harmless().is_ok());
        }
        // A plan without the job is timed with the job last, where it delays no other.
        let unruled = shop.to_builder().without_pins().frozen([""; 0]);
        let unruled = unruled.map_jobs(|_, it| it.after([""; 0])).build().unwrap();
        let order = self.jobs_named(json["plan"]["sequence"].as_array().unwrap().iter().cloned());
        let lacks_job = !order.contains(&job);
        let like_plan = |mut order: Vec<JobId>| {
            order.sort_by_key(|&other| lacks_job && other == job);
            let whole = bfsp_eval::schedule(&unruled, &Sequence::new(&unruled, order).unwrap());
            Schedule::new(
                &unruled,
                whole.jobs()[..whole.jobs().len() - usize::from(lacks_job)].to_vec(),
            )
        };
        let plan = like_plan(order.iter().copied().chain(lacks_job.then_some(job)).collect());
        assert_eq!(json["plan"]["value"], plan.value(self.objective));
        if json["plan"]["best_value_proven"] == true {
            let orders = all.iter().map(|it| it.jobs().iter().map(TimedJob::job).collect());
            let best = orders.map(|order| self.costs(&like_plan(order))).min().unwrap();
            assert_eq!(json["plan"]["best_value"], best.1);
        } else if self.given.is_none() && self.work.is_none() {
            let has_setting = shop.state().iter().any(|it| matches!(it, State::SetFor { .. }));
            assert!(has_setting || !shop.pins().is_empty() || shop.free().len() <= 2);
        }
        let plan = plan.jobs();

        let harmless = Vec::from_iter(all.iter().filter(|it| self.harmed(plan, it).is_empty()));
        let firm = Vec::from_iter(all.iter().filter(|it| self.spares_firm_jobs(plan, it)));
        let parts =
            [(answer.harmless(), "harmless", harmless), (answer.earliest(), "earliest", firm)];
        for (index, (found, key, allowed)) in parts.into_iter().enumerate() {
            self.check_reach(found.err().unwrap_or(Reach::Possible), !allowed.is_empty());
            found
                .iter()
                .for_each(|it| self.check_proposal((it, &json[key]), plan, &allowed, false));
            let is_met = allowed.iter().any(|it| self.own(it).tardiness() == 0);
            answer.on_time().inspect(|reach| self.check_reach(reach[index], is_met));
        }
        assert!(answer.earliest().map_or(true, |it| it.is_best || !self.should_prove(plan)));
        assert_eq!(answer.earliest().is_err(), answer.breaking_firm_dates().is_some());
    }
}

/// The one warning that a random line may earn.
const PAST_THE_DATES: &str = "the plan runs past";

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn an_explanation_is_true(case in cases()) {
        let all = case.all_schedules();
        let answer = case.question(&all).explain().unwrap();
        prop_assert!(answer.warnings().iter().all(|it| it.starts_with(PAST_THE_DATES)));
        case.check_chain(&answer);
        case.check_explanation(&answer, &all);
        prop_assert!(!write_to_vec(|out| answer.write_text(out)).is_empty());
    }

    #[test]
    fn a_promise_is_true(case in cases()) {
        let all = case.all_schedules();
        let answer = case.question(&all).promise().unwrap();
        prop_assert!(answer.warnings().iter().all(|it| it.starts_with(PAST_THE_DATES)));
        case.check_promise(&answer, &all);
        prop_assert!(!write_to_vec(|out| answer.write_text(out)).is_empty());
    }
}
