// One class for each kind of evidence. A pane has entries, each with a span.
// It shows the current entry in full, and a list or a drawing of them all.

class Pane {
  // page has the tables of texts, spans and parts, the source, and go(pane, index).
  constructor(data, page, heading = "") {
    Object.assign(this, { data, page, index: 0, columns: 0 });
    this.entries = data.entries.map((columns) => ({ span: page.spans[columns[0]], ...this.read(columns.slice(1)) }));
    this.now = el("div", "now");
    this.body = el("div", "body");
    const summary = { normal: "ends normally", error: "ends in an error", limit: "stopped at a limit", none: "no outcome" }[data.outcome] ?? data.outcome;
    this.tools = el("span", "tools");
    const title = el("h2", "", el("span", "title", data.title), el("small", "", heading), el("span", "outcome " + data.outcome, summary), this.tools);
    this.view = el("section", "card pane " + data.kind, title);
    this.view.dataset.style = data.title;
    if (this.entries.length > 0) {
      this.rows = new Rows("", this.entries.length, (i) => this.clickable(i));
      this.body.append(this.rows.box);
      this.view.append(this.now, this.body);
      title.addEventListener("click", () => page.go(this, this.index));
      new ResizeObserver(() => this.refresh()).observe(this.view);
    }
    if (data.note) this.view.append(el("p", "note", data.note));
    if (data.message) this.view.append(el("p", "message", data.message));
    if (data.output) {
      const output = el("details", "output", el("summary", "", "Output of the whole run"), el("pre", "", data.output));
      output.open = page.data.panes.length === 1 || this.entries.length === 0;
      this.view.append(output);
    }
  }

  text(index) { return this.page.data.texts[index]; }

  parts(indices) { return indices.map((index) => this.page.parts[index]); }

  lineTag(entry) {
    const line = this.page.source.lineOf(entry.span);
    return line ? el("span", "line", "line " + line) : null;
  }

  clickable(i) {
    const row = this.row(i);
    row.addEventListener("click", () => this.page.go(this, i));
    return row;
  }

  // step returns the entry that is so many steps from the current one.
  step(distance) { return Math.min(Math.max(this.index + distance, 0), this.entries.length - 1); }

  position() { return `step ${this.entries[this.index].number} of ${this.entries.at(-1).number}`; }

  // refresh draws the pane afresh, with text cut to the columns that its list now has.
  refresh() {
    if (!this.view.offsetWidth) return;
    const box = this.rows?.box.offsetWidth ? this.rows.box : this.body;
    this.columns = Math.max(16, Math.floor(box.offsetWidth / (0.6 * parseFloat(getComputedStyle(this.now).fontSize))) - 10);
    this.redraw();
    this.show(this.index);
  }

  redraw() { this.rows.draw(this.index); }

  light(i) { this.rows.select(i); }

  // A pane that is not shown only keeps its place.
  show(i) {
    this.index = i;
    if (!this.view.offsetWidth) return;
    this.now.replaceChildren(...this.detail(i));
    this.light(i);
  }
}

class SequencePane extends Pane {
  constructor(data, page) {
    super(data, page, data.code ? "computation sequence" : "derivation sequence");
    if (!data.code) return;
    this.code = data.code.map(([text, depth, span]) => ({ text: this.text(text), depth, span: page.spans[span] }));
    this.places = groupBySpan(this.code);
    this.listing = new Rows("instructions", this.code.length, (i) =>
      el("div", "row", "  ".repeat(Math.min(this.code[i].depth, 12)) + this.code[i].text));
    this.body.prepend(this.listing.box);
  }

  read([number, rules, ...config]) { return { number, rules: this.text(rules), config: this.parts(config) }; }

  // before returns what step i is compared with. A machine's code is always read from its start.
  before(i) { return this.entries[i - 1]?.config.filter((part) => !this.code || part.role !== "code"); }

  row(i) {
    const step = this.entries[i], others = step.config.reduce((sum, part) => sum + (part.role === "code" ? 0 : part.text.length + 2), 10);
    const room = this.code ? Math.max(24, this.columns - others) : 3 * this.columns; // a machine's code is listed beside it
    return el("div", "row", el("span", "gutter", String(step.number)), el("span", "arrow", step.number ? this.data.arrow : ""),
      el("div", "", ...configView(step.config, this.before(i), room), " ",
        step.rules ? el("span", "rule", step.rules.split(" › ").at(-1)) : null));
  }

  detail(i) {
    const step = this.entries[i], before = this.before(i);
    const rules = step.rules ? el("span", "rule", step.rules.replace(/^(?:[^›]*› ){2,}((?:[^›]*› ){4}[^›]*)$/, "… › $1")) : el("span", "notation", "the initial configuration");
    rules.title = step.rules;
    const parts = step.config.toSorted((a, b) => (b.role === "code") - (a.role === "code"));
    return [fields([["by", rules, this.lineTag(step)], ...parts.map((part) => [part.name || part.role,
      part.name === "stack" ? this.stack(part, counterpart(part, before)) : partView(part, counterpart(part, before), (this.code && part.role === "code" ? 1 : 6) * this.columns)])])];
  }

