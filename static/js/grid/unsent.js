// For each page that holds an offer that isn't sent yet.

const form = document.querySelector("#offer-form");
let isSubmitting = false;

form.addEventListener("submit", () => {
  isSubmitting = true;
  // Signing in again in another tab replaces the token that this page was given.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token) form.elements.csrfmiddlewaretoken.value = token[1];
});

addEventListener("beforeunload", (event) => {
  if ("unsent" in form.dataset && !isSubmitting) event.preventDefault();
  isSubmitting = false;
});
