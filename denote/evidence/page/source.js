// The program, highlighted, with the current statement marked.

const quoted = String.raw`"(?:\\[^]|[^"\\\r\n])*"?`;
const slashComments = String.raw`//[^\r\n]*|#[^\r\n]*|/\*[^]*?(?:\*/|$)`;
const lexicons = {
  lua: {
    comment: String.raw`--\[(?<c>=*)\[[^]*?(?:\]\k<c>\]|$)|--[^\r\n]*|^#[^\r\n]*`,
    string: String.raw`${quoted}|'(?:\\[^]|[^'\\\r\n])*'?|\[(?<s>=*)\[[^]*?(?:\]\k<s>\]|$)`,
    keywords: "and break do else elseif end false for function goto if in local nil not or repeat return then true until while",
  },
  term: {
    comment: String.raw`%[^\r\n]*|/\*[^]*?(?:\*/|$)`,
    string: String.raw`${quoted}|'(?:\\x\w+\\|\\[^]|[^'\\\r\n])*'?`,
    keywords: "arguments assign break chunk do functioncall functiondef goto if label repeat return while",
  },
  while: {
    comment: slashComments,
    keywords: "abort and assert assume begin call catch decreases do else end exists false fi for forall function handle if in " +
      "invariant is let not od or par proc program raise repeat skip then to true try until var variant while",
  },
  tiny: { comment: slashComments, keywords: "while" },
  rho: {
    comment: String.raw`//[^\r\n]*`,
    string: quoted,
    keywords: "as break case catch const do else end false fn for if in let match return skip then throw true try unit while",
  },
  machine: {
    comment: slashComments,
    keywords: "ADD AND BRANCH DIV EQ FALSE FETCH LE LEQ LOOP MOD MULT NEG NOOP PICK PUSH RAISE SLIDE STORE SUB TRUE TRY",
  },
};

class SourceView {
  constructor(text, language, goToLine) {
    this.text = text;
    this.span = [0, 0];
    this.starts = [0];
    this.ends = [];
    for (const end of text.matchAll(/\r\n|\n\r|\r|\n/g)) {
      this.ends.push(end.index);
      this.starts.push(end.index + end[0].length);
    }
    if (this.starts.length > 1 && this.starts.at(-1) === text.length) this.starts.pop(); else this.ends.push(text.length);
    this.scan(lexicons[language] ?? { keywords: "" });
    this.rows = new Rows("listing", this.starts.length, (line) => {
      const row = this.lineView(line);
      row.addEventListener("click", () => goToLine(line + 1));
      return row;
    });
    this.rows.box.style.setProperty("--digits", String(this.starts.length).length);
    byId("source").append(this.rows.box);
  }

  scan({ comment = "(?!)", string = "(?!)", keywords }) {
    const reserved = new Set(keywords.split(" "));
    const token = new RegExp(String.raw`(?<comment>${comment})|(?<string>${string})|(?<number>\d[\w.]*)|[A-Za-z_]\w*`, "g");
    this.tokens = [];
    for (const match of this.text.matchAll(token)) {
      const kind = ["comment", "string", "number"].find((k) => match.groups[k]) ?? (reserved.has(match[0]) && "keyword");
      if (kind) this.tokens.push({ kind, start: match.index, end: match.index + match[0].length });
    }
    this.tokenStarts = this.tokens.map((t) => t.start);
  }

  // lineOf returns the line, from 1, on which a span starts; 0 if it has no place.
  lineOf([start, end]) { return end > 0 ? lastAtMost(this.starts, start) + 1 : 0; }

  highlighted(from, to) {
    const pieces = [];
    for (let i = Math.max(0, lastAtMost(this.tokenStarts, from)); from < to && this.tokens[i]?.start < to; i++) {
      const start = Math.max(from, this.tokens[i].start), end = Math.min(to, this.tokens[i].end);
      if (end <= start) continue;
      pieces.push(this.text.slice(from, start), el("span", this.tokens[i].kind, this.text.slice(start, end)));
      from = end;
    }
    return [...pieces, this.text.slice(from, to)];
  }

  lineView(line) {
    const longest = 5000, start = this.starts[line], end = Math.min(this.ends[line], start + longest);
    const indented = start + this.text.slice(start, end).match(/^\s*/)[0].length;
    const [from, to] = this.span.map((at) => Math.min(Math.max(at, indented), end));
    const code = el("code", "", ...this.highlighted(start, from),
      from < to ? el("span", "here", ...this.highlighted(from, to)) : null,
      ...this.highlighted(to, end), end < this.ends[line] ? " …" : "");
    // A long line goes on further in than it began.
    code.style.setProperty("--hang", Math.min(this.text.slice(start, indented).replaceAll("\t", "    ").length + 4, 16) + "ch");
    const row = el("div", "row", el("span", "gutter", String(line + 1)), code);
    row.dataset.line = line + 1;
    return row;
  }

  mark(span) {
    const line = this.lineOf(span) - 1;
    this.span = span;
    this.rows.current = line;
    this.rows.draw(Math.max(line, 0));
    this.rows.select(line);
  }
}
