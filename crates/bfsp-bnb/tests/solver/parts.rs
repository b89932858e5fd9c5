use std::fs;
use std::path::PathBuf;

use bfsp_bnb::{
    Initial, Instance, MergeError, Method, Objective, Part, SolveError, Solver, Status, merge,
};
use tempfile::TempDir;

use crate::{changed, on_real_line, shop};

/// Part 2 of 3 of a proof of `shop(15, 5)`, in the middle of a pass.
const VERSION_3: &[u8] = include_bytes!("../samples/version-3.checkpoint");

fn file(folder: &TempDir, index: u32) -> PathBuf {
    folder.path().join(format!("part-{index}"))
}

fn part<'a>(shop: &'a Instance, folder: &TempDir, index: u32, count: u32) -> Solver<'a> {
    let solver = Solver::new(shop).method(Method::Exact).initial(Initial::None).time_limit(None);
    solver.part(Part::new(index, count).unwrap()).checkpoint(file(folder, index))
}

fn refusal(shop: &Instance, files: &[PathBuf]) -> String {
    merge(shop, files).unwrap_err().to_string()
}

#[test]
fn the_parts_merge_into_the_whole_proof_on_every_line() {
    for shop in [shop(13, 4), on_real_line(&shop(11, 4))] {
        for &objective in Objective::ALL {
            let folder = TempDir::new().unwrap();
            let optimum = Solver::new(&shop).objective(objective).solve().unwrap().value();
            let solve =
                |index| part(&shop, &folder, index, 4).objective(objective).solve().unwrap();
            let runs = [1, 2, 3, 4].map(solve);
            assert!(
                runs.iter()
                    .all(|run| run.part().unwrap().is_closed && run.lower_bound() <= optimum)
            );
            let merged = merge(&shop, &[3, 1, 4, 2, 1].map(|index| file(&folder, index))).unwrap();
            assert_eq!((merged.value(), merged.status()), (optimum, Status::Optimal));
            assert_eq!(merged.objective(), objective);
            assert_eq!(merged.nodes(), runs.iter().map(|run| run.nodes()).sum::<u64>());
        }
    }
}

#[test]
fn a_missing_or_open_part_is_named_and_leaves_a_valid_bound() {
    let (shop, folder) = (shop(15, 5), TempDir::new().unwrap());
    let optimum = Solver::new(&shop).solve().unwrap().value();
    part(&shop, &folder, 1, 3).solve().unwrap();
    fs::write(file(&folder, 2), VERSION_3).unwrap();
    let files = [1, 2, 3].map(|index| file(&folder, index));
    let state = |files: &[PathBuf]| {
        let merged = merge(&shop, files).unwrap();
        assert!(merged.lower_bound() <= optimum);
        let parts = merged.merged_parts().unwrap();
        (merged.status(), parts.missing.clone(), parts.open.clone())
    };
    assert_eq!(state(&files[..2]), (Status::Feasible, vec![3], vec![2]));
    part(&shop, &folder, 3, 3).solve().unwrap();
    assert_eq!(state(&files), (Status::Feasible, vec![], vec![2]));
    assert_eq!(fs::read(&files[1]).unwrap(), VERSION_3);

    // Another machine resumes the part, in short runs.
    let resume = || part(&shop, &folder, 2, 3).threads(3).memory_limit(20 << 20).work_limit(9000);
    assert!((0..200).any(|_| resume().solve().unwrap().part().unwrap().is_closed));
    assert_eq!(state(&files), (Status::Optimal, vec![], vec![]));
    assert_eq!(merge(&shop, &files).unwrap().value(), optimum);
    assert_eq!(state(&files[1..]), (Status::Feasible, vec![1], vec![]));
}

#[test]
fn a_part_goes_on_from_a_sequence_that_is_below_its_own_bound() {
    let (shop, folder) = (shop(12, 4), TempDir::new().unwrap());
    let best = Solver::new(&shop).solve().unwrap();
    let mut runs = (1..=8).map(|index| part(&shop, &folder, index, 8).solve().unwrap());
    let worse = runs.find(|run| run.value() > best.value()).unwrap().part().unwrap().part;
    let again = part(&shop, &folder, worse.index(), 8).sequence(best.sequence().clone());
    let again = again.solve().unwrap();
    assert_eq!((again.value(), again.nodes()), (best.value(), 0));
    assert!(again.part().unwrap().is_closed && again.status() == Status::Feasible);
}

#[test]
fn files_of_another_shop_objective_or_split_do_not_merge() {
    let (shop, folder) = (shop(15, 5), TempDir::new().unwrap());
    let files = [file(&folder, 2), file(&folder, 1)];
    fs::write(&files[0], VERSION_3).unwrap();
    let other = changed(&shop, |id, job| if id == 3 { job.due(1) } else { job });
    assert!(refusal(&other, &files[..1]).contains("another instance"));
    assert!(refusal(&shop, &files).contains("part-1: there is no such file"));
    let whole = Solver::new(&shop).checkpoint(&files[1]);
    for (solver, cause) in [
        (part(&other, &folder, 1, 3), "another instance"),
        (part(&shop, &folder, 1, 3).objective(Objective::Makespan), "makespan, not tardiness"),
        (part(&shop, &folder, 1, 4), "it is part 1/4, but"),
        (whole, "a whole proof"),
    ] {
        solver.work_limit(0).solve().unwrap();
        assert!(refusal(&shop, &files).contains(cause), "{cause}");
        fs::remove_file(&files[1]).unwrap();
    }
    fs::write(&files[1], &VERSION_3[..40]).unwrap();
    assert!(refusal(&shop, &files).contains("cut short or damaged"));
    assert!(matches!(merge(&shop, &files[..0]), Err(MergeError::NoFiles)));
}

#[test]
fn a_checkpoint_resumes_only_as_its_own_part() {
    let (shop, folder) = (shop(15, 5), TempDir::new().unwrap());
    let path = file(&folder, 2);
    fs::write(&path, VERSION_3).unwrap();
    for (solver, ours) in [
        (Solver::new(&shop), "the whole proof"),
        (part(&shop, &folder, 1, 3), "part 1/3"),
        (part(&shop, &folder, 2, 4), "part 2/4"),
    ] {
        let message = solver.checkpoint(&path).solve().unwrap_err().to_string();
        assert!(message.contains(&format!("it belongs to part 2/3, not to {ours}")), "{message}");
    }
    assert_eq!(fs::read(&path).unwrap(), VERSION_3);
}

#[test]
fn a_part_needs_a_proof_and_a_checkpoint() {
    let (small, large, folder) = (shop(5, 2), shop(129, 2), TempDir::new().unwrap());
    let without_file = Solver::new(&small).part("1/2".parse().unwrap());
    assert!(matches!(without_file.solve(), Err(SolveError::Part("a checkpoint"))));
    assert!(part(&large, &folder, 1, 2).solve().unwrap_err().to_string().contains("128 jobs"));
    let search = part(&small, &folder, 1, 2).method(Method::Search);
    assert!(matches!(search.solve(), Err(SolveError::Unsupported { .. })));
    for text in ["0/4", "5/4", "4", "1/0", "-1/4", "a/b", "1/100001", "1/2/3", ""] {
        assert!(text.parse::<Part>().is_err(), "{text}");
    }
}