  // stack draws a cell for each item, top first, and marks those that were pushed.
  stack(part, before) {
    const items = (stack) => (!stack || stack.text === "ε" ? [] : stack.text.split(" : "));
    const now = items(part), old = items(before);
    let kept = 0;
    while (kept < now.length && now.at(-1 - kept) === old.at(-1 - kept)) kept++;
    if (now.length === 0) return el("span", "notation", "ε");
    return el("span", "stack", ...now.map((item, i) => el(i < now.length - kept ? "mark" : "span", "cell", item)));
  }

  // instruction finds the line of the code that step i ran. Lines with one span and one text are taken in turn.
  instruction(i) {
    const ran = (at) => this.entries[at - 1]?.config.find((part) => part.role === "code")?.text.match(/^[^\s:(]*/)[0];
    const span = this.entries[i].span, name = ran(i);
    const lines = (this.places.get(span) ?? []).filter((line) => this.code[line].text.match(/^[^\s:(]*/)[0] === name);
    let earlier = 0;
    for (let at = i - 1; at > 0 && this.entries[at].span === span && lines.length > 1; at--) earlier += ran(at) === name;
    return lines[earlier % lines.length] ?? this.places.get(span)?.[0] ?? -1;
  }

  light(i) {
    super.light(i);
    this.listing?.select(i > 0 ? this.instruction(i) : -1);
  }
}

class ChainsPane extends Pane {
  constructor(data, page) { super(data, page, "chains of approximations"); }

  read([loop, entry, n, reached, result]) {
    return { n, loop: this.text(loop), entry: this.text(entry), reached: this.text(reached), result: this.text(result) };
  }

  power(n) { return el("span", "power", "F", el("sup", "", String(n)), "(⊥) s"); }

  value(i) {
    const { n, reached, result } = this.entries[i], before = n > 0 && { text: this.entries[i - 1].reached };
    const state = (text) => partView({ role: "state", text }, before?.text && before);
    if (result) return [el("span", "tag defined", "defined"), state(result)];
    return [el("span", "notation", reached ? "undefined: ⊥ at " : "undefined"), reached ? state(reached) : null];
  }

  row(i) {
    const entry = this.entries[i];
    return el("div", "row", entry.n > 0 ? null : el("div", "caption", el("span", "code", clipped(entry.loop, 2 * this.columns)), " at s = ",
      partView({ role: "state", text: entry.entry }), this.lineTag(entry)), this.power(entry.n), el("div", "", ...this.value(i)));
  }

  detail(i) {
    const entry = this.entries[i];
    return [fields([["FIX F", el("span", "code", entry.loop), this.lineTag(entry)], ["s", el("span", "state", entry.entry)],
      [this.power(entry.n), ...this.value(i)]])];
  }

  position() { return `approximation ${this.index + 1} of ${this.entries.length}`; }
}

class TracePane extends Pane {
  constructor(data, page) {
    super(data, page, "continuations");
    if (this.entries.length === 0) return;
    const ending = data.outcome === "limit" || data.note ? "…" : data.outcome === "error" ? "uncaught error" : "end";
    this.graph = new Graph(data.extra.map((row) => this.point(row)), this.entries, ending, (span) => page.seek(this, (entry) => entry.span === span));
    this.body.replaceChildren(this.graph.box, el("div", "taken", this.now, this.rows.box));
  }

  point([span, statement, ...columns]) {
    const exits = [];
    for (let i = 0; i < columns.length; i += 3) exits.push({ took: this.text(columns[i]), detail: this.text(columns[i + 1]), to: columns[i + 2] });
    return { span: span ? this.page.spans[span] : null, title: this.text(statement), exits };
  }

  read([number, statement, took, detail, depth, back, ...state]) {
    return { number, depth, back, statement: this.text(statement), took: this.text(took), detail: this.text(detail), state: this.parts(state) };
  }

  continuation(transfer, length) {
    return [el("span", "took " + transfer.took, transfer.took), transfer.detail ? el("span", "value", " " + clipped(transfer.detail, length)) : null];
  }

  row(i) {
    const transfer = this.entries[i], before = this.entries[i - transfer.back]?.state;
    const changed = transfer.state.flatMap((part) => changedBindings(part.text, counterpart(part, before)?.text ?? ""))
      .filter((piece) => piece instanceof Element).map((mark) => clipped(mark.textContent, this.columns));
    return el("div", "row", el("span", "gutter", String(transfer.number)), el("div", "",
      el("span", "notation", transfer.depth > 5 ? `·×${transfer.depth} ` : "· ".repeat(transfer.depth)),
      el("span", "code", clipped(transfer.statement, 2 * this.columns)), " ", ...this.continuation(transfer, this.columns), " ",
      ...changed.slice(0, 3).flatMap((mark) => [el("span", "state changed", mark), " "])));
  }

  detail(i) {
    const transfer = this.entries[i], before = this.entries[i - transfer.back]?.state;
    return [fields([["ran", el("span", "code", transfer.statement), this.lineTag(transfer)],
      ["took", ...this.continuation(transfer, Infinity)],
      ...transfer.state.map((part) => [part.name || part.role, partView(part, counterpart(part, before))])])];
  }

  redraw() {
    super.redraw();
    this.graph.forget();
  }

  light(i) {
    super.light(i);
    this.graph.show(i);
  }
}
