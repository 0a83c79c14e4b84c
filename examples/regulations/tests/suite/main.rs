//! The tests of the regulations. They share one binary, since each binary costs a build and a link.

mod datalog;
mod formats;
mod oracle;
mod rules;
