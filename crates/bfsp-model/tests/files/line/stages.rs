use super::*;

const VERSION_4: &str = include_str!("../../samples/shop-v4.json");

#[test]
fn modes_and_waits_are_read_however_they_are_written() {
    let tables = [
        "stage,machines,mode,min_wait,max_wait\nCut,,whole,0.5,2\nPaint,1,unattended,,\n",
        "Stage,Way of working,Min wait [min],Max wait [min]\ncut,Unbroken,30,120\nPAINT,unmanned,0,none\n",
        "Stages\nMachine;Mode;Cooling;Longest wait\nPaint;unattended;-;∞\nCut;whole;0,5;2\n",
        "step,mode,wait min,wait max\nCut,whole,0:30,2 h\nPaint,unattended,,\n",
        "step,mode,min wait min,max wait min\nCut,whole,30,120\nPaint,unattended,,\n",
        "stage,mode,min_wait,max_wait [min]\n,,min,min\nCut,whole,30,120\nPaint,unattended,,\n",
        "stage,mode,minWait,maxWait,unit\nCut,whole,30,120,min\nPaint,unattended,,,\n",
    ];
    for table in tables {
        let document = gives(STAGES, table, "Cut whole 0.5..2, Paint unattended 0..");
        is_sure(&document);
        tells(&document, "Cut (whole, then a wait of 0.5 to 2), Paint (unattended)");
        copies(&document)
            .iter()
            .for_each(|it| assert_eq!(line_outline(it), line_outline(&document)));
    }
    gives(STAGES, "stage,max_wait\nCut,0\n", "Cut pauses 0..0");
    gives(STAGES, "stage,mode\nCut,\n", "");
}

#[test]
fn a_fault_has_its_place_and_cause() {
    for (table, place, cause) in [
        ("stage,mode\nCut,whole\nOven,whole", "line 3, column A", "no stage is named \"Oven\""),
        ("stage,mode\nCut,fast", "line 2, column B", "\"fast\" is no mode"),
        ("stage,min_wait,max_wait\nCut,3,2", "line 2", "is above the greatest"),
        ("stage,min_wait\nCut,1\nPaint,1", "line 3", "\"Paint\" is the last stage"),
        ("stage,max_wait\nPaint,0", "line 2", "\"Paint\" is the last stage"),
        ("stage,min_wait\nCut,1\ncut,2", "line 3", "stands twice"),
        ("stage,min_wait\nCut,-1", "line 2", "negative"),
        ("stage,max_wait\nCut,soon", "line 2, column B", "\"soon\""),
        ("stage,min_wait\nCut,inf", "line 2, column B", "\"inf\""),
        ("stage,mode\n,whole", "line 2", "stage"),
    ] {
        fails(STAGES, table, &[place, cause]);
    }
}

#[test]
fn a_wait_that_may_be_either_limit_or_lie_before_the_stage_is_not_guessed() {
    for header in ["wait", "max wait before"] {
        let document =
            gives(STAGES, format!("stage,mode,{header}\nCut,whole,2\n"), "Cut whole 0..");
        warns(&document, &[header]);
    }
}

#[test]
fn no_wait_adds_to_the_modes_and_contradicts_a_least_wait() {
    let read = |table: &str| beside(options().no_wait(true), JOBS, STAGES, table.as_bytes());
    let document = read("stage,mode,max_wait\nCut,unattended,3").unwrap();
    assert_eq!(line_outline(&document), "Cut unattended 0..0");
    let error = read("stage,min_wait\nCut,1").unwrap_err().to_string();
    assert!(error.contains("line 2") && error.contains("is to have no waits"), "{error}");
    tells(&read_with(options().no_wait(true), JOBS), "no job waits");
}

#[test]
fn a_greatest_wait_among_the_jobs_points_to_the_table() {
    let document = read("job,Cut,Paint,Max wait\na,1,2,5\nb,3,4,6\n");
    warns(&document, &["Max wait", "table Stages"]);
}

#[test]
fn version_4_is_read_and_written() {
    let document = read(VERSION_4);
    assert_eq!(line_outline(&document), "Mix whole 0.25..2, Bake unattended 0.75.., frozen rye");
    assert_eq!(String::from_utf8(document.to_bytes(Format::Json).unwrap()).unwrap(), VERSION_4);
    for copy in copies(&document) {
        assert_eq!(line_outline(&copy), line_outline(&document));
        assert_eq!(copy.instance().state(), document.instance().state());
    }

    let earlier = read(VERSION_4.replace("\"version\": 4", "\"version\": 3"));
    tells(&earlier, "\"stages\" is ignored; it counts only with \"version\": 4");
    refuses(VERSION_4.replace("\"whole\"", "\"half\""), &["line 12", "is no mode"]);
    refuses(
        VERSION_4.replace("e\": \"Bake\", \"mode", "e\": \"Pack\", \"mode"),
        &["line 13", "last stage"],
    );
    let error = read_with(options().no_wait(true), JOBS).to_bytes(Format::Csv).unwrap_err();
    assert!(error.to_string().contains("modes or waits"), "{error}");
}
