//! One instance's size and the numbers that follow it.

use std::iter::Peekable;

use crate::files::message::{ReadError, ReadResult, quoted};
use crate::files::values::{Number, folded, trim};
use crate::limits::{MAX_CHANGEOVER_CELLS, MAX_FAMILIES, MAX_JOBS, MAX_MACHINES};
use crate::{InstanceError, LineFault};

/// A line of the file, trimmed, with its number from 1.
#[derive(Clone, Copy)]
pub struct TextLine<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// The lines that are not blank.
pub type TextLines<'a> = Peekable<Box<dyn Iterator<Item = TextLine<'a>> + 'a>>;

pub fn lines(text: &str) -> TextLines<'_> {
    let lines = (1..).zip(text.lines()).map(|(number, text)| TextLine { number, text: trim(text) });
    (Box::new(lines.filter(|line| !line.text.is_empty())) as Box<dyn Iterator<Item = _>>).peekable()
}

impl<'a> TextLine<'a> {
    /// The words without any numbers that follow them, as in `Due dates: 12 10`.
    pub fn label(&self) -> &'a str {
        let is_number = |word: &str| word.is_empty() || word.parse::<i64>().is_ok();
        let numbers = self.text.rsplit([' ', '\t']).take_while(|word| is_number(word));
        let length: usize = numbers.map(|word| word.len() + 1).sum();
        &self.text[..self.text.len().saturating_sub(length)]
    }

    pub fn is_comment(&self) -> bool {
        self.text.starts_with('#')
    }

    pub fn error(&self, cause: impl ToString) -> ReadError {
        ReadError::on_line(self.number, cause)
    }

    /// Whether this is meant as data, even if a word has slipped in.
    pub fn is_data(&self) -> bool {
        let mut words = self.text.split_whitespace();
        !self.is_comment()
            && (words.next().is_some_and(is_numeric)
                || (words.clone().nth(1).is_some() && words.all(is_numeric)))
    }

    pub fn numbers(self) -> impl Iterator<Item = ReadResult<i64>> {
        let data = self.text.split('#').next().unwrap_or_default();
        data.split_whitespace().map(move |word| {
            let spelled = || Number::parse_with_point(word)?.value.to_whole();
            word.parse().ok().or_else(spelled).ok_or_else(|| {
                self.error(format!("{} is not a whole number of at most 18 digits", quoted(word)))
            })
        })
    }
}

pub fn is_numeric(text: &str) -> bool {
    let is_number = |word: &str| Number::parse_with_point(word).is_some();
    !text.starts_with('#')
        && text.split_whitespace().take_while(|word| !word.starts_with('#')).all(is_number)
}

pub fn is_taillard_header(text: &str) -> bool {
    let words = folded(text);
    words.contains("of jobs") && words.contains("of machines")
}

/// The name in a line such as `instance car1`.
pub fn instance_name(text: &str) -> Option<&str> {
    let (word, name) = text.split_once(' ')?;
    Some(name.trim()).filter(|name| word.eq_ignore_ascii_case("instance") && !name.contains(' '))
}

#[derive(Default)]
pub struct Block<'a> {
    pub name: Option<&'a str>,
    pub size_line: usize,
    pub jobs: usize,
    pub machines: usize,
    /// Whether Taillard's words stand above, which promise a row for each machine.
    pub is_taillard: bool,
    /// Whether the numbers of jobs and machines have a line each.
    pub has_split_size: bool,
    /// Whether a row for each job is followed by a row with a number for each job.
    pub may_have_setups: bool,
    /// What follows the size on its line, such as Taillard's seed and bounds.
    pub after_size: Vec<i64>,
    pub numbers: Vec<i64>,
    /// Each line's number, and how many numbers have come by its end.
    pub line_ends: Vec<(usize, usize)>,
}

