// Tables. One that is too wide is set smaller, and if that is not enough it is split by columns.
// A long, narrow one is set in blocks side by side. One that is taller than a page is broken,
// and so is a long one in an appendix that would otherwise leave a page half empty.
#import "style.typ": anchor, breakable, data, exhibit-starts, most-left-empty, remedies, text-height, text-width, with-room

#let sizes = (9.5pt, 9pt, 8.5pt, 8pt)
// Lengths below are in ems, so that one measurement serves every size.
#let gutter = 1.0
#let longest-word = 36
#let narrowest-text = 9
#let widest-header = 7.5
#let between-blocks = 1.5
// A table is set in blocks from this many rows, and leaves at least this many on any page.
#let (long, fewest-rows) = (20, 3)
// A table with fewer rows of data than this is never broken to fill a page.
#let fewest-to-break = 30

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

#let grid-of(source, measured, columns, sized, kept: 0, foot: none) = {
  let numeric(x) = source.numeric.at(columns.at(x))
  // Digits line up on the right, in a block that is centered under its header.
  let indent(x) = calc.max(gutter, sized.at(x) - measured.at(columns.at(x)).cells) / 2 * 1em
  let places = range(columns.len())
  let cramped = places.map(x => measured.at(columns.at(x)).word + gutter > sized.at(x) + 0.01)
  // The provenance's names and paths break at their own slashes and hyphens.
  let unbroken = regex(if source.closing { "[^\s/-]{37,}" } else { "\S{12,}" })
  let fitting(x, body) = if cramped.at(x) { show unbroken: breakable; body } else { body }
  let band(row) = table.cell(colspan: columns.len(), align: left, inset: padding + (top: 0.6em), emph(row.band))
  let (rows, last) = (source.rows.slice(0, source.rows.len() - kept), source.rows.slice(source.rows.len() - kept))
  let cells(row) = if row.band != "" {
    table.header(level: 2, band(row))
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
    ..rows.map(cells).flatten(),
    // A footer is never broken, so the last rows stay together, and the notes with them.
    ..if kept > 0 {
      (table.footer(
        repeat: false,
        ..last.map(row => if row.band == "" { cells(row) } else { band(row) }).flatten(),
        table.hline(stroke: 0.8pt),
        ..if foot != none { (table.cell(colspan: columns.len(), align: left, inset: (x: 0pt, top: 0.7em), foot),) },
      ),)
    } else { (table.hline(stroke: 0.8pt),) },
  )
}

// The rows in about equal runs. One that starts within a band repeats its name.
#let runs(rows, count) = {
  let (found, start) = ((), 0)
  for n in range(1, count + 1) {
    let end = calc.ceil(rows.len() * n / count)
    let near = range(calc.max(start + 1, end - 3), calc.min(rows.len(), end + 4)).find(i => rows.at(i).band != "")
    if n < count and near != none { end = near }
    let above = rows.slice(0, start).filter(row => row.band != "")
    let lead = if above != () and rows.at(start).band == "" { (above.last(),) } else { () }
    found.push(lead + rows.slice(start, end))
    start = end
  }
  found
}

// How many blocks to set a table in, side by side.
#let blocks(source, measured, room, size) = {
  let rows = source.rows.len()
  let width = measured.map(m => calc.max(m.need, m.cells + gutter)).sum()
  if source.closing {
    let fits = measured.last().word < 25 and measured.first().word < 16
    return if fits and rows > 3 { 2 } else { 1 }
  }
  let most = calc.min(calc.floor((room + between-blocks) / (width + between-blocks)), calc.floor(rows / long * 2), 4)
  if rows >= long and most > 1 and rows / most * 1.25 * size < text-height - 1.3in { most } else { 1 }
}

