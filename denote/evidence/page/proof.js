// A derivation as it is written on paper: premises over a bar, and the rule beside it.
// Of a large one, only the part around the current judgement is drawn.

class Proof {
  static most = 300; // judgements
  static gap = 18;
  // The ways to set a long judgement: on one line, with its result below, or with its state below too.
  // Each says how many letters a line has, and how many of the code and of the side condition to show.
  static forms = [{ name: "whole", line: 500, code: 400, condition: 60 }, { name: "broken", line: 66, code: 180, condition: 30 },
    { name: "stacked", line: 36, code: 120, condition: 22 }];

  constructor(pane) {
    Object.assign(this, { pane, nodes: pane.entries, canvas: new Canvas("The derivation tree"), drawn: new Map() });
  }

  // select returns the items to draw, as a forest. An item is a judgement, or stands for some that are left out.
  select(current) {
    const nodes = this.nodes, small = this.pane.listed.length <= Proof.most, path = [current];
    while (nodes[path[0]].parent !== undefined && (small || path.length < 5)) path.unshift(nodes[path[0]].parent);
    const stub = (text, target) => ({ text, target, above: [] }), queue = [];
    const items = (indices) => {
      const most = small ? Infinity : 10, at = indices.findIndex((i) => path.includes(i));
      const from = indices.length > most ? Math.max(0, Math.min(at - most / 2, indices.length - most)) : 0;
      const kept = indices.slice(from, from + most).map((index) => ({ index, above: [] })), after = indices.length - from - kept.length;
      queue.push(...kept);
      return [...(from ? [stub(`${from} more ⋯`, indices[from - 1])] : []), ...kept, ...(after ? [stub(`⋯ ${after} more`, indices.at(-after))] : [])];
    };
    const below = nodes[path[0]].parent;
    const forest = below === undefined ? items(this.pane.roots) : [{ ...stub(`⋮ ${nodes[path[0]].depth} levels below`, below), above: items([path[0]]) }];
    for (const item of queue) {
      const node = nodes[item.index], inside = node.end - item.index - 1;
      const near = small || path.includes(item.index) || (queue.length < Proof.most / 3 && node.depth < nodes[current].depth + 4);
      if (inside && node.folded) item.above = [{ ...stub(`⋮ ${inside} hidden`, item.index), unfolds: true }];
      else if (inside && !near) Object.assign(item, { cut: true, above: [stub(`⋮ ${inside} more`, item.index)] });
      else item.above = items(node.premises);
      if (node.omitted) item.above.push(stub(`⋮ ${node.omitted} not shown`, item.index));
    }
    return forest;
  }

  // build makes the elements of an item and of all above it, and lists them in all.
  build(item, level, all, form) {
    const pane = this.pane, node = this.nodes[item.index];
    all.push(Object.assign(item, { level }));
    item.view = node ? el("div", "conclusion", pane.judgement(node, form.code)) : el("div", "stub", item.text);
    const letters = item.view.textContent.length;
    if (letters > 34) item.view.classList.add(form.name);
    if (node) item.view.style.maxWidth = Math.max(form.line, Math.ceil(letters / 3)) + 1 + "ch";
    item.view.addEventListener("click", () => (item.unfolds ? pane.fold(item.target) : pane.page.go(pane, item.index ?? item.target)));
    if (node) {
      const name = node.premises.length ? pane.foldButton(item.index, node.rule) : el("span", "", node.rule);
      name.classList.add("rule");
      item.label = el("div", "name", name, node.condition ? el("div", "condition", clipped(node.condition, form.condition)) : null);
      item.label.title = node.condition;
      item.bar = el("div", "bar");
    }
    for (const premise of item.above) this.build(premise, level + 1, all, form);
  }

  // pack sets trees side by side, as close as their outlines allow, and returns the outline
  // of them all: its left and right edge at each level, from the middle of their conclusions.
  pack(items) {
    const outline = [];
    for (const item of items) {
      const own = this.outline(item);
      item.x = Math.max(0, ...own.slice(0, outline.length).map(([left], level) => outline[level][1] + Proof.gap - left));
      own.forEach(([left, right], level) => { outline[level] = [outline[level]?.[0] ?? item.x + left, item.x + right]; });
    }
    const from = items[0].x - items[0].width / 2, to = items.at(-1).x + items.at(-1).width / 2, middle = (from + to) / 2;
    for (const item of items) item.x -= middle;
    return { span: to - from, outline: outline.map((edges) => edges.map((edge) => edge - middle)) };
  }

  outline(item) {
    const { span, outline } = item.above.length ? this.pack(item.above) : { span: 0, outline: [] };
    item.half = Math.max(item.width, item.bar ? span : 0) / 2;
    const right = item.half + item.labelWidth;
    if (outline.length) outline[0][1] = Math.max(outline[0][1], right); // the label rises above the bar
    return [[-item.half, right], ...outline];
  }

  // arrange draws the part around a judgement, and returns its size.
  arrange(current, form) {
    const forest = this.select(current), all = [], heights = [];
    for (const root of forest) this.build(root, 0, all, form);
    this.canvas.sheet.replaceChildren(...all.flatMap((item) => (item.bar ? [item.bar, item.view, item.label] : [item.view])));
    for (const item of all) {
      Object.assign(item, { width: item.view.offsetWidth, labelWidth: item.label?.offsetWidth ?? 0, height: item.view.offsetHeight });
      item.labelHeight = item.label?.offsetHeight ?? 0;
      item.rise = (item.label?.firstChild.offsetHeight ?? 0) / 2;
      heights[item.level] = Math.max(heights[item.level] ?? 0, item.height + 4, item.labelHeight - 2);
    }
    const { outline } = this.pack(forest), left = Math.min(...outline.map((edges) => edges[0])), tops = [];
    const height = heights.reduceRight((top, own, level) => (tops[level] = top) + own, 10);
    const set = (item, middle) => {
      const slack = heights[item.level] - Math.max(item.height + 4, item.labelHeight + 2);
      const x = middle + item.x, y = tops[item.level] + (item.above.length ? 0 : Math.max(slack, 0)); // an axiom sits on the bar below
      place(item.view, x - item.width / 2, y + 2);
      if (item.bar) {
        place(item.bar, x - item.half, y);
        place(item.label, x + item.half, y - item.rise);
        item.bar.style.width = 2 * item.half + "px";
      }
      for (const premise of item.above) set(premise, x);
    };
    for (const root of forest) set(root, -left);
    this.drawn = new Map(all.filter((item) => item.bar).map((item) => [item.index, item]));
    this.top = forest[0].bar ? -1 : forest[0].above[0].index;
    return [Math.max(...outline.map((edges) => edges[1])) - left, height];
  }

  // draw breaks the judgements into no more lines than it takes to fit the tree, or else to come nearest.
  draw(current) {
    let best = { fit: 0 }, size, form;
    for (form of Proof.forms) {
      size = this.arrange(current, form);
      const fit = this.canvas.fitting(...size);
      if (fit > best.fit * 1.1 || !best.form) best = { fit, form };
      if (best.fit >= 0.95) break;
    }
    this.canvas.resize(...(best.form === form ? size : this.arrange(current, best.form)));
  }

  show(current) {
    if (!this.drawn.has(current) || this.drawn.get(current).cut || current === this.top) this.draw(current);
    const item = this.drawn.get(current);
    for (const view of this.marked ?? []) view.classList.remove("current");
    this.marked = [item.view, item.bar];
    for (const view of this.marked) view.classList.add("current");
    this.canvas.reveal(item.view);
  }

  forget() { this.drawn.clear(); }
}
