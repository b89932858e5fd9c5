//! Families, quantities, and the parts that an option lists.

use bfsp_model::files::Format;

use super::*;

#[test]
fn families_quantities_and_setup_times_have_no_effect_until_asked_for() {
    let table =
        "job,Cut,Weld,Family,Qty,Setup time,due\nframe,5,3,red,2,1,12\ndoor,2,6,white,3,4,10\n";
    let document = reads(table, SHOP);
    assert_eq!(document.instance().family(0), None);
    tells(&document, "\"Family\" is ignored, as there are no changeovers");
    tells(&document, "ReadOptions::per_unit");
    warns(&document, &["\"Setup time\" is left out", "ReadOptions::changeovers"]);
    assert!(
        str::from_utf8(&document.to_bytes(Format::Json).unwrap())
            .unwrap()
            .contains("\"version\": 1")
    );
    tells(&reads("job,Cut,Familie\na,1,2\n", "Cut Familie | a 1 2"), "taken as a machine");
}

#[test]
fn families_are_found_in_every_shape() {
    let tables = [
        "job,Cut,Produktfamilie\na,1,Red\nb,2,white\nc,3,red \n",
        "machine,a,b,c\nCut,1,2,3\nfamily,Red,white,RED\n",
        "job,machine,time,family\na,Cut,1,Red\nb,Cut,2,white\nc,Cut,3,Red\n",
        r#"{"jobs": [{"times": [1], "family": "Red"}, {"times": [2], "family": "white"}, {"times": [3], "family": "Red"}]}"#,
    ];
    for table in tables {
        let document = beside(options(), table, CHANGEOVERS, b"from,to,time\nwhite,red,4").unwrap();
        assert_eq!(document.instance().changeover_time(0, Some(1), 2), 4, "{table}");
    }
    let named = read_with(options().family_column("colour"), "job,Cut,Colour\na,1,red\nb,2,\n");
    assert_eq!([0, 1].map(|job| named.instance().family(job)), [Some("red"), None]);
}

#[test]
fn times_per_unit_are_multiplied_exactly() {
    let per_unit = || options().per_unit(true);
    let table =
        "job;Cut [min/pc];Weld (s per piece);Menge;due [s]\na;0,1;3;20 Stk;9\nb;1;0,5;3;8\n";
    reads_with(per_unit(), table, "Cut Weld | a 120 60 due 9 | b 180 1.5 due 8");
    reads_with(options().quantity_column("n2"), "job,Cut,n2\na,2,2.5\n", "Cut | a 5");
    reads_with(per_unit(), "job,machine,time,qty\na,Cut,2,3\na,Weld,1,\n", "Cut Weld | a 6 3");
    reads_with(
        per_unit(),
        r#"{"jobs": [{"times": [2], "due": 1, "quantity": 4}]}"#,
        "M1 | J1 8 due 1",
    );
    refuses_with(per_unit(), "job,Cut\na,1\n", &["no column holds quantities"]);
    refuses_with(per_unit(), "job,Cut,qty\na,1,2\nb,1,\n", &["line 3, column C", "empty"]);
    refuses_with(per_unit(), "job,Cut,qty\na,1,-2\n", &["line 2, column C", "negative"]);
    refuses_with(per_unit(), r#"{"jobs": [{"times": [2], "quantity": -1}]}"#, &["negative"]);
    refuses_with(per_unit(), "1 3\n1 2 3\n", &["no quantities"]);
}

#[test]
fn options_list_buffers_and_frozen_jobs_for_any_format() {
    let line = || options().buffers(["2", "Unlimited"]).frozen(["j2"]);
    let json = r#"{"jobs": [{"times": [1, 2, 3]}, {"times": [4, 5, 6]}]}"#;
    for file in ["job,M1,M2,M3\nJ1,1,2,3\nJ2,4,5,6\n", "2 3\n1 2 3\n4 5 6\n", json] {
        let document = read_with(line(), file);
        assert_eq!(line_outline(&document), "buffer 2, buffer unlimited, frozen J2");
        tells(&document, "buffers 2, unlimited; frozen J2");
    }
    refuses_with(options().buffers(["1", "2"]), JOBS, &["buffers: 2 are given", "number 1"]);
    refuses_with(options().buffers(["-1"]), JOBS, &["\"-1\" is neither", "ReadOptions::buffers"]);
    refuses_with(options().frozen(["d"]), JOBS, &["no job is named \"d\"", "ReadOptions::frozen"]);
    refuses_with(options().frozen(["a", "A"]), JOBS, &["\"a\" stands twice"]);
}

#[test]
fn a_moment_is_read_in_ticks_that_hold_it() {
    let moment = |text| {
        let (document, ticks) = read_with(options().start(START), JOBS).with_moment(text, None)?;
        Ok::<_, String>((ticks, document.instance().times(0)[0]))
    };
    assert_eq!(moment("2026-03-03 06:00"), Ok((24, 1)));
    assert_eq!(moment("2026-03-02T06:20"), Ok((1, 3)));
    assert_eq!(moment("2.5"), Ok((5, 2)));
    assert_eq!(moment("90 min"), Ok((3, 2)));
    assert_eq!(moment("14:30"), Ok((17, 2)));
    assert_eq!(moment("26:00"), Ok((26, 1)));
    assert!(moment("04/03/2026").unwrap_err().contains("no clear date"));
    assert!(moment("soon").unwrap_err().contains("\"soon\""));
    assert!(read(JOBS).with_moment("2026-03-03", None).unwrap_err().contains("no start"));
}
