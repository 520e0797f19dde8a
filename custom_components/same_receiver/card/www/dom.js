// Describes elements, and updates the page to match. A string only ever becomes text, never
// markup, so nothing that comes over the air can inject HTML.

const SVG = "http://www.w3.org/2000/svg";

/** Describes an element: h("p.note", { id: "a", onclick }, "text", child, [children]). */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const names = [...classes, attributes?.class].filter(Boolean).join(" ");
  return { tag, attributes: { ...attributes, class: names || null }, children: children.flat() };
}

/**
 * Updates a parent's children in place, which keeps the focus, typed text and a
 * screen reader's position. A falsy child becomes empty text, so that its siblings keep their
 * positions. An element is replaced only if its tag or its `key` attribute has changed.
 */
export function patch(parent, children) {
  children.forEach((child, index) => {
    const wanted = child?.tag ? child : { tag: "#text", text: child || "" };
    let node = parent.childNodes[index];
    if (node?.shown.tag !== wanted.tag || node.shown.attributes?.key !== wanted.attributes?.key) {
      const old = node;
      node = create(parent, wanted.tag);
      if (old) old.replaceWith(node);
      else parent.append(node);
    }
    update(node, wanted);
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

function create(parent, tag) {
  if (tag === "#text") return document.createTextNode("");
  if (tag === "svg" || parent.namespaceURI === SVG) return document.createElementNS(SVG, tag);
  return document.createElement(tag);
}

function update(node, wanted) {
  const old = node.shown ?? {};
  // Each node remembers its description, for the next update to compare with.
  node.shown = wanted;
  if (wanted.tag === "#text") {
    if (old.text !== wanted.text) node.data = wanted.text;
    return;
  }
  for (const name of Object.keys({ ...old.attributes, ...wanted.attributes })) {
    const value = wanted.attributes[name];
    if (name === "key" || value === old.attributes?.[name]) continue;
    if (name.startsWith("on")) node[name] = value;
    else if (value == null || value === false) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
  patch(node, wanted.children);
}
