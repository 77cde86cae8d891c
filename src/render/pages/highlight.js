// Splits a program into coloured pieces. It knows tokens, not grammar, so any text will do.

/** @typedef {[kind: string, text: string]} Piece The kind is a CSS class, or "" for plain text. */

const C_KEYWORDS = `auto break case const continue default do else enum extern false for goto if
  inline NULL register restrict return sizeof static struct switch true typedef union volatile
  while`;
const C_TYPES = `bool char double float int long short signed unsigned void size_t ssize_t int8_t
  int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t __int128 FILE`;

// A comment or a string that is left open runs on, as it does for the compiler.
const SLASH_COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|(?![^]))`;
const STRING = String.raw`"(?:\\[^]|[^"\\\n])*"?`;
const CHARACTER = String.raw`'(?:\\.[^'\n]{0,8}|[^'\\\n])'`;
const NUMBER = String.raw`\d(?:[eEpP][+-]\d|\w|['.]\d)*`;
const C_DIRECTIVE = String.raw`^[ \t]*#[ \t]*(?:include[ \t]*<[^>\n]*>|\w+)`;

/** Each language's words, and the patterns of its other tokens. */
const SYNTAXES = {
  c: {
    keywords: C_KEYWORDS,
    types: C_TYPES,
    comment: SLASH_COMMENT,
    literals: [STRING, CHARACTER],
    directive: C_DIRECTIVE,
  },
  cpp: {
    keywords: `${C_KEYWORDS} and catch class concept const_cast consteval constexpr decltype delete
      dynamic_cast explicit final friend mutable namespace new noexcept not nullptr operator or
      override private protected public reinterpret_cast requires static_assert static_cast
      template this throw try typename using virtual`,
    types: `${C_TYPES} array bitset deque map multiset optional pair priority_queue queue set span
      stack string string_view tuple unordered_map unordered_set vector`,
    comment: SLASH_COMMENT,
    literals: [String.raw`R"(?<tag>\w{0,16})\([^]*?(?:\)\k<tag>"|(?![^]))`, STRING, CHARACTER],
    directive: C_DIRECTIVE,
  },
  rust: {
    keywords: `as async await break const continue crate dyn else enum extern false fn for if impl
      in let loop match mod move mut pub ref return self static struct super trait true type unsafe
      use where while`,
    types: `bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize Box BTreeMap
      BTreeSet Err HashMap HashSet None Ok Option Result Self Some String Vec VecDeque`,
    comment: SLASH_COMMENT,
    literals: [
      String.raw`b?r(?<tag>#{0,16})"[^]*?(?:"\k<tag>|(?![^]))`,
      String.raw`b?"(?:\\[^]|[^"\\])*"?`,
      `b?${CHARACTER}`,
    ],
    directive: String.raw`#!?\[[^\]\n]*\]?|[a-z_]\w*!(?!=)`,
  },
  python: {
    keywords: `and as assert async await break class continue def del elif else except False
      finally for from global if import in is lambda None nonlocal not or pass raise return True
      try while with yield`,
    types: "bool bytes dict float int list set str tuple",
    comment: "#.*",
    literals: [
      String.raw`(?<tag>"""|''')[^]*?(?:\k<tag>|(?![^]))`,
      STRING,
      String.raw`'(?:\\[^]|[^'\\\n])*'?`,
    ],
    directive: String.raw`^[ \t]*@[\w.]+`,
  },
  java: {
    keywords: `abstract assert break case catch class continue default do else enum extends false
      final finally for if implements import instanceof interface new null package private
      protected public record return static super switch this throw throws true try var while`,
    types: `boolean byte char double float int long short void ArrayList HashMap Integer List Long
      Map Set String StringBuilder`,
    comment: SLASH_COMMENT,
    literals: [String.raw`"""[^]*?(?:"""|(?![^]))`, STRING, CHARACTER],
    directive: String.raw`@\w+`,
  },
};

/** @type {(kind: string, words: string) => [string, string][]} */
const wordsOfKind = (kind, words) => words.split(/\s+/).map(word => [word, kind]);

const LEXERS = new Map(Object.entries(SYNTAXES).map(([language, syntax]) => {
  const groups = [
    `(?<comment>${syntax.comment})`,
    `(?<literal>${[...syntax.literals, NUMBER].join("|")})`,
    `(?<directive>${syntax.directive})`,
    String.raw`[\p{L}_][\p{L}\p{M}\w]*`,
  ];
  const words = [...wordsOfKind("keyword", syntax.keywords), ...wordsOfKind("type", syntax.types)];
  return [language, { tokens: new RegExp(groups.join("|"), "gmu"), words: new Map(words) }];
}));

/**
 * The pieces of each line. A language that is not known gives plain text.
 * @param {string} text
 * @param {string} language
 * @returns {Piece[][]}
 */
export function highlightLines(text, language) {
  /** @type {Piece[][]} */
  const lines = [[]];
  /** @type {(kind: string, piece: string) => void} */
  const add = (kind, piece) => piece.split("\n").forEach((part, index) => {
    if (index > 0) lines.push([]);
    if (part) lines[lines.length - 1].push([kind, part]);
  });
  const lexer = LEXERS.get(language);
  let done = 0;
  for (const token of lexer ? text.matchAll(lexer.tokens) : []) {
    const kind = ["comment", "literal", "directive"].find(name => token.groups?.[name])
      ?? lexer?.words.get(token[0]);
    if (!kind) continue;
    add("", text.slice(done, token.index));
    add(kind, token[0]);
    done = token.index + token[0].length;
  }
  add("", text.slice(done));
  return lines;
}

/**
 * @param {Piece[]} pieces
 * @returns {HTMLElement}
 */
export function lineElement(pieces) {
  const line = document.createElement("span");
  for (const [className, textContent] of pieces) {
    const span = className && document.createElement("span");
    line.append(span ? Object.assign(span, { className, textContent }) : textContent);
  }
  return line;
}
