//! TCP's connection states (RFC 9293, section 3.10), as one machine over three methods.
//!
//! Each method gives the flags of the segment to send, or 0 for none. Data, retransmission and the
//! arithmetic of sequence numbers are left to the caller.

use std::time::Duration;

use dectab::{Timer, dectab};

use Open::{Active, Passive};

const FIN: u8 = 0x01;
const SYN: u8 = 0x02;
const RST: u8 = 0x04;
const ACK: u8 = 0x10;
const SEGMENT_LIFETIME: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Closed,
    Listen,
    SynSent,
    SynReceived(Open),
    Established,
    FinWait1,
    FinWait2,
    CloseWait,
    Closing,
    LastAck,
    TimeWait,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Open {
    Active,
    Passive,
}

/// How much a segment acknowledges of what we have sent.
#[derive(Clone, Copy, Debug)]
enum Ack {
    Absent,
    Partial,
    Complete,
    /// More than all of it.
    Unsent,
}

#[derive(Debug, PartialEq)]
enum Refusal {
    Exists,
    NoConnection,
    Closing,
}

type Reply = Result<u8, Refusal>;

struct Connection {
    state: State,
    timer: Timer<Duration>,
}

impl Connection {
    fn new() -> Self {
        Self { state: State::Closed, timer: Timer::new() }
    }

    fn open(&mut self, how: Open) -> Reply {
        dectab! {
            #![dectab(machine(
                state = self.state,
                initial = Closed,
                external(
                    SynSent, SynReceived, Established, FinWait1, FinWait2, CloseWait, Closing,
                    LastAck, TimeWait,
                ),
            ))]
            Closed  (Closed | Listen) -                      | self.state: State;
            Passive Active            -                      | how: Open;
            =================================================|===================
            Listen  SynSent           -                      | self.state: State;
            (Ok(0)) (Ok(SYN))         (Err(Refusal::Exists)) | -> Reply;
        }
    }

    fn close(&mut self) -> Reply {
        dectab! {
            #![dectab(machine(
                state = self.state,
                initial = Closed,
                external(
                    Closed, Listen, SynSent, SynReceived, Established, FinWait1, FinWait2,
                    CloseWait, Closing, LastAck, TimeWait,
                ),
            ))]
            (Listen | SynSent) (SynReceived(_) | Established) CloseWait       | self.state: State;
            ==================================================================|===================
            Closed             FinWait1                       LastAck         | self.state: State;
            (Ok(0))            (Ok(FIN | ACK))                (Ok(FIN | ACK)) | -> Reply;

            @continue;

            Closed                       -                       | self.state: State;
            =====================================================|===================
            (Err(Refusal::NoConnection)) (Err(Refusal::Closing)) | -> Reply;

            @allow Listen, SynSent -> Closed;
            @allow SynReceived, Established -> FinWait1;
            @allow CloseWait -> LastAck;
        }
    }

    fn receive(&mut self, flags: u8, ack: Ack, is_in_window: bool, now: Duration) -> u8 {
        dectab! {
            #![dectab(sealed, machine(
                state = self.state,
                initial = Closed,
                external(Closed, Listen, SynSent, FinWait1, LastAck),
            ))]
            // With no connection, all but a reset is refused.
            Closed Closed Listen Listen  Listen                 Listen | self.state: State;
            y      n      y      n       n                      n      | flags: u8 & RST;
            -      -      -      -       y                      n      | flags: u8 & SYN;
            -      -      -      !Absent Absent                 Absent | ack: Ack;
            ===========================================================|===================
            -      -      -      -       (SynReceived(Passive)) -      | self.state: State;
            0      RST    0      RST     (SYN | ACK)            0      | -> u8;

            @continue;

            // Our SYN is on its way.
            SynSent  SynSent   SynSent            SynSent     | self.state: State;
            y        y         n                  n           | flags: u8 & RST;
            -        -         -                  y           | flags: u8 & SYN;
            Complete !Complete (Partial | Unsent) Complete    | ack: Ack;
            ==================================================|===================
            Closed   -         -                  Established | self.state: State;
            0        0         RST                ACK         | -> u8;

            @continue;

            // Both ends may open at once.
            SynSent               SynSent | self.state: State;
            y                     n       | flags: u8 & SYN;
            ==============================|===================
            (SynReceived(Active)) -       | self.state: State;
            (SYN | ACK)           0       | -> u8;

            @continue;

            // From here on, sequence numbers count. A failed passive open listens again.
            - -   (SynReceived(Passive)) (SynReceived(Passive)) | self.state: State;
            n n   y                      y                      | is_in_window;
            y n   y                      n                      | flags: u8 & RST;
            - -   -                      y                      | flags: u8 & SYN;
            ====================================================|===================
            - -   Listen                 Listen                 | self.state: State;
            0 ACK 0                      0                      | -> u8;

            @continue;

            // A reset ends the connection, and a stray SYN is challenged.
            -      -   -      (SynReceived(_)) -      | self.state: State;
            y      n   n      n                n      | flags: u8 & RST;
            -      y   n      n                n      | flags: u8 & SYN;
            -      -   Absent !Complete        Unsent | ack: Ack;
            ==========================================|===================
            Closed -   -      -                -      | self.state: State;
            0      ACK 0      RST              ACK    | -> u8;

            @continue;

            // The other end has no more to send.
            (SynReceived(_) | Established) FinWait1 FinWait1 FinWait2 | self.state: State;
            y                              y        y        y        | flags: u8 & FIN;
            -                              Complete Partial  -        | ack: Ack;
            ==========================================================|===================
            CloseWait                      TimeWait Closing  TimeWait | self.state: State;
            ACK                            ACK      ACK      ACK      | -> u8;

            @continue;

            // Our SYN or FIN has arrived.
            (SynReceived(_)) FinWait1 Closing  LastAck  | self.state: State;
            Complete         Complete Complete Complete | ack: Ack;
            ============================================|===================
            Established      FinWait2 TimeWait Closed   | self.state: State;
            0                0        0        0        | -> u8;

            @continue;

            // A repeated FIN means that our ACK was lost.
            TimeWait -   - | self.state: State;
            y        y   n | flags: u8 & FIN;
            ===============|===================
            TimeWait -   - | self.state: State;
            ACK      ACK 0 | -> u8;

            @entry TimeWait => self.timer.start(now, 2 * SEGMENT_LIFETIME);
            @never result == RST if flags & RST;
            @never self.state == Established if self.state != Established && ack != Complete;
        }
    }

    fn tick(&mut self, now: Duration) {
        if self.state == State::TimeWait && self.timer.expired(now) {
            self.state = State::Closed;
        }
    }
}

