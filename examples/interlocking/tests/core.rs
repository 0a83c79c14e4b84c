//! What the core promises by itself. The tests of `signalbox` run it against a field.

mod load;

use interlocking::{
    Answer, Element, Inputs, Interlocking, Message, Observer, Order, Protection, Reason,
    SignalPhase,
};
use load::{Line, PERIOD};

#[derive(Default)]
struct Clearings(usize);

impl Observer for Clearings {
    fn message(&mut self, message: Message) {
        self.0 += usize::from(matches!(message, Message::Change(Element::Signal(_), "Clear")));
    }
}

#[derive(Default)]
struct Answers(Vec<Answer>);

impl Observer for Answers {
    fn message(&mut self, message: Message) {
        if let Message::Answer(_, answer) = message {
            self.0.push(answer);
        }
    }
}

#[test]
fn cycles_do_not_allocate() {
    for protection in [Protection::Basic, Protection::Full { overlap: 200.0 }] {
        let mut clearings = Clearings::default();
        Line::new(20, protection).drive(|cycle| {
            let count = allocation_counter::measure(|| {
                (0..3 * PERIOD).for_each(|_| cycle(&mut clearings));
            });
            assert_eq!(count.count_total, 0);
        });
        assert!(clearings.0 >= 2 * 20, "{}", clearings.0);
    }
}

#[test]
fn nothing_clears_before_the_field_has_reported() {
    let line = Line::new(1, Protection::Basic);
    let mut core = Interlocking::new(&line.plan);
    let mut answers = Answers::default();
    let order = |code, operands| [Order { number: 1, operator: "main", code, operands }];
    for orders in [order("R", &["line0up", "main0up"][..]), order("C", &["line0up"][..])] {
        core.cycle(&line.plan, Inputs { now: 0, reports: &[], orders: &orders }, &mut answers);
        assert!(core.signals.iter().all(|signal| signal.phase == SignalPhase::Unknown));
    }
    let [Answer::Accepted(_), Answer::Rejected(Reason::SignalSilent, _)] = answers.0[..] else {
        panic!("{:?}", answers.0);
    };
}
