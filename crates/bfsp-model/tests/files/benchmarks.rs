//! The layouts of the literature, each holding the same small shop.

use bfsp_model::files::Format;

use crate::support::*;

const TIMES: &str = "M1 M2 | J1 5 3 | J2 2 6 | J3 4 1";
const DATED: &str = "M1 M2 | J1 5 3 due 12 | J2 2 6 due 10 | J3 4 1 due 7";
const PAIRS: &str = "3 2\n0 5 1 3\n0 2 1 6\n0 4 1 1\n";
const TAILLARD: &str = "number of jobs, number of machines, initial seed, upper bound and lower \
    bound :\r\n   3   2   4711   15   14\r\nprocessing times :\r\n 5 2 4\r\n 3 6 1\r\n";

#[test]
fn each_layout_is_detected() {
    let layouts = [
        (TAILLARD, "machine-rows", TIMES),
        ("3 2\n5 2 4\n3 6 1\n", "machine-rows", TIMES),
        ("3 2 4711 15 14\n5 2 4\n3 6 1\n", "machine-rows", TIMES),
        ("3\r\n2\r\n5\t3\r\n2\t6\r\n4\t1", "job-rows", TIMES),
        ("# a comment\n3 2\n5 3\n# another\n2 6\n4 1", "job-rows", TIMES),
        ("n m\n3 2\n5 3\n2 6\n4 1", "job-rows", TIMES),
        (PAIRS, "pairs", TIMES),
        (
            "3 2\n1 5 2 3\n1 2 2 6\n1 4 2 1\nReldue\n-1 12 -1 1\n-1 10 -1 1\n-1 7 -1 -1\nLB 3",
            "reldue",
            DATED,
        ),
        ("3\n2\n4711\n0\n12\n5 3\n1\n10\n2 6\n2\n7\n4 1\n", "liefooghe", DATED),
        ("3\n2\n12\t10\t7\t\n5\t3\t\n2\t6\t\n4\t1\t\n", "naderi", DATED),
        ("3 2\n5 2 4\n3 6 1\nDue dates:\n12 10 7\n", "machine-rows", DATED),
    ];
    for (text, layout, shop) in layouts {
        tells(&reads(text, shop), layout);
        reads_with(options().format(layout.parse().unwrap()), text, shop);
    }
}

#[test]
fn reldue_rows_are_release_due_nothing_weight() {
    let text = format!("{PAIRS}Reldue\n4 12 -1 3\n-1 -1 -1 2\n0 -5 -1 0\n");
    reads(
        text,
        "M1 M2 | J1 5 3 due 12 weight 3 release 4 | J2 2 6 weight 2 | J3 4 1 due -5 weight 0",
    );
    refuses(format!("{PAIRS}Reldue\n4 12 -1 3\n"), &["line 6", "12 numbers"]);
}

#[test]
fn a_square_matrix_needs_its_layout_named() {
    let square = "2 2\n1 2\n3 4\n";
    refuses(square, &["ambiguous", "format(Format::JobRows)", "format(Format::MachineRows)"]);
    reads_with(options().format(Format::JobRows), square, "M1 M2 | J1 1 2 | J2 3 4");
    reads_with(options().format(Format::MachineRows), square, "M1 M2 | J1 1 3 | J2 2 4");
    reads("2 2\n0 1 1 2\n0 3 1 4\n", "M1 M2 | J1 1 2 | J2 3 4");
    let bare = "1 2 3\n4 5 6\n7 8 9\n";
    refuses(bare, &["ambiguous"]);
    reads_with(
        options().format(Format::MachineRows),
        bare,
        "M1 M2 M3 | J1 1 4 7 | J2 2 5 8 | J3 3 6 9",
    );
}

#[test]
fn one_of_several_instances_is_picked_by_number_or_name() {
    let rule = " +++++++++\n";
    let library = format!(
        "Two shops, made up in\n2026 for this test.\n{rule} instance tiny\n{rule} Tiny 1x1\n 1 1\n 0 9\n\
         {rule} instance smallA\n{rule} Small 3x2\n{PAIRS}{rule} END OF DATA\n"
    );
    refuses(&library, &["2 instances", "::instance", "1 tiny (1×1), 2 smallA (3×2)"]);
    assert_eq!(reads_with(options().instance("SMALLA"), &library, TIMES).name(), "smallA");
    reads_with(options().instance("1"), &library, "M1 | J1 9");
    refuses_with(options().instance("3"), &library, &["no instance \"3\""]);
    assert_eq!(reads_with(options().instance("2"), TAILLARD.repeat(2), TIMES).name(), "shop-2");
    reads_with(options().instance("2"), PAIRS.repeat(2), TIMES);
}

#[test]
fn other_problems_are_refused_as_such() {
    refuses("2 2\n0 5 1 3\n1 2 0 6\n", &["line 3", "job shop"]);
    refuses(
        "Nb of jobs, Nb of Machines\n2 2 1 1 9 9\nTimes\n1 2\n3 4\nMachines\n1 2\n2 1\n",
        &["job shop"],
    );
    refuses(format!("{PAIRS}SSD\nM0\n0 1 1\n"), &["line 7", "9 numbers should follow"]);
    reads("2 2\n1 5 0 3\n1 2 0 6\n", "M2 M1 | J1 5 3 | J2 2 6");
}

