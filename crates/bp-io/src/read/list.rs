//! A bare list of sizes, separated by line ends, spaces, commas or semicolons.

use bp_job::Part;
use bp_job::internal::{Draft, NumberError, NumberReader, Parts, excerpt};

use super::benchmark::content_lines;
use super::marks::{LonePoint, Numbers, read_settled};
use crate::{DecimalMark, JobOptions, Measure, ReadError};

/// How many lines, and numbers of a line, are looked at to tell the layout.
const SAMPLE: usize = 1000;

/// Whether the text starts as a list does: with a number.
pub(super) fn detect(text: &str) -> bool {
    let first = content_lines(text).next().unwrap_or_default();
    first.trim_start_matches(['~', '-', '+', '.', ' ']).starts_with(char::is_numeric)
}

pub(super) fn read(text: &str, stem: &str, options: &JobOptions) -> Result<Draft, ReadError> {
    let mut list = List { text, commas_separate: commas_separate(text, options.decimal)? };
    if options.format.is_none() {
        list.refuse_other_layouts(options)?;
    }
    let mut draft = Draft::new(stem);
    let lone_point = if list.commas_separate { LonePoint::Decimal } else { LonePoint::ByCompany };
    draft.parts = read_settled(&mut list, options.decimal, lone_point, &mut draft.notes)?;
    Ok(draft)
}

struct List<'a> {
    text: &'a str,
    commas_separate: bool,
}

impl<'a> List<'a> {
    fn sizes_in(&self, line: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        let commas = self.commas_separate;
        let line = line.split_once('#').map_or(line, |(before, _)| before);
        line.split(move |c| c == ';' || c == '\t' || (commas && c == ',')).flat_map(sizes_in_field)
    }

    fn sizes(&self) -> impl Iterator<Item = &'a str> {
        content_lines(self.text).flat_map(|line| {
            // Long lists have one whole number a line, and splitting would double their time.
            let whole = line.bytes().all(|byte| byte.is_ascii_digit());
            let split = (!whole).then(|| self.sizes_in(line));
            whole.then_some(line).into_iter().chain(split.into_iter().flatten())
        })
    }

    /// Whether the lone numbers above some pairs are settings, rather than sizes of a wrapped list:
    /// one is the stock or the number of pairs, or the pairs look like sizes and quantities.
    fn opens_table(&self, lone: usize, options: &JobOptions) -> bool {
        const MIN_COUNTED: usize = 8;
        let value = |size: &str| size.parse::<Measure>().map_or(0.0, Measure::to_f64);
        let values: Vec<f64> = self.sizes().take(SAMPLE).map(value).collect();
        let (settings, pairs) = values.split_at(lone.min(values.len()));
        let count = pairs.len() / 2;
        let is_setting = |&number: &f64| {
            options.stock.iter().any(|stock| stock.width.to_f64() == number)
                || (count >= MIN_COUNTED && number == count as f64)
        };
        let are_counted = |size: usize| {
            let is_far_above = |pair: &&[f64]| pair[size] > 12.0_f64.max(3.0 * pair[1 - size]);
            let has_fraction = |at: usize| pairs.chunks_exact(2).any(|it| it[at].fract() != 0.0);
            let mostly = pairs.chunks_exact(2).filter(is_far_above).count() * 4 >= count * 3;
            !has_fraction(1 - size) && (mostly || has_fraction(size))
        };
        settings.iter().any(is_setting) || are_counted(0) || are_counted(1)
    }

    /// Refuses what would pass for a list, but more likely means something else.
    fn refuse_other_layouts(&self, options: &JobOptions) -> Result<(), ReadError> {
        let lines = || content_lines(self.text).take(SAMPLE);
        let width = |line: &&'a str| self.sizes_in(line).take(3).count();
        let Some(first) = lines().find(|line| width(line) > 1) else { return Ok(()) };
        let spaced_thousands = |line: &str| {
            let mut groups = line.split(['.', ',']).next().unwrap_or(line).split(' ');
            let digits = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count();
            groups.next().is_some_and(|lead| lead.len() < 3 && digits(lead) == lead.len())
                && line.contains(' ')
                && groups.all(|group| matches!(digits(group), 0 | 3))
        };
        let opening = lines().take_while(|line| width(line) == 1).count();
        let are_pairs = lines().skip(opening).all(|line| width(&line) == 2)
            && (opening == 0
                || (lines().count() > opening + opening.max(2)
                    && self.opens_table(opening, options)));
        let cause = if lines().nth(1).is_none() {
            return Ok(());
        } else if lines().filter(|line| width(line) > 1).all(spaced_thousands) {
            "may be one number or several; remove the spaces from the numbers"
        } else if are_pairs {
            "and every other line hold two numbers; add a header such as `size,quantity` or \
             `width,height`"
        } else {
            return Ok(());
        };
        let fix = "or give --input-format list if each is a size";
        Err(ReadError::new(format!("`{}` {cause}, {fix}", excerpt(first))).at(self.text, first))
    }
}

