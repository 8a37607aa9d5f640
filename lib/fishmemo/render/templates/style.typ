// The memorandum's page, and everything on it but the tables.
#let data = json("data.json")
// For an exhibit that left a page half empty: a figure's scale, or that a table is to float.
#let remedies = json("remedies.json")
#let accent = rgb(data.color)
#let (page-width, page-height) = data.page.map(points => points * 1pt)
#let (text-width, text-height) = (6.5in, page-height - 2in)
#let fallbacks = ("Libertinus Serif", "DejaVu Serif", "DejaVu Sans", "New Computer Modern Math", ..data.fonts)
#let warning = rgb("#9a3400")

#let running-head = context {
  set text(size: 9pt)
  set par(justify: false)
  grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    align: bottom,
    if here().page() > 1 [#emph(data.title)#if data.series != "" [ · #data.series]],
    text(fill: warning, weight: "bold", data.banners.join(linebreak())),
  )
  let ends = query(selector(<table-ends>).after(here())).at(0, default: none)
  let starts = query(selector(<table-starts>).after(here())).at(0, default: none)
  if ends != none and (starts == none or starts.value.order != ends.value.order) {
    place(bottom + left, dy: 1.7em, text(size: 9.5pt)[*#ends.value.title*, _continued_])
  }
}

// A word too long for its line has to break somewhere.
#let breakable(word) = word.text.clusters().map(box).join()

#let text-ends(name) = block(height: 0pt, spacing: 0pt)[#metadata(name)<text-ends>]

#let exhibit-starts(name, height) = [#metadata((name: name, height: height))<exhibit-starts>]

// Each exhibit that went to a new page: how full it left the last, and the scale that would fit there.
#let gaps() = {
  let starts = query(<exhibit-starts>).map(it => (it.value.name, it)).to-dict()
  for mark in query(<text-ends>) {
    let (end, start) = (mark.location().position(), starts.at(mark.value))
    if start.location().page() > end.page {
      let room = page-height - 1in - end.y - start.location().position().y + 1in - 0.85in
      let scale = if start.value.height != none { room / start.value.height }
      ((name: mark.value, filled: (end.y - 1in) / text-height, scale: scale),)
    }
  } + ()
}

#let memorandum(body) = {
  let date = if data.date != none { datetime(..("year", "month", "day").zip(data.date).to-dict()) }
  set document(title: data.title, date: date, author: data.authors, description: data.subject, keywords: data.keywords)
  let margin = (x: (page-width - text-width) / 2, y: 1in)
  set page(width: page-width, height: page-height, margin: margin, numbering: "1", header: running-head)
  set text(
    font: (data.font, ..fallbacks),
    // A character that none of these has is an error, and not a box from a last-resort font.
    fallback: false,
    size: 11pt,
    lang: "en",
    region: "US",
  )
  set par(justify: true, leading: 0.58em, spacing: 1.1em)
  set place(clearance: 1.6em)
  set list(indent: 0.6em)
  set enum(indent: 0.6em)
  set terms(hanging-indent: 1.5em)
  set table(stroke: none, inset: (x: 0.6em, y: 0.3em))
  set table.hline(stroke: 0.5pt)
  set figure(numbering: none, gap: 0.6em)
  show title: set text(size: 20pt, fill: accent, hyphenate: false)
  let heading-font = (if data.heading_font == none { data.font } else { data.heading_font }, ..fallbacks)
  show selector(title).or(heading): set text(font: heading-font)
  show title: set par(justify: false, leading: 0.45em)
  show heading: set text(fill: accent, hyphenate: false)
  show heading: set par(justify: false)
  show heading: set block(above: 1.5em, below: 0.75em)
  show heading.where(level: 1): set text(size: 13.5pt)
  show heading.where(level: 2): set text(size: 11.5pt)
  show link: set text(fill: accent)
  show raw: set text(size: 8.5pt, font: ("DejaVu Sans Mono", "DejaVu Sans", ..data.fonts))
  show math.equation: set text(font: ("New Computer Modern Math", "DejaVu Sans", ..data.fonts))
  show regex("\S{65,}"): breakable
  show figure.where(kind: table): set block(breakable: true)
  show raw.where(block: true): set par(justify: false)
  show figure.caption: it => block(width: 100%, sticky: it.position == top, {
    set text(size: 9.5pt)
    set align(left)
    it.body
  })
  show <refs>: it => {
    set text(size: 10pt)
    set par(justify: false, hanging-indent: 1.5em)
    it
  }
  body
  context [#metadata(gaps())<gaps>]
}

