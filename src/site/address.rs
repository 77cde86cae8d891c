//! Where the site is, as its users see it, and what a proxy in front of it says about them.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::str::FromStr;

use axum::http::uri::Authority;
use axum::http::{HeaderMap, Uri, header};

pub struct Address {
    pub listening: SocketAddr,
    pub public: Option<PublicUrl>,
    /// The only peers whose `X-Forwarded-For` and `X-Forwarded-Proto` are believed.
    pub proxies: Vec<IpAddr>,
}

/// The address that users type. It has no path, since the site's own links start at the root.
#[derive(Clone)]
pub struct PublicUrl {
    is_https: bool,
    authority: Authority,
}

impl Address {
    /// The best address to give out when there is no request to go by. It has no final slash.
    pub fn url(&self) -> String {
        let mut local = self.listening;
        if local.ip().is_unspecified() {
            local.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        match &self.public {
            Some(public) => url(public.is_https, &public.authority),
            None => url(false, local),
        }
    }

    /// Whether passwords could cross a network as plain text.
    pub fn is_exposed(&self) -> bool {
        let has_https = self.public.as_ref().is_some_and(|public| public.is_https);
        let is_behind_https = has_https && !self.proxies.is_empty();
        !self.is_on_loopback() && !is_behind_https
    }

    /// The public address, or else the one that this request was sent to.
    pub(super) fn url_for(&self, peer: IpAddr, headers: &HeaderMap) -> String {
        match host_in(headers).filter(|_| self.public.is_none()) {
            Some(host) => url(self.is_https(peer, headers), host),
            None => self.url(),
        }
    }

    pub(super) fn is_proxy(&self, peer: IpAddr) -> bool {
        self.proxies.iter().any(|proxy| proxy.to_canonical() == peer)
    }

    /// Each proxy appends its own peer to the list, so all before that could be made up.
    pub(super) fn client(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        let mut client = peer;
        for entry in entries(headers, "x-forwarded-for").rev() {
            let with_port = || entry.parse::<SocketAddr>().ok().map(|address| address.ip());
            match entry.parse().ok().or_else(with_port) {
                Some(earlier) if self.is_proxy(client) => client = earlier.to_canonical(),
                _ => break,
            }
        }
        client
    }

    pub(super) fn is_https(&self, peer: IpAddr, headers: &HeaderMap) -> bool {
        let scheme = entries(headers, "x-forwarded-proto").next_back();
        match scheme.filter(|_| self.is_proxy(peer)) {
            Some(scheme) => scheme.eq_ignore_ascii_case("https"),
            None => self.public.as_ref().is_some_and(|public| {
                public.is_https && host_in(headers).as_ref() == Some(&public.authority)
            }),
        }
    }

    /// Any web page can point a name of its own at this machine, and so use a visitor's browser to
    /// reach a site that is private (DNS rebinding). Other names are therefore refused, unless the
    /// site is open to a network and has not been told its name.
    pub(super) fn answers_to(&self, headers: &HeaderMap) -> bool {
        let Some(host) = host_in(headers) else { return !headers.contains_key(header::HOST) };
        let name = host.host().trim_end_matches('.').to_ascii_lowercase();
        let is_number = name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok();
        if is_number || name == "localhost" || name.ends_with(".localhost") {
            return true;
        }
        match &self.public {
            Some(public) => public.authority.host() == name,
            None => !self.is_on_loopback() || !self.proxies.is_empty(),
        }
    }

    fn is_on_loopback(&self) -> bool {
        self.listening.ip().to_canonical().is_loopback()
    }
}

impl FromStr for PublicUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const ADVICE: &str =
            "give a scheme and a host with no path, as in https://judge.example.edu";
        let uri: Uri = text.to_ascii_lowercase().parse().map_err(|_| ADVICE)?;
        let (is_https, usual_port) = match uri.scheme_str() {
            Some("https") => (true, ":443"),
            Some("http") => (false, ":80"),
            _ => return Err(ADVICE),
        };
        let authority = uri.authority().map_or("", Authority::as_str);
        if uri.path() != "/" || text.contains(['@', '?', '#']) {
            return Err(ADVICE);
        }
        let authority = authority.trim_end_matches(usual_port).parse().map_err(|_| ADVICE)?;
        Ok(Self { is_https, authority })
    }
}

fn url(is_https: bool, authority: impl std::fmt::Display) -> String {
    format!("{}://{authority}", if is_https { "https" } else { "http" })
}

fn host_in(headers: &HeaderMap) -> Option<Authority> {
    headers.get(header::HOST)?.to_str().ok().filter(|host| !host.contains('@'))?.parse().ok()
}

/// The comma-separated values of all the headers of one name.
fn entries<'a>(headers: &'a HeaderMap, name: &str) -> impl DoubleEndedIterator<Item = &'a str> {
    let lines = headers.get_all(name).into_iter();
    let entries = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b','));
    entries.map(|entry| str::from_utf8(entry).unwrap_or_default().trim())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_named_proxy_appended_is_believed() {
        let ip = |text: &str| text.parse::<IpAddr>().unwrap();
        let listening = "127.0.0.1:80".parse().unwrap();
        let address = Address { listening, public: None, proxies: vec![ip("127.0.0.1")] };
        for (peer, forwarded, client) in [
            ("127.0.0.1", "192.0.2.1", "192.0.2.1"),
            ("127.0.0.1", "192.0.2.1, 192.0.2.2", "192.0.2.2"),
            ("127.0.0.1", "é, 192.0.2.2:4000", "192.0.2.2"),
            ("127.0.0.1", "192.0.2.1, ::ffff:127.0.0.1", "192.0.2.1"),
            ("127.0.0.1", "192.0.2.1, unknown", "127.0.0.1"),
            ("192.0.2.9", "192.0.2.1", "192.0.2.9"),
        ] {
            let mut headers = HeaderMap::new();
            headers.insert("x-forwarded-for", forwarded.as_bytes().try_into().unwrap());
            headers.insert("x-forwarded-proto", "https".parse().unwrap());
            assert_eq!(address.client(ip(peer), &headers), ip(client), "{forwarded}");
            assert_eq!(address.is_https(ip(peer), &headers), peer == "127.0.0.1");
        }
    }

    #[test]
    fn a_site_is_exposed_beyond_loopback_unless_a_proxy_gives_it_https() {
        let is_exposed = |listening: &str, public: Option<&str>, proxies: &[IpAddr]| {
            let (listening, proxies) = (listening.parse().unwrap(), proxies.to_vec());
            Address { listening, public: public.map(|url| url.parse().unwrap()), proxies }
                .is_exposed()
        };
        let proxy = ["192.0.2.1".parse().unwrap()];
        assert!(!is_exposed("[::1]:80", None, &[]));
        assert!(!is_exposed("0.0.0.0:80", Some("https://judge.example"), &proxy));
        assert!(is_exposed("0.0.0.0:80", None, &[]));
        assert!(is_exposed("0.0.0.0:80", Some("https://judge.example"), &[]));
        assert!(is_exposed("0.0.0.0:80", Some("http://judge.example"), &proxy));
    }
}
