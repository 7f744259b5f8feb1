// For each page that holds an offer that isn't sent yet.

const form = document.querySelector("#offer-form");
let isSubmitting = false;

form.addEventListener("submit", ({ submitter }) => {
  isSubmitting = true;
  // This page answered a POST, which Back would offer to send again. Replaced, its entry in the history opens
  // the form: with the typing, or after sending with what is in force. The grid keeps its own entry.
  if (!form.querySelector("#grid")) {
    const typing = { owner: form.dataset.owner, workbook: form.elements.workbook.value };
    history.replaceState(submitter?.value === "send" ? null : typing, "", location.href);
  }
  // Signing in again in another tab replaces the token that this page was given.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token) form.elements.csrfmiddlewaretoken.value = token[1];
});

addEventListener("beforeunload", (event) => {
  if ("unsent" in form.dataset && !isSubmitting) event.preventDefault();
  isSubmitting = false;
});
