//! Serves the simulated devices of one address, with a thread for each connection.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio_modbus::ExceptionCode;

use super::rack::Rack;
use super::{Clock, lock};

/// How many may be connected to an address, besides one for each of its devices.
const SPARE_CONNECTIONS: usize = 16;
const LONGEST_SILENCE: Duration = Duration::from_secs(60);
/// The bytes of a function and its data, by the Modbus Application Protocol V1.1b3, 4.1.
const LONGEST_REQUEST: usize = 253;

/// The devices of one address, by their units.
pub type Units = HashMap<u8, Arc<Mutex<Rack>>>;

pub fn serve(listener: &TcpListener, units: Units, clock: Clock) {
    let units = Arc::new(units);
    loop {
        let Ok((stream, _)) = listener.accept() else {
            // Such as for lack of file handles, which trying again at once would not mend.
            std::thread::sleep(Duration::from_millis(100));
            continue;
        };
        // Each connection holds one count, and so does this loop.
        if Arc::strong_count(&units) <= SPARE_CONNECTIONS + units.len() {
            let units = Arc::clone(&units);
            let _ = std::thread::Builder::new().spawn(move || talk(stream, &units, clock));
        }
    }
}

/// Answers until the client leaves, or sends something that is no Modbus frame.
fn talk(mut stream: TcpStream, units: &Units, clock: Clock) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(LONGEST_SILENCE))?;
    stream.set_write_timeout(Some(LONGEST_SILENCE))?;
    let mut trips_seen = HashMap::new();
    loop {
        // The transaction, the protocol 0, the length of all that follows it, and the unit.
        let mut header = [0; 7];
        stream.read_exact(&mut header)?;
        let [_, _, 0, 0, 0, length @ 2..=255, unit] = header else { return Ok(()) };
        let mut buffer = [0; LONGEST_REQUEST];
        let Some(request) = buffer.get_mut(..usize::from(length) - 1) else { return Ok(()) };
        stream.read_exact(request)?;
        let function = request[0];
        let answer = units.get(&unit).ok_or(ExceptionCode::GatewayTargetDevice).and_then(|rack| {
            let mut rack = lock(rack);
            let seen = trips_seen.get(&unit).copied();
            let answer = rack.answer(function, &request[1..], seen, clock.now());
            trips_seen.insert(unit, rack.trips);
            answer
        });
        let (function, data) = match answer {
            Ok(data) => (function, data),
            Err(exception) => (function | 0x80, vec![exception.into()]),
        };
        header[5] = u8::try_from(data.len() + 2).map_err(io::Error::other)?;
        stream.write_all(&[&header[..], &[function], &data].concat())?;
    }
}