impl Numbers for List<'_> {
    type Output = Parts;

    fn read(&mut self, numbers: &mut NumberReader) -> Result<Parts, ReadError> {
        let mut parts = Parts::default();
        let mut rest = self.text;
        while let Some((size, after)) = whole_line(rest) {
            parts.push_whole(size).map_err(|error| error.at(self.text, rest))?;
            rest = after;
        }
        for size in (List { text: rest, ..*self }).sizes() {
            let pushed =
                numbers.measure(size).and_then(|size| parts.push(Part::new(size, None, 1)));
            pushed.map_err(|error| error.at(self.text, size))?;
        }
        Ok(parts)
    }

    fn survey(&mut self, see: &mut dyn FnMut(&str)) -> Result<(), ReadError> {
        self.sizes().for_each(see);
        Ok(())
    }
}

/// The first line, if it is a short whole number and nothing else, and the text after it.
fn whole_line(text: &str) -> Option<(u64, &str)> {
    let (mut number, mut digits) = (0, 0);
    for digit in text.bytes().take(12).take_while(u8::is_ascii_digit) {
        (number, digits) = (10 * number + u64::from(digit - b'0'), digits + 1);
    }
    match text.as_bytes()[digits..] {
        [b'\n', ..] if digits > 0 => Some((number, &text[digits + 1..])),
        [b'\r', b'\n', ..] if digits > 0 => Some((number, &text[digits + 2..])),
        _ => None,
    }
}

/// Splits at spaces, but keeps `716 mm`, `23 1/2` and `1' 11"` together.
fn sizes_in_field(field: &str) -> impl Iterator<Item = &str> {
    let first_word = |text: &str| text.find(' ').unwrap_or(text.len());
    let mut rest = field.trim();
    std::iter::from_fn(move || {
        let mut end = first_word(rest);
        loop {
            let (size, after) = (&rest[..end], rest[end..].trim_start_matches(' '));
            let next = &after[..first_word(after)];
            let ends_in_digit = size.ends_with(|c: char| c.is_ascii_digit());
            let continues = size == "~"
                || (size.ends_with(['\'', '′'])
                    && next.contains(|c: char| c.is_ascii_digit())
                    && !next.contains(['\'', '′']))
                || (ends_in_digit && next.contains('/') && !size.contains(['/', '.', ',']))
                || (size.ends_with(char::is_numeric)
                    && next.starts_with(|c: char| !c.is_ascii_digit() && !"~-+.,".contains(c)));
            if !continues || next.is_empty() || end > SAMPLE {
                rest = after;
                return Some(size).filter(|size| !size.is_empty());
            }
            end = rest.len() - after.len() + next.len();
        }
    })
}

/// Whether the commas stand between numbers, rather than inside them.
fn commas_separate(text: &str, mark: Option<DecimalMark>) -> Result<bool, ReadError> {
    let inside = List { text, commas_separate: false };
    let sample: Vec<&str> = inside.sizes().take(SAMPLE).collect();
    let no_number = |word: &&str| {
        let parsed = NumberReader::default().parse(word);
        word.ends_with(',') || !matches!(parsed, Ok(_) | Err(NumberError::Ambiguous(_)))
    };
    if sample.iter().filter(|word| word.contains(',')).any(no_number) {
        return Ok(true);
    }
    // `1200,3` on every line may as well be a size and a quantity; `0,5` and `7,5 mm` may not.
    let two_numbers = |word: &&str| {
        let whole = |part: &str| !part.starts_with('0') && part.parse::<u64>().is_ok();
        word.contains(',') && word.split(',').all(whole)
    };
    let one_a_line = content_lines(text).take(SAMPLE).count() == sample.len();
    match (sample.first(), mark) {
        (Some(only), _) if sample.len() == 1 && only.matches(',').count() > 1 => {
            Ok(two_numbers(only))
        }
        (Some(first), None) if one_a_line && sample.iter().all(two_numbers) => {
            let cause = format!(
                "`{}` is ambiguous: its comma may be part of a number or stand between two; give \
                 --decimal comma, or add a header such as `size,quantity`",
                excerpt(first)
            );
            Err(ReadError::new(cause).at(text, first))
        }
        (_, Some(DecimalMark::Point)) => {
            let decimal_comma = |word: &&str| word.split(',').skip(1).any(|group| group.len() < 3);
            Ok(sample.iter().any(decimal_comma))
        }
        _ => Ok(false),
    }
}
