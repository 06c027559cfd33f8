// The page: the slider and the keys move the leading pane, and the source and
// the other panes follow it. Clicking in a pane makes it the leader.

const paneKinds = {
  tree: TreePane, sequence: SequencePane, chains: ChainsPane, trace: TracePane, configurations: ConfigurationsPane, table: TablePane,
};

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
    this.all = panes;
    this.panes = panes.filter((pane) => pane.entries.length > 0);
    this.hub = this.panes.find((pane) => pane instanceof TracePane) ?? this.panes[0];
    // Two panes have room to be read; but what disagrees must not be out of sight.
    const most = byId("verdict")?.className === "bad" ? 5 : 2;
    const ruled = panes.filter((pane) => pane.data.outcome !== "no rule"), opened = (ruled.length ? ruled : panes).slice(0, most);
    this.choices = [this.choice("Source", byId("source"), true, "S"),
      ...panes.map((pane, i) => this.choice(pane.data.title, pane.view, opened.includes(pane), i + 1))];
    document.body.classList.toggle("many", panes.length > 1);
    byId("controls").hidden = !this.hub;
    this.arrange();
    this.listen();
    if (this.hub) this.go(this.visible().includes(this.hub) ? this.hub : this.visible()[0] ?? this.hub, 0); else this.source.mark([0, 0]);
  }

  visible() { return this.panes.filter((pane) => !pane.view.hidden); }

  choice(title, card, shown, key) {
    const choice = button(title, "Show or hide" + (key > 9 ? "" : ` (${key})`), () => {
      card.hidden = !card.hidden;
      choice.setAttribute("aria-pressed", !card.hidden);
      this.arrange();
      if (this.leader) this.lead(this.leader.view.hidden ? this.visible()[0] : this.leader);
    });
    card.hidden = !shown;
    choice.setAttribute("aria-pressed", shown);
    byId("choices").append(choice);
    return choice;
  }

  // arrange lays out the cards that are shown. A tree gets a whole row, if the rest fit in another.
  arrange() {
    const shown = this.all.filter((pane) => !pane.view.hidden), source = byId("source").hidden ? 0 : 1;
    const trees = shown.filter((pane) => pane.proof), cards = source + shown.length;
    const stacked = cards === 2 && source && this.source.starts.length <= 9;
    const wide = trees.length === 1 && (cards === 3 || cards === 4 || stacked) ? trees[0] : null;
    const columns = wide ? cards - 1 : cards === 4 ? 2 : Math.min(cards, 3);
    const longest = this.source.starts.reduce((most, start, line) => Math.max(most, this.source.ends[line] - start), 0);
    const widths = new Array(columns).fill(columns === 2 ? 2.8 : 1.9);
    if (cards === 3 && shown[0] instanceof ConfigurationsPane) widths[source] = 3.2;
    if (source && cards - (wide ? 1 : 0) <= 3) widths[0] = Math.min(Math.max(longest / 40, 1), 1.5);
    byId("panes").style.gridTemplateColumns = widths.map((width) => `minmax(0, ${width}fr)`).join(" ");
    byId("panes").style.gridTemplateRows = wide ? (stacked ? "auto" : "minmax(15rem, 1fr)") + " minmax(17rem, 1.5fr)" : "";
    for (const pane of this.all) pane.view.classList.toggle("wide", pane === wide);
    document.body.classList.toggle("tiled", cards > 4);
    document.querySelector("footer .branching").hidden = trees.length === 0;
    document.querySelector("footer .zooming").hidden = !shown.some((pane) => pane.canvas);
  }

  lead(pane = this.leader) { this.go(pane, pane.index); }

  // able returns the leader if it has a property, and otherwise the first pane in view that does.
  able(property) { return [this.leader, ...this.visible()].find((pane) => pane?.[property]); }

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
    document.addEventListener("keydown", (event) => {
      const action = !event.altKey && !event.ctrlKey && !event.metaKey && this.action(event.key.toLowerCase(), event.shiftKey ? 10 : 1);
      if (!action) return;
      event.preventDefault();
      action();
    });
  }

  // action returns what a key does, if anything. A presenter's remote control sends Page Up and Page Down.
  action(key, stride) {
    const choice = this.choices[key === "s" ? 0 : /^[1-9]$/.test(key) ? key : -1] ?? (key === "t" && byId("theme"));
    if (choice) return () => choice.click();
    if (!this.leader) return null;
    const distance = { arrowleft: -1, arrowright: 1, pageup: -1, pagedown: 1, home: -Infinity, end: Infinity }[key];
    if (distance) return () => this.step(distance * stride);
    const tree = this.able("proof"), canvas = this.able("canvas")?.canvas, climber = this.able("climb"), visible = this.visible();
    const climb = (up) => climber && (() => this.go(climber, climber.climb(up)));
    return {
      p: () => this.play(), l: () => this.lead(visible[(visible.indexOf(this.leader) + 1) % visible.length]),
      f: () => tree?.fold(), o: () => tree?.showOutline(!tree.outlined), arrowup: climb(true), arrowdown: climb(false),
      "+": () => canvas?.zoom(1.25), "=": () => canvas?.zoom(1.25), "-": () => canvas?.zoom(0.8), 0: () => canvas?.fit(),
    }[key];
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
