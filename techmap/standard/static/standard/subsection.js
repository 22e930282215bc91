// A subsection's form: the reference beside it, the preview under it, and a warning before typed text is left.

import { post } from "../stations/dom.js"

const PAUSE_MS = 700
const form = document.getElementById("subsection")
const { text, applies, absent } = form.elements
const [shown, mistake, station] = ["shown", "mistake", "station"].map((id) => document.getElementById(id))
let target = text
let unsaved = "unsaved" in form.dataset
let timer = null
let asked = 0

async function refresh() {
  const body = new FormData(form)
  body.set("station", station.value)
  const turn = ++asked
  const { status, data } = await post(form.dataset.tryOut, body).catch(() => ({ data: { message: "Нет связи с сервером." } }))
  if (turn !== asked) return
  mistake.hidden = status === 200
  shown.classList.toggle("outdated", status !== 200)
  if (status === 200) shown.innerHTML = data.html
  else mistake.textContent = data.message
}

function markUnsaved() {
  unsaved = true
  document.querySelector("[data-unsaved-mark]").hidden = false
}

/** Typed rather than assigned, so that Ctrl+Z takes it back. */
function type(field, before, after = "") {
  const selected = after ? field.value.slice(field.selectionStart, field.selectionEnd) : ""
  field.focus()
  document.execCommand("insertText", false, before + selected + after)
  const caret = field.selectionStart - after.length
  field.setSelectionRange(caret, caret)
}

form.addEventListener("focusin", (event) => {
  if ([text, applies, absent].includes(event.target)) target = event.target
})
form.addEventListener("input", () => {
  markUnsaved()
  clearTimeout(timer)
  timer = setTimeout(refresh, PAUSE_MS)
})
form.addEventListener("submit", () => (unsaved = false))
station.addEventListener("change", refresh)
addEventListener("beforeunload", (event) => unsaved && event.preventDefault())
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.code === "KeyS") {
    event.preventDefault()
    form.requestSubmit()
  }
})

const reference = document.querySelector(".reference")
reference.addEventListener("click", (event) => {
  const { placeholder, condition } = event.target.closest("button")?.dataset ?? {}
  if (placeholder) type(target === applies ? text : target, `{${placeholder}}`)
  else if (condition && target === applies) type(applies, condition)
  else if (condition) type(target, `{если ${condition}}`, "{конец}")
})
reference.querySelector("input").addEventListener("input", (event) => {
  const plain = (words) => words.toLowerCase().replaceAll("_", " ").replaceAll("ё", "е")
  const sought = plain(event.target.value).split(/\s+/)
  for (const list of reference.querySelectorAll(".scroll")) {
    const buttons = [...list.querySelectorAll("button")]
    for (const button of buttons) button.hidden = !sought.every((word) => plain(button.textContent).includes(word))
    for (const hint of list.querySelectorAll(".hint")) hint.hidden = sought.some(Boolean)
    list.previousElementSibling.querySelector("span").textContent = buttons.filter((each) => !each.hidden).length
    list.scrollTop = 0
  }
})

if (unsaved) markUnsaved()
form.querySelector("[aria-invalid]")?.focus()
