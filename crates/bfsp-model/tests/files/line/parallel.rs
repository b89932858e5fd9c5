use super::*;

const VERSION_5: &str = include_str!("../../samples/shop-v5.json");

const LINE: &str = "job,Cut,Pack A,Pack B,Paint\na,1,2,skip,1\nb,3,4,5,skip\n";

/// Each stage with its machines, and then the machines that each job cannot use.
fn layout(document: &Document) -> String {
    let shop = document.instance();
    let stages = shop.stages().iter().enumerate().map(|(index, stage)| {
        format!("{}({})", stage.name, shop.machine_names()[shop.machines_of(index)].join(","))
    });
    let skips = shop.job_ids().flat_map(|job| {
        let skipped = (0..shop.machine_count()).filter(move |&it| !shop.can_use(job, it));
        skipped.map(move |it| format!("{}-{}", shop.job_name(job), shop.machine_names()[it]))
    });
    Vec::from_iter(stages.chain(skips)).join(" ")
}

#[track_caller]
fn lays_out(document: &Document, expected: &str) {
    assert_eq!(layout(document), expected);
    for copy in copies(document) {
        assert_eq!((&*layout(&copy), outline(&copy)), (expected, outline(document)));
    }
}

#[test]
fn a_count_makes_identical_machines() {
    let expected = "Cut(Cut) Paint(Paint 1,Paint 2)";
    lays_out(&with(STAGES, "stage,machines\nPaint,2\n"), expected);
    lays_out(&read_with(options().parallel(["1", "2"]), JOBS), expected);
    lays_out(
        &read_with(options().parallel(["2"]), JOBS),
        "Cut(Cut 1,Cut 2) Paint(Paint 1,Paint 2)",
    );
    assert_eq!(with(STAGES, "stage,machines\nPaint,2\n").instance().times(1), [3, 4, 4]);
    assert!(!read_with(options().parallel(["1"]), JOBS).instance().is_hybrid());
}

#[test]
fn a_list_groups_machines_with_times_of_their_own() {
    for table in
        ["stage,machines\nPack,\"Pack A, Pack B\"\n", "stage,machines\nPack,pack a; PACK B\n"]
    {
        let document = beside(options(), LINE, STAGES, table.as_bytes()).unwrap();
        lays_out(&document, "Cut(Cut) Pack(Pack A,Pack B) Paint(Paint) a-Pack B b-Paint");
        is_sure(&document);
    }
}

#[test]
fn a_skip_is_no_time_of_zero() {
    let document = read("job,Cut,Weld\na,0,2\nb,Skip,3\n");
    lays_out(&document, "Cut(Cut) Weld(Weld) b-Cut");
    assert_eq!(layout(&read(document.to_bytes(Format::Csv).unwrap())), layout(&document));
    assert!(document.to_bytes(Format::JobRows).is_err());
    refuses("job,Cut,Weld\na,1,2\nb,skip,skip\n", &["line 3", "job \"b\" skips every machine"]);
}

#[test]
fn other_tables_name_a_stage_or_one_of_its_machines() {
    let table = b"machine,from,to,time\nPaint,red,white,2\nPaint 2,red,white,3\n";
    let document = beside(options().parallel(["1", "3"]), JOBS, CHANGEOVERS, table).unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|it| document.instance().changeover_time(it, Some(0), 1)),
        [0, 2, 3, 2]
    );

    let table = b"machine,from,to\nPaint,1,2\nPaint 2,2,5\n";
    let document = beside(options().parallel(["1", "2"]), JOBS, DOWNTIME, table).unwrap();
    assert_eq!([0, 1, 2].map(|it| document.instance().calendar(it).open(1)), [1, 2, 5]);
}

#[test]
fn a_routings_alternatives_are_a_stage_that_a_job_may_use_in_part() {
    let table = "job,Step,Machine,Time\na,10,Cut,5\na,20,Drill 1,3\na,20,Drill 2,4\nb,10,Cut,1\nb,20,Drill 2,6\n";
    lays_out(&read(table), "Cut(Cut) Drill(Drill 1,Drill 2) b-Drill 1");
    refuses(format!("{table}b,30,Drill 1,1"), &["line 7", "\"Drill 1\" is in two stages"]);
    refuses(format!("{table}c,10,Cut,1"), &["line 7", "job \"c\" has no row for Drill 1"]);
}

#[test]
fn a_fault_has_its_place_and_cause() {
    for (table, place, cause) in [
        ("Cut,0", "line 2, column B", "\"0\" is no count of machines; a stage has 1 to 64"),
        ("Cut,65", "line 2, column B", "a stage has 1 to 64"),
        ("Cut,1.5", "line 2, column B", "no count of machines"),
        ("Pack,Pack A;Pack C", "line 2, column B", "\"Pack C\""),
        ("Pack,Pack A;Pack A", "line 2", "stands twice"),
        ("Pack,Pack A;Pack B\nOut,Pack B;Paint", "line 3", "\"Pack B\" is in two stages"),
        ("Ends,Cut;Paint", "line 2", "side by side"),
        ("Cut,Pack A;Pack B", "line 2", "rename the stage"),
    ] {
        let table = format!("stage,machines\n{table}\n");
        let error = beside(options(), LINE, STAGES, table.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
    for (counts, cause) in
        [(&["1", "0"][..], "no count of machines"), (&["1", "2", "1"], "the stages number 2")]
    {
        let error = options()
            .parallel(counts.to_vec())
            .read_bytes(JOBS.as_bytes(), "shop.txt")
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn version_5_is_read_and_written() {
    let document = read(VERSION_5);
    assert_eq!(
        layout(&document),
        "Mix(Mix) Oven(Oven 1,Oven 2) Pack(Pack A,Pack B) rye-Pack B roll-Oven 1 roll-Oven 2"
    );
    assert_eq!(String::from_utf8(document.to_bytes(Format::Json).unwrap()).unwrap(), VERSION_5);
    refuses(
        VERSION_5.replace("\"version\": 5", "\"version\": 4"),
        &["line 7", "only with \"version\": 5"],
    );
    refuses(
        VERSION_5.replace("\"Oven 2\", \"left\"", "\"Pack B\", \"left\""),
        &["line 22", "cannot use"],
    );
}
