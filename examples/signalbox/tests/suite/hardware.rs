//! `serve --wiring` against `signalbox field`, while either is stalled, killed or garbled.
//!
//! What the signals show is read from the device's own coils.

use std::io::{self, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::{Arc, Mutex};

use crate::program::Folder;
#[cfg(unix)]
use crate::wired::send_signal;
use crate::wired::{Desk, Field, frame, free_address, loopback, wait_until};

#[test]
fn a_train_runs_over_a_route_that_was_set_by_wire() {
    let mut field = Field::start();
    let mut desk = Desk::start(field.address);
    field.say("train A");
    desk.clear("R A E2", &field);
    let printed = field.expect("train 1 enters T2");
    assert!(printed.contains("point P1 -> undetected, motor to reverse"), "{printed}");
    desk.expect("route A E2 -> Idle");
    assert_eq!(field.clear_signals(), 0);
    field.say("fault A faulty\nstatus");
    // The end of its input does not end the field.
    drop(field.child.stdin.take());
    field.expect("status signal A: Stop, faulty");
    desk.expect("signal A -> Faulty");
    assert_eq!(field.clear_signals(), 0);
}

#[test]
fn full_protection_drives_derailers_distant_signals_and_more_aspects() {
    let station = ["stations/yard.railml", "--protection=full"];
    let mut field = Field::start_at(&station, free_address());
    let desk = Desk::start_at(&station, field.address);
    desk.panel.order("R A stop");
    let printed = field.expect("distant a -> ExpectCaution");
    assert!(printed.contains("derailer D -> off") && printed.contains("signal A -> Caution"));
}

#[test]
fn a_route_runs_over_several_devices_of_a_large_station() {
    let folder = Folder::new();
    let path = folder.write("line.bahn", station::generated::passing_loops(40));
    let mut field = Field::start_at(&[&path], free_address());
    assert!(field.wiring.contains("[device.io3]"));
    let desk = Desk::start_at(&[&path], field.address);
    desk.panel.order("R line39up loop39up");
    let printed = field.expect("signal line39up -> Clear");
    assert!(printed.contains("point west39 -> reverse"), "{printed}");
}

#[test]
fn the_wired_panel_takes_only_orders() {
    let field = Field::start();
    let desk = Desk::start(field.address);
    for line in ["train A", "fault P1 jammed", "report track T1 free", "H A; repair A", "manual"] {
        let (status, body) = desk.panel.order(line);
        assert!(status == 400 && body.contains("takes only orders"), "{line}: {body}");
    }
    assert!(!desk.panel.order("help").1.contains("fault"));
    let symbols =
        (0..).map(|number| desk.panel.request(&format!("GET /symbols/{number}"), &[], ""));
    let menus: String = symbols.take_while(|own| own.0 == 200).map(|own| own.1).collect();
    assert!(menus.contains("\"H A\"") && !menus.contains("\"field\":[["));
}

#[cfg(unix)]
#[test]
fn a_device_that_stalls_leaves_every_signal_at_stop() {
    let mut field = Field::start();
    let mut desk = Desk::start(field.address);
    desk.clear("R A E1", &field);
    field.expect("signal A -> Clear");
    send_signal("STOP", field.child.id());
    desk.expect("is lost: no answer within 1500 ms");
    // The cycles go on, for longer than the watchdog waits.
    (0..8).for_each(|_| desk.listen());
    send_signal("CONT", field.child.id());
    desk.expect_stop(&field);
    field.expect("signal A -> Stop");
    field.say("status");
    assert!(!field.expect("status signal A: Stop").contains("Clear"));
    desk.clear("C A", &field);
}

#[test]
fn a_device_that_is_killed_and_restarted_leaves_every_signal_at_stop() {
    for (order, sign) in [("R A E1", "signal A -> Clear"), ("R A E2", "motor to reverse")] {
        let mut field = Field::start();
        let mut desk = Desk::start(field.address);
        desk.panel.order(order);
        field.expect(sign);
        let address = field.address;
        drop(field);
        desk.expect(if order == "R A E1" { "route A E1 -> Halted" } else { "failed R A E2" });
        desk.expect("is lost");
        desk.expect_stop(&Field::start_at(&[], address));
    }
}

#[test]
fn a_signal_box_that_is_killed_leaves_every_signal_at_stop() {
    let mut field = Field::start();
    let mut desk = Desk::start(field.address);
    desk.clear("R A E1", &field);
    drop(desk);
    wait_until("the watchdog trips", || field.clear_signals() == 0);
    field.expect("the heartbeat has stopped");
    Desk::start(field.address).clear("R A E1", &field);
}

#[cfg(unix)]
#[test]
fn a_signal_box_that_stalls_leaves_every_signal_at_stop() {
    let field = Field::start();
    let mut desk = Desk::start(field.address);
    desk.clear("R A E1", &field);
    send_signal("STOP", desk.panel.process());
    wait_until("the watchdog trips", || field.clear_signals() == 0);
    send_signal("CONT", desk.panel.process());
    desk.expect_stop(&field);
}

/// The function whose next reply is spoilt, and how.
type Garble = (u8, fn(&mut Vec<u8>));

fn relay(mut client: TcpStream, field: SocketAddr, next: &Mutex<Option<Garble>>) -> io::Result<()> {
    let mut device = TcpStream::connect(field)?;
    loop {
        device.write_all(&frame(&mut client)?)?;
        let mut reply = frame(&mut device)?;
        if let Some((_, garble)) = next.lock().unwrap().take_if(|own| own.0 == reply[7]) {
            garble(&mut reply);
        }
        client.write_all(&reply)?;
    }
}

fn cut(reply: &mut Vec<u8>, data: &[u8]) {
    reply.splice(7.., data.iter().copied());
    reply[5] = u8::try_from(data.len() + 1).unwrap();
}

#[test]
fn one_reply_of_nonsense_leaves_every_signal_at_stop() {
    let garbles: [(Garble, &str); 8] = [
        ((2, |reply| reply[1] ^= 1), "another transaction or unit"),
        ((2, |reply| reply[6] ^= 2), "another transaction or unit"),
        ((2, |reply| reply[7] = 1), "another function"),
        ((2, |reply| cut(reply, &[2, 1, 0xFF])), "wrong length"),
        ((2, |reply| cut(reply, &[0x82, 4])), "exception 4"),
        ((2, |reply| reply[2] = 0xFF), "answers nonsense"),
        ((15, |reply| reply[11] ^= 1), "confirms another write"),
        ((1, |reply| reply[9..].fill(0)), "is not as it was written"),
    ];
    let try_one = |(garble, cause): (Garble, &str)| {
        let field = Field::start();
        let next = Arc::new(Mutex::new(None));
        let listener = loopback();
        let address = listener.local_addr().unwrap();
        let shared = Arc::clone(&next);
        let device = field.address;
        std::thread::spawn(move || {
            listener.incoming().flatten().for_each(|own| drop(relay(own, device, &shared)));
        });
        let mut desk = Desk::start(address);
        desk.clear("R A E1", &field);
        *next.lock().unwrap() = Some(garble);
        desk.expect(cause);
        desk.expect_stop(&field);
    };
    std::thread::scope(|scope| {
        for case in garbles {
            scope.spawn(move || try_one(case));
        }
    });
}

#[test]
fn the_field_bounds_its_connections_and_requests() {
    let field = Field::start();
    let ask = |stream: &mut TcpStream, request: &[u8]| {
        stream.write_all(request).and_then(|()| frame(stream)).ok()
    };
    let to_no_unit = [0, 7, 0, 0, 0, 6, 9, 2, 0, 0, 0, 1];
    let mut streams: Vec<TcpStream> = (0..17).map(|_| field.connect()).collect();
    for stream in &mut streams {
        assert_eq!(ask(stream, &to_no_unit).unwrap(), [0, 7, 0, 0, 0, 3, 9, 0x82, 11]);
    }
    assert_eq!(ask(&mut field.connect(), &to_no_unit), None);
    assert_eq!(ask(&mut streams[0], &[0, 7, 0, 0, 0, 255, 1, 15]), None);
    wait_until("a connection is free", || ask(&mut field.connect(), &to_no_unit).is_some());
}