#let masthead(body) = block(width: 100%, below: 1.3em, text(size: 10pt, fill: accent, body))

#let logo(name, alt) = layout(area => {
  let wide = measure(image(name, alt: alt, height: 0.6in)).width > area.width
  image(name, alt: alt, ..if wide { (width: 100%) } else { (height: 0.6in) })
})

#let address(label, body) = block(spacing: 0.6em, grid(columns: (5.2em, 1fr), strong(label), body))

// A page that has more room left than this is filled. With the space above a block, that is half.
#let most-left-empty = text-height / 2 - 0.45in

// Something that may break across pages starts on this page only if it has this much room.
#let with-room(height, above: 0pt, below: auto, body) = {
  block(height: height, breakable: false, above: above, below: 0pt)
  v(-height)
  block(above: 0pt, below: below, body)
}

// The provenance is small, and stays on one page unless that would leave the one before half empty.
#let provenance(body) = context {
  let small = block(width: text-width, { set text(size: 8.5pt); body })
  with-room(calc.min(measure(small).height, most-left-empty), above: 1.8em, small)
}

#let front(body) = {
  title(data.title)
  block(above: 1.1em, below: 0.9em, {
    set text(size: 10pt)
    set par(justify: false, spacing: 0.9em)
    body
  })
  line(length: 100%, stroke: 0.8pt + accent)
}

#let notice(body) = block(
  width: 100%,
  inset: (x: 0.8em, y: 0.55em),
  spacing: 0.6em,
  fill: rgb("#fbf1e9"),
  stroke: (left: 2pt + warning),
  { set par(spacing: 0.7em); text(size: 10pt, body) },
)

#let routine(body) = block(
  width: 100%,
  inset: (x: 0.8em, y: 0.3em),
  stroke: (left: 2pt + luma(60%)),
  { set par(spacing: 0.7em); text(size: 9.5pt, body) },
)

#let unlisted(body) = {
  set heading(outlined: false, bookmarked: true)
  body
}

// A chapter runs on from the last, so that no page is left half empty.
#let chapter(body) = {
  show heading: set text(size: 16pt)
  block(sticky: true, width: 100%, above: 2.6em, below: 0.9em, inset: (top: 0.9em), stroke: (top: 0.8pt + accent), body)
}

#let contents(_) = {
  set text(size: 10pt)
  show outline.entry: set block(above: 0.5em)
  show outline.entry: set text(fill: black)
  // In two columns, so that the first page has room for a table.
  context {
    let listed = outline(title: none, depth: 2, indent: 1.1em)
    let height = measure(block(width: (text-width - 2em.to-absolute()) / 2, listed)).height / 2 + 1.1em.to-absolute()
    if height > text-height / 2 { listed } else { block(height: height, breakable: false, columns(2, gutter: 2em, listed)) }
  }
}

#let picture(name, alt, width) = box(image(
  name,
  alt: alt,
  width: if type(width) == length and width.abs > 6.5in { 100% } else { width },
))

#let formula(alt, body) = {
  set math.equation(alt: alt)
  body
}

#let anchor(name) = if name != none [#metadata(none)#name]

// An equation that is too wide for the line is made smaller, never clipped.
#let numbered(number, name, body) = block(breakable: false, width: 100%, layout(area => {
  let fit = calc.min(1, (area.width - 2.9em.to-absolute()) / measure(body).width)
  grid(
    columns: (1fr, 2.6em),
    align: (center + horizon, right + horizon),
    text(size: 1em * fit, body), [#anchor(name);(#number)],
  )
}))

#let memo-figure(index, name, ..caption) = {
  let key = "fig-" + str(index)
  let drawn(..size) = image("figure-" + str(index) + ".svg", alt: data.alts.at(index), ..size)
  // It must not overtake a table that is waiting for room.
  place.flush()
  context {
    let (width, height) = measure(drawn())
    let fit = calc.min(1, text-width / width)
    block(width: 100%, breakable: false, spacing: 1.4em, figure(
      [#anchor(name)#exhibit-starts(key, height * fit)#drawn(width: width * fit * remedies.at(key, default: 1))],
      kind: image,
      caption: caption.pos().at(0, default: none),
    ))
  }
}

#let horizontalrule = line(length: 100%, stroke: 0.5pt)
