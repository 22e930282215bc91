// What a subsection's text may hold. It mirrors techmap/document/richtext.py, which has the last word.

import * as tiptap from "../django_prose_editor/editor.js"

const GAP = "[нет данных"

/** A value from the station's facts. It is one piece, and stays live in the stored text. */
const Fact = tiptap.Node.create({
  name: "fact",
  group: "inline",
  inline: true,
  atom: true,
  marks: "",
  addAttributes: () => ({ name: { rendered: false }, value: { rendered: false } }),
  parseHTML: () => [{ tag: "span[data-fact]", getAttrs: (dom) => ({ name: dom.dataset.fact, value: dom.textContent }) }],
  renderHTML: ({ node: { attrs } }) => [
    "span",
    { "data-fact": attrs.name, class: attrs.value.startsWith(GAP) ? "fact gap" : "fact", title: "Из данных станции" },
    attrs.value,
  ],
  renderText: ({ node }) => node.attrs.value,
})

/** An uploaded picture; the node's own text is its caption. */
const Picture = tiptap.Node.create({
  name: "picture",
  group: "block",
  content: "text*",
  marks: "",
  isolating: true,
  addAttributes: () => ({ src: { rendered: false } }),
  parseHTML: () => [
    {
      tag: "figure",
      contentElement: (dom) => dom.querySelector("figcaption") ?? document.createElement("figcaption"),
      getAttrs: (dom) => {
        const src = dom.querySelector("img")?.getAttribute("src")
        return src?.startsWith("/pictures/") ? { src } : false
      },
    },
  ],
  renderHTML: ({ node }) => ["figure", ["img", { src: node.attrs.src, alt: "Рисунок" }], ["figcaption", 0]],
  addKeyboardShortcuts() {
    const inCaption = (action) => () => {
      const { $from, empty } = this.editor.state.selection
      return $from.parent.type === this.type && action($from, empty)
    }
    return {
      Enter: inCaption(($from) => this.editor.commands.insertContentAt($from.after(), { type: "paragraph" })),
      Backspace: inCaption(($from, empty) => empty && !$from.parentOffset && this.editor.commands.setNodeSelection($from.before())),
    }
  },
})

/** The stock table carries style attributes, which the page's policy forbids. */
const Table = tiptap.Table.extend({
  addNodeView: () => null,
  renderHTML: () => ["table", ["tbody", 0]],
}).configure({ View: null })

/** Cells keep their spans and alignment; widths are for the printed form to choose. */
const plain = (cell) =>
  cell.extend({
    addAttributes: () => ({
      colspan: { default: 1 },
      rowspan: { default: 1 },
      colwidth: { default: null, rendered: false, parseHTML: () => null },
      "data-align": { default: null },
    }),
  })

const Lead = tiptap.Heading.configure({ levels: [4] }).extend({
  parseHTML: () => [1, 2, 3, 4, 5, 6].map((level) => ({ tag: `h${level}`, attrs: { level: 4 } })),
})

const NumberedList = tiptap.OrderedList.extend({
  addAttributes: () => ({}),
  addNodeView: () => null,
  renderHTML: () => ["ol", 0],
})

export const extensions = [
  ...["Document", "Paragraph", "Text", "HardBreak", "Bold", "Italic", "Underline", "Subscript", "Superscript"],
  ...["BulletList", "ListItem", "TableRow", "UndoRedo", "Gapcursor", "Dropcursor", "TrailingNode"],
]
  .map((name) => tiptap[name])
  .concat(NumberedList, Lead, Table, plain(tiptap.TableCell), plain(tiptap.TableHeader), Fact, Picture)

export const { Editor } = tiptap
