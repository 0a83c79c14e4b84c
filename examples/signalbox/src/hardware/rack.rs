//! A simulated device: its bits, its watchdog, and its answer to each Modbus request.
//!
//! Requests are taken apart here, since the server of tokio-modbus hangs up on a bad value where the
//! protocol wants an exception, and panics on a write with fewer bytes than coils.

use dectab::dectab;
use tokio_modbus::ExceptionCode;

use super::wiring::{Bank, Device};
use super::{Bits, LONGEST_READ, LONGEST_WRITE};

const READ_COILS: u8 = 1;
const READ_INPUTS: u8 = 2;
const WRITE_COIL: u8 = 5;
const WRITE_COILS: u8 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watchdog {
    Waiting,
    Beating,
    Tripped,
}

pub struct Rack {
    pub device: Device,
    pub inputs: Bits,
    pub coils: Bits,
    pub phase: Watchdog,
    /// How often the watchdog has tripped.
    pub trips: u32,
    watchdog: u64,
    last_beat: u64,
}

impl Rack {
    pub fn new(device: Device, watchdog: u64) -> Self {
        Self {
            device,
            inputs: Bits::new(),
            coils: Bits::new(),
            phase: Watchdog::Waiting,
            trips: 0,
            watchdog,
            last_beat: 0,
        }
    }

    /// Lets the watchdog look at the time.
    pub fn watch(&mut self, now: u64) {
        self.step(false, now);
    }

    fn step(&mut self, is_beat: bool, now: u64) {
        let heartbeat = self.device.heartbeat;
        let is_overdue = now > self.last_beat + self.watchdog;
        let is_all_off = self.coils.iter().all(|&coil| Some(coil) == heartbeat);
        let before = self.phase;
        dectab!(file = "../../tables/hardware/watchdog.dt");
        if self.phase != Watchdog::Beating {
            self.trips = self.trips.wrapping_add(u32::from(before == Watchdog::Beating));
            self.coils.retain(|&coil| Some(coil) == heartbeat);
        }
    }

    /// The data of the reply. `trips_seen` is [`Self::trips`] as of the connection's last request.
    pub fn answer(
        &mut self,
        function: u8,
        data: &[u8],
        trips_seen: Option<u32>,
        now: u64,
    ) -> Result<Vec<u8>, ExceptionCode> {
        self.watch(now);
        if ![READ_COILS, READ_INPUTS, WRITE_COIL, WRITE_COILS].contains(&function) {
            return Err(ExceptionCode::IllegalFunction);
        }
        let (head, rest) = data.split_first_chunk::<4>().ok_or(ExceptionCode::IllegalDataValue)?;
        let first = u16::from_be_bytes([head[0], head[1]]);
        let count = u16::from_be_bytes([head[2], head[3]]);
        let values = match (function, count, rest) {
            (READ_COILS, 1..=LONGEST_READ, []) => {
                return read(&self.device.coils, &self.coils, first, count);
            }
            (READ_INPUTS, 1..=LONGEST_READ, []) => {
                return read(&self.device.inputs, &self.inputs, first, count);
            }
            (WRITE_COIL, 0 | 0xFF00, []) => vec![count != 0],
            (WRITE_COILS, 1..=LONGEST_WRITE, [length, bytes @ ..])
                if u16::from(*length) == count.div_ceil(8)
                    && bytes.len() == usize::from(*length) =>
            {
                (0..usize::from(count)).map(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1).collect()
            }
            _ => return Err(ExceptionCode::IllegalDataValue),
        };
        require_room(&self.device.coils, first, values.len())?;
        // It may have been on its way since before the trip, and another has reset the watchdog.
        let is_outdated = trips_seen.is_some_and(|seen| seen != self.trips);
        self.write(first, &values, is_outdated, now);
        Ok(head.to_vec())
    }

    fn write(&mut self, first: u16, values: &[bool], is_outdated: bool, now: u64) {
        let mut is_beat = false;
        for (address, &is_on) in (first..=u16::MAX).zip(values) {
            let is_heartbeat = Some(address) == self.device.heartbeat;
            let has_changed = if is_on && (is_heartbeat || !is_outdated) {
                self.coils.insert(address)
            } else {
                self.coils.remove(&address)
            };
            is_beat |= is_heartbeat && has_changed;
        }
        self.step(is_beat && !is_outdated, now);
    }
}

fn require_room(bank: &Bank, first: u16, count: usize) -> Result<(), ExceptionCode> {
    let fits = usize::from(first) + count <= bank.capacity as usize;
    fits.then_some(()).ok_or(ExceptionCode::IllegalDataAddress)
}

fn read(bank: &Bank, bits: &Bits, first: u16, count: u16) -> Result<Vec<u8>, ExceptionCode> {
    require_room(bank, first, count.into())?;
    let length = u8::try_from(count.div_ceil(8)).map_err(|_| ExceptionCode::IllegalDataValue)?;
    let mut data = vec![0; 1 + usize::from(length)];
    data[0] = length;
    for address in bits.range(first..=first + (count - 1)) {
        let bit = usize::from(address - first);
        data[1 + bit / 8] |= 1 << (bit % 8);
    }
    Ok(data)
}
