//! Between an algorithm's parameter struct and the text of `--set KEY=VALUE`.

use std::fmt::Display;
use std::str::FromStr;

use bp_core::SolveError;

use crate::Options;

/// One parameter of an algorithm.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in [`Options::settings`].
    pub name: &'static str,
    /// The value used when it is not set.
    pub default: String,
    /// What it means.
    pub help: &'static str,
}

/// A parameter struct whose fields can be listed and set by name. Implemented by `settable!`.
pub(crate) trait Settable: Sized {
    fn parameters() -> Vec<Parameter>;
    fn from_options(options: &Options) -> Result<Self, SolveError>;
}

/// Overwrites `field` if the options set it.
pub(crate) fn apply<T: FromStr<Err: Display>>(
    options: &Options,
    name: &str,
    field: &mut T,
) -> Result<(), SolveError> {
    for (_, text) in options.settings.iter().filter(|(key, _)| key == name) {
        *field = text.parse().map_err(|cause| {
            SolveError::parameter(name, format!("cannot use `{text}`: {cause}"))
        })?;
    }
    Ok(())
}

/// Implements [`Settable`] from a list of `field: "help"`. Defaults come from `Default`.
macro_rules! settable {
    ($params:ty { $($field:ident: $help:literal),+ $(,)? }) => {
        impl $crate::catalogue::parameters::Settable for $params {
            fn parameters() -> Vec<$crate::Parameter> {
                let defaults = Self::default();
                vec![$($crate::Parameter {
                    name: stringify!($field),
                    default: defaults.$field.to_string(),
                    help: $help,
                }),+]
            }

            fn from_options(options: &$crate::Options) -> Result<Self, bp_core::SolveError> {
                let mut params = Self::default();
                $($crate::catalogue::parameters::apply(options, stringify!($field), &mut params.$field)?;)+
                Ok(params)
            }
        }
    };
}
pub(crate) use settable;
