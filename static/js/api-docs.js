const box = document.getElementById("api-docs");

// Swagger UI puts a link inside each route's button, which screen readers can't announce.
const plainPaths = ({ React }) => ({ components: { DeepLink: ({ text }) => React.createElement("span", null, text) } });

window.SwaggerUIBundle({
  domNode: box,
  url: box.dataset.schema,
  deepLinking: true,
  defaultModelsExpandDepth: -1,
  docExpansion: "none",
  plugins: [plainPaths],
  validatorUrl: null,
});
