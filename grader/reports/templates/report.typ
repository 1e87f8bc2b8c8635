// A report as a PDF; pdf.py builds its data. Text is only ever shown. What `maths` evaluates comes from
// typesetting.py, which puts all but single letters inside strings.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, wash) = (rgb("#1f2428"), rgb("#59626b"), rgb("#dcdad3"), rgb("#f6f5f1"))
#let (good, bad, warn, accent) = (rgb("#1c6640"), rgb("#a3271d"), rgb("#7d5200"), rgb("#1d4e73"))
#let colours = (correct: good, carried: accent, wrong: bad, missing: bad, not_checkable: warn, pending: muted)

#set document(title: report.name + ": lab feedback", date: none)
#set page(paper: "a4", margin: 2cm, footer: context text(8.5pt, muted)[
  #report.name #h(1fr) #counter(page).display("1 of 1", both: true)
])
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, fill: ink)
#set table(stroke: (_, _) => (bottom: .4pt + rule), inset: (x: 4pt, y: 4pt))
#show table: set text(9.5pt)
#show heading: set block(above: 1.6em, below: .8em)

#let maths(source) = eval(source, mode: "math")
#let small(body) = text(9pt, muted, body)
#let verdict((name, sign, word)) = box(text(9pt, colours.at(name), weight: "bold", sign + " " + word))
#let aside(colour, body) = block(width: 100%, fill: wash, stroke: (left: 2pt + colour), inset: 8pt, body)
#let headings(..names) = table.header(..names.pos().map(name => small(strong(name))))
#let prose(section, words) = {
  show regex("[\p{L}]+_[\p{L}\d]+(,\p{L}+)?"): found => if found.text in section.symbols {
    let (base, ..lowered) = found.text.split("_")
    emph(base) + sub(typographic: false, lowered.join())
  } else { found }
  words
}

#let finding(section, found) = block(breakable: false, aside(colours.at(found.verdict.first()), {
  set par(spacing: .8em)
  [*#prose(section, found.subject)* #h(1fr) #verdict(found.verdict) #if found.cost != "" { small[· #found.cost] }]
  parbreak()
  prose(section, found.advice)
  if found.cells != "" { par(small[#text(ink, strong(found.cells)) #h(.5em) #found.comparison]) }
  if found.formula != none { par(small[Your formula: #raw(found.formula)]) }
}))

#let values(section) = table(
  columns: (auto, 1fr) + (auto,) * 5,
  align: (left, left, left, right, right, left, right),
  headings[][Quantity][Cell][Yours][#if section.answers [Expected]][Verdict][Points],
  ..for (title, items) in section.values {
    (table.cell(colspan: 7, inset: (top: 9pt), strong(title)),)
    for item in items {
      (
        maths(item.symbol),
        prose(section, item.label) + if item.note != "" { linebreak() + small(prose(section, item.note)) },
        small(item.cell),
        item.yours,
        item.expected,
        verdict(item.verdict),
        small(item.earned + if item.automatic != "" [\ automatic: #item.automatic]),
      )
    }
  },
)

#let step(section, line) = block(breakable: false, above: 1.1em, {
  set par(leading: 1em, spacing: .8em)
  set text(top-edge: "bounds", bottom-edge: "bounds")
  par(small(prose(section, line.label + if line.note != "" { ". " + line.note })))
  pad(left: 1.5em, par(hanging-indent: 2em, {
    $display(#maths(line.symbol))$
    for side in line.sides [ #box($= display(#maths(side))$)]
    let result = if line.final { box(stroke: .5pt, outset: 3pt, inset: (x: 1pt), line.result) } else { line.result }
    if line.result != "" [ #box[$=$ #h(2pt) #result]]
    if line.mistake != "" [ #h(1em) #box(text(9pt, bad)[✗ #line.mistake])]
  }))
})

#let experiment(section) = {
  heading(level: 1)[#section.title #h(1fr) #text(muted, weight: "regular", section.score)]
  if section.values != () { block(above: .8em, values(section)) + small(prose(section, section.footnote)) }
  if section.samples != () [== Sample calculation]
  list(..section.samples)
  if section.graphs != () [== Graphs]
  list(..section.graphs)
  if section.manual != () [== Marked by your instructor]
  for (label, mark) in section.manual [#label #h(1fr) #small(mark) \ ]
  if section.remarks != () [== Remarks]
  list(..section.remarks.map(remark => prose(section, remark)))
  if section.uncertainties != () {
    [== Uncertainty]
    block(sticky: true, small(report.about_uncertainty))
    table(
      columns: (auto, auto, auto, 1fr),
      headings[Result][Trial][Value][Mostly from],
      ..for (symbol, trial, spread, from) in section.uncertainties {
        (maths(symbol), str(trial), spread, prose(section, from))
      },
    )
  }
  for working in section.workings {
    [== Worked solution: #lower(working.title)]
    let data = working.data.map(((symbol, amount)) => box[#maths(symbol) = #amount])
    if data != () { block(width: 100%, fill: wash, inset: 8pt, sticky: true, text(9.5pt, data.join(h(1.2em, weak: true) + " "))) }
    for line in working.lines { step(section, line) }
  }
  if section.charts != () [== Plots]
  grid(columns: (1fr, 1fr), gutter: 1.5em, ..section.charts.map(((title, svg)) => block(breakable: false)[
    #text(9.5pt, strong(title))
    #image(bytes(svg), format: "svg", width: 100%, alt: title)
  ]))
}

#grid(
  columns: (1fr, auto), align: bottom, gutter: 1em,
  stack(spacing: .8em, small[LAB FEEDBACK], text(20pt, strong(report.name)), text(muted, report.byline)),
  text(24pt, strong(report.score)),
)
#line(length: 100%, stroke: 1.2pt + ink)
#text(12pt, report.summary)

#if report.changed != "" { aside(accent, report.changed) }
#if report.problems != () { aside(warn, list(..report.problems)) }
#if report.advice != () [== What to hand in]
#list(..report.advice)
#for section in report.sections {
  if report.sections.len() > 1 {
    block(width: 100%, sticky: section.findings != (), stroke: (top: .4pt + rule), inset: (top: 6pt), spacing: 7pt)[
      #section.title #h(1fr) #section.score
    ]
  }
  for found in section.findings { finding(section, found) }
  for comment in section.comments { aside(accent)[#small[FROM YOUR INSTRUCTOR] \ #prose(section, comment)] }
}
#for section in report.sections { experiment(section) }
#if report.unused != () [
  == Not used in the marking
  #small(report.unused.join("; "))
]
