use super::*;

const BOTH: &str = "red>white 1.5, white>red 2";

#[test]
fn a_list_is_read_however_it_is_written() {
    let lists = [
        "machine,from,to,time\n,red,white,1.5\n,white,red,2\n",
        "Time;To family;From family\n1,5;WHITE; Red\n2;red;white\n",
        "Rüstzeiten\n\nMaschine;Von;Nach;Rüstzeit [min]\nalle;red;white;90\n;white;red;120\n",
        "from\tto\tduration\tnote\nred\twhite\t1:30\tflush\nwhite\tred\t2 h\n\nChecked in May.\n",
        "All times in minutes\nfrom,to,setup\nred,white,90\nfrom,to,setup\nwhite,red,120\nTotal,,210",
        "from,to,time\n(name),(name),(min)\nred,white,90\nwhite,red,120\n",
        "de;à;durée\nred;white;1h30\nwhite;red;2\n",
    ];
    lists.iter().for_each(|list| drop(gives(CHANGEOVERS, list, BOTH)));
    let utf_16 = "\u{feff}from,to,time\r\nred,white,1.5\r\nwhite,red,2".encode_utf16();
    gives(CHANGEOVERS, utf_16.flat_map(u16::to_le_bytes).collect::<Vec<_>>(), BOTH);
}

#[test]
fn a_list_names_machines_jobs_and_the_start() {
    let list = "machine,from,to,time\n,,red,1\nPAINT,a,b,2\n\"Cut [h], Paint\",start,white,3\n";
    gives(CHANGEOVERS, list, ">red 1, Paint a>b 2, Cut >white 3, Paint >white 3");
    let by_machine = "from,to,Cut,Paint [min]\nred,white,1,30\nwhite,red,,60\n";
    gives(CHANGEOVERS, by_machine, "Cut red>white 1, Paint red>white 0.5, Paint white>red 1");
    gives(CHANGEOVERS, "from,to,time\n", "");
}

#[test]
fn a_matrix_has_from_down_the_side_unless_its_corner_says_otherwise() {
    let matrices = [
        ",red,white\nred,,1.5\nwhite,2,\n",
        "from \\ to [min],red,white,Notes\nred,x,90,slow\nwhite,120,-\n",
        "Changeover matrix\nFamily;Red;White\nred;;1,5\nwhite;2;\nTotal;2;1,5\n",
        ",,To\n,,red,white\nFrom,red,,1.5\n,white,2,\n",
        "white,red,from\n1.5,,red\n,2,white\n",
    ];
    matrices.iter().for_each(|matrix| drop(gives(CHANGEOVERS, matrix, BOTH)));
    gives(CHANGEOVERS, "to/from,red,white\nwhite,1.5,\nred,,2\n", BOTH);
    gives(CHANGEOVERS, "from,red,white\n,1,2\nred,0,\n", ">red 1, >white 2, red>red 0");
}

#[test]
fn each_machine_may_have_its_matrix() {
    let matrices = [
        "machine,from,red,white\n,red,,1\nPaint,white,2,\n",
        "Machine,,red,white\n,red,,1\nPaint,white,2,\n",
        "from,red,white\nred,,1\nwhite,,\n\nPaint [min],white,red\nwhite,,120\n",
        ",red,white\nred,,1\nwhite,,\n\nChangeovers on machine Paint\n,red,white\nwhite,2,\n",
    ];
    for matrix in matrices {
        gives(CHANGEOVERS, matrix, "red>white 1, Paint white>red 2");
    }
    let mistyped = "Pant\n,red,white\nred,,1.5\nwhite,2,\n";
    tells(&gives(CHANGEOVERS, mistyped, BOTH), "\"Pant\" names no machine");
    fails(CHANGEOVERS, "Pant,red,white\nred,,1\nwhite,2,\n", &["line 1, column A", "\"Pant\""]);
}

