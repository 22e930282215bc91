// What comes into the text from outside: pasted or dropped markup, and pictures.

import { post } from "../stations/dom.js"

const OFFLINE = { status: 0, data: { message: "Нет связи с сервером." } }

/** Word's lists are paragraphs that only the server can read, so without it they keep their markers as text. */
const unstyled = (html) =>
  html
    .replace(/<!--[^]*?-->|<(style|script|title)\b[^]*?<\/\1>|<(?:link|img)\b[^>]*>/gi, "")
    .replace(/<[a-z][^>]*>/gi, (tag) => tag.replace(/\sstyle\s*=\s*("[^"]*"|'[^']*'|[^\s>]*)/gi, ""))

export class Incoming {
  constructor(editor, { picturesUrl, cleanUrl }, warn) {
    Object.assign(this, { editor, picturesUrl, cleanUrl, warn })
  }

  /** Take a paste or a drop before ProseMirror parses it, since the page's policy forbids its styles. */
  receive(event, transfer) {
    const [html, text] = [transfer.getData("text/html"), transfer.getData("text/plain")]
    const files = [...transfer.files]
    if (html.includes("data-pm-slice")) return false
    // Word and Excel add a picture of the copied text, and a copied picture brings markup without text.
    const isMarkup = html && (text.trim() || !files.length)
    if (!isMarkup && !files.length) return false
    event.preventDefault()
    const place = event.type === "drop" && this.editor.view.posAtCoords({ left: event.clientX, top: event.clientY })
    if (place) this.editor.commands.focus(place.pos)
    if (isMarkup) this.markup(html, text)
    else this.pictures(files)
    return true
  }

  async markup(html, text) {
    const { status, data } = await post(this.cleanUrl, { html }).catch(() => OFFLINE)
    if (status === 400 || status === 413) return this.warn(`Текст не вставлен. ${data.message}`)
    if (status !== 200) {
      this.editor.view.pasteHTML(unstyled(html))
      return this.warn(`${data.message} Текст вставлен, но списки из Word остались обычными абзацами.`)
    }
    const phrase = data.html.match(/^<p>((?:(?!<p>).)*)<\/p>$/s)
    // A phrase joins the sentence around it with the spaces that it was copied with.
    if (phrase) this.paste(`<p data-pm-slice="1 1 []">${text.match(/^ ?/)}${phrase[1]}${text.endsWith(" ") ? " " : ""}</p>`)
    else if (data.html) this.paste(data.html.replace(/^<\w+/, '$& data-pm-slice="0 0 []"'))
    this.warn(...new Set(data.warnings))
  }

  paste(html) {
    this.editor.view.focus()
    this.editor.view.pasteHTML(html)
  }

  async pictures(files) {
    const refusals = []
    for (const file of files) {
      this.warn(`Загружается «${file.name}»…`)
      const form = new FormData()
      form.append("file", file)
      const { status, data } = await post(this.picturesUrl, form).catch(() => OFFLINE)
      if (status === 200) this.place(data.src)
      else refusals.push(`Рисунок «${file.name}» не загружен. ${data.message}`)
    }
    this.warn(...refusals)
  }

  /** After the block that has the cursor, or in place of an empty paragraph; the cursor goes to the caption. */
  place(src) {
    const { $to } = this.editor.state.selection
    const isBlank = $to.depth === 1 && $to.parent.type.name === "paragraph" && !$to.parent.childCount
    const [from, to] = [isBlank ? $to.before(1) : $to.after(1), $to.after(1)]
    this.editor.chain().insertContentAt({ from, to }, { type: "picture", attrs: { src } }).focus(from + 1).run()
    const shown = this.editor.view.nodeDOM(from)
    shown.querySelector("img").addEventListener("load", () => shown.scrollIntoView({ block: "nearest" }))
  }
}
