// The panel of memo.what_if. It looks up rows and adds them, and computes nothing else.
customElements.define("what-if", class extends HTMLElement {
  connectedCallback() {
    if (this.panel) return;
    const panel = this.panel = JSON.parse(this.dataset.panel);
    const make = (tag, properties, ...children) => {
      const element = Object.assign(document.createElement(tag), properties);
      element.append(...children);
      return element;
    };
    const button = (name, onclick) => make("button", { type: "button", onclick }, name);
    const text = (column, row) => panel.texts[column[row]];

    const groups = new Map();
    panel.part.forEach((part, row) => (groups.get(part) ?? groups.set(part, []).get(part)).push(row));
    const parts = [...groups.values()].map(rows => ({ rows, row: rows[0], name: text(panel.part, rows[0]) }));

    const written = (value, amount) => {
      const digits = { minimumFractionDigits: value.places, maximumFractionDigits: value.places };
      return amount.toLocaleString("en-US", { ...digits, signDisplay: "negative" }).replace("-", "\u2212");
    };
    const total = value => parts.reduce((sum, part) => sum + (value.rows[part.row] ?? NaN), 0);
    const shown = value => value.places === null ? text(value.rows, parts[0].row)
      : Number.isNaN(total(value)) ? "unknown" : written(value, total(value));
    const verdict = () => {
      const value = panel.values[panel.goal.value], gap = total(value) - panel.goal.least;
      return `${Number.isNaN(gap) ? "Cannot be judged against" : gap >= -1e-9 ? "Meets" : "Misses"} ${panel.goal.name}.`;
    };
    const described = part => (part.name && `${part.name}: `) + (panel.words ? text(panel.words, part.row)
      : panel.controls.map(control => `${control.title}: ${text(control.rows, part.row)}`).join("; "));
    const chosen = () => parts.map(part => part.rows.indexOf(part.row)).join("-");
    const snippet = () => [panel.heading.replace("{choice}", chosen()), ...parts.map(part => text(panel.snippets, part.row))]
      .filter(Boolean).join("\n") + "\n";
    const result = () => [
      ...panel.goal ? [make("p", { className: "verdict" }, verdict())] : [],
      make("dl", {}, ...panel.values.flatMap(value => [make("dt", {}, value.title), make("dd", {}, shown(value))])),
      make("ul", {}, ...parts.map(part => make("li", {}, described(part)))),
    ];
    const copier = () => {
      const box = make("textarea", { readOnly: true, value: snippet(), ariaLabel: "Text to copy", rows: 5 });
      const copy = button("Copy", async () => {
        box.select();
        try {
          await navigator.clipboard.writeText(box.value);
          copy.textContent = "Copied";
        } catch {
          copy.textContent = "Selected: copy it with your own keys";
        }
      });
      return make("details", {}, make("summary", {}, "As text for a parameter file"), box, copy);
    };

    const status = make("div", { className: "result", role: "status" });
    const copying = make("div"), kept = make("div", { className: "kept" });
    const preset = panel.controls[panel.preset];
    const within = (part, control) => !preset || control === preset ? part.rows
      : part.rows.filter(row => preset.rows[row] === preset.rows[part.row]);
    // The address holds each menu's text, so that a link cannot mean another choice in a later build.
    const key = (part, control) => [panel.label, part.name, control.title].filter(Boolean).join(".");
    const remember = () => {
      const address = new URL(location);
      for (const part of parts) for (const control of panel.controls) {
        if (control.rows[part.row] === control.rows[part.rows[0]]) address.searchParams.delete(key(part, control));
        else address.searchParams.set(key(part, control), text(control.rows, part.row));
      }
      try { history.replaceState(history.state, "", address); } catch { /* The page has no address of its own. */ }
    };
    const stale = make("p", { className: "verdict", hidden: true },
      "The address names a choice that this memorandum does not offer. The first is shown in its place.");
    const recall = () => {
      const given = new URLSearchParams(location.search);
      stale.hidden = true;
      for (const part of parts) {
        const wanted = control => given.get(key(part, control)) ?? text(control.rows, part.rows[0]);
        const row = part.rows.find(row => panel.controls.every(control => text(control.rows, row) === wanted(control)));
        if (row === undefined) stale.hidden = false;
        part.row = row ?? part.rows[0];
      }
      refresh();
    };
    const refresh = () => {
      for (const part of parts) for (const [control, menu] of part.menus) {
        const offered = new Set(within(part, control).map(row => String(control.rows[row])));
        for (const option of menu.options) option.hidden = option.disabled = !offered.has(option.value);
        menu.value = control.rows[part.row];
      }
      status.replaceChildren(...result());
      if (panel.snippets) copying.replaceChildren(Object.assign(copier(), { open: copying.firstChild?.open }));
    };
    // Not every combination was computed, so a change keeps as many of the other choices as it can.
    const choose = (part, changed, code) => {
      const alike = row => panel.controls.filter(({ rows }) => rows[row] === rows[part.row]).length;
      const rows = within(part, changed).filter(row => changed.rows[row] === code);
      part.row = changed === preset ? rows[0] : rows.reduce((best, row) => alike(row) > alike(best) ? row : best);
      stale.hidden = true;
      remember();
      refresh();
    };
    const fields = parts.map(part => {
      part.menus = panel.controls.flatMap(control => {
        const codes = [...new Set(part.rows.map(row => control.rows[row]))];
        const size = code => Number(panel.texts[code].replaceAll(",", ""));
        codes.sort((a, b) => Number.isNaN(size(b)) - Number.isNaN(size(a)) || size(a) - size(b) || 0);
        const menu = make("select", { autocomplete: "off", onchange: () => choose(part, control, Number(menu.value)) },
          ...codes.map(code => make("option", { value: code }, panel.texts[code])));
        return codes.length > 1 ? [[control, menu]] : [];
      });
      return make("fieldset", {}, make("legend", {}, part.name || "Your choice"),
        ...part.menus.map(([control, menu]) => make("label", {}, make("span", {}, control.title), menu)));
    });
    let count = 0;
    const keep = button("Keep this choice", () => {
      const name = `Choice ${++count}`;
      const card = make("div", { role: "group", ariaLabel: name }, make("strong", {}, name), ...result(),
        ...panel.snippets ? [copier()] : [], button(`Remove choice ${count}`, () => { card.remove(); keep.focus(); }));
      kept.append(card);
    });
    this.append(make("div", { className: "choices" }, make("div", {}, ...fields), make("div", {}, stale, status, keep, copying)), kept);
    // A browser puts back a menu's old value on Back and Forward, after this has run.
    for (const event of ["pageshow", "popstate"]) addEventListener(event, () => { recall(); setTimeout(refresh); });
    addEventListener("hashchange", remember);
    recall();
  }
});
