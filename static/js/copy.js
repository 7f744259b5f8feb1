// Copies the secret that a page shows once. Browsers offer the clipboard only on HTTPS and localhost.

const [button, news, secret] = ["#copy", "#copy-news", ".secret"].map((selector) => document.querySelector(selector));

button.hidden = !navigator.clipboard;
button.addEventListener("click", () =>
  navigator.clipboard.writeText(secret.textContent).then(
    () => (news.textContent = news.dataset.done),
    () => (news.textContent = news.dataset.failed),
  ),
);
