//! Names the habit that makes one line slow, from its code and the library functions that its time
//! goes in. Each piece of advice holds for any line that fits, whatever else is slow.

use std::collections::BTreeSet;

use regex_lite::Regex;

use super::profile::HotLine;
use super::symptoms::confirms_hashes;
use crate::judging::crash::code_only;
use crate::toolchain::Source;

/// A line with a smaller share of the time explains too little.
const LEAST_SHARE: f64 = 0.3;

/// A habit, with the patterns that must all match for it to be named.
#[derive(Clone, Copy, PartialEq)]
pub struct Cost {
    /// In the line.
    code: &'static str,
    /// In the `library_calls` of most of the line's samples.
    calls: &'static str,
    /// This one must not match those `library_calls`.
    other_calls: Option<&'static str>,
    /// This one must not match anywhere in the file.
    mended: Option<&'static str>,
    pub effect: Effect,
    pub advice: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    /// It does needless work in proportion to the input, so mending it changes the growth.
    ChangesGrowth,
    /// It makes each step dearer, or its work may be needed.
    LeavesGrowth,
}

use Effect::{ChangesGrowth, LeavesGrowth};

/// Directly in a function of the C library.
const IN_C_LIBRARY: &str = r"^\?";

const READS_STRINGS: &str =
    "Searching or comparing strings reads them letter by letter, so this call hides a loop.";

/// Its patterns match anything.
const ANY: Cost =
    Cost { code: "", calls: "", other_calls: None, mended: None, effect: LeavesGrowth, advice: "" };

pub const DEBUGGING: Cost = Cost {
    code: r"\b(cerr|clog|stderr)\b|\b(eprint|eprintln|dbg)!",
    calls: r"\?$",
    effect: LeavesGrowth,
    advice: "Printing to standard error takes time too. Take the debugging output out.",
    ..ANY
};

pub const FLUSHING: Cost = Cost {
    code: r"\b(endl|fflush|flush)\b|\b(println|writeln)!",
    calls: r"endl|flush|\? \?$|(_print|write_fmt) .*\?$",
    effect: LeavesGrowth,
    advice: "Each time the output is flushed, the program waits for the system. \
             Print `'\\n'` instead of `std::endl`, drop `fflush`, \
             or in Rust write through a `BufWriter`.",
    ..ANY
};

const COPYING: Cost = Cost {
    calls: concat!(
        r"^(vector|basic_string|map|set|multiset|deque|unordered_\w+|operator=) ",
        r".*(uninitialized_copy|__copy_m|_M_construct|_M_assign|_M_copy|_Rb_tree)|",
        r"^(clone|to_vec|to_owned)\b"
    ),
    other_calls: Some("fill"),
    effect: ChangesGrowth,
    advice: "It copies a whole string or container each time, as passing one by value does. \
             Use a reference (`&`) instead.",
    ..ANY
};

/// A hint has the remedy.
const CONFIRMING: Cost =
    Cost { effect: ChangesGrowth, advice: "That is where equal hashes are confirmed.", ..ANY };