#let fitted(source, index, name, texts) = context {
  let (caption, ..notes) = if texts.pos() == () { (none,) } else { texts.pos() }
  let measured = measures(source)
  let need = total(measured, range(measured.len()), "need")
  let size = if source.closing { 7.5pt } else { sizes.find(size => need * size <= text-width) }
  if size == none { size = sizes.at(1) }
  let room = text-width / size
  let parts = split(measured, source.stub, room, source.header.first())
  let count = if parts.len() == 1 { blocks(source, measured, room, size) } else { 1 }
  let key = "tbl-" + str(index)
  let wordy = measure([#caption #notes.join()]).width > 8 * text-width
  for (number, columns) in parts.enumerate() {
    let each = (room + between-blocks) / count - between-blocks
    let sized = widths(measured, columns, each)
    if source.closing and count > 1 {
      // A parameter's name is never broken.
      sized = (measured.first().need, each - measured.first().need)
    }
    if count > 1 or source.closing { sized = sized.map(width => width * each / sized.sum()) }
    let whole(broken) = block(width: 100%, align(center, block(width: if count > 1 { text-width } else { sized.sum() * size }, {
      set align(left)
      set figure.caption(position: top)
      show figure: set block(breakable: true)
      let named = (order: index * 100 + number, title: source.title)
      let kept = if broken and count == 1 { source.kept } else { 0 }
      let foot = if number == parts.len() - 1 and notes != () {
        set text(size: calc.min(size, 8.5pt), number-width: "proportional")
        set par(spacing: 0.5em, leading: 0.45em, justify: true)
        block(above: 0.7em, notes.join(parbreak()))
      }
      let body = {
        set text(size: size, hyphenate: false, number-width: "tabular")
        set par(justify: false, leading: 0.45em)
        if broken [#metadata(named)<table-starts>]
        if count == 1 { grid-of(source, measured, columns, sized, kept: kept, foot: if not wordy { foot }) } else {
          let tables = runs(source.rows, count).map(rows => grid-of(source + (rows: rows), measured, columns, sized))
          grid(columns: count, column-gutter: between-blocks * 1em, ..tables)
        }
        if broken { place[#metadata(named)<table-ends>] }
      }
      let title = if number == 0 { [#anchor(name)#caption] } else [*#source.title*, _continued: further columns._]
      if number == 0 { place(exhibit-starts(key, none)) }
      figure(body, kind: table, caption: if caption != none or number > 0 { title })
      if kept == 0 or wordy { foot }
    })))
    // Measuring sets a table twice, so only one that may be about a page tall is measured.
    let lines = source.rows.map(row => calc.max(1, ..columns.zip(sized).map(((i, width)) => {
      if row.band != "" or source.numeric.at(i) { 1 } else { calc.ceil(0.6 * row.cells.at(i).len() / width) }
    }))).sum(default: 0) / count
    // A table that fills a page would leave its heading alone on the one before, so it breaks too.
    let broken = source.rows.len() / count * size > text-height or (
      (wordy or lines * 1.4 * size > text-height - 2in) and measure(whole(false), width: text-width).height > text-height - 0.6in
    )
    let spacing = if source.closing { 1em } else { 1.5em }
    if broken {
      // Room for the caption, the header and the first rows, or else a new page.
      let first = source + (rows: source.rows.slice(0, calc.min(source.rows.len(), fewest-rows + 2)))
      let head = { set text(size: size); grid-of(first, measured, columns, sized) }
      let height = calc.min(text-height / 2, measure([#caption #head], width: sized.sum() * size).height)
      with-room(height, above: spacing, below: spacing, whole(true))
    } else if (source.closing or source.at("place", default: "here") == "appendix") and count == 1 and source.rows.filter(row => row.band == "").len() >= fewest-to-break {
      with-room(most-left-empty, above: spacing, below: spacing, whole(true))
    } else if key in remedies and parts.len() == 1 {
      place(top, float: true, whole(false))
    } else {
      block(breakable: false, spacing: spacing, whole(false))
    }
  }
}

#let memo-table(index, name, title, ..texts) = {
  let source = data.tables.at(index)
  let filled = range(source.rows.len()).filter(i => source.rows.at(i).band == "")
  let from = filled.at(-fewest-rows, default: 0)
  if from > 0 and source.rows.at(from - 1).band != "" { from -= 1 }
  // One table must not overtake another that is waiting for room.
  if remedies != (:) { place.flush() }
  fitted(source + (title: title, kept: if from >= fewest-rows { source.rows.len() - from } else { 0 }), index, name, texts)
}
