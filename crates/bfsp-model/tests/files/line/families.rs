//! Which column of the changeovers, and which of the jobs, holds the families.

use super::*;

const BOTH: &str = "red>white 1, white>red 2";

fn reading(jobs: &str, changeovers: &str) -> Result<Document, ReadError> {
    beside(options(), jobs, CHANGEOVERS, changeovers.as_bytes())
}

fn families(document: &Document) -> String {
    let shop = document.instance();
    Vec::from_iter(shop.job_ids().map(|job| shop.family(job).unwrap_or("-"))).join(" ")
}

#[test]
fn any_pair_of_headers_may_name_the_ends() {
    let headers = [
        "from_sku,to_sku,hours",
        "FromProduct,ToProduct,SetupTime",
        "FROMRECIPE,TORECIPE,DURATION",
        "Previous colour,Next colour,Cleaning time",
        "Old tool,New tool,time",
        "Setup group from,Setup group to,time",
        "Grade before,Grade after,time",
    ];
    for header in headers {
        is_sure(&gives(CHANGEOVERS, format!("{header}\nred,white,1\nwhite,red,2"), BOTH));
    }
    gives(CHANGEOVERS, "To recipe,From recipe,time\nwhite,red,1\nred,white,2", BOTH);
    gives(CHANGEOVERS, "To grade \\ From grade,red,white\nwhite,1,\nred,,2", BOTH);
    gives(CHANGEOVERS, "FromSku,ToSku,SetupMin\nred,white,60\nwhite,red,120", BOTH);
    fails(CHANGEOVERS, "from,to,time\nred,same,1", &["line 2, column B", "give each pair its row"]);
    gives(DOWNTIME, "Maintenance start,Maintenance end\n1,2", "closed 1-2");
}

#[test]
fn the_column_that_the_changeovers_fit_has_the_families() {
    let list = "from,to,time\nred,white,1\nwhite,red,2\nblue,red,3";
    let jobs = "job,Finish,Customer,Cut [h]\na,red,North,1\nb,White,South,2\nc,Red,North,3";
    let document = reading(jobs, list).unwrap();
    assert_eq!(families(&document), "red White red");
    assert!(document.summary().contains("families from \"Finish\""), "{}", document.summary());
    assert!(document.summary().ends_with("ignored \"Customer\""), "{}", document.summary());
    is_sure(&document);
    assert_eq!(copies(&document).map(|it| families(&it)), ["red White red"; 2]);

    let beside_others = jobs.replace("Customer", "Family");
    assert_eq!(families(&reading(&beside_others, list).unwrap()), "red White red");
}

#[test]
fn two_columns_that_fit_need_a_header_or_the_option() {
    let jobs = "job,Lid,Body,Cut [h]\na,red,white,1\nb,white,white,2";
    let error = reading(jobs, "from,to,time\nred,white,1").unwrap_err().to_string();
    assert!(error.contains("\"Lid\", \"Body\"") && error.contains("family_column"), "{error}");
    let document = reading(jobs, "from lid,to lid,time\nred,white,1").unwrap();
    assert_eq!(families(&document), "red white");
}

#[test]
fn numbers_are_families_only_under_a_header_for_kinds() {
    let (jobs, matrix) =
        ("Job,Type,Cut [h],Paint [h]\n1,1,1,1\n2,1,1,1\n3,2,1,1", "from,1,2\n1,3,4\n2,5,6");
    let document = reading(jobs, matrix).unwrap();
    let time = |from, to| document.instance().changeover_time(0, Some(from), to);
    assert_eq!([time(0, 1), time(1, 2), time(2, 0)], [3, 4, 5]);
    is_sure(&document);

    let by_chance = reading(&jobs.replace("Type", "info: Floor"), matrix).unwrap();
    assert_eq!(families(&by_chance), "- - -");
    warns(&by_chance, &["taken to name jobs", "Floor"]);
    let of_all_jobs = reading(jobs, "from,1,2,3\n1,0,1,1\n2,1,0,1\n3,1,1,0").unwrap();
    warns(&of_all_jobs, &["taken to name jobs", "\"Type\""]);
}

#[test]
fn a_family_without_a_job_is_not_the_job_of_its_number() {
    let jobs = "Job,Family,Cut [h]\n1,1,1\n2,2,1\n3,2,1";
    let document = reading(jobs, "from,1,2,3\n1,,1,9\n2,2,,9\n3,9,9,").unwrap();
    assert_eq!(line_outline(&document), "1>2 1, 2>1 2");
    warns(&reading(jobs, "from,to,time\n1,2,1\n1,3,9").unwrap(), &["taken as that of a job"]);
}
