// htmx fetches the page again every few seconds. This script keeps that from disturbing the user.

const lost = document.getElementById("lost");

document.addEventListener("htmx:beforeRequest", (event) => {
  if (document.hidden) event.preventDefault();
});

document.addEventListener("htmx:afterRequest", (event) => {
  lost.hidden = event.detail.xhr.status !== 0;
});

// A swap would wipe what is being typed or selected, and make a screen reader repeat a banner.
document.addEventListener("htmx:oobBeforeSwap", (event) => {
  const { target, fragment } = event.detail;
  const selection = document.getSelection();
  const selecting = !selection.isCollapsed && target.contains(selection.anchorNode);
  const typing = target.querySelector("input:focus, select:focus, :is(a, button):active") !== null;
  if (selecting || typing || target.innerHTML === fragment.firstElementChild.innerHTML) {
    event.detail.shouldSwap = false;
  }
});

document.querySelector("[aria-invalid='true']")?.focus();
