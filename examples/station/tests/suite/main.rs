//! The tests of the station readers. They share one binary, since each binary costs a build and a link.

mod bahn;
mod exports;
mod railml;
mod third;
