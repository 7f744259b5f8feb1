const box = document.getElementById("api-docs");

window.SwaggerUIBundle({
  domNode: box,
  url: box.dataset.schema,
  deepLinking: true,
  defaultModelsExpandDepth: -1,
  validatorUrl: null,
});
