//! Names from the C and C++ libraries that a compiler did not know, for lack of an `#include` or of
//! `using namespace std`.

use regex_lite::Regex;

use crate::judging::crash::code_only;
use crate::toolchain::{Source, first_error};

/// How GCC and clang say that they do not know a name.
const UNKNOWN_NAME: [&str; 7] = [
    r"^'(\w+)' (?:was not declared|has not been declared|undeclared|does not name a)",
    r"^'(\w+)' (?:is not a member of|in namespace) 'std'",
    r"^(?:use of undeclared identifier|unknown type name|no template named) '(\w+)'",
    r"^(?:call to undeclared library|implicit declaration of) function '(\w+)'",
    r"^no (?:member|type) named '(\w+)' in namespace 'std'",
    r"^(?:aggregate|variable) 'std::(\w+).*incomplete type",
    r"^implicit instantiation of undefined template 'std::(?:basic_)?(\w+)",
];

/// Each header with names from it. `name(` counts only if it is called, `name<` only with a
/// template's arguments, and `name_` only before another name, as the student may mean a variable.
const C_HEADERS: [(&str, &str); 10] = [
    (
        "stdio",
        "printf( scanf( puts( fgets( getchar( putchar( sprintf( snprintf( sscanf( fprintf( \
         freopen( fflush( stdin stdout stderr EOF FILE",
    ),
    (
        "stdlib",
        "malloc( calloc( realloc( free( exit( qsort( atoi( atoll( rand( srand( llabs( NULL \
         size_t EXIT_SUCCESS",
    ),
    (
        "string",
        "strlen( strcmp( strncmp( strcpy( strncpy( strcat( strchr( strstr( strcspn( strtok( \
         memset( memcpy( memcmp( memmove(",
    ),
    (
        "math",
        "sqrt( pow( floor( ceil( round( fabs( log( log2( exp( hypot( sin( cos( atan2( M_PI \
         INFINITY",
    ),
    (
        "limits",
        "INT_MAX INT_MIN UINT_MAX LONG_MAX LONG_MIN LLONG_MAX LLONG_MIN ULLONG_MAX CHAR_MAX \
         UCHAR_MAX",
    ),
    (
        "stdint",
        "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t INT32_MAX \
         INT64_MAX UINT64_MAX SIZE_MAX",
    ),
    ("ctype", "isalpha( isdigit( isalnum( isspace( isupper( islower( toupper( tolower("),
    ("assert", "assert("),
    ("float", "DBL_MAX DBL_MIN FLT_MAX"),
    ("stdbool", "bool true false"),
];

const CPP_HEADERS: [(&str, &str); 22] = [
    ("iostream", "cin cout cerr endl ios ios_base istream ostream"),
    ("string", "string_ getline( to_string( stoi( stol( stoll( stod("),
    ("string_view", "string_view"),
    ("vector", "vector<"),
    ("array", "array<"),
    ("deque", "deque<"),
    ("list", "list<"),
    ("stack", "stack<"),
    ("queue", "queue< priority_queue<"),
    ("map", "map< multimap<"),
    ("set", "set< multiset<"),
    ("unordered_map", "unordered_map<"),
    ("unordered_set", "unordered_set<"),
    ("bitset", "bitset<"),
    ("utility", "pair< make_pair( swap("),
    ("tuple", "tuple< make_tuple( tie("),
    (
        "algorithm",
        "sort( stable_sort( reverse( min( max( min_element( max_element( lower_bound( \
         upper_bound( binary_search( unique( fill( find( count( next_permutation( transform(",
    ),
    ("numeric", "accumulate( iota( partial_sum( gcd( lcm("),
    ("sstream", "stringstream istringstream ostringstream"),
    ("iomanip", "setprecision( setw( setfill("),
    ("functional", "function< greater<"),
    ("limits", "numeric_limits<"),
];

pub fn is_cpp_header(name: &str) -> bool {
    let is_c_library = |c_name| C_HEADERS.iter().any(|(header, _)| *header == c_name);
    name.starts_with("bits/stdc++")
        || name.strip_prefix('c').is_some_and(is_c_library)
        // `<string>` and `<limits>` may be C's headers with the `.h` forgotten.
        || (CPP_HEADERS.iter().any(|(header, _)| *header == name) && !is_c_library(name))
}

/// The hint for a first error that is about a name from the library.
pub fn undeclared_name(message: &str, source: &Source) -> Option<String> {
    let is_cpp = source.language.id == "cpp";
    let error = first_error(message).filter(|_| is_cpp || source.language.id == "c")?;
    let (file, line) = error.place?;
    let name = UNKNOWN_NAME.iter().find_map(|pattern| {
        let found = Regex::new(pattern).ok()?.captures(error.words)?;
        Some(found.get(1)?.as_str())
    })?;
    let code = code_only(source, file);
    let line = code.lines().nth(line.checked_sub(1)?)?;
    let is_own = format!(r"\b(struct|class)\s+{name}\b|\w[\s*&>]+{name}\s*\([^;()]*\)\s*\{{");
    if has(&code, &is_own) {
        return None;
    }
    let included: Vec<_> = source.includes_in_angles().chain(source.includes()).collect();
    let lacks = |header: &String| !included.contains(header);
    let lacks_all =
        |headers: &[String]| headers.iter().all(lacks) && lacks(&"bits/stdc++.h".into());
    let add = |header: &str| format!("`{name}` comes from <{header}>. Add `#include <{header}>`");

    if let Some(header) = header_of(&C_HEADERS, name, line) {
        let spellings = [format!("{header}.h"), format!("c{header}")];
        let spelling = &spellings[usize::from(is_cpp)];
        return lacks_all(&spellings).then(|| add(spelling) + " at the top.");
    }
    let header = header_of(&CPP_HEADERS, name, line).filter(|_| is_cpp)?;
    // Another header may have brought the name in, in which case the compiler suggests it.
    let is_declared = error.words.contains(&format!("did you mean 'std::{name}'"));
    let lacks_header = !is_declared && lacks_all(&[header.into()]);
    let lacks_namespace = !has(&code, &format!(r"\busing\s+(namespace\s+std|std::{name})\b"))
        && has(line, &format!(r"(^|[^:\w]){name}\b"));
    let namespace =
        format!("write `std::{name}`, or put `using namespace std;` after the includes");
    match (lacks_header, lacks_namespace) {
        (true, true) => Some(format!("{}, and {namespace}.", add(header))),
        (true, false) => Some(add(header) + " at the top."),
        (false, true) => Some(format!("`{name}` is in the namespace `std`: {namespace}.")),
        (false, false) => None,
    }
}

/// The header that has the name, if the line uses the name as that header's.
fn header_of(headers: &[(&'static str, &str)], name: &str, line: &str) -> Option<&'static str> {
    let fits = |entry: &str| match entry.strip_prefix(name) {
        Some("") => true,
        Some("(") => has(line, &format!(r"\b{name}\s*\(")),
        Some("<") => has(line, &format!(r"\b{name}\s*<[\w\s:,<>*&()]*(>|$)")),
        Some("_") => has(line, &format!(r"\b{name}(\s+\w|\s*(&|::|>\s*\w+\s*[;(,=]))|std::{name}")),
        _ => false,
    };
    headers.iter().find(|(_, names)| names.split(' ').any(fits)).map(|(header, _)| *header)
}

fn has(code: &str, pattern: &str) -> bool {
    Regex::new(pattern).is_ok_and(|pattern| pattern.is_match(code))
}
