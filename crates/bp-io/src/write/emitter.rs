//! JSON and RON, which differ here only in punctuation.
//!
//! Written by hand, because serde has no exact decimals and a plan can be too large to copy.

use std::fmt::Display;
use std::io::{self, Write};

use bp_job::internal::{Extent, Ratio, ScaledJob, is_control};

use super::batches::write_batches;
use crate::read::tree::Syntax;

/// The elements of a long list that one thread writes at a time.
const BATCH: usize = 2048;

/// Writes records whose lengths are in the unit of one job.
pub(super) struct Emitter<'a, W> {
    out: &'a mut W,
    pub(super) syntax: Syntax,
    pub(super) job: &'a ScaledJob,
    /// Whether the next field or element needs no comma before it.
    first: bool,
}

impl<'a, W: Write> Emitter<'a, W> {
    /// Writes one record as one line.
    pub(super) fn line(
        out: &'a mut W,
        syntax: Syntax,
        job: &'a ScaledJob,
        fields: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut emitter = Self { out, syntax, job, first: true };
        emitter.record(fields)?;
        writeln!(emitter.out)
    }

    // These are inlined so that the names are copied as constants: a long plan is little else.
    #[inline(always)]
    pub(super) fn extent(&mut self, name_in_1d: &str, (width, height): Extent) -> io::Result<()> {
        let Some(height) = height else { return self.length(name_in_1d, width) };
        self.length("width", width)?;
        self.length("height", height)
    }

    #[inline(always)]
    pub(super) fn length(&mut self, name: &str, ticks: impl Into<u128>) -> io::Result<()> {
        self.key(name)?;
        self.ticks(ticks.into())
    }

    #[inline(always)]
    pub(super) fn whole(&mut self, name: &str, number: u64) -> io::Result<()> {
        self.key(name)?;
        self.digits(number)
    }

    #[inline(always)]
    fn key(&mut self, name: &str) -> io::Result<()> {
        self.comma()?;
        if self.syntax == Syntax::Json {
            self.out.write_all(b"\"")?;
            self.out.write_all(name.as_bytes())?;
            self.out.write_all(b"\":")
        } else {
            self.bare_key(name)
        }
    }

    fn bare_key(&mut self, name: &str) -> io::Result<()> {
        self.out.write_all(name.as_bytes())?;
        self.out.write_all(b":")
    }

    #[inline]
    fn comma(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.first) { Ok(()) } else { self.out.write_all(b",") }
    }

    fn ticks(&mut self, ticks: u128) -> io::Result<()> {
        match u64::try_from(ticks) {
            Ok(whole) if self.job.scale.tick == Ratio::ONE => self.digits(whole),
            _ => write!(self.out, "{}", self.job.scale.decimal(ticks)),
        }
    }

    fn digits(&mut self, number: u64) -> io::Result<()> {
        match u8::try_from(number) {
            Ok(digit @ ..10) => self.out.write_all(&[b'0' + digit]),
            _ => self.out.write_all(itoa::Buffer::new().format(number).as_bytes()),
        }
    }

    pub(super) fn field(&mut self, name: &str, value: impl Display) -> io::Result<()> {
        self.key(name)?;
        write!(self.out, "{value}")
    }

    #[inline(always)]
    pub(super) fn text(&mut self, name: &str, text: &str) -> io::Result<()> {
        self.key(name)?;
        self.quoted(text)
    }

    pub(super) fn texts(
        &mut self,
        name: &str,
        mut texts: impl Iterator<Item = impl AsRef<str>>,
    ) -> io::Result<()> {
        self.key(name)?;
        self.enclosed(*b"[]", |list| {
            texts.try_for_each(|text| list.comma().and_then(|()| list.quoted(text.as_ref())))
        })
    }

    /// A field whose value is a record.
    pub(super) fn nested(
        &mut self,
        name: &str,
        fields: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(name)?;
        self.record(fields)
    }

    /// A field whose value gives a name of the user's to each of some values.
    pub(super) fn map<'n, T>(
        &mut self,
        name: &str,
        mut entries: impl Iterator<Item = (&'n str, T)>,
        value: impl Fn(T) -> String,
    ) -> io::Result<()> {
        self.key(name)?;
        self.enclosed(*b"{}", |map| {
            entries.try_for_each(|(name, entry)| {
                map.comma().and_then(|()| map.quoted(name))?;
                write!(map.out, ":{}", value(entry))
            })
        })
    }

    /// Escapes every control code, also those that the syntax would allow.
    fn quoted(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return self.out.write_all(b"\"\"");
        }
        self.out.write_all(b"\"")?;
        let mut written = 0;
        for (position, character) in text.char_indices() {
            let code = u32::from(character);
            let escape = match (character, self.syntax) {
                ('"' | '\\', _) => format!("\\{character}"),
                _ if !is_control(character) => continue,
                (_, Syntax::Json) => format!("\\u{code:04x}"),
                (_, Syntax::Ron) => format!("\\u{{{code:x}}}"),
            };
            write!(self.out, "{}{escape}", &text[written..position])?;
            written = position + character.len_utf8();
        }
        self.out.write_all(&text.as_bytes()[written..])?;
        self.out.write_all(b"\"")
    }

    #[inline]
    fn record(&mut self, fields: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        self.enclosed(if self.syntax == Syntax::Json { *b"{}" } else { *b"()" }, fields)
    }

    pub(super) fn list<T>(
        &mut self,
        name: &str,
        mut elements: impl Iterator<Item = T>,
        fields: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(name)?;
        self.enclosed(*b"[]", |list| {
            elements.try_for_each(|element| {
                list.comma()?;
                list.record(|record| fields(record, element))
            })
        })
    }

    /// Like [`list`](Self::list), for `count` elements that `from` gives from any index on.
    pub(super) fn long_list<T, I: Iterator<Item = T>>(
        &mut self,
        name: &str,
        (count, from): (usize, impl Fn(usize) -> I + Sync),
        fields: impl Fn(&mut Emitter<'_, Vec<u8>>, T) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let (syntax, job) = (self.syntax, self.job);
        let batch = |number: usize, out: &mut Vec<u8>| {
            let mut batch = Emitter { out, syntax, job, first: number == 0 };
            from(number * BATCH).take(BATCH).try_for_each(|element| {
                batch.comma()?;
                batch.record(|record| fields(record, element))
            })
        };
        self.key(name)?;
        self.enclosed(*b"[]", |list| write_batches(list.out, count.div_ceil(BATCH), batch))
    }

    #[inline]
    fn enclosed(
        &mut self,
        [open, close]: [u8; 2],
        inside: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.out.write_all(&[open])?;
        self.first = true;
        inside(self)?;
        self.first = false;
        self.out.write_all(&[close])
    }
}
