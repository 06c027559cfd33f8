"use strict";
// The editor: a text area with line numbers beside it, and an error drawn on its line.

const $ = (id) => document.getElementById(id);

const editor = {
  area: $("source"),
  fault: null,

  get text() { return this.area.value; },
  set text(text) {
    this.area.value = text;
    this.area.scrollTo(0, 0);
    this.mark(null);
  },

  // mark shows a fault {line, column, message} in place, or none.
  mark(fault) {
    this.fault = fault;
    $("fault").hidden = $("fault-line").hidden = !fault;
    $("fault").textContent = fault?.message ?? "";
    this.area.setAttribute("aria-invalid", Boolean(fault));
    this.number();
    if (!fault) return;
    const line = [...(this.text.split("\n")[fault.line - 1] ?? "")];
    const width = (characters) => characters.reduce((n, c) => (c === "\t" ? n + 4 - (n % 4) : n + 1), 0);
    $("fault-column").hidden = fault.column === 0;
    this.set("--fault-line", fault.line);
    this.set("--fault-column", width(line.slice(0, fault.column - 1)));
    this.set("--fault-end", width(line));
    const height = parseFloat(getComputedStyle(this.area).lineHeight);
    const top = (fault.line - 1) * height;
    if (top < this.area.scrollTop || top + 4 * height > this.area.scrollTop + this.area.clientHeight) {
      this.area.scrollTop = top - this.area.clientHeight / 3;
    }
  },

  number() {
    const count = this.text.split("\n").length;
    const at = this.fault?.line ?? count + 1;
    const from = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => `${first + i}\n`).join("");
    const marked = Object.assign(document.createElement("b"), { textContent: this.fault ? `${at}\n` : "" });
    $("numbers").replaceChildren(from(1, at - 1), marked, from(at + 1, count));
    this.set("--digits", Math.max(2, String(count).length));
  },

  set(property, value) { $("editor").style.setProperty(property, value); },
};

editor.area.addEventListener("input", () => editor.mark(null));
editor.area.addEventListener("scroll", () => {
  editor.set("--scroll-x", `${editor.area.scrollLeft}px`);
  editor.set("--scroll-y", `${editor.area.scrollTop}px`);
});

// Enter keeps the indentation. Tab is left alone, so that it moves on to the next control.
editor.area.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing) return;
  const before = editor.text.slice(0, editor.area.selectionStart);
  const indent = before.slice(before.lastIndexOf("\n") + 1).match(/^[ \t]*/)[0];
  // Unlike a change of the value, insertText can be undone.
  if (indent && document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
});
