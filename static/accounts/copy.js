const link = document.getElementById("link");

document.getElementById("copy").addEventListener("click", async () => {
  getSelection().selectAllChildren(link);
  // The clipboard API is absent over plain HTTP, as on an office network.
  const copied = await (navigator.clipboard?.writeText(link.textContent) ?? Promise.reject()).then(
    () => true,
    () => document.execCommand("copy"),
  );
  const status = document.getElementById("copy-status");
  status.textContent = copied ? status.dataset.copied : status.dataset.failed;
});