/// The first that fits is taken.
const COSTS: [Cost; 20] = [
    DEBUGGING,
    Cost {
        code: r"\bstrlen\s*\(",
        calls: IN_C_LIBRARY,
        effect: ChangesGrowth,
        advice: "`strlen` reads the whole string each time it is called. \
                 Call it once, before the loop, and keep the length.",
        ..ANY
    },
    Cost {
        code: r"\bstrn?cat\s*\(",
        calls: IN_C_LIBRARY,
        effect: ChangesGrowth,
        advice: "`strcat` looks for the end of the string each time, from its start. \
                 Keep the length and write there, or print each piece at once.",
        ..ANY
    },
    Cost {
        code: r"\bsscanf\s*\(",
        calls: IN_C_LIBRARY,
        effect: ChangesGrowth,
        advice: "`sscanf` measures the whole string each time. Use `strtol`, or `scanf` itself.",
        ..ANY
    },
    Cost {
        code: r"\bchars\(\)\s*\.\s*(rev\(\)\s*\.\s*)?(nth|skip|count)\(",
        calls: r"^(nth|count|_|advance_by)\b|\b(nth|advance_by)\b",
        effect: ChangesGrowth,
        advice: "`chars()` walks through the string from one end each time, so `nth`, `skip` and \
                 `count` are loops. \
                 Index `as_bytes()`, or collect the characters into a `Vec` once.",
        ..ANY
    },
    Cost {
        code: r"\+",
        calls: r"^operator\+ .*(append|_M_mutate|_S_copy|_M_construct|insert|\?)",
        effect: ChangesGrowth,
        advice: "`+` makes a new string, and copies all of the old one into it each time. \
                 To add to the end of a string, use `+=`.",
        ..ANY
    },
    Cost {
        code: r"=\s*format!",
        calls: r"^(format|_)\b.*\?$",
        effect: ChangesGrowth,
        advice: "`format!` makes a new string, and copies all its parts each time. \
                 To add to the end of a string, use `push_str` or `write!`.",
        ..ANY
    },
    Cost {
        code: r"[=!]=|\bcompare\b",
        calls: r"^substr\b",
        effect: LeavesGrowth,
        advice: "`substr` copies its letters each time, and comparing reads them again, \
                 so this line hides a loop.",
        ..ANY
    },
    Cost {
        calls: r"^substr\b",
        effect: ChangesGrowth,
        advice: "`substr` copies its letters each time. \
                 Keep a position in the one string instead, or use `std::string_view`.",
        ..ANY
    },
    COPYING,
    Cost {
        code: r"\b(erase|insert|emplace|remove|drain|memmove)\s*\(",
        calls: concat!(
            r"^(erase|insert|emplace) .*(__copy_m|__copy_move_b|_S_move)|^\?$|",
            r"^(remove|insert)( (try_remove|insert_mut|insert_bytes|copy|_))* \?$"
        ),
        effect: ChangesGrowth,
        advice: "Taking an item out of an array or putting one in moves all that come after it. \
                 Work at the end, keep an index of the first item, or use a deque or a set.",
        ..ANY
    },
    Cost {
        code: r"\b(lower|upper)_bound\b",
        calls: r"^(lower|upper)_bound .*operator(\+\+|--)",
        effect: ChangesGrowth,
        advice: "On a set or a map, `std::lower_bound` steps through the items one by one. \
                 Call the container's own, as in `items.lower_bound(x)`.",
        ..ANY
    },
    Cost {
        code: r"\b(memset|fill|fill_n|assign|vector)\b|\bvec!",
        calls: r"^\?$|^(fill|fill_n|assign|from_elem)\b|^vector .*(fill|default)",
        effect: ChangesGrowth,
        advice: "It makes or clears a whole array each time. \
                 Clear only the part that was used, or size the array by this case's input.",
        ..ANY
    },
    Cost {
        code: r"\b(sort|stable_sort|qsort|sort_\w+)\s*\(",
        calls: r"sort|^\?",
        effect: LeavesGrowth,
        advice: "A sort goes through the whole array each time. \
                 If this one is in a loop, sort once, or keep the items in a heap or a set.",
        ..ANY
    },
    Cost {
        calls: concat!(
            r"^(find|find_if|count|count_if) (.* )?__(find|count)_if|",
            r"^(min_element|max_element|accumulate|reverse|position|sum)\b|",
            r"^contains( (slice_contains|any|fold|eq|_))*$"
        ),
        effect: LeavesGrowth,
        advice: "This call goes through the items one by one, so it hides a loop.",
        ..ANY
    },
    Cost {
        code: r"\b(strstr|memmem|\w+cmp|strchr|r?find|compare)\s*\(",
        calls: r"^\?$",
        advice: READS_STRINGS,
        ..ANY
    },
    Cost {
        calls: r"^(r?find|compare|operator[=!]=|eq|ne|starts_with|search)\b.*\?$",
        advice: READS_STRINGS,
        ..ANY
    },
    Cost {
        code: r"\bpow[fl]?\s*\(",
        calls: r"^(pow\b|\?)",
        effect: LeavesGrowth,
        advice: "`pow` is slow, and rounds. Multiply step by step, or keep the powers in a table.",
        ..ANY
    },
    FLUSHING,
    Cost {
        code: r"\bcin\b",
        calls: r"^(operator>>|getline|\? \?)",
        mended: Some(r"(?s)sync_with_stdio.*\btie\b|\btie\b.*sync_with_stdio"),
        effect: LeavesGrowth,
        advice: "`cin` is slow unless `main` starts with both `std::ios::sync_with_stdio(false)` \
                 and `std::cin.tie(nullptr)`.",
        ..ANY
    },
];

/// The habit that explains where a line's time goes.
pub fn recognise(hot: &HotLine, source: &Source) -> Option<Cost> {
    if hot.share < LEAST_SHARE {
        return None;
    }
    if confirms_hashes(hot.line, source) == Some(true) {
        return Some(CONFIRMING);
    }
    let code = code_only(source, hot.line.file);
    let cost = COSTS.into_iter().find(|cost| cost.fits(hot, &code))?;
    let line = code.lines().nth(hot.line.number - 1)?;
    // The samples do not tell one function of the C library from another.
    let is_ambiguous = long_c_calls(line) > 1 && hot.is_mostly(|it| it.library_calls == "?");
    Some(if is_ambiguous { Cost { effect: LeavesGrowth, ..cost } } else { cost })
}

/// How many different functions a line calls that go through a whole string or array.
fn long_c_calls(line: &str) -> usize {
    let Ok(call) = Regex::new(r"\b(str|mem)[a-z]+\s*\(|\bsscanf\b") else { return 0 };
    call.find_iter(line).map(|found| found.as_str()).collect::<BTreeSet<_>>().len()
}

/// The advice for a line whose requests for memory are for copies.
pub fn needless_copy(hot: &HotLine, source: &Source) -> Option<&'static str> {
    COPYING.fits(hot, &code_only(source, hot.line.file)).then_some(COPYING.advice)
}

impl Cost {
    fn fits(&self, hot: &HotLine, file_code: &str) -> bool {
        let line = file_code.lines().nth(hot.line.number - 1).unwrap_or_default();
        let is_in = |text: &str, pattern| Regex::new(pattern).is_ok_and(|it| it.is_match(text));
        let in_calls = |calls: Regex| hot.is_mostly(|it| calls.is_match(&it.library_calls));
        is_in(line, self.code)
            && !self.mended.is_some_and(|pattern| is_in(file_code, pattern))
            && Regex::new(self.calls).is_ok_and(in_calls)
            && !self.other_calls.is_some_and(|pattern| Regex::new(pattern).is_ok_and(in_calls))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_pattern_is_valid() {
        for cost in super::COSTS {
            for pattern in [cost.code, cost.calls, cost.mended.or(cost.other_calls).unwrap_or("")] {
                assert!(regex_lite::Regex::new(pattern).is_ok(), "{pattern}");
            }
        }
    }
}
