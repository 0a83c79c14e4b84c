//! Tables that try to get a false claim past the macro, since a proof is only worth what it refuses.
//!
//! Each starts as plain rules with one claim that is mostly true of them, and then gains tricks:
//!
//! ```text
//! y     n     | a;
//! ============|=================================
//! Stop  Clear | lamp.value: Aspect;
//! x     -     | (lamp.value, _) = (Clear, 0);     <- the trick
//!
//! @always lamp.value == Stop if a;
//! ```
//!
//! Nothing here knows what a trick does. Whatever rustc accepts is run on every case, and the claim
//! is judged by what happened.
//!
//! | to add | change |
//! |---|---|
//! | a way to write, leave or answer | a list in `stubs` |
//! | a way to spell a place | a list in `place` |
//! | somewhere for a stub to stand | `tricks` |
//! | a kind of row or cell | its meaning in `rules`, and its text in `draft` |
//! | a kind of claim | `claim` |
//! | anything about fields and bindings | `data` |

mod batch;
mod claim;
mod data;
mod draft;
mod place;
mod rules;
mod run;
mod stubs;
mod trial;
mod tricks;

pub use batch::{Refusal, Verdict, verdicts};
pub use data::DataTrial;
pub use run::{Case, Run};
pub use trial::Trial;

use crate::{chance, pick};
