//! The same for trees, graphs, grids, permutations, ordered lists, real numbers and cases, and the
//! large inputs of every kind.

use std::collections::HashSet;

use super::*;

const N: &str = "{ name = 'n', type = 'integer', range = [1, SIZE] }";
const M: &str = "{ name = 'm', type = 'integer', range = [0, SIZE], same_line = true }";
const TREE: &str = "N, { name = 'g', type = 'tree', vertices = 'n' }";
const TREE_WITH_QUERIES: &str = "N, { name = 'a', type = 'list', length = 'n', range = [0, 99] },
    { name = 'g', type = 'tree', vertices = 'n', first = 0, weight = [-9, 9] },
    { name = 'q', type = 'lines', length = [1, 9], fields = [
        { name = 'v', type = 'integer', range = [0, 'n - 1'] }] }";
const EDGES_FIRST: &str = "{ name = 'm', type = 'integer', range = [1, SIZE] }, N,
    { name = 'g', type = 'graph', vertices = 'n', edges = 'm', simple = true, connected = true }";
const PERMUTATION: &str = "N, { name = 'p', type = 'permutation', length = 'n' }";
const INCREASING: &str = "N, { name = 'a', type = 'list', length = 'n', range = [-20, SIZE], \
    distinct = true, sorted = true }";
const FEW_VALUES: &str = "N, { name = 'k', type = 'integer', range = [1, 30] },
    { name = 'a', type = 'list', length = 'n', range = [1, 'k'], distinct = true }";
const REALS: &str = "{ name = 'x', type = 'real', range = [-0.5, 1e9], decimals = 3 },
    { name = 'a', type = 'list', length = [0, SIZE], range = [0, 9], decimals = 2, \
    sorted = 'descending' }";
const MAZE: &str = "N, { name = 'w', type = 'integer', range = [1, 300], same_line = true },
    { name = 'g', type = 'grid', rows = 'n', columns = 'w', alphabet = '.#SE', once = 'SE' }";
const MATRIX: &str = "{ name = 'n', type = 'integer', range = [1, 'min(SIZE, 200)'] },
    { name = 'g', type = 'grid', rows = 'n', columns = 'n', range = [-5, 1000] }";
const LIST: &str = "N, { name = 'a', type = 'list', length = 'n', range = [1, 1000] }";
const SEARCH: &str = "{ name = 'text', type = 'string', alphabet = 'a-z', length = [1, SIZE] },
    { name = 'pattern', type = 'string', alphabet = 'a-z', length = [1, 'text'] }";

fn graph(rules: &str) -> String {
    format!("N, M, {{ name = 'g', type = 'graph', vertices = 'n', edges = 'm'{rules} }}")
}

fn cases(term: &str, fields: &str) -> String {
    format!(
        "{{ name = 't', type = 'integer', range = [1, 1000] }}, {{ name = 'c', type = 'cases', \
        length = 't', total = {{ '{term}' = SIZE }}, fields = [{fields}] }}"
    )
}

/// Reads fields in which `N` and `M` stand for two counts, and `SIZE` for their most.
fn try_describe(fields: &str, size: usize) -> Result<Option<Description>> {
    let fields = fields.replace("N,", &format!("{N},")).replace("M,", &format!("{M},"));
    parse(&format!("input = [{}]", fields.replace("SIZE", &size.to_string())))
}

fn describe(fields: &str, size: usize) -> Description {
    try_describe(fields, size).expect("it is valid").expect("it has fields")
}

/// Every kind of field, and a graph with every combination of rules.
fn all_kinds() -> Vec<String> {
    let rules = ["directed", "simple", "connected", "acyclic"];
    let graphs = (0..16).map(|set| {
        let chosen = rules.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
        graph(&chosen.map(|(_, rule)| format!(", {rule} = true")).collect::<String>())
    });
    let weighted = graph(", connected = true, simple = true, weight = [0.5, 9], decimals = 1");
    let in_cases = [cases("n", LIST), cases("n", TREE), cases("n + m", &weighted)];
    let others = [TREE, TREE_WITH_QUERIES, EDGES_FIRST, PERMUTATION, INCREASING, FEW_VALUES, REALS];
    let others = others.into_iter().chain([MAZE, MATRIX]).map(String::from);
    others.chain(in_cases).chain([cases("text", SEARCH)]).chain(graphs).collect()
}

fn batch(description: &Description, seed: &str, steps: u32) -> Vec<Vec<u8>> {
    let draw = |step| Draw { seed: format!("{seed} {step}"), step, steps, tiny: seed == "tiny" };
    (1..=steps).map(|step| description.draw(&draw(step)).expect("the bounds can be met")).collect()
}

fn text(input: &[u8]) -> &str {
    str::from_utf8(input).expect("ASCII")
}

#[test]
fn drawn_tests_are_valid_and_a_seed_gives_the_same_in_every_release() {
    let mut all = Vec::new();
    for fields in all_kinds() {
        let description = describe(&fields, 60);
        for input in ["a", "b", "tiny"].into_iter().flat_map(|seed| batch(&description, seed, 8)) {
            assert_eq!(description.validate(&input), Ok(()), "{fields}\n{}", text(&input));
            all.extend(input);
        }
    }
    assert_eq!(&Digest::of_bytes(&all).to_string()[..16], "9250a8f2c265e353");
}

