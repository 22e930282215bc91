// The text editor of one subsection.

import { Autosave } from "../stations/autosave.js"
import { element } from "../stations/dom.js"
import { Incoming } from "./incoming.js"
import { markUnsent } from "./outline.js"
import { showPresence } from "./presence.js"
import { Editor, extensions } from "./schema.js"
import { compared, merged, same } from "./versions.js"

const ARGUMENTS = {
  toggleHeading: { level: 4 },
  insertTable: { rows: 3, cols: 3, withHeaderRow: true },
  sinkListItem: "listItem",
  liftListItem: "listItem",
}
const UNDER_TOOLBAR = { top: 90, bottom: 20, left: 0, right: 0 }

const config = JSON.parse(document.getElementById("editor-config").textContent)
const find = (name) => document.querySelector(`[data-${name}]`)
const toolbar = find("toolbar")
let base = { version: config.version, html: config.html } // the server's text that the edits began from
let wording = config.wording // marks the standard wording in the editor; empty for the server's latest

function warn(...messages) {
  find("warnings").replaceChildren(...messages.map((text) => element("p", { class: "notice warning" }, text)))
}

const editor = new Editor({
  element: find("text"),
  extensions,
  content: config.html,
  injectCSS: false,
  editorProps: {
    attributes: { class: "doc", role: "textbox", "aria-multiline": "true", "aria-label": config.label, lang: "ru" },
    scrollMargin: UNDER_TOOLBAR,
    scrollThreshold: UNDER_TOOLBAR,
    handleDOMEvents: {
      paste: (view, event) => !view.input.shiftKey && incoming.receive(event, event.clipboardData),
      drop: (view, event) => !view.dragging && incoming.receive(event, event.dataTransfer),
    },
    handleClickOn: (view, position, node, start, { target }) =>
      node.type.name === "picture" && target.matches("img") && editor.commands.setNodeSelection(start),
  },
  onUpdate: ({ transaction }) => transaction.docChanged && autosave.changed(),
  onTransaction: ({ editor }) => showToolbar(editor),
})
const incoming = new Incoming(editor, config, warn)

function showToolbar(editor) {
  const each = (selector, action) => toolbar.querySelectorAll(selector).forEach(action)
  const inPicture = editor.isActive("picture")
  each("[data-active]", (button) => {
    button.setAttribute("aria-pressed", editor.isActive(button.dataset.active))
    button.disabled = inPicture
  })
  each("[data-fields] button", (button) => (button.disabled = inPicture))
  each("[data-within]", (button) => (button.disabled = !editor.isActive(button.dataset.within)))
  each("[data-command=undo], [data-command=redo]", (button) => (button.disabled = !editor.can()[button.dataset.command]()))
}

/** The outline's states, the gaps and the numbers of tables all depend on the text. */
async function refreshDependants(version) {
  const page = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html")
  if (version !== base.version) return
  for (const node of document.querySelectorAll("[data-follows-text]")) {
    const fresh = page.getElementById(node.id)
    if (fresh && fresh.innerHTML !== node.innerHTML) node.replaceChildren(...fresh.childNodes)
  }
  markUnsent()
}

const autosave = new Autosave(
  {
    content: () => ({ html: editor.getHTML(), wording }),
    load(content) {
      wording = content.wording ?? ""
      editor.commands.setContent(content.html, { emitUpdate: false })
    },
    render: (content, other) => compared(content.html, other.html),
    same: (a, b) => same(a.html, b.html),
    merge(theirs, version) {
      const html = version === base.version && merged(base.html, editor.getHTML(), theirs.html)
      return html ? { html } : null
    },
    saved({ version, html, warnings }) {
      base = { version, html }
      if (warnings?.length) warn(...warnings)
      find("version")?.setAttribute("value", version)
      refreshDependants(version).catch(() => {})
    },
    refused({ code }) {
      if (code === "not_found") warn("Этот подраздел удален. Скопируйте свой текст, прежде чем закрыть страницу.")
    },
  },
  { version: config.version, delay: 2000 },
)

/** Focus returns at once, so that the next key pressed goes to the text and not to the button. */
function inText() {
  editor.view.focus()
  return editor.chain().scrollIntoView()
}

toolbar.addEventListener("click", ({ target }) => {
  const { command, align } = target.closest("button")?.dataset ?? {}
  if (command) inText()[command](ARGUMENTS[command]).run()
  if (align !== undefined) inText().setCellAttribute("data-align", align || null).run()
})
find("picture").addEventListener("change", ({ target }) => {
  incoming.pictures([...target.files])
  target.value = ""
})
find("fields").append(
  ...config.fields.map(({ name, description, value }) =>
    element(
      "button",
      { type: "button", onclick: () => inText().insertContent({ type: "fact", attrs: { name, value } }).run() },
      description,
      element("small", { class: "muted" }, value),
    ),
  ),
)

showToolbar(editor)
if (autosave.recover()) warn("Восстановлены правки, которые в прошлый раз не удалось отправить на сервер.")
showPresence(find("presence"), config.presenceUrl)
