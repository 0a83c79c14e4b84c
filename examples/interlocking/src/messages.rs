//! What goes into a cycle, and what it tells.

use std::fmt;

use dectab::trace::Choice;
use station::{GoalId, PointId, RouteId, SectionId, SignalId};

use crate::{Detection, Direction, Lamp, Occupancy, OverlapPhase, Warning};

/// All that one cycle is told. Nothing in it changes while the cycle runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inputs<'a> {
    /// In milliseconds. It may wrap around.
    pub now: u32,
    /// From the field.
    pub reports: &'a [Report<'a>],
    /// From the operators.
    pub orders: &'a [Order<'a>],
}

/// An order as it was typed.
#[derive(Clone, Copy, Debug)]
pub struct Order<'a> {
    /// Its answers carry this number.
    pub number: u32,
    /// Who gives it.
    pub operator: &'a str,
    /// One letter.
    pub code: &'a str,
    /// The names of elements. A goal may end in `/2` for the second way to it.
    pub operands: &'a [&'a str],
}

/// A state message.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    /// The element that it is about.
    pub name: &'a str,
    /// All that the element knows.
    pub reading: Reading,
}

/// The state of an element in the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Of a section.
    Track(Occupancy),
    /// Of a point.
    Point {
        /// How it lies.
        detection: Detection,
        /// Whether its equipment has a fault.
        is_faulty: bool,
        /// That of its section, if the message tells.
        occupancy: Option<Occupancy>,
    },
    /// Of a signal.
    Signal(Lamp),
}

/// Something that an order or a message is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Element {
    Section(SectionId),
    Point(PointId),
    Signal(SignalId),
    Goal(GoalId),
    Route(RouteId),
}

/// Something that a cycle tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Message {
    /// About the order of this number.
    Answer(u32, Answer),
    /// The report of this index was not taken.
    BadReport(usize, Reason),
    /// A route cannot be proven yet, for more than points that are on their way.
    Waits(RouteId, Reason, Element),
    /// A machine went to the state of this name.
    Change(Element, &'static str),
    /// A route's overlap went to this state.
    Overlap(RouteId, OverlapPhase),
    /// The direction towards a signal went to this state.
    Direction(SignalId, Direction),
    /// The distant signal of this index shows something else.
    Distant(usize, Warning),
    /// An emergency release of this route was asked for.
    AwaitsConfirmation(RouteId),
    /// It was confirmed, and its time runs.
    EmergencyRelease(RouteId),
}

/// Each order is rejected, or else accepted and later done or failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Nothing was changed.
    Rejected(Reason, Option<Element>),
    /// The work has begun. The element is the order's route, or else its first operand.
    Accepted(Element),
    /// The work is done.
    Done,
    /// The work was given up.
    Failed(Reason, Element),
}

/// What stands in the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each prints as its meaning")]
pub enum Reason {
    Nothing,
    UnknownOperator,
    UnknownCode,
    OperandCount,
    UnknownFirst,
    UnknownSecond,
    Unsuitable,
    NotAGoal,
    NoSuchRoute,
    GoalLocked,
    Interdicted,
    LockedWrongly,
    InUse,
    Occupied,
    NoReport,
    Locked,
    Faulty,
    SignalSilent,
    PointMoving,
    OutOfPosition,
    NoRoute,
    Cancelling,
    Entered,
    Unproven,
    Withdrawn,
    TimedOut,
    Unasked,
    Standing,
    NeedsFull,
    Needless,
    NoTrain,
    Opposed,
    Protecting,
    InOverlap,
    KeptWrongly,
    NoFlank,
    NoOverlap,
    NotAtStop,
    NotFree,
    Unsteady,
    Expired,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Nothing => "nothing",
            Self::UnknownOperator => "unknown operator",
            Self::UnknownCode => "unknown order code",
            Self::OperandCount => "wrong number of operands",
            Self::UnknownFirst | Self::UnknownSecond => "unknown element",
            Self::Unsuitable => "not for this kind of element",
            Self::NotAGoal => "not a goal",
            Self::NoSuchRoute => "no such route",
            Self::GoalLocked => "goal locked",
            Self::Interdicted => "interdicted",
            Self::LockedWrongly => "locked in the wrong position",
            Self::InUse => "in use by a route",
            Self::Occupied => "occupied",
            Self::NoReport | Self::SignalSilent => "state unknown",
            Self::Locked => "locked",
            Self::Faulty => "faulty",
            Self::PointMoving => "being thrown",
            Self::OutOfPosition => "not detected in position",
            Self::NoRoute => "no route is set",
            Self::Cancelling => "the route is being cancelled",
            Self::Entered => "a train has entered the route",
            Self::Unproven => "the route is not proven",
            Self::Withdrawn => "withdrawn by a later order",
            Self::TimedOut => "the motor timed out",
            Self::Unasked => "no emergency release waits to be confirmed",
            Self::Standing => "the route still stands, so cancel it first",
            Self::NeedsFull => "only under full protection",
            Self::Needless => "no section has failed",
            Self::NoTrain => "no train waits",
            Self::Opposed => "the line is locked for the other direction",
            Self::Protecting => "protects a route",
            Self::InOverlap => "in the overlap of a route",
            Self::KeptWrongly => "held in the other position for a route",
            Self::NoFlank => "not available for flank protection",
            Self::NoOverlap => "not available for the overlap",
            Self::NotAtStop => "not proven at stop for the flank",
            Self::NotFree => "not free in the overlap or flank",
            Self::Unsteady => "not steadily free yet",
            Self::Expired => "the order has waited too long",
        })
    }
}

/// Is told what a cycle does. `()` ignores it all, at no cost.
pub trait Observer {
    /// Something has happened.
    fn message(&mut self, _message: Message) {}

    /// A table has chosen, for `subject` or for an order or report that has none yet.
    fn choice(&mut self, _subject: Option<Element>, _choice: &Choice<'_>) {}
}

impl Observer for () {}
