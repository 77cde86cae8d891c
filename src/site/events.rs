//! Tells open pages that something has changed. A listener gets only the latest news of its topic,
//! so a slow one holds nothing up and makes nothing pile up.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use tokio::sync::watch;

use super::store::submissions::SubmissionId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Topic {
    /// Its news goes to its student, so it must say nothing of a hidden test.
    Submission(SubmissionId),
    /// A trial run, by its id. Its news is like a submission's.
    Trial(u64),
    /// The progress of any rejudging. It is for staff.
    Rejudging,
    /// Anything that can move a mark. It is for staff.
    Class,
}

/// The latest news of a topic, as JSON.
pub type Listener = watch::Receiver<String>;

#[derive(Default)]
pub struct Events {
    topics: Mutex<HashMap<Topic, watch::Sender<String>>>,
}

impl Events {
    /// A stream starts with the news that it finds, which is `{}` if there has been none. So a page
    /// that looks again at every event misses nothing.
    pub fn listen(&self, topic: Topic) -> Listener {
        let mut topics = self.topics();
        topics.retain(|_, sender| !sender.is_closed());
        topics.entry(topic).or_insert_with(|| watch::Sender::new("{}".into())).subscribe()
    }

    pub fn announce(&self, topic: Topic, news: impl Serialize) {
        if let Some(sender) = self.topics().get(&topic) {
            sender.send_replace(serde_json::to_string(&news).unwrap_or_default());
        }
    }

    pub fn class_changed(&self) {
        self.announce(Topic::Class, serde_json::json!({}));
    }

    fn topics(&self) -> MutexGuard<'_, HashMap<Topic, watch::Sender<String>>> {
        self.topics.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
