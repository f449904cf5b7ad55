
// What the pages' controls are made with.
const byId = id => document.getElementById(id);

function make(tag, text, onClick) {
  const element = document.createElement(tag);
  element.textContent = text;
  element.onclick = onClick;
  return element;
}

/** A control that is made anew at each drawing, with a key by which the focus finds it again. */
function keyed(element, key) {
  element.dataset.key = key;
  return element;
}

/** Replaces what a container holds. If a control there had the focus, its successor gets it, or else the fallback. */
function refill(container, children, fallback = () => null) {
  const key = container.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  container.replaceChildren(...children);
  if (key === undefined) return;
  const successor = [...container.querySelectorAll('[data-key]')].find(element => element.dataset.key === key && !element.disabled);
  (successor ?? fallback(key))?.focus({ preventScroll: true });
}
