// Where each button and field lies, and each part of a notice: its name, and its left, top, right and bottom.
() => {
  const found = { controls: [], notice: [] };
  for (const node of document.querySelectorAll("flt-semantics-host flt-semantics")) {
    const field = node.querySelector(":scope > input, :scope > textarea");
    const name = ((field ?? node).getAttribute("aria-label") ?? node.textContent).trim();
    const tappable = field || ["button", "checkbox", "switch", "radio", "link"].includes(node.getAttribute("role"));
    let { left, top, right, bottom } = node.getBoundingClientRect();
    for (let around = node.parentElement; around; around = around.parentElement) {
      if (around.style.overflowY !== "scroll" && around.style.overflowY !== "hidden") continue;
      const view = around.getBoundingClientRect();
      [top, bottom] = [Math.max(top, view.top), Math.min(bottom, view.bottom)];
    }
    if (bottom <= top) continue; // scrolled out of sight
    const box = [name, ...[left, top, right, bottom].map(Math.round)];
    const isLeaf = tappable || !node.querySelector("flt-semantics");
    if (isLeaf && /^(A notice\.|Undo$|Close this message)/.test(name)) found.notice.push(box);
    else if (tappable) found.controls.push(box);
  }
  return found;
}
