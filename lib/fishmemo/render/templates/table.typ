// Tables. One that is too wide is set smaller, and if that is not enough it is split by columns.
#import "style.typ": anchor, breakable, data

#let sizes = (9.5pt, 9pt, 8.5pt, 8pt)
// Lengths below are in ems, so that one measurement serves every size.
#let gutter = 1.0
#let longest-word = 36
#let narrowest-text = 9
#let widest-header = 7.5

#let padding = (x: gutter / 2 * 1em, y: 0.27em)
#let dagger = box(width: 0pt, align(left, super[†]))

#let ems(texts) = calc.max(..texts.map(it => measure(text(size: 10pt, it)).width / 10pt))

// The width that each column needs, the width at which nothing wraps, and that of its cells.
#let measures(source) = source.widest.enumerate().map(((i, widest)) => {
  let bold = source.rows.any(row => i in row.bold)
  let cells = ems(widest.cells) * if bold { 1.09 } else { 1.01 }
  let word = calc.min(ems(widest.words) * 1.01, longest-word)
  let need = calc.max(word, if source.numeric.at(i) { cells } else { calc.min(cells, narrowest-text) })
  let title = calc.min(ems((source.header.last().at(i).text,)) * 1.01, widest-header)
  (need: need + gutter, want: calc.max(need, cells, title) + gutter, cells: cells, word: ems(widest.words))
})

#let total(measured, columns, key) = columns.map(i => measured.at(i).at(key)).sum(default: 0)

// Sets of columns that each fit the page, about equally wide, and each led by the stub.
// A group of columns under one header stays together if it can.
#let split(measured, stub, room, headings) = {
  let all = range(measured.len())
  if total(measured, all, "need") <= room { return (all,) }
  let lead = range(stub)
  while total(measured, lead, "need") > room / 2 { lead = lead.slice(0, -1) }
  let rest = all.slice(lead.len())
  let free = room - total(measured, lead, "need")
  let even = total(measured, rest, "need") / calc.ceil(total(measured, rest, "need") / free)
  let (groups, start) = ((), 0)
  for heading in headings {
    let group = range(start, start + heading.span).filter(i => i in rest)
    groups += if total(measured, group, "need") > free { group.map(i => (i,)) } else { (group,) }
    start += heading.span
  }
  let parts = ((),)
  for group in groups {
    let used = total(measured, parts.last(), "need")
    if used > 0 and (used >= even or used + total(measured, group, "need") > free) { parts.push(()) }
    parts.last() += group
  }
  parts.map(part => lead + part)
}

#let widths(measured, columns, room) = {
  let (need, want) = ("need", "want").map(key => total(measured, columns, key))
  if want > room {
    let share = if want > need { calc.max(0, room - need) / (want - need) } else { 0 }
    let shrink = calc.min(1, room / need)
    return columns.map(i => measured.at(i)).map(m => (m.need + share * (m.want - m.need)) * shrink)
  }
  let loose = want + 2.5 * columns.len()
  let width = if loose > 0.8 * room { room } else { calc.max(loose, 0.62 * room) }
  columns.map(i => measured.at(i).want + (width - want) / columns.len())
}

#let group-row(headings, columns) = {
  let owners = headings.enumerate().map(((i, heading)) => (i,) * heading.span).flatten()
  let runs = ()
  for owner in columns.map(i => owners.at(i)) {
    if runs != () and runs.last().owner == owner { runs.last().span += 1 } else {
      runs.push((owner: owner, span: 1))
    }
  }
  runs.map(run => table.cell(colspan: run.span, align: center + bottom, inset: padding, {
    let title = headings.at(run.owner).text
    if title != "" { block(width: 100%, inset: (bottom: 0.35em), stroke: (bottom: 0.4pt), title) }
  }))
}

#let grid-of(source, measured, columns, sized) = {
  let numeric(x) = source.numeric.at(columns.at(x))
  // Digits line up on the right, in a block that is centered under its header.
  let indent(x) = calc.max(gutter, sized.at(x) - measured.at(columns.at(x)).cells) / 2 * 1em
  let places = range(columns.len())
  let cramped = places.map(x => measured.at(columns.at(x)).word + gutter > sized.at(x) + 0.01)
  let fitting(x, body) = if cramped.at(x) { show regex("\S{12,}"): breakable; body } else { body }
  let cells(row) = if row.band != "" {
    table.header(level: 2, table.cell(colspan: columns.len(), align: left, inset: padding + (top: 0.6em), emph(row.band)))
  } else {
    columns.enumerate().map(((x, i)) => {
      let body = fitting(x, row.cells.at(i))
      if i in row.bold { body = text(weight: "bold", body) }
      if i in row.marked { body + dagger } else { body }
    })
  }
  table(
    columns: sized.map(width => width * 1em),
    align: places.map(x => top + if numeric(x) { right } else { left }),
    inset: places.map(x => if numeric(x) { (left: 0pt, right: indent(x), y: 0.27em) } else { padding }),
    table.header(
      table.hline(stroke: 0.8pt),
      ..source.header.slice(0, -1).map(headings => group-row(headings, columns)).flatten(),
      ..columns.enumerate().map(((x, i)) => table.cell(
        align: bottom + if numeric(x) { center } else { left },
        inset: padding + (y: 0.38em),
        fitting(x, source.header.last().at(i).text),
      )),
      table.hline(stroke: 0.5pt),
    ),
    ..source.rows.map(cells).flatten(),
    table.hline(stroke: 0.8pt),
  )
}

#let fitted(source, name, texts) = block(spacing: 1.5em, layout(area => {
  let (caption, ..notes) = if texts.pos() == () { (none,) } else { texts.pos() }
  let measured = measures(source)
  let need = total(measured, range(measured.len()), "need")
  let size = sizes.find(size => need * size <= area.width)
  if size == none { size = sizes.at(1) }
  let parts = split(measured, source.stub, area.width / size, source.header.first())
  for (number, columns) in parts.enumerate() {
    let sized = widths(measured, columns, area.width / size)
    let whole = block(width: sized.sum() * size, {
      set align(left)
      set figure.caption(position: top)
      show figure: set block(breakable: true)
      let body = {
        set text(size: size, hyphenate: false, number-width: "tabular")
        set par(justify: false, leading: 0.45em)
        grid-of(source, measured, columns, sized)
      }
      let title = if number == 0 { [#anchor(name)#caption] } else { emph[Continued: further columns.] }
      figure(body, kind: table, caption: if caption != none or number > 0 { title })
      if number == parts.len() - 1 and notes != () {
        set text(size: 8.5pt)
        set par(spacing: 0.5em, leading: 0.45em)
        block(above: 0.7em, notes.join(parbreak()))
      }
    })
    // Measuring sets a table twice, so only one with much text is measured.
    let wraps = columns.zip(sized).any(((i, width)) => measured.at(i).cells + gutter > width + 0.01)
    let wordy = wraps or measure([#caption #notes.join()]).width > 4 * area.width
    let long = source.long or (wordy and measure(whole).height > 3.6in)
    block(width: 100%, breakable: long, above: 1.4em, below: 1.4em, align(center, whole))
  }
}))

#let memo-table(index, name, ..texts) = {
  let source = data.tables.at(index)
  // A figure that is still waiting for room would land in the middle of a table that breaks.
  if source.long { place.flush() }
  fitted(source, name, texts)
}
