// The page: the slider and the keys move the leading pane, and the source and
// the other panes follow it. Clicking in a pane makes it the leader.

class Page {
  constructor(data) {
    const roles = ["notation", "code", "state", "value", "assertion"];
    this.data = data;
    this.spans = data.spans;
    this.parts = data.parts.map(([role, name, text]) => ({ role: roles[role], name: data.texts[name], text: data.texts[text] }));
    this.source = new SourceView(data.source, data.language,
      (line) => this.leader && this.seek(this.leader, (entry) => this.source.lineOf(entry.span) === line));
    const panes = data.panes.map((pane) => new (paneKinds[pane.kind] ?? Pane)(pane, this));
    byId("panes").append(...panes.map((pane) => pane.view));
    document.body.classList.toggle("many", panes.length > 1);
    document.body.classList.toggle("tiled", panes.length > 2);
    this.panes = panes.filter((pane) => pane.entries.length > 0);
    this.hub = this.panes.find((pane) => pane instanceof TracePane) ?? this.panes[0];
    if (this.hub) {
      this.listen();
      this.go(this.hub, 0);
    } else {
      byId("controls").hidden = true;
      this.source.mark([0, 0]);
    }
  }

  go(leader, index) {
    this.leader = leader;
    leader.show(index);
    for (const pane of this.panes) {
      pane.view.classList.toggle("leader", pane === leader);
      if (pane !== leader) pane.show(follow(leader, this.hub, pane));
    }
    this.source.mark(leader.entries[index].span);
    Object.assign(byId("slider"), { max: leader.entries.length - 1, value: index });
    byId("position").textContent = (this.panes.length > 1 ? leader.data.title + ": " : "") + leader.position();
  }

  // seek goes to the next entry that passes a test, starting again from the top if need be.
  seek(pane, test) {
    const next = pane.entries.findIndex((entry, i) => i > pane.index && test(entry));
    const index = next >= 0 ? next : pane.entries.findIndex(test);
    if (index >= 0) this.go(pane, index);
  }

  step(distance) { this.go(this.leader, this.leader.step(distance)); }

  play(on = !this.timer) {
    const atEnd = () => this.leader.step(1) <= this.leader.index;
    clearInterval(this.timer);
    if (on && atEnd()) this.step(-Infinity);
    this.timer = on ? setInterval(() => (atEnd() ? this.play(false) : this.step(1)), 700) : null;
    byId("play").textContent = on ? "Pause" : "Play";
  }

  listen() {
    for (const [id, distance] of Object.entries({ first: -Infinity, back: -1, forward: 1, last: Infinity })) {
      byId(id).addEventListener("click", () => this.step(distance));
    }
    byId("play").addEventListener("click", () => this.play());
    byId("slider").addEventListener("input", (event) => this.go(this.leader, Number(event.target.value)));
    // A presenter's remote control sends Page Up and Page Down.
    const distances = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1, Home: -Infinity, End: Infinity };
    document.addEventListener("keydown", (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      if (event.key in distances) this.step(distances[event.key] * (event.shiftKey ? 10 : 1));
      else if (event.key.toLowerCase() === "p") this.play();
      else if (event.key.toLowerCase() === "f") this.panes.find((pane) => pane.fold)?.fold();
      else return;
      event.preventDefault();
    });
  }
}

async function readData() {
  const element = byId("data"), data = JSON.parse(element.textContent);
  if (element.dataset.encoding === "json") return data;
  const text = atob(data), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).json();
}

byId("theme").addEventListener("click", () => {
  const root = document.documentElement.style;
  const dark = root.colorScheme ? root.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.colorScheme = dark ? "light" : "dark";
});

readData().then((data) => {
  new Page(data);
  document.body.classList.add("ready");
});
