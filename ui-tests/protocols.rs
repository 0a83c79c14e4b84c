use dectab::dectab;

enum Phase {
    Idle,
    Busy,
}

enum Lock {
    Shut,
    Open,
    Broken,
}

fn send(_: &str) {}

fn forgotten_reply(phase: &mut Phase, is_asked: bool, is_over: bool, is_late: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle Busy Busy - | *phase: Phase;
        y    -    -    - | is_asked as "ask";
        -    y    -    - | is_over;
        -    -    y    - | is_late;
        =================|==================
        Busy Idle Idle - | *phase: Phase;
        -    x    -    - | send("done") as "done";

        @protocol Job = "ask", "done";
    }
}

fn unhandled_request(phase: &mut Phase, is_asked: bool, is_locked: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle Busy - | *phase: Phase;
        y    -    - | is_asked as "ask";
        n    -    - | is_locked;
        ============|==================
        Busy Idle - | *phase: Phase;
        -    x    - | send("done") as "done";

        @protocol Job = "ask", "done";
    }
}

fn reply_too_many(phase: &mut Phase, is_asked: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle Busy - | *phase: Phase;
        y    n    - | is_asked as "ask";
        ============|==================
        Busy Idle - | *phase: Phase;
        x    -    - | send("yes") as "yes";
        x    -    - | send("no") as "no";

        @protocol Job = "ask", ("yes" | "no");
    }
}

fn forgotten_variant(phase: &mut Phase, is_asked: bool, lock: Lock) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle Idle Busy - | *phase: Phase;
        y    y    -    - | is_asked as "ask";
        Shut Open -    - | lock: Lock;
        =================|==================
        -    Busy Idle - | *phase: Phase;
        x    -    x    - | send("done") as "done";

        @protocol Job = "ask", "done";
    }
}

fn labels(phase: &mut Phase, is_asked: bool, again: bool, code: u8) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle Busy - | *phase: Phase;
        y    -    - | is_asked as "ask";
        y    -    - | again as "ask";
        1    -    - | code: u8 as "code";
        y    -    - | code > 1 as "echo";
        ============|==================
        Busy Idle - | *phase: Phase;
        -    x    - | send("done") as "done";
        -    x    - | send("echo") as "echo";

        @protocol Job = "ask", "code", "echo", "dome", "failed";
        @protocol Other = "done";
        @protocol Other = "done";
        @protocol Third = "done";
    }
}

fn spelling(is_asked: bool) {
    dectab! {
        y n | is_asked as "ask";
        ====|==================
        x - | send("done") as "done";

        @protocol "ask", "done";
        @protocol Job = ask, done;
        @protocol Job = "ask" "done";
        @protocol Job = "ask", ("done" |);
        @protocol Job = "ask", "done";
    }
}

fn main() {}
