// One class for each kind of evidence. A pane has entries, each with a span.
// It shows the current entry in full, above a list of them all.

class Pane {
  // page has the tables of texts, spans and parts, the source, and go(pane, index).
  constructor(data, page, heading) {
    Object.assign(this, { data, page, index: 0 });
    this.entries = data.entries.map((columns) => ({ span: page.spans[columns[0]], ...this.read(columns.slice(1)) }));
    this.now = el("div", "now");
    this.body = el("div", "body");
    const summary = { normal: "ends normally", error: "ends in an error", limit: "stopped at a limit" }[data.outcome] ?? "";
    const title = el("h2", "", data.title, el("small", "", heading), el("span", "outcome " + data.outcome, summary));
    this.view = el("section", "card pane " + data.kind, title);
    this.view.dataset.style = data.title;
    if (this.entries.length > 0) {
      this.rows = new Rows("", this.entries.length, (i) => this.clickable(i));
      this.body.append(this.rows.box);
      this.view.append(this.now, this.body);
      title.addEventListener("click", () => page.go(this, this.index));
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

  show(i) {
    this.index = i;
    this.now.replaceChildren(...this.detail(i));
    this.rows.select(i);
  }
}

class TreePane extends Pane {
  constructor(data, page) {
    const isList = !data.outcome && data.entries.every(([, depth]) => depth === 0) && data.title !== "proof";
    super(data, page, data.outcome ? "derivation tree" : isList ? "" : "tree");
    this.isList = isList;
    this.view.classList.toggle("checklist", isList);
    if (isList) for (const node of this.entries) node.status ||= "holds";
    const path = [];
    this.entries.forEach((node, i) => {
      while (path.length > node.depth) this.entries[path.pop()].end = i;
      node.parent = path.at(-1);
      this.entries[node.parent]?.premises.push(i);
      path.push(i);
    });
    for (const i of path) this.entries[i].end = this.entries.length;
    this.listed = [...this.entries.keys()]; // the nodes that no fold hides
  }

  read([depth, level, margin, rule, condition, status, omitted, subject, ...conclusion]) {
    return {
      depth, level, margin, omitted, subject, rule: this.text(rule), condition: this.text(condition),
      status: ["", "unfinished", "fails", "undecided", "no derivation"][status], conclusion: this.parts(conclusion), premises: [],
    };
  }

  judgement(node, codeLength) {
    const before = node.conclusion.slice(0, node.subject).findLast((part) => part.role === "state");
    const parts = node.conclusion.map((part, i) => partView(part, i >= node.subject && part.role === "state" && before, codeLength));
    // A line breaks before the result, or around the statement of a Hoare triple, before it breaks elsewhere.
    const code = node.conclusion.findIndex((part) => part.role === "code");
    const isTriple = code > 0 && node.conclusion.some((part) => part.role === "assertion");
    const [first, ...others] = (isTriple ? [[0, code], [code, code + 1], [code + 1]] : [[0, node.subject], [node.subject]])
      .map((range, i) => el("span", i ? "result" : "", ...parts.slice(...range)));
    return el("span", "judgement", first, ...others,
      node.status ? el("span", "tag " + node.status, node.status) : null);
  }

  clickable(place) { return super.clickable(this.listed[place]); }

  row(i) {
    const node = this.entries[i], hidden = node.omitted + (node.folded ? node.end - i - 1 : 0);
    const fold = el(node.premises.length ? "button" : "span", "fold");
    if (node.premises.length) {
      fold.setAttribute("aria-expanded", !node.folded);
      fold.setAttribute("aria-label", "Fold or unfold the premises");
      fold.addEventListener("click", () => this.fold(i));
    }
    const row = el("div", "row", fold, el("div", "",
      node.rule ? el("span", "rule", node.rule) : null, this.judgement(node, 48), hidden ? el("span", "tag", `+${hidden} hidden`) : null,
      this.isList && node.condition ? el("div", "condition", node.condition) : null));
    row.style.setProperty("--level", node.level - node.margin);
    if (node.margin !== (this.entries[this.listed[lastAtMost(this.listed, i) - 1]]?.margin ?? 0)) {
      row.dataset.margin = `the margin is now ${node.margin} levels in`;
    }
    return row;
  }

  // detail draws the use of the rule as it is written on paper.
  detail(i) {
    const node = this.entries[i], most = 4;
    const premises = node.premises.slice(0, most).map((p) => {
      const view = this.judgement(this.entries[p], 28);
      view.addEventListener("click", () => this.page.go(this, p));
      return view;
    });
    const more = node.premises.length - premises.length;
    if (more || node.omitted) premises.push(el("span", "notation", more ? `… ${more} more` : "⋮"));
    return [el("div", "inference",
      el("div", "premises", ...premises), el("div", "conclusion", this.judgement(node, 120)),
      el("div", "name", node.rule ? el("span", "rule", node.rule) : null),
      node.condition ? el("div", "condition", (node.status === "fails" || node.status === "undecided" ? "" : "since ") + node.condition) : null)];
  }

  fold(i = this.index) {
    const node = this.entries[i];
    node.folded = node.premises.length > 0 && !node.folded;
    this.relist(i);
    this.page.go(this, i);
  }

  relist(around) {
    this.listed = [];
    for (let i = 0; i < this.entries.length; i = this.entries[i].folded ? this.entries[i].end : i + 1) this.listed.push(i);
    this.rows.count = this.listed.length;
    this.rows.draw(lastAtMost(this.listed, around));
  }

  step(distance) {
    const place = lastAtMost(this.listed, this.index) + distance;
    return this.listed[Math.min(Math.max(place, 0), this.listed.length - 1)];
  }

  position() { return `judgement ${this.index + 1} of ${this.entries.length}`; }

  // A node inside a fold is shown above the list, and the fold is marked.
  show(i) {
    this.index = i;
    this.now.replaceChildren(...this.detail(i));
    this.rows.select(lastAtMost(this.listed, i));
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
    const step = this.entries[i];
    return el("div", "row", el("span", "gutter", String(step.number)), el("span", "arrow", step.number ? this.data.arrow : ""),
      el("div", "", ...configView(step.config, this.before(i), this.code ? 24 : 110), " ",
        step.rules ? el("span", "rule", step.rules.split(" › ").at(-1)) : null));
  }

  detail(i) {
    const step = this.entries[i], before = this.before(i);
    const rules = step.rules ? el("span", "rule", step.rules.replace(/^(?:[^›]*› ){2,}((?:[^›]*› ){4}[^›]*)$/, "… › $1")) : el("span", "notation", "the initial configuration");
    rules.title = step.rules;
    const parts = step.config.toSorted((a, b) => (b.role === "code") - (a.role === "code"));
    return [fields([["by", rules, this.lineTag(step)], ...parts.map((part) => [part.name || part.role,
      part.name === "stack" ? this.stack(part, counterpart(part, before)) : partView(part, counterpart(part, before), this.code ? 40 : 240)])])];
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

  show(i) {
    super.show(i);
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
    return el("div", "row", entry.n > 0 ? null : el("div", "caption", el("span", "code", clipped(entry.loop, 60)), " at s = ",
      partView({ role: "state", text: entry.entry }), this.lineTag(entry)), this.power(entry.n), el("div", "", ...this.value(i)));
  }

  detail(i) {
    const entry = this.entries[i];
    return [fields([["FIX F", el("span", "code", clipped(entry.loop, 160)), this.lineTag(entry)], ["s", el("span", "state", entry.entry)],
      [this.power(entry.n), ...this.value(i)]])];
  }

  position() { return `approximation ${this.index + 1} of ${this.entries.length}`; }
}

class TracePane extends Pane {
  constructor(data, page) {
    super(data, page, "continuations");
    if (this.entries.length === 0) return;
    const ending = data.outcome === "limit" || data.note ? "…" : data.outcome === "error" ? "uncaught error" : "end";
    this.graph = new Graph(this.entries, ending, (span) => page.seek(this, (entry) => entry.span === span));
    this.body.prepend(this.graph.box);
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
      .filter((piece) => piece instanceof Element).map((mark) => clipped(mark.textContent, 40));
    return el("div", "row", el("span", "gutter", String(transfer.number)), el("div", "",
      el("span", "notation", transfer.depth > 5 ? `·×${transfer.depth} ` : "· ".repeat(transfer.depth)),
      el("span", "code", clipped(transfer.statement, 60)), " ", ...this.continuation(transfer, 40), " ",
      ...changed.slice(0, 3).flatMap((mark) => [el("span", "state changed", mark), " "])));
  }

  detail(i) {
    const transfer = this.entries[i], before = this.entries[i - transfer.back]?.state;
    return [fields([["ran", el("span", "code", clipped(transfer.statement, 160)), this.lineTag(transfer)],
      ["took", ...this.continuation(transfer, 400)],
      ...transfer.state.map((part) => [part.name || part.role, partView(part, counterpart(part, before))])])];
  }

  show(i) {
    super.show(i);
    this.graph.show(i);
  }
}

const paneKinds = { tree: TreePane, sequence: SequencePane, chains: ChainsPane, trace: TracePane };
