//! The terminal while `watch` has it: one screen of text, and single keys.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::render::style::{CODE, FAINT, WARY, paint};
use crate::support::error::{Error, IoContext, Result};

/// How long to wait for a key before looking at the solutions again.
const TICK: Duration = Duration::from_millis(100);

/// Each key that works, and a word for what it does.
pub type Keys = &'static [(&'static str, &'static str)];

pub enum Key {
    Letter(char),
    Quit,
}

/// Puts the terminal back as it was when dropped.
pub struct Screen {
    /// Set by `SIGHUP`, `SIGINT` or `SIGTERM`.
    told_to_stop: Arc<AtomicBool>,
    warning: Option<String>,
    keys: Keys,
    /// The text that is on show. Another text starts again from its top.
    text: String,
    /// The terminal's columns and rows when it was last painted, and what it was painted with.
    painted_size: (u16, u16),
    painted_rows: Vec<String>,
    /// How many lines of the text are above the screen.
    scroll: usize,
}

impl Screen {
    pub fn open(warning: Option<String>, keys: Keys) -> Result<Self> {
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(Error::input("`judge watch` needs a terminal")
                .remedy("in a script, use `judge test`"));
        }
        let screen = Self {
            told_to_stop: Arc::default(),
            warning,
            keys,
            text: String::new(),
            painted_size: (0, 0),
            painted_rows: Vec::new(),
            scroll: 0,
        };
        let take_over = || {
            for signal in [SIGHUP, SIGINT, SIGTERM] {
                signal_hook::flag::register(signal, screen.told_to_stop.clone())?;
            }
            terminal::enable_raw_mode()?;
            execute!(
                io::stdout(),
                terminal::EnterAlternateScreen,
                terminal::DisableLineWrap,
                cursor::Hide
            )
        };
        take_over().doing("set up the terminal").map(|()| screen)
    }

    /// Shows the text above a status line and the list of keys. Paints only if something changed.
    pub fn draw(&mut self, text: &str, status: Option<String>) -> Result<()> {
        if text != self.text {
            self.text = text.into();
            self.scroll = 0;
        }
        let size = terminal::size().ok().filter(|&(_, rows)| rows > 0).unwrap_or((80, 24));
        let (columns, height) = size;
        let text_height = usize::from(height).saturating_sub(2).max(1);
        let lines = wrap(text, usize::from(columns).max(20));
        self.scroll = self.scroll.min(lines.len().saturating_sub(text_height));

        let lines_below = lines.len().saturating_sub(self.scroll + text_height);
        let mut rows: Vec<_> = lines.into_iter().skip(self.scroll).take(text_height).collect();
        rows.resize(text_height, String::new());
        rows.push(self.status_row(lines_below, status));
        rows.push(keys_row(self.keys));
        if size != self.painted_size || rows != self.painted_rows {
            paint_rows(&rows).doing("write to the terminal")?;
            self.painted_size = size;
            self.painted_rows = rows;
        }
        Ok(())
    }

    fn status_row(&self, lines_below: usize, status: Option<String>) -> String {
        let more = (lines_below > 0).then(|| paint(FAINT, format!("↓ {lines_below} more")));
        let notices =
            status.into_iter().chain(self.warning.clone()).map(|notice| paint(WARY, notice));
        more.into_iter().chain(notices).collect::<Vec<_>>().join("  ")
    }

    /// `None` if no key came in time, or if the key only scrolled the text.
    pub fn wait_for_key(&mut self) -> Result<Option<Key>> {
        let read = || event::poll(TICK)?.then(event::read).transpose();
        let event = read();
        if self.told_to_stop.load(Ordering::Relaxed) {
            return Ok(Some(Key::Quit));
        }
        let Some(Event::Key(KeyEvent { code, modifiers, .. })) =
            event.doing("read from the terminal")?
        else {
            return Ok(None);
        };
        let page = self.painted_rows.len().saturating_sub(3);
        match code {
            KeyCode::Char('c' | 'd') if modifiers.contains(KeyModifiers::CONTROL) => {
                return Ok(Some(Key::Quit));
            }
            KeyCode::Char('q') => return Ok(Some(Key::Quit)),
            KeyCode::Down | KeyCode::Char('j') => self.scroll += 1,
            KeyCode::Up | KeyCode::Char('k') => self.scroll = self.scroll.saturating_sub(1),
            KeyCode::PageDown | KeyCode::Char(' ') => self.scroll += page,
            KeyCode::PageUp => self.scroll = self.scroll.saturating_sub(page),
            KeyCode::Esc | KeyCode::Enter => return Ok(Some(Key::Letter('r'))),
            KeyCode::Char(letter) => return Ok(Some(Key::Letter(letter))),
            _ => {}
        }
        Ok(None)
    }
}

/// Breaks the lines that are wider than `width`, and leaves the others exactly as they are.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for line in text.lines() {
        if textwrap::core::display_width(line) > width {
            lines.extend(textwrap::wrap(line, width).into_iter().map(String::from));
        } else {
            lines.push(line.into());
        }
    }
    lines
}

fn keys_row(keys: Keys) -> String {
    let describe =
        |(key, action): &_| format!("{} {}", paint(CODE.bold(), key), paint(FAINT, action));
    keys.iter().map(describe).collect::<Vec<_>>().join("  ")
}

fn paint_rows(rows: &[String]) -> io::Result<()> {
    let coloured = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
    let mut frame = Vec::new();
    for (number, row) in (0..).zip(rows) {
        queue!(frame, cursor::MoveTo(0, number), Clear(ClearType::UntilNewLine))?;
        if coloured {
            write!(frame, "{row}")?
        } else {
            write!(frame, "{}", anstream::adapter::strip_str(row))?
        }
    }
    io::stdout().write_all(&frame).and_then(|()| io::stdout().flush())
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = execute!(
            io::stdout(),
            cursor::Show,
            terminal::EnableLineWrap,
            terminal::LeaveAlternateScreen
        );
        let _ = terminal::disable_raw_mode();
    }
}
