//! A cycle between remote devices: latch their inputs, let the signal box decide, and set their coils.

use std::collections::HashSet;
use std::io::Write;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};

use dectab::dectab;
use interlocking::{Element, Interlocking, Need, Reading, Report, RoutePhase};
use station::RouteId;
use tokio::sync::watch;

use super::client::Courier;
use super::link::{Link, Mailbox, News, Outputs};
use super::wiring::{Device, Subject, Wired};
use super::{Bits, Clock, Wiring, coding, lock};
use crate::Site;
use crate::script::Command;
use crate::site::OPERATORS;
use crate::world::{Listener, World};

/// The devices as the cycle sees them. It has no clock and no network.
pub(super) struct Remote {
    wiring: Wiring,
    links: Vec<Link>,
    pub mailboxes: Vec<Arc<Mutex<Mailbox>>>,
    /// One for each element of the wiring.
    memories: Vec<Memory>,
    /// What the last cycle has to say about the devices.
    pub news: Vec<String>,
}

#[derive(Clone, Default)]
struct Memory {
    reported: Option<Reading>,
    is_cut: bool,
}

impl Remote {
    pub fn new(wiring: Wiring) -> Self {
        Self {
            links: wiring.devices.iter().map(|_| Link::new(wiring.timeout)).collect(),
            mailboxes: wiring.devices.iter().map(|_| Arc::default()).collect(),
            memories: vec![Memory::default(); wiring.elements.len()],
            news: Vec::new(),
            wiring,
        }
    }

    /// Runs one cycle of `world`, and gives the outputs for each device.
    pub fn cycle(
        &mut self,
        now: u64,
        site: &Site,
        world: &mut World,
        orders: &[Command],
        listener: &mut impl Listener,
    ) -> Vec<Outputs> {
        listener.tick();
        let lost = self.latch(now);
        self.news.splice(..0, cut_throws(site, &world.core, &lost));
        let mut commands = halts(site, &world.core, &lost, listener);
        commands.extend_from_slice(orders);
        world.decide(site, self.reports(site), &commands, listener);
        // Last, since a line for each element of a device would push it out of sight.
        self.news.iter().for_each(|line| listener.remark(line));
        self.outputs(&world.core)
    }

    /// Gives the elements of the devices that have just been lost.
    fn latch(&mut self, now: u64) -> HashSet<Subject> {
        self.news.clear();
        let mut lost = HashSet::new();
        for (index, link) in self.links.iter_mut().enumerate() {
            let news = match link.latch(&mut lock(&self.mailboxes[index]), now) {
                News::Nothing => continue,
                News::Found => "is connected".to_owned(),
                News::Back => "is back".to_owned(),
                News::Lost => {
                    lost.insert(index);
                    format!("is lost: {}", link.cause)
                }
            };
            let Device { name, address, .. } = &self.wiring.devices[index];
            self.news.push(format!("device {name} at {address} {news}"));
        }
        let is_hit = |wired: &&Wired| wired.devices().any(|device| lost.contains(&device));
        self.wiring.elements.iter().filter(is_hit).map(|wired| wired.subject).collect()
    }

    /// The state messages of all that has changed.
    fn reports<'a>(&mut self, site: &'a Site) -> Vec<Report<'a>> {
        let links = &self.links;
        let report = |(wired, memory): (&Wired, &mut Memory)| {
            let inputs = wired.inputs.as_ref()?;
            let is_on = |pin| inputs.is_on(pin, &links[inputs.device].inputs);
            let reading = coding::reading(wired.subject, is_linked(wired, links), is_on)?;
            let is_new = memory.reported.replace(reading) != Some(reading);
            is_new.then(|| Report { name: wired.subject.id(site), reading })
        };
        self.wiring.elements.iter().zip(&mut self.memories).filter_map(report).collect()
    }

    fn outputs(&mut self, core: &Interlocking) -> Vec<Outputs> {
        let mut images = vec![Bits::new(); self.links.len()];
        for (wired, memory) in self.wiring.elements.iter().zip(&mut self.memories) {
            if let Some(coils) = &wired.coils {
                let is_linked = is_linked(wired, &self.links);
                let pin = coding::coil(wired.subject, is_linked, core, &mut memory.is_cut);
                images[coils.device].extend(coils.address(pin));
            }
        }
        self.links.iter().zip(images).map(|(link, coils)| link.outputs(coils)).collect()
    }
}

