//! The bridge from the two parsers to the text of each child of a value.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, MapAccess, SeqAccess, Visitor};

use crate::ReadError;
use crate::limits::MAX_NESTING;

/// Takes the name, if any, and the text of a child.
pub(super) type Child<'a, 'f> = &'f mut dyn FnMut(Option<Cow<'a, str>>, &'a str) -> bool;

pub(super) fn refuse_deep_nesting(document: &str) -> Result<(), ReadError> {
    let (bytes, mut index, mut depth) = (document.as_bytes(), 0, 0usize);
    while let Some(&byte) = bytes.get(index) {
        index += 1;
        match byte {
            b'"' => {
                while bytes.get(index).is_some_and(|&byte| byte != b'"') {
                    index += 1 + usize::from(bytes[index] == b'\\');
                }
                index += 1;
            }
            b'/' if bytes.get(index) == Some(&b'/') => {
                index += bytes[index..].iter().take_while(|&&byte| byte != b'\n').count();
            }
            b'(' | b'[' | b'{' if depth == MAX_NESTING => {
                let error =
                    ReadError::new(format!("brackets nest deeper than the limit of {MAX_NESTING}"));
                return Err(error.at(document, &document[index - 1..]));
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// A parser's type for the text of a value.
pub(super) trait Raw {
    fn text(&self) -> &str;
}

impl Raw for serde_json::value::RawValue {
    fn text(&self) -> &str {
        self.get()
    }
}

impl Raw for ron::value::RawValue {
    fn text(&self) -> &str {
        let text = self.get_ron().trim();
        if text.contains('/') { self.trim().get_ron() } else { text }
    }
}

/// Hands each child's text to a function until that returns false.
pub(super) struct Walk<'a, 'f, R: ?Sized>(pub(super) Child<'a, 'f>, pub(super) PhantomData<R>);

impl<'a, R: Raw + ?Sized + 'a> Visitor<'a> for Walk<'a, '_, R>
where
    &'a R: Deserialize<'a>,
{
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a record")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(raw) = list.next_element::<&R>()? {
            if !self.0(None, raw.text()) {
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut record: A) -> Result<(), A::Error> {
        while let Some((Key(name), raw)) = record.next_entry::<Key<'a>, &R>()? {
            if !self.0(Some(name), raw.text()) {
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

#[derive(serde::Deserialize)]
#[serde(transparent)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);