#[test]
fn damage_is_located() {
    refuses("3 2\n5 2 4\n3 x 1\n", &["line 3", "\"x\""]);
    refuses("3 2\n5 2 4\n3 -6 1\n", &["line 3", "negative"]);
    refuses("3 2\n0 5 1 3\n0 2 1\n0 4 1 1\n", &["line 3", "12 numbers", "11 follow"]);
    refuses("2 3\n0 5 1 3 2 4\n", &["line 2", "promises 2 jobs"]);
    refuses("3 2\n5 2 4\n3 6 1\n7 7 7\n", &["line 4", "9 follow"]);
}

#[test]
fn a_bare_last_row_holds_due_dates_if_it_looks_like_them() {
    let shop = "M1 M2 | J1 5 3 due 14 | J2 2 6 due 10 | J3 4 1 due 7";
    for times in ["3 2\n5 3\n2 6\n4 1", "3\n2\n5 3\n2 6\n4 1", "3 2\n0 5 1 3\n0 2 1 6\n0 4 1 1"] {
        for dues in ["14 10 7", "14\n10\n7"] {
            let document = reads(format!("{times}\n\n{dues}\n"), shop);
            tells(&document, "taken as due dates");
            is_sure(&document);
        }
        refuses(format!("{times}\n1 3 2"), &["put a line \"Due dates\""]);
    }
    warns(&reads("3 2\n5 2 4\n3 6 1\n14 10 7", shop), &["line 4", "taken as due dates"]);
}

#[test]
fn due_dates_below_a_square_are_not_taken_for_a_job() {
    let (above, below) = ("2\n2\n14 10\n5 3\n2 6", "2\n2\n5 3\n2 6\n14 10");
    let shop = "M1 M2 | J1 5 3 due 14 | J2 2 6 due 10";
    reads(above, shop);
    refuses(below, &["ambiguous"]);
    reads_with(options().format(Format::JobRows), below, shop);
}

#[test]
fn numbers_may_stand_beside_their_label() {
    for dues in ["Due dates: 12 10 7", "due: 12 10 7", "Deadlines 12\n10 7"] {
        let shop = "M1 M2 | J1 5 3 due 12 | J2 2 6 due 10 | J3 4 1 due 7";
        reads(format!("3 2\n5 3\n2 6\n4 1\n{dues}"), shop);
    }
}

#[test]
fn data_for_a_model_is_refused_as_such() {
    let files = [
        "n = 2;\nm = 2;\np = [| 5, 3\n | 2, 6 |];\nd = [12, 10];\n",
        "% two jobs\nn=2; m=2; p=array2d(1..2,1..2,[5,3,2,6]);",
        "nbJobs = 2;\nDurations =\n[[5 3]\n[2 6]];\n",
        "param n := 2;\nparam p : 1 2 :=\n1 5 3\n2 2 6;\n",
    ];
    for file in files {
        refuses(file, &["MiniZinc", "job,M1,M2,due"]);
    }
    reads("sep=;\njob;Cut (h);Weld (h);due;Notes\nframe;5;3;12;x=[1]\ndoor;2;6;10;y=", SHOP);
}

#[test]
fn fewer_jobs_than_machines_may_be_machines_first() {
    let (text, wide) = ("2 3\n5 2 4\n3 6 1", "M1 M2 M3 | J1 5 2 4 | J2 3 6 1");
    warns(&reads(text, wide), &["machines first", "Format::JobRows", "Format::MachineRows"]);
    is_sure(&reads_with(options().format(Format::JobRows), text, wide));
    let tall = "M1 M2 | J1 5 3 | J2 2 6 | J3 4 1";
    is_sure(&reads_with(options().format(Format::MachineRows), text, tall));
    is_sure(&reads_with(options().format(Format::JobRows), "2 3\n5 3\n2 6\n4 1", tall));
    is_sure(&reads("3 2\n5 3\n2 6\n4 1", tall));
    is_sure(&read("2 3\n0 5 1 2 2 4\n0 3 1 6 2 1"));
}

#[test]
fn the_machines_of_each_stage_are_no_due_dates() {
    let square = "3\n3\n2 1 3\n35 20 45\n15 50 25\n40 30 20";
    let line = "M1 1 M1 2 M2 M3 1 M3 2 M3 3 | J1 35 35 20 45 45 45 | J2 15 15 50 25 25 25";
    reads(square, &format!("{line} | J3 40 40 30 20 20 20"));
    is_sure(&reads("2\n3\n2 1 3\n35 20 45\n15 50 25", line));
    reads("2 2 1 2\n5 3\n2 6", "M1 M2 1 M2 2 | J1 5 3 3 | J2 2 6 6");
    refuses("2\n3\n2 0 3\n35 20 45\n15 50 25", &["line 3", "\"0\" is no count of machines"]);
    refuses_with(
        options().format(Format::Hybrid),
        "2\n3\n2 1\n35 20 45",
        &["3 counts of machines"],
    );
    assert_eq!(read_with(options().format(Format::Naderi), square).instance().due(2), Some(3));
}
