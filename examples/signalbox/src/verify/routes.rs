//! A signal box that clears nothing is safe too. So each route must be set and released.

use interlocking::{Element, RoutePhase};
use station::RouteId;

use super::{Progress, Trial, Violation};
use crate::Site;
use crate::world::World;

pub(super) fn try_each(site: &Site, progress: &mut Progress) -> Result<String, Violation> {
    for id in site.plan.routes.indices() {
        progress.tick(|| format!("tried {} of {} routes", id.index(), site.plan.routes.len()));
        let name = site.name(Element::Route(id));
        let signal = site.name(Element::Signal(site.plan.routes[id].start));
        let is_clear =
            |world: &World| world.core.signals[site.plan.routes[id].start].phase.is_proceed();
        let is_released = |world: &World| {
            world.core.routes[id].phase == RoutePhase::Idle
                && world.core.sections.iter().all(|section| section.holder.is_none())
        };
        let mut trial = Trial::new(site);
        for (release, failure) in [
            (format!("X {signal}"), "is not released when it is cancelled"),
            (format!("train {signal}"), "is not released by a train"),
        ] {
            until(&mut trial, id, &format!("R {name}"), is_clear, "does not clear its signal")?;
            until(&mut trial, id, &release, is_released, failure)?;
        }
    }
    Ok(format!(
        "each of the {} routes was set, cancelled, set again and released by a train",
        site.plan.routes.len()
    ))
}

fn until(
    trial: &mut Trial,
    id: RouteId,
    line: &str,
    is_reached: impl Fn(&World) -> bool,
    failure: &str,
) -> Result<(), Violation> {
    trial.cycle(line, &mut ())?;
    for _ in 0..100 + 20 * trial.site.plan.routes[id].sections.len() {
        if is_reached(&trial.world) {
            return Ok(());
        }
        trial.cycle("", &mut ())?;
    }
    Err(trial.violation(format!("{} {failure}", trial.site.title(Element::Route(id)))))
}