impl<'a> Block<'a> {
    /// Skips prose, and reads up to the next line of words.
    pub fn next(lines: &mut TextLines<'a>) -> ReadResult<Option<Self>> {
        let mut block = Self::default();
        while let Some(line) = lines.next_if(|line| !is_numeric(line.text)) {
            block.is_taillard = is_taillard_header(line.text);
            block.name = instance_name(line.text).or(block.name);
        }
        let Some(first) = lines.next() else { return Ok(None) };
        let mut size = first.numbers().take(7).collect::<ReadResult<Vec<_>>>()?;
        (block.size_line, block.has_split_size) = (first.number, size.len() == 1);
        if let Some(second) = lines.next_if(|_| block.has_split_size) {
            size.extend(second.numbers().take(7).collect::<ReadResult<Vec<_>>>()?);
        }
        let ([jobs, machines, ..], ..=6) = (&size[..], size.len()) else {
            return Err(
                first.error("the numbers of jobs and machines should stand here, such as \"20 5\"")
            );
        };
        (block.jobs, block.machines) =
            checked_size(*jobs, *machines).map_err(|it| first.error(it))?;
        block.after_size = size[2..].to_vec();
        lines.next_if(|line| !line.is_data() && folded(line.text).contains("time"));
        block.read_numbers(lines).map(|()| Some(block))
    }

    fn read_numbers(&mut self, lines: &mut TextLines) -> ReadResult<()> {
        let Self { jobs, machines, size_line, ref mut numbers, .. } = *self;
        let (cells, mut previous_width) = (jobs * machines, 0);
        // Only the layout with setup times has more numbers than this.
        let mut most = 2 * cells + 4 * jobs + 1;
        while let Some(&line) = lines.peek().filter(|line| line.is_data() || line.is_comment()) {
            // After a complete matrix, a comment or a line of two numbers begins the next instance.
            let is_complete = numbers.len() == cells || numbers.len() == 2 * cells;
            let is_size = line.text.split_whitespace().take(3).count() == 2 && previous_width > 2;
            // After a size on two lines, it is rather a row of the setup times of two jobs.
            let is_size = is_size && !(self.has_split_size && jobs == 2);
            let is_labelled = line.label().ends_with(':');
            if is_complete && (line.is_comment() || is_size || is_labelled) {
                break;
            }
            let before = numbers.len();
            let has_job_rows = before == cells && self.line_ends.len() == jobs;
            if has_job_rows && line.numbers().count() == jobs {
                self.may_have_setups = true;
                most = most.max(cells + jobs * cells);
            }
            if self.may_have_setups && before > 2 * cells + 4 * jobs {
                check_setups(jobs, machines).map_err(|cause| line.error(cause))?;
            }
            for number in line.numbers() {
                if numbers.len() == most {
                    let size = format!("{jobs} jobs and {machines} machines of line {size_line}");
                    return Err(
                        line.error(format!("there are more numbers than the {size} can have"))
                    );
                }
                numbers.push(number?);
            }
            if numbers.len() > before {
                previous_width = numbers.len() - before;
                self.line_ends.push((line.number, numbers.len()));
            }
            lines.next();
        }
        Ok(())
    }

    pub fn last_line(&self) -> usize {
        self.line_ends.last().map_or(self.size_line, |&(line, _)| line)
    }

    /// An error on the line of the number with this index.
    pub fn error(&self, index: usize, cause: impl ToString) -> ReadError {
        let position = self.line_ends.partition_point(|&(_, end)| end <= index);
        let line = self.line_ends.get(position).map_or(self.last_line(), |&(line, _)| line);
        ReadError::on_line(line, cause)
    }

    /// Whether, after `skipped` numbers, a line ends at every `width`-th.
    pub fn has_rows(&self, skipped: usize, width: usize) -> bool {
        let ends = self.line_ends.iter().filter_map(|&(_, end)| end.checked_sub(skipped));
        let rows = ends.filter(|&end| end > 0 && end % width == 0).count();
        rows * width + skipped == self.numbers.len()
    }
}

/// Refuses matrices that are past the limits before they take memory.
pub fn check_setups(jobs: usize, machines: usize) -> Result<(), String> {
    if jobs > MAX_FAMILIES || jobs * jobs * machines > MAX_CHANGEOVER_CELLS {
        let fault = LineFault::TooManyFamilies { families: jobs, machines };
        return Err(format!("changeovers: {fault}"));
    }
    Ok(())
}

fn checked_size(jobs: i64, machines: i64) -> Result<(usize, usize), InstanceError> {
    match (usize::try_from(jobs).unwrap_or(0), usize::try_from(machines).unwrap_or(0)) {
        (0, _) => Err(InstanceError::NoJobs),
        (_, 0) => Err(InstanceError::NoMachines),
        (jobs, _) if jobs > MAX_JOBS => Err(InstanceError::TooManyJobs(jobs)),
        (_, machines) if machines > MAX_MACHINES => Err(InstanceError::TooManyMachines(machines)),
        size => Ok(size),
    }
}
