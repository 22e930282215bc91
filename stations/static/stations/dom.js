/** Make an element. Strings become text nodes, so users' text is never read as markup. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value)
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value)
  }
  node.append(...children)
  return node
}

/** POST JSON or a form. The token is read each time, as signing in again in another tab changes it. */
export async function post(url, body) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? ""
  const isForm = body instanceof FormData
  const response = await fetch(url, {
    method: "POST",
    headers: { "X-CSRFToken": token, Accept: "application/json", ...(isForm ? {} : { "Content-Type": "application/json" }) },
    body: isForm ? body : JSON.stringify(body),
    redirect: "error",
    signal: AbortSignal.timeout(60000),
  })
  return { status: response.status, data: await response.json() }
}

/** Put a fixed box under a node, or over it when the window has no room below. */
export function placeBeside(box, node) {
  const { left, top, bottom } = node.getBoundingClientRect()
  box.style.left = "0"
  box.style.left = `${Math.max(0, Math.min(left, document.documentElement.clientWidth - box.offsetWidth - 8))}px`
  box.style.top = `${bottom + box.offsetHeight > innerHeight ? Math.max(0, top - box.offsetHeight) : bottom}px`
}
