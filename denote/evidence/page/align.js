// Moving panes together. Styles take different numbers of steps, but they come
// to the same statements equally often: the kth visit to a span in one pane is
// the kth visit to it in another.

function groupBySpan(entries, keep = () => true) {
  const groups = new Map();
  entries.forEach((entry, i) => {
    if (entry.span[1] === 0 || !keep(entry, i)) return;
    if (!groups.has(entry.span)) groups.set(entry.span, []);
    groups.get(entry.span).push(i);
  });
  return groups;
}

const encloses = (outer, inner) => outer[0] <= inner[0] && inner[1] <= outer[1];

const isPause = (entry) => entry.took === "call" || entry.took === "yield";

// visits lists, for each span, the entries at which a pane visits it. Steps in a row on one span
// are one visit, at the last of them. A statement that calls has yet to end, and F⁰(⊥) tests nothing.
function visits(pane) {
  pane.visits ??= groupBySpan(pane.entries, (entry, i) =>
    pane instanceof SequencePane ? pane.entries[i + 1]?.span !== entry.span : entry.n !== 0 && !isPause(entry));
  return pane.visits;
}

// landmarks returns the spans by which two panes can be matched. Styles may
// visit a compound statement unequally often, and then only what is inside it counts.
function landmarks(a, b) {
  const shared = [...visits(a).keys()].filter((span) => visits(b).has(span)).sort((x, y) => x[0] - y[0] || y[1] - x[1]);
  const equally = (span) => visits(a).get(span).length === visits(b).get(span).length;
  if (a instanceof ChainsPane || b instanceof ChainsPane) return shared;
  return shared.filter((span, i) => !(shared[i + 1] && encloses(span, shared[i + 1])) || equally(span));
}

// inStep returns a pane's visits to a span in the order of another's. A tree lists
// recursive calls as they begin, and the other panes as they end.
function inStep(pane, span, other) {
  const list = visits(pane).get(span);
  other.callers ??= groupBySpan(other.entries, isPause);
  if (!(pane instanceof TreePane && other.callers.has(span))) return list;
  return list.toSorted((i, j) => pane.entries[i].end - pane.entries[j].end || j - i);
}

// alignment returns, for each entry of one pane, the entry of another to show with it.
function alignment(from, to) {
  const match = new Array(from.entries.length).fill(-1);
  for (const span of landmarks(from, to)) {
    const theirs = inStep(to, span, from);
    inStep(from, span, to).forEach((i, k) => { match[i] = theirs[k] ?? -1; });
  }
  // An entry between landmarks takes the first one on its span before the next landmark, or stays.
  const following = [...match];
  for (let i = match.length - 1, next = to.entries.length; i >= 0; i--) next = following[i] = match[i] >= 0 ? match[i] : next;
  const places = groupBySpan(to.entries);
  for (let i = 0, last = -1; i < match.length; i++) {
    if (match[i] < 0) {
      const same = places.get(from.entries[i].span) ?? [], ahead = same[lastAtMost(same, last) + 1];
      match[i] = ahead < following[i] ? ahead : Math.max(last, 0);
      if (!(ahead < following[i])) continue;
    }
    last = match[i];
  }
  return match;
}

// sameConfiguration matches the runs of a program that has choices with its graph, and with each other.
function sameConfiguration(leader, pane) {
  const config = leader.entries[leader.index].config ?? [];
  const same = (entry) => entry.config?.length === config.length && entry.config.every((part, i) => part === config[i]);
  const index = pane.entries.findIndex(same);
  return index >= 0 ? index : pane.index;
}

// follow returns the entry of a pane that goes with the leader's current one.
// It goes by way of the hub, a pane that visits every statement.
function follow(leader, hub, pane) {
  if ([leader, hub, pane].some((one) => one instanceof ConfigurationsPane)) return sameConfiguration(leader, pane);
  if (leader.index === 0) return 0;
  if (leader.index === leader.entries.length - 1 && leader instanceof SequencePane) return pane.entries.length - 1;
  const across = (from, to, i) => {
    if (from === to) return i;
    from.alignments ??= new Map();
    if (!from.alignments.has(to)) from.alignments.set(to, alignment(from, to));
    return from.alignments.get(to)[i];
  };
  return across(hub, pane, across(leader, hub, leader.index));
}