fn main() {
    let now = Duration::ZERO;
    let mut client = Connection::new();
    println!("open:  sends {:02x?}, now {:?}", client.open(Active), client.state);
    let segments = [(SYN | ACK, Ack::Unsent), (SYN, Ack::Absent), (ACK, Ack::Complete)];
    for (flags, ack) in segments {
        let reply = client.receive(flags, ack, true, now);
        println!("{flags:#04x}:  sends {reply:#04x}, now {:?}", client.state);
    }
    println!("close: sends {:02x?}, now {:?}", client.close(), client.state);
    for (flags, ack) in [(FIN | ACK, Ack::Partial), (ACK, Ack::Complete)] {
        let reply = client.receive(flags, ack, true, now);
        println!("{flags:#04x}:  sends {reply:#04x}, now {:?}", client.state);
    }
    client.tick(now + 2 * SEGMENT_LIFETIME);
    println!("open:  sends {:02x?}, now {:?}", client.open(Passive), client.state);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn receive(end: &mut Connection, flags: u8, ack: Ack) -> (u8, State) {
        (end.receive(flags, ack, true, Duration::ZERO), end.state)
    }

    #[test]
    fn two_ends_shake_hands_and_close() {
        let mut client = Connection::new();
        let mut server = Connection::new();
        assert_eq!([server.open(Passive), client.open(Active)], [Ok(0), Ok(SYN)]);
        assert_eq!(
            receive(&mut server, SYN, Ack::Absent),
            (SYN | ACK, State::SynReceived(Passive))
        );
        assert_eq!(receive(&mut client, SYN | ACK, Ack::Complete), (ACK, State::Established));
        assert_eq!(receive(&mut server, ACK, Ack::Complete), (0, State::Established));

        assert_eq!([client.close(), client.close()], [Ok(FIN | ACK), Err(Refusal::Closing)]);
        assert_eq!(receive(&mut server, FIN | ACK, Ack::Complete), (ACK, State::CloseWait));
        assert_eq!(receive(&mut client, ACK, Ack::Complete), (0, State::FinWait2));
        assert_eq!(server.close(), Ok(FIN | ACK));
        assert_eq!(receive(&mut client, FIN | ACK, Ack::Complete), (ACK, State::TimeWait));
        assert_eq!(receive(&mut server, ACK, Ack::Complete), (0, State::Closed));

        client.tick(SEGMENT_LIFETIME);
        assert_eq!(client.open(Active), Err(Refusal::Exists));
        client.tick(2 * SEGMENT_LIFETIME);
        assert_eq!(client.close(), Err(Refusal::NoConnection));
    }

    #[test]
    fn a_reset_ends_only_an_active_open() {
        for (how, after) in [(Passive, State::Listen), (Active, State::Closed)] {
            let mut end = Connection::new();
            end.open(how).unwrap();
            receive(&mut end, SYN, Ack::Absent);
            assert_eq!(end.receive(RST, Ack::Absent, false, Duration::ZERO), 0);
            assert_eq!(end.state, State::SynReceived(how));
            assert_eq!(receive(&mut end, RST, Ack::Absent), (0, after));
        }
    }
}
