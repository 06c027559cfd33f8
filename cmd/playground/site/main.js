"use strict";
// The page: buttons, results and links. Only a button or Ctrl+Enter runs a program.

const result = {
  held: "", // output that has yet to be drawn

  say(status, tone = "") { Object.assign($("status"), { textContent: status, className: tone }); },

  clear(status) {
    this.held = "";
    this.say(status);
    $("output").replaceChildren();
    $("page").removeAttribute("srcdoc");
    $("views").hidden = true;
    document.querySelector("main").classList.remove("wide");
    $("widen").ariaPressed = false;
    this.view("text");
  },

  // print draws five times a second at most, so that a flood leaves the page free to hear Stop.
  print(text) {
    if (!this.held) setTimeout(() => this.draw(), $("output").firstChild ? 200 : 0);
    this.held += text;
  },

  draw() {
    if (this.held) $("output").append(this.held);
    this.held = "";
  },

  show(response, view) {
    this.draw();
    const ended = /(^|\n)$/.test($("output").lastChild?.data ?? "");
    if (response.text) $("output").append((ended ? "" : "\n") + response.text);
    this.say(response.status, response.tone);
    if (!response.page) return;
    // A new frame, since a change of the old one's page would go into the history.
    $("page").replaceWith(Object.assign($("page").cloneNode(), { srcdoc: response.page }));
    $("views").hidden = false;
    this.view(view);
  },

  view(name) {
    $("output").hidden = name !== "text";
    $("page").hidden = name !== "page";
    for (const b of document.querySelectorAll("[data-view]")) b.ariaPressed = b.dataset.view === name;
  },
};

async function act(action) {
  form.prefer(action);
  const request = form.read();
  const answer = engine.ask(request, (text) => result.print(text));
  editor.mark(null);
  result.clear("Running…");
  $("output").classList.toggle("wrapped", action !== "explain"); // a tree would lose its shape
  $("stop").disabled = false;
  remember();
  const response = await answer;
  if (!response) return; // something else has taken its place
  $("stop").disabled = true;
  result.show(response, action === "explain" ? "page" : "text");
  if (editor.text === request.source) editor.mark(response.fault);
  $("status").scrollIntoView({ block: "nearest" });
}

function halt() {
  if (engine.job) engine.stop({ tone: "open", status: "Stopped" });
}

// present shows a program, and does not run it.
function present(request) {
  if (engine.job) engine.stop(null);
  $("stop").disabled = true;
  form.write(request);
  editor.mark(null);
  result.clear(`Press ${form.action[0].toUpperCase()}${form.action.slice(1)}, or Ctrl+Enter`);
}

// remember keeps the form in the address, so that reloading loses nothing.
let pending = 0;
function remember() {
  clearTimeout(pending);
  history.replaceState(null, "", toFragment(form.read()));
}

// replace opens a program in a new entry of the history, so that Back restores the old one.
function replace(request) {
  history.pushState(null, "");
  present(request);
  remember();
}

async function share() {
  remember();
  try {
    await navigator.clipboard.writeText(location.href);
    result.say("The link is copied. It shows this program, and does not run it.");
  } catch {
    result.say("The link is in the address bar; copy it from there.");
  }
}

function listen({ samples }) {
  for (const b of document.querySelectorAll("[data-action]")) b.onclick = () => act(b.dataset.action);
  for (const b of document.querySelectorAll("[data-view]")) b.onclick = () => result.view(b.dataset.view);
  $("stop").onclick = halt;
  $("share").onclick = share;
  $("widen").onclick = () => ($("widen").ariaPressed = document.querySelector("main").classList.toggle("wide"));
  $("sample").onfocus = remember;
  $("sample").onchange = () => $("sample").value && replace(samples.find((s) => s.path === $("sample").value));
  $("language").onchange = () => {
    // A sample gives way to one in the new language. The user's own text stays.
    const untouched = !editor.text.trim() || samples.some((s) => s.source === editor.text);
    const sample = untouched && samples.find((s) => s.language === $("language").value && s.action === "run");
    $("sample").value = sample?.path ?? "";
    replace(sample || form.read());
  };
  addEventListener("input", (event) => {
    if (event.target === editor.area) $("sample").value = "";
    clearTimeout(pending);
    pending = setTimeout(remember, 400);
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") halt();
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey || event.target === $("args"))) {
      event.preventDefault();
      act(form.action);
    }
  });
  addEventListener("hashchange", () => arrive(samples));
}

// arrive opens the program in the address, or else the first sample.
function arrive(samples) {
  clearTimeout(pending);
  const request = fromFragment(location.hash) ?? samples.find((s) => s.path === "while/factorial.while") ?? samples[0];
  $("sample").value = samples.find((s) => s.source === request.source)?.path ?? "";
  present(request);
}

async function main() {
  if (location.protocol === "file:") {
    throw new Error("a browser runs WebAssembly only from a web server. Publish this folder, or run: go run ./cmd/playground --serve");
  }
  engine.start();
  const catalog = await (await fetch("catalog.json")).json();
  form.languages = catalog.languages;
  $("language").append(...catalog.languages.map((l) => new Option(titles[l.Name] ?? l.Title, l.Name)));
  for (const [label, samples] of Map.groupBy(catalog.samples, (s) => s.path.split("/")[0])) {
    $("sample").append(element("optgroup", { label }, ...samples.map((s) => new Option(s.path.slice(label.length + 1), s.path))));
  }
  listen(catalog);
  arrive(catalog.samples);
  document.body.classList.add("ready");
  await engine.module;
}

main().catch((error) => result.say(`The playground cannot start: ${error.message}`, "bad"));
