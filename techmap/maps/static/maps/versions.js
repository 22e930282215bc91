// Two versions of a text: whether they are the same, where they differ, and how they combine.

import { createDocument, getHTMLFromFragment, getSchema } from "../django_prose_editor/editor.js"
import { element } from "../stations/dom.js"
import { extensions } from "./schema.js"

const schema = getSchema(extensions)

/** The paragraphs, lists, tables and pictures of any HTML as the editor would show them, with nothing that can run. */
function blocksOf(html) {
  const holder = element("div")
  holder.innerHTML = getHTMLFromFragment(createDocument(html, schema).content, schema)
  return [...holder.children].filter((block) => essence(block))
}

/** Equal for two blocks that the server would store alike, and empty for one that it would drop. */
function essence(block) {
  const copy = block.cloneNode(true)
  for (const fact of copy.querySelectorAll("[data-fact]")) fact.replaceWith(`{${fact.dataset.fact}}`)
  return copy.outerHTML
    .replace(/(<(?:p|h4)>)(?:\s|&nbsp;|<br>)+/g, "$1")
    .replace(/(?:\s|&nbsp;|<br>)+(<\/(?:p|h4)>)/g, "$1")
    .replace(/<p><\/p>|<h4><\/h4>/g, "")
}

export const same = (a, b) => blocksOf(a).map(essence).join("") === blocksOf(b).map(essence).join("")

/** `html`, with the blocks that `other` lacks marked. */
export function compared(html, other) {
  const [blocks, known] = [blocksOf(html), new Set(blocksOf(other).map(essence))]
  for (const block of blocks) block.classList.toggle("differs", !known.has(essence(block)))
  return element("div", { class: "doc" }, ...blocks)
}

/** An edit as one range of the base's blocks, and what stands in its place. */
function editOf(base, html) {
  const blocks = blocksOf(html)
  const [before, after] = [base.map(essence), blocks.map(essence)]
  const most = Math.min(before.length, after.length)
  let [head, tail] = [0, 0]
  while (head < most && before[head] === after[head]) head += 1
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail += 1
  return { from: head, to: base.length - tail, blocks: blocks.slice(head, blocks.length - tail) }
}

/** The text with both edits, or null when they touch the same blocks. */
export function merged(baseHtml, mine, theirs) {
  const base = blocksOf(baseHtml)
  const [first, second] = [editOf(base, theirs), editOf(base, mine)].sort((a, b) => a.from - b.from || a.to - b.to)
  if (first.to > second.from) return null
  return [base.slice(0, first.from), first.blocks, base.slice(first.to, second.from), second.blocks, base.slice(second.to)]
    .flat()
    .map((block) => block.outerHTML)
    .join("")
}
