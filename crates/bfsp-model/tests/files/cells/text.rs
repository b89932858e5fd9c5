//! Cells and encodings as programs print them.

use crate::support::*;

#[test]
fn durations_may_count_days_or_be_iso() {
    let cases = [
        ("0 days 01:30:00", "90"),
        ("2 days 00:00:30.000000000", "2880.5"),
        ("-1 days +22:00:00", "-120"),
        ("-1 days -02:00:00", "-1560"),
        ("1 day, 2:00:00", "1560"),
        ("1d 02:00", "1560"),
        ("P0DT1H30M0S", "90"),
    ];
    for (due, minutes) in cases {
        let table = format!("job;Cut;due\nbig frame;0 days 00:05:00;{due}\n");
        reads(table, &format!("Cut | big frame 5 due {minutes}"));
    }
    reads("job,Cut\nP10D,5\n", "Cut | P10D 5");
}

#[test]
fn spaces_inside_cells_do_not_outvote_the_delimiter() {
    let table = "job,Cut,Weld\nlot 1 a,0 sols 1 h 30 m,0 sols 2 h 10 m\nlot 2 a,5,0 sols 1 h 5 m\n";
    refuses(table, &["line 2", "\"0 sols 1 h 30 m\" is not a time"]);
    reads("job Cut Weld\na 1,5 2,5\nb 3,5 4,5\n", "Cut Weld | a 1.5 2.5 | b 3.5 4.5");
}

#[test]
fn a_time_of_day_may_have_a_point_or_an_h() {
    let table = "job;Cut [h];due\na;1;02.03.2026 14.30\nb;1;2 mars 2026 9h15\n";
    reads_with(options().start("2026-03-02"), table, "Cut | a 1 due 14.5 | b 1 due 9.25");
}

#[test]
fn encodings_go_by_their_usual_names() {
    let cases: [(&str, &[u8], &str); 6] = [
        ("cp932 MS932 shift-jis shiftjis 932", b"\x96\xe5", "門"),
        ("cp850 IBM850 cp437 oem-858", b"T\x81r", "Tür"),
        ("macroman mac_roman MacRoman cp10000", b"T\x9fr", "Tür"),
        ("cp852", b"\x9d\xa2d\xab", "Łódź"),
        ("latin_1 iso8859_15 latin9 1252", b"T\xfcr", "Tür"),
        ("utf_8_sig cp65001", b"T\xc3\xbcr", "Tür"),
    ];
    for (labels, bytes, name) in cases {
        let table = [b"job,Cut\n", bytes, b",5\n"].concat();
        for label in labels.split(' ') {
            reads_with(options().encoding(label), &table, &format!("Cut | {name} 5"));
        }
    }
    refuses_with(options().encoding("cp9999"), "job,Cut\na,5\n", &["\"cp9999\" is unknown"]);
}
