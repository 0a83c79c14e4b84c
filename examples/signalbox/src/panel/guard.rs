//! Decides which requests are served.

use std::net::IpAddr;
use std::time::Instant;

use axum::extract::connect_info::Connected;
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode, header};
use axum::serve::IncomingStream;
use constant_time_eq::constant_time_eq;
use dectab::dectab;
use tokio::net::TcpListener;

use super::Access;

/// The commands that all browsers together may send in a second, and at once.
pub const RATE: u16 = 20;
pub const BURST: u16 = 40;

/// A status, and a sentence for the user.
pub type Refusal = (StatusCode, String);

pub struct Guard {
    token: Option<String>,
    hosts: Vec<String>,
}

/// The address of this machine that a connection came to.
#[derive(Clone, Copy)]
pub struct Reached(Option<IpAddr>);

impl Connected<IncomingStream<'_, TcpListener>> for Reached {
    fn connect_info(stream: IncomingStream<'_, TcpListener>) -> Self {
        Self(stream.io().local_addr().ok().map(|address| address.ip().to_canonical()))
    }
}

enum Verdict {
    Serve,
    ForeignHost,
    ForeignOrigin,
    NoToken,
}

impl Guard {
    pub fn new(Access { address, token, hosts }: Access) -> Result<Self, String> {
        let is_plain = |sign: char| sign.is_ascii_alphanumeric() || "-_.~".contains(sign);
        let token = match token {
            Some(token) if token.len() < 12 || !token.chars().all(is_plain) => {
                return Err(
                    "a token needs at least 12 signs: letters, digits, `-`, `_`, `.` or `~`"
                        .to_owned(),
                );
            }
            None if !address.ip().to_canonical().is_loopback() => {
                let mut bytes = [0; 16];
                getrandom::fill(&mut bytes)
                    .map_err(|error| format!("cannot make a token: {error}"))?;
                Some(format!("{:032x}", u128::from_le_bytes(bytes)))
            }
            token => token,
        };
        Ok(Self { token, hosts })
    }

    /// What each address of the panel must end in.
    pub fn query(&self) -> String {
        self.token.as_ref().map_or(String::new(), |token| format!("?token={token}"))
    }

    /// A foreign name may point at this machine, and would make a foreign page same-origin.
    fn is_own(&self, host: &str, Reached(reached): Reached) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let name = authority.host().trim_matches(['[', ']']);
        let is_loopback = reached.is_some_and(|ip| ip.is_loopback());
        !host.contains('@')
            && (name.parse::<IpAddr>().is_ok_and(|ip| Some(ip.to_canonical()) == reached)
                || is_loopback && name.eq_ignore_ascii_case("localhost")
                || self.hosts.iter().any(|own| own.eq_ignore_ascii_case(name)))
    }

    pub fn admit(&self, headers: &HeaderMap, query: &str, reached: Reached) -> Result<(), Refusal> {
        let header = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        let host = header(header::HOST).unwrap_or_default();
        let is_same = |origin: &str| {
            origin.split_once("://").is_some_and(|(_, own)| own.eq_ignore_ascii_case(host))
        };
        let bearer = header(header::AUTHORIZATION).and_then(|value| value.strip_prefix("Bearer "));
        let given = query.split('&').find_map(|pair| pair.strip_prefix("token=")).or(bearer);
        let is_right = |token: &String| {
            constant_time_eq(token.as_bytes(), given.unwrap_or_default().as_bytes())
        };
        let verdict = dectab! {
            n           y             y       -     | self.is_own(host, reached);
            -           n             y       -     | header(header::ORIGIN).is_none_or(is_same);
            -           -             n       -     | self.token.as_ref().is_none_or(is_right);
            ========================================|==============
            ForeignHost ForeignOrigin NoToken Serve | -> Verdict;
        };
        let (status, text) = match verdict {
            Verdict::Serve => return Ok(()),
            Verdict::ForeignHost => {
                (StatusCode::FORBIDDEN, "this host name is not the panel's; see `--allow-host`")
            }
            Verdict::ForeignOrigin => {
                (StatusCode::FORBIDDEN, "a page from elsewhere may not use the panel")
            }
            Verdict::NoToken => (
                StatusCode::UNAUTHORIZED,
                "the token is missing or wrong; use the address that `signalbox serve` printed",
            ),
        };
        Err((status, text.to_owned()))
    }
}

/// Fills at [`RATE`] up to [`BURST`].
pub struct Bucket {
    level: f64,
    at: Instant,
}

impl Bucket {
    pub fn new(now: Instant) -> Self {
        Self { level: BURST.into(), at: now }
    }

    pub fn take(&mut self, commands: usize, now: Instant) -> bool {
        let gained = now.duration_since(std::mem::replace(&mut self.at, now)).as_secs_f64()
            * f64::from(RATE);
        self.level = (self.level + gained).min(BURST.into());
        let cost = f64::from(u16::try_from(commands.max(1)).unwrap_or(u16::MAX));
        let is_granted = cost <= self.level;
        self.level -= if is_granted { cost } else { 0.0 };
        is_granted
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_bucket_refills_at_its_rate_and_no_further() {
        let start = Instant::now();
        let mut bucket = Bucket::new(start);
        assert!(bucket.take(40, start) && !bucket.take(1, start));
        let later = start + Duration::from_millis(500);
        assert!(!bucket.take(11, later) && bucket.take(10, later));
        assert!(!bucket.take(41, later + Duration::from_secs(60)));
    }

    #[test]
    fn any_address_but_loopback_gets_a_token() {
        let guard = |address: &str| {
            Guard::new(Access { address: address.parse().unwrap(), token: None, hosts: Vec::new() })
                .unwrap()
        };
        assert!(guard("127.0.0.1:1").token.is_none() && guard("[::1]:1").token.is_none());
        let tokens = ["0.0.0.0:1", "[::]:1"].map(|address| guard(address).token.unwrap());
        assert_ne!(tokens[0], tokens[1]);
    }
}
