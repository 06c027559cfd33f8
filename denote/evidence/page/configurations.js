// All the runs of a program that has choices: each configuration once, in rows
// by its distance from the first. Of a large graph, only the nearest are drawn.

class ConfigurationsPane extends Pane {
  static most = 120;

  constructor(data, page) {
    super(data, page, "graph of configurations");
    for (const [from, to, span, rules] of data.extra) {
      const edge = { from, to, span: page.spans[span], rules: this.text(rules) };
      this.entries[from].out.push(edge);
      this.entries[to].in.push(edge);
    }
    this.entries.forEach((vertex, i) => { vertex.depth = i && vertex.in.length ? this.entries[vertex.in[0].from].depth + 1 : 0; });
    this.canvas = new Canvas("The graph of configurations");
    this.drawn = new Map();
    this.tools.append(...this.canvas.tools);
    this.body.replaceChildren(this.canvas.box);
    this.rows = null;
  }

  read([end, ...config]) { return { end: this.text(end), config: this.parts(config), out: [], in: [] }; }

  position() { return `configuration ${this.index + 1} of ${this.entries.length}`; }

  // climb follows the first transition forwards, or the one by which a configuration was found backwards.
  climb(up) {
    const vertex = this.entries[this.index];
    return (up ? vertex.in[0]?.from : vertex.out[0]?.to) ?? this.index;
  }

  detail(i) {
    const vertex = this.entries[i];
    const outerAndInner = (rules) => rules.replace(/ › .* › /, " › … › ");
    const ways = vertex.out.map((edge) => button(`${this.data.arrow} γ${edge.to} by ${outerAndInner(edge.rules)}`, edge.rules, () => this.page.go(this, edge.to)));
    return [fields([["γ" + i, ...configView(vertex.config)], ["then", ...(ways.length ? ways : [el("span", "tag " + vertex.end, vertex.end || "not recorded")])]])];
  }

  nearest(current) {
    const chosen = new Set([current]);
    for (const i of chosen) {
      for (const edge of [...this.entries[i].out, ...this.entries[i].in]) {
        if (chosen.size < ConfigurationsPane.most) chosen.add(edge.from).add(edge.to);
      }
    }
    return [...chosen].sort((a, b) => a - b);
  }

  item(index) {
    const vertex = this.entries[index];
    const view = el("div", "vertex " + vertex.end, el("small", "", `γ${index} ${vertex.end}`), ...vertex.config.map((part) => el("div", "", partView(part, null, 96))));
    view.addEventListener("click", () => this.page.go(this, index));
    return { vertex, view };
  }

  // spread puts each item of a row under those that lead to it, as nearly as the others allow.
  spread(row) {
    for (const item of row) {
      const xs = item.vertex.in.map((edge) => this.drawn.get(edge.from)).filter((from) => from?.vertex.depth < item.vertex.depth).map((from) => from.x);
      item.wish = xs.reduce((sum, x) => sum + x / xs.length, 0);
    }
    let edge = -Infinity, drift = 0;
    for (const item of row.sort((a, b) => a.wish - b.wish)) {
      item.x = Math.max(item.wish, edge + item.width / 2);
      edge = item.x + item.width / 2 + 22;
      drift += (item.x - item.wish) / row.length;
    }
    for (const item of row) item.x -= drift;
  }

  // wire goes down to the next row, and otherwise round the right.
  wire(edge) {
    const a = this.drawn.get(edge.from), b = this.drawn.get(edge.to), down = b.y > a.y;
    const lean = (item, other) => Math.max(-item.width / 3, Math.min(item.width / 3, (other.x - item.x) / 4));
    const [x1, y1] = down ? [a.x + lean(a, b), a.y + a.height] : [a.x + a.width / 2, a.y + a.height * 0.7];
    const [x2, y2] = down ? [b.x + lean(b, a), b.y] : [b.x + b.width / 2, b.y + b.height * 0.3];
    const far = Math.max(x1, x2) + 56, turn = (y1 + y2) / 2;
    edge.view = svg("g", { class: "edge next" }, svg("title", {}, edge.rules),
      svg("path", { class: "wire", d: down ? `M${x1} ${y1}C${x1} ${turn} ${x2} ${turn - 8} ${x2} ${y2 - 6}` : `M${x1} ${y1}C${far} ${y1} ${far} ${y2} ${x2 + 6} ${y2}` }),
      svg("path", { class: "head", d: `M${x2} ${y2}` + (down ? "l-4 -7h8z" : "l7 -4v8z") }));
    return edge.view;
  }

  draw(current) {
    this.drawn = new Map(this.nearest(current).map((i) => [i, this.item(i)]));
    const items = [...this.drawn.values()];
    this.canvas.sheet.replaceChildren(...items.map((item) => item.view));
    for (const item of items) Object.assign(item, { width: item.view.offsetWidth, height: item.view.offsetHeight });
    let top = 0;
    for (const row of Map.groupBy(items, (item) => item.vertex.depth).values()) {
      this.spread(row);
      for (const item of row) item.y = top;
      top += Math.max(...row.map((item) => item.height)) + 38;
    }
    const left = Math.min(...items.map((item) => item.x - item.width / 2));
    for (const item of items) place(item.view, (item.x -= left) - item.width / 2, item.y);
    const edges = items.flatMap((item) => item.vertex.out).filter((edge) => this.drawn.has(edge.to));
    const returns = edges.some((edge) => this.drawn.get(edge.to).y <= this.drawn.get(edge.from).y);
    const width = Math.max(...items.map((item) => item.x + item.width / 2)) + (returns ? 48 : 0), height = top - 38;
    this.canvas.sheet.prepend(svg("svg", { width, height }, ...edges.map((edge) => this.wire(edge))));
    this.canvas.resize(width, height);
  }

  redraw() { this.drawn.clear(); }

  light(i) {
    const vertex = this.entries[i], missing = (edge) => !this.drawn.has(edge.to);
    if (!this.drawn.has(i) || vertex.out.some(missing)) this.draw(i);
    for (const view of this.canvas.sheet.querySelectorAll(".current")) view.classList.remove("current");
    for (const view of [this.drawn.get(i).view, ...vertex.out.map((edge) => edge.view)]) view?.classList.add("current");
    this.canvas.reveal(this.drawn.get(i).view);
  }
}

class TablePane extends Pane {
  constructor(data, page) {
    super(data, page, "table");
    const [[caption], header, ...rows] = data.extra;
    const row = (cells, tag) => el("tr", "", ...cells.map((cell, i) => el(i ? tag : "th", "", this.text(cell))));
    this.view.firstChild.after(el("div", "rows", el("table", "", el("caption", "", this.text(caption)), row(header, "th"), ...rows.map((cells) => row(cells, "td")))));
  }
}
