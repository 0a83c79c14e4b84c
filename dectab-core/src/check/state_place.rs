//! Makes sure that a machine's state changes only in its state row.

use super::Deferred;
use crate::finding::{Finding, Mistake};
use crate::table::{ActionKind, Machine, Mode, Piece, Site, Table, Target, Touch};

pub(super) fn guard(
    table: &Table,
    machine: &Machine,
    deferred: &mut Deferred,
) -> Result<(), Finding> {
    let Some(state) = machine.state(&table.actions) else { return Ok(()) };
    let is_sealed = table.options.sealed;
    if is_sealed && !state.can_be_sealed() {
        return Err(Finding::new(machine.location, Mistake::CannotSeal(state.code.text.clone())));
    }
    let is_strict = is_sealed || table.promise_of_transitions().is_some();
    for piece in table
        .pieces()
        .chain(table.refusals())
        .filter(|piece| piece.site != Site::Stub(machine.action))
    {
        let touch = state.touched_by(piece.effects);
        let is_writer = touch == Touch::Changes && (is_strict || plainly_changes(piece, state));
        if is_writer || edits_around(piece, state) || !is_sealed && commands(table, piece, state) {
            let mistake = Mistake::SecondStateWriter(state.code.text.clone());
            return Err(Finding::new(piece.code.location, mistake));
        }
        let is_held =
            if is_sealed { !piece.effects.is_pure() } else { is_strict && touch == Touch::Borrows };
        if is_held && state.can_be_sealed() {
            deferred.hold_target(piece.site, state, machine.location);
        }
    }
    Ok(())
}

/// Whether it edits, through a binding, the fields of a struct or tuple that holds the state.
fn edits_around(piece: Piece, state: &Target) -> bool {
    let Some(state) = &state.place else { return false };
    piece
        .effects
        .edits
        .iter()
        .any(|edited| edited.is_exact() && edited.overlaps(state) && !edited.is(state))
}

/// Whether it writes the state, or lends out the state itself rather than the struct around it.
fn plainly_changes(piece: Piece, state: &Target) -> bool {
    let Some(state) = &state.place else { return false };
    piece.effects.accesses.iter().any(|access| {
        access.place.overlaps(state)
            && (access.mode == Mode::Write
                || access.mode == Mode::Lend
                    && !access.place.is_around(state)
                    && !piece.effects.is_unclear)
    })
}

/// Whether it is a statement that calls a method of the state, and so is there for its effect.
fn commands(table: &Table, piece: Piece, state: &Target) -> bool {
    let is_statement = match piece.site {
        Site::Stub(action) => matches!(table.actions[action].kind, ActionKind::Run(_)),
        Site::Hook(_) => true,
        Site::Condition(_) | Site::Otherwise(_) | Site::Tracer | Site::Cell(..) => false,
    };
    let receiver = piece.effects.receiver.as_ref().zip(state.place.as_ref());
    is_statement
        && receiver
            .is_some_and(|(receiver, state)| receiver.overlaps(state) && !receiver.is_around(state))
}
