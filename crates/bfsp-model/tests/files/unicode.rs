//! A name is the same in composed and in decomposed Unicode, and stays as it was written.

use bfsp_model::Sequence;

use crate::support::*;
use crate::workbooks::{sheet, xlsx};

/// Latin, Greek, Cyrillic, Japanese and Korean.
const FORMS: [(&str, &str); 5] = [
    ("T\u{fc}r", "Tu\u{308}r"),
    ("\u{3ac}μμος", "α\u{301}μμος"),
    ("мо\u{439}ка", "мои\u{306}ка"),
    ("\u{30d7}レス", "フ\u{309a}レス"),
    ("\u{d55c}", "\u{1112}\u{1161}\u{11ab}"),
];

fn forms() -> impl Iterator<Item = (&'static str, &'static str)> {
    FORMS.into_iter().flat_map(|(composed, split)| [(composed, split), (split, composed)])
}

#[test]
fn the_rows_of_operations_may_mix_the_forms() {
    for (one, other) in forms() {
        let machines = format!("job,machine,time\na,{one},1\na,Cut,2\nb,Cut,4\nb,{other},3");
        let line = options().machine_columns([other, "Cut"]);
        reads_with(line, machines, &format!("{one} Cut | a 1 2 | b 3 4"));
        let jobs = format!("job,machine,time,family\n{one},Cut,1,{one}\n{other},Weld,2,{other}");
        reads_with(options().family_column("family"), jobs, &format!("Cut Weld | {one} 1 2"));
    }
}

#[test]
fn a_name_in_both_forms_is_repeated() {
    for (one, other) in forms() {
        refuses(format!("job,M1\n{one},1\n{other},2"), &["line 3", "repeated"]);
        refuses(format!("job,{one},{other}\na,1,2"), &["two machines"]);
    }
}

#[test]
fn options_sequences_and_other_sheets_find_either_form() {
    for (one, other) in forms() {
        let jobs = format!("job,{one},Cut,family\na,1,2,{one}\n{one},3,4,{other}");
        let changeovers = format!("machine,from,to,time\n{other},,{other},7");
        let file = xlsx([sheet(one, &jobs), sheet("Changeovers", &changeovers)]);
        let named = options().sheet(other).machine_columns(["Cut", other]).frozen([other]);
        let document = reads_with(named, file, &format!("Cut {one} | a 2 1 | {one} 4 3"));
        tells(&document, "1 family and 1 changeover");
        assert!(document.notes().is_empty(), "{:?}", document.notices());
        assert_eq!(Sequence::from_names(document.instance(), [other, "a"]).unwrap().jobs(), [1, 0]);
    }
}

#[test]
fn json_keeps_jobs_in_both_forms_apart_but_not_families() {
    let (one, other) = FORMS[0];
    let job = |name| format!(r#"{{"name": "{name}", "times": [1], "family": "{name}"}}"#);
    let document = read(format!(r#"{{"version": 2, "jobs": [{}, {}]}}"#, job(one), job(other)));
    let shop = document.instance();
    assert_eq!(Sequence::from_names(shop, [other, one]).unwrap().jobs(), [1, 0]);
    assert_eq!(shop.family(0), shop.family(1));
}
