// The calculation report. All it says arrives as JSON strings, which are shown and never evaluated.
#let data = json(bytes(sys.inputs.document))
#let colour(name) = rgb(data.colours.at(name))
#let (accent, muted, rule) = ("accent", "muted", "rule").map(colour)

#let rich(runs) = for (words, style, shift) in runs {
  let body = if shift == "sub" { sub(typographic: false, size: 0.72em, words) } else if shift == "super" {
    super(typographic: false, size: 0.72em, words)
  } else { words }
  if style == "bold" { strong(body) } else if style == "italic" { emph(body) } else if style == "muted" {
    text(fill: muted, body)
  } else if style != "" { text(fill: rgb(data.verdicts.at(style)), weight: "bold", body) } else { body }
}

#set document(title: data.title + ": " + data.project)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: data.language, number-width: "tabular", ligatures: false)
#set par(spacing: 0.8em, leading: 0.55em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 22mm, bottom: 20mm),
  header: context if here().page() > 1 {
    set text(8.5pt, fill: muted)
    let project = data.project.replace("\n", " ").clusters()
    [#project.slice(0, calc.min(90, project.len())).join()#h(1fr)#data.title]
    v(-4pt)
    line(length: 100%, stroke: 0.4pt + rule)
  },
  footer: context text(8.5pt, fill: muted)[
    #data.footer#h(1fr)#data.words.Page #counter(page).display() #data.words.of #counter(page).final().first()
  ],
)
#show heading: set text(fill: accent)
#show heading.where(level: 1): it => block(
  above: 20pt, below: 9pt, width: 100%, sticky: true, inset: (bottom: 5pt), stroke: (bottom: 0.8pt + accent),
  text(15pt, it.body),
)
#show heading.where(level: 2): it => text(11.5pt, it.body)
// A long name with no spaces must not run into the next column.
#show regex("\\S{30,}"): it => it.text.clusters().map(box).join()

#let badge(verdict) = {
  let ink = rgb(data.verdicts.at(verdict))
  box(fill: ink.lighten(88%), stroke: 0.5pt + ink, radius: 2pt, inset: (x: 4pt), outset: (y: 3pt),
    text(7pt, font: "DejaVu Sans", weight: "bold", fill: ink, upper(data.words.at(verdict))))
}

#let title(item) = {
  let made = heading(level: item.level, item.number + "\u{2002}" + item.text)
  if item.level == 1 { made } else {
    block(above: 14pt, below: 7pt, sticky: true, grid(
      columns: (1fr, auto, auto), column-gutter: 7pt, align: bottom,
      made, text(9pt, fill: muted, item.reference), if item.verdict != "" { badge(item.verdict) },
    ))
  }
}

#let caption(number, body) = text(9pt)[#text(fill: accent, weight: "bold", number + ".") #body]

#let listing(item) = {
  let headed = item.headings.len() > 0
  if item.number != "" { block(above: 11pt, below: 5pt, sticky: true, caption(item.number, rich(item.caption))) }
  set text(8.8pt)
  set par(leading: 0.42em)
  let cell(runs) = table.cell(
    fill: if runs.len() > 0 and runs.first().at(1) == "fail" { colour("failing") }, breakable: false, rich(runs),
  )
  let head(runs) = table.cell(fill: colour("header"), {
    show regex("\\(\\S+\\)"): box // a unit stays in one piece
    strong(rich(runs))
  })
  // Cells spanning rows in a last column of no width keep the first and the last rows from standing alone on a page.
  let (count, kept) = (item.rows.len(), 4)
  let tie(row) = if count < 2 * kept { ([],) } else if row in (0, count - kept) {
    (table.cell(rowspan: kept, breakable: false)[],)
  } else if row >= kept and row < count - kept { ([],) } else { () }
  let to-right = item.right + (false,)
  block(below: 10pt, breakable: count >= 2 * kept and (item.fold == 0 or count > 16), table(
    columns: item.widths.map(width => width * 1fr) + (0pt,),
    align: (x, y) => (if to-right.at(x) { right } else { left }) + (if headed and y == 0 { bottom } else { top }),
    inset: (x, y) => (left: if x > 0 and to-right.at(x - 1) and not to-right.at(x) { 7pt } else { 3pt }, right: 3pt, y: 2.9pt),
    stroke: (x, y) => (y: 0.3pt + rule, left: if x > 0 and x == item.fold { 0.8pt + muted }),
    ..if headed { (table.header(..item.headings.map(head), []),) },
    ..item.rows.enumerate().map(((number, row)) => row.map(cell) + tie(number)).flatten(),
  ))
}

#let pictures(item) = block(breakable: false, width: 100%, above: 10pt, below: 10pt, {
  align(center, stack(dir: ltr, ..item.images.map(svg => image(bytes(svg), format: "svg", width: item.width * 1mm))))
  align(center, caption(item.number, item.caption))
})

#v(20mm)
#text(13pt, fill: muted, tracking: 1pt, upper(data.title))
#block(above: 12pt, below: 14pt, text(24pt, weight: "bold", fill: accent, data.project))
#line(length: 100%, stroke: 1.2pt + accent)
#table(
  columns: (40mm, 1fr), inset: (x: 0pt, y: 4.5pt), stroke: none,
  ..data.facts.map(((name, value)) => (text(fill: muted, name), [#value])).flatten(),
)
#v(5mm)
#table(
  columns: (30mm, 1.3fr, 1.3fr, 0.7fr), rows: (auto, 12mm), align: horizon, stroke: 0.4pt + rule,
  fill: (x, y) => if y == 0 { colour("header") },
  [], strong(data.words.Name), strong(data.words.Signature), strong(data.words.Date),
  ..data.signatories.map(role => ([#role], [], [], [])).flatten(),
)
#v(7mm)
#text(13pt, weight: "bold", fill: accent, data.words.Contents)
#outline(title: none, depth: 1)
#pagebreak()

#for (place, item) in data.blocks.enumerate() {
  let next = data.blocks.at(place + 1, default: (kind: ""))
  if item.kind == "heading" { title(item) } else if item.kind == "listing" { listing(item) } else if (
    item.kind == "pictures"
  ) { pictures(item) } else if item.bullet { block(list(rich(item.text))) } else {
    block(sticky: next.kind == "listing", par(rich(item.text)))
  }
}