#[test]
fn a_batch_ends_with_the_most_cases_and_then_the_largest() {
    let tests = batch(&describe(&cases("n", LIST), 5000), "a", 2);
    assert!(text(&tests[0]).starts_with("1000\n") && text(&tests[1]).starts_with("1\n5000\n"));
}

#[test]
fn explored_inputs_are_many_and_shrink_to_something_tiny() {
    for fields in all_kinds() {
        let description = describe(&fields, 200_000);
        let explored: Vec<_> = (0..120).filter_map(|number| description.explore(number)).collect();
        assert!(explored.len() > 100, "{} of {fields}", explored.len());
        let varied = explored.iter().zip(0..).filter_map(|(input, number)| {
            description.neighbour(input, number).filter(|neighbour| neighbour != input)
        });
        assert!(varied.count() > 10, "{fields}");
        let longest = explored.iter().max_by_key(|input| input.len()).unwrap();
        let shrunk = description.shrink(longest, |_| Some(true));
        assert!(shrunk.len() <= 14, "{fields}\n{}", text(&shrunk));
    }
}

#[test]
fn a_tree_shrinks_with_the_values_and_queries_of_its_vertices() {
    // It fails if a query names a vertex with the value 77 and three edges.
    let fails = |input: &[u8]| {
        let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
        let lines: Vec<Vec<i64>> = text(input).lines().map(numbers).collect();
        let (edges, queries) = lines[2..].split_at(lines[0][0] as usize - 1);
        let degree = |vertex| edges.iter().filter(|edge| edge[..2].contains(&vertex)).count();
        Some(queries.iter().any(|query| lines[1][query[0] as usize] == 77 && degree(query[0]) > 2))
    };
    let input = "8\n1 2 3 4 5 6 77 8\n0 1 5\n1 6 -3\n6 2 1\n2 3 9\n6 4 2\n4 7 7\n7 5 1\n3\n6\n0\n";
    let shrunk = describe(TREE_WITH_QUERIES, 99).shrink(input.as_bytes(), fails);
    let lines: Vec<_> = text(&shrunk).lines().collect();
    assert_eq!((lines[0], lines[1].len(), lines.len()), ("4", "0 0 0 77".len(), 6), "{lines:?}");
}

#[test]
fn cases_shrink_to_the_one_that_fails() {
    let fails = |input: &[u8]| Some(text(input).contains("500 "));
    let input = b"3\n2\n7 8\n4\n9 500 30 2\n1\n6\n";
    assert_eq!(text(&describe(&cases("n", LIST), 99).shrink(input, fails)), "1\n2\n500 1\n");
}

