//! The answers to an order that takes time. A point's or a route's machine gives them, and its
//! protocol proves that each order gets a first and, if it is accepted, a last.

use crate::cycle::Cycle;
use crate::{Answer, Element, Observer, Reason};

/// An order as its machine gets it.
#[derive(Clone, Copy)]
pub(crate) struct Request {
    /// The operator's order. A route that throws a point wants no answer.
    pub number: Option<u32>,
    /// Why it must be rejected, and the element that this is about.
    pub refusal: Option<(Reason, Option<Element>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reply {
    Rejected,
    Accepted,
    Done,
    Failed,
}

/// What one step of a machine has sent.
#[derive(Clone, Copy, Default)]
pub(crate) struct Replies(u8);

impl Replies {
    pub fn send(&mut self, reply: Reply) {
        self.0 |= 1 << reply as u8;
    }

    fn has(self, reply: Reply) -> bool {
        self.0 >> reply as u8 & 1 == 1
    }

    /// The order that `ticket` holds and its last answer, if it has been sent.
    pub fn last(
        self,
        ticket: &mut Option<u32>,
        failure: (Reason, Element),
    ) -> Option<(u32, Answer)> {
        let order = ticket.take_if(|_| self.has(Reply::Done) || self.has(Reply::Failed))?;
        Some((
            order,
            if self.has(Reply::Done) { Answer::Done } else { Answer::Failed(failure.0, failure.1) },
        ))
    }
}

impl<O: Observer> Cycle<'_, O> {
    /// Passes on the first answer to `request`, and tells whether it was accepted.
    pub fn answer_first(&mut self, request: &Request, replies: Replies, element: Element) -> bool {
        if replies.has(Reply::Rejected) {
            let (reason, culprit) = request.refusal.unwrap_or((Reason::InUse, Some(element)));
            self.answer(request.number, Answer::Rejected(reason, culprit));
        }
        if replies.has(Reply::Accepted) {
            self.answer(request.number, Answer::Accepted(element));
        }
        replies.has(Reply::Accepted)
    }
}
