use bfsp_model::State;

use super::*;

const JOBS: &str = "job,Cut [h],Paint [h],family\na,1,1,red\nb,1,1,white\nc,1,1,grey\nd,1,1,red\n";

fn reading(table: &str) -> Document {
    beside(options(), JOBS, CHANGEOVERS, table.as_bytes()).unwrap()
}

/// A machine's times to each job: from the start, and then from each job.
fn times(document: &Document, machine: usize) -> String {
    let (shop, units) = (document.instance(), document.units());
    let row = |from| {
        let time = |to| match from == Some(to) {
            true => "x".to_owned(),
            false => units.time(shop.changeover_time(machine, from, to)).to_string(),
        };
        Vec::from_iter(shop.job_ids().map(time)).join(" ")
    };
    Vec::from_iter([None].into_iter().chain(shop.job_ids().map(Some)).map(row)).join(" | ")
}

#[test]
fn the_more_specific_row_wins_and_one_family_needs_no_changeover() {
    let tables = [
        "from,to,time\n*,*,0.5\n*,white,3\ngrey,white,2",
        "from,to,time\ngrey,white,2\nAny,white,3\nall others,(all),0.5",
        "from,white,*\ngrey,2,\n*,3,0.5",
    ];
    for table in tables {
        let document = reading(table);
        for document in copies(&document).iter().chain([&document]) {
            assert_eq!(
                times(document, 0),
                "0 0 0 0 | x 3 0.5 0 | 0.5 x 0.5 0.5 | 0.5 2 x 0.5 | 0 3 0.5 x"
            );
            is_sure(document);
        }
    }
}

#[test]
fn a_wildcard_may_follow_the_start_or_a_job_and_hold_on_one_machine() {
    let document =
        reading("machine,from,to,time\n,,*,1\n,a,*,4\n,red,red,2\nPaint,*,*,0\n,red,grey,5");
    assert_eq!(times(&document, 0), "1 1 1 1 | x 4 4 2 | 0 x 0 0 | 0 0 x 0 | 2 0 5 x");
    assert_eq!(times(&document, 1), "1 1 1 1 | x 0 0 2 | 0 x 0 0 | 0 0 x 0 | 2 0 0 x");
}

#[test]
fn of_two_rows_that_cross_the_longer_counts_with_a_warning() {
    let rows = "from,to,time\ngrey,*,4\n*,white,3\n";
    let document = reading(rows);
    assert_eq!(times(&document, 0), "0 0 0 0 | x 3 0 0 | 0 x 0 0 | 4 4 x 4 | 0 3 0 x");
    warns(&document, &["from \"grey\" to *", "from * to \"white\"", "longer"]);
    is_sure(&reading(&format!("{rows}grey,white,1")));
}

#[test]
fn a_mistyped_family_does_not_take_them_in_silence() {
    let table = b"from,to,time\n*,*,1\n*,white,3";
    let document = beside(options(), &JOBS.replace("white", "whte"), CHANGEOVERS, table).unwrap();
    warns(&document, &["\"white\" are skipped", "may stand for \"whte\""]);
    let document = beside(options(), &JOBS.replace("grey", "whte"), CHANGEOVERS, table).unwrap();
    warns(&document, &["no changeover names \"whte\"", "may stand for \"white\""]);
    fails(CHANGEOVERS, "from,to,time\n*,*,\nred,white,1", &["line 2, column C", "empty"]);
}

#[test]
fn they_are_written_as_read_and_cover_a_family_that_has_left() {
    let document = reading("from,to,time\n*,*,2\n*,blue,1");
    let json = String::from_utf8(document.to_bytes(Format::Json).unwrap()).unwrap();
    assert_eq!((json.matches("\"from\"").count(), json.contains("\"version\": 3")), (2, true));

    let set = State::set_for("Cut", "blue", 0);
    let later = document.builder_with_state(0, vec![set]).build().unwrap();
    assert_eq!(later.changeover_time(0, None, 0), 2);
}

#[test]
fn they_take_no_more_pairs_than_they_cover() {
    let jobs =
        (0..300).fold("job,Cut,family".to_owned(), |it, job| it + &format!("\nj{job},1,f{job}"));
    let document = beside(options(), &jobs, CHANGEOVERS, b"from,to,time\n*,*,0\n*,f7,2").unwrap();
    assert_eq!(document.instance().changeovers().len(), 299);
    is_sure(&document);
}