#[test]
fn large_inputs_differ_and_can_be_scaled_and_cut_down() {
    let mut faults = Vec::new();
    let can_be_large = all_kinds().into_iter().filter(|fields| fields != FEW_VALUES);
    for fields in can_be_large.chain([SEARCH.into(), LIST.into()]) {
        let description = describe(&fields, 600);
        let large: Vec<_> = (0..12).filter_map(|number| description.large(number, 1.0)).collect();
        let different = large.iter().collect::<HashSet<_>>().len();
        if different < large.len().max(4) || description.large(large.len(), 1.0).is_some() {
            faults.push(format!("{different} of {} differ in {fields}", large.len()));
        }
        for (number, input) in large.iter().enumerate().take(4) {
            let smaller = [description.large(number, 0.25), description.cut_down(input, 4)];
            let lengths = smaller.map(|smaller| smaller.map_or(0, |smaller| smaller.len()));
            if !lengths.iter().all(|length| (input.len() / 25..input.len() / 2).contains(length)) {
                faults.push(format!("{lengths:?} of {}, number {number} of {fields}", input.len()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_large_input_scales_by_single_items() {
    let description = describe(SEARCH, 100_000);
    for (number, length, pattern) in [(0, 32_768, 2), (0, 32_769, 2), (1, 1000, 500)] {
        let input = description.large(number, length as f64 / 1e5).unwrap();
        assert!(text(&input) == format!("{}\n{}\n", "a".repeat(length), "a".repeat(pattern)));
    }
    assert_eq!(text(&describe(TREE, 400).large(0, 0.01).unwrap()), "4\n1 2\n2 3\n3 4\n");
    assert_eq!(text(&describe(TREE, 400).large(1, 0.01).unwrap()), "4\n1 2\n1 3\n1 4\n");
}

#[test]
fn a_tree_of_200_000_vertices_is_drawn_cut_down_and_shrunk() {
    let description = describe(TREE, 200_000);
    let input = batch(&description, "a", 1).remove(0);
    let quarter = description.cut_down(&input, 4).unwrap();
    assert!(text(&input).starts_with("200000\n") && text(&quarter).starts_with("50000\n"));
    let shrunk = description.shrink(&quarter, |input| Some(text(input).lines().count() > 2));
    assert!(text(&shrunk).starts_with("3\n"));
}

#[test]
fn an_invalid_structure_is_told_its_line_and_fault() {
    let simple = graph(", simple = true, connected = true, weight = [1, 9]");
    let dag = graph(", directed = true, acyclic = true");
    let rows = [
        (TREE, "4\n1 2\n2 1\n3 4\n", "3: `g` is not a tree: the edge 2 1 closes a cycle"),
        (TREE, "3\n1 2\n0 1\n", "3: a vertex in `g` is 0, outside 1 to 3"),
        (TREE, "3\n1 2\n", "3: the number of edges in `g` is 1, not 2"),
        (&simple, "2 2\n1 2 1\n2 2 1\n", "3: `g` is not simple: the edge 2 2 is a loop"),
        (
            &simple,
            "2 2\n1 2 1\n2 1 1\n",
            "3: `g` is not simple: the edge 2 1 repeats an earlier one",
        ),
        (&simple, "3 1\n1 2 1\n", "2: `g` is not connected: nothing joins 1 and 3"),
        (&simple, "2 1\n1 2 10\n", "2: a weight in `g` is 10, outside 1 to 9"),
        (&dag, "3 3\n2 1\n3 2\n2 3\n", "4: `g` is not acyclic: the edge 2 3 closes a cycle"),
        (PERMUTATION, "3\n1 3 3\n", "2: `p` is not a permutation of 1 to 3: it has 3 twice"),
        (PERMUTATION, "2\n0 1\n", "2: `p` is not a permutation of 1 to 2: it has 0"),
        (INCREASING, "3\n1 5 4\n", "2: `a` is not ascending: item 3 is 4, after 5"),
        (INCREASING, "3\n1 5 5\n", "2: `a` is not distinct: items 2 and 3 are both 5"),
        (REALS, "-0.75\n\n", "1: `x` is -0.750, outside -0.500 to 1000000000.000"),
        (REALS, "1e3\n\n", "1: expected a number with at most 3 decimals for `x`, found `1e3`"),
        (MAZE, "2 2\nS.\nE\n", "3: the width of `g` is 1, not 2"),
        (MAZE, "2 2\nS.\nES\n", "3: `g` has `S` 2 times, not once"),
        (&cases("n", LIST), "2\n3\n1 1 1\n2\n1 1\n", "4: the total of `n` reaches 5, over 4"),
    ];
    for (fields, input, message) in rows {
        let size = if fields == INCREASING { 9 } else { 4 };
        let (line, cause) = describe(fields, size).validate(input.as_bytes()).unwrap_err();
        assert_eq!(format!("{line}: {cause}"), message);
    }
    assert_eq!(describe(REALS, 4).validate(b"2\n3.5 3.50 0\n"), Ok(()));
}

#[test]
fn a_key_with_no_effect_is_refused() {
    let rows = [
        (TREE.replace("'n' }", "'n', connected = true }"), "is of a type that has no `connected`"),
        (TREE.replace("'n' }", "'n', decimals = 2 }"), "has `decimals` but no weights"),
        (TREE.replace("'n' }", "[1, 'n'] }"), "needs one exact number as its `vertices`"),
        (graph(", acyclic = true, simple = false"), "with no cycle is simple"),
        (MATRIX.replace("rows", "once = 'S', rows"), "has `once`, but its cells are numbers"),
        (MAZE.replace("once = 'SE'", "once = 'X'"), "does not suit its alphabet"),
        (cases("t", LIST), "names none of the repeated fields"),
        (REALS.replace("[0, 9]", "[0, 'x']"), "cannot use the real number `x`"),
        (REALS.replace("-0.5", "0.0001"), "0.0001 needs more than 3 decimals"),
    ];
    for (fields, cause) in rows {
        let error = try_describe(&fields, 9).unwrap_err();
        assert!(error.message.contains(cause), "{}", error.message);
        assert!(error.place.is_some() && error.remedy.is_some());
    }
}

#[test]
fn a_group_adds_rules_and_a_batch_chooses_a_shape() {
    let narrowed = |fields: &str, by| describe(fields, 50).narrowed(&toml::from_str(by).unwrap());
    let forest = narrowed(&graph(""), "g = { acyclic = true, connected = true, shape = 'star' }");
    let forest = forest.unwrap();
    let star = batch(&forest, "a", 1).remove(0);
    let mut lines = text(&star).lines();
    assert_eq!(lines.next(), Some("50 49"));
    assert!(lines.all(|line| line.split(' ').any(|end| end == "1")));
    assert!(forest.validate(b"2 2\n1 2\n1 2\n").is_err());

    let short = narrowed(&cases("n", LIST), "c = { total = { n = 2 } }\na = { distinct = true }");
    let inputs = ["1\n2\n1 2\n", "1\n2\n1 1\n", "1\n3\n1 2 3\n"];
    let short = short.unwrap();
    assert_eq!(inputs.map(|input| short.validate(input.as_bytes()).is_ok()), [true, false, false]);
    for by in ["g = { weight = [1, 2] }", "g = { simple = false }", "n = { shape = 'path' }"] {
        assert!(narrowed(&graph(""), by).is_err(), "{by}");
    }
}