fn is_linked(wired: &Wired, links: &[Link]) -> bool {
    wired.devices().all(|device| links[device].is_up())
}

/// Without this, the time-out would send a technician to a point that is sound.
fn cut_throws(site: &Site, core: &Interlocking, lost: &HashSet<Subject>) -> Vec<String> {
    let points = core.points.iter_enumerated().filter(|_| !lost.is_empty());
    let cut = points.filter(|(id, own)| own.is_on_its_way() && lost.contains(&Subject::Point(*id)));
    let line = |(id, _)| {
        let title = site.caption(Element::Point(id));
        format!("the throw of {title} is cut off: it will time out, and then needs a `T`")
    };
    cut.map(line).collect()
}

/// An order for each route that the loss of these elements would not stop by itself.
fn halts(
    site: &Site,
    core: &Interlocking,
    lost: &HashSet<Subject>,
    listener: &mut impl Listener,
) -> Vec<Command> {
    let mut orders = Vec::new();
    for (id, route) in site.plan.routes.iter_enumerated().filter(|_| !lost.is_empty()) {
        let needs_lost_device = needs(site, core, id).iter().any(|own| lost.contains(own));
        let phase = core.routes[id].phase;
        let is_shunting = route.is_shunting;
        if dectab!(file = "../../tables/hardware/lost_route.dt") {
            let title = site.caption(Element::Route(id));
            listener.remark(&format!(
                "{title} needs a lost device, and is halted by an `H` of the signal box's own"
            ));
            let words = vec!["H".to_owned(), site.name(Element::Signal(route.start))];
            orders.push(Command::Order(OPERATORS[0].to_owned(), words));
        }
    }
    orders
}

/// All that a route may wait for.
fn needs(site: &Site, core: &Interlocking, id: RouteId) -> Vec<Subject> {
    let route = &site.plan.routes[id];
    let overlap = core.held_overlap(&site.plan, id);
    let mut needs = vec![Subject::Signal(route.start)];
    let sections = route.sections.iter().chain(overlap.iter().flat_map(|own| &own.sections));
    needs.extend(sections.copied().map(Subject::Section));
    let points = route.points.iter().chain(overlap.iter().flat_map(|own| &own.points));
    for (point, _) in points.copied().chain(route.flank.points()) {
        needs.extend([Subject::Point(point), Subject::Section(site.plan.section_of(point))]);
    }
    needs.extend(route.flank.guards.iter().filter_map(|guard| match guard.need {
        Need::Free(section) => Some(Subject::Section(section)),
        Need::Signal(signal) => Some(Subject::Signal(signal)),
        _ => None,
    }));
    needs
}

/// The same with the clock, and with threads for all that could make a cycle wait.
pub(crate) struct Hardware {
    remote: Remote,
    clock: Clock,
    couriers: Vec<watch::Sender<Outputs>>,
    log: SyncSender<String>,
}

impl Hardware {
    pub fn start(wiring: Wiring) -> Result<Self, String> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let runtime = runtime.map_err(|error| error.to_string())?;
        let clock = Clock::start();
        let remote = Remote::new(wiring);
        let mut couriers = Vec::new();
        for (device, mailbox) in remote.wiring.devices.iter().zip(&remote.mailboxes) {
            let (sender, cycles) = watch::channel(Outputs::default());
            let timeout = remote.wiring.timeout;
            let mailbox = Arc::clone(mailbox);
            runtime.spawn(Courier { device: device.clone(), timeout, clock, mailbox }.run(cycles));
            couriers.push(sender);
        }
        std::thread::spawn(move || runtime.block_on(std::future::pending::<()>()));
        let (log, lines) = mpsc::sync_channel::<String>(1024);
        std::thread::spawn(move || {
            lines.iter().try_for_each(|line| writeln!(std::io::stderr(), "{line}"))
        });
        Ok(Self { remote, clock, couriers, log })
    }

    pub fn cycle(
        &mut self,
        site: &Site,
        world: &mut World,
        orders: &[Command],
        listener: &mut impl Listener,
    ) {
        let outputs = self.remote.cycle(self.clock.now(), site, world, orders, listener);
        for (courier, own) in self.couriers.iter().zip(outputs) {
            courier.send_replace(own);
        }
        for line in self.remote.news.drain(..) {
            let _ = self.log.try_send(line);
        }
    }
}
