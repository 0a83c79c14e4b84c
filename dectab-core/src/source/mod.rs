//! The first stage: inline tokens and `.dt` text both become lines of tokens with locations.

mod file;
pub(crate) mod inline;
pub(crate) mod lexer;
pub(crate) mod lines;
pub(crate) mod print;
mod quoted;
pub(crate) mod sections;
mod token;

pub use crate::location::Location;
pub use file::{File, Position, Unreadable};
pub(crate) use token::{Token, Tokens, walk};
