//! Advice on what a column asks for in vain, because it leaves or goes on to another evaluation.

use super::{Remark, RemarkKind, Reviewed};
use crate::ids::ColumnId;
use crate::report::say;
use crate::table::{Ending, Exit, Site, Step, Work};

impl Reviewed {
    pub(super) fn advise_on_exits(&self, column: ColumnId, all: &mut Vec<Remark>) {
        let table = &self.table;
        let script = table.script(column, None);
        let who = table.column_ref(column);
        let cell = |step: &Step| Some(table.actions[step.action()?].cell(column));
        if let Some(exit) = script.steps.last() {
            for (step, cell) in script.skipped.iter().filter_map(|step| Some((step, cell(step)?))) {
                let fate = if matches!(step.work, Work::Give(..)) {
                    "is never given"
                } else {
                    "never runs"
                };
                let message = say(format!(
                    "this `{}` {fate}: column {who} leaves the table at `{}`",
                    cell.text(),
                    exit.text()
                ))
                .help("write `-` here, or move the row above the one that leaves");
                all.push(Remark::new(RemarkKind::AfterExit, cell.location, message));
            }
        }
        let Some((machine, state)) = table.machine.as_ref().zip(table.transition(column, None))
        else {
            return;
        };
        let name = table.domain(machine.row).outer().label(state.class());
        if let Ending::Continues(_) = script.ending {
            for cell in script
                .steps
                .iter()
                .filter(|step| matches!(step.work, Work::Give(..)))
                .filter_map(cell)
            {
                let message = say(format!(
                    "this result is dropped: column {who} enters the transient state `{name}`"
                ))
                .note("the table gives the result of its last evaluation")
                .help("write `-` here");
                all.push(Remark::new(RemarkKind::DroppedResult, cell.location, message));
            }
        }
        let has_entry = machine.hooks_of(crate::syntax::Moment::Entry, state).next().is_some();
        let mut after_state =
            script.steps.iter().skip_while(|step| step.site != Site::Stub(machine.action)).skip(1);
        if let Some((exit, cell)) = after_state
            .find(|step| step.exit() != Exit::Never)
            .and_then(|step| Some((step, cell(step)?)))
            && has_entry
        {
            let leaves = if exit.exit() == Exit::Always { "leaves" } else { "may leave" };
            let message = say(format!("column {who} sets the state `{name}`, and {leaves} at `{}` before its `@entry` runs", exit.text()))
                .help("make the hook a row above this one, or leave after the table");
            all.push(Remark::new(RemarkKind::SkippedHook, cell.location, message));
        }
    }
}
