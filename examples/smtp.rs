//! The stages of an SMTP session (RFC 5321), whose states and commands own their data.
//!
//! A cell such as `(RcptTo(to))` moves the address out of the command, and `ref mut` edits the
//! state's data in place. Nothing is cloned.

use std::mem::take;

use dectab::dectab;

#[derive(Debug, Default, PartialEq)]
struct Mail {
    from: String,
    to: Vec<String>,
    lines: Vec<String>,
}

impl Mail {
    fn new(from: String, to: String) -> Self {
        Self { from, to: vec![to], lines: Vec::new() }
    }
}

#[derive(Debug)]
enum Command {
    Helo(String),
    MailFrom(String),
    RcptTo(String),
    Data,
    /// A line of text, or one that is no command.
    Line(String),
    /// A line with only a full stop.
    End,
    Rset,
    Quit,
}

#[derive(Debug, Default)]
enum Stage {
    #[default]
    New,
    Ready,
    Sender(String),
    Addressed(Mail),
    Reading(Mail),
    Closed,
}

#[derive(Default)]
struct Session {
    stage: Stage,
    client: String,
    inbox: Vec<Mail>,
}

impl Session {
    /// The code of the reply, if there is one.
    fn handle(&mut self, command: Command) -> Option<u16> {
        dectab! {
            #![dectab(sealed, machine(state = self.stage, initial = New, terminal(Closed)))]
            // The text of a mail is no command, and gets no reply until it ends.
            (Reading(ref mut mail)) (Reading(ref mut mail)) | self.stage: Stage;
            (Line(line))            End                     | command: Command;
            ================================================|=============================
            x                       -                       | mail.lines.push(line);
            -                       x                       | self.inbox.push(take(mail));
            -                       Ready                   | self.stage: Stage;
            None                    (Some(250))             | -> Option<u16>;

            @continue;

            Closed -           -            !New        | self.stage: Stage;
            -      Quit        (Helo(name)) Rset        | command: Command;
            ============================================|=====================
            -      -           (name)       -           | self.client: String;
            -      Closed      Ready        Ready       | self.stage: Stage;
            None   (Some(221)) (Some(250))  (Some(250)) | -> Option<u16>;

            @continue;

            // The envelope grows, and moves on into the next stage.
            Ready            (Sender(ref mut from))                 | self.stage: Stage;
            (MailFrom(from)) (RcptTo(to))                           | command: Command;
            ========================================================|===================
            (Sender(from))   (Addressed(Mail::new(take(from), to))) | self.stage: Stage;
            (Some(250))      (Some(250))                            | -> Option<u16>;

            @continue;

            (Addressed(ref mut mail)) (Addressed(ref mut mail)) | self.stage: Stage;
            (RcptTo(to))              Data                      | command: Command;
            ====================================================|===================
            x                         -                         | mail.to.push(to);
            -                         (Reading(take(mail)))     | self.stage: Stage;
            (Some(250))               (Some(354))               | -> Option<u16>;

            @continue;

            // All else is out of place.
            New         -               -           | self.stage: Stage;
            Rset        (Line(_) | End) -           | command: Command;
            ========================================|===================
            (Some(250)) (Some(500))     (Some(503)) | -> Option<u16>;

            @never self.stage == Reading(_) if self.stage != (Addressed(_) | Reading(_));
        }
    }
}

fn conversation() -> Vec<Command> {
    vec![
        Command::Data,
        Command::Helo("box.example".into()),
        Command::MailFrom("nobody@example.org".into()),
        Command::Rset,
        Command::MailFrom("signaller@example.org".into()),
        Command::Data,
        Command::RcptTo("control@example.org".into()),
        Command::RcptTo("depot@example.org".into()),
        Command::Data,
        Command::Line("Points 12 have failed.".into()),
        Command::End,
        Command::Quit,
    ]
}

fn main() {
    let mut session = Session::default();
    for command in conversation() {
        print!("{:<40}", format!("{command:?}"));
        println!("{:?}", session.handle(command));
    }
    println!("from {}: {:#?}", session.client, session.inbox);
}

#[test]
fn a_mail_is_delivered_whole() {
    let mut session = Session::default();
    let replies = conversation().into_iter().map(|command| session.handle(command).unwrap_or(0));
    assert!(replies.eq([503, 250, 250, 250, 250, 503, 250, 250, 354, 0, 250, 221]));
    let mail = Mail {
        from: "signaller@example.org".into(),
        to: vec!["control@example.org".into(), "depot@example.org".into()],
        lines: vec!["Points 12 have failed.".into()],
    };
    assert_eq!((session.client.as_str(), session.inbox), ("box.example", vec![mail]));
}
