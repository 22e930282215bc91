// Choosing names for a cell that may hold several, or other words beside them. The cell stays plain text.

import { element, placeBeside } from "./dom.js"

const STEPS = { ArrowUp: -1, ArrowDown: 1 }
const MAX_RANGE = 50
const folded = (text) => text.trim().toLowerCase()

/** The items of a list such as «I, 3–5 и 7». A name may itself have a dash or a comma. */
function itemsOf(text, names) {
  const known = (item) => names.some((name) => folded(name) === folded(item))
  if (known(text)) return [text.trim()]
  return text.split(/[,;](?![^(]*\))| и /).flatMap((item) => {
    const [, from, to] = (!known(item) && item.trim().match(/^(\d+) ?[-–] ?(\d+)$/)) || []
    const span = to - from
    if (span > 0 && span <= MAX_RANGE) return Array.from({ length: span + 1 }, (_, n) => `${Number(from) + n}`)
    return item.trim() || []
  })
}

function write(cell, text) {
  cell.value = text
  cell.dispatchEvent(new Event("input", { bubbles: true }))
}

function checkbox(cell, name, names) {
  const isIt = (item) => folded(item) === folded(name)
  const onchange = ({ target }) => {
    const others = itemsOf(cell.value, names).filter((item) => !isIt(item))
    write(cell, [...others, ...(target.checked ? [name] : [])].join(", "))
  }
  const checked = itemsOf(cell.value, names).some(isIt)
  return element("label", {}, element("input", { type: "checkbox", checked, onchange }), name)
}

/** Puts the name at the cursor. After «к пути» a track is only its number. */
function inserter(cell, name, close) {
  const onclick = () => {
    const [before, after] = [cell.value.slice(0, cell.selectionStart).trimEnd(), cell.value.slice(cell.selectionEnd)]
    let words = /(^|\s)пут[а-я]+$/i.test(before) ? name.replace(/^путь /, "") : name
    if (!before) words = words[0].toUpperCase() + words.slice(1)
    write(cell, [before, words, after.trim()].filter(Boolean).join(" "))
    close()
  }
  return element("button", { type: "button", onclick }, name)
}

/** Arrows move, Space ticks, and Enter, Escape or Tab return to the cell. */
export function openPicker(cell, { names, isList }) {
  let isOpen = true
  const close = (refocus = true) => {
    if (!isOpen) return
    isOpen = false
    if (refocus) cell.focus()
    box.remove()
    cell.dispatchEvent(new Event("change", { bubbles: true }))
  }
  const onkeydown = (event) => {
    const options = [...box.querySelectorAll("input, button")]
    if (event.key in STEPS) options.at((options.indexOf(event.target) + STEPS[event.key]) % options.length).focus()
    else if (["Escape", "Tab"].includes(event.key) || (isList && event.key === "Enter")) close()
    else return
    event.preventDefault()
  }
  const onfocusout = ({ relatedTarget }) => box.contains(relatedTarget) || close(false)
  const box = element(
    "div",
    { class: "picker", role: "dialog", "aria-label": cell.getAttribute("aria-label"), tabindex: -1, onkeydown, onfocusout },
    ...names.map((name) => (isList ? checkbox(cell, name, names) : inserter(cell, name, close))),
  )
  document.body.append(box)
  placeBeside(box, cell)
  box.querySelector("input, button").focus({ preventScroll: true })
}
