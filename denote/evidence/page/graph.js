// The graph of continuations that a program is compiled to, in source order, with
// the edges that only the run could tell: calls, yields and errors. Forward jumps
// go round the right, backward ones round the left.

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

class Graph {
  static reach = 30; // how many statements either side of the current one are drawn
  static pitch = 44;
  static height = 24;
  static lane = 11;
  static letter = 7.3;

  constructor(points, run, ending, goToSpan) {
    // What has no place in the source, and was not called, is part of the edge before it.
    const transfers = [], steps = run.map((t, i) => (!t.span[1] && t.took === "next" && run[i - 1]?.took === "next" ? transfers.length : transfers.push(t)) - 1);
    const known = new Set(points.map((point) => point.span));
    const others = [...new Map(transfers.filter((t) => !known.has(t.span)).map((t) => [t.span, t])).values()]
      .sort((a, b) => !a.span[1] - !b.span[1] || a.span[0] - b.span[0] || b.span[1] - a.span[1]);
    this.nodes = [...points, ...others.map((t) => ({ span: t.span, title: t.span[1] ? t.statement : "(code from elsewhere)", exits: [] }))];
    const place = new Map(this.nodes.map((node, i) => [node.span, i])), edges = new Map();
    const edge = (from, { to, took, detail }) => {
      const label = took !== "next" ? took : /^(true|false|tt|ff|left|right|elseif \d+)$/.test(detail) ? detail : "", key = [from, to, label].join();
      if (!edges.has(key)) edges.set(key, { from, to, label, took, count: 0 });
      return edges.get(key);
    };
    points.forEach((point, from) => point.exits.forEach((exit) => edge(from, exit)));
    const taken = transfers.map((t, i) => {
      const from = place.get(t.span), next = place.get(transfers[i + 1]?.span), exits = this.nodes[from].exits.filter((exit) => exit.took === t.took);
      const alike = exits.filter((exit) => exit.detail === t.detail || !exit.detail);
      const exit = alike.find(({ to }) => to === next) ?? alike[0] ?? exits.find(({ to }) => to === next);
      const way = edge(from, exit ?? { ...t, to: next ?? this.nodes.push({ title: ending }) - 1 });
      way.count++;
      this.nodes[from].reached = this.nodes[way.to].reached = true;
      this.nodes[from].calls ||= t.took === "call";
      return way;
    });
    this.taken = steps.map((step) => taken[step]);
    Object.assign(this, { edges: [...edges.values()], goToSpan, from: 0, to: 0, box: el("div", "graph"), marked: [] });
  }

  forget() { this.to = 0; }

  // route gives each edge a side, and a lane in which it overlaps no other; short ones go inside.
  route(edges) {
    const lanes = { left: [], right: [] }, straight = new Set();
    for (const edge of edges.sort((a, b) => Math.abs(a.to - a.from) - Math.abs(b.to - b.from))) {
      if (edge.to === edge.from + 1 && !straight.has(edge.from)) {
        straight.add(edge.from);
        edge.side = "down";
        continue;
      }
      edge.side = edge.to > edge.from ? "right" : "left";
      const low = Math.min(edge.from, edge.to), high = Math.max(edge.from, edge.to), side = lanes[edge.side];
      edge.lane = side.findIndex((lane) => lane.every(([l, h]) => h < low || high < l));
      if (edge.lane < 0) edge.lane = side.push([]) - 1;
      side[edge.lane].push([low, high]);
    }
    return lanes;
  }

  draw(around) {
    this.from = Math.max(0, around - Graph.reach);
    this.to = Math.min(this.nodes.length, this.from + 2 * Graph.reach + 1);
    const shown = (i) => i >= this.from && i < this.to, nodes = this.nodes.slice(this.from, this.to);
    const edges = this.edges.filter((edge) => shown(edge.from) || shown(edge.to)), lanes = this.route(edges);
    const room = (side) => (lanes[side].length === 0 ? 6
      : 20 + Math.min(lanes[side].length, 10) * Graph.lane + (edges.some((e) => e.side === side && e.label) ? 34 : 0));
    const unit = parseFloat(getComputedStyle(this.box).fontSize) / 13.5, free = this.box.clientWidth / unit - room("left") - room("right") - 32;
    for (const node of nodes) node.label = clipped(node.title, Math.max(18, Math.floor(free / Graph.letter)));
    const left = room("left"), wide = Math.max(100, ...nodes.map((node) => node.label.length * Graph.letter + 16));
    const width = left + wide + room("right"), height = nodes.length * Graph.pitch - 10;
    const y = (i) => (Math.min(Math.max(i, this.from - 1), this.to) - this.from) * Graph.pitch + 18;
    const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The graph of continuations" });
    picture.style.maxWidth = width / 15 + "rem";
    const labelled = new Set();
    for (const edge of edges) {
      const line = svg("path", { class: "wire" }), head = svg("path", { class: "head" }), text = svg("text", {}, edge.label);
      if (edge.side === "down") {
        const x = left + wide / 2, top = y(edge.from) + Graph.height / 2, bottom = y(edge.to) - Graph.height / 2;
        line.setAttribute("d", `M${x} ${top}V${bottom - 5}`);
        head.setAttribute("d", `M${x} ${bottom}l-4 -7h8z`);
        text.setAttribute("transform", `translate(${x + 8} ${top + 14})`);
      } else {
        const out = edge.side === "right" ? 1 : -1, x = out > 0 ? left + wide : left;
        const far = x + out * (room(edge.side) - 6 - (Math.min(lanes[edge.side].length, 10) - 1 - edge.lane % 10) * Graph.lane);
        const start = y(edge.from) + 5, end = y(edge.to) - 5, turn = Math.sign(end - start) * 5;
        line.setAttribute("d", `M${x} ${start}H${far - out * 5}Q${far} ${start} ${far} ${start + turn}V${end - turn}` +
          `Q${far} ${end} ${far - out * 5} ${end}H${x + out * 5}`);
        head.setAttribute("d", `M${x} ${end}l${out * 7} -4v8z`);
        const key = edge.side + edge.from, below = labelled.has(key) ? 22 : 12;
        if (edge.label) labelled.add(key);
        text.setAttribute("transform", `translate(${x + out * 4} ${start + below})`);
        if (out < 0) text.setAttribute("text-anchor", "end");
      }
      edge.view = svg("g", { class: `edge ${edge.took} ${edge.count || this.nodes[edge.from].calls ? "" : "unused"}` }, svg("title", {}, `${edge.took}, taken ${edge.count}×`), line, head, text);
      picture.append(edge.view);
    }
    nodes.forEach((node, i) => {
      const middle = y(this.from + i);
      node.view = svg("g", { class: `node ${!node.span ? "end" : node.reached ? "" : "unused"}` }, svg("title", {}, node.title),
        svg("rect", { x: left, y: middle - Graph.height / 2, width: wide, height: Graph.height, rx: node.span ? 4 : 12 }),
        svg("text", { x: left + wide / 2, y: middle + 4, "text-anchor": "middle" }, node.label));
      if (node.span) node.view.addEventListener("click", () => this.goToSpan(node.span));
      picture.append(node.view);
    });
    this.box.replaceChildren(picture);
  }

  show(i) {
    const edge = this.taken[i];
    if (edge.from < this.from || edge.from >= this.to) this.draw(edge.from);
    for (const view of this.marked) view.classList.remove("current");
    this.marked = [this.nodes[edge.from].view, edge.view];
    for (const view of this.marked) view.classList.add("current");
    reveal(this.box, this.marked[0]);
  }
}
