"use strict";
// The form: the controls as a request, and a request as the fragment of a link.

const titles = { lua: "Lua", term: "Lua as terms", machine: "Machine code" };

function element(tag, properties, ...children) {
  const e = Object.assign(document.createElement(tag), properties);
  e.append(...children);
  return e;
}

// settingControl offers a setting's values, and to compare them.
function settingControl(name, values, chosen) {
  if (!values) return element("input", { name, value: chosen });
  const lists = values.slice(1).map((value) => `${values[0]},${value}`);
  if (values.length > 2) lists.push(values.join(","));
  const usual = name === "lua" ? "automatic" : values[0]; // what no choice means
  const offered = [...new Set([...values, ...lists, chosen])].filter((value) => value && value !== usual);
  const select = element("select", { name }, new Option(usual, ""));
  select.append(...offered.map((value) => new Option(value.replaceAll(",", " vs "), value)));
  select.value = chosen === usual ? "" : chosen;
  return select;
}

const form = {
  languages: [],
  action: "run", // that Ctrl+Enter takes

  read() {
    return {
      action: this.action,
      language: $("language").value,
      source: editor.text,
      settings: Object.fromEntries([...$("settings").querySelectorAll("[name]")].map((e) => [e.name, e.value])),
      styles: [...$("styles").querySelectorAll(":checked")].map((e) => e.value),
      args: $("args").value,
      input: $("input").value,
      all: $("all").checked,
    };
  },

  write(request) {
    const language = this.languages.find((l) => l.Name === request.language) ?? this.languages[0];
    const hasState = ["while", "machine", "tiny"].includes(language.Name);
    const isWhile = language.Name === "while";
    $("language").value = language.Name;
    $("settings").replaceChildren(...Object.entries(language.Settings)
      .filter(([, values]) => values?.length !== 1)
      .map(([name, values]) => element("label", {}, `${name === "lua" ? "Version" : name[0].toUpperCase() + name.slice(1)} `,
        settingControl(name, values, request.settings?.[name] ?? ""))));
    $("styles").replaceChildren("Styles", ...language.Styles.map((value) =>
      element("label", {}, element("input", { type: "checkbox", value, checked: Boolean(request.styles?.includes(value)) }), ` ${value}`)));
    $("args-name").textContent = hasState ? "Initial state" : "Arguments";
    Object.assign($("args"), { value: request.args ?? "", placeholder: hasState ? "x=5 y=-7" : "" });
    $("input").value = request.input ?? "";
    $("input-label").hidden = hasState;
    $("all").checked = isWhile && Boolean(request.all);
    $("all-label").hidden = document.querySelector("[data-action=verify]").hidden = !isWhile;
    if (editor.text !== request.source) editor.text = request.source ?? "";
    this.prefer(request.action);
  },

  // prefer makes an action the usual one, if its button is there.
  prefer(action) {
    const buttons = [...document.querySelectorAll("[data-action]")];
    this.action = buttons.some((b) => b.dataset.action === action && !b.hidden) ? action : "run";
    for (const b of buttons) b.classList.toggle("usual", b.dataset.action === this.action);
  },
};

function toFragment({ settings, styles, all, source, ...rest }) {
  const fields = { ...rest, ...settings, styles: styles.join(","), all: all ? "1" : "" };
  return `#${new URLSearchParams([...Object.entries(fields).filter(([, value]) => value), ["source", source]])}`;
}

// fromFragment returns null if the fragment carries no program.
function fromFragment(fragment) {
  const fields = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  return "source" in fields ? { ...fields, settings: fields, styles: fields.styles?.split(",") } : null;
}
