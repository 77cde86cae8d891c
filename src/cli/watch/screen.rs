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

const KEYS: [(&str, &str); 6] = [
    ("h", "hint"),
    ("s", "statement"),
    ("l", "list"),
    ("n", "next"),
    ("r", "result"),
    ("q", "quit"),
];

pub enum Key {
    Letter(char),
    Quit,
}

/// Puts the terminal back as it was when dropped.
pub struct Screen {
    told_to_stop: Arc<AtomicBool>,
    warning: Option<String>,
    /// The text and the size last drawn, and the lines that they came to.
    text: String,
    drawn: ((u16, u16), Vec<String>),
    scroll: usize,
}

impl Screen {
    pub fn open(warning: Option<String>) -> Result<Self> {
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(Error::input("`judge watch` needs a terminal")
                .remedy("in a script, use `judge test`"));
        }
        let (text, drawn, told_to_stop) = Default::default();
        let screen = Self { told_to_stop, warning, text, drawn, scroll: 0 };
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

    pub fn draw(&mut self, text: &str, status: Option<String>) -> Result<()> {
        if text != self.text {
            (self.text, self.scroll) = (text.into(), 0);
        }
        let size = terminal::size().ok().filter(|&(_, rows)| rows > 0).unwrap_or((80, 24));
        let room = usize::from(size.1).saturating_sub(2).max(1);
        let width = usize::from(size.0).max(20);
        let fit = |line| match textwrap::core::display_width(line) {
            wide if wide > width => textwrap::wrap(line, width),
            _ => vec![line.into()],
        };
        let lines: Vec<_> = text.lines().flat_map(fit).collect();
        self.scroll = self.scroll.min(lines.len().saturating_sub(room));
        let mut rows: Vec<String> =
            lines.iter().skip(self.scroll).take(room).map(|line| line.to_string()).collect();
        let below = lines.len() - self.scroll - rows.len();
        rows.resize(room, String::new());
        let more = (below > 0).then(|| paint(FAINT, format!("↓ {below} more")));
        let notices =
            status.into_iter().chain(self.warning.clone()).map(|notice| paint(WARY, notice));
        rows.push(more.into_iter().chain(notices).collect::<Vec<_>>().join("  "));
        rows.push(
            KEYS.map(|(key, what)| format!("{} {}", paint(CODE.bold(), key), paint(FAINT, what)))
                .join("  "),
        );
        if (size, &rows) != (self.drawn.0, &self.drawn.1) {
            paint_rows(&rows).doing("write to the terminal")?;
            self.drawn = (size, rows);
        }
        Ok(())
    }

    /// Waits for a key. Scrolling is dealt with here.
    pub fn key(&mut self, patience: Duration) -> Result<Option<Key>> {
        let read = || event::poll(patience)?.then(event::read).transpose();
        let event = read();
        if self.told_to_stop.load(Ordering::Relaxed) {
            return Ok(Some(Key::Quit));
        }
        let Some(Event::Key(KeyEvent { code, modifiers, .. })) =
            event.doing("read from the terminal")?
        else {
            return Ok(None);
        };
        let page = self.drawn.1.len().saturating_sub(3);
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