#[test]
fn families_may_be_numbers_or_letters() {
    for (first, second) in [("10", "20"), ("A", "B")] {
        let jobs = format!("job,Cut,Familie\nx,1,{first}\ny,2,{second}\n");
        let matrix = format!("from,{first},{second}\n{first},,5\n{second},7,\n");
        let document = beside(options(), &jobs, CHANGEOVERS, matrix.as_bytes()).unwrap();
        assert_eq!(line_outline(&document), format!("{first}>{second} 5, {second}>{first} 7"));
        assert_eq!(document.instance().machine_names(), ["Cut"]);
    }
}

#[test]
fn faults_have_their_cell() {
    let fails = |rows, parts| fails(CHANGEOVERS, &format!("machine,from,to,time\n{rows}"), parts);
    fails("Oven,red,white,1", &["line 2, column A", "no machine is named \"Oven\"", "Cut, Paint"]);
    fails(",red,wh*,1", &["line 2, column C", "\"wh*\"", "red, white"]);
    fails(",red,*,1\n,Red,any,2", &["line 3, column D", "contradicts line 2"]);
    fails(",\"red, white\",red,1", &["line 2, column B", "give each pair its row"]);
    fails(",red,blue,soon", &["line 2, column D", "\"soon\""]);
    fails(",red,,1", &["line 2, column C", "missing"]);
    fails(",red,white,-1", &["line 2, column D", "negative"]);
    fails(",red,white,1e18", &["line 2, column D", "2^60"]);
    fails(",red,white,", &["line 2, column D", "empty"]);
    fails(",red,white,1,5", &["line 2, column E", "no header"]);
    fails(",red,white,1\n\n,Red,white,2", &["line 4, column D", "contradicts line 2, column D"]);
    super::fails(CHANGEOVERS, ",red,white\nred,0,x\nwhite,1,0", &["line 2, column C", "\"x\""]);
    super::fails(CHANGEOVERS, "from,to,Cut,Pant\nred,white,1,2", &["line 1, column D", "\"Pant\""]);
    super::fails(CHANGEOVERS, "red,white,1\n", &["no table of changeovers"]);
}

#[test]
fn what_is_not_listed_gets_a_note() {
    let document = gives(CHANGEOVERS, "from,to,time\nred,white,1\n", "red>white 1");
    tells(&document, "not listed take no time: \"white\" to \"red\"");
    tells(&document, "2 families and 1 changeover from ");
    tells(&gives(CHANGEOVERS, "from,to,time\n,red,1\n", ">red 1"), "no changeover names \"white\"");
}

#[test]
fn families_without_a_job_are_skipped() {
    let matrix = "from,red,white,blue\nred,,1.5,9.25\nwhite,2,,9\nblue,9,9,\n";
    let document = gives(CHANGEOVERS, matrix, BOTH);
    tells(&document, "no job has them: \"blue\"");
    assert_eq!((warnings(&document).len(), document.units().ticks_per_unit()), (0, 2));

    let (skipping, unread) = (options().skip_unused_families(true), matrix.replace("9.25", "?"));
    assert_eq!(
        line_outline(&beside(skipping, JOBS, CHANGEOVERS, unread.as_bytes()).unwrap()),
        BOTH
    );
    let error = beside(options(), "job,M1\na,1\n", CHANGEOVERS, matrix.as_bytes()).unwrap_err();
    assert!(error.to_string().contains("no job has a family"), "{error}");
}

#[test]
fn a_mistyped_family_gets_a_warning() {
    let list = b"from,to,time\nred,white,1\nwhite,red,2\n";
    let document = beside(options(), &JOBS.replace("white", "Whte"), CHANGEOVERS, list).unwrap();
    warns(&document, &["no changeover names \"Whte\""]);
    is_sure(&beside(options(), &JOBS.replace("white", "red"), CHANGEOVERS, list).unwrap());
    let document = gives(CHANGEOVERS, "from,to,time\nred,whte,1\nwhite,red,2\n", "white>red 2");
    warns(&document, &["\"whte\" are skipped", "may stand for \"white\""]);
}
