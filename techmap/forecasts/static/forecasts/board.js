// The dispatcher's corrections. A drag and the keyboard both fill in the form of ways, which shows what it would do.
// After a form is sent, the page's parts are replaced with the server's, and the viewer keeps its zoom.

import { Path } from "./paths.js"

const board = document.querySelector("[data-board]")
const way = document.getElementById("way")
const status = board.querySelector("[data-status]")
const field = (name) => way.elements[name]
const all = (selector) => [...document.querySelectorAll(selector)]
const isBusy = () => board.ariaBusy === "true"

let path = null // of the chosen train, if it can be moved
let drag = null
let resting = status.textContent

function say(text, failed = false) {
  status.textContent = text
  status.classList.toggle("failed", failed)
}

function choose(number) {
  field("train").value = number
  if (field("train").selectedIndex < 0) field("train").value = ""
  for (const each of all("[data-timetable]")) each.hidden = each.dataset.timetable !== number
  for (const each of all("[data-train]")) each.classList.toggle("board-chosen", each.dataset.train === number)
  const movable = document.querySelector("[data-timetable]:not([hidden], [data-still])")
  const group = document.querySelector(".board-chosen")
  path = movable && group ? new Path(group) : null
  field("apply").disabled = !movable
  field("by_min").value = ""
  preview()
}

function preview() {
  const kind = field("kind").value
  const by = Math.trunc(field("by_min").value)
  for (const each of all("[data-ways]")) each.hidden = !each.dataset.ways.split(" ").includes(kind)
  document.querySelector(".board-ghost")?.remove()
  const place = { section: Number(field("section").value), station: Number(field("station").value) }
  const change = by && path?.changed({ kind, by, ...place, backward: field("backward").checked }, board.dataset)
  if (!change) return say(resting)
  const ghost = path.outline(change.times)
  ghost.classList.add("board-ghost")
  path.group.parentNode.append(ghost)
  say(`Поезд ${field("train").value}: на ${Math.abs(by)} мин ${by < 0 ? "раньше" : "позже"}, ${change.words}`)
}

function drop() {
  drag = null
  field("by_min").value = ""
  preview()
}

function show(html, number) {
  const page = new DOMParser().parseFromString(html, "text/html")
  const { id, dataset } = document.activeElement
  for (const part of all("[data-part]")) {
    part.replaceChildren(...page.querySelector(`[data-part=${part.dataset.part}]`).childNodes)
  }
  resting = page.querySelector("[data-status]").textContent
  document.dispatchEvent(new Event("graph:drawn"))
  choose(number)
  const focused = dataset.train ? document.querySelector(".board-chosen") : document.getElementById(id)
  focused?.focus({ preventScroll: true })
}

// The refusal's words, or nothing when the change was made.
async function send(form, submitter) {
  const body = new FormData(form, submitter)
  const headers = { Accept: "application/json" }
  body.set("revision", document.getElementById("revision").value)
  const answer = await fetch(form.action, { method: "POST", body, headers })
  if (answer.ok) return show(await answer.text(), body.get("number")?.trim() ?? field("train").value)
  const { code, message } = await answer.json()
  if (code === "stale") show(await (await fetch(location.pathname, { headers })).text(), field("train").value)
  return message
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event
  if (event.defaultPrevented || !form.matches("[data-live]") || submitter?.formMethod === "dialog") return
  event.preventDefault()
  if (isBusy()) return
  board.ariaBusy = "true"
  const refusal = await send(form, submitter).catch(() => "Нет ответа от сервера. Проверьте связь и повторите действие.")
  board.ariaBusy = "false"
  const dialog = form.closest("dialog")
  if (dialog) {
    dialog.querySelector("[data-refusal]").textContent = refusal ?? ""
    if (!refusal) dialog.close()
  } else if (refusal) {
    document.querySelector(".board-ghost")?.remove()
    say(refusal, true)
  }
})

document.addEventListener("click", ({ target }) => {
  if (target.dataset.open) document.getElementById(target.dataset.open).showModal()
})

board.addEventListener("input", ({ target }) => {
  if (target === field("train")) choose(target.value)
  else if (target.form === way) preview()
})

// These two are heard before the viewer, which leaves a prevented event alone.
board.addEventListener(
  "pointerdown",
  (event) => {
    const group = event.target.closest("[data-train]")
    if (!group || event.button !== 0 || isBusy()) return
    choose(group.dataset.train)
    if (!path) return
    event.preventDefault()
    group.focus({ preventScroll: true, focusVisible: false })
    group.setPointerCapture(event.pointerId)
    for (const [name, index] of Object.entries(path.placeAt(event))) field(name).value = index ?? ""
    drag = event
  },
  true,
)

board.addEventListener(
  "keydown",
  (event) => {
    const group = event.target.closest("[data-train]")
    const step = event.shiftKey && { ArrowLeft: -1, ArrowRight: 1 }[event.key]
    if (event.key === "Escape") return drop()
    if (!group || isBusy() || !(step || event.key === "Enter")) return
    event.preventDefault()
    if (group.dataset.train !== field("train").value) choose(group.dataset.train)
    if (!path) return
    if (step) {
      field("by_min").value = Number(field("by_min").value) + step
      preview()
    } else if (Number(field("by_min").value)) way.requestSubmit()
  },
  true,
)

board.addEventListener("pointermove", (event) => {
  if (event.pointerId !== drag?.pointerId) return
  const pixels = event.clientX - drag.clientX
  if (Math.abs(pixels) < 4 && !field("by_min").value) return // still a click
  field("by_min").value = path.minutesIn(pixels)
  preview()
})

board.addEventListener("pointerup", (event) => {
  if (event.pointerId !== drag?.pointerId) return
  drag = null
  if (Number(field("by_min").value)) way.requestSubmit()
  else drop()
})

board.addEventListener("pointercancel", () => drag && drop())

choose(field("train").value)
