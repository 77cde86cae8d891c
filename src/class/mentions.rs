//! Which other files a source names, in any language, as far as its words show.

use std::collections::HashSet;

use super::inventory::{Body, Item};
use crate::toolchain::Source;
use crate::{files, text};

/// Words, in lower case.
pub type Mentions = HashSet<String>;

pub fn text_of(item: &Item) -> String {
    let Body::File(path) = &item.body else { return String::new() };
    files::read(path, Source::LARGEST).map(|bytes| text::decode(&bytes)).unwrap_or_default()
}

/// Without the `-2` that Canvas adds to a name it has seen before, unless the program says it too;
/// and without a browser's ` (1)`, if the program says the rest.
pub fn name_of(item: &Item, mentions: &Mentions) -> String {
    let name = item.name();
    let unnumbered = |[before, after]: [&str; 2]| {
        let (stem, number) = stem(name).strip_suffix(after)?.rsplit_once(before)?;
        number.parse::<u8>().ok().map(|_| format!("{stem}{}", &name[self::stem(name).len()..]))
    };
    let by_canvas = unnumbered(["-", ""]).filter(|_| item.upload > 0 && item.parts.len() == 1);
    let by_browser = unnumbered([" (", ")"]).filter(|undone| is_mentioned(item, undone, mentions));
    let undone = by_canvas.or(by_browser).filter(|_| !is_mentioned(item, name, mentions));
    undone.unwrap_or_else(|| name.into())
}

pub fn names(mentions: &Mentions, item: &Item) -> bool {
    is_mentioned(item, &name_of(item, mentions), mentions)
}

/// The words on the lines that bring in other files. What is in `<>` stands only for a file of
/// just that name, so that `<queue>` does not bring in `queue.cpp`.
pub fn imports(text: &str) -> Mentions {
    const STARTS: [&str; 5] = ["mod ", "pub mod ", "pub(crate) mod ", "import ", "from "];
    let mut words = Vec::new();
    for line in text.lines().map(str::trim) {
        let is_directive = line.starts_with('#');
        let names_file =
            line.contains('"') && ["include", "path", ".h"].iter().any(|sign| line.contains(sign));
        if (is_directive && names_file) || STARTS.iter().any(|start| line.starts_with(start)) {
            let parts = line.split(['"', '/', '\\', '.', ';', ',']);
            words.extend(parts.flat_map(|part| part.split(' ').chain([part])));
        } else if let Some((before, _)) = line.split_once('>').filter(|_| is_directive) {
            words.extend(before.rsplit(['<', '/', '\\']).next().filter(|name| name.contains('.')));
        }
    }
    words.into_iter().map(str::to_ascii_lowercase).collect()
}

/// The most `../` on any of its `#` lines.
pub fn climbs(text: &str) -> usize {
    let directives = text.lines().filter(|line| line.trim_start().starts_with('#'));
    directives.map(|line| line.replace('\\', "/").matches("../").count()).max().unwrap_or(0)
}

pub fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

fn is_mentioned(item: &Item, name: &str, mentions: &Mentions) -> bool {
    let module = match &item.parts[..] {
        [.., folder, last] if last == "mod.rs" => folder,
        _ => stem(name),
    };
    [module, name].iter().any(|word| mentions.contains(&word.to_ascii_lowercase()))
}
