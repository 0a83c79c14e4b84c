//! Carries each cycle's outputs to a device, and its inputs back.
//!
//! There is one exchange for each cycle, and none without one, so the heartbeat stops with the cycles.

use std::sync::{Arc, Mutex};

use tokio::net::TcpStream;
use tokio::sync::watch;
use tokio::time::timeout_at;
use tokio_modbus::client::{Client, Context, tcp};
use tokio_modbus::{Error, ProtocolError, Request, Response, Slave};

use super::link::{Mailbox, Outputs, lateness};
use super::wiring::Device;
use super::{Bits, Clock, LONGEST_READ, LONGEST_WRITE, lock};

/// A first address, and how many follow from it.
type Span = (u16, u16);

/// Covers `wired` with spans of at most `longest`, which pass over other addresses if they `may_skip`.
pub fn spans(wired: &Bits, longest: u16, may_skip: bool) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for &address in wired {
        match spans.last_mut() {
            Some((first, count))
                if address - *first < longest && (may_skip || address - *first == *count) =>
            {
                *count = address - *first + 1;
            }
            _ => spans.push((address, 1)),
        }
    }
    spans
}

/// The network's end of one link.
pub struct Courier {
    pub device: Device,
    pub timeout: u64,
    pub clock: Clock,
    pub mailbox: Arc<Mutex<Mailbox>>,
}

struct Connection {
    context: Context,
    /// The coils as this connection has left them.
    written: Option<Bits>,
}

impl Courier {
    pub async fn run(self, mut cycles: watch::Receiver<Outputs>) {
        let mut connection = None;
        while cycles.changed().await.is_ok() {
            let outputs = cycles.borrow_and_update().clone();
            let (coils, deadline) = lock(&self.mailbox).admit(&outputs, self.timeout);
            let exchange = self.exchange(connection.take(), coils, deadline);
            let outcome = timeout_at(self.clock.instant(deadline).into(), exchange).await;
            match outcome.unwrap_or_else(|_| Err(lateness(self.timeout))) {
                Ok((kept, inputs)) => {
                    connection = Some(kept);
                    lock(&self.mailbox).answer(outputs.made, inputs);
                }
                Err(cause) => lock(&self.mailbox).fail(cause),
            }
        }
    }

    async fn connect(&self) -> std::io::Result<Connection> {
        let stream = TcpStream::connect(self.device.address).await?;
        stream.set_nodelay(true)?;
        // Else the system would go on sending a write that we have given up.
        stream.set_zero_linger()?;
        Ok(Connection {
            context: tcp::attach_slave(stream, Slave(self.device.unit)),
            written: None,
        })
    }

    /// Any failure drops the connection, so that no old reply can pass for a new one.
    async fn exchange(
        &self,
        connection: Option<Connection>,
        mut coils: Bits,
        deadline: u64,
    ) -> Result<(Connection, Bits), String> {
        let Connection { mut context, written } = match connection {
            Some(connection) => connection,
            None => self.connect().await.map_err(|error| format!("cannot connect: {error}"))?,
        };
        let device = &self.device;
        let found = read(&mut context, &device.coils.wired, Request::ReadCoils).await?;
        if let Some(coil) = written.iter().find_map(|own| own.symmetric_difference(&found).next()) {
            return Err(format!(
                "coil {coil} is not as it was written: a restart, its watchdog or another client has changed it"
            ));
        }
        coils.extend(device.heartbeat.filter(|heartbeat| !found.contains(heartbeat)));
        // Coils that are not wired may belong to others.
        for (first, count) in spans(&device.coils.wired, LONGEST_WRITE, false) {
            self.keep(deadline)?;
            let values = (0..count).map(|offset| coils.contains(&(first + offset))).collect();
            let response = call(&mut context, Request::WriteMultipleCoils(first, values)).await?;
            if response != Response::WriteMultipleCoils(first, count) {
                return Err(nonsense("it confirms another write"));
            }
        }
        let inputs = read(&mut context, &device.inputs.wired, Request::ReadDiscreteInputs).await?;
        self.keep(deadline)?;
        Ok((Connection { context, written: Some(coils) }, inputs))
    }

    /// A timeout alone lets work go on that is ready when this thread wakes up late.
    fn keep(&self, deadline: u64) -> Result<(), String> {
        if self.clock.now() > deadline { Err(lateness(self.timeout)) } else { Ok(()) }
    }
}

fn nonsense(detail: &str) -> String {
    format!("it answers nonsense: {detail}")
}

/// Those of `wired` that are on.
async fn read(
    context: &mut Context,
    wired: &Bits,
    request: fn(u16, u16) -> Request<'static>,
) -> Result<Bits, String> {
    let mut on = Bits::new();
    for (first, count) in spans(wired, LONGEST_READ, true) {
        // The crate's own `read_coils` takes a reply of any length.
        let values = match call(context, request(first, count)).await? {
            Response::ReadCoils(values) | Response::ReadDiscreteInputs(values)
                if values.len() == usize::from(count).next_multiple_of(8) =>
            {
                values
            }
            _ => return Err(nonsense("a reply of the wrong length")),
        };
        let asked = wired.range(first..=first + (count - 1));
        on.extend(asked.filter(|&&address| values[usize::from(address - first)]));
    }
    Ok(on)
}

async fn call(context: &mut Context, request: Request<'static>) -> Result<Response, String> {
    let function = request.function_code().value();
    match context.call(request).await {
        Ok(Ok(response)) => Ok(response),
        Ok(Err(code)) => {
            Err(format!("it refuses function {function} with exception {}: {code}", u8::from(code)))
        }
        Err(Error::Protocol(ProtocolError::HeaderMismatch { .. })) => {
            Err(nonsense("a reply for another transaction or unit"))
        }
        Err(Error::Protocol(ProtocolError::FunctionCodeMismatch { .. })) => {
            Err(nonsense("a reply to another function"))
        }
        // At the end of the stream the crate gives the thread's last error, whatever that was.
        Err(Error::Transport(error)) if error.raw_os_error().is_some() => {
            Err("the connection has ended".to_owned())
        }
        Err(Error::Transport(error)) => Err(nonsense(&error.to_string())),
    }
}
