use std::io::Read;

use bfsp_model::limits::{MAX_FILE_BYTES, MAX_JOBS, MAX_MACHINES};

use crate::support::*;

#[test]
fn a_size_line_is_checked_before_anything_is_allocated() {
    refuses("4000000000 5\n1 2 3\n", &["line 1", "limit is 100000"]);
    refuses("5 2000\n1 2 3\n", &["line 1", "limit is 1000"]);
    refuses("100000 1000\n1 2 3\n", &["promises 100000 jobs", "3 follow"]);
    refuses("100000 1000\n", &["0 follow"]);
}

#[test]
fn a_table_may_reach_the_limits_but_not_pass_them() {
    let wide = |machines: usize| {
        let names: String = (1..=machines).map(|number| format!(",M{number}")).collect();
        format!("job{names}\na{}\n", ",1".repeat(machines))
    };
    assert_eq!(read(wide(MAX_MACHINES)).instance().machine_count(), MAX_MACHINES);
    refuses(wide(MAX_MACHINES + 1), &["limit is 1000"]);
    let long = |jobs: usize| format!("M1,M2\n{}", "1,2\n".repeat(jobs));
    assert_eq!(read(long(MAX_JOBS)).instance().job_count(), MAX_JOBS);
    refuses(long(2 * MAX_JOBS), &["line 110000", "limit of 100000"]);
}

#[test]
fn totals_that_could_overflow_are_refused() {
    refuses("job,M1\na,900000000000000000\nb,900000000000000000\n", &["so large"]);
    refuses("job,M1\na,0.000001\nb,900000000000000000\n", &["line 3", "too large"]);
}

#[test]
fn an_endless_stream_is_cut_off() {
    let mut stream = std::io::repeat(b'1').take(2 * MAX_FILE_BYTES);
    let error = options().read_stream(&mut stream, "input").unwrap_err();
    assert!(error.to_string().contains("limit of 256 MB"), "{error}");
    assert_eq!(stream.limit(), MAX_FILE_BYTES - 1);
}
