// The pane of a derivation or a proof: a drawn tree, or else an outline in which
// each conclusion stands above its premises.

class TreePane extends Pane {
  constructor(data, page) {
    const isList = !data.outcome && data.entries.every(([, depth]) => depth === 0) && data.title !== "proof";
    super(data, page, isList ? "" : data.outcome ? "derivation tree" : "tree");
    Object.assign(this, { isList, roots: [], listed: [...this.entries.keys()] }); // listed: the nodes that no fold hides
    const path = [];
    this.entries.forEach((node, i) => {
      while (path.length > node.depth) this.entries[path.pop()].end = i;
      node.parent = path.at(-1);
      (this.entries[node.parent]?.premises ?? this.roots).push(i);
      path.push(i);
    });
    for (const i of path) this.entries[i].end = this.entries.length;
    if (isList) {
      this.view.classList.add("checklist");
      for (const node of this.entries) node.status ||= "holds";
      return;
    }
    this.proof = new Proof(this);
    this.canvas = this.proof.canvas;
    this.switch = button("Outline", "Show an outline in place of the tree (O)", () => this.showOutline(!this.outlined));
    this.tools.append(...this.canvas.tools, this.switch);
    this.body.append(this.canvas.box);
    this.showOutline(matchMedia("(max-width: 760px)").matches);
  }

  read([depth, level, margin, rule, condition, status, omitted, subject, ...conclusion]) {
    return {
      depth, level, margin, omitted, subject, rule: this.text(rule), condition: this.text(condition),
      status: ["", "unfinished", "fails", "undecided", "no derivation"][status], conclusion: this.parts(conclusion), premises: [],
    };
  }

  showOutline(on) {
    this.outlined = on;
    this.rows.box.hidden = !on;
    for (const view of [this.canvas.box, ...this.canvas.tools]) view.hidden = on;
    this.switch.setAttribute("aria-pressed", on);
    this.refresh();
  }

  judgement(node, codeLength) {
    const before = node.conclusion.slice(0, node.subject).findLast((part) => part.role === "state");
    const parts = node.conclusion.map((part, i) => partView(part, i >= node.subject && part.role === "state" && before, codeLength));
    if (before) parts[node.conclusion.indexOf(before)].prepend(el("span", "turn"));
    // A line breaks before the result, or around the statement of a Hoare triple, before it breaks elsewhere.
    const code = node.conclusion.findIndex((part) => part.role === "code");
    const isTriple = code > 0 && node.conclusion.some((part) => part.role === "assertion");
    const [first, ...others] = (isTriple ? [[0, code], [code, code + 1], [code + 1]] : [[0, node.subject], [node.subject]])
      .map((range, i) => el("span", i ? "result" : "", ...parts.slice(...range)));
    return el("span", "judgement", first, ...others,
      node.status ? el("span", "tag " + node.status, node.status) : null);
  }

  clickable(place) { return super.clickable(this.listed[place]); }

  foldButton(i, text = "") {
    const fold = button(text, "Fold or unfold the premises (F)", () => this.fold(i));
    fold.setAttribute("aria-expanded", !this.entries[i].folded);
    fold.tabIndex = -1; // there may be hundreds, and F does it
    return fold;
  }

  row(i) {
    const node = this.entries[i], hidden = node.omitted + (node.folded ? node.end - i - 1 : 0);
    const fold = node.premises.length ? this.foldButton(i) : el("span");
    fold.classList.add("fold");
    const row = el("div", "row", fold, el("div", "",
      node.rule ? el("span", "rule", node.rule) : null, this.judgement(node, this.columns), hidden ? el("span", "tag", `+${hidden} hidden`) : null,
      this.isList && node.condition ? el("div", "condition", node.condition) : null));
    row.style.setProperty("--level", node.level - node.margin);
    if (node.margin !== (this.entries[this.listed[lastAtMost(this.listed, i) - 1]]?.margin ?? 0)) {
      row.dataset.margin = `the margin is now ${node.margin} levels in`;
    }
    return row;
  }

  detail(i) {
    const node = this.entries[i], since = node.status === "fails" || node.status === "undecided" ? " " : " since ";
    return [el("span", "rule", node.rule), this.judgement(node), node.condition ? el("span", "condition", since + node.condition) : ""];
  }

  // fold hides or shows the premises of a judgement. For an axiom it folds the one below.
  fold(i = this.listed[lastAtMost(this.listed, this.index)]) {
    if (!this.entries[i].premises.length) i = this.entries[i].parent ?? i;
    this.entries[i].folded = this.entries[i].premises.length > 0 && !this.entries[i].folded;
    this.listed = [];
    for (let at = 0; at < this.entries.length; at = this.entries[at].folded ? this.entries[at].end : at + 1) this.listed.push(at);
    this.rows.count = this.listed.length;
    this.index = i;
    this.redraw();
    this.page.go(this, i);
  }

  // climb returns the first premise of the current judgement, or its conclusion. An outline is upside down.
  climb(up) {
    if (this.outlined || this.isList) return this.step(up ? -1 : 1);
    const node = this.entries[this.index];
    if (up && node.folded) this.fold();
    return (up ? node.premises[0] : node.parent) ?? this.index;
  }

  step(distance) {
    const place = lastAtMost(this.listed, this.index) + distance;
    return this.listed[Math.min(Math.max(place, 0), this.listed.length - 1)];
  }

  position() { return `judgement ${this.index + 1} of ${this.entries.length}`; }

  redraw() {
    this.proof?.forget();
    if (!this.rows.box.hidden) this.rows.draw(lastAtMost(this.listed, this.index));
  }

  // For a node inside a fold, the fold is marked.
  light(i) {
    const place = lastAtMost(this.listed, i);
    if (this.rows.box.hidden) this.proof.show(this.listed[place]); else this.rows.select(place);
  }
}
