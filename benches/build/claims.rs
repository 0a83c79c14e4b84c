//! Writes the machine of a track section's claims as a `match`, and for the crate `rust-fsm`.

use std::fmt::Write;

/// Each column but the last: the state, `y` or `n`, the kind of claim and the next state.
fn transitions(table: &str) -> Vec<[&str; 4]> {
    let is_row = |(cells, stub): &(&str, &str)| {
        !cells.starts_with('=') && stub.contains(" as \"") && !stub.contains("->")
    };
    let rows = table.lines().filter_map(|line| line.split_once('|')).filter(is_row);
    let rows: Vec<Vec<&str>> = rows.map(|(cells, _)| cells.split_whitespace().collect()).collect();
    let mut columns = Vec::new();
    for part in rows.chunks(4) {
        columns.extend((0..part[0].len()).map(|column| [0, 1, 2, 3].map(|row| part[row][column])));
    }
    columns.retain(|[state, ..]| *state != "-");
    columns
}

pub fn peers() -> String {
    let path = dectab_testkit::workspace().join("tables/machines/section_claims.dt");
    let table = std::fs::read_to_string(path).unwrap();
    let mut arms = String::new();
    let mut rules = String::new();
    for [state, is_claim, kind, next] in transitions(&table) {
        let is_claim = is_claim == "y";
        writeln!(arms, "(Claims::{state}, {is_claim}, Kind::{kind}) => Claims::{next},").unwrap();
        let verb = if is_claim { "Claim" } else { "Release" };
        writeln!(rules, "{state}({verb}{kind}) => {next},").unwrap();
    }
    format!(
        "#[inline(always)]
         pub fn next(claims: Claims, is_claim: bool, kind: Kind) -> Option<Claims> {{
             Some(match (claims, is_claim, kind) {{ {arms} _ => return None }})
         }}
         rust_fsm::state_machine! {{ pub fsm(Unclaimed) {rules} }}"
    )
}
