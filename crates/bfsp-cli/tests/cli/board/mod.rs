//! The board's session as the page drives it, and its server.

mod edits;
mod keeping;
mod reading;
mod runs;
mod server;

use std::time::{Duration, Instant};

use bfsp_cli::internal::Session;
use serde_json::{Value, json};

use crate::support::{Folder, SHOP, assert_contains};

struct Board {
    session: Session,
    folder: Folder,
}

impl Board {
    fn new(folder: Folder) -> Self {
        Self { session: Session::new(&folder.path("boards")).unwrap(), folder }
    }

    fn of(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let mut board = Self::new(Folder::new());
        board.session.upload(name, contents.as_ref()).unwrap();
        board
    }

    /// Its best order is panel, door, frame, which are the jobs 2, 1 and 0.
    fn small() -> Self {
        Self::of("shop.csv", SHOP)
    }

    fn sample(name: &str) -> Self {
        let mut board = Self::new(Folder::new());
        board.act(json!({"sample": name}));
        board
    }

    /// As after the server has ended, without any chance to save.
    fn restarted(self) -> Self {
        drop(self.session);
        let mut board = Self::new(self.folder);
        board.session.resume_latest();
        board
    }

    fn attempt(&mut self, intent: Value) -> Result<(), String> {
        let request = json!({"epoch": self.session.state()["epoch"], "intent": intent});
        self.session.act(request.to_string().as_bytes()).map_err(|cause| cause.0)
    }

    #[track_caller]
    fn act(&mut self, intent: Value) {
        self.attempt(intent).unwrap();
    }

    #[track_caller]
    fn edit(&mut self, edit: Value) {
        self.act(json!({"edit": edit}));
    }

    #[track_caller]
    fn refuses(&mut self, edit: Value, cause: &str) {
        let before = self.session.state()["board"].clone();
        assert_contains(&self.attempt(json!({"edit": edit})).unwrap_err(), &[cause]);
        assert_eq!(self.session.state()["board"], before);
    }

    /// Starts a run, waits for its end, and returns the state.
    #[track_caller]
    fn run(&mut self, intent: Value) -> Value {
        self.act(intent);
        while !self.session.state()["task"].is_null() {
            std::thread::sleep(Duration::from_millis(5));
            self.session.tick(Instant::now());
        }
        self.session.state()
    }

    #[track_caller]
    fn ask(&self, query: Value) -> Value {
        let answer =
            self.session.snapshot().unwrap().answer(serde_json::from_value(query).unwrap());
        serde_json::from_str(&answer.unwrap()).unwrap()
    }

    fn view(&self) -> Value {
        self.ask(json!({"plan": {"closed": false}}))
    }

    /// A job's form, with these fields changed.
    fn form(&self, job: usize, changes: Value) -> Value {
        let mut form = self.ask(json!({"order": {"job": job, "closed": false}}))["form"].take();
        form.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        form
    }

    #[track_caller]
    fn file(&self, name: &str) -> Vec<u8> {
        self.session.snapshot().unwrap().file(name).unwrap()
    }

    #[track_caller]
    fn plan(&self) -> Value {
        serde_json::from_slice(&self.file("plan.json")).unwrap()
    }

    /// The order and the value, as in `a,b: 4`.
    #[track_caller]
    fn outline(&self) -> String {
        let plan = self.plan();
        let names =
            Vec::from_iter(plan["sequence"].as_array().unwrap().iter().flat_map(Value::as_str));
        format!("{}: {}", names.join(","), plan["value"])
    }
}
