// What every pane is built from. A program's text only ever enters the page as
// a text node, so it cannot become markup.

function el(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child !== null && child !== ""));
  return node;
}

function button(text, title, action) {
  const node = el("button", "", text);
  node.title = title;
  if (text.length < 2) node.setAttribute("aria-label", title);
  node.addEventListener("click", action);
  return node;
}

const byId = (id) => document.getElementById(id);

// lastAtMost returns the index of the last element of a sorted list that is <= x, or -1.
function lastAtMost(sorted, x) {
  let low = 0, high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle + 1; else high = middle;
  }
  return low - 1;
}

// reveal scrolls a box, and never the page, until a node inside it is in view.
function reveal(box, node) {
  const outer = box.getBoundingClientRect(), inner = node.getBoundingClientRect();
  const margin = Math.max(0, Math.min(48, (outer.height - inner.height) / 2));
  if (inner.top < outer.top + margin) box.scrollTop -= outer.top + margin - inner.top;
  else if (inner.bottom > outer.bottom - margin) {
    box.scrollTop += Math.min(inner.bottom - outer.bottom + margin, inner.top - outer.top);
  }
}

// A Rows is a scrolling list of any length. Only the rows near those in view
// exist, so a step costs the same however long the run was.
class Rows {
  static reach = 24;

  constructor(className, count, makeRow) {
    Object.assign(this, { count, makeRow, from: 0, to: 0, current: -1 });
    this.box = el("div", "rows " + className);
    this.box.addEventListener("scroll", () => this.extend());
  }

  range(from, to) {
    const rows = [];
    for (let i = from; i < to; i++) {
      rows.push(this.makeRow(i));
      if (i === this.current) rows.at(-1).classList.add("current");
    }
    return rows;
  }

  // draw makes the rows afresh: around row i if it is not among them.
  draw(i) {
    const top = this.box.scrollTop;
    const kept = i >= this.from && i < this.to && this.to - this.from <= 8 * Rows.reach;
    if (!kept) this.from = Math.max(0, i - Rows.reach);
    this.to = Math.min(this.count, Math.max(i + Rows.reach, this.from + 2 * Rows.reach, kept ? this.to : 0));
    this.box.replaceChildren(...this.range(this.from, this.to));
    this.box.scrollTop = top;
  }

  row(i) { return this.box.children[i - this.from]; }

  select(i) {
    this.row(this.current)?.classList.remove("current");
    this.current = i;
    if (!this.row(i) || this.to - this.from > 8 * Rows.reach) this.draw(i);
    this.row(i)?.classList.add("current");
    if (this.row(i)) reveal(this.box, this.row(i));
    this.extend();
  }

  extend() {
    const box = this.box, near = 200;
    if (box.scrollTop < near && this.from > 0) {
      const from = Math.max(0, this.from - Rows.reach), below = box.scrollHeight - box.scrollTop;
      box.prepend(...this.range(from, this.from));
      this.from = from;
      box.scrollTop = box.scrollHeight - below;
    }
    if (box.scrollHeight - box.scrollTop - box.clientHeight < near && this.to < this.count) {
      const to = Math.min(this.count, this.to + Rows.reach);
      box.append(...this.range(this.to, to));
      this.to = to;
    }
  }
}

function clipped(text, length) {
  if (text.length <= length) return text;
  const space = text.lastIndexOf(" ", length);
  return text.slice(0, space > length / 2 ? space : length) + " …";
}

// changedBindings returns the pieces of a state, with the bindings marked that are not in the one before.
function changedBindings(text, before) {
  const split = (state) => state.split(/(, |^[[{]|[\]}]$)/);
  const old = new Set(split(before));
  return split(text).map((piece, i) => (i % 2 || piece === "" || old.has(piece) ? piece : el("mark", "", piece)));
}

