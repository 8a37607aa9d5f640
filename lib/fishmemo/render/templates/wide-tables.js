// As a wide table scrolls, keep its row labels in view, and never show only the end of a number.
addEventListener("scroll", ({ target: box }) => {
  const table = box.matches?.(".scroll") && box.querySelector("table");
  if (!table) return;
  const rows = [...table.rows], isLabel = cell => cell.classList.contains("label");
  const full = rows.filter(row => [...row.cells].every(cell => cell.colSpan === 1));
  const columns = [...full[0]?.cells ?? []], width = cell => cell.getBoundingClientRect().width;
  const labels = columns.filter(isLabel).reduce((sum, cell) => sum + width(cell), 0);
  // Labels are not pinned where they would leave no room for the widest column of numbers.
  const widest = Math.max(0, ...columns.filter(cell => cell.matches(".number:not(.label)")).map(width));
  const pinned = labels + widest <= box.clientWidth ? labels : 0;
  if (box.dataset.pinned !== String(pinned)) {
    box.dataset.pinned = pinned;
    box.classList.toggle("pinned", pinned > 0);
    const lefts = columns.map((_, place) => columns.slice(0, place).reduce((sum, cell) => sum + width(cell), 0));
    for (const row of rows) {
      let place = 0;
      for (const cell of [...row.cells].filter(isLabel)) {
        cell.style.left = `${lefts[place]}px`;
        place += cell.colSpan;
      }
    }
  }
  const edge = box.getBoundingClientRect().left + pinned;
  columns.forEach((cell, place) => {
    const { left, right } = cell.getBoundingClientRect(), padding = parseFloat(getComputedStyle(cell).paddingLeft);
    // A column of text that is wider than the view can only be read in parts.
    const fits = right - left <= box.clientWidth - pinned;
    const cut = fits && !(pinned && isLabel(cell)) && left + padding < edge && edge < right;
    if (cut !== cell.classList.contains("cut")) for (const row of full) row.cells[place]?.classList.toggle("cut", cut);
  });
}, true);
