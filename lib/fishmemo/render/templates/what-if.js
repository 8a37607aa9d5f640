// The panel of memo.what_if. It looks up rows and adds them, and computes nothing else.
// memo/what_if_page.py writes `panel`. Each of its `controls` is a menu, and each of its `values` a
// figure; their `rows` have an entry for every row of the frame, and text is an index into `texts`.
// The reader chooses one row in each `part`. The `preset` is a menu that sets the others, such as Alternative.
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
    // No choice takes the name of one that the memorandum already has.
    const isTaken = id => panel.texts.includes(`Choice ${id}`);
    const letters = count => (count < 26 ? "" : letters(Math.floor(count / 26) - 1)) + String.fromCharCode(65 + count % 26);
    const unkeptId = () => {
      let id = parts.map(part => letters(part.rows.indexOf(part.row))).join("-");
      while (isTaken(id)) id += "A";
      return id;
    };
    const snippet = id => [panel.heading.replace("{choice}", id), ...parts.map(part => text(panel.snippets, part.row))]
      .filter(Boolean).join("\n") + "\n";
    const result = () => [
      ...panel.goal ? [make("p", { className: "verdict" }, verdict())] : [],
      make("dl", {}, ...panel.values.flatMap(value => [make("dt", {}, value.title), make("dd", {}, shown(value))])),
      make("ul", {}, ...parts.map(part => make("li", {}, described(part)))),
    ];
    const copier = id => {
      const box = make("textarea", { readOnly: true, value: snippet(id), ariaLabel: "Text to copy", rows: 5 });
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
    // The rows that a menu can lead to. Those under the preset's chosen entry come first. For a value
    // that they lack, we offer a row under its first entry that leaves the other menus as they are.
    const within = (part, control) => {
      if (!preset || control === preset) return part.rows;
      const own = part.rows.filter(row => preset.rows[row] === preset.rows[part.row]);
      const offered = new Set(own.map(row => control.rows[row]));
      const others = panel.controls.filter(other => other !== control && other !== preset);
      return [...own, ...part.rows.filter(row => preset.rows[row] === preset.rows[part.rows[0]]
        && !offered.has(control.rows[row]) && others.every(({ rows }) => rows[row] === rows[part.row]))];
    };

    // The address holds each menu's text, so that a link cannot mean another choice in a later build.
    const key = (part, control) => [panel.label, part.name, control.title].filter(Boolean).join(".");
    const write = query => {
      for (const part of parts) for (const control of panel.controls) {
        if (control.rows[part.row] === control.rows[part.rows[0]]) query.delete(key(part, control));
        else query.set(key(part, control), text(control.rows, part.row));
      }
      return query;
    };
    // Choose the rows that a query names, and say whether the panel has them all.
    const read = query => parts.map(part => {
      const wanted = control => query.get(key(part, control)) ?? text(control.rows, part.rows[0]);
      const row = part.rows.find(row => panel.controls.every(control => text(control.rows, row) === wanted(control)));
      part.row = row ?? part.rows[0];
      return row !== undefined;
    }).every(Boolean);
    const keptPrefix = `${panel.label}.kept.`, cards = new Map();
    const remember = () => {
      const address = new URL(location), query = write(address.searchParams);
      for (const name of [...query.keys()]) if (name.startsWith(keptPrefix)) query.delete(name);
      for (const [id, choice] of cards) query.set(keptPrefix + id, choice);
      try { history.replaceState(history.state, "", address); } catch { /* The page has no address of its own. */ }
    };
    const stale = make("p", { className: "verdict", hidden: true },
      "The address names a choice that this memorandum does not offer. The first is shown in its place.");
    const lost = make("p", { className: "verdict", hidden: true },
      "The address keeps a choice that this memorandum does not offer. It is left out.");
    const freeId = (id = 1) => cards.has(id) || isTaken(id) ? freeId(id + 1) : id;
    const addCard = id => {
      const name = `Choice ${id}`;
      const remove = button(`Remove choice ${id}`, () => { cards.delete(id); card.remove(); remember(); refresh(); keep.focus(); });
      const card = make("div", { role: "group", ariaLabel: name }, make("strong", {}, name), ...result(),
        ...panel.snippets ? [copier(id)] : [], remove);
      cards.set(id, String(write(new URLSearchParams())));
      kept.append(card);
    };
    const recall = () => {
      const given = new URLSearchParams(location.search);
      cards.clear();
      kept.replaceChildren();
      lost.hidden = true;
      for (const [name, choice] of given) if (name.startsWith(keptPrefix)) {
        if (read(new URLSearchParams(choice))) addCard(freeId(Math.abs(parseInt(name.slice(keptPrefix.length))) % 1e6 || 1));
        else lost.hidden = false;
      }
      stale.hidden = read(given);
      refresh();
    };
    const refresh = () => {
      for (const part of parts) for (const [control, menu] of part.menus) {
        const offered = new Set(within(part, control).map(row => String(control.rows[row])));
        for (const option of menu.options) option.hidden = option.disabled = !offered.has(option.value);
        menu.value = control.rows[part.row];
      }
      status.replaceChildren(...result());
      const chosen = String(write(new URLSearchParams()));
      const id = [...cards.keys()].find(id => cards.get(id) === chosen) ?? unkeptId();
      if (panel.snippets) copying.replaceChildren(Object.assign(copier(id), { open: copying.firstChild?.open }));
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
    const keep = button("Keep this choice", () => { addCard(freeId()); remember(); refresh(); });
    this.append(make("div", { className: "choices" }, make("div", {}, ...fields), make("div", {}, stale, status, keep, copying)), lost, kept);
    // A browser puts back a menu's old value on Back and Forward, after this has run.
    // The preview replaces the panel, and one that is gone must leave the address alone.
    addEventListener("pageshow", () => { recall(); setTimeout(refresh); });
    // Back within the page only returns to a place in the text, so the choices stay as they are.
    for (const event of ["popstate", "hashchange"]) addEventListener(event, () => {
      if (this.isConnected) remember();
      setTimeout(refresh);
    });
    recall();
  }
});
