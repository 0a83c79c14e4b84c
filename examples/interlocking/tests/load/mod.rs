//! A busy signal box, without a simulator: each cycle's inputs are worked out beforehand.

use interlocking::{
    CYCLE_TIME, Detection, Inputs, Interlocking, Lamp, Observer, Occupancy, Order, Plan,
    Protection, Reading, Report,
};
use station::{Reach, Station, generated};

/// In this many cycles, each loop sets a route, sees a train pass and locks a point for a while.
pub const PERIOD: usize = 100;

pub struct Line {
    pub station: Station,
    pub plan: Plan,
    loops: usize,
}

/// The reports, and the codes and operands of the orders.
#[derive(Default)]
pub struct Events {
    reports: Vec<(String, Reading)>,
    orders: Vec<(&'static str, Vec<String>)>,
}

impl Line {
    pub fn new(loops: usize, protection: Protection) -> Self {
        let station = Station::from_bahn(&generated::passing_loops(loops)).unwrap().station;
        let plan =
            Plan::new(&station, &station.routes(Reach::Simple).unwrap(), &["main"], protection);
        Self { station, plan, loops }
    }

    /// A signal box to which everything has reported.
    pub fn start(&self) -> Interlocking {
        let station = &self.station;
        let free = Reading::Track(Occupancy::Free);
        let sections = station.sections.iter().map(|section| (&section.name, free));
        let signals =
            station.signals.iter().map(|signal| (&signal.name, Reading::Signal(Lamp::Sound)));
        let points = station.points.indices();
        let points = points.map(|id| (&station.point_part(id).name, lies(Detection::Normal)));
        let all = sections.chain(signals).chain(points);
        let reports: Vec<Report> = all.map(|(name, reading)| Report { name, reading }).collect();
        let mut core = Interlocking::new(&self.plan);
        core.cycle(&self.plan, Inputs { now: 0, reports: &reports, orders: &[] }, &mut ());
        core
    }

    /// One period. The loops take turns, and a third of them have a route set at any time.
    pub fn events(&self) -> Vec<Events> {
        let mut cycles: Vec<Events> = (0..PERIOD).map(|_| Events::default()).collect();
        for number in 0..self.loops {
            let at = |delay: usize| (number * 37 + delay) % PERIOD;
            let route = vec![format!("line{number}up"), format!("main{number}up")];
            cycles[at(0)].orders.push(("R", route));
            cycles[at(50)].orders.push(("L", vec![format!("west{number}")]));
            cycles[at(60)].orders.push(("U", vec![format!("west{number}")]));
            for (delay, section, occupancy) in [
                (20, "west", Occupancy::Occupied),
                (26, "main", Occupancy::Occupied),
                (32, "west", Occupancy::Free),
                (40, "main", Occupancy::Free),
            ] {
                let report = (format!("{section}{number}s"), Reading::Track(occupancy));
                cycles[at(delay)].reports.push(report);
            }
        }
        cycles
    }

    /// Calls `work` with a function that runs the next cycle.
    pub fn drive<O: Observer>(&self, work: impl FnOnce(&mut dyn FnMut(&mut O))) {
        let events = self.events();
        let mut core = self.start();
        let operands: Vec<Vec<Vec<&str>>> = events.iter().map(Events::operands).collect();
        let inputs: Vec<_> =
            events.iter().zip(&operands).map(|(own, operands)| own.inputs(operands)).collect();
        let mut inputs = inputs.iter().cycle();
        let mut now = 0_u32;
        work(&mut |observer| {
            let (reports, orders) = inputs.next().unwrap();
            now = now.wrapping_add(CYCLE_TIME);
            core.cycle(&self.plan, Inputs { now, reports, orders }, observer);
        });
    }
}

impl Events {
    fn operands(&self) -> Vec<Vec<&str>> {
        self.orders.iter().map(|(_, names)| names.iter().map(String::as_str).collect()).collect()
    }

    fn inputs<'a>(&'a self, operands: &'a [Vec<&str>]) -> (Vec<Report<'a>>, Vec<Order<'a>>) {
        let reports = self.reports.iter().map(|(name, reading)| Report { name, reading: *reading });
        let orders = self.orders.iter().zip(operands);
        let orders = orders.map(|((code, _), operands)| Order {
            number: 0,
            operator: "main",
            code,
            operands,
        });
        (reports.collect(), orders.collect())
    }
}

fn lies(detection: Detection) -> Reading {
    Reading::Point { detection, is_faulty: false, occupancy: None }
}
