// The memorandum's page, and everything on it but the tables.
#let data = json("data.json")
#let accent = rgb("#17466b")
#let warning = rgb("#9a3400")

#let running-head = context {
  set text(size: 9pt)
  set par(justify: false)
  grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    align: bottom,
    if counter(page).get().first() > 1 { emph(data.title) },
    text(fill: warning, weight: "bold", data.banners.join(linebreak())),
  )
}

// A word too long for its line has to break somewhere.
#let breakable(word) = word.text.clusters().map(box).join()

#let memorandum(body) = {
  set document(title: data.title, date: none)
  set page(paper: "us-letter", margin: 1in, numbering: "1", header: running-head)
  set text(
    font: ("Libertinus Serif", "DejaVu Serif", "DejaVu Sans", "New Computer Modern Math", ..data.fonts),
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
}

#let front(body) = {
  title(data.title)
  block(above: 1.1em, below: 0.9em, {
    set text(size: 10pt)
    set par(justify: false, spacing: 0.75em)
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
  text(size: 10pt, body),
)

#let unlisted(body) = {
  set heading(outlined: false, bookmarked: true)
  body
}

#let contents(_) = {
  set text(size: 10pt)
  show outline.entry: set block(above: 0.5em)
  show outline.entry: set text(fill: black)
  outline(title: none, depth: 2, indent: 1.3em)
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
  let fit = calc.min(1, (area.width - 2.5em.to-absolute()) / measure(body).width)
  grid(
    columns: (1fr, 2.2em),
    align: (center + horizon, right + horizon),
    text(size: 1em * fit, body), [#anchor(name);(#number)],
  )
}))

// Numbered figures float, so that one too tall for the rest of a page leaves no gap.
#let memo-figure(index, name, ..caption) = {
  let floats = name != none and index in data.floats
  // One that stays in place must not overtake one that is waiting.
  if not floats { place.flush() }
  figure(
    [#anchor(name)#image("figure-" + str(index) + ".svg", alt: data.alts.at(index))],
    kind: image,
    caption: caption.pos().at(0, default: none),
    // At the top of its page, it could stand above its own heading.
    placement: if floats { bottom },
  )
}

#let horizontalrule = line(length: 100%, stroke: 0.5pt)
