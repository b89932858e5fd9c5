use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use super::*;
use crate::support::PROGRAM;

struct Server {
    process: Child,
    host: String,
    token: String,
}

impl Server {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = Command::new(PROGRAM);
        command
            .current_dir(folder.path(""))
            .args(["board", "--no-open", "--data", "boards"])
            .args(arguments);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address =
            BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let parts = Vec::from_iter(address.split('/').map(str::to_owned));
        Self { process, host: parts[2].clone(), token: parts[3].clone() }
    }

    /// The whole response. With a body it is a POST.
    fn send(&self, path: &str, headers: &str, body: &str) -> String {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let (method, length) = (if body.is_empty() { "GET" } else { "POST" }, body.len());
        let request = format!(
            "{method} {path} HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}"
        );
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    fn own(&self, path: &str, body: &str) -> String {
        self.send(&format!("/{}/{path}", self.token), &format!("Host: {}", self.host), body)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[test]
fn only_the_page_with_its_token_is_answered() {
    let folder = Folder::new();
    let server = Server::start(&folder, &["shop.csv"]);
    let Server { host, token, .. } = &server;
    assert!(
        host.starts_with("127.0.0.1:")
            && token.len() == 32
            && *token != Server::start(&Folder::new(), &[]).token
    );
    assert_contains(
        &server.own("", ""),
        &["200 OK", "content-security-policy: default-src 'none'; script-src 'self'"],
    );
    let (own, state) = (format!("Host: {host}"), format!("/{token}/state/first"));
    assert_contains(
        &server.send(&state, &format!("{own}\r\nOrigin: http://{host}"), ""),
        &["200 OK", "shop.csv"],
    );
    for (path, headers) in [
        ("/", own.clone()),
        (&format!("/{}/state/first", "0".repeat(32)), own.clone()),
        (&state, host.replace("127.0.0.1", "Host: other.example")),
        (&state, format!("{own}\r\nOrigin: http://other.example")),
        (&state, format!("{own}\r\nOrigin: http://127.0.0.1:1")),
        (&state, format!("{own}\r\nOrigin: null")),
    ] {
        assert_contains(&server.send(path, &headers, ""), &["403 Forbidden"]);
    }
    assert_contains(&server.own("web/../../shop.csv", ""), &["404"]);
    assert_contains(&server.own("file/..%2Fboard.json", ""), &["no such file"]);
    assert_contains(&server.own("act", "{"), &["422"]);
}

#[test]
fn a_missing_file_is_refused_before_anything_is_served() {
    Folder::new()
        .refuses("board missing.xlsx --no-open --data boards", &["missing.xlsx", "no such file"]);
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_solve_and_keeps_its_result() {
    let folder = Folder::new();
    let mut server = Server::start(&folder, &["n80m10r1-s3"]);
    assert_contains(
        &server.own("act", r#"{"epoch": 1, "intent": {"solve": {"seconds": 600}}}"#),
        &["\"kind\":\"solve\""],
    );
    assert!(Command::new("kill").arg(server.process.id().to_string()).status().unwrap().success());
    assert_eq!(server.process.wait().unwrap().code(), Some(143));
    assert_contains(&Server::start(&folder, &[]).own("state/first", ""), &["\"label\":\"Solve\""]);
}
