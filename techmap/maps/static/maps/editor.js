// The text editor of one subsection.

import { Autosave } from "../stations/autosave.js"
import { element, post } from "../stations/dom.js"
import { Editor, extensions, generateHTML, generateJSON } from "./schema.js"

const PRESENCE_MS = 10000
const config = JSON.parse(document.getElementById("editor-config").textContent)
const find = (name) => document.querySelector(`[data-${name}]`)

function warn(...messages) {
  find("warnings").replaceChildren(...messages.map((text) => element("p", { class: "notice warning" }, text)))
}

/** Any HTML as the editor would show it, with nothing in it that can run. */
function shown(html) {
  const node = element("div", { class: "doc" })
  node.innerHTML = generateHTML(generateJSON(html, extensions), extensions)
  return node
}

/** Equal for two texts that the server would store alike. */
function essence(html) {
  const node = shown(html)
  for (const fact of node.querySelectorAll("[data-fact]")) fact.replaceWith(`{${fact.dataset.fact}}`)
  return node.innerHTML.replace(/\s|&nbsp;/g, "").replaceAll("<p></p>", "")
}

async function insertPicture(file) {
  const form = new FormData()
  form.append("file", file)
  const { status, data } = await post(config.picturesUrl, form).catch(() => ({ data: {} }))
  if (status !== 200) return warn(data.message ?? "Рисунок не загружен: нет связи с сервером.")
  const picture = { type: "picture", attrs: { src: data.src }, content: [{ type: "text", text: "Название рисунка" }] }
  editor.chain().focus().insertContentAt(editor.state.selection.$to.after(1), picture).run()
}

/** Word writes its lists as styled paragraphs. The server knows how to read them; without it the text still arrives. */
async function insertFromOffice(html) {
  const { status, data } = await post(config.cleanUrl, { html }).catch(() => ({ data: {} }))
  editor.chain().focus().insertContent(status === 200 ? data.html : html.replace(/\sstyle=("[^"]*"|'[^']*')/g, "")).run()
  warn(...(data.warnings ?? []))
}

function receive(transfer) {
  const html = transfer.getData("text/html")
  const pictures = [...transfer.files].filter((file) => file.type.startsWith("image/"))
  if (html && !html.includes("data-pm-slice") && transfer.getData("text/plain").trim()) insertFromOffice(html)
  else if (pictures.length) pictures.forEach(insertPicture)
  else return false
  return true
}

const editor = new Editor({
  element: find("text"),
  extensions,
  content: config.html,
  injectCSS: false,
  editorProps: {
    attributes: { class: "doc", role: "textbox", "aria-multiline": "true", "aria-label": config.label, lang: "ru" },
    handleDOMEvents: {
      // Before ProseMirror parses the markup, whose style attributes the page's policy forbids.
      paste: (view, event) => !view.input.shiftKey && receive(event.clipboardData) && !event.preventDefault(),
    },
    handleDrop: (view, event, slice, moved) => !moved && event.dataTransfer.files.length > 0 && receive(event.dataTransfer),
  },
  onUpdate: ({ transaction }) => transaction.docChanged && autosave.changed(),
  onTransaction: ({ editor }) => showToolbar(editor),
})

function showToolbar(editor) {
  for (const button of document.querySelectorAll("[data-active]")) {
    button.setAttribute("aria-pressed", editor.isActive(button.dataset.active))
  }
  for (const button of document.querySelectorAll("[data-in-table]")) button.disabled = !editor.isActive("table")
}

async function refreshDependants() {
  const page = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html")
  for (const node of document.querySelectorAll("[data-follows-text]")) {
    node.replaceChildren(...(page.getElementById(node.id) ?? node).childNodes)
  }
}

const autosave = new Autosave(
  {
    content: () => ({ html: editor.getHTML() }),
    load: ({ html }) => editor.commands.setContent(html, { emitUpdate: false }),
    render: ({ html }) => shown(html),
    same: (a, b) => essence(a.html) === essence(b.html),
    saved(reply) {
      if (reply.warnings?.length) warn(...reply.warnings)
      find("version").value = reply.version
      find("reset")?.removeAttribute("hidden")
      refreshDependants().catch(() => {})
    },
  },
  { version: config.version, delay: 2000 },
)

const ARGUMENTS = { toggleHeading: { level: 4 }, insertTable: { rows: 3, cols: 3, withHeaderRow: true } }
find("toolbar").addEventListener("click", ({ target }) => {
  const command = target.closest("[data-command]")?.dataset.command
  if (command) editor.chain().focus()[command](ARGUMENTS[command]).run()
})
find("picture").addEventListener("change", ({ target }) => {
  for (const file of target.files) insertPicture(file)
  target.value = ""
})
find("fields").append(
  ...config.fields.map(({ name, description, value }) =>
    element(
      "button",
      { type: "button", onclick: () => editor.chain().focus().insertContent({ type: "fact", attrs: { name, value } }).run() },
      description,
      element("small", { class: "muted" }, value),
    ),
  ),
)

async function announce() {
  const { data } = await post(config.presenceUrl, {}).catch(() => ({ data: {} }))
  const others = data.others ?? []
  find("presence").hidden = !others.length
  find("presence").textContent = `Этот подраздел сейчас открыт также у: ${others.join(", ")}.`
}

showToolbar(editor)
autosave.recover()
announce()
setInterval(announce, PRESENCE_MS)
