// allauth only logs a passkey ceremony that fails or is cancelled; say so on the page instead.
document.addEventListener("allauth.error", (event) => {
  event.preventDefault();
  document.getElementById("passkey-error").hidden = false;
});
