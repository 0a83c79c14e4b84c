//! `signalbox serve`: the signaller's panel.
//!
//! The `engine` runs on a thread of its own, and publishes a frame after each cycle. Each browser
//! is sent what has changed since the last frame that it took, so a slow one only skips frames.

mod claims;
mod engine;
mod guard;
mod http;
mod inspector;
mod why;

use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener};

use crate::Site;
use crate::drawing::Drawing;
use crate::hardware::{Hardware, Wiring};
use guard::Guard;

/// Who may reach the panel.
pub struct Access {
    /// Where it listens.
    pub address: SocketAddr,
    /// The secret that each request must carry.
    pub token: Option<String>,
    /// Names of this machine, other than its addresses and `localhost`.
    pub hosts: Vec<String>,
}

/// A panel that listens, and has not started yet.
pub struct Server {
    drawing: &'static Drawing<'static>,
    listener: TcpListener,
    address: SocketAddr,
    guard: Guard,
}

impl Server {
    /// Lays out the station, and takes the port.
    pub fn bind(site: Site, access: Access) -> Result<Self, String> {
        // Both serve until the program ends.
        let drawing = Box::leak(Box::new(Drawing::new(Box::leak(Box::new(site)))?));
        let wanted = access.address;
        let guard = Guard::new(access)?;
        let refusal =
            |error| format!("cannot listen on {wanted}: {error}; see `--address` and `--port`");
        let listener = TcpListener::bind(wanted).map_err(refusal)?;
        let address = listener.local_addr().map_err(refusal)?;
        Ok(Self { drawing, listener, address, guard })
    }

    /// The address of the page.
    #[must_use]
    pub fn url(&self) -> String {
        let ip = Some(self.address.ip()).filter(|ip| !ip.is_unspecified());
        let address =
            SocketAddr::new(ip.unwrap_or(IpAddr::V4(Ipv4Addr::LOCALHOST)), self.address.port());
        format!("http://{address}/{}", self.guard.query())
    }

    /// Serves until the program is stopped. The devices of `wiring` replace the simulated field.
    pub fn run(self, wiring: Option<Wiring>) -> Result<(), String> {
        let hardware = wiring.map(Hardware::start).transpose()?;
        let app = http::app(self.drawing, engine::start(self.drawing, hardware), self.guard);
        let serve = async {
            self.listener.set_nonblocking(true)?;
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            axum::serve(listener, app.into_make_service_with_connect_info::<guard::Reached>()).await
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        runtime.and_then(|runtime| runtime.block_on(serve)).map_err(|error| error.to_string())
    }
}
