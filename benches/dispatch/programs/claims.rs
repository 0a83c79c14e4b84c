//! The machine of a track section's claims, beside a `match` and the crate `rust-fsm`.

use dectab_benches::contestant;
use rust_fsm::StateMachineImpl;

use super::{draw, heat};
use crate::race::{Race, steady};
use peers::fsm;

#[allow(warnings, clippy::all, clippy::pedantic, reason = "generated")]
mod peers {
    use super::{Claims, Kind};
    include!(concat!(env!("OUT_DIR"), "/claims.rs"));
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub enum Claims {
    Unclaimed, Overlap, Flank, Path, Goal, OverlapFlank, TwoFlanks, PathFlank, GoalOverlap,
    GoalFlank, OverlapTwoFlanks, PathTwoFlanks, GoalTwoFlanks,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Path,
    Goal,
    Overlap,
    Flank,
}

/// Each contestant gets the request in the form that it takes.
#[derive(Clone, Copy)]
struct Request {
    is_claim: bool,
    kind: Kind,
    input: &'static fsm::Input,
}

struct Section {
    claims: Claims,
    state: fsm::State,
}

impl Default for Section {
    fn default() -> Self {
        Self { claims: Claims::Unclaimed, state: fsm::Impl::INITIAL_STATE }
    }
}

/// The states have other types, so only the answers are compared.
impl PartialEq for Section {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Section {
    #[inline(always)]
    fn request(&mut self, is_claim: bool, kind: Kind) -> bool {
        dectab::dectab!(file = "../tables/machines/section_claims.dt")
    }
}

#[inline(always)]
fn by_table(request: &Request, section: &mut Section) -> u32 {
    u32::from(section.request(request.is_claim, request.kind))
}

#[inline(always)]
fn by_match(request: &Request, section: &mut Section) -> u32 {
    let Some(next) = peers::next(section.claims, request.is_claim, request.kind) else { return 0 };
    section.claims = next;
    1
}

#[inline(always)]
fn by_crate(request: &Request, section: &mut Section) -> u32 {
    let Some(next) = fsm::Impl::transition(&section.state, request.input) else { return 0 };
    section.state = next;
    1
}

pub fn run(race: &mut Race) {
    use fsm::Input;
    let requests = [
        (true, Kind::Path, &Input::ClaimPath),
        (true, Kind::Goal, &Input::ClaimGoal),
        (true, Kind::Overlap, &Input::ClaimOverlap),
        (true, Kind::Flank, &Input::ClaimFlank),
        (false, Kind::Path, &Input::ReleasePath),
        (false, Kind::Goal, &Input::ReleaseGoal),
        (false, Kind::Overlap, &Input::ReleaseOverlap),
        (false, Kind::Flank, &Input::ReleaseFlank),
    ];
    let requests = requests.map(|(is_claim, kind, input)| Request { is_claim, kind, input });
    let mixed = draw(|rng| requests[rng.usize(..requests.len())]);
    let table = contestant!("Table", by_table);
    for (name, peer) in [
        ("a machine of 13 states", contestant!("Match", by_match)),
        ("the same, against rust-fsm", contestant!("rust-fsm", by_crate)),
    ] {
        race.run(&heat("Programs", name, "mixed"), &mixed, &[table, peer]);
        race.run(&heat("Programs", name, "steady"), &steady(&mixed), &[table, peer]);
    }
}