// changedWords returns the pieces of a text, with the words marked that lie between its unchanged ends.
function changedWords(text, before) {
  const split = (words) => words.match(/[\p{L}\p{N}_]+|[^]/gu) ?? [];
  const now = split(text), old = split(before), most = Math.min(now.length, old.length);
  let head = 0, tail = 0;
  while (tail < most && now.at(-1 - tail) === old.at(-1 - tail)) tail++;
  while (head + tail < most && now[head] === old[head]) head++;
  while (head + tail < now.length && /^[\s:;,]$/.test(now.at(-1 - tail))) tail++; // a separator is no news
  const middle = now.slice(head, now.length - tail).join("");
  return [now.slice(0, head).join(""), middle.trim() ? el("mark", "", middle) : middle, now.slice(now.length - tail).join("")];
}

// around cuts the pieces of a text to a length, keeping its marked piece in view.
function around([head, middle = "", tail = ""], length) {
  const lead = 24, changed = middle.textContent ?? middle;
  if (head.length > length - lead && (changed || tail)) head = "… " + head.slice(-lead).replace(/^\S*\s/, "");
  const room = length - head.length;
  if (room <= 0) return [clipped(head, length)];
  if (changed.length >= room) return [head, el("mark", "", clipped(changed, room))];
  return [head, middle, clipped(tail, room - changed.length)];
}

// abridged leaves out of a long state the bindings that have not changed, but for the last two.
function abridged(pieces) {
  const kept = [];
  for (let i = 0; i < pieces.length; i += 2) { // a binding, then what follows it
    if (pieces[i] instanceof Element || pieces[i] === "" || i >= pieces.length - 5) kept.push(...pieces.slice(i, i + 2));
    else if (kept.at(-1) !== "…, ") kept.push("…, ");
  }
  return kept;
}

// unbroken keeps each short binding of a state on one line.
const unbroken = (pieces) => pieces.map((piece) => {
  const text = piece.textContent ?? piece;
  return text.includes("↦") && text.length <= 24 ? el("span", "short", piece) : piece;
});

// partView shows a part, with what has changed since the part before. Code is cut to
// codeLength, and a state that is longer than that is abridged.
function partView(part, before, codeLength = Infinity) {
  let pieces = [part.text];
  if (before && before.text !== part.text && part.role !== "notation") {
    pieces = (part.role === "state" ? changedBindings : changedWords)(part.text, before.text);
  }
  if (part.role === "state" && part.text.length > Math.max(80, codeLength)) {
    const view = el("span", "state", ...unbroken(abridged(changedBindings(part.text, (before || part).text))));
    view.title = part.text;
    return view;
  }
  const cut = part.role === "code" && part.text.length > codeLength;
  if (part.role === "state") pieces = unbroken(pieces.length > 1 ? pieces : changedBindings(part.text, part.text));
  const view = el("span", part.role, ...(cut ? around(pieces, codeLength) : pieces));
  if (cut) view.title = part.text;
  if (part.role !== "notation" && part.text.length <= 24) view.classList.add("short");
  return view;
}

// counterpart finds what a part was in an earlier configuration.
const counterpart = (part, parts) => parts?.find((p) => p.name === part.name && p.role === part.role);

// configView shows a configuration. A state that a letter names, and that has not changed, is just that letter.
function configView(parts, before, codeLength) {
  const views = parts.map((part) => {
    const old = counterpart(part, before);
    return part.role === "state" && part.name.length === 1 && old?.text === part.text
      ? el("span", "state", part.name) : partView(part, old, codeLength);
  });
  if (views.length < 2) return views;
  const notation = (text) => el("span", "notation", text);
  return [notation("⟨"), ...views.flatMap((view, i) => (i ? [notation(", "), view] : [view])), notation("⟩")];
}

// fields lays out pairs of a name and its content.
const fields = (pairs) => el("dl", "", ...pairs.flatMap(([name, ...content]) => [el("dt", "", name), el("dd", "", ...content)]));
