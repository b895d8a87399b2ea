const reference = document.getElementById("reference");

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  validatorUrl: null, // the default sends the schema's address to swagger.io
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false, // it stalls on a page of buildings
  requestInterceptor(request) {
    if (!["GET", undefined].includes(request.method)) request.headers["X-CSRFToken"] = reference.dataset.csrf;
    return request;
  },
});
