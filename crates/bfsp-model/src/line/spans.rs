//! Sets of moments, as lists of intervals.

use std::ops::Range;

use crate::Time;

/// The union of the intervals, as intervals that are apart and ascending.
pub fn merged(mut intervals: Vec<Range<Time>>) -> Vec<Range<Time>> {
    intervals.retain(|interval| !interval.is_empty());
    intervals.sort_unstable_by_key(|interval| interval.start);
    intervals.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    intervals
}

/// What is left of each span outside the holes, which must be apart and ascending.
pub fn outside(spans: &[Range<Time>], holes: &[Range<Time>]) -> Vec<Range<Time>> {
    let mut left = Vec::new();
    for &Range { mut start, end } in spans {
        let later = &holes[holes.partition_point(|hole| hole.end <= start)..];
        for hole in later.iter().take_while(|hole| hole.start < end) {
            left.push(start..hole.start);
            start = hole.end;
        }
        left.push(start..end);
    }
    left.retain(|span| !span.is_empty());
    left
}
